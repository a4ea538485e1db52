//! Makes a tree of the links into one vertex, from which of them can be under way at once.
//!
//! The connected parts of that relation are alternatives, the connected parts of its complement are awaited
//! together, and so on inside each. This is the cotree of Corneil, Lerchs and Stewart Burlingham, "Complement
//! Reducible Graphs" (1981). Where both are connected, every link is awaited.
//!
//! If `a` goes with `b` and with `c`, and `d` with none, the tree is any(all(a, any(b, c)), d).

use rustc_hash::FxHashMap;

use super::concurrency::Partition;
use super::reduction::Core;
use super::{Meetings, NONE, OutOfSteps, PartIndex, PartKind, StepBudget};
use crate::flow::VertexIndex;
use crate::recursion::{HeapStack, on_heap};

/// Parts that a vertex awaits together, each with its links.
pub(super) struct AwaitedParts {
    pub vertex: VertexIndex,
    pub parts: Vec<(PartIndex, Vec<u32>)>,
}

/// Returns the root, and adds each [`PartKind::All`] of the tree to `awaited`.
pub(super) fn build(
    core: &Core,
    vertex: VertexIndex,
    mut partitions: Vec<Partition>,
    meetings: &mut Meetings,
    awaited: &mut Vec<AwaitedParts>,
    budget: &mut StepBudget,
) -> Result<PartIndex, OutOfSteps> {
    let links = core.incoming.of(vertex).to_vec();
    for (link, _) in partitions.iter_mut().flatten() {
        *link = links.partition_point(|other| other < link) as u32;
    }
    let mut builder = CotreeBuilder { core, vertex, meetings, awaited, budget };
    on_heap(async |stack| builder.tree(stack, Relation { links, partitions }).await)
}

/// Links, and partitions that name them by their positions.
#[derive(Default)]
struct Relation {
    links: Vec<u32>,
    partitions: Vec<Partition>,
}

/// For each link of a relation, the number of its set, from 0 and without gaps; and how many sets there are.
type Sets = (Vec<u32>, u32);

struct CotreeBuilder<'a> {
    core: &'a Core,
    vertex: VertexIndex,
    meetings: &'a mut Meetings,
    awaited: &'a mut Vec<AwaitedParts>,
    budget: &'a mut StepBudget,
}

impl CotreeBuilder<'_> {
    async fn tree(&mut self, stack: &mut HeapStack, relation: Relation) -> Result<PartIndex, OutOfSteps> {
        if relation.partitions.is_empty() {
            let parts: Vec<PartIndex> =
                relation.links.iter().map(|&link| self.core.link(link).part).collect();
            return Ok(self.meetings.join(PartKind::Any, &parts));
        }
        self.budget.spend(relation.links.len() + relation.partitions.iter().map(Vec::len).sum::<usize>())?;
        let (kind, sets) = match relation.components() {
            sets if sets.1 > 1 => (PartKind::Any, sets),
            _ => (PartKind::All, relation.awaited_sets(self.budget)?),
        };
        let mut parts = Vec::new();
        for subset in relation.split(sets) {
            let links = subset.links.clone();
            parts.push((stack.run(|stack| self.tree(stack, subset)).await?, links));
        }
        let root = self.meetings.join(kind, &parts.iter().map(|part| part.0).collect::<Vec<_>>());
        if kind == PartKind::All {
            self.awaited.push(AwaitedParts { vertex: self.vertex, parts });
        }
        Ok(root)
    }
}

impl Relation {
    /// A partition has several classes, so all of its links are connected.
    fn components(&self) -> Sets {
        let mut sets = petgraph::unionfind::UnionFind::<u32>::new(self.links.len());
        for pair in self.partitions.iter().flat_map(|partition| partition.windows(2)) {
            sets.union(pair[0].0, pair[1].0);
        }
        numbered(sets.into_labeling().into_iter())
    }

    /// At least two sets, such that links of different sets go together if any can.
    fn awaited_sets(&self, budget: &mut StepBudget) -> Result<Sets, OutOfSteps> {
        let count = self.links.len();
        // A fork that leads to all links says the most, and spares a wide one the search below.
        let mut sets = (vec![0; count], 1);
        for partition in self.partitions.iter().filter(|partition| partition.len() == count) {
            let mut classes = vec![0; count];
            partition.iter().for_each(|&(link, class)| classes[link as usize] = class);
            sets = numbered(sets.0.into_iter().zip(classes));
        }
        if sets.1 == 1 {
            sets = self.complement_components(budget)?;
        }
        Ok(if sets.1 > 1 { sets } else { numbered(0..count) })
    }

    fn complement_components(&self, budget: &mut StepBudget) -> Result<Sets, OutOfSteps> {
        let count = self.links.len();
        let mut classes_of = vec![Vec::new(); count];
        for partition in &self.partitions {
            partition.iter().for_each(|&(link, class)| classes_of[link as usize].push((partition, class)));
        }
        let mut sets = (vec![0; count], 0);
        let (mut unseen, mut goes_with): (Vec<usize>, _) = ((0..count).rev().collect(), vec![NONE; count]);
        while let Some(first) = unseen.pop() {
            let mut pending = vec![first];
            while let Some(link) = pending.pop() {
                sets.0[link] = sets.1;
                for &(partition, own) in classes_of[link].iter().filter(|_| !unseen.is_empty()) {
                    budget.spend(partition.len())?;
                    let others = partition.iter().filter(|entry| entry.1 != own);
                    others.for_each(|&(other, _)| goes_with[other as usize] = link as u32);
                }
                pending.extend(unseen.extract_if(.., |other| goes_with[*other] != link as u32));
            }
            sets.1 += 1;
        }
        Ok(sets)
    }

    /// The relation within each set.
    fn split(self, (set_of, count): Sets) -> Vec<Relation> {
        let mut subsets: Vec<Relation> = (0..count).map(|_| Relation::default()).collect();
        let mut positions = Vec::with_capacity(self.links.len());
        for (&link, &set) in self.links.iter().zip(&set_of) {
            positions.push(subsets[set as usize].links.len() as u32);
            subsets[set as usize].links.push(link);
        }
        let set = |entry: &(u32, u32)| set_of[entry.0 as usize];
        for mut partition in self.partitions {
            partition.sort_by_key(set);
            for piece in partition.chunk_by(|one, other| set(one) == set(other)) {
                if piece.iter().any(|entry| entry.1 != piece[0].1) {
                    let moved = piece.iter().map(|&(link, class)| (positions[link as usize], class));
                    subsets[set(&piece[0]) as usize].partitions.push(moved.collect());
                }
            }
        }
        subsets
    }
}

/// Equal keys make one set.
fn numbered<Key: Eq + std::hash::Hash>(keys: impl Iterator<Item = Key>) -> Sets {
    let mut numbers = FxHashMap::default();
    let number = |key| {
        let new = numbers.len() as u32;
        *numbers.entry(key).or_insert(new)
    };
    (keys.map(number).collect(), numbers.len() as u32)
}
