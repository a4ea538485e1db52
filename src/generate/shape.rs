//! One random base net.
//!
//! Both keywords have the same form: *hubs*, which may branch, are joined by *links*, which have
//! one way in and one way out. In an `and` block the hubs are transitions, and no link leads back.

use fastrand::Rng;

use crate::graph::{Keyword, Kind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    In,
    Node(usize),
    Out,
}

pub(super) struct Shape {
    /// The nodes that are written. A link between two hubs may be left to its arrow.
    pub kinds: Vec<Kind>,
    pub border: Kind,
    arrows: Vec<(End, End)>,
    unwritten: u64,
    hub: Kind,
}

impl Shape {
    /// A block of about `nodes` flat nodes.
    pub fn random(random: &mut Rng, keyword: Keyword, nodes: u64) -> Shape {
        let hub = if keyword == Keyword::And { Kind::Transition } else { Kind::Place };
        let border = if random.bool() { hub } else { hub.other() };
        let hubs = match border == hub {
            true => ((nodes + 2) * 2 / 5).max(1),
            false => nodes.saturating_sub(1) * 2 / 5,
        } as u32;
        let mut shape =
            Shape { kinds: vec![hub; hubs as usize], border, arrows: Vec::new(), unwritten: 0, hub };
        let mut stops: Vec<End> = (0..hubs as usize).map(End::Node).collect();
        if border == hub {
            shape.arrows.extend([(End::In, stops[0]), (stops[stops.len() - 1], End::Out)]);
        } else {
            stops.insert(0, End::In);
            stops.push(End::Out);
        }
        let last = stops.len() as u32 - 1;
        let mut links: Vec<(u32, u32)> = Vec::new();
        for stop in 1..=last {
            // Usually after the stop before it, and otherwise beside it.
            let beside = stop >= 2 && stop < last && random.u8(..3) == 0;
            links.push((stop - if beside { 2 } else { 1 }, stop));
        }
        for stop in 0..last {
            if links.iter().all(|&(from, _)| from != stop) {
                links.push((stop, random.u32(stop + 2..=(stop + 3).min(last))));
            }
        }
        for _ in 0..2 * nodes {
            let (a, b) = (random.u32(..=last), random.u32(..=last));
            let loops =
                keyword == Keyword::Or && stops[a as usize] != End::Out && stops[b as usize] != End::In;
            if u64::from(hubs) + (links.len() as u64) < nodes && (a < b || loops) {
                links.push((a, b));
            }
        }
        for (from, to) in links {
            shape.link(
                stops[from as usize],
                stops[to as usize],
                keyword == Keyword::And && to - from == 1,
                random,
            );
        }
        shape
    }

    /// A bare arrow that others imply gets a warning, so only one to the next stop may be bare.
    fn link(&mut self, from: End, to: End, to_next: bool, random: &mut Rng) {
        let may_be_bare =
            matches!((from, to), (End::Node(_), End::Node(_))) && !self.arrows.contains(&(from, to));
        if may_be_bare && (to_next || (self.hub == Kind::Place && random.u8(..6) == 0)) {
            self.arrows.push((from, to));
            self.unwritten += 1;
        } else {
            let link = End::Node(self.kinds.len());
            self.kinds.push(self.hub.other());
            self.arrows.extend([(from, link), (link, to)]);
        }
    }

    pub fn flat_nodes(&self) -> u64 {
        self.kinds.len() as u64 + self.unwritten
    }

    /// The arrows, strung into chains short enough for one line.
    pub fn chains(&self) -> Vec<Vec<End>> {
        let mut arrows = self.arrows.clone();
        let mut chains = Vec::new();
        let mut at = End::In;
        while !arrows.is_empty() {
            at = if arrows.iter().any(|&(from, _)| from == at) { at } else { arrows[0].0 };
            let mut chain = vec![at];
            while let Some(next) = arrows.iter().position(|&(from, _)| from == at).filter(|_| chain.len() < 4)
            {
                at = arrows.remove(next).1;
                chain.push(at);
            }
            chains.push(chain);
        }
        chains
    }
}
