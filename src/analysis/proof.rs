//! The proof of sub-soundness, and what is left to try where it fails.
//!
//! A net is sub-sound exactly when its completion to one source and one sink is sound for any number
//! of cases: firing the last transition of the completion is taking a finished case away.

use super::budget::{Budget, GaveUp};
use super::contract::{Contraction, contract};
use super::exits::Exits;
use super::free_choice::{Flaw, find_flaw};
use super::game::{Game, Run};
use super::lift::{end_of, lift};
use super::petri::{Arc, PetriNet};
use super::refute::{Fate, Refuter};
use super::witness::{FailingRun, Spot, replay};
use crate::graph::{Kind, NodeIndex, Side};

/// The net is sub-sound, and each of its transitions can fire.
pub(crate) struct Proof {
    /// Whether it contracts to one node.
    pub and_or: bool,
}

/// Why there is no proof.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Gap {
    Weight(Arc),
    Conflict(Conflict),
    /// It is free-choice and not sound.
    Flaw,
    OutOfTime,
}

/// `joining` and `rival` both take from `shared`, and only `joining` takes from `extra`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    pub shared: Spot,
    pub extra: Spot,
    pub joining: Spot,
    pub rival: Spot,
}

#[derive(Debug)]
pub(super) struct Unproved {
    pub gap: Gap,
    flaw: Option<Flaw>,
    /// The number of nodes before any completion.
    count: u32,
    /// The net with a border of places, on which runs are shown.
    given: PetriNet,
    /// The contraction of `given`.
    plain: Contraction,
    /// The contraction of `pc(tc(given))`, unless `given` has one source and one sink itself.
    completed: Option<Contraction>,
}

/// Proves a workflow net sub-sound. Of the budget, only a deadline can stop it.
pub(super) fn prove(net: PetriNet, budget: &mut Budget<'_>) -> Result<Proof, Box<Unproved>> {
    let count = net.nodes().end;
    let (mut plain, mut given) = (contract(&net), net);
    if plain.is_single_node() {
        return Ok(Proof { and_or: true });
    }
    if given.kind(given.inputs[0]) == Kind::Transition {
        given = complete(given);
        plain = contract(&given);
    }
    let completed = (!has_source_and_sink(&given)).then(|| contract(&complete(complete(given.clone()))));
    let closed = completed.as_ref().unwrap_or(&plain);
    let (gap, flaw) = if closed.is_single_node() {
        return Ok(Proof { and_or: false });
    } else if let Some(&arc) = given.arcs.iter().find(|arc| arc.weight != 1) {
        (Gap::Weight(arc), None)
    } else if let Some((shared, rivals)) = closed.net.shape().unfree_choice() {
        (Gap::Conflict(conflict(closed, count, shared, rivals)), None)
    } else {
        let game = Game::new(&closed.net);
        match find_flaw(&game, &Exits::of(&game), budget) {
            Ok(None) => return Ok(Proof { and_or: false }),
            Ok(flaw) => (Gap::Flaw, flaw),
            Err(_) => (Gap::OutOfTime, None),
        }
    };
    Err(Box::new(Unproved { gap, flaw, count, given, plain, completed }))
}

impl Unproved {
    /// Nodes plus arcs.
    pub fn size(&self) -> u64 {
        (self.given.kinds.len() + self.given.arcs.len()) as u64
    }

    /// How `cases` cases fare if finished ones may be taken away.
    pub fn try_cases(&self, cases: u32, budget: &mut Budget<'_>) -> Result<Fate<FailingRun>, GaveUp> {
        let flaw = self.flaw.as_ref().filter(|_| cases == 1);
        self.run_on(self.completed.as_ref().unwrap_or(&self.plain), cases, flaw, budget)
    }

    /// How one case fares if it is left alone.
    pub fn try_undisturbed(&self, budget: &mut Budget<'_>) -> Result<Fate<FailingRun>, GaveUp> {
        self.run_on(&self.plain, 1, None, budget)
    }

    fn run_on(
        &self,
        contraction: &Contraction,
        cases: u32,
        flaw: Option<&Flaw>,
        budget: &mut Budget<'_>,
    ) -> Result<Fate<FailingRun>, GaveUp> {
        let game = Game::new(&contraction.net);
        let refuter = Refuter { game: &game, exits: &Exits::of(&game), cases };
        let fate = match flaw {
            Some(flaw) => refuter.follow(flaw, budget)?,
            None => refuter.explore(budget)?,
        };
        Ok(match fate {
            Fate::Finishes { dead } => {
                Fate::Finishes { dead: dead.map(|dead| end_of(contraction, dead, Side::In)) }
            }
            Fate::Fails(run) => {
                Fate::Fails(self.shown(cases, lift(contraction, &game, cases, &run, budget)?))
            }
        })
    }

    /// Moves the first transition of a completion to the start of the run, and the last to its end.
    fn shown(&self, cases: u32, mut run: Run) -> FailingRun {
        let game = Game::new(&self.given);
        let nodes = self.given.nodes();
        let last = nodes.end + 1;
        // Tokens that stay on a sink are in nobody's way.
        let finished = run.iter().filter(|&&step| step == last && !game.ends_in_sinks);
        let taken = finished.take(cases as usize).count() as u32;
        run.retain(|step| nodes.contains(step));
        replay(&game, self.count, cases, run, taken)
    }
}

/// Adds one node before all inputs and then one after all outputs. The others keep their numbers.
fn complete(mut net: PetriNet) -> PetriNet {
    let (first, last) = (net.nodes().end, net.nodes().end + 1);
    net.kinds.extend([net.kind(net.inputs[0]).other(); 2]);
    let inputs = std::mem::replace(&mut net.inputs, vec![first]);
    let outputs = std::mem::replace(&mut net.outputs, vec![last]);
    net.arcs.extend(inputs.into_iter().map(|to| Arc { from: first, to, weight: 1 }));
    net.arcs.extend(outputs.into_iter().map(|from| Arc { from, to: last, weight: 1 }));
    net
}

fn has_source_and_sink(net: &PetriNet) -> bool {
    let (&[source], &[sink]) = (&net.inputs[..], &net.outputs[..]) else { return false };
    net.arcs.iter().all(|arc| arc.to != source && arc.from != sink)
}

/// Names the arcs of the given net behind a choice that is not free in its contraction.
fn conflict(closed: &Contraction, count: u32, shared: NodeIndex, [one, other]: [NodeIndex; 2]) -> Conflict {
    let game = Game::new(&closed.net);
    let only_before = |joining, rival| {
        let mut feeds_rival = game.table(false);
        game.before(rival).for_each(|(place, _)| feeds_rival[place as usize] = true);
        let (extra, _) = game.before(joining).find(|&(place, _)| !feeds_rival[place as usize])?;
        Some((joining, rival, extra))
    };
    let (joining, rival, extra) =
        only_before(one, other).or_else(|| only_before(other, one)).expect("their input places differ");
    let spot = |node, side| Spot::of(end_of(closed, node, side), count);
    Conflict {
        shared: spot(shared, Side::Out),
        extra: spot(extra, Side::Out),
        joining: spot(joining, Side::In),
        rival: spot(rival, Side::In),
    }
}
