//! The shapes of a Petri net's picture, and their sizes.

use super::engine::{self, Outline, Spacing};
use super::geometry::{Extent, Px, Size, even};
use super::text::{Font, Text};
use crate::graph::{Graph, Keyword, Kind};

/// Inside a transition.
pub(crate) const LABEL_FONT: Font = Font { size: 13, bold: false, line_height: 16 };
/// Beside a place.
pub(crate) const CAPTION_FONT: Font = Font { size: 12, bold: false, line_height: 14 };
/// The title of a block, open or closed.
pub(crate) const TITLE_FONT: Font = Font { size: 12, bold: true, line_height: 16 };
/// The word for what a block does, and the words `in` and `out`.
pub(crate) const NOTE_FONT: Font = Font { size: 11, bold: false, line_height: 14 };

/// The radius of an edge's corners. No piece of an edge is too short for it.
pub(crate) const CORNER: Px = 7;
/// From the left side and the top of a frame to its header.
pub(crate) const HEADER_INSET: Size = Size { width: 10, height: 7 };
/// The side of the icon in a header, or in a closed block.
pub(crate) const ICON: Px = 12;
/// Between the icon, the title and the note.
pub(crate) const WORD_GAP: Px = 6;

pub(super) const SPACING: Spacing =
    Spacing { beside_node: 14, over_node: 9, around_edge: 9, inside_border: 5 };

/// A place or a transition.
#[derive(Clone, Debug)]
pub(crate) struct Figure {
    /// A place is a circle with its label outside. A transition is a box with its label inside, or
    /// a solid bar if it has none.
    pub kind: Kind,
    pub size: Size,
    pub label: Text,
}

impl Figure {
    pub(super) fn new(kind: Kind, label: Option<&str>) -> Figure {
        let (font, longest) = if kind == Kind::Place { (CAPTION_FONT, 90) } else { (LABEL_FONT, 130) };
        let label = font.wrap(label.unwrap_or_default(), longest);
        let (width, height) = match (kind, label.lines.is_empty()) {
            (Kind::Place, true) => (16, 16),
            (Kind::Place, false) => (28, 28),
            (Kind::Transition, true) => (10, 28),
            (Kind::Transition, false) => ((label.size.width + 22).max(44), label.size.height + 18),
        };
        Figure { kind, size: Size { width, height }, label }
    }

    pub(super) fn shape(&self) -> engine::Shape {
        let (outline, caption) = match self.kind {
            Kind::Place => (Outline::Circle, self.label.size),
            Kind::Transition => (Outline::Box, Size::default()),
        };
        engine::Shape { outline, size: self.size, caption, branches_upright: false }
    }
}

/// What a block does, as its picture says it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    /// Nothing branches, so the keyword makes no difference.
    Sequence,
    Parallel,
    Choice,
    Mixed,
}

impl Flow {
    pub(super) fn of(keyword: Keyword, graph: &Graph) -> Flow {
        let ways = graph.arcs.len() + graph.inputs.len() + graph.outputs.len();
        match keyword {
            _ if ways == graph.kinds.len() + 1 => Flow::Sequence,
            Keyword::And => Flow::Parallel,
            Keyword::Or => Flow::Choice,
            Keyword::Mixed => Flow::Mixed,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Flow::Sequence => "sequence",
            Flow::Parallel => "parallel",
            Flow::Choice => "choice",
            Flow::Mixed => "mixed",
        }
    }
}

/// The top of an open block's frame: an icon, the title, and the word for its flow, from the left.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub flow: Flow,
    pub title: Text,
    /// The frame is at least this wide, and this much higher than what is in it.
    pub size: Size,
}

impl Header {
    pub(super) fn new(title: Option<&str>, flow: Flow) -> Header {
        let title = TITLE_FONT.wrap(title.unwrap_or_default(), 280);
        let mut header = Header { flow, title, size: Size::default() };
        header.size = Size {
            width: even(header.note_left() + NOTE_FONT.width(flow.word()) + HEADER_INSET.width),
            height: HEADER_INSET.height + header.title.size.height.max(TITLE_FONT.line_height) - 3,
        };
        header
    }

    /// From the left side of the frame to the title.
    pub const TITLE_LEFT: Px = HEADER_INSET.width + ICON + WORD_GAP;

    /// From the left side of the frame to the word for the flow.
    pub fn note_left(&self) -> Px {
        Self::TITLE_LEFT + self.title.size.width + if self.title.lines.is_empty() { 0 } else { WORD_GAP }
    }

    /// The frame around `content`.
    pub fn around(&self, content: Extent) -> Extent {
        Extent {
            width: content.width.max(self.size.width),
            above: content.above + self.size.height,
            ..content
        }
    }
}

/// A block that is closed or folded: its title, over a plus sign and the word for its flow.
#[derive(Clone, Debug)]
pub(crate) struct Closed {
    /// The kind of the node that it replaced. A place has round ends.
    pub kind: Kind,
    pub flow: Flow,
    pub title: Text,
    pub size: Size,
}

impl Closed {
    /// Above the title and below the note.
    pub const PADDING: Px = 8;

    pub(super) fn new(kind: Kind, title: Option<&str>, flow: Flow) -> Closed {
        let title = TITLE_FONT.wrap(title.unwrap_or_default(), 140);
        let sides = if kind == Kind::Place { 40 } else { 24 };
        let size = Size {
            width: even(title.size.width.max(Self::note_width(flow)) + sides),
            height: title.size.height + TITLE_FONT.line_height + 2 * Self::PADDING,
        };
        Closed { kind, flow, title, size }
    }

    pub(super) fn shape(&self) -> engine::Shape {
        engine::Shape {
            outline: Outline::Box,
            size: self.size,
            caption: Size::default(),
            branches_upright: false,
        }
    }

    /// The radius of its corners.
    pub fn corner(&self) -> Px {
        if self.kind == Kind::Place { (self.size.height / 2).min(24) } else { 3 }
    }

    /// The width of the plus sign and the word beside it.
    pub fn note_width(flow: Flow) -> Px {
        ICON + WORD_GAP + NOTE_FONT.width(flow.word())
    }
}
