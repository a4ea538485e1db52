//! Arranges one block of sized nodes, with level and upright edges.
//!
//! The drawing is made of level *threads*, which carry the nodes, and upright *stations*, where
//! threads branch off and join. An edge needs no helper nodes however long it is, and bends at most
//! four times. Edges share a line only where they share their source or their target.
//!
//! 1. [`skeleton`] finds the nodes that branch, and which edges lead back.
//! 2. [`weave`] strings the nodes on threads, the main path first, and orders the stations.
//! 3. [`stack`] orders the threads from top to bottom, with few crossings.
//! 4. [`ports`] decides where edges meet shapes, and where captions go.
//! 5. [`compact`] finds the gaps to keep, and [`route`] the corners of each edge.
//! 6. [`align`] says where the nodes of a short branch go beside a long one.

mod align;
mod compact;
mod ports;
mod route;
mod skeleton;
mod stack;
mod weave;

use super::{Plan, Px, Seat, Size};
use crate::graph::NodeIndex;

/// What is to be arranged. Every node lies on a path from an input to an output.
///
/// Of a node's edges, the first goes straight on, and the others follow from top to bottom unless
/// another order has fewer crossings.
#[derive(Clone, Copy)]
pub(crate) struct Diagram<'a> {
    pub nodes: &'a [Node],
    pub edges: &'a [(NodeIndex, NodeIndex)],
    /// The nodes that get an edge from the entry, on the left border.
    pub inputs: &'a [NodeIndex],
    /// The nodes that get an edge to the exit, on the right border and level with the entry.
    pub outputs: &'a [NodeIndex],
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    /// A box whose size is given later, to [`Plan::place`]. Edges meet it at the ends of its axis.
    Block,
    Shape(Shape),
}

/// A node of a fixed size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub outline: Outline,
    /// Even in both directions.
    pub size: Size,
    /// Room for text outside the shape, below it unless edges are in the way. It may be zero.
    pub caption: Size,
    /// Whether branches use the top and the bottom where those are free, as loops always do.
    pub branches_upright: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    Box,
    Circle,
    Diamond,
}

/// The room that each thing keeps free around itself. Two neighbours are the sum of theirs apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spacing {
    /// To the left and the right of a node.
    pub beside_node: Px,
    /// Above and below a node.
    pub over_node: Px,
    /// On both sides of an edge.
    pub around_edge: Px,
    /// Inside the border.
    pub inside_border: Px,
}

/// Lays out one block, in time close to linear.
pub(crate) fn arrange(diagram: Diagram<'_>, spacing: Spacing) -> Plan {
    let skeleton = skeleton::Skeleton::new(diagram);
    let mut weave = weave::Weave::new(diagram.nodes, &skeleton);
    let levels = stack::levels(&weave);
    let ports = ports::assign(diagram.nodes, &skeleton, &mut weave, &levels);
    let mut grid = compact::grid(diagram.nodes, &weave, &levels, &ports, spacing);
    let seat = |node: usize| {
        let station = weave.bodies[node];
        Seat {
            column: grid.column_of[station as usize],
            row: compact::row_of(weave.stations[station as usize].stem),
            mirrored: weave.mirrored[node],
            caption: ports[node].caption,
        }
    };
    let mut seats: Vec<Seat> = (0..weave.bodies.len()).map(seat).collect();
    align::pull_branches(diagram.nodes, &skeleton, &seats, &mut grid.columns);
    let router = route::Router {
        nodes: diagram.nodes,
        weave: &weave,
        levels: &levels,
        ports: &ports,
        seats: &seats,
        column_of: &grid.column_of,
    };
    let routes = router.routes(&skeleton);
    seats.truncate(diagram.nodes.len());
    Plan { columns: grid.columns, rows: grid.rows, main_row: compact::row_of(weave::MAIN), seats, routes }
}
