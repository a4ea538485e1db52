//! The text of the page, around its model.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::model::Model;
use crate::emit::svg::css;
use crate::picture::{flowchart, petri};

/// Nothing may be loaded, and only `andor watch` has a server to ask. The nonce is no secret: it is
/// there so that no handler in an attribute could ever run.
const POLICY: &str = "default-src 'none'; script-src 'nonce-andor'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'";

/// They share one scope in the page, so no two may declare the same name. `main.js` runs last.
const MODULES: [&str; 23] = [
    include_str!("viewer/camera.js"),
    include_str!("viewer/chart-game.js"),
    include_str!("viewer/dom.js"),
    include_str!("viewer/drawing.js"),
    include_str!("viewer/errors.js"),
    include_str!("viewer/finder.js"),
    include_str!("viewer/folds.js"),
    include_str!("viewer/game.js"),
    include_str!("viewer/host.js"),
    include_str!("viewer/item.js"),
    include_str!("viewer/keyboard.js"),
    include_str!("viewer/links.js"),
    include_str!("viewer/marks.js"),
    include_str!("viewer/markup.js"),
    include_str!("viewer/overview.js"),
    include_str!("viewer/placement.js"),
    include_str!("viewer/player.js"),
    include_str!("viewer/pointer.js"),
    include_str!("viewer/scene.js"),
    include_str!("viewer/search.js"),
    include_str!("viewer/stage.js"),
    include_str!("viewer/tip.js"),
    include_str!("viewer/main.js"),
];

/// The head and the controls.
pub(super) fn opening() -> String {
    let themes = [petri::theme(), flowchart::theme()];
    format!(
        include_str!("head.html"),
        policy = POLICY,
        light = themes.iter().map(css::light).collect::<String>(),
        dark = themes.iter().map(css::dark).collect::<String>(),
        style = concat!(include_str!("palette.css"), include_str!("page.css")),
    ) + include_str!("body.html")
}

/// Writes the element that holds `model`.
pub(super) fn write_model(model: &Model<'_>, out: &mut dyn Write) -> io::Result<()> {
    // The pieces are tiny, and a buffer of a known type takes them without a call.
    let mut out = BufWriter::new(out);
    out.write_all(b"<script id=\"model\" type=\"application/json\">")?;
    model.serialize(&mut Serializer::with_formatter(&mut out, InScript))?;
    out.write_all(b"</script>\n")?;
    out.flush()
}

/// JSON without `</` and `<!`, which are all that mean anything to HTML inside a script.
struct InScript;

impl Formatter for InScript {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        let mut pieces = text.as_bytes().split(|&byte| byte == b'<');
        out.write_all(pieces.next().unwrap_or_default())?;
        pieces.try_for_each(|piece| {
            out.write_all(match piece.first() {
                Some(b'/') => br"<\",
                Some(b'!') => br"\u003c",
                _ => b"<",
            })?;
            out.write_all(piece)
        })
    }
}

/// The code, as one script.
pub(super) fn closing() -> String {
    let mut text = String::from("<script type=\"module\" nonce=\"andor\">\n");
    for line in MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import ")) {
        text.extend([line.strip_prefix("export ").unwrap_or(line), "\n"]);
    }
    text + "</script>\n</body>\n</html>\n"
}
