//! Finds a run after which a net cannot finish, by the cheapest means that gives one.

use super::budget::{Budget, GaveUp};
use super::cover::covering_run;
use super::exits::Exits;
use super::free_choice::{Flaw, Shown};
use super::game::{Game, Run};
use super::marking::Marking;
use super::search::{Found, Pump, search};
use super::walk::{End, Walk, try_walks};
use crate::graph::NodeIndex;

/// The steps of a search that is over at once.
const GLANCE: u64 = 200_000;
/// The steps, for each node and arc, that walks may take before a search.
const WALKING: u64 = 30;

/// How a number of cases fare.
pub(super) enum Fate<Failure> {
    /// They can always finish. `dead` is a transition that never fires.
    Finishes {
        dead: Option<NodeIndex>,
    },
    Fails(Failure),
}

pub(super) struct Refuter<'a> {
    pub game: &'a Game<'a>,
    pub exits: &'a Exits,
    pub cases: u32,
}

impl Refuter<'_> {
    pub fn explore(&self, budget: &mut Budget<'_>) -> Result<Fate<Run>, GaveUp> {
        let start = Marking::uniform(&self.game.net.inputs, self.cases);
        let search = |budget: &mut Budget<'_>| search(self.game, self.cases, &start, budget);
        // A search gives shorter runs than a walk, but may spend all its time in a sound corner.
        let walk = |budget: &mut Budget<'_>| self.walk(&[], &[End::Failed], budget);
        let found = match budget.at_most(GLANCE, search)? {
            Some(found) => found,
            None => match budget.at_most(GLANCE + WALKING * self.game.size() as u64, walk)?.flatten() {
                Some((_, run)) => Found::Doomed(run),
                None => search(budget)?,
            },
        };
        Ok(match found {
            Found::Nothing { dead } => Fate::Finishes { dead },
            Found::Doomed(run) => Fate::Fails(run),
            Found::Pump(pump) => Fate::Fails(self.after_pump(pump, budget)?),
        })
    }

    /// The same as [`Refuter::explore`], for one case in a free-choice net that is not sound.
    pub fn follow(&self, flaw: &Flaw, budget: &mut Budget<'_>) -> Result<Fate<Run>, GaveUp> {
        Ok(Fate::Fails(match flaw.show(self.game, self.exits, budget)? {
            Shown::Failed(run) => run,
            Shown::Trapped(run) => self.made_plain(run, budget)?,
            Shown::Begun { run, flawed } if self.is_cut_off(&run[..flawed], budget)? => {
                run[..flawed].to_vec()
            }
            Shown::Begun { run, .. } if self.is_cut_off(&run, budget)? => run,
            Shown::Begun { run, flawed } => match self.walk(&run[..flawed], &[End::Failed], budget)? {
                Some((_, run)) => run,
                None => return self.explore(budget),
            },
        }))
    }

    /// Whether some output can never get a token after `run`.
    fn is_cut_off(&self, run: &[NodeIndex], budget: &mut Budget<'_>) -> Result<bool, GaveUp> {
        let possible = self.game.may_happen(self.marking_after(run, budget)?.places());
        Ok(self.game.net.outputs.iter().any(|&output| !possible[output as usize]))
    }

    /// Carries on a run that cannot finish, to where a reader can see why.
    fn made_plain(&self, mut run: Run, budget: &mut Budget<'_>) -> Result<Run, GaveUp> {
        let start = self.marking_after(&run, budget)?;
        match budget.at_most(GLANCE, |budget| search(self.game, self.cases, &start, budget))? {
            Some(Found::Doomed(more) | Found::Pump(Pump { run: more, .. })) => run.extend(more),
            _ => run = self.walk(&run, &[End::Failed], budget)?.map_or(run, |(_, longer)| longer),
        }
        Ok(run)
    }

    /// A pump shows that some marking cannot finish, but that need not be the one where it ends.
    fn after_pump(&self, Pump { run, start }: Pump, budget: &mut Budget<'_>) -> Result<Run, GaveUp> {
        let marking = self.marking_after(&run, budget)?;
        if marking.places().any(|place| self.exits.is_trapped(place)) {
            return Ok(run);
        }
        // With one more round, a way to the end leaves that round's tokens behind.
        let with_surplus = |ending: &[NodeIndex]| [&run, &run[start..], ending].concat();
        let ends_in_sinks = self.game.ends_in_sinks;
        let wanted: &[End] = if ends_in_sinks { &[End::Failed, End::Finished] } else { &[End::Failed] };
        match self.walk(&run, wanted, budget)? {
            Some((End::Finished, whole)) => return Ok(with_surplus(&whole[run.len()..])),
            Some((_, whole)) => return Ok(whole),
            None => {}
        }
        let goal = Marking::uniform(&self.game.net.outputs, self.cases);
        match covering_run(self.game, &marking, goal, budget)? {
            None => Ok(run),
            Some(ending) if ends_in_sinks => Ok(with_surplus(&ending)),
            Some(_) => Err(GaveUp::Unbounded),
        }
    }

    fn walk(
        &self,
        run: &[NodeIndex],
        wanted: &[End],
        budget: &mut Budget<'_>,
    ) -> Result<Option<(End, Run)>, GaveUp> {
        try_walks(self.game, self.cases, run, wanted, budget)
    }

    fn marking_after(&self, run: &[NodeIndex], budget: &mut Budget<'_>) -> Result<Marking, GaveUp> {
        let walk = Walk::after(self.game, self.cases, run, self.exits.heights(), budget)?;
        Ok(Marking::from_table(walk.board.tokens()))
    }
}
