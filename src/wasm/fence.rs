//! Draws one fence, for the Markdown plug-ins.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Failure;
use super::failure::records;
use crate::diagnostic::{Code, Diagnostic};
use crate::emit::{EmitError, check_picture_size, write_inline};
use crate::limits;
use crate::markdown::{Fence, Figure};
use crate::picture::Picture;
use crate::source::Loader;

#[derive(Deserialize)]
pub(super) struct FenceOptions {
    path: PathBuf,
    /// That of the opening marks, from 1.
    line: usize,
    info: String,
}

pub(super) fn draw(source: &str, options: &FenceOptions, files: &dyn Loader) -> Result<Value, Failure> {
    let fence = Fence::cut_from(&options.path, options.line.saturating_sub(1), &options.info, source);
    let fence = fence.ok_or_else(|| Failure::new("this is no `andor` fence"))?;
    let (figure, diagnostics) = fence.compile(files);
    let figure = figure.ok_or_else(|| Failure::of_source(&diagnostics))?;
    let svg = svg_of(&figure).map_err(|error| {
        let is_large = !matches!(error, EmitError::Unsupported { .. });
        let code = if is_large { Code::Limit } else { Code::BadFence };
        let mut error = Diagnostic::new(code, &fence.page, fence.info, error.to_string());
        error.help = is_large.then(|| "open fewer blocks, as with `depth=1` after `andor`".to_owned());
        Failure::of_source(&[error])
    })?;
    Ok(json!({ "svg": String::from_utf8_lossy(&svg), "diagnostics": records(&diagnostics) }))
}

fn svg_of(Figure { net, picture }: &Figure) -> Result<Vec<u8>, EmitError> {
    check_picture_size(net)?;
    net.check_size(limits::FLAT_SIZE)?;
    let mut svg = Vec::new();
    write_inline(&Picture::new(net, picture.fitted_to(net))?, &mut svg)?;
    Ok(svg)
}
