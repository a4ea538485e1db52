//! Between byte offsets and lines and columns.

use super::Span;

/// Bytes between two stored character counts. They keep columns cheap on a very long line.
const STRIDE: usize = 256;

/// A place in a file. Lines and columns start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// The line. Lines end in LF, CRLF or CR.
    pub line: usize,
    /// The column.
    pub column: usize,
}

#[derive(Debug)]
pub(super) struct LineIndex {
    starts: Vec<u32>,
    /// Before each stride: the characters, and those among them that take two UTF-16 units.
    counts: Vec<(u32, u32)>,
}

fn count(bytes: &[u8]) -> (u32, u32) {
    let characters = bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
    (characters as u32, bytes.iter().filter(|&&byte| byte >= 0xf0).count() as u32)
}

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let ends_line =
            |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let breaks = (0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at as u32 + 1);
        let mut counts = vec![(0, 0)];
        for (index, stride) in bytes.chunks(STRIDE).enumerate() {
            let (characters, wide) = count(stride);
            counts.push((counts[index].0 + characters, counts[index].1 + wide));
        }
        LineIndex { starts: std::iter::once(0).chain(breaks).collect(), counts }
    }
}

/// The lines of a text. Line indices start at 0.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'file> {
    text: &'file str,
    index: &'file LineIndex,
}

impl<'file> Lines<'file> {
    pub(super) fn new(text: &'file str, index: &'file LineIndex) -> Self {
        Lines { text, index }
    }

    pub fn line_of(self, offset: u32) -> usize {
        self.index.starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line without its line end, or `None` past the last one.
    pub fn span(self, line: usize) -> Option<Span> {
        let start = *self.index.starts.get(line)? as usize;
        let end = self.index.starts.get(line + 1).map_or(self.text.len(), |&next| next as usize);
        Some(Span::new(start, start + self.text[start..end].trim_end_matches(['\n', '\r']).len()))
    }

    /// The line that holds `offset`, without its line end.
    pub fn span_at(self, offset: u32) -> Span {
        self.span(self.line_of(offset)).unwrap_or_default()
    }

    pub fn position(self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let characters = self.counts(offset).0 - self.counts(self.index.starts[line]).0;
        Position { line: line + 1, column: characters as usize + 1 }
    }

    /// How many UTF-16 units of the text lie before `offset`.
    pub fn utf16_units(self, offset: u32) -> u32 {
        let (characters, wide) = self.counts(offset);
        characters + wide
    }

    fn counts(self, offset: u32) -> (u32, u32) {
        let offset = (offset as usize).min(self.text.len());
        let before = self.index.counts[offset / STRIDE];
        let (characters, wide) = count(&self.text.as_bytes()[offset - offset % STRIDE..offset]);
        (before.0 + characters, before.1 + wide)
    }
}

/// How the first line of `text` ends.
pub(crate) fn line_end(text: &str) -> &'static str {
    match text.as_bytes()[text.find(['\n', '\r']).unwrap_or(text.len())..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

/// The lines of `text`, without their ends. There is always at least one.
pub(crate) fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}
