//! A diagnostic as a person reads it in a terminal.

use std::fmt::Write;
use std::sync::Arc;

use ariadne::{Color, Fmt};

use super::excerpt::{printable, shortened};
use super::frame::draw;
use super::{Diagnostic, Fix, Label, apply};
use crate::source::split_lines;

/// Help is wrapped to this many characters.
const WIDTH: usize = 90;
/// A fix shows at most this many of the lines that it changes.
const PREVIEW_LINES: usize = 4;

impl Diagnostic {
    /// The message, the source that it points at, and the remedies, on several lines.
    pub fn render(&self, colour: bool) -> String {
        let paint = |text: String, shade: Color| if colour { text.fg(shade).to_string() } else { text };
        let shade = if self.is_error() { Color::Red } else { Color::Yellow };
        let mut out =
            format!("{}: {}\n", paint(format!("{}[{}]", self.severity(), self.code()), shade), self.message);
        for (index, labels) in self.frames().iter().enumerate() {
            draw(&mut out, labels, if index == 0 { shade } else { Color::Cyan }, colour);
        }
        if let Some(help) = &self.help {
            let _ = writeln!(
                out,
                "  {}: {}",
                paint("help".to_owned(), Color::Cyan),
                wrapped(help).join("\n        ")
            );
        }
        for (index, fix) in self.fixes.iter().enumerate() {
            let word = if index == 0 { " fix" } else { "  or" };
            let _ = writeln!(out, "  {}: {}", paint(word.to_owned(), Color::Green), fix.title);
            for (number, line) in self.preview(fix) {
                let _ = writeln!(out, "{number:>9} │ {}", paint(line, Color::Green));
            }
        }
        out
    }

    /// The labels file by file, with the main label first of all.
    fn frames(&self) -> Vec<Vec<&Label>> {
        let mut frames = vec![vec![&self.primary]];
        for label in &self.related {
            match frames.iter_mut().find(|frame| Arc::ptr_eq(&frame[0].file, &label.file)) {
                Some(frame) => frame.push(label),
                None => frames.push(vec![label]),
            }
        }
        frames
    }

    /// The changed lines, each with its number.
    fn preview(&self, fix: &Fix) -> Vec<(usize, String)> {
        let (text, lines) = (self.primary.file.text(), self.primary.file.lines());
        let mut shown = Vec::new();
        for edits in fix
            .edits
            .chunk_by(|a, b| lines.line_of(a.span.end) == lines.line_of(b.span.start))
            .take(PREVIEW_LINES)
        {
            let (first, last) = (edits[0].span, edits[edits.len() - 1].span);
            let mut within = lines.span_at(first.start).to(lines.span_at(last.end));
            within.start =
                within.start.max(text.floor_char_boundary(first.range().start.saturating_sub(100)) as u32);
            within.end = within.end.min(text.ceil_char_boundary(last.range().end + 100) as u32).max(last.end);
            let changed = apply(text, within, edits);
            let numbered = (lines.line_of(first.start) + 1..).zip(split_lines(&changed));
            let cut =
                |line: &str| printable(&if line.len() > 300 { shortened(line) } else { line.to_owned() });
            shown.extend(
                numbered
                    .filter(|(_, line)| !line.trim().is_empty())
                    .map(|(number, line)| (number, cut(line.trim()))),
            );
        }
        shown.truncate(PREVIEW_LINES);
        shown
    }
}

/// Breaks prose between words, and never inside a `code span`.
fn wrapped(help: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in help.lines() {
        let mut in_code = false;
        let mut line = String::new();
        for word in paragraph.split_inclusive(|character| {
            in_code ^= character == '`';
            character == ' ' && !in_code
        }) {
            if !line.is_empty() && line.chars().count() + word.chars().count() > WIDTH {
                lines.push(std::mem::take(&mut line).trim_end().to_owned());
            }
            line.push_str(word);
        }
        lines.push(line);
    }
    lines
}
