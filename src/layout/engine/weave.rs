//! Strings the nodes on level threads, and orders the stations from left to right.

use std::cmp::Reverse;

use super::Node;
use super::skeleton::{Chain, Skeleton};
use crate::graph::{Adjacency, NodeIndex};

/// The thread from the entry to the exit.
pub(super) const MAIN: u32 = 0;
const UNSET: u32 = u32::MAX;

/// An upright line: the middle of a node, or a *bus* beside a hub, where its edges part or meet.
#[derive(Clone, Copy)]
pub(super) struct Station {
    /// The thread that it belongs to. Other threads can only start or end at it.
    pub stem: u32,
    /// `None` for a bus.
    pub node: Option<NodeIndex>,
}

/// A level line.
pub(super) struct Thread {
    /// From left to right. The first and the last may belong to other threads.
    pub stations: Vec<u32>,
    /// The thread that it leaves.
    parent: u32,
    runs_left: bool,
}

/// How a chain is drawn.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub thread: u32,
    /// Where it leaves its source's thread and joins its target's, unless it is on that thread.
    pub turns: [Option<u32>; 2],
}

pub(super) struct Weave {
    /// From left to right.
    pub stations: Vec<Station>,
    pub threads: Vec<Thread>,
    /// For each chain.
    pub courses: Vec<Course>,
    /// For each node, the entry and the exit: the station through its middle.
    pub bodies: Vec<u32>,
    /// For each of those, whether it faces left.
    pub mirrored: Vec<bool>,
}

impl Thread {
    pub fn first(&self) -> u32 {
        self.stations[0]
    }

    pub fn last(&self) -> u32 {
        self.stations[self.stations.len() - 1]
    }
}

impl Weave {
    pub fn new(nodes: &[Node], skeleton: &Skeleton) -> Weave {
        let mut weave = Weave {
            stations: Vec::with_capacity(2 * nodes.len() + 6),
            threads: Vec::new(),
            courses: vec![Course { thread: UNSET, turns: [None; 2] }; skeleton.chains.len()],
            bodies: vec![UNSET; nodes.len() + 2],
            mirrored: vec![false; nodes.len() + 2],
        };
        // Chains that wait for a thread. The last hub of a thread is on top, so inner branches come first.
        let mut waiting = Vec::new();
        weave.threads.push(Thread { stations: Vec::new(), parent: MAIN, runs_left: false });
        let first = weave.add_hub(skeleton, skeleton.entry, &mut waiting);
        weave.extend(skeleton, first, &mut waiting);
        while let Some(chain) = waiting.pop() {
            let start = &skeleton.chains[chain as usize];
            let parent = weave.stem_of(start.from);
            weave.threads.push(Thread { stations: Vec::new(), parent, runs_left: skeleton.runs_left(start) });
            weave.extend(skeleton, Some(chain), &mut waiting);
        }
        weave.tie_ends(nodes, skeleton);
        weave.sort_stations();
        weave
    }

    /// The thread that a node is on.
    pub fn stem_of(&self, node: NodeIndex) -> u32 {
        self.stations[self.bodies[node as usize] as usize].stem
    }

    /// Adds a station to the newest thread, in the direction of flow.
    fn add_station(&mut self, node: Option<NodeIndex>) {
        let (station, stem) = (self.stations.len() as u32, self.threads.len() - 1);
        self.stations.push(Station { stem: stem as u32, node });
        self.threads[stem].stations.push(station);
        if let Some(node) = node {
            self.bodies[node as usize] = station;
            self.mirrored[node as usize] = self.threads[stem].runs_left;
        }
    }

    /// Adds a hub between its two buses. Returns the chain that goes straight on; the others wait.
    fn add_hub(&mut self, skeleton: &Skeleton, hub: NodeIndex, waiting: &mut Vec<u32>) -> Option<u32> {
        [None, Some(hub), None].into_iter().for_each(|node| self.add_station(node));
        let leaving = skeleton.leaving.of(hub).iter().copied();
        let straight = leaving.clone().find(|&chain| {
            let chain = &skeleton.chains[chain as usize];
            skeleton.follows(chain, hub)
                && (skeleton.returning[hub as usize] || skeleton.follows(chain, chain.to))
        });
        waiting.extend(leaving.rev().filter(|&chain| Some(chain) != straight));
        straight
    }

    /// Lays chains on the newest thread, until one ends at a hub that belongs elsewhere.
    fn extend(&mut self, skeleton: &Skeleton, mut next: Option<u32>, waiting: &mut Vec<u32>) {
        while let Some(index) = next.take() {
            let chain = &skeleton.chains[index as usize];
            self.courses[index as usize].thread = self.threads.len() as u32 - 1;
            skeleton.links(chain).for_each(|link| self.add_station(Some(link)));
            if self.bodies[chain.to as usize] == UNSET && skeleton.follows(chain, chain.to) {
                next = self.add_hub(skeleton, chain.to, waiting);
            }
        }
    }

    /// Ties each thread to the hubs that it leaves and joins, and turns it to read from the left.
    fn tie_ends(&mut self, nodes: &[Node], skeleton: &Skeleton) {
        for (index, chain) in skeleton.chains.iter().enumerate() {
            let thread = self.courses[index].thread;
            let turn = |hub, bus: i32| {
                let body = self.bodies[hub as usize];
                let upright = meets_upright(nodes, skeleton, chain, hub);
                (self.stem_of(hub) != thread)
                    .then(|| if upright { body } else { body.wrapping_add_signed(bus) })
            };
            let turns = [turn(chain.from, 1), turn(chain.to, -1)];
            self.courses[index].turns = turns;
            let stations = &mut self.threads[thread as usize].stations;
            if let Some(start) = turns[0] {
                stations.insert(0, start);
            }
            stations.extend(turns[1]);
        }
        for (index, chain) in skeleton.chains.iter().enumerate() {
            // A loop on one hub runs against that hub, whichever way it faces.
            if chain.from == chain.to && self.mirrored[chain.from as usize] {
                self.threads[self.courses[index].thread as usize].runs_left = false;
                skeleton.links(chain).for_each(|link| self.mirrored[link as usize] = false);
            }
        }
        self.threads
            .iter_mut()
            .filter(|thread| thread.runs_left)
            .for_each(|thread| thread.stations.reverse());
    }

    /// Numbers the stations by the middle of the room that each has.
    fn sort_stations(&mut self) {
        let count = self.stations.len();
        let pairs = self.threads.iter().flat_map(|thread| thread.stations.windows(2));
        let onward = Adjacency::new(count, pairs.map(|pair| (pair[0], pair[1])));
        let mut order = onward.topological_order().expect("every thread follows the order of the hubs");
        let (mut before, mut after) = (vec![0_i64; count], vec![0_i64; count]);
        for &station in &order {
            for &next in onward.of(station) {
                before[next as usize] = before[next as usize].max(before[station as usize] + 1);
            }
        }
        for &station in order.iter().rev() {
            after[station as usize] =
                onward.of(station).iter().map(|&next| after[next as usize] + 1).max().unwrap_or(0);
        }
        order.sort_by_key(|&station| before[station as usize] - after[station as usize]);
        // A return path with a loose end must still lie between the entry and the exit.
        let main = &self.threads[MAIN as usize].stations;
        let (opening, closing) = (&main[..2], &main[main.len() - 2..]);
        order
            .sort_by_key(|station| i8::from(closing.contains(station)) - i8::from(opening.contains(station)));

        let mut numbers = vec![0; count];
        (0..).zip(&order).for_each(|(number, &station)| numbers[station as usize] = number);
        self.stations = order.iter().map(|&station| self.stations[station as usize]).collect();
        let on_threads = self.threads.iter_mut().flat_map(|thread| &mut thread.stations);
        let turns = self.courses.iter_mut().flat_map(|course| course.turns.iter_mut().flatten());
        on_threads
            .chain(turns)
            .chain(&mut self.bodies)
            .for_each(|station| *station = numbers[*station as usize]);
    }

    /// The threads from top to bottom as the author would expect them: loops above the thread that
    /// they leave, the shortest nearest, and branches below it in the order written.
    pub fn natural_order(&self) -> Vec<u32> {
        let mut others: Vec<u32> = (1..self.threads.len() as u32).collect();
        let loop_length = |thread: u32| {
            let thread = &self.threads[thread as usize];
            let is_loop = thread.runs_left != self.threads[thread.parent as usize].runs_left;
            is_loop.then(|| thread.last() - thread.first())
        };
        others.sort_by_key(|&thread| Reverse(loop_length(thread)));
        let by_parent = others.iter().map(|&thread| (self.threads[thread as usize].parent, thread));
        let children = Adjacency::new(self.threads.len(), by_parent);
        let mut order = Vec::with_capacity(self.threads.len());
        let mut pending = vec![(MAIN, false)];
        while let Some((thread, opened)) = pending.pop() {
            if opened {
                order.push(thread);
                continue;
            }
            let children = children.of(thread);
            let (loops, branches) =
                children.split_at(children.partition_point(|&child| loop_length(child).is_some()));
            pending.extend(branches.iter().rev().map(|&child| (child, false)));
            pending.push((thread, true));
            pending.extend(loops.iter().rev().map(|&child| (child, false)));
        }
        order
    }
}

/// Whether a chain meets `hub` at the top or the bottom, and not through a bus.
fn meets_upright(nodes: &[Node], skeleton: &Skeleton, chain: &Chain, hub: NodeIndex) -> bool {
    matches!(nodes.get(hub as usize), Some(Node::Shape(_)))
        && chain.from != chain.to
        && !skeleton.follows(chain, hub)
}
