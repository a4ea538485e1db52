//! The path data of edges and their arrowheads.

use super::marks::put;
use crate::layout::shape::CORNER;
use crate::layout::{Point, Px, Wire};

const HEAD_LENGTH: Px = 8;
const HEAD_HALF_WIDTH: Px = 3;

/// A line with round corners. They tell an edge that joins another from one that crosses it.
pub(super) fn line(wire: &Wire, out: &mut String) {
    let points = &wire.points;
    put!(out, "M", points[0].x, " ", points[0].y);
    for bend in points.windows(3) {
        let (before, corner, after) = (bend[0], bend[1], bend[2]);
        straight(before, towards(corner, before, CORNER), out);
        let end = towards(corner, after, CORNER);
        put!(out, "Q", corner.x, " ", corner.y, " ", end.x, " ", end.y);
    }
    let (before, tip) = last_piece(wire);
    // A line that went all the way would blunt the tip.
    straight(before, towards(tip, before, if wire.arrives { HEAD_LENGTH - 1 } else { 0 }), out);
}

/// The triangle at the end of `wire`.
pub(super) fn head(wire: &Wire, out: &mut String) {
    let (before, tip) = last_piece(wire);
    let base = towards(tip, before, HEAD_LENGTH);
    let (aside_x, aside_y) = if base.y == tip.y { (0, HEAD_HALF_WIDTH) } else { (HEAD_HALF_WIDTH, 0) };
    put!(out, "M", tip.x, " ", tip.y, "L", base.x - aside_x, " ", base.y - aside_y);
    put!(out, "l", 2 * aside_x, " ", 2 * aside_y, "z");
}

fn last_piece(wire: &Wire) -> (Point, Point) {
    (wire.points[wire.points.len() - 2], wire.points[wire.points.len() - 1])
}

fn straight(from: Point, to: Point, out: &mut String) {
    if from.y == to.y { put!(out, "H", to.x) } else { put!(out, "V", to.y) }
}

/// The point at `distance` from `from`, on the level or upright line to `to`.
fn towards(from: Point, to: Point, distance: Px) -> Point {
    Point { x: from.x + (to.x - from.x).signum() * distance, y: from.y + (to.y - from.y).signum() * distance }
}
