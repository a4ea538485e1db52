//! A net with arc weights, which is what a PNML file holds and what analysis works on.

use crate::graph::{Graph, Kind, NodeIndex};

/// An arc between nodes of different kinds. Its weight is at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Arc {
    pub from: NodeIndex,
    pub to: NodeIndex,
    pub weight: u32,
}

/// A [`Graph`] whose arcs have weights. At most one arc leads from one node to another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PetriNet {
    pub kinds: Vec<Kind>,
    pub arcs: Vec<Arc>,
    pub inputs: Vec<NodeIndex>,
    pub outputs: Vec<NodeIndex>,
}

impl PetriNet {
    pub fn nodes(&self) -> std::ops::Range<NodeIndex> {
        0..self.kinds.len() as NodeIndex
    }

    pub fn kind(&self, node: NodeIndex) -> Kind {
        self.kinds[node as usize]
    }

    /// Whether some arc has a weight other than 1.
    pub fn is_weighted(&self) -> bool {
        self.arcs.iter().any(|arc| arc.weight != 1)
    }

    /// The same nodes and arcs, in the same order, without the weights.
    pub fn shape(&self) -> Graph {
        Graph {
            kinds: self.kinds.clone(),
            arcs: self.arcs.iter().map(|arc| (arc.from, arc.to)).collect(),
            inputs: self.inputs.clone(),
            outputs: self.outputs.clone(),
        }
    }
}

impl From<&Graph> for PetriNet {
    fn from(graph: &Graph) -> Self {
        PetriNet {
            kinds: graph.kinds.clone(),
            arcs: graph.arcs.iter().map(|&(from, to)| Arc { from, to, weight: 1 }).collect(),
            inputs: graph.inputs.clone(),
            outputs: graph.outputs.clone(),
        }
    }
}
