//! Output formats, one file or folder for each.

mod bpmn;
mod dot;
pub(crate) mod html;
mod json;
mod mermaid;
#[cfg(feature = "png")]
mod png;
mod pnml;
mod svg;
mod xml;

use std::fmt;
use std::io::{self, BufWriter, Write};

pub use bpmn::Engine;
pub(crate) use bpmn::{Bpmn, unknown_times};
#[cfg(javascript)]
pub(crate) use svg::write_inline;
pub(crate) use svg::write_svg;

use crate::limits;
use crate::net::{Net, NetError};
use crate::picture::{Picture, PictureOptions, RoleStyle, Style};
use crate::process::NotFreeChoice;
use crate::wording::{counted, excerpt, thousands};

/// A file format that a net can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// A graph for Graphviz.
    Dot,
    /// The flat net and its blocks, for programs.
    Json,
    /// A picture with real text.
    Svg,
    /// A picture in pixels.
    Png,
    /// One page that folds blocks and plays cases, offline.
    Html,
    /// A Petri net for ProM, pm4py, WoPeD and others.
    Pnml,
    /// A BPMN 2.0 model with its diagram.
    Bpmn,
    /// A flowchart for pages that render only Mermaid.
    Mermaid,
}

/// Settings for [`emit`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EmitOptions {
    /// The most nodes plus arcs to write, and the most blocks. The default is 20,000,000.
    pub max_size: u64,
    /// For SVG, PNG and HTML. Mermaid takes the direction, and can leave out the roles.
    pub picture: PictureOptions,
    /// For BPMN: the engine that is to run it. Without one, the file has no vendor's extensions.
    pub engine: Option<Engine>,
}

impl Default for EmitOptions {
    fn default() -> Self {
        EmitOptions { max_size: limits::FLAT_SIZE, picture: PictureOptions::default(), engine: None }
    }
}

/// What [`emit`] has to say about output that it wrote.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Emitted {
    /// Flaws in the output, such as a character that no font has.
    pub warnings: Vec<String>,
}

/// Why a net was not written. Only [`EmitError::Io`] can leave output unfinished.
#[derive(Debug)]
#[non_exhaustive]
pub enum EmitError {
    /// The net is past [`EmitOptions::max_size`].
    Net(NetError),
    /// The picture would have too many nodes or pixels. [`Net::truncated`] makes it smaller.
    #[non_exhaustive]
    PictureTooLarge {
        /// Which limit it passes.
        reason: String,
    },
    /// The format cannot hold this net, or was left out of this build.
    #[non_exhaustive]
    Unsupported {
        /// What stands in the way.
        reason: String,
    },
    /// The writer failed.
    Io(io::Error),
}

/// Writes `net` to `out`, which needs no buffer of its own.
///
/// # Errors
///
/// If the net is past a limit, the format cannot hold it, or the writer fails.
pub fn emit(net: &Net, format: Format, options: &EmitOptions, out: impl Write) -> Result<Emitted, EmitError> {
    if matches!(format, Format::Svg | Format::Png | Format::Html | Format::Bpmn | Format::Mermaid) {
        check_picture_size(net)?;
    }
    // The back ends flatten with no limit of their own.
    net.check_size(options.max_size)?;
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let is_picture = matches!(format, Format::Svg | Format::Png | Format::Html);
    let picture = if is_picture { options.picture.fitted_to(net) } else { options.picture };
    let mut emitted = match format {
        Format::Dot => dot::write(net, &mut out),
        Format::Json => json::write(net, &mut out),
        Format::Svg => svg::write(&Picture::new(net, picture)?, &mut out),
        #[cfg(feature = "png")]
        Format::Png => png::write(&Picture::new(net, picture)?, &mut out),
        #[cfg(not(feature = "png"))]
        Format::Png => {
            Err(EmitError::Unsupported { reason: "this build of andor lacks the `png` feature".to_owned() })
        }
        Format::Html => html::write(net, picture, &mut out),
        Format::Pnml => pnml::write(net, &mut out),
        Format::Bpmn => bpmn::write(net, options.engine, &mut out),
        Format::Mermaid => mermaid::write(net, picture, &mut out),
    }?;
    out.flush()?;
    emitted.warnings.extend(unused_option(net, format, picture).map(str::to_owned));
    let fell_back = (picture != options.picture).then_some(
        "a `mixed` block has a choice that no flowchart can show, so this is drawn as a Petri net",
    );
    emitted.warnings.extend(fell_back.map(str::to_owned));
    let is_engine_unused = options.engine.is_some() && format != Format::Bpmn;
    emitted.warnings.extend(is_engine_unused.then(|| "this format takes no engine; BPMN does".to_owned()));
    Ok(emitted)
}

/// A warning, if something was asked for that the output cannot show.
fn unused_option(net: &Net, format: Format, picture: PictureOptions) -> Option<&'static str> {
    let shows_roles = matches!(picture.roles, Some(RoleStyle::Lanes | RoleStyle::Tags));
    match format {
        Format::Svg | Format::Png if shows_roles && picture.style_for(net) == Style::Net => {
            Some("the net style shows no roles; `--style flow` does")
        }
        Format::Svg | Format::Png | Format::Html => None,
        Format::Mermaid if picture.style == Some(Style::Net) => {
            Some("Mermaid output is always in the flow style")
        }
        Format::Mermaid if picture.roles == Some(RoleStyle::Lanes) => {
            Some("Mermaid has no lanes, so each step names its role")
        }
        Format::Mermaid => None,
        Format::Dot | Format::Json | Format::Pnml | Format::Bpmn => (picture != PictureOptions::default())
            .then_some("this format takes no style, direction or roles; SVG, PNG and HTML do"),
    }
}

/// An error if `net` has too many nodes or blocks to draw.
pub(crate) fn check_picture_size(net: &Net) -> Result<(), EmitError> {
    let counts = [
        (net.size().nodes(), "node", limits::PICTURE_NODES),
        (net.measure().blocks, "block", limits::PICTURE_BLOCKS),
    ];
    if let Some((count, noun, limit)) = counts.into_iter().find(|&(count, _, limit)| count > limit.into()) {
        let reason =
            format!("the picture would have {}, and the limit is {}", counted(count, noun), thousands(limit));
        return Err(EmitError::PictureTooLarge { reason });
    }
    Ok(())
}

impl fmt::Display for EmitError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EmitError::Net(error) => error.fmt(out),
            EmitError::PictureTooLarge { reason } | EmitError::Unsupported { reason } => {
                out.write_str(reason)
            }
            EmitError::Io(error) => error.fmt(out),
        }
    }
}

impl std::error::Error for EmitError {}

impl From<io::Error> for EmitError {
    fn from(error: io::Error) -> Self {
        EmitError::Io(error)
    }
}

impl From<NetError> for EmitError {
    fn from(error: NetError) -> Self {
        EmitError::Net(error)
    }
}

impl From<NotFreeChoice> for EmitError {
    fn from(NotFreeChoice { net }: NotFreeChoice) -> Self {
        let place = net.map(|name| format!(" in `{}`", excerpt(&name))).unwrap_or_default();
        let reason = format!(
            "a `mixed` block{place} has a choice that depends on another branch, which no flowchart or BPMN model can show; \
             pictures with `--style net` can, and so can DOT, JSON and PNML"
        );
        EmitError::Unsupported { reason }
    }
}
