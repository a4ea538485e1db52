//! Searches the markings of a net, depth first, for one that cannot finish.

mod position;
mod rows;
mod states;
mod stubborn;

use std::collections::VecDeque;

use super::budget::{Budget, GaveUp, within_memory};
use super::game::{Game, NONE, Run};
use super::marking::Marking;
use crate::graph::NodeIndex;
use position::Position;
use states::State;
use stubborn::Stubborn;

pub(super) enum Found {
    /// Every marking can finish. `dead` is a transition that none of them enables.
    Nothing {
        dead: Option<NodeIndex>,
    },
    /// A run to a marking that cannot finish.
    Doomed(Run),
    Pump(Pump),
}

/// A run whose steps from `start` on give back all that they take, and more.
pub(super) struct Pump {
    pub run: Run,
    pub start: usize,
}

/// Searches what `start` leads to. The goal is `cases` tokens on each output, and no other.
pub(super) fn search(
    game: &Game<'_>,
    cases: u32,
    start: &Marking,
    budget: &mut Budget<'_>,
) -> Result<Found, GaveUp> {
    budget.spend(game.size())?;
    let mut search = Search {
        game,
        position: Position::new(game, cases, start),
        stubborn: Stubborn::new(game),
        path: Vec::new(),
        untried: Vec::new(),
        peaks: Vec::new(),
        can_finish: 0,
    };
    search.run(budget)
}

/// A marking on the path from the start.
struct Visit {
    state: State,
    reached_by: NodeIndex,
    /// The earliest state that it is known to lead to, as in Tarjan's algorithm.
    earliest: State,
    /// Where its transitions start in `untried`.
    untried: u32,
}

/// A marking on the path with more tokens than any before it.
///
/// An endless path has endlessly many, and by Dickson's lemma some of them cover earlier ones.
struct Peak {
    depth: usize,
    tokens: u128,
}

struct Search<'a> {
    game: &'a Game<'a>,
    position: Position<'a>,
    stubborn: Stubborn<'a>,
    path: Vec<Visit>,
    untried: Vec<NodeIndex>,
    peaks: Vec<Peak>,
    /// The states below this number can finish. One number is enough, because each state that is
    /// still in doubt leads to the end of the path: when that can finish, they all can.
    can_finish: State,
}

impl Search<'_> {
    fn run(&mut self, budget: &mut Budget<'_>) -> Result<Found, GaveUp> {
        let mut has_fired = self.game.table(false);
        let mut transition = NONE;
        loop {
            let known = self.position.states.count();
            let state = self.position.states.insert();
            if state < self.can_finish || self.position.board.is_final() {
                self.can_finish = self.position.states.count();
            }
            if state == known {
                if let Some(found) = self.enter(state, transition, budget)? {
                    return Ok(found);
                }
            } else if let Some(visit) = self.path.last_mut() {
                visit.earliest = visit.earliest.min(state);
            }
            if self.retreat_to_untried() {
                return Ok(Found::Doomed(self.shortest_run(budget)));
            }
            let (Some(visit), Some(next)) = (self.path.last(), self.untried.pop()) else {
                let dead = self.game.transitions().find(|&transition| !has_fired[transition as usize]);
                return Ok(Found::Nothing { dead });
            };
            transition = next;
            has_fired[transition as usize] = true;
            if visit.state != state {
                self.position.go_to(visit.state, budget)?;
            }
            self.position.fire(transition, budget)?;
        }
    }

    /// Adds the current marking, which is new, to the path.
    fn enter(
        &mut self,
        state: State,
        reached_by: NodeIndex,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Found>, GaveUp> {
        budget.count_marking();
        self.path.push(Visit { state, reached_by, earliest: state, untried: self.untried.len() as u32 });
        if self.position.board.is_overfull() {
            return Ok(Some(Found::Doomed(self.shortest_run(budget))));
        }
        if let Some(start) = self.covered_peak(budget)? {
            return Ok(Some(Found::Pump(Pump { run: self.run_of_path(), start })));
        }
        self.untried.extend_from_slice(self.stubborn.choose(&self.position, budget)?);
        let stacks =
            size_of_val(&self.path[..]) + size_of_val(&self.untried[..]) + size_of_val(&self.peaks[..]);
        within_memory(self.position.states.memory() + stacks)?;
        Ok(None)
    }

    /// Leaves the markings that have nothing more to try. Stops with `true` at one that cannot finish.
    fn retreat_to_untried(&mut self) -> bool {
        while let Some(&Visit { state, earliest, untried, .. }) = self.path.last()
            && untried as usize == self.untried.len()
        {
            if earliest == state && state >= self.can_finish {
                return true;
            }
            self.path.pop();
            self.peaks.pop_if(|peak| peak.depth == self.path.len());
            if let Some(parent) = self.path.last_mut() {
                parent.earliest = parent.earliest.min(earliest);
            }
        }
        false
    }

    /// The depth of a marking on the path that the current one covers, if that is a peak.
    fn covered_peak(&mut self, budget: &mut Budget<'_>) -> Result<Option<usize>, GaveUp> {
        /// After this many peaks, ever fewer are compared, so that the total stays linear.
        const ALWAYS_COMPARED: usize = 64;
        let tokens = self.position.board.total();
        if self.peaks.last().is_some_and(|peak| peak.tokens >= tokens) {
            return Ok(None);
        }
        if self.peaks.len() < ALWAYS_COMPARED || self.peaks.len().is_power_of_two() {
            for peak in self.peaks.iter().rev() {
                if self.position.covers(self.path[peak.depth].state, budget)? {
                    return Ok(Some(peak.depth));
                }
            }
        }
        self.peaks.push(Peak { depth: self.path.len() - 1, tokens });
        Ok(None)
    }

    fn run_of_path(&self) -> Run {
        self.path[1..].iter().map(|visit| visit.reached_by).collect()
    }

    /// A run to the end of the path without the path's detours, if the budget allows.
    fn shortest_run(&mut self, budget: &mut Budget<'_>) -> Run {
        self.breadth_first_run(budget).unwrap_or_else(|_| self.run_of_path())
    }

    fn breadth_first_run(&mut self, budget: &mut Budget<'_>) -> Result<Run, GaveUp> {
        let mut target = self.path.last().map_or(0, |visit| visit.state);
        let mut came_from = vec![(NONE, NONE); self.position.states.count() as usize];
        came_from[0].0 = 0;
        let mut queue = VecDeque::from([0]);
        while came_from[target as usize].0 == NONE {
            let Some(state) = queue.pop_front() else { return Ok(self.run_of_path()) };
            within_memory(self.position.states.memory() + size_of_val(&came_from[..]))?;
            self.position.go_to(state, budget)?;
            for &transition in self.stubborn.choose(&self.position, budget)? {
                self.position.go_to(state, budget)?;
                self.position.fire(transition, budget)?;
                if let Some(next) = self.position.states.find()
                    && came_from[next as usize].0 == NONE
                {
                    came_from[next as usize] = (state, transition);
                    queue.push_back(next);
                }
            }
        }
        let mut run = Vec::new();
        while target != 0 {
            let (earlier, transition) = came_from[target as usize];
            run.push(transition);
            target = earlier;
        }
        run.reverse();
        Ok(run)
    }
}
