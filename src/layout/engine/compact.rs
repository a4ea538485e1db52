//! Finds the gaps that keep everything apart, and no more than those.
//!
//! With each crossing taken as a meeting, threads and stations form a plane graph that flows from
//! left to right. In such a graph any two things either lie on one path, or have a run of faces
//! between them from top to bottom. So it is enough to keep neighbours on a thread apart, and to
//! give each face a row that separates its upper rim from its lower one.

use std::collections::BTreeMap;

use super::ports::{Ports, SPREAD};
use super::weave::{MAIN, Weave};
use super::{Node, Spacing};
use crate::graph::{Adjacency, NodeIndex};
use crate::layout::{Axis, Gap, Pull, Px};

/// Past this many crossings for each station, faces would take more than linear time.
const CROSSINGS_PER_STATION: usize = 16;
const TOP: u32 = 0;

pub(super) struct Grid {
    pub columns: Axis,
    pub rows: Axis,
    /// For each station that is in use.
    pub column_of: Vec<u32>,
}

pub(super) fn row_of(thread: u32) -> u32 {
    thread + 1
}

pub(super) fn grid(nodes: &[Node], weave: &Weave, levels: &[u32], ports: &[Ports], spacing: Spacing) -> Grid {
    let ends = weave.threads.iter().enumerate().map(|(thread, line)| (thread as u32, line));
    let count = weave.stations.len();
    let starting = Adjacency::new(count, ends.clone().map(|(thread, line)| (line.first(), thread)));
    let ending = Adjacency::new(count, ends.map(|(thread, line)| (line.last(), thread)));
    let scene = Scene { nodes, weave, levels, ports, spacing, starting, ending };
    Sweep::new(&scene).by_faces().unwrap_or_else(|| Sweep::new(&scene).in_single_file())
}

struct Scene<'a> {
    nodes: &'a [Node],
    weave: &'a Weave,
    levels: &'a [u32],
    ports: &'a [Ports],
    spacing: Spacing,
    /// For each station, the threads that start there, and those that end there.
    starting: Adjacency,
    ending: Adjacency,
}

/// The room that something needs on one side of its line.
#[derive(Clone, Copy, Default)]
struct Reach {
    length: Px,
    block: Option<NodeIndex>,
}

#[derive(Clone, Copy)]
struct Room {
    left: Reach,
    right: Reach,
    above: Reach,
    below: Reach,
}

fn fixed(length: Px) -> Reach {
    Reach { length, block: None }
}

fn gap(from: u32, after: Reach, to: u32, before: Reach) -> Gap {
    Gap { from, to, length: after.length + before.length, after: after.block, before: before.block }
}

impl Scene<'_> {
    /// The stations that get a column, from left to right.
    fn stations(&self) -> impl Iterator<Item = u32> {
        (0..self.weave.stations.len() as u32).filter(|&at| self.is_used(at))
    }

    /// A bus is in use if a branch meets it, or if it is a loose end, which shields the node before it.
    fn is_used(&self, at: u32) -> bool {
        let station = self.weave.stations[at as usize];
        let mut tied = self.starting.of(at).iter().chain(self.ending.of(at));
        station.node.is_some() || tied.any(|&thread| thread != MAIN)
    }

    /// Whether `thread` has a column to the right of `station`.
    fn goes_on(&self, thread: u32, station: u32) -> bool {
        let stations = self.weave.threads[thread as usize].stations.iter().rev();
        stations.take_while(|&&at| at > station).any(|&at| self.is_used(at))
    }

    /// The room that a station needs on its own thread.
    fn room(&self, station: u32) -> Room {
        let Spacing { beside_node, over_node, around_edge, inside_border } = self.spacing;
        let even = |beside, over| Room { left: beside, right: beside, above: over, below: over };
        let Some(node) = self.weave.stations[station as usize].node else {
            return even(fixed(around_edge), fixed(around_edge));
        };
        match self.nodes.get(node as usize) {
            None => even(fixed(inside_border), fixed(around_edge)),
            Some(Node::Block) => {
                let reach = |length| Reach { length, block: Some(node) };
                even(reach(beside_node), reach(over_node))
            }
            Some(Node::Shape(shape)) => {
                let caption = self.ports[node as usize].caption;
                let beside =
                    |x| (shape.size.width / 2 + beside_node).max(x + (shape.caption.width + around_edge) / 2);
                let over =
                    |y| (shape.size.height / 2 + over_node).max(y + (shape.caption.height + over_node) / 2);
                Room {
                    left: fixed(beside(-caption.x)),
                    right: fixed(beside(caption.x)),
                    above: fixed(over(-caption.y)),
                    below: fixed(over(caption.y)),
                }
            }
        }
    }

    /// The room that a station needs to each side on the other threads that it meets or crosses.
    fn upright_room(&self, station: u32) -> Reach {
        let is_node = self.weave.stations[station as usize].node.is_some();
        fixed(self.spacing.around_edge + if is_node { SPREAD } else { 0 })
    }
}

/// A thread where the sweep has reached.
#[derive(Clone, Copy)]
struct Open {
    thread: u32,
    /// The last column on it, and the room that this needs to its right.
    last: (u32, Reach),
    /// The rows of the faces above and below it.
    faces: [u32; 2],
}

struct Sweep<'a> {
    scene: &'a Scene<'a>,
    column_of: Vec<u32>,
    columns: u32,
    column_gaps: Vec<Gap>,
    rows: u32,
    row_gaps: Vec<Gap>,
}

/// Stands for the bottom row until the number of rows is known.
const BOTTOM: u32 = u32::MAX;

impl<'a> Sweep<'a> {
    fn new(scene: &'a Scene<'a>) -> Self {
        let stations = scene.weave.stations.len();
        Sweep {
            scene,
            column_of: vec![0; stations],
            columns: 0,
            column_gaps: Vec::with_capacity(stations),
            rows: row_of(scene.weave.threads.len() as u32),
            row_gaps: Vec::with_capacity(2 * stations),
        }
    }

    fn add_column(&mut self, station: u32) -> u32 {
        self.column_of[station as usize] = self.columns;
        self.columns += 1;
        self.columns - 1
    }

    /// Keeps something on `thread` away from the rows above and below it.
    fn keep_between(&mut self, thread: u32, [upper, lower]: [u32; 2], above: Reach, below: Reach) {
        let rim = |row| fixed(if row == TOP || row == BOTTOM { self.scene.spacing.inside_border } else { 0 });
        let row = row_of(thread);
        self.row_gaps.extend([gap(upper, rim(upper), row, above), gap(row, below, lower, rim(lower))]);
    }

    /// Gives up if there are too many crossings.
    fn by_faces(mut self) -> Option<Grid> {
        let scene = self.scene;
        let level = |thread: u32| scene.levels[thread as usize];
        let edge = fixed(scene.spacing.around_edge);
        let mut budget = (CROSSINGS_PER_STATION + 3) * scene.weave.stations.len();
        let mut open = BTreeMap::new();
        open.insert(level(MAIN), Open { thread: MAIN, last: (0, edge), faces: [TOP, BOTTOM] });
        let mut met: Vec<Open> = Vec::new();
        for station in scene.stations() {
            let (column, stem) = (self.add_column(station), scene.weave.stations[station as usize].stem);
            let (room, upright) = (scene.room(station), scene.upright_room(station));
            let goes_on = |thread: u32| thread == MAIN || scene.goes_on(thread, station);
            let stem_starts = !open.contains_key(&level(stem));
            let starting = scene.starting.of(station).iter().copied().filter(|&thread| thread != stem);
            let starting = starting.chain(stem_starts.then_some(stem));
            let tied = starting.clone().chain(scene.ending.of(station).iter().copied()).map(level);
            let (mut top, mut bottom) =
                tied.fold((level(stem), level(stem)), |(a, b), at| (a.min(at), b.max(at)));
            // A station needs a thread on each side, so a loose end leans on its neighbour.
            if stem_starts || !goes_on(stem) {
                match (open.range(..top).next_back(), open.range(bottom + 1..).next()) {
                    (Some((&above, _)), _) if top > level(MAIN) => top = above,
                    (_, Some((&below, _))) if bottom < level(MAIN) => bottom = below,
                    _ => {}
                }
            }
            met.clear();
            met.extend(open.range(top..=bottom).map(|(_, &thread)| thread));
            budget = budget.checked_sub(met.len())?;
            let outer = [met[0].faces[0], met[met.len() - 1].faces[1]];
            for &Open { thread, last, faces } in &met {
                if column > 0 {
                    let before = if thread == stem { room.left } else { upright };
                    self.column_gaps.push(gap(last.0, last.1, column, before));
                }
                if thread == stem {
                    self.keep_between(stem, faces, room.above, room.below);
                }
                if !goes_on(thread) {
                    open.remove(&level(thread));
                }
            }
            if met.len() == 1 && top == bottom {
                open.insert(top, Open { last: (column, room.right), ..met[0] });
                continue;
            }
            open.extend(starting.map(|thread| (level(thread), Open { thread, ..met[0] })));
            let mut upper = outer[0];
            let mut leaving = open.range_mut(top..=bottom).map(|(_, thread)| thread).peekable();
            while let Some(next) = leaving.next() {
                let lower = if leaving.peek().is_some() { self.add_row() } else { outer[1] };
                next.faces = [std::mem::replace(&mut upper, lower), lower];
                if next.thread == stem {
                    next.last = (column, room.right);
                    self.keep_between(stem, next.faces, room.above, room.below);
                } else {
                    next.last = (column, upright);
                    self.keep_between(next.thread, next.faces, edge, edge);
                }
            }
        }
        Some(self.finish())
    }

    /// Gives each station and each thread the whole of its line, which needs no look at crossings.
    fn in_single_file(mut self) -> Grid {
        let scene = self.scene;
        let edge = fixed(scene.spacing.around_edge);
        let threads = scene.weave.threads.len() as u32;
        let first_face = self.rows;
        self.rows += threads - 1;
        let faces = |thread: u32| match scene.levels[thread as usize] {
            0 => [TOP, first_face],
            level => [first_face + level - 1, if level + 1 == threads { BOTTOM } else { first_face + level }],
        };
        (0..threads).for_each(|thread| self.keep_between(thread, faces(thread), edge, edge));
        let mut last = None;
        for station in scene.stations() {
            let (column, room) = (self.add_column(station), scene.room(station));
            let stem = scene.weave.stations[station as usize].stem;
            self.keep_between(stem, faces(stem), room.above, room.below);
            if let Some(after) = last.replace(room.right) {
                self.column_gaps.push(gap(column - 1, after, column, room.left));
            }
        }
        self.finish()
    }

    fn add_row(&mut self) -> u32 {
        self.rows += 1;
        self.rows - 1
    }

    fn finish(mut self) -> Grid {
        let mut column_pulls = vec![Pull::Middle; self.columns as usize];
        column_pulls[0] = Pull::Start;

        let bottom = self.add_row();
        self.row_gaps.iter_mut().for_each(|gap| gap.to = gap.to.min(bottom));
        let onward = Adjacency::new(self.rows as usize, self.row_gaps.iter().map(|gap| (gap.from, gap.to)));
        let order = onward.topological_order().expect("threads never cross one another");
        let mut turn = vec![0; order.len()];
        (0_u32..).zip(order).for_each(|(number, row)| turn[row as usize] = number);
        self.row_gaps.sort_unstable_by_key(|gap| {
            (turn[gap.from as usize], gap.to, gap.after, gap.before, -gap.length)
        });
        self.row_gaps.dedup_by_key(|gap| (gap.from, gap.to, gap.after, gap.before));
        // Every thread is drawn towards the main one.
        let mut row_pulls = vec![Pull::Next; self.rows as usize];
        row_pulls[TOP as usize] = Pull::Start;
        for (thread, &level) in (0..).zip(self.scene.levels) {
            if level >= self.scene.levels[MAIN as usize] {
                row_pulls[row_of(thread) as usize] = Pull::Start;
            }
        }
        Grid {
            columns: Axis { pulls: column_pulls, gaps: self.column_gaps },
            rows: Axis { pulls: row_pulls, gaps: self.row_gaps },
            column_of: self.column_of,
        }
    }
}
