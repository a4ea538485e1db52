//! Between byte offsets and the protocol's positions, which count UTF-16 units from 0.

use gen_lsp_types::{Position, Range, TextEdit};

use crate::diagnostic::Edit;
use crate::source::{SourceFile, Span};

/// A position past an end means that end, and one inside a character means its start.
pub(crate) fn offset(source: &SourceFile, position: Position) -> u32 {
    let Some(line) = source.lines().span(position.line as usize) else { return source.text().len() as u32 };
    let mut units = 0;
    let found = line.of(source.text()).char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > position.character as usize
    });
    found.map_or(line.end, |(within, _)| line.start + within as u32)
}

pub(crate) fn span(source: &SourceFile, range: Range) -> Span {
    let (start, end) = (offset(source, range.start), offset(source, range.end));
    Span { start: start.min(end), end: start.max(end) }
}

pub(crate) fn position(source: &SourceFile, offset: u32) -> Position {
    let lines = source.lines();
    let character = lines.utf16_units(offset) - lines.utf16_units(lines.span_at(offset).start);
    Position { line: lines.line_of(offset) as u32, character }
}

pub(crate) fn range(source: &SourceFile, span: Span) -> Range {
    Range { start: position(source, span.start), end: position(source, span.end) }
}

pub(crate) fn text_edit(source: &SourceFile, edit: Edit) -> TextEdit {
    TextEdit { range: range(source, edit.span), new_text: edit.text }
}
