//! Partial-order reduction: at each marking, only the enabled members of a stubborn set fire.
//!
//! The set holds an enabled transition. With an enabled member, it holds all that take from the same
//! places; with a disabled one, all that give to one place that it lacks. So transitions outside it
//! neither enable nor disable a member, and a member can always be moved before them in a run.
//!
//! The search draws three conclusions, each only where the final marking enables nothing:
//!
//! - A marking that cannot finish in the reduced graph cannot finish at all. A run that ends in a
//!   dead marking must contain a member, which can fire first; repeat with the rest of the run.
//! - If every marking of the reduced graph can finish, every marking can. Take any run. Fire its
//!   first member first, or if it has none, a step towards the end, after which the run is still
//!   possible. Nothing is possible at the end, so the run is used up, at a marking of the reduced
//!   graph that follows from the one that the run reached.
//! - In that case every transition of every run fires in the reduced graph, by the same argument.

use crate::analysis::budget::{Budget, GaveUp};
use crate::analysis::game::{Game, NONE};
use crate::analysis::marking::Marking;
use crate::graph::{Adjacency, NodeIndex};

pub(super) struct Stubborn<'a> {
    game: &'a Game<'a>,
    /// Each transition under the first of its input places, so that it is looked at once.
    watchers: Adjacency,
    from_start: Vec<u32>,
    from_end: Vec<u32>,
    /// All zero between calls.
    tokens: Vec<u64>,
    enabled: Vec<NodeIndex>,
    members: Vec<NodeIndex>,
    chosen: Vec<NodeIndex>,
    /// The number of the last set that held each transition, or took the consumers of each place.
    in_set: Vec<u64>,
    /// The number of the last set that took the producers of each place.
    supplied: Vec<u64>,
    sets: u64,
    steps: usize,
}

impl<'a> Stubborn<'a> {
    pub fn new(game: &'a Game<'a>) -> Self {
        let first_input = |transition| Some((game.before(transition).next()?.0, transition));
        let watched: Vec<_> = game.transitions().filter_map(first_input).collect();
        Stubborn {
            game,
            watchers: Adjacency::new(game.net.kinds.len(), watched.into_iter()),
            from_start: game.ranks_from_start(),
            from_end: game.ranks_from_end(),
            tokens: game.table(0),
            enabled: Vec::new(),
            members: Vec::new(),
            chosen: Vec::new(),
            in_set: game.table(0),
            supplied: game.table(0),
            sets: 0,
            steps: 0,
        }
    }

    /// The transitions to fire at `marking`, with the one nearest to the outputs last.
    pub fn choose(&mut self, marking: &Marking, budget: &mut Budget<'_>) -> Result<&[NodeIndex], GaveUp> {
        marking.0.iter().for_each(|&(place, count)| self.tokens[place as usize] = count);
        self.steps = marking.0.len();
        self.enabled.clear();
        for &transition in marking.places().flat_map(|place| self.watchers.of(place)) {
            self.steps += self.game.before(transition).len();
            if self.game.enables(&self.tokens, transition) {
                self.enabled.push(transition);
            }
        }
        self.chosen.clone_from(&self.enabled);
        let reduced = if self.game.ends_in_sinks { self.reduce(budget) } else { Ok(()) };
        marking.places().for_each(|place| self.tokens[place as usize] = 0);
        reduced?;
        budget.spend(self.steps)?;
        self.chosen.sort_unstable_by_key(|&transition| NONE - self.from_end[transition as usize]);
        Ok(&self.chosen)
    }

    /// Grows a set from each enabled transition, and keeps the one with the fewest enabled members.
    fn reduce(&mut self, budget: &mut Budget<'_>) -> Result<(), GaveUp> {
        // Early parts of the net go first, so that runs which differ there meet again soon.
        self.enabled.sort_unstable_by_key(|&transition| self.from_start[transition as usize]);
        for position in 0..self.enabled.len() {
            if self.chosen.len() == 1 {
                break;
            }
            if self.grow(self.enabled[position]) {
                self.chosen.clear();
                let is_enabled = |&&member: &&NodeIndex| self.game.enables(&self.tokens, member);
                self.chosen.extend(self.members.iter().filter(is_enabled));
            }
            budget.spend(std::mem::take(&mut self.steps))?;
        }
        Ok(())
    }

    /// Fills `members` with the set of `seed`. Stops with `false` once that is no better than `chosen`.
    fn grow(&mut self, seed: NodeIndex) -> bool {
        let game = self.game;
        self.sets += 1;
        self.members.clear();
        self.include(seed);
        let (mut next, mut enabled) = (0, 0);
        while let Some(&member) = self.members.get(next) {
            next += 1;
            self.steps += game.before(member).len();
            let lacking = game.before(member).filter(|&(place, weight)| self.tokens[place as usize] < weight);
            if let Some((place, _)) = lacking.min_by_key(|&(place, _)| game.before(place).len()) {
                if std::mem::replace(&mut self.supplied[place as usize], self.sets) != self.sets {
                    game.before(place).for_each(|(producer, _)| self.include(producer));
                }
                continue;
            }
            enabled += 1;
            // The set of an earlier seed lies within this one, and has been tried.
            let was_seed = self.from_start[member as usize] < self.from_start[seed as usize];
            if was_seed || enabled >= self.chosen.len() {
                return false;
            }
            for (place, _) in game.before(member) {
                if std::mem::replace(&mut self.in_set[place as usize], self.sets) != self.sets {
                    game.after(place).for_each(|(rival, _)| self.include(rival));
                }
            }
        }
        true
    }

    fn include(&mut self, transition: NodeIndex) {
        self.steps += 1;
        if std::mem::replace(&mut self.in_set[transition as usize], self.sets) != self.sets {
            self.members.push(transition);
        }
    }
}
