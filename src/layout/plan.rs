//! One block's layout as columns and rows, and the step from there to coordinates.
//!
//! Columns and rows are lines without width. Nodes are centred on them, and routes run along them.
//! Nothing overlaps as long as every [`Gap`] is kept, whatever the sizes of the inner blocks.

use super::geometry::{Extent, Point, Px, even};
use crate::graph::NodeIndex;

/// Where everything in one block goes.
#[derive(Debug)]
pub(crate) struct Plan {
    /// The first is the left border, with the entry, and the last the right border, with the exit.
    pub columns: Axis,
    /// The first is the top border and the last the bottom border.
    pub rows: Axis,
    /// The row of the entry, the main path and the exit.
    pub main_row: u32,
    /// One for each node.
    pub seats: Vec<Seat>,
    /// One for each edge, then for each input, then for each output.
    pub routes: Vec<Route>,
}

/// The columns or the rows of a [`Plan`].
#[derive(Debug)]
pub(crate) struct Axis {
    /// One for each line.
    pub pulls: Vec<Pull>,
    /// Every gap that ends at a line comes before every gap that starts there.
    pub gaps: Vec<Gap>,
}

/// Where a line goes when it has room to spare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pull {
    /// As early as it can, and so the lines before it must make way.
    Start = 0,
    Middle = 1,
    /// As close as it can to the lines after it.
    Next = 2,
    /// As close as it can to the lines before it.
    Previous = 3,
}

/// The least distance between two lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub from: u32,
    pub to: u32,
    pub length: Px,
    /// A block on line `from`. Half of its width, or its height below the axis, adds to the length.
    pub after: Option<NodeIndex>,
    /// A block on line `to`. Half of its width, or its height above the axis, adds to the length.
    pub before: Option<NodeIndex>,
}

/// Where a node goes: the centre of a shape, or the middle of a block's axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub column: u32,
    pub row: u32,
    /// Whether it lies on a return path, and so is entered from the right.
    pub mirrored: bool,
    /// From the centre of a shape to the centre of its caption.
    pub caption: Point,
}

/// The corners of one edge, from its source to its target. Every piece is level or upright.
#[derive(Debug)]
pub(crate) struct Route {
    pub points: Vec<Waypoint>,
    /// The source and the target, where they are blocks. Such an end is given at the block's
    /// middle, and moves half of the block's width towards the point next to it.
    pub blocks: [Option<NodeIndex>; 2],
}

/// A point at a fixed distance from where a column meets a row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waypoint {
    pub column: u32,
    pub row: u32,
    pub offset: Point,
}

/// A [`Plan`] in coordinates. The entry is at (0, 0), and the exit at (`extent.width`, 0).
pub(crate) struct Placement<'plan, Blocks> {
    plan: &'plan Plan,
    blocks: Blocks,
    xs: Vec<Px>,
    ys: Vec<Px>,
    pub extent: Extent,
}

impl Plan {
    /// Works out coordinates, given the size of each node that is a block.
    pub fn place<Blocks: Fn(NodeIndex) -> Extent>(
        &self,
        blocks: Blocks,
        least_width: Px,
    ) -> Placement<'_, Blocks> {
        let half = |node| blocks(node).width / 2;
        let xs = self.columns.solve(half, half, least_width);
        let mut ys = self.rows.solve(|node| blocks(node).below, |node| blocks(node).above, 0);
        let above = ys[self.main_row as usize];
        ys.iter_mut().for_each(|y| *y -= above);
        let extent = Extent { width: xs[xs.len() - 1], above, below: ys[ys.len() - 1] };
        Placement { plan: self, blocks, xs, ys, extent }
    }
}

impl Axis {
    /// Each line goes between the earliest and the latest position that the gaps allow.
    fn solve(&self, after: impl Fn(NodeIndex) -> Px, before: impl Fn(NodeIndex) -> Px, least: Px) -> Vec<Px> {
        let length = |gap: &Gap| gap.length + gap.after.map_or(0, &after) + gap.before.map_or(0, &before);
        let last = self.pulls.len() - 1;
        let mut early = vec![0; last + 1];
        for gap in &self.gaps {
            early[gap.to as usize] = early[gap.to as usize].max(early[gap.from as usize] + length(gap));
        }
        early[last] = even(early[last].max(least));
        let bound = |line: usize| early[if self.pulls[line] == Pull::Start { line } else { last }];
        let mut late: Vec<Px> = (0..=last).map(bound).collect();
        for gap in self.gaps.iter().rev() {
            late[gap.from as usize] = late[gap.from as usize].min(late[gap.to as usize] - length(gap));
        }
        let wished = |line: usize| match self.pulls[line] {
            Pull::Start | Pull::Previous => early[line],
            Pull::Middle => early[line].midpoint(late[line]),
            Pull::Next => late[line],
        };
        let mut at: Vec<Px> = (0..=last).map(wished).collect();
        for gap in self.gaps.iter().filter(|gap| self.pulls[gap.to as usize] == Pull::Previous) {
            at[gap.to as usize] = at[gap.to as usize].max(at[gap.from as usize] + length(gap));
        }
        for gap in self.gaps.iter().rev().filter(|gap| self.pulls[gap.from as usize] == Pull::Next) {
            at[gap.from as usize] = at[gap.from as usize].min(at[gap.to as usize] - length(gap));
        }
        at
    }
}

impl<Blocks: Fn(NodeIndex) -> Extent> Placement<'_, Blocks> {
    /// The centre of a shape, or the middle of a block's axis.
    pub fn node(&self, node: NodeIndex) -> Point {
        let seat = self.plan.seats[node as usize];
        Point { x: self.xs[seat.column as usize], y: self.ys[seat.row as usize] }
    }

    /// The corners of a route of the plan, from outline to outline.
    pub fn route(&self, route: &Route) -> Vec<Point> {
        let locate = |point: &Waypoint| Point {
            x: self.xs[point.column as usize] + point.offset.x,
            y: self.ys[point.row as usize] + point.offset.y,
        };
        let mut points: Vec<Point> = route.points.iter().map(locate).collect();
        let last = points.len() - 1;
        for (block, (end, next)) in route.blocks.into_iter().zip([(0, 1), (last, last - 1)]) {
            if let Some(block) = block {
                points[end].x += (points[next].x - points[end].x).signum() * (self.blocks)(block).width / 2;
            }
        }
        points
    }
}
