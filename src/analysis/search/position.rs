//! Where a search is: its tokens, the transitions that they enable, and the way to any marking seen.

use std::collections::BTreeSet;

use super::states::{State, States};
use crate::analysis::board::Board;
use crate::analysis::budget::{Budget, GaveUp};
use crate::analysis::game::Game;
use crate::analysis::marking::Marking;
use crate::graph::NodeIndex;

/// What it costs to look up or to store a marking, in steps.
const LOOKUP: usize = 40;

pub(super) struct Position<'a> {
    game: &'a Game<'a>,
    pub board: Board<'a>,
    pub states: States,
    pub enabled: Enabled,
    differences: Vec<(NodeIndex, u64)>,
}

/// The enabled transitions, those nearest to the start first.
pub(super) struct Enabled {
    ranks: Vec<u32>,
    members: BTreeSet<(u32, NodeIndex)>,
}

impl Enabled {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = NodeIndex> {
        self.members.iter().map(|&(_, transition)| transition)
    }

    pub fn is_before(&self, one: NodeIndex, other: NodeIndex) -> bool {
        self.ranks[one as usize] < self.ranks[other as usize]
    }

    fn flip(&mut self, transition: NodeIndex, is_enabled: bool) {
        let member = (self.ranks[transition as usize], transition);
        _ = if is_enabled { self.members.insert(member) } else { self.members.remove(&member) };
    }
}

impl<'a> Position<'a> {
    pub fn new(game: &'a Game<'a>, cases: u32, start: &Marking) -> Self {
        let mut position = Position {
            game,
            board: Board::empty(game, cases),
            states: States::new(game.net.kinds.len()),
            enabled: Enabled { ranks: game.ranks_from_start(), members: BTreeSet::new() },
            differences: start.0.clone(),
        };
        position.remove_differences();
        position
    }

    /// Goes to a marking that has been seen.
    pub fn go_to(&mut self, state: State, budget: &mut Budget<'_>) -> Result<(), GaveUp> {
        self.states.differences(state, &mut self.differences);
        budget.spend(LOOKUP + self.remove_differences())
    }

    pub fn fire(&mut self, transition: NodeIndex, budget: &mut Budget<'_>) -> Result<(), GaveUp> {
        let steps = self.board.fire(transition, |flipped, is_enabled| self.enabled.flip(flipped, is_enabled));
        for (place, _) in self.game.before(transition).chain(self.game.after(transition)) {
            self.states.set(place, self.board.tokens()[place as usize]);
        }
        budget.spend(LOOKUP + steps)
    }

    /// Whether no place has fewer tokens than in a marking that has been seen.
    pub fn covers(&mut self, state: State, budget: &mut Budget<'_>) -> Result<bool, GaveUp> {
        self.states.differences(state, &mut self.differences);
        budget.spend(LOOKUP + self.differences.len())?;
        Ok(self.differences.iter().all(|&(place, tokens)| self.board.tokens()[place as usize] >= tokens))
    }

    /// Returns the steps that it took.
    fn remove_differences(&mut self) -> usize {
        let mut steps = 0;
        for &(place, tokens) in &self.differences {
            steps +=
                self.board.put(place, tokens, |flipped, is_enabled| self.enabled.flip(flipped, is_enabled));
            self.states.set(place, tokens);
        }
        steps
    }
}
