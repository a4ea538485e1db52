//! One run of the token game, which finds a fault that most runs have without any search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::board::Board;
use super::budget::{Budget, GaveUp, within_memory};
use super::game::{Game, NONE, Run};
use crate::graph::NodeIndex;

/// How a walk ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Finished,
    /// Nothing can fire, or the outputs are full for good and other tokens remain.
    Failed,
    /// It was still going when its steps ran out.
    Open,
}

/// Left to itself, a walk fires the transition that it has fired least, and so leaves every loop
/// that it can. Of equals it takes the lowest rank. It never takes one whose rank is [`NONE`].
pub(super) struct Walk<'a> {
    pub board: Board<'a>,
    pub run: Run,
    ready: Ready<'a>,
    /// Enough steps to pass each node several times with each case.
    patience: u64,
}

/// Holds every enabled transition that has a rank, and some that were enabled earlier.
struct Ready<'a> {
    ranks: &'a [u32],
    firings: Vec<u32>,
    queue: BinaryHeap<Reverse<(u32, u32, NodeIndex)>>,
    is_queued: Vec<bool>,
}

impl Ready<'_> {
    fn notice(&mut self, transition: NodeIndex, is_enabled: bool) {
        let index = transition as usize;
        if is_enabled && self.ranks[index] != NONE && !std::mem::replace(&mut self.is_queued[index], true) {
            self.queue.push(Reverse((self.firings[index], self.ranks[index], transition)));
        }
    }
}

impl<'a> Walk<'a> {
    /// Starts `cases` cases and fires `run`, which must be possible.
    pub fn after(
        game: &'a Game<'a>,
        cases: u32,
        run: &[NodeIndex],
        ranks: &'a [u32],
        budget: &mut Budget<'_>,
    ) -> Result<Self, GaveUp> {
        budget.spend(game.size())?;
        let mut board = Board::empty(game, cases);
        let mut ready =
            Ready { ranks, firings: game.table(0), queue: BinaryHeap::new(), is_queued: game.table(false) };
        for &input in &game.net.inputs {
            board.put(input, cases.into(), |flipped, is_enabled| ready.notice(flipped, is_enabled));
        }
        let patience = (8 * game.net.kinds.len() as u64 + 200).saturating_mul(cases.into());
        let mut walk = Walk { board, run: Vec::new(), ready, patience };
        for &transition in run {
            walk.fire(transition, budget)?;
        }
        Ok(walk)
    }

    pub fn fire(&mut self, transition: NodeIndex, budget: &mut Budget<'_>) -> Result<(), GaveUp> {
        self.ready.firings[transition as usize] += 1;
        let steps = self.board.fire(transition, |flipped, is_enabled| self.ready.notice(flipped, is_enabled));
        self.ready.notice(transition, self.board.enables(transition));
        self.run.push(transition);
        within_memory(self.run.len() * size_of::<u64>())?;
        budget.spend(steps)
    }

    /// Fires a transition of its own choice, if there is one.
    pub fn step(&mut self, budget: &mut Budget<'_>) -> Result<bool, GaveUp> {
        while let Some(Reverse((_, _, transition))) = self.ready.queue.pop() {
            self.ready.is_queued[transition as usize] = false;
            if self.board.enables(transition) {
                return self.fire(transition, budget).map(|()| true);
            }
        }
        Ok(false)
    }

    pub fn go_on(&mut self, budget: &mut Budget<'_>) -> Result<End, GaveUp> {
        for _ in 0..self.patience {
            if self.board.is_final() {
                return Ok(End::Finished);
            }
            if self.board.is_overfull() || !self.step(budget)? {
                return Ok(End::Failed);
            }
        }
        Ok(End::Open)
    }
}

/// Tries some walks after `run`, the first of them straight for the outputs, and returns the first
/// that ends in one of the `wanted` ways.
pub(super) fn try_walks(
    game: &Game<'_>,
    cases: u32,
    run: &[NodeIndex],
    wanted: &[End],
    budget: &mut Budget<'_>,
) -> Result<Option<(End, Run)>, GaveUp> {
    const WALKS: usize = 16;
    let mut ranks = game.ranks_from_end();
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..WALKS {
        let mut walk = Walk::after(game, cases, run, &ranks, budget)?;
        let end = walk.go_on(budget)?;
        if wanted.contains(&end) {
            return Ok(Some((end, walk.run)));
        }
        ranks.fill_with(|| random.u32(..NONE));
    }
    Ok(None)
}
