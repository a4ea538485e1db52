//! Reorders the tracks, so that few of them cross a column.
//!
//! The method is sifting: each track in turn is tried at every position, by swaps with its neighbour, and
//! is left at the best. See Matuszewski, Schönfeld and Molitor, "Using Sifting for k-Layer Straightline
//! Crossing Minimization" (1999), and for whole paths at once, Bachmaier, Brandenburg, Brunner and Hübner,
//! "Global k-Level Crossing Reduction" (2011). Theirs takes quadratic time. Ours is linear: it sorts each
//! *group* of overlapping tracks on its own, and moves a track only so far. To leave a local minimum, a
//! small group is also perturbed at random and sifted again.
//!
//! A column reaches from the first track that meets it to the last, and crosses every track that passes
//! between those. Here two branches overlap, and one of them changes sides:
//!
//! ```text
//!                                      ┌──── f ────┐
//! a ─┬─ b ─┬─┬─ c ─┬─ d      a ─┬─ b ──┴──┬─ c ────┴─ d
//!    │     └─┼─ f ─┘            └─── e ───┘
//!    └── e ──┘
//!         before                        after
//! ```

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::track_order::TrackOrder;
use super::tracks::{MAIN, TrackLayout};

/// What a crossing costs. Two tracks that meet one column out of the source's order cost 1.
const CROSSING_COST: i64 = 64;
/// For each two tracks whose lanes are out of order. No saving makes up for it.
const BAND_COST: i64 = 1 << 40;
/// How many positions a track may move at a time.
const FARTHEST_MOVE: usize = 32;
/// In a group so large that a round would try more positions than this, tracks move less far.
const POSITIONS_IN_ROUND: usize = 200_000;
const ROUNDS: usize = 4;
/// The most tracks in a group that is perturbed, and how often it is.
const SMALL_GROUP: usize = 24;
const PERTURBATIONS: usize = 16;

pub(super) fn reduce(layout: &TrackLayout, source_order: TrackOrder) -> TrackOrder {
    let tracks = &layout.tracks;
    if tracks.len() <= 2 {
        return source_order;
    }
    let mut sifter = Sifter::new(layout, &source_order);
    // A divider is crossed equally often in every order.
    let (dividers, mut by_start): (Vec<u32>, Vec<u32>) =
        (1..tracks.len() as u32).partition(|&track| tracks[track as usize].is_divider());
    by_start.sort_by_key(|&track| tracks[track as usize].first());
    let (mut before_main, mut after_main) = (Vec::new(), Vec::new());
    let mut rest = by_start.into_iter().peekable();
    while let Some(first) = rest.next() {
        // The main track is in every group, and is all that two groups share.
        let (mut group, mut end) = (vec![MAIN, first], tracks[first as usize].last());
        while let Some(next) = rest.next_if(|&next| tracks[next as usize].first() < end) {
            group.push(next);
            end = end.max(tracks[next as usize].last());
        }
        group.sort_by_key(|&track| source_order.position(track));
        sifter.improve(&mut group, tracks[first as usize].first()..=end);
        let main = group.iter().take_while(|&&track| track != MAIN).count();
        before_main.extend_from_slice(&group[..main]);
        after_main.extend_from_slice(&group[main + 1..]);
    }
    TrackOrder::in_bands(layout, [before_main, vec![MAIN], after_main, dividers].concat())
}

/// The first and the last of the tracks that meet a column, in the current order of a group.
#[derive(Clone, Copy)]
struct ColumnEnds {
    first: u32,
    last: u32,
}

impl ColumnEnds {
    /// The crossings gained when `track`, which meets the column, moves forward past one that does not.
    ///
    /// As the last track, it stretches the column over the other. As the first, it draws the column back
    /// from the other. Anywhere between, the other is crossed before and after.
    fn crossings_gained(self, track: u32) -> i64 {
        i64::from(track == self.last) - i64::from(track == self.first)
    }

    /// After a swap of two neighbours that both meet the column.
    fn swapped(self, earlier: u32, later: u32) -> ColumnEnds {
        ColumnEnds {
            first: if self.first == earlier { later } else { self.first },
            last: if self.last == later { earlier } else { self.last },
        }
    }
}

struct Sifter<'a> {
    layout: &'a TrackLayout,
    source_order: &'a TrackOrder,
    /// For each track, its columns that another track meets too. No other column can cross anything.
    junctions: Vec<Vec<u32>>,
    /// For each junction of the current group.
    ends: Vec<ColumnEnds>,
}

impl<'a> Sifter<'a> {
    fn new(layout: &'a TrackLayout, source_order: &'a TrackOrder) -> Self {
        let mut meeting = vec![0_u32; layout.columns.len()];
        layout.tracks.iter().flat_map(|track| &track.columns).for_each(|&at| meeting[at as usize] += 1);
        let shared =
            |columns: &[u32]| columns.iter().copied().filter(|&at| meeting[at as usize] > 1).collect();
        let junctions = layout.tracks.iter().map(|track| shared(&track.columns)).collect();
        let ends = vec![ColumnEnds { first: MAIN, last: MAIN }; layout.columns.len()];
        Sifter { layout, source_order, junctions, ends }
    }

    /// Reorders a group whose tracks, other than the main one, lie within `columns`.
    fn improve(&mut self, group: &mut [u32], columns: RangeInclusive<u32>) {
        if group.len() <= 2 {
            return;
        }
        self.find_ends(group, &columns);
        if group.len() > SMALL_GROUP {
            self.sift_all(group);
            return;
        }
        if !self.has_crossing(group, &columns) {
            return;
        }
        self.sift_all(group);
        let mut random = Rng::with_seed(0);
        for _ in 0..PERTURBATIONS {
            if !self.has_crossing(group, &columns) {
                break;
            }
            let best = group.to_vec();
            // Reversing a run of tracks takes a branch to the other side together with its own branches.
            let start = random.u32(..group.len() as u32 - 1) as usize;
            let end = random.u32(start as u32 + 1..group.len() as u32) as usize;
            let reversal: i64 = (start..end).map(|position| self.move_back(group, end, position)).sum();
            if reversal + self.sift_all(group) > 0 {
                group.copy_from_slice(&best);
                self.find_ends(group, &columns);
            }
        }
    }

    fn find_ends(&mut self, group: &[u32], columns: &RangeInclusive<u32>) {
        for &track in group.iter().rev() {
            for &column in within(&self.junctions[track as usize], columns) {
                self.ends[column as usize].first = track;
            }
        }
        for &track in group {
            for &column in within(&self.junctions[track as usize], columns) {
                self.ends[column as usize].last = track;
            }
        }
    }

    fn has_crossing(&self, group: &[u32], columns: &RangeInclusive<u32>) -> bool {
        group.iter().enumerate().any(|(position, &track)| {
            within(&self.junctions[track as usize], columns).iter().any(|&column| {
                let ColumnEnds { first, last } = self.ends[column as usize];
                let mut between = group[position + 1..].iter().take_while(|&&other| other != last);
                first == track && last != track && between.any(|&other| self.passes(other, column))
            })
        })
    }

    /// Whether `track` goes past `column` without meeting it.
    fn passes(&self, track: u32, column: u32) -> bool {
        let line = &self.layout.tracks[track as usize];
        line.first() < column && column < line.last() && self.layout.columns[column as usize].track != track
    }

    /// Sifts each track, in rounds until one gains nothing. Returns the change in cost.
    fn sift_all(&mut self, group: &mut [u32]) -> i64 {
        let mut total = 0;
        for _ in 0..ROUNDS {
            let (before, order) = (total, group.to_vec());
            for (old, track) in order.into_iter().enumerate() {
                // Only tracks that moved past it have pushed it away, so it is still near.
                let near = |distance: usize| [old + distance, old.wrapping_sub(distance)];
                let now = (0..group.len()).flat_map(near).find(|&at| group.get(at) == Some(&track));
                total += self.sift(group, now.unwrap_or(old));
            }
            if total == before {
                break;
            }
        }
        total
    }

    /// Moves the track at `home` to the nearest of its cheapest positions. Returns the change in cost.
    fn sift(&mut self, group: &mut [u32], home: usize) -> i64 {
        let reach = (POSITIONS_IN_ROUND / group.len()).clamp(2, FARTHEST_MOVE);
        let (first, last) = (home.saturating_sub(reach), (home + reach).min(group.len() - 1));
        let mut cost = self.move_back(group, home, first);
        let mut best = (cost, home - first, first);
        for position in first + 1..=last {
            cost += self.swap(group, position - 1);
            best = best.min((cost, position.abs_diff(home), position));
        }
        let (_, _, position) = best;
        cost + self.move_back(group, last, position)
    }

    /// Moves the track at `from` to the earlier position `to`. Returns the change in cost.
    fn move_back(&mut self, group: &mut [u32], from: usize, to: usize) -> i64 {
        (to..from).rev().map(|position| self.swap(group, position)).sum()
    }

    /// Swaps the track at `position` with the next. Returns the change in cost.
    ///
    /// Only the junctions of one that lie along the other matter. Where the other passes, a crossing may
    /// come or go. Where both meet the column, no crossing changes, but their order does.
    fn swap(&mut self, group: &mut [u32], position: usize) -> i64 {
        let (earlier, later) = (group[position], group[position + 1]);
        group.swap(position, position + 1);
        let along = |track: u32| {
            let track = &self.layout.tracks[track as usize];
            track.first()..=track.last()
        };
        let (mut crossings, mut shared) = (0, 0);
        for &column in within(&self.junctions[earlier as usize], &along(later)) {
            let ends = self.ends[column as usize];
            if self.passes(later, column) {
                crossings += ends.crossings_gained(earlier);
            } else {
                shared += 1;
                self.ends[column as usize] = ends.swapped(earlier, later);
            }
        }
        for &column in within(&self.junctions[later as usize], &along(earlier)) {
            // This track moves back, which undoes a move forward.
            if self.passes(earlier, column) {
                crossings -= self.ends[column as usize].crossings_gained(later);
            }
        }
        let was_in_source_order = self.source_order.position(earlier) < self.source_order.position(later);
        let [was, is] = [earlier, later].map(|track| self.layout.tracks[track as usize].band);
        BAND_COST * is.cmp(&was) as i64
            + CROSSING_COST * crossings
            + if was_in_source_order { shared } else { -shared }
    }
}

/// The part of the sorted `columns` that lies in `range`.
fn within<'a>(columns: &'a [u32], range: &RangeInclusive<u32>) -> &'a [u32] {
    &columns
        [columns.partition_point(|at| at < range.start())..columns.partition_point(|at| at <= range.end())]
}

#[cfg(test)]
mod tests {
    use super::super::fixture::Fixture;
    use super::*;

    /// The crossings, and the pairs that meet a column out of the source's order, counted one by one.
    fn counts(layout: &TrackLayout, order: &TrackOrder) -> (i64, i64) {
        let (source, mut crossings, mut inversions) = (TrackOrder::of_source(layout, false), 0, 0);
        for column in 0..layout.columns.len() as u32 {
            let (meeting, others): (Vec<_>, Vec<_>) =
                (0..).zip(&layout.tracks).partition(|(_, track)| track.columns.contains(&column));
            for (other, track) in others {
                let beside = |side| {
                    meeting.iter().any(|&(at, _)| order.position(at).cmp(&order.position(other)) == side)
                };
                let between = beside(std::cmp::Ordering::Less) && beside(std::cmp::Ordering::Greater);
                crossings += i64::from(between && (track.first()..track.last()).contains(&column));
            }
            for (a, b) in meeting.iter().flat_map(|a| meeting.iter().map(move |b| (a.0, b.0))) {
                inversions += i64::from(
                    source.position(a) < source.position(b) && order.position(a) > order.position(b),
                );
            }
        }
        (crossings, inversions)
    }

    #[test]
    fn one_of_two_overlapping_branches_changes_sides() {
        let layout = Fixture::new("<abcd> aec bfd").tracks();
        let source = TrackOrder::of_source(&layout, false);
        assert_eq!(counts(&layout, &source).0, 1);
        assert_eq!(counts(&layout, &reduce(&layout, source)).0, 0);
    }

    #[test]
    fn an_order_without_crossings_is_kept() {
        let layout = Fixture::new("<abc> adc aec cfa").tracks();
        assert_eq!(counts(&layout, &reduce(&layout, TrackOrder::of_source(&layout, false))), (0, 0));
    }

    #[test]
    fn a_swap_reports_the_change_that_counting_finds() {
        for seed in 0..100 {
            let layout = Fixture::random(seed).tracks();
            let source = TrackOrder::of_source(&layout, false);
            let cost = |group: &[u32]| {
                let (crossings, inversions) = counts(&layout, &TrackOrder::new(group));
                CROSSING_COST * crossings + inversions
            };
            let mut group: Vec<u32> = (0..layout.tracks.len() as u32).collect();
            let (mut sifter, mut random) = (Sifter::new(&layout, &source), Rng::with_seed(seed));
            sifter.find_ends(&group, &(0..=u32::MAX));
            let mut expected = cost(&group);
            for _ in 1..group.len() {
                let position = random.usize(..group.len() - 1);
                expected += sifter.swap(&mut group, position);
                assert_eq!(cost(&group), expected, "seed {seed}");
            }
        }
    }
}
