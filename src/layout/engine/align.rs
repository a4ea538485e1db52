//! Lines up the nodes of branches that have room to spare. Without this, each is centred.

use super::skeleton::Skeleton;
use super::{Node, Outline, Shape};
use crate::graph::NodeIndex;
use crate::layout::{Axis, Pull, Seat};

/// The circles at both ends of a branch go to those ends. Any other branch of several nodes stays
/// by its fork, where the reader looks for what the ways are.
pub(super) fn pull_branches(nodes: &[Node], skeleton: &Skeleton, seats: &[Seat], columns: &mut Axis) {
    let mut ways_on = vec![0_u32; nodes.len() + 2];
    let onward = || skeleton.chains.iter().filter(|chain| skeleton.follows(chain, chain.from));
    onward().for_each(|chain| ways_on[chain.from as usize] += 1);
    let is_circle =
        |node: NodeIndex| matches!(nodes[node as usize], Node::Shape(Shape { outline: Outline::Circle, .. }));
    for chain in onward().filter(|chain| ways_on[chain.from as usize] > 1) {
        let links: Vec<NodeIndex> = skeleton.links(chain).collect();
        let [first, .., last] = links[..] else { continue };
        let mut pull = |node: NodeIndex, back: bool| {
            let Seat { column, mirrored, .. } = seats[node as usize];
            columns.pulls[column as usize] = if back == mirrored { Pull::Next } else { Pull::Previous };
        };
        if is_circle(first) && is_circle(last) {
            pull(first, true);
            pull(last, false);
        } else {
            links.iter().for_each(|&link| pull(link, true));
        }
    }
}
