//! Decoded files and positions in them. Nothing here knows the language.

mod encoding;
mod lines;
mod loader;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub(crate) use encoding::{Encoding, Undecodable, decode};
pub use lines::Position;
pub(crate) use lines::{Lines, line_end, split_lines};
pub(crate) use loader::{Disk, Loader, NoFiles, read_capped};

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// What lies between this span and `next`.
    pub fn until(self, next: Span) -> Span {
        Span { start: self.end, end: next.start }
    }

    /// The empty span at the start.
    pub fn before(self) -> Span {
        Span { start: self.start, end: self.start }
    }

    /// The empty span at the end.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }
}

/// A file's text, decoded and without its byte-order mark, and otherwise as it was saved.
#[derive(Debug)]
pub(crate) struct SourceFile {
    path: PathBuf,
    text: String,
    lines: OnceLock<lines::LineIndex>,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, text: String) -> Arc<SourceFile> {
        Arc::new(SourceFile { path: path.into(), text, lines: OnceLock::new() })
    }

    /// The path as messages show it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The index is built on first use, which a file without diagnostics never needs.
    pub fn lines(&self) -> Lines<'_> {
        Lines::new(&self.text, self.lines.get_or_init(|| lines::LineIndex::new(&self.text)))
    }
}
