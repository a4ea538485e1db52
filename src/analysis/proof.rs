//! The proof of sub-soundness, and what is left to try where it fails.
//!
//! Sub-soundness is from Sroka and Hidders, "On Generating *-Sound Nets with Substitution" (arXiv 1208.2654). A
//! net has it exactly when its completion to one source and one sink is sound for any number of cases: firing
//! the last transition of the completion is taking a finished case away.
//!
//! The net `t: a b → a`, with the inputs `a` and `b` and the output `a`, always finishes if it is left alone.
//! Its completion adds `first: i → a b` and `last: a → o`, and the run `first, last` leaves `b` behind.

use super::budget::{Budget, GaveUp};
use super::contract::{Contraction, contract_for_proof};
use super::exits::Exits;
use super::free_choice::{Flaw, find_flaw};
use super::indexed_net::{FiringSequence, IndexedNet};
use super::lattice::{Counterexample, MarkingLattice};
use super::lift::{end_of, lift};
use super::marking::Marking;
use super::parts::contract_proved_parts;
use super::refute::{Refuter, Termination};
use super::search::{SearchResult, search};
use super::witness::{FailingRun, WitnessNode, replay};
use crate::graph::{Graph, Kind, NodeIndex, PetriNet, Side, WeightedArc};

/// The net is sub-sound, and each of its transitions can fire.
pub(crate) struct Proof {
    /// Whether it contracts to one node.
    pub and_or: bool,
    /// How many markings of Hilbert bases it took, if any.
    pub basis_markings: usize,
}

/// Whether hard parts are proved by themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Parts {
    Apart,
    Together,
}

/// Why there is no proof.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ProofGap {
    Weight(WeightedArc),
    Conflict(Conflict),
    /// It is free-choice and not sound.
    Flaw,
    /// The time or the steps ran out before the proof was complete.
    OutOfBudget,
}

/// `joining` and `rival` both take from `shared`, and only `joining` takes from `extra`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    pub shared: WitnessNode,
    pub extra: WitnessNode,
    pub joining: WitnessNode,
    pub rival: WitnessNode,
}

#[derive(Debug)]
pub(super) struct Unproved {
    pub gap: ProofGap,
    flaw: Option<Flaw>,
    /// Those of the parts that were proved.
    basis_markings: usize,
    /// The number of nodes before any completion.
    count: u32,
    /// The net with a border of places, on which runs are shown.
    given: PetriNet,
    /// The contraction of `given`.
    plain: Contraction,
    /// The contraction of `pc(tc(given))`, unless `given` has one source and one sink itself.
    completed: Option<Contraction>,
}

/// Proves a workflow net sub-sound, if that needs no search of the whole.
pub(super) fn prove(net: PetriNet, budget: &mut Budget<'_>) -> Result<Proof, Box<Unproved>> {
    prove_by_structure(net, Parts::Apart, budget)
}

/// Proves a workflow net that has no hard parts but itself, by any means.
pub(super) fn prove_whole(net: PetriNet, budget: &mut Budget<'_>) -> Result<Proof, Box<Unproved>> {
    prove_by_structure(net, Parts::Together, budget)
        .or_else(|unproved| unproved.prove_by_basis(budget).map_err(|_| unproved))
}

fn prove_by_structure(net: PetriNet, parts: Parts, budget: &mut Budget<'_>) -> Result<Proof, Box<Unproved>> {
    let count = net.graph.nodes().end;
    let (mut plain, mut given) = (contract_for_proof(&net, budget), net);
    if plain.is_single_node() {
        return Ok(Proof { and_or: true, basis_markings: 0 });
    }
    if given.graph.border() == Kind::Transition {
        given.graph.complete();
        plain = contract_for_proof(&given, budget);
    }
    let mut completed = (!has_source_and_sink(&given.graph)).then(|| {
        let mut net = given.clone();
        net.graph.complete();
        net.graph.complete();
        contract_for_proof(&net, budget)
    });
    let mut basis_markings = 0;
    if let Parts::Apart = parts {
        if let Some(closed) = completed {
            let (closed, markings) = contract_proved_parts(closed, budget);
            (completed, basis_markings) = (Some(closed), markings);
        } else {
            (plain, basis_markings) = contract_proved_parts(plain, budget);
        }
    }
    let closed = completed.as_ref().unwrap_or(&plain);
    let (gap, flaw) = if budget.steps_left() == 0 {
        (ProofGap::OutOfBudget, None)
    } else if closed.is_single_node() {
        return Ok(Proof { and_or: false, basis_markings });
    } else if let Some(arc) = given.weighted_arcs().next() {
        (ProofGap::Weight(arc), None)
    } else if let Some((shared, rivals)) = closed.net.graph.unfree_choice() {
        (ProofGap::Conflict(conflict(closed, count, shared, rivals)), None)
    } else {
        let net = IndexedNet::new(&closed.net);
        match find_flaw(&net, &Exits::of(&net), budget) {
            Ok(None) => return Ok(Proof { and_or: false, basis_markings }),
            Ok(flaw) => (ProofGap::Flaw, flaw),
            Err(_) => (ProofGap::OutOfBudget, None),
        }
    };
    Err(Box::new(Unproved { gap, flaw, basis_markings, count, given, plain, completed }))
}

impl Unproved {
    /// Nodes plus arcs.
    pub fn size(&self) -> u64 {
        (self.given.graph.kinds.len() + self.given.graph.arcs.len()) as u64
    }

    /// The contraction that has one source and one sink.
    fn closed(&self) -> &Contraction {
        self.completed.as_ref().unwrap_or(&self.plain)
    }

    /// A proof, if one case can use every transition and any number can finish. The error says if it gave up.
    pub fn prove_by_basis(&self, budget: &mut Budget<'_>) -> Result<Proof, Option<GaveUp>> {
        matches!(self.gap, ProofGap::Weight(_) | ProofGap::Conflict(_)).then_some(()).ok_or(None)?;
        let net = IndexedNet::new(&self.closed().net);
        match search(&net, 1, &Marking::uniform(&net.graph.inputs, 1), budget)? {
            SearchResult::AllFinish { dead: None } => self.decide(budget)?.map_err(|_| None),
            _ => Err(None),
        }
    }

    /// Whether any number of cases can finish. The proof says nothing of dead transitions.
    pub fn decide(&self, budget: &mut Budget<'_>) -> Result<Result<Proof, Counterexample>, GaveUp> {
        let markings = MarkingLattice::new(&IndexedNet::new(&self.closed().net)).decide(budget)?;
        Ok(markings.map(|markings| Proof { and_or: false, basis_markings: self.basis_markings + markings }))
    }

    pub fn failing_run(
        &self,
        example: &Counterexample,
        budget: &mut Budget<'_>,
    ) -> Result<FailingRun, GaveUp> {
        let net = IndexedNet::new(&self.closed().net);
        let run = MarkingLattice::new(&net).failing_run(example, budget)?;
        let steps = Refuter { net: &net, exits: &Exits::of(&net), cases: run.cases }
            .extended_to_failure(run.steps, budget)?;
        Ok(self.on_given_net(run.cases, lift(self.closed(), &net, run.cases, &steps, budget)?))
    }

    /// How `cases` cases fare if finished ones may be taken away.
    pub fn try_cases(&self, cases: u32, budget: &mut Budget<'_>) -> Result<Termination<FailingRun>, GaveUp> {
        let flaw = self.flaw.as_ref().filter(|_| cases == 1);
        self.run_on(self.closed(), cases, flaw, budget)
    }

    /// How one case fares if it is left alone.
    pub fn try_undisturbed(&self, budget: &mut Budget<'_>) -> Result<Termination<FailingRun>, GaveUp> {
        self.run_on(&self.plain, 1, None, budget)
    }

    fn run_on(
        &self,
        contraction: &Contraction,
        cases: u32,
        flaw: Option<&Flaw>,
        budget: &mut Budget<'_>,
    ) -> Result<Termination<FailingRun>, GaveUp> {
        let net = IndexedNet::new(&contraction.net);
        let refuter = Refuter { net: &net, exits: &Exits::of(&net), cases };
        let termination = match flaw {
            Some(flaw) => refuter.follow(flaw, budget)?,
            None => refuter.explore(budget)?,
        };
        Ok(match termination {
            Termination::Finishes { dead } => {
                Termination::Finishes { dead: dead.map(|dead| end_of(contraction, dead, Side::In)) }
            }
            Termination::Fails(run) => {
                Termination::Fails(self.on_given_net(cases, lift(contraction, &net, cases, &run, budget)?))
            }
        })
    }

    /// Moves the first transition of a completion to the start of the run, and the last to its end.
    fn on_given_net(&self, cases: u32, mut run: FiringSequence) -> FailingRun {
        let net = IndexedNet::new(&self.given);
        let nodes = self.given.graph.nodes();
        let last = nodes.end + 1;
        // Tokens that stay on a sink are in nobody's way.
        let finished = run.iter().filter(|&&step| step == last && !net.ends_in_sinks);
        let taken = finished.take(cases as usize).count() as u32;
        run.retain(|step| nodes.contains(step));
        replay(&net, self.count, cases, run, taken)
    }
}

fn has_source_and_sink(graph: &Graph) -> bool {
    let (&[source], &[sink]) = (&graph.inputs[..], &graph.outputs[..]) else { return false };
    graph.arcs.iter().all(|&(from, to)| to != source && from != sink)
}

/// Names the arcs of the given net behind a choice that is not free in its contraction.
fn conflict(closed: &Contraction, count: u32, shared: NodeIndex, [one, other]: [NodeIndex; 2]) -> Conflict {
    let net = IndexedNet::new(&closed.net);
    let only_before = |joining, rival| {
        let mut feeds_rival = net.table(false);
        net.preset(rival).for_each(|(place, _)| feeds_rival[place as usize] = true);
        let (extra, _) = net.preset(joining).find(|&(place, _)| !feeds_rival[place as usize])?;
        Some((joining, rival, extra))
    };
    let (joining, rival, extra) =
        only_before(one, other).or_else(|| only_before(other, one)).expect("their input places differ");
    let given = |node, side| WitnessNode::of(end_of(closed, node, side), count);
    Conflict {
        shared: given(shared, Side::Out),
        extra: given(extra, Side::Out),
        joining: given(joining, Side::In),
        rival: given(rival, Side::In),
    }
}
