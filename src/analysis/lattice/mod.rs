//! Decides whether a net with one source and one sink is sound for any number of cases.
//!
//! The method is that of van Hee, Sidorova and Voorhoeve, "Generalised Soundness of Workflow Nets Is Decidable"
//! (2004). Whatever `k` cases can reach is `k` tokens on the source plus the effects of some transitions, so with
//! its `k` it is a point of a lattice. If two such markings can finish, so can their sum. So the net is sound if
//! each marking of the lattice's Hilbert basis can finish, and `refutation` makes a failing run of one that cannot.
//!
//! With `t: i → p`, `u: p → o` and `x: p p → o`, the basis has the marking `p` for no case at all.

mod hilbert;
mod refutation;

use super::budget::{Budget, GaveUp, within_memory};
use super::indexed_net::{FiringSequence, IndexedNet, NONE};
use super::marking::Marking;
use super::search::{SearchResult, search};
use super::simulation::finishing_run;
use crate::graph::{Kind, NodeIndex};
use hilbert::{Meter, Point, hilbert_basis};

impl Meter for Budget<'_> {
    type Stop = GaveUp;
    const OVERFLOW: GaveUp = GaveUp::Overflow;

    fn spend(&mut self, steps: usize, numbers: usize) -> Result<(), GaveUp> {
        // The generators, the echelon form and the basis may all be held at once.
        within_memory(numbers.saturating_mul(2 * size_of::<i64>()))?;
        Budget::spend(self, steps)
    }
}

/// A marking that is possible, and after which `run` leads to one that cannot finish.
pub(super) struct Counterexample {
    point: Point,
    run: FiringSequence,
}

impl Counterexample {
    /// The number of cases that the marking stands for.
    pub fn cases(&self) -> i64 {
        self.point[self.point.len() - 1]
    }
}

/// A point has an entry for each place, and then the number of cases.
pub(super) struct MarkingLattice<'a> {
    net: &'a IndexedNet<'a>,
    /// Those that some number of cases can reach, and the sink.
    places: Vec<NodeIndex>,
    transitions: Vec<NodeIndex>,
    /// For each of those places, its entry.
    columns: Vec<u32>,
}

impl<'a> MarkingLattice<'a> {
    pub fn new(net: &'a IndexedNet<'a>) -> Self {
        let mut is_used = net.may_happen(net.graph.inputs.iter().copied());
        is_used[net.graph.outputs[0] as usize] = true;
        let used = net.graph.nodes().filter(|&node| is_used[node as usize]);
        let (places, transitions): (Vec<_>, _) = used.partition(|&node| net.graph.kind(node) == Kind::Place);
        let mut columns = net.table(NONE);
        (0..).zip(&places).for_each(|(column, &place)| columns[place as usize] = column);
        MarkingLattice { net, places, transitions, columns }
    }

    fn width(&self) -> usize {
        self.places.len() + 1
    }

    /// The effect of each transition, and then that of starting a case. Each has `extra` zeros after it.
    fn generators(&self, extra: usize, budget: &mut Budget<'_>) -> Result<Vec<Point>, GaveUp> {
        let numbers = (self.width() + extra).saturating_mul(self.transitions.len() + 1);
        Meter::spend(budget, numbers, numbers)?;
        let mut rows = vec![vec![0; self.width() + extra]; self.transitions.len() + 1];
        let column = |place: NodeIndex| self.columns[place as usize] as usize;
        for (row, &transition) in rows.iter_mut().zip(&self.transitions) {
            self.net.preset(transition).for_each(|(place, weight)| row[column(place)] -= weight as i64);
            self.net.postset(transition).for_each(|(place, weight)| row[column(place)] += weight as i64);
        }
        let start = &mut rows[self.transitions.len()];
        (start[column(self.net.graph.inputs[0])], start[self.places.len()]) = (1, 1);
        Ok(rows)
    }

    /// The number of markings in the basis, if they can all finish.
    pub fn decide(&self, budget: &mut Budget<'_>) -> Result<Result<usize, Counterexample>, GaveUp> {
        let mut basis = hilbert_basis(self.generators(0, budget)?, self.width(), budget)?;
        // Tokens without a case come first. If there are none, each search has finitely many markings.
        basis.sort_by_cached_key(|point| point[self.places.len()]);
        let (count, ranks) = (basis.len(), self.net.ranks_from_end());
        for point in basis {
            let cases = u32::try_from(point[self.places.len()]).map_err(|_| GaveUp::Overflow)?;
            // Counts of tokens are added up without checks, so they must be as small as weights are.
            let tokens: Option<Vec<u32>> = point.iter().map(|&tokens| u32::try_from(tokens).ok()).collect();
            let tokens =
                self.places.iter().copied().zip(tokens.ok_or(GaveUp::Overflow)?.into_iter().map(u64::from));
            let marking = Marking(tokens.filter(|&(_, tokens)| tokens > 0).collect());
            if cases == 0 {
                return Ok(Err(Counterexample { point, run: Vec::new() }));
            } else if finishing_run(self.net, cases, &marking, &ranks, 1, budget)?.is_some() {
                continue;
            }
            match search(self.net, cases, &marking, budget)? {
                SearchResult::AllFinish { .. } => {}
                SearchResult::CannotFinish(run) => return Ok(Err(Counterexample { point, run })),
                SearchResult::Pump(_) => return Err(GaveUp::Unbounded),
            }
        }
        Ok(Ok(count))
    }
}
