//! The corners of each edge.

use super::Node;
use super::compact::row_of;
use super::ports::Ports;
use super::skeleton::Skeleton;
use super::weave::Weave;
use crate::graph::NodeIndex;
use crate::layout::{Point, Route, Seat, Waypoint};

pub(super) struct Router<'a> {
    pub nodes: &'a [Node],
    pub weave: &'a Weave,
    pub levels: &'a [u32],
    pub ports: &'a [Ports],
    pub seats: &'a [Seat],
    pub column_of: &'a [u32],
}

impl Router<'_> {
    pub fn routes(&self, skeleton: &Skeleton) -> Vec<Route> {
        let block =
            |node: NodeIndex| matches!(self.nodes.get(node as usize), Some(Node::Block)).then_some(node);
        let unrouted = |&(from, to): &_| Route { points: Vec::new(), blocks: [block(from), block(to)] };
        let mut routes: Vec<Route> = skeleton.edges.iter().map(unrouted).collect();
        for (chain, course) in skeleton.chains.iter().zip(&self.weave.courses) {
            let steps = skeleton.steps(chain);
            for (step, &edge) in steps.iter().enumerate() {
                let (from, to) = skeleton.edges[edge as usize];
                let points = &mut routes[edge as usize].points;
                self.approach(from, true, course.thread, course.turns[0].filter(|_| step == 0), points);
                let half = points.len();
                self.approach(
                    to,
                    false,
                    course.thread,
                    course.turns[1].filter(|_| step + 1 == steps.len()),
                    points,
                );
                points[half..].reverse();
            }
        }
        routes
    }

    /// Adds the way from the outline of `node` to `thread`, which it reaches along the station `turn`.
    fn approach(
        &self,
        node: NodeIndex,
        leaving: bool,
        thread: u32,
        turn: Option<u32>,
        points: &mut Vec<Waypoint>,
    ) {
        let Seat { column, row, mirrored, .. } = self.seats[node as usize];
        let shape = match self.nodes.get(node as usize) {
            Some(Node::Shape(shape)) => Some(shape),
            _ => None,
        };
        let body = self.weave.bodies[node as usize];
        if let Some(shape) = shape.filter(|_| turn == Some(body)) {
            let below = self.levels[thread as usize] > self.levels[self.weave.stem_of(node) as usize];
            let rightwards = self.weave.threads[thread as usize].first() == body;
            let offset = self.ports[node as usize].offset(shape, below, rightwards);
            points.push(Waypoint { column, row, offset });
            points.push(Waypoint { column, row: row_of(thread), offset: Point { y: 0, ..offset } });
            return;
        }
        let half = shape.map_or(0, |shape| shape.size.width / 2);
        points.push(Waypoint {
            column,
            row,
            offset: Point { x: if leaving == mirrored { -half } else { half }, y: 0 },
        });
        if let Some(bus) = turn {
            let column = self.column_of[bus as usize];
            points.extend([row, row_of(thread)].map(|row| Waypoint {
                column,
                row,
                offset: Point::default(),
            }));
        }
    }
}
