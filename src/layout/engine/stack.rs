//! Orders the threads from top to bottom, so that few of them cross a station.
//!
//! Threads that overlap form a *tangle*, which is sorted on its own: each thread in turn moves to
//! its best level nearby. A small tangle that still has crossings is shaken and sorted again.

use fastrand::Rng;

use super::weave::{MAIN, Weave};

/// What a crossing costs. Two branches of one station out of their natural order cost 1.
const CROSSING: i64 = 64;
/// How many levels a thread may move at a time. The bound keeps the work linear.
const REACH: usize = 32;
/// In a tangle so large that a round would try more levels than this, threads move less far.
const LEVELS_IN_ROUND: usize = 200_000;
const ROUNDS: usize = 4;
/// The most threads in a tangle that is shaken, and how often it is.
const SMALL: usize = 24;
const SHAKES: usize = 16;

/// For each thread, a level that grows downwards. No two are the same.
pub(super) fn levels(weave: &Weave) -> Vec<u32> {
    let order = weave.natural_order();
    let natural = positions(&order);
    if order.len() <= 2 {
        return natural;
    }
    let mut stack = Stack::new(weave, natural);
    let mut by_start: Vec<u32> = (1..order.len() as u32).collect();
    by_start.sort_by_key(|&thread| weave.threads[thread as usize].first());
    let (mut above, mut below) = (Vec::new(), Vec::new());
    let mut rest = by_start.into_iter().map(|thread| (thread, &weave.threads[thread as usize])).peekable();
    while let Some((first, thread)) = rest.next() {
        let (mut tangle, mut end) = (vec![MAIN, first], thread.last());
        while let Some((next, thread)) = rest.next_if(|(_, thread)| thread.first() < end) {
            tangle.push(next);
            end = end.max(thread.last());
        }
        tangle.sort_by_key(|&thread| stack.natural[thread as usize]);
        stack.untangle(&mut tangle);
        let main = tangle.iter().take_while(|&&thread| thread != MAIN).count();
        above.extend_from_slice(&tangle[..main]);
        below.extend_from_slice(&tangle[main + 1..]);
    }
    positions(&[above, vec![MAIN], below].concat())
}

fn positions(order: &[u32]) -> Vec<u32> {
    let mut positions = vec![0; order.len()];
    (0..).zip(order).for_each(|(position, &thread)| positions[thread as usize] = position);
    positions
}

struct Stack<'a> {
    weave: &'a Weave,
    natural: Vec<u32>,
    /// For each thread, its stations that another thread meets too.
    junctions: Vec<Vec<u32>>,
    /// For each station, the highest and the lowest thread of the current tangle that meet it.
    spans: Vec<[u32; 2]>,
}

impl<'a> Stack<'a> {
    fn new(weave: &'a Weave, natural: Vec<u32>) -> Self {
        let mut meeting = vec![0_u32; weave.stations.len()];
        weave.threads.iter().flat_map(|thread| &thread.stations).for_each(|&at| meeting[at as usize] += 1);
        let shared =
            |stations: &[u32]| stations.iter().copied().filter(|&at| meeting[at as usize] > 1).collect();
        let junctions = weave.threads.iter().map(|thread| shared(&thread.stations)).collect();
        Stack { weave, natural, junctions, spans: vec![[MAIN; 2]; weave.stations.len()] }
    }

    fn untangle(&mut self, tangle: &mut [u32]) {
        if tangle.len() <= 2 {
            return;
        }
        self.find_spans(tangle);
        let small = tangle.len() <= SMALL;
        if small && !self.has_crossing(tangle) {
            return;
        }
        self.settle(tangle);
        let mut random = Rng::with_seed(0);
        for _ in 0..if small { SHAKES } else { 0 } {
            if !self.has_crossing(tangle) {
                break;
            }
            let best = tangle.to_vec();
            // Turning a run of threads over takes a branch to the other side with all that hangs on it.
            let start = random.u32(..tangle.len() as u32 - 1) as usize;
            let end = random.u32(start as u32 + 1..tangle.len() as u32) as usize;
            let turned: i64 = (start..end).map(|level| self.shift(tangle, end, level)).sum();
            if turned + self.settle(tangle) > 0 {
                tangle.copy_from_slice(&best);
                self.find_spans(tangle);
            }
        }
    }

    /// The junctions of `thread` from station `first` to station `last`.
    fn junctions_within(junctions: &[u32], first: u32, last: u32) -> &[u32] {
        &junctions[junctions.partition_point(|&at| at < first)..junctions.partition_point(|&at| at <= last)]
    }

    /// The junctions of one thread of a tangle. Only the main one reaches beyond it.
    fn range(&self, tangle: &[u32]) -> (u32, u32) {
        let threads = tangle
            .iter()
            .filter(|&&thread| thread != MAIN)
            .map(|&thread| &self.weave.threads[thread as usize]);
        threads
            .fold((u32::MAX, 0), |(first, last), thread| (first.min(thread.first()), last.max(thread.last())))
    }

    fn find_spans(&mut self, tangle: &[u32]) {
        let (first, last) = self.range(tangle);
        let upwards = tangle.iter().rev().map(|&thread| (thread, 0));
        for (thread, end) in upwards.chain(tangle.iter().map(|&thread| (thread, 1))) {
            for &station in Self::junctions_within(&self.junctions[thread as usize], first, last) {
                self.spans[station as usize][end] = thread;
            }
        }
    }

    fn has_crossing(&self, tangle: &[u32]) -> bool {
        let (first, last) = self.range(tangle);
        tangle.iter().enumerate().any(|(level, &thread)| {
            Self::junctions_within(&self.junctions[thread as usize], first, last).iter().any(|&station| {
                let [top, bottom] = self.spans[station as usize];
                let mut inside = tangle[level + 1..].iter().take_while(|&&other| other != bottom);
                top == thread && bottom != thread && inside.any(|&other| self.passes(other, station))
            })
        })
    }

    /// Whether `thread` goes past `station` without meeting it.
    fn passes(&self, thread: u32, station: u32) -> bool {
        let line = &self.weave.threads[thread as usize];
        line.first() < station
            && station < line.last()
            && self.weave.stations[station as usize].stem != thread
    }

    /// Moves each thread to its best level until none moves. Returns the change in cost.
    fn settle(&mut self, tangle: &mut [u32]) -> i64 {
        let mut total = 0;
        for _ in 0..ROUNDS {
            let before = total;
            let at_first = tangle.to_vec();
            for (level, &thread) in at_first.iter().enumerate() {
                // It has been pushed from its old level only by threads that moved past it.
                let near = |distance: usize| [level + distance, level.wrapping_sub(distance)];
                let found = (0..tangle.len()).flat_map(near).find(|&at| tangle.get(at) == Some(&thread));
                total += self.sift(tangle, found.unwrap_or(level));
            }
            if total == before {
                break;
            }
        }
        total
    }

    fn sift(&mut self, tangle: &mut [u32], home: usize) -> i64 {
        let reach = (LEVELS_IN_ROUND / tangle.len()).clamp(2, REACH);
        let (top, bottom) = (home.saturating_sub(reach), (home + reach).min(tangle.len() - 1));
        let mut cost = self.shift(tangle, home, top);
        let mut best = (cost, home - top, top);
        for level in top + 1..=bottom {
            cost += self.swap(tangle, level - 1);
            best = best.min((cost, level.abs_diff(home), level));
        }
        cost + self.shift(tangle, bottom, best.2)
    }

    /// Moves the thread at level `from` up to level `to`. Returns the change in cost.
    fn shift(&mut self, tangle: &mut [u32], from: usize, to: usize) -> i64 {
        (to..from).rev().map(|level| self.swap(tangle, level)).sum()
    }

    /// Swaps the threads at `level` and below it. Returns the change in cost.
    fn swap(&mut self, tangle: &mut [u32], level: usize) -> i64 {
        let (upper, lower) = (tangle[level], tangle[level + 1]);
        tangle.swap(level, level + 1);
        let disorder = if self.natural[upper as usize] < self.natural[lower as usize] { 1 } else { -1 };
        let mut change = 0;
        for (thread, other, sign) in [(upper, lower, 1), (lower, upper, -1)] {
            let line = &self.weave.threads[other as usize];
            for &station in
                Self::junctions_within(&self.junctions[thread as usize], line.first(), line.last())
            {
                let [top, bottom] = self.spans[station as usize];
                if self.passes(other, station) {
                    change += sign * CROSSING * (i64::from(bottom == thread) - i64::from(top == thread));
                } else if thread == upper {
                    change += disorder;
                    self.spans[station as usize] = [
                        if top == upper { lower } else { top },
                        if bottom == lower { upper } else { bottom },
                    ];
                }
            }
        }
        change
    }
}
