//! The SVG of each thing in a picture.

use crate::emit::xml;
use crate::graph::Kind;
use crate::layout::shape::{
    CAPTION_FONT, Closed, Figure, Flow, HEADER_INSET, Header, ICON, LABEL_FONT, NOTE_FONT, TITLE_FONT,
    WORD_GAP,
};
use crate::layout::text::{Font, Text};
use crate::layout::{Point, Px, Rect};

/// Appends its arguments, each text or a number. This is several times as fast as `write!`.
macro_rules! put {
    ($out:expr, $($piece:expr),+ $(,)?) => {{ $($crate::emit::svg::marks::Piece::put($piece, $out);)+ }};
}
pub(super) use put;

pub(super) trait Piece {
    fn put(self, out: &mut String);
}

impl Piece for &str {
    fn put(self, out: &mut String) {
        out.push_str(self);
    }
}

impl Piece for Px {
    fn put(self, out: &mut String) {
        out.push_str(itoa::Buffer::new().format(self));
    }
}

/// A place or a transition, with its label. Its outline is the first element.
pub(crate) fn figure(figure: &Figure, centre: Point, label_centre: Point, out: &mut String) {
    let bounds = Rect::around(centre, figure.size);
    match figure.kind {
        Kind::Place => {
            let radius = figure.size.width / 2;
            put!(out, "<circle class=\"ao-node\" cx=\"", centre.x, "\" cy=\"", centre.y);
            put!(out, "\" r=\"", radius, "\"/>\n");
            centred(&figure.label, "ao-caption ao-middle", CAPTION_FONT, label_centre, out);
        }
        Kind::Transition if figure.label.lines.is_empty() => rectangle(&["ao-silent"], bounds, 1, out),
        Kind::Transition => {
            rectangle(&["ao-node"], bounds, 3, out);
            centred(&figure.label, "ao-label ao-middle", LABEL_FONT, label_centre, out);
        }
    }
}

/// A block that is closed or folded. Its outline is the first element.
pub(crate) fn closed(closed: &Closed, centre: Point, out: &mut String) {
    let bounds = Rect::around(centre, closed.size);
    rectangle(&["ao-closed ao-", closed.flow.word(), "-closed"], bounds, closed.corner(), out);
    let top = bounds.top + Closed::PADDING;
    lines(&closed.title, "ao-title ao-middle", TITLE_FONT, Point { x: centre.x, y: top }, out);
    let left = centre.x - Closed::note_width(closed.flow) / 2;
    let top = top + closed.title.size.height;
    icon(PLUS, closed.flow, Point { x: left, y: top }, out);
    note(closed.flow, Point { x: left + ICON + WORD_GAP, y: top }, out);
}

/// The outline of an open block.
pub(super) fn frame(flow: Flow, bounds: Rect, out: &mut String) {
    rectangle(&["ao-frame ao-", flow.word()], bounds, 8, out);
}

/// The icon, the title and the word of a frame whose top left corner is at `corner`.
pub(crate) fn header(header: &Header, corner: Point, out: &mut String) {
    let at = |left| Point { x: corner.x + left, y: corner.y + HEADER_INSET.height };
    let outline = match header.flow {
        Flow::Sequence => ARROW,
        Flow::Parallel => BARS,
        Flow::Choice => DIAMOND,
        Flow::Mixed => BARS_AND_DIAMOND,
    };
    icon(outline, header.flow, at(HEADER_INSET.width), out);
    lines(&header.title, "ao-title", TITLE_FONT, at(Header::TITLE_LEFT), out);
    note(header.flow, at(header.note_left()), out);
}

// Each icon is a path from the top left corner of a square of side `ICON`.
const ARROW: &str = "m0 5h6v-3.5l6 4.5-6 4.5v-3.5h-6z";
const BARS: &str = "m0 2h12v3h-12zm0 5h12v3h-12z";
const DIAMOND: &str = "m6 0l6 6-6 6-6-6z";
const BARS_AND_DIAMOND: &str = "m6 0v12l-6-6zm1 2h5v3h-5zm0 5h5v3h-5z";
const PLUS: &str = "m0 0h12v12h-12zm5 2v3h-3v2h3v3h2v-3h3v-2h-3v-3z";

/// `corner` is the top left of the line that the icon stands in.
fn icon(outline: &str, flow: Flow, corner: Point, out: &mut String) {
    let top = corner.y + (TITLE_FONT.line_height - ICON) / 2;
    put!(out, "<path class=\"ao-", flow.word(), "-ink\" d=\"M", corner.x, " ", top, outline, "\"/>\n");
}

fn note(flow: Flow, corner: Point, out: &mut String) {
    put!(out, "<text class=\"ao-note ao-", flow.word(), "-ink\" x=\"", corner.x);
    put!(out, "\" y=\"", corner.y + TITLE_FONT.ascent(), "\">", flow.word(), "</text>\n");
}

/// `word`, on the page outside the top frame.
pub(super) fn outside(word: &str, centre: Point, out: &mut String) {
    let baseline = centre.y - NOTE_FONT.line_height / 2 + NOTE_FONT.ascent() - 1;
    put!(out, "<text class=\"ao-note ao-outside ao-middle\" x=\"", centre.x, "\" y=\"", baseline);
    put!(out, "\">", word, "</text>\n");
}

fn rectangle(class: &[&str], bounds: Rect, radius: Px, out: &mut String) {
    put!(out, "<rect class=\"");
    out.extend(class.iter().copied());
    put!(out, "\" x=\"", bounds.left, "\" y=\"", bounds.top, "\" width=\"", bounds.width);
    put!(out, "\" height=\"", bounds.height, "\" rx=\"", radius, "\"/>\n");
}

fn centred(text: &Text, class: &str, font: Font, centre: Point, out: &mut String) {
    lines(text, class, font, Point { x: centre.x, y: centre.y - text.size.height / 2 }, out);
}

/// One element for each line. `anchor` is at the top of the first.
fn lines(text: &Text, class: &str, font: Font, anchor: Point, out: &mut String) {
    for (number, line) in (0..).zip(&text.lines) {
        let baseline = anchor.y + number * font.line_height + font.ascent();
        put!(out, "<text class=\"", class, "\" x=\"", anchor.x, "\" y=\"", baseline, "\">");
        xml::escape(line, out);
        put!(out, "</text>\n");
    }
}
