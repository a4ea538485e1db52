//! Decides whether a marking can be covered, even where the net has endlessly many.

use super::budget::{Budget, GaveUp, within_memory};
use super::game::{Game, Run};
use super::marking::Marking;
use crate::graph::NodeIndex;

/// Tokens that are enough to cover the goal.
struct Need {
    marking: Marking,
    /// The first transition to fire, and the need that is met after it.
    then: Option<(NodeIndex, usize)>,
}

/// A run from `start` to at least the tokens of `goal`, if there is one.
///
/// It works backwards, and drops each need that covers an earlier one. By Dickson's lemma that ends.
pub(super) fn covering_run(
    game: &Game<'_>,
    start: &Marking,
    goal: Marking,
    budget: &mut Budget<'_>,
) -> Result<Option<Run>, GaveUp> {
    let may_fire = game.may_happen(start.places());
    let mut needs = vec![Need { marking: goal, then: None }];
    let mut memory = 0;
    let mut next = 0;
    while let Some(need) = needs.get(next) {
        if start.covers(&need.marking) {
            let steps = std::iter::successors(need.then, |&(_, later)| needs[later].then);
            return Ok(Some(steps.map(|(transition, _)| transition).collect()));
        }
        let later = need.marking.clone();
        let producers = later.places().flat_map(|place| game.before(place));
        for (transition, _) in producers.filter(|&(transition, _)| may_fire[transition as usize]) {
            let mut marking = later.clone();
            marking.exchange(game.after(transition), game.before(transition));
            budget.spend(needs.len() + marking.0.len())?;
            if !needs.iter().any(|known| marking.covers(&known.marking)) {
                memory += size_of::<Need>() + size_of_val(&marking.0[..]);
                within_memory(memory)?;
                needs.push(Need { marking, then: Some((transition, next)) });
            }
        }
        next += 1;
    }
    Ok(None)
}
