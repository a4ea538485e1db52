//! Contraction, proofs and searches.
//!
//! A net is contracted first. If that leaves one node or a sound free-choice net, it is sub-sound
//! (`proof`). Anything else can only be searched for a failing run (`refute`). The run is carried
//! back to the given net (`lift`) and replayed there (`witness`).

mod board;
mod budget;
pub(crate) mod contract;
mod cover;
mod exits;
mod findings;
mod free_choice;
mod game;
mod lift;
mod marking;
pub(crate) mod petri;
mod proof;
mod refute;
mod search;
mod walk;
mod witness;

pub(crate) use budget::{Budget, GaveUp, MEMORY_BYTES};
pub(crate) use findings::{Classical, Findings, MixedFailure, Open, Plan, Refutation, examine, prove_mixed};
pub(crate) use proof::{Conflict, Gap};
pub(crate) use witness::{Ending, FailingRun, Spot, Tokens, Wait};
