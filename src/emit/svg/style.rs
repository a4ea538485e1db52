//! The colours and fonts of a picture, as CSS.
//!
//! Each rule has one class for its selector, which is all that some drawing programs understand.
//! The prefix keeps the rules from touching a page that has the picture inline.

use crate::layout::shape::{CAPTION_FONT, Flow, LABEL_FONT, NOTE_FONT, TITLE_FONT};

struct Palette {
    text: &'static str,
    /// Edges, and the outlines of nodes.
    line: &'static str,
    /// Inside a node.
    paper: &'static str,
    /// For each of [`FLOWS`]: the fill of a frame, its outline, and its icon and word.
    flows: [[&'static str; 3]; 4],
}

const FLOWS: [Flow; 4] = [Flow::Sequence, Flow::Parallel, Flow::Choice, Flow::Mixed];

const LIGHT: Palette = Palette {
    text: "#1b2230",
    line: "#414b5c",
    paper: "#ffffff",
    flows: [
        ["#f4f5f7", "#a9b1be", "#5b6575"],
        ["#eaf2fd", "#7fa8e0", "#235fb3"],
        ["#fef6e7", "#ddb060", "#94590a"],
        ["#f5effc", "#b093d9", "#7040b0"],
    ],
};

const DARK: Palette = Palette {
    text: "#e8ecf2",
    line: "#aeb8c7",
    paper: "#11151c",
    flows: [
        ["#23272f", "#5d6675", "#a9b3c2"],
        ["#18273d", "#44699f", "#8bb8f7"],
        ["#29251c", "#8c6d30", "#e8b85c"],
        ["#292139", "#735aa1", "#c3a4f2"],
    ],
};

/// For what lies outside the top frame, on a page of any colour.
const ON_ANY_PAGE: &str = "#757d8a";

/// Everything that a picture needs, in its light colours.
pub(crate) fn base() -> String {
    let fonts =
        [("label", LABEL_FONT), ("caption", CAPTION_FONT), ("title", TITLE_FONT), ("note", NOTE_FONT)];
    // Verdana has nearly the widths of DejaVu Sans, and Windows and macOS have it.
    let fonts = fonts.map(|(class, font)| {
        let weight = if font.bold { ";font-weight:bold" } else { "" };
        format!(
            ".ao-{class}{{font-family:'DejaVu Sans',Verdana,sans-serif;font-size:{}px{weight}}}\n",
            font.size
        )
    });
    format!(
        "{}.ao-middle{{text-anchor:middle}}\n\
         .ao-wire{{fill:none;stroke-width:1.25}}\n\
         .ao-node,.ao-closed{{stroke-width:1.25}}\n\
         .ao-lead{{fill:none;stroke:{ON_ANY_PAGE};stroke-width:1.25}}\n\
         .ao-outside{{fill:{ON_ANY_PAGE}}}\n{}",
        fonts.concat(),
        colours(&LIGHT)
    )
}

/// What changes on a dark page.
pub(crate) fn dark() -> String {
    colours(&DARK)
}

fn colours(&Palette { text, line, paper, flows }: &Palette) -> String {
    let mut rules = format!(
        ".ao-label,.ao-caption,.ao-title{{fill:{text}}}\n\
         .ao-wire{{stroke:{line}}}\n\
         .ao-head,.ao-silent{{fill:{line}}}\n\
         .ao-node{{fill:{paper};stroke:{line}}}\n"
    );
    for (flow, [fill, outline, ink]) in FLOWS.map(Flow::word).into_iter().zip(flows) {
        rules += &format!(
            ".ao-{flow}{{fill:{fill};stroke:{outline}}}\n\
             .ao-{flow}-closed{{fill:{fill};stroke:{ink}}}\n\
             .ao-{flow}-ink{{fill:{ink}}}\n"
        );
    }
    rules
}
