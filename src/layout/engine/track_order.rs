//! The order of the tracks along the cross axis, and the one that the source suggests.
//!
//! The tracks form a tree, by where each branches off. The first order is an in-order walk of that tree:
//! a track's loops come before it, the shortest nearest, and its branches after it, as they were written.
//! The rule is our own. Like the depth-first start of Gansner, Koutsofios, North and Vo, "A Technique
//! for Drawing Directed Graphs" (1993), it leaves little for crossing reduction in a well-nested graph.
//! In a flowchart, the branches that were written before the straight one come before the track too.
//!
//! ```text
//!         ┌─────── e ◀─────┐           position 0
//!         ▼                │
//! in ───▶ a ──┬─▶ b ──┬──▶ c ──▶ out   position 1
//!             └─▶ d ──┘                position 2
//! ```

use std::cmp::Reverse;

use super::axes::CrossSide;
use super::tracks::{MAIN, TrackLayout};
use crate::graph::Adjacency;

pub(super) struct TrackOrder {
    /// For each track. No two are the same.
    positions: Vec<u32>,
}

impl TrackOrder {
    /// `tracks` lists every track, along the cross axis.
    pub fn new(tracks: &[u32]) -> TrackOrder {
        let mut positions = vec![0; tracks.len()];
        (0..).zip(tracks).for_each(|(position, &track)| positions[track as usize] = position);
        TrackOrder { positions }
    }

    pub fn of_source(layout: &TrackLayout, is_flowchart: bool) -> TrackOrder {
        let tracks = &layout.tracks;
        // Of the tracks before their parent, the one with the greatest of these is the farthest from it.
        let distance = |track: u32| {
            let track = &tracks[track as usize];
            let is_loop = track.backward != tracks[track.parent as usize].backward;
            match is_flowchart {
                true => (is_loop || track.is_earlier)
                    .then(|| (u32::MAX - track.first(), if is_loop { track.last() } else { 0 })),
                false => is_loop.then(|| (track.last() - track.first(), 0)),
            }
        };
        let mut others: Vec<u32> = (1..tracks.len() as u32).collect();
        others.sort_by_key(|&track| Reverse(distance(track)));
        let children =
            Adjacency::new(tracks.len(), others.iter().map(|&track| (tracks[track as usize].parent, track)));
        let mut order = Vec::with_capacity(tracks.len());
        let mut pending = vec![(MAIN, false)];
        while let Some((track, expanded)) = pending.pop() {
            if expanded {
                order.push(track);
                continue;
            }
            let children = children.of(track);
            let (before, after) =
                children.split_at(children.partition_point(|&child| distance(child).is_some()));
            pending.extend(after.iter().rev().map(|&child| (child, false)));
            pending.push((track, true));
            pending.extend(before.iter().rev().map(|&child| (child, false)));
        }
        TrackOrder::in_bands(layout, order)
    }

    /// Like [`TrackOrder::new`], but each track is first moved to its lane.
    pub fn in_bands(layout: &TrackLayout, mut tracks: Vec<u32>) -> TrackOrder {
        tracks.sort_by_key(|&track| layout.tracks[track as usize].band);
        TrackOrder::new(&tracks)
    }

    pub fn position(&self, track: u32) -> u32 {
        self.positions[track as usize]
    }

    /// The side of `base` that `track` lies on.
    pub fn side(&self, track: u32, base: u32) -> CrossSide {
        if self.position(track) > self.position(base) { CrossSide::After } else { CrossSide::Before }
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{BRANCH_AND_LOOP, Fixture};
    use super::TrackOrder;

    fn spelled(paths: &str) -> Vec<String> {
        let fixture = Fixture::new(paths);
        let layout = fixture.tracks();
        let order = TrackOrder::of_source(&layout, false);
        let mut tracks: Vec<u32> = (0..layout.tracks.len() as u32).collect();
        tracks.sort_by_key(|&track| order.position(track));
        tracks.into_iter().map(|track| fixture.nodes_on(&layout, track)).collect()
    }

    #[test]
    fn loops_come_before_their_track_and_branches_after_it_as_written() {
        assert_eq!(spelled(BRANCH_AND_LOOP), ["e", "<abc>", "d"]);
        assert_eq!(spelled("<a> <c> <b>"), ["<a>", "c", "b"]);
    }

    #[test]
    fn the_shortest_loop_is_the_nearest() {
        assert_eq!(spelled("<abc> cdb cea"), ["e", "d", "<abc>"]);
        assert_eq!(spelled("<abc> cea cdb"), ["e", "d", "<abc>"]);
    }
}
