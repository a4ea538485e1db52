//! Ids of flat nodes and blocks, made on demand.

use super::FlatNet;
use crate::graph::NodeIndex;

/// Spells ids, escaped for some format.
///
/// It keeps the path of the last block, so a walk over neighbouring nodes spells and escapes each
/// shared prefix once, and no id is ever stored.
pub(crate) struct IdCursor<'flat> {
    flat: &'flat FlatNet<'flat>,
    escape: fn(&str, &mut String),
    id: String,
    /// The blocks from the top down, each with the length of its id.
    path: Vec<(u32, usize)>,
    segment: String,
    missing: Vec<u32>,
}

impl<'flat> IdCursor<'flat> {
    /// `escape` appends a segment as the format needs it; the dots between segments stay as they are.
    pub fn new(flat: &'flat FlatNet<'flat>, escape: fn(&str, &mut String)) -> Self {
        IdCursor {
            flat,
            escape,
            id: String::new(),
            path: vec![(0, 0)],
            segment: String::new(),
            missing: Vec::new(),
        }
    }

    pub fn plain(flat: &'flat FlatNet<'flat>) -> Self {
        IdCursor::new(flat, |segment, id| id.push_str(segment))
    }

    pub fn node(&mut self, node: NodeIndex) -> &str {
        let (block, local) = self.flat.origins[node as usize];
        self.block(block);
        self.push(block, local);
        &self.id
    }

    pub fn block(&mut self, block: u32) -> &str {
        let blocks = &self.flat.blocks;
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
            if let Some((parent, node)) = blocks[inner as usize].parent {
                self.push(parent, node);
                self.path.push((inner, self.id.len()));
            }
        }
        &self.id
    }

    fn push(&mut self, block: u32, node: NodeIndex) {
        if block != 0 {
            self.id.push('.');
        }
        self.segment.clear();
        self.flat.blocks[block as usize].net.push_segment(node, &mut self.segment);
        (self.escape)(&self.segment, &mut self.id);
    }
}
