//! Ids of flat nodes and blocks, made on demand.

use super::FlatNet;
use crate::graph::NodeIndex;

/// The most bytes of segments to keep, for the nodes and again for the blocks.
const MOST_KEPT: usize = 64 << 20;

/// The last segment of each id, escaped for some format.
pub(crate) struct Segments<'flat> {
    flat: &'flat FlatNet<'flat>,
    escape: fn(&str, &mut String),
    nodes: Kept,
    blocks: Kept,
}

/// The first segments of a list, end to end. Any others are spelt each time.
#[derive(Default)]
struct Kept {
    text: String,
    ends: Vec<usize>,
}

impl Kept {
    fn keep(&mut self, spell: impl FnOnce(&mut String)) {
        if self.text.len() < MOST_KEPT {
            spell(&mut self.text);
            self.ends.push(self.text.len());
        }
    }

    fn get(&self, index: u32) -> Option<&str> {
        let end = *self.ends.get(index as usize)?;
        Some(&self.text[index.checked_sub(1).map_or(0, |before| self.ends[before as usize])..end])
    }
}

impl<'flat> Segments<'flat> {
    /// For a few ids, as they are.
    pub fn on_demand(flat: &'flat FlatNet<'flat>) -> Self {
        let escape = |segment: &str, id: &mut String| id.push_str(segment);
        Segments { flat, escape, nodes: Kept::default(), blocks: Kept::default() }
    }

    /// For all ids. It visits each block once, because blocks lie far apart in memory.
    ///
    /// `escape` appends a segment as the format needs it.
    pub fn ahead(flat: &'flat FlatNet<'flat>, escape: fn(&str, &mut String)) -> Self {
        let segments = Segments { escape, ..Segments::on_demand(flat) };
        let (mut nodes, mut blocks, mut scratch) = (Kept::default(), Kept::default(), String::new());
        let mut unseen = flat.blocks.iter().peekable();
        for (node, &origin) in (0..).zip(&flat.origins) {
            while let Some(block) = unseen.next_if(|block| block.nodes.start == node) {
                blocks.keep(|text| {
                    block.parent.into_iter().for_each(|at| segments.spell(at, &mut scratch, text))
                });
            }
            nodes.keep(|text| segments.spell(origin, &mut scratch, text));
        }
        Segments { nodes, blocks, ..segments }
    }

    fn spell(&self, (block, node): (u32, NodeIndex), scratch: &mut String, id: &mut String) {
        scratch.clear();
        self.flat.blocks[block as usize].net.push_segment(node, scratch);
        (self.escape)(scratch, id);
    }
}

/// Joins segments to ids.
///
/// It keeps the path of the last block, so a walk over neighbouring nodes joins each shared prefix
/// once, and no id is ever stored.
pub(crate) struct IdCursor<'flat> {
    segments: &'flat Segments<'flat>,
    id: String,
    /// The blocks from the top down, each with the length of its id.
    path: Vec<(u32, usize)>,
    scratch: String,
    missing: Vec<u32>,
}

impl<'flat> IdCursor<'flat> {
    pub fn new(segments: &'flat Segments<'flat>) -> Self {
        IdCursor {
            segments,
            id: String::new(),
            path: vec![(0, 0)],
            scratch: String::new(),
            missing: Vec::new(),
        }
    }

    pub fn node(&mut self, node: NodeIndex) -> &str {
        let origin = self.segments.flat.origins[node as usize];
        self.block(origin.0);
        self.push(origin, self.segments.nodes.get(node));
        &self.id
    }

    pub fn block(&mut self, block: u32) -> &str {
        let blocks = &self.segments.flat.blocks;
        let mut known = block;
        while self
            .path
            .get(blocks[known as usize].depth as usize)
            .is_none_or(|&(on_path, _)| on_path != known)
        {
            self.missing.push(known);
            known = blocks[known as usize].parent.map_or(0, |(parent, _)| parent);
        }
        let depth = blocks[known as usize].depth as usize;
        self.path.truncate(depth + 1);
        self.id.truncate(self.path[depth].1);
        while let Some(inner) = self.missing.pop() {
            if let Some(origin) = blocks[inner as usize].parent {
                self.push(origin, self.segments.blocks.get(inner));
                self.path.push((inner, self.id.len()));
            }
        }
        &self.id
    }

    /// Appends the segment of a block's node.
    fn push(&mut self, origin: (u32, NodeIndex), kept: Option<&str>) {
        if origin.0 != 0 {
            self.id.push('.');
        }
        match kept {
            Some(segment) => self.id.push_str(segment),
            None => self.segments.spell(origin, &mut self.scratch, &mut self.id),
        }
    }
}
