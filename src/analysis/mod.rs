//! Contraction, proofs and searches.

pub(crate) mod contract;
pub(crate) mod petri;

use crate::graph::Graph;

pub(crate) struct MixedProof {
    /// Whether contraction alone proved it.
    pub and_or: bool,
}

#[derive(Debug)]
pub(crate) struct MixedFailure;

/// Decides the rule for `mixed` blocks on a workflow net.
pub(crate) fn prove_mixed(_graph: &Graph) -> Result<MixedProof, MixedFailure> {
    Err(MixedFailure)
}
