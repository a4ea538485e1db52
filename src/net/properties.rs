//! Which known classes the flat net belongs to, worked out from the hierarchy.

use rustc_hash::FxHashMap;

use super::hierarchy::Body;
use super::{Block, Net};
use crate::graph::{Keyword, Kind, NodeIndex, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Properties {
    /// Whether each block is.
    pub and_or: bool,
    /// Whether answers are linked to outcomes, which is no substitution of the kind that builds AND-OR nets.
    pub is_linked: bool,
    /// Transitions that share an input place share all of them.
    pub free_choice: bool,
    pub st_net: StNet,
}

/// Whether a net is an ST-net. The order is from the best answer to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StNet {
    Yes,
    /// Some block is not of an ST class, but other blocks might give the same flat net.
    NotAsWritten,
    No,
}

/// Which transitions of a flat net take tokens from its output places.
///
/// They compete with whatever follows the net once it is substituted. The order is from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Takers {
    None,
    /// Each takes from all outputs and from nothing else.
    OfAllOutputs,
    Other,
}

/// What is known of a block with its children. Substitution can only make each field worse.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    /// Its `st_net` covers the children alone, since the block's own depends on its completions.
    properties: Properties,
    takers: Takers,
}

impl Net {
    pub(crate) fn properties(&self) -> Properties {
        let mut properties = self.survey().properties;
        if !((properties.and_or || properties.is_linked) && properties.free_choice && self.has_plain_border())
        {
            properties.st_net = StNet::No;
        }
        properties
    }

    fn survey(&self) -> Survey {
        let Survey { mut properties, mut takers } = self.body.survey();
        properties.st_net = properties.st_net.max(self.st_class());
        if self.completions > 0 {
            // A completion takes from all outputs, and leaves one output that nothing takes from.
            properties.free_choice &= takers != Takers::Other;
            takers = Takers::None;
        }
        Survey { properties, takers }
    }

    /// The verdict on the top block alone.
    fn st_class(&self) -> StNet {
        if self.measure().many_to_many {
            return StNet::No;
        }
        if matches!(self.keyword(), Keyword::Mixed | Keyword::Flow) || !self.has_plain_border() {
            return StNet::NotAsWritten;
        }
        if (self.keyword(), self.border()) != (Keyword::Or, Kind::Transition) {
            // This covers pAND too: with one input and one output, it is 11tAND between two places.
            return StNet::Yes;
        }
        // Likewise such a tOR net is 11pOR between two transitions, and no loop may touch that border.
        let (graph, neighbours) = (self.body.block.graph(), self.body.block.neighbours());
        let has_loop = |side: Side| match (self.completions, neighbours.on(side.other(), graph.ends(side)[0]))
        {
            (0, &[place]) => neighbours.on(side, place).len() > 1,
            (1, _) => side.pick(neighbours.arc_into_input, neighbours.arc_out_of_output),
            _ => false,
        };
        if Side::BOTH.into_iter().any(has_loop) { StNet::NotAsWritten } else { StNet::Yes }
    }
}

impl Body {
    pub(super) fn survey(&self) -> Survey {
        let work_out = |body: &Body| {
            let add = |survey: Survey, (node, child)| survey.with(&body.block, node, child);
            body.open_children().fold(*body.block.survey.get_or_init(|| Survey::of(&body.block)), add)
        };
        self.bottom_up(|body| &body.survey, work_out)
    }
}

impl Survey {
    fn of(block: &Block) -> Survey {
        let free_choice =
            matches!(block.keyword(), Keyword::And | Keyword::Or) || block.graph().is_free_choice();
        let properties =
            Properties { and_or: block.is_and_or(), is_linked: false, free_choice, st_net: StNet::Yes };
        Survey { properties, takers: takers(block) }
    }

    /// The survey of `block` once `child` stands at `node`.
    pub(super) fn with(mut self, block: &Block, node: NodeIndex, child: &Net) -> Survey {
        let Survey { properties, takers } = child.survey();
        let is_fair = match takers {
            Takers::None => true,
            Takers::OfAllOutputs => !block.neighbours().feeds_join(node),
            Takers::Other => block.neighbours().on(Side::Out, node).is_empty(),
        };
        self.properties.and_or &= properties.and_or;
        self.properties.is_linked |= properties.is_linked || child.link.is_some();
        self.properties.free_choice &= properties.free_choice && is_fair;
        self.properties.st_net = self.properties.st_net.max(properties.st_net);
        if takers != Takers::None && block.neighbours().is_end(Side::Out, node) {
            self.takers =
                self.takers.max(if block.graph().outputs.len() == 1 { takers } else { Takers::Other });
        }
        self
    }
}

fn takers(block: &Block) -> Takers {
    let graph = block.graph();
    if graph.border() == Kind::Transition {
        return Takers::None;
    }
    let mut outputs_taken: FxHashMap<NodeIndex, usize> = FxHashMap::default();
    for &taker in graph.outputs.iter().flat_map(|&output| block.neighbours().on(Side::Out, output)) {
        *outputs_taken.entry(taker).or_default() += 1;
    }
    let verdict = |(taker, taken): (NodeIndex, usize)| {
        let is_exact = taken == graph.outputs.len() && taken == block.neighbours().on(Side::In, taker).len();
        if is_exact { Takers::OfAllOutputs } else { Takers::Other }
    };
    outputs_taken.into_iter().map(verdict).max().unwrap_or(Takers::None)
}
