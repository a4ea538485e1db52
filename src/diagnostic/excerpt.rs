//! The few lines of a file that a diagnostic shows, made safe and short enough for a terminal.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::source::{SourceFile, Span};

/// A line of more bytes than this is cut down to what surrounds the spans.
const LONGEST_LINE: usize = 200;
/// The bytes that are kept on each side of a span's ends in such a line.
const CONTEXT: usize = 40;

/// ariadne measures each character alone, and loses a pointer that starts under one of no width.
/// So these stand for the first and the further columns of a letter with marks, or a joined emoji.
const FIRST_COLUMN: char = '\u{2}';
const FURTHER_COLUMN: char = '\u{3}';

pub(super) struct Excerpt {
    pub text: String,
    /// What each [`FIRST_COLUMN`] in `text` stands for.
    clusters: Vec<String>,
    /// For each line of `text`, its number in the file.
    pub line_numbers: Vec<usize>,
    /// Where each of the spans lies in `text`. None is empty, and none crosses a line end.
    pub ranges: Vec<Range<usize>>,
}

/// `text` without anything that a terminal would obey, or take as a line end.
pub(super) fn printable(text: &str) -> String {
    let replace = |character: char| match character {
        '\t' => '\t',
        '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

impl Excerpt {
    /// The lines where `spans` start. One blank line stands for any that lie between them.
    pub fn new(file: &SourceFile, spans: &[Span]) -> Excerpt {
        let lines = file.lines();
        let mut order: Vec<usize> = (0..spans.len()).collect();
        order.sort_by_cached_key(|&index| spans[index]);
        let line_of = |index: usize| lines.line_of(spans[index].start);
        let mut excerpt = Excerpt {
            text: String::new(),
            clusters: Vec::new(),
            line_numbers: Vec::new(),
            ranges: vec![0..0; spans.len()],
        };
        for on_line in order.chunk_by(|&a, &b| line_of(a) == line_of(b)) {
            let number = line_of(on_line[0]) + 1;
            if let Some(&previous) = excerpt.line_numbers.last() {
                let blank = previous + 1 < number;
                excerpt.text.push_str(if blank { "\n\n" } else { "\n" });
                excerpt.line_numbers.extend(blank.then_some(previous + 1));
            }
            excerpt.line_numbers.push(number);
            excerpt.push_line(file.text(), lines.span_at(spans[on_line[0]].start), on_line, spans);
        }
        excerpt
    }

    fn push_line(&mut self, text: &str, line: Span, indices: &[usize], spans: &[Span]) {
        let ends = |index: usize| [spans[index].start, spans[index].end].map(|end| end.min(line.end));
        let mut stops: Vec<u32> =
            indices.iter().flat_map(|&index| ends(index)).chain([line.start, line.end]).collect();
        stops.sort_unstable();
        stops.dedup();
        let mut moved = vec![self.text.len()];
        for pair in stops.windows(2) {
            let piece = Span { start: pair[0], end: pair[1] }.of(text);
            if line.range().len() > LONGEST_LINE {
                self.push_columns(&printable(&shortened(piece)));
            } else {
                self.push_columns(&printable(piece));
            }
            moved.push(self.text.len());
        }
        // A span at the very end of the line needs a character to point at.
        self.text.push(' ');
        for &index in indices {
            let [start, end] = ends(index).map(|end| moved[stops.partition_point(|&stop| stop < end)]);
            self.ranges[index] = start..end.max(self.text.ceil_char_boundary(start + 1));
        }
    }

    fn push_columns(&mut self, piece: &str) {
        for cluster in piece.graphemes(true) {
            match (cluster.chars().count(), cluster.width()) {
                (1, 1..) => self.text.push_str(cluster),
                (_, width) => {
                    self.text.push(FIRST_COLUMN);
                    self.text.extend((1..width).map(|_| FURTHER_COLUMN));
                    self.clusters.push(if width == 0 { format!(" {cluster}") } else { cluster.to_owned() });
                }
            }
        }
    }

    /// `drawn`, which shows `text` once, with the real characters in place of their columns.
    pub fn restored(&self, drawn: &str) -> String {
        let mut clusters = self.clusters.iter().map(String::as_str);
        let pieces = drawn.split(FIRST_COLUMN).flat_map(|piece| [piece, clusters.next().unwrap_or_default()]);
        pieces.collect::<String>().replace(FURTHER_COLUMN, "")
    }
}

/// The two ends of a long text.
pub(super) fn shortened(text: &str) -> String {
    if text.len() <= 3 * CONTEXT {
        return text.to_owned();
    }
    let (head, tail) = (text.floor_char_boundary(CONTEXT), text.ceil_char_boundary(text.len() - CONTEXT));
    format!("{} … {}", &text[..head], &text[tail..])
}
