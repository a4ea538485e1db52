//! Where edges meet the top and the bottom of a shape, and where that leaves its caption.

use super::skeleton::Skeleton;
use super::weave::Weave;
use super::{Node, Outline, Shape};
use crate::layout::{Point, Px};

/// How far from the middle two ports on one side are.
pub(super) const SPREAD: Px = 6;
const CAPTION_GAP: Px = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Ports {
    /// For the top and the bottom, whether a thread runs off to the left, and whether to the right.
    used: [[bool; 2]; 2],
    /// From the centre of the shape to the centre of its caption.
    pub caption: Point,
}

impl Ports {
    /// From the centre of `shape` to where an upright edge meets its outline.
    pub fn offset(&self, shape: &Shape, below: bool, rightwards: bool) -> Point {
        let (half_width, half_height) = (shape.size.width / 2, shape.size.height / 2);
        let aside =
            if self.used[usize::from(below)] == [true; 2] { SPREAD.min(half_width * 2 / 3) } else { 0 };
        let reach = match shape.outline {
            Outline::Box => half_height,
            Outline::Circle => ((4 * (half_height.pow(2) - aside.pow(2))).isqrt() + 1) / 2,
            Outline::Diamond => half_height - aside * half_height / half_width.max(1),
        };
        Point { x: if rightwards { aside } else { -aside }, y: if below { reach } else { -reach } }
    }

    fn place_caption(&mut self, shape: &Shape) {
        let [top, bottom] = self.used.map(|side| side != [false; 2]);
        let y = shape.size.height / 2 + CAPTION_GAP + shape.caption.height / 2;
        self.caption = match (top, bottom) {
            _ if shape.caption.height == 0 => Point::default(),
            (_, false) => Point { x: 0, y },
            (false, true) => Point { x: 0, y: -y },
            (true, true) => Point { x: SPREAD + 2 * CAPTION_GAP + shape.caption.width / 2, y },
        };
    }
}

/// The ports of each node, the entry and the exit. Branches that may go upright leave their bus.
pub(super) fn assign(nodes: &[Node], skeleton: &Skeleton, weave: &mut Weave, levels: &[u32]) -> Vec<Ports> {
    let mut ports = vec![Ports::default(); weave.bodies.len()];
    // The bus whose branches took over each side.
    let mut moved = vec![[None; 2]; nodes.len()];
    for loops_pass in [true, false] {
        for (index, chain) in skeleton.chains.iter().enumerate() {
            for (end, hub) in [chain.from, chain.to].into_iter().enumerate() {
                let course = weave.courses[index];
                let (Some(turn), Some(Node::Shape(shape))) = (course.turns[end], nodes.get(hub as usize))
                else {
                    continue;
                };
                let body = weave.bodies[hub as usize];
                let side = usize::from(levels[course.thread as usize] > levels[weave.stem_of(hub) as usize]);
                let stations = &mut weave.threads[course.thread as usize].stations;
                let rightwards = stations[0] == turn;
                let used = &mut ports[hub as usize].used[side];
                let moved = &mut moved[hub as usize][side];
                if loops_pass {
                    used[usize::from(rightwards)] |= turn == body;
                } else if shape.branches_upright
                    && skeleton.follows(chain, hub)
                    && (*used == [false; 2] || *moved == Some(turn))
                {
                    (used[usize::from(rightwards)], *moved) = (true, Some(turn));
                    let tied = if rightwards { 0 } else { stations.len() - 1 };
                    stations[tied] = body;
                    weave.courses[index].turns[end] = Some(body);
                }
            }
        }
    }
    for (ports, node) in ports.iter_mut().zip(nodes) {
        if let Node::Shape(shape) = node {
            ports.place_caption(shape);
        }
    }
    ports
}
