//! Undoes substitution: each subnet that is a base net becomes one node, until none is left.
//!
//! This ends in a single node exactly for AND-OR nets. Twins, self-loops and short chains go first
//! (`local`), at constant cost each. What they leave is searched for larger subnets (`region`), in
//! an order that keeps the searches short (`schedule`).

mod cuts;
mod history;
mod local;
mod region;
mod schedule;
mod shrinking;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use cuts::{Cuts, OUTSIDE};
pub(crate) use history::{History, Part, Step};

use super::petri::PetriNet;
use shrinking::Shrinking;

/// A net that no step can shrink further, and how it came about.
#[derive(Debug)]
pub(crate) struct Contraction {
    pub net: PetriNet,
    /// What each node of `net` stands for.
    pub parts: Vec<Part>,
    pub history: History,
}

impl Contraction {
    /// Whether the original is an AND-OR net.
    pub fn is_single_node(&self) -> bool {
        self.parts.len() == 1
    }

    /// Goes on, after the caller has replaced subnets of its own choice.
    pub fn resumed(self) -> Contraction {
        shrink(&self.net, self.parts, self.history)
    }
}

/// Contracts a workflow net. A node that has a weighted arc stays as it is.
pub(crate) fn contract(net: &PetriNet) -> Contraction {
    shrink(net, net.nodes().collect(), History::new(net.kinds.clone()))
}

fn shrink(net: &PetriNet, parts: Vec<Part>, history: History) -> Contraction {
    let mut shrinking = Shrinking::new(net, parts, history);
    schedule::run(&mut shrinking);
    shrinking.finish()
}
