//! The formatter. It only moves white space, so it never needs to know what a net means.

mod atoms;
mod printer;

use std::path::Path;
use std::sync::Arc;

use crate::compile::read_source;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Encoding, SourceFile, Span, line_end};
use crate::syntax::parse;

/// One level of indentation.
pub(crate) const INDENT: &str = "    ";
/// The columns that a line may fill.
const WIDTH: usize = 100;

/// Formats source in the one style of `andor fmt`.
///
/// The result describes the same nets, and keeps the comments, the line ends and any byte-order mark.
///
/// ```
/// let tidy = andor::format_source("or Hello{in->[ Wave ]->out}").expect("the syntax is right");
/// assert_eq!(tidy, "or Hello {\n    in -> [Wave] -> out\n}\n");
/// ```
///
/// # Errors
///
/// The syntax errors, if there are any. Other mistakes, such as an unknown net, do not stop it.
pub fn format_source(source: &str) -> Result<String, Vec<Diagnostic>> {
    format_bytes(Path::new("<source>"), source.into())
}

/// As text, which keeps the byte-order mark of UTF-8.
pub(crate) fn format_bytes(path: &Path, bytes: Vec<u8>) -> Result<String, Vec<Diagnostic>> {
    let (file, encoding) = read_source(path, bytes).map_err(|error| vec![*error])?;
    let mark = if encoding == Encoding::Utf8WithMark { "\u{feff}" } else { "" };
    Ok(mark.to_owned() + &format_file(&file)?)
}

pub(crate) fn format_file(file: &Arc<SourceFile>) -> Result<String, Vec<Diagnostic>> {
    let (tree, mut diagnostics) = parse(file);
    diagnostics.retain(Diagnostic::is_error);
    if !diagnostics.is_empty() {
        diagnostics.sort_by_cached_key(|error| error.primary.span.start);
        return Err(diagnostics);
    }
    printer::print(&atoms::atoms(file.text(), &tree), line_end(file.text())).ok_or_else(|| {
        let message =
            format!("formatting would take this file past the limit of {} MiB", limits::SOURCE_BYTES >> 20);
        let error = Diagnostic::new(Code::Limit, file, Span::default(), message);
        vec![error.with_help("split it into files that import one another")]
    })
}
