//! Makes a failing run of a marking that is possible and cannot finish.
//!
//! The marking is a sum of effects, some of them negative, and perhaps in no order that can fire. Further cases
//! make up for both. One that fires `t` and finishes turns a negative `t` into other transitions, and one that waits
//! with `t` enabled lends it its tokens. Once they have all finished, just the marking is left. If one of them
//! cannot finish, that is a failing run too. This is the proof of van Hee, Sidorova and Voorhoeve, carried out.

use super::hilbert::{Pivot, add_multiple, echelon};
use super::{Counterexample, MarkingLattice};
use crate::analysis::budget::{Budget, GaveUp, within_memory};
use crate::analysis::exits::Exits;
use crate::analysis::indexed_net::{FiringSequence, IndexedNet, NONE};
use crate::analysis::marking::Marking;
use crate::analysis::refute::{Refuter, Termination};
use crate::analysis::simulation::finishing_run;
use crate::graph::NodeIndex;

const ATTEMPTS: usize = 64;
/// Each case and each step of a run is shown, with a name.
const BYTES_PER_STEP: usize = 128;

/// A run from some cases, and the tokens after it.
pub(in crate::analysis) struct Run {
    pub cases: u32,
    pub steps: FiringSequence,
    tokens: Vec<u64>,
}

impl Run {
    fn new(net: &IndexedNet<'_>) -> Run {
        Run { cases: 0, steps: Vec::new(), tokens: net.table(0) }
    }

    fn start(&mut self, net: &IndexedNet<'_>, cases: u64) -> Result<(), GaveUp> {
        self.cases = u32::try_from(cases)
            .ok()
            .and_then(|cases| self.cases.checked_add(cases))
            .ok_or(GaveUp::Overflow)?;
        self.tokens[net.graph.inputs[0] as usize] += cases;
        within_memory((self.cases as usize).saturating_mul(BYTES_PER_STEP))
    }

    fn fire(
        &mut self,
        net: &IndexedNet<'_>,
        steps: &[NodeIndex],
        budget: &mut Budget<'_>,
    ) -> Result<(), GaveUp> {
        for &step in steps {
            budget.spend(net.preset(step).len() + net.postset(step).len())?;
            net.preset(step).for_each(|(place, weight)| self.tokens[place as usize] -= weight);
            net.postset(step).for_each(|(place, weight)| self.tokens[place as usize] += weight);
        }
        self.steps.extend(steps);
        within_memory(self.steps.len() * BYTES_PER_STEP)
    }
}

impl MarkingLattice<'_> {
    pub(in crate::analysis) fn failing_run(
        &self,
        example: &Counterexample,
        budget: &mut Budget<'_>,
    ) -> Result<Run, GaveUp> {
        let net = self.net;
        let (mut due, producers) = (self.factors(example, budget)?, self.first_producers());
        let mut run = Run::new(net);
        run.start(net, example.cases().unsigned_abs())?;
        for &transition in &self.transitions {
            let times = -due[transition as usize];
            if times > 0 {
                let mut helper = self.enabling(transition, &producers, budget)?;
                helper.fire(net, &[transition], budget)?;
                let ending = match self.ending(&helper, budget)? {
                    Ok(ending) => ending,
                    Err(steps) => return Ok(Run { steps, ..helper }),
                };
                run.start(net, u64::from(helper.cases).saturating_mul(times.unsigned_abs()))?;
                for &step in helper.steps.iter().chain(&ending) {
                    due[step as usize] = due[step as usize].checked_add(times).ok_or(GaveUp::Overflow)?;
                }
            }
        }
        let (mut pending, mut endings) = (self.transitions.clone(), Vec::new());
        let ranks = net.ranks_from_start();
        pending.sort_by_cached_key(|&transition| ranks[transition as usize]);
        loop {
            budget.spend(pending.len())?;
            pending.retain(|&transition| due[transition as usize] > 0);
            let Some(&first) = pending.first() else { break };
            let next = pending.iter().copied().find(|&transition| net.enables(&run.tokens, transition));
            if next.is_none() {
                let lender = self.enabling(first, &producers, budget)?;
                match self.ending(&lender, budget)? {
                    Ok(ending) => endings.extend(ending),
                    Err(steps) => return Ok(Run { steps, ..lender }),
                }
                within_memory(endings.len() * BYTES_PER_STEP)?;
                run.start(net, lender.cases.into())?;
                run.fire(net, &lender.steps, budget)?;
            }
            due[next.unwrap_or(first) as usize] -= 1;
            run.fire(net, &[next.unwrap_or(first)], budget)?;
        }
        run.fire(net, &endings, budget)?;
        run.fire(net, &example.run, budget)?;
        Ok(run)
    }

    /// For each transition, how often its effect is in the marking.
    fn factors(&self, example: &Counterexample, budget: &mut Budget<'_>) -> Result<Vec<i64>, GaveUp> {
        let (width, count) = (self.width(), self.transitions.len());
        // The further columns record how each row was made, with the sign turned.
        let mut rows = self.generators(count, budget)?;
        rows.iter_mut().take(count).enumerate().for_each(|(position, row)| row[width + position] = -1);
        let mut rest = [&example.point[..], &vec![0; count]].concat();
        for Pivot { column, row } in echelon(rows, width, budget)? {
            let factor = -(rest[column] / row[column]);
            add_multiple::<Budget<'_>>(&mut rest, factor, &row)?;
        }
        debug_assert!(rest[..width].iter().all(|&entry| entry == 0));
        let mut factors = self.net.table(0);
        self.transitions
            .iter()
            .zip(&rest[width..])
            .for_each(|(&transition, &factor)| factors[transition as usize] = factor);
        Ok(factors)
    }

    /// For each place, a transition that gives to it, and needs only places that have an earlier one.
    fn first_producers(&self) -> Vec<NodeIndex> {
        let net = self.net;
        let mut lacking: Vec<usize> = net.graph.nodes().map(|node| net.preset(node).len()).collect();
        let (mut producers, mut places) = (net.table(NONE), net.graph.inputs.clone());
        for next in 0.. {
            let Some(&place) = places.get(next) else { break };
            for (transition, _) in net.postset(place) {
                lacking[transition as usize] -= 1;
                for (given, _) in net.postset(transition).take(if lacking[transition as usize] == 0 {
                    usize::MAX
                } else {
                    0
                }) {
                    if producers[given as usize] == NONE {
                        producers[given as usize] = transition;
                        places.push(given);
                    }
                }
            }
        }
        producers
    }

    /// A run of as many cases as it takes to enable `wanted`.
    fn enabling(
        &self,
        wanted: NodeIndex,
        producers: &[NodeIndex],
        budget: &mut Budget<'_>,
    ) -> Result<Run, GaveUp> {
        let net = self.net;
        budget.spend(net.size())?;
        let (mut run, mut goals) = (Run::new(net), vec![wanted]);
        // A goal sets aside the tokens that it has, or the steps towards its others could use them up.
        let (mut reserved, mut served) = (net.table(0_u64), vec![0]);
        while let (Some(&goal), Some(done)) = (goals.last(), served.last_mut()) {
            budget.spend(1 + *done)?;
            match net.preset(goal).nth(*done) {
                Some((place, weight)) if run.tokens[place as usize] >= reserved[place as usize] + weight => {
                    reserved[place as usize] += weight;
                    *done += 1;
                }
                Some((place, _)) if producers[place as usize] == NONE => run.start(net, 1)?,
                Some((place, _)) => {
                    goals.push(producers[place as usize]);
                    served.push(0);
                }
                None if goals.len() == 1 => break,
                None => {
                    net.preset(goal).for_each(|(place, weight)| reserved[place as usize] -= weight);
                    run.fire(net, &[goal], budget)?;
                    goals.pop();
                    served.pop();
                }
            }
        }
        Ok(run)
    }

    /// The steps with which the cases of `run` finish, or else a whole failing run of those cases.
    fn ending(
        &self,
        run: &Run,
        budget: &mut Budget<'_>,
    ) -> Result<Result<FiringSequence, FiringSequence>, GaveUp> {
        let (net, marking) = (self.net, Marking::from_table(&run.tokens));
        if let Some(ending) =
            finishing_run(net, run.cases, &marking, &net.ranks_from_end(), ATTEMPTS, budget)?
        {
            return Ok(Ok(ending));
        }
        match (Refuter { net, exits: &Exits::of(net), cases: run.cases }).explore_after(&run.steps, budget)? {
            Termination::Fails(steps) => Ok(Err(steps)),
            Termination::Finishes { .. } => Err(GaveUp::NoRun),
        }
    }
}
