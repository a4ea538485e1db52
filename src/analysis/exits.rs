//! A way out for each place: one transition that moves its token strictly nearer to the outputs.

use std::collections::VecDeque;

use super::game::{Game, NONE};
use crate::graph::NodeIndex;

/// The places without a way out, outputs aside, are a trap: each transition that takes from one of
/// them gives to one of them. Once the trap holds a token, the net can never finish.
pub(super) struct Exits {
    exits: Vec<NodeIndex>,
    heights: Vec<u32>,
}

impl Exits {
    pub fn of(game: &Game<'_>) -> Exits {
        let (mut exits, mut heights) = (game.table(NONE), game.table(NONE));
        let mut unsolved: Vec<usize> = game.net.nodes().map(|node| game.after(node).len()).collect();
        let mut solved: VecDeque<NodeIndex> = game.net.outputs.iter().copied().collect();
        solved.iter().for_each(|&output| heights[output as usize] = 0);
        let mut height = 0;
        while let Some(place) = solved.pop_front() {
            for (transition, _) in game.before(place) {
                unsolved[transition as usize] -= 1;
                if unsolved[transition as usize] > 0 {
                    continue;
                }
                height += 1;
                for (earlier, _) in game.before(transition) {
                    if heights[earlier as usize] == NONE {
                        (exits[earlier as usize], heights[earlier as usize]) = (transition, height);
                        heights[transition as usize] = height;
                        solved.push_back(earlier);
                    }
                }
            }
        }
        Exits { exits, heights }
    }

    /// `None` for an output and for a place of the trap.
    pub fn exit(&self, place: NodeIndex) -> Option<NodeIndex> {
        Some(self.exits[place as usize]).filter(|&exit| exit != NONE)
    }

    pub fn is_trapped(&self, place: NodeIndex) -> bool {
        self.heights[place as usize] == NONE
    }

    /// A place is as high as its exit, which gives only to lower places. Other nodes have [`NONE`].
    pub fn heights(&self) -> &[u32] {
        &self.heights
    }
}
