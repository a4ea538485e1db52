//! Lays out one block of sized nodes, with orthogonal edges, in time close to linear.
//!
//! The flow follows the *main axis*, and branches spread along the *cross axis*. The passes know only
//! those two; a [`Direction`] maps them to the page. The diagrams in this folder flow to the right.
//!
//! A drawing is made of *tracks*, which run along the main axis and carry the nodes, and *columns*,
//! which run across it. A column is the centre line of a node, or a *bus* where tracks split or join.
//!
//! ```text
//!         ┌─────── e ◀─────┐           track 1, a loop
//!         ▼                │
//! in ───▶ a ──┬─▶ b ──┬──▶ c ──▶ out   track 0, the main track
//!             └─▶ d ──┘                track 2, a branch
//!            bus     bus
//! ```
//!
//! The passes are those of Sugiyama, Tagawa and Toda, "Methods for Visual Understanding of Hierarchical
//! System Structures" (1981): break cycles, assign layers, reduce crossings, assign coordinates. Working
//! on whole tracks is our own variation. An edge needs no dummy nodes however long it is, bends at most
//! four times, and shares a line only with edges that have its source or its target.
//!
//! ```text
//! LayoutGraph            sized nodes and edges
//!   │ chains             contract the paths that do not branch, and find those that lead back
//!   │ tracks             join chains into tracks, the main path first
//!   │ column_order       order the columns along the main axis
//!   │ track_order        order the tracks across it, as the source has them
//!   │ crossing_reduction reorder the tracks where that saves crossings
//!   │ ports              choose where edges meet shapes, and where captions go
//!   │ bars               widen each bar across its branches, where no edge is in the way
//!   │ compaction         find the least distances between columns and between rows
//!   │ alignment          say where the nodes of a short branch go beside a long one
//!   │ routing            list the bends of each edge
//!   ▼
//! Grid                   holds for any size of the blocks inside
//!   │ placement          solve the distances, given those sizes
//!   ▼
//! Placement              coordinates on the page
//! ```

mod alignment;
mod axes;
mod bars;
mod chains;
mod clearance;
mod column_order;
mod compaction;
mod crossing_reduction;
#[cfg(test)]
mod fixture;
mod grid;
mod input;
mod placement;
mod ports;
mod routing;
mod track_order;
mod tracks;

pub(crate) use axes::{AxisPair, Extent};
pub(crate) use grid::{Alignment, Grid, GridAxis, GridPoint, GridPosition, Route, Separation};
pub(crate) use input::{Contour, FixedShape, Flowchart, Lanes, LayoutGraph, LayoutNode, Spacing};
pub(crate) use placement::Placement;
pub(crate) use ports::{BAR_OVERHANG, length_for_side_exits};

use super::Direction;
use chains::Chains;
use clearance::Clearances;
use input::OrientedNodes;
use routing::Router;
use track_order::TrackOrder;
use tracks::{MAIN, TrackLayout};

impl LayoutGraph<'_> {
    /// Runs every pass that does not depend on the sizes of the inner blocks.
    pub fn arrange(self, spacing: Spacing, direction: Direction) -> Grid {
        let nodes = OrientedNodes::new(self.nodes, direction);
        let chains = Chains::new(self);
        let flowchart = self.flowchart;
        let mut layout = TrackLayout::new(self, nodes, &chains);
        column_order::sort(&mut layout, flowchart, spacing);
        let order = crossing_reduction::reduce(&layout, TrackOrder::of_source(&layout, flowchart.is_some()));
        let ports = ports::assign(nodes, &chains, &mut layout, &order);
        if flowchart.is_some() {
            layout.find_blank_buses();
        }
        let clearances = Clearances { nodes, layout: &layout, ports: &ports, spacing, flowchart };
        let compaction::Compaction { mut columns, rows, grid_columns } =
            compaction::compact(clearances, &order);

        let position = |(node, &column): (usize, &u32)| GridPosition {
            column: grid_columns[column as usize],
            row: compaction::row_of(layout.columns[column as usize].track),
            mirrored: layout.mirrored[node],
            caption: direction.point(ports[node].caption),
            span: ports[node].span.map(|tracks| tracks.map(compaction::row_of)),
        };
        let mut positions: Vec<GridPosition> = layout.node_columns.iter().enumerate().map(position).collect();
        match flowchart {
            None => alignment::align_branches(nodes, &chains, &positions, &mut columns),
            Some(_) => alignment::align_to_start(nodes, &layout, &positions, &grid_columns, &mut columns),
        }
        let router = Router {
            nodes,
            layout: &layout,
            order: &order,
            ports: &ports,
            positions: &positions,
            grid_columns: &grid_columns,
        };
        let mut routes = router.routes(&chains);
        routes.truncate(self.edges.len() + self.inputs.len() + self.outputs.len());
        for (label, hub) in ports.iter().enumerate().filter_map(|(label, ports)| Some((label, ports.beside?)))
        {
            positions[label] = GridPosition { caption: positions[label].caption, ..positions[hub as usize] };
        }
        // The last two are those of the entry and the exit.
        positions.truncate(self.nodes.len());
        let dividers: Vec<u32> = layout.dividers().into_iter().map(compaction::row_of).collect();
        let main_row = if dividers.is_empty() {
            compaction::row_of(MAIN)
        } else {
            positions[self.inputs[0] as usize].row
        };
        Grid { direction, columns, rows, main_row, positions, routes, dividers }
    }
}

#[cfg(test)]
mod tests {
    use super::fixture::{Fixture, SPACING};
    use super::*;
    use crate::layout::{Dimensions, Point, Rect};

    /// The box and the caption of each node, and the bends of each edge.
    fn drawn(fixture: &Fixture, direction: Direction) -> (Vec<(Rect, Point)>, Vec<Vec<Point>>) {
        let grid = fixture.graph().arrange(SPACING, direction);
        let extent = |node: u32| match fixture.nodes[node as usize] {
            LayoutNode::Shape(shape) => direction.extent(shape.size),
            LayoutNode::Block => Extent { main_length: 90, cross_before: 35, cross_after: 12 },
        };
        let placement = grid.place(extent, 0);
        let node = |(node, position): (u32, &GridPosition)| {
            (direction.bounds(extent(node), placement.node(node)), position.caption)
        };
        let routes = grid.routes.iter().map(|route| placement.route(route));
        ((0..).zip(&grid.positions).map(node).collect(), routes.collect())
    }

    #[test]
    fn downwards_is_the_transpose_of_rightwards() {
        let turn = |Dimensions { width, height }| Dimensions { width: height, height: width };
        let flip = |Point { x, y }| Point { x: y, y: x };
        let flip_box =
            |Rect { left, top, width, height }| Rect { left: top, top: left, width: height, height: width };
        for seed in 0..200 {
            let mut fixture = Fixture::random(seed);
            let (nodes, routes) = drawn(&fixture, Direction::Right);
            for node in &mut fixture.nodes {
                if let LayoutNode::Shape(shape) = node {
                    (shape.size, shape.caption) = (turn(shape.size), turn(shape.caption));
                }
            }
            let nodes =
                nodes.into_iter().map(|(bounds, caption)| (flip_box(bounds), flip(caption))).collect();
            let routes = routes.into_iter().map(|route| route.into_iter().map(flip).collect()).collect();
            assert_eq!(drawn(&fixture, Direction::Down), (nodes, routes), "seed {seed}");
        }
    }

    #[test]
    fn a_side_exit_leaves_by_a_side_and_the_other_way_goes_straight() {
        let mut fixture = Fixture::new("<abc> ade>").flowchart();
        fixture.side_exits = vec![0];
        let (nodes, routes) = drawn(&fixture, Direction::Right);
        assert_eq!(routes[0][0].x, nodes[0].0.centre().x);
        assert!(routes[2].iter().all(|point| point.y == nodes[0].0.centre().y));
    }

    #[test]
    fn each_node_lies_between_the_dividers_of_its_lane() {
        let mut fixture = Fixture::new("<abc> adc").flowchart();
        fixture.lanes = vec![0, 1, 0, 1];
        let grid = fixture.grid();
        let placement = grid.place(|_| Extent::default(), 0);
        let dividers: Vec<_> = grid.dividers.iter().map(|&row| placement.row(row)).collect();
        assert!(dividers[1] - dividers[0] >= 100);
        for (node, &lane) in (0..).zip(&fixture.lanes) {
            assert_eq!(
                dividers.partition_point(|&divider| divider < placement.node(node).y),
                lane as usize + 1
            );
        }
    }

    #[test]
    fn no_edge_enters_a_node_and_no_nodes_overlap_in_either_direction() {
        let overlap = |a: Rect, b: Rect| {
            a.left < b.left + b.width
                && b.left < a.left + a.width
                && a.top < b.top + b.height
                && b.top < a.top + a.height
        };
        for (seed, direction) in (0..200).flat_map(|seed| [(seed, Direction::Right), (seed, Direction::Down)])
        {
            let fixture = Fixture::random(seed);
            let (nodes, routes) = drawn(&fixture, direction);
            for (node, &(bounds, _)) in (0..).zip(&nodes) {
                assert!(nodes[..node as usize].iter().all(|other| !overlap(other.0, bounds)), "seed {seed}");
                // An edge may enter the box of its own end, to reach a round contour.
                let others =
                    routes.iter().zip(&fixture.edges).filter(|(_, ends)| ends.0 != node && ends.1 != node);
                for segment in others.flat_map(|(route, _)| route.windows(2)) {
                    let (a, b) = (segment[0], segment[1]);
                    let (width, height) = ((a.x - b.x).abs(), (a.y - b.y).abs());
                    let line = Rect { left: a.x.min(b.x), top: a.y.min(b.y), width, height };
                    assert!(width.min(height) == 0 && !overlap(line, bounds), "seed {seed}");
                }
            }
        }
    }
}
