//! One run of the token game, at the cost of the arcs that it touches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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
    game: &'a Game<'a>,
    cases: u64,
    ranks: &'a [u32],
    pub tokens: Vec<u64>,
    pub run: Run,
    marked_places: usize,
    /// For each transition, the number of input places with too few tokens.
    lacking: Vec<usize>,
    firings: Vec<u32>,
    /// Holds every enabled transition that has a rank, and some that were enabled earlier.
    ready: BinaryHeap<Reverse<(u32, u32, NodeIndex)>>,
    is_queued: Vec<bool>,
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
        let mut walk = Walk {
            game,
            cases: cases.into(),
            ranks,
            tokens: game.table(0),
            run: Vec::new(),
            marked_places: 0,
            lacking: game.net.nodes().map(|node| game.before(node).len()).collect(),
            firings: game.table(0),
            ready: BinaryHeap::new(),
            is_queued: game.table(false),
        };
        for &input in &game.net.inputs {
            walk.put(input, cases.into());
        }
        for &transition in run {
            walk.fire(transition, budget)?;
        }
        Ok(walk)
    }

    pub fn enables(&self, transition: NodeIndex) -> bool {
        self.lacking[transition as usize] == 0
    }

    pub fn fire(&mut self, transition: NodeIndex, budget: &mut Budget<'_>) -> Result<(), GaveUp> {
        debug_assert!(self.enables(transition));
        let game = self.game;
        let mut steps = 0;
        self.firings[transition as usize] += 1;
        for (place, weight) in game.before(transition) {
            steps += self.put(place, self.tokens[place as usize] - weight);
        }
        for (place, weight) in game.after(transition) {
            steps += self.put(place, self.tokens[place as usize] + weight);
        }
        self.enqueue(transition);
        self.run.push(transition);
        within_memory(self.run.len() * size_of::<u64>())?;
        budget.spend(steps)
    }

    /// Fires a transition of its own choice, if there is one.
    pub fn step(&mut self, budget: &mut Budget<'_>) -> Result<bool, GaveUp> {
        while let Some(Reverse((_, _, transition))) = self.ready.pop() {
            self.is_queued[transition as usize] = false;
            if self.enables(transition) {
                return self.fire(transition, budget).map(|()| true);
            }
        }
        Ok(false)
    }

    /// Goes on for as long as it takes to pass each node several times with each case.
    pub fn go_on(&mut self, budget: &mut Budget<'_>) -> Result<End, GaveUp> {
        for _ in 0..(8 * self.tokens.len() as u64 + 200) * self.cases {
            let outputs = || self.game.net.outputs.iter().map(|&output| self.tokens[output as usize]);
            if self.marked_places == outputs().len() && outputs().all(|tokens| tokens == self.cases) {
                return Ok(End::Finished);
            }
            let is_overfull = self.game.ends_in_sinks && outputs().all(|tokens| tokens >= self.cases);
            if is_overfull || !self.step(budget)? {
                return Ok(End::Failed);
            }
        }
        Ok(End::Open)
    }

    /// Sets the tokens of a place. Returns the steps that it took.
    fn put(&mut self, place: NodeIndex, tokens: u64) -> usize {
        let old = std::mem::replace(&mut self.tokens[place as usize], tokens);
        self.marked_places = self.marked_places + usize::from(tokens > 0) - usize::from(old > 0);
        let game = self.game;
        for (transition, weight) in game.after(place) {
            let lacking = &mut self.lacking[transition as usize];
            *lacking = *lacking + usize::from(tokens < weight) - usize::from(old < weight);
            self.enqueue(transition);
        }
        game.after(place).len() + 1
    }

    fn enqueue(&mut self, transition: NodeIndex) {
        let index = transition as usize;
        if self.enables(transition) && self.ranks[index] != NONE && !self.is_queued[index] {
            self.is_queued[index] = true;
            self.ready.push(Reverse((self.firings[index], self.ranks[index], transition)));
        }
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
