//! Decides the soundness of a free-choice net with one source, one sink and no weights.
//!
//! This is the rank theorem, with a basis that needs no fractions and no linear program. The
//! [`Exits`] pick one transition from each cluster, and form no cycle, so their columns of the
//! incidence matrix are a triangular basis. The net is sound exactly when every place has an exit,
//! and both `sink − source` and every other column lie in the span of that basis.
//!
//! If they do, take any marking that k cases reach. It differs from k tokens on the sink by a sum
//! of exits. Read from the highest down, each factor is the number of tokens that reach its cluster,
//! so it is a natural number, and firing the exits in that order finishes all k cases. Every marked
//! cluster therefore fires, so no transition is dead.
//!
//! If the net is sound, it is safe, and firing only exits finishes from every marking. The two
//! markings on either side of a transition then show that its column is in the span.
//!
//! The first column that is not in the span leads straight to a failing run.

use std::collections::{BTreeMap, VecDeque};

use super::budget::{Budget, GaveUp};
use super::exits::Exits;
use super::game::{Game, NONE, Run};
use super::walk::{End, Walk};
use crate::graph::NodeIndex;

/// A shortcut leads to at most this many more places than it starts from.
const SHORTCUT_GROWTH: usize = 16;

/// Where soundness is lost.
#[derive(Debug)]
pub(super) struct Flaw {
    /// Transitions along a path from the source. After the last, exits no longer finish the case.
    path: Vec<NodeIndex>,
    /// Whether the last marks the trap, so that nothing else finishes it either.
    is_trap: bool,
}

/// `None` if the net is sound, and so is sound for any number of cases.
pub(super) fn find_flaw(
    game: &Game<'_>,
    exits: &Exits,
    budget: &mut Budget<'_>,
) -> Result<Option<Flaw>, GaveUp> {
    let (source, sink) = (game.net.inputs[0], game.net.outputs[0]);
    let mut span = Span::new(game, exits);
    let is_trap = exits.is_trapped(source);
    if is_trap || !span.holds([(sink, 1), (source, -1)], budget)? {
        return Ok(Some(Flaw { path: Vec::new(), is_trap }));
    }
    // Breadth first, so that the way to a flaw is short and passes no other.
    let mut reached_by = game.table(NONE);
    let mut places = VecDeque::from([source]);
    while let Some(place) = places.pop_front() {
        for (transition, _) in game.after(place) {
            if reached_by[transition as usize] != NONE {
                continue;
            }
            reached_by[transition as usize] = place;
            let is_trap = game.after(transition).any(|(next, _)| exits.is_trapped(next));
            let is_exit = exits.exit(place) == Some(transition);
            if is_trap || !(is_exit || span.holds(column(game, transition), budget)?) {
                let back = |&node: &NodeIndex| Some(reached_by[node as usize]).filter(|&node| node != NONE);
                let mut path: Vec<_> = std::iter::successors(Some(transition), back).step_by(2).collect();
                path.reverse();
                return Ok(Some(Flaw { path, is_trap }));
            }
            for (next, _) in game.after(transition) {
                if reached_by[next as usize] == NONE {
                    reached_by[next as usize] = transition;
                    places.push_back(next);
                }
            }
        }
    }
    Ok(None)
}

/// A run of one case through a flaw.
pub(super) enum Shown {
    /// It ends in a deadlock, or with tokens left over.
    Failed(Run),
    /// It ends with a token in the trap.
    Trapped(Run),
    /// Tokens multiply, so the deadlock is too far away. The run is past the flaw after `flawed` steps.
    Begun { run: Run, flawed: usize },
}

impl Flaw {
    pub fn show(&self, game: &Game<'_>, exits: &Exits, budget: &mut Budget<'_>) -> Result<Shown, GaveUp> {
        let mut walk = Walk::after(game, 1, &[], exits.heights(), budget)?;
        for &transition in &self.path {
            // Exits can still finish the case, so they must enable each cluster that has a token.
            while !walk.board.enables(transition) && walk.step(budget)? {}
            walk.fire(transition, budget)?;
        }
        if self.is_trap {
            return Ok(Shown::Trapped(walk.run));
        }
        let flawed = walk.run.len();
        // Where no exit is enabled, nothing is: a cluster's transitions have the same input places.
        if walk.go_on(budget)? == End::Failed {
            return Ok(Shown::Failed(walk.run));
        }
        Ok(Shown::Begun { run: walk.run, flawed })
    }
}

fn column(game: &Game<'_>, transition: NodeIndex) -> impl Iterator<Item = (NodeIndex, i64)> {
    let taken = game.before(transition).map(|(place, _)| (place, -1));
    taken.chain(game.after(transition).map(|(place, _)| (place, 1)))
}

/// Sparse elimination by the columns of the exits.
struct Span<'a> {
    game: &'a Game<'a>,
    exits: &'a Exits,
    /// For an exit, lower places whose difference from its input places is in the span, at first
    /// its output places. Without moving these down, each of many loops would cost its whole length.
    shortcuts: Vec<Vec<NodeIndex>>,
}

/// The entries that are not zero, by height and place.
type Vector = BTreeMap<(u32, NodeIndex), i64>;

impl<'a> Span<'a> {
    fn new(game: &'a Game<'a>, exits: &'a Exits) -> Self {
        Span { game, exits, shortcuts: game.table(Vec::new()) }
    }

    /// Whether the difference of two reachable markings is in the span, given that exits finish
    /// from the second. After a `false`, `self` is of no more use.
    ///
    /// Each round moves the highest tokens of one marking down, so what remains is always the
    /// difference of two markings.
    fn holds(
        &mut self,
        entries: impl IntoIterator<Item = (NodeIndex, i64)>,
        budget: &mut Budget<'_>,
    ) -> Result<bool, GaveUp> {
        let game = self.game;
        let key = |place: NodeIndex| (self.exits.heights()[place as usize], place);
        let add = |vector: &mut Vector, place, amount| {
            let sum = vector.remove(&key(place)).unwrap_or(0) + amount;
            vector.extend((sum != 0).then(|| (key(place), sum)));
        };
        let mut vector = Vector::new();
        entries.into_iter().for_each(|(place, amount)| add(&mut vector, place, amount));
        while let Some((&(_, place), &factor)) = vector.last_key_value() {
            let Some(exit) = self.exits.exit(place) else { return Ok(false) };
            // An exit that fires twice puts two tokens on the sink, so no greater factor can cancel.
            if factor.abs() > 1
                || game.before(exit).any(|(input, _)| vector.remove(&key(input)) != Some(factor))
            {
                return Ok(false);
            }
            let onward = &mut self.shortcuts[exit as usize];
            if onward.is_empty() {
                onward.extend(game.after(exit).map(|(next, _)| next));
            }
            let is_shortcut = vector.len() <= game.before(exit).len() + SHORTCUT_GROWTH
                && vector.values().all(|&amount| amount == -factor)
                && vector.keys().next_back().copied() < onward.iter().map(|&next| key(next)).max();
            let rest = is_shortcut.then(|| vector.keys().map(|&(_, other)| other).collect());
            onward.iter().for_each(|&next| add(&mut vector, next, factor));
            budget.pass_time(game.before(exit).len() + onward.len())?;
            if let Some(rest) = rest {
                // Not yet known, but true if this call succeeds, and not used before it has.
                *onward = rest;
            }
        }
        Ok(true)
    }
}
