//! From a file's bytes to source text.

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Encoding, SourceFile, Span, Undecodable, decode};

/// Decodes a file, or says why it is not source at all.
pub(crate) fn read_source(
    path: &Path,
    bytes: Vec<u8>,
) -> Result<(Arc<SourceFile>, Encoding), Box<Diagnostic>> {
    let read = read_text(path, bytes);
    let file = read.as_ref().map_or_else(|error| &error.primary.file, |(file, _)| file);
    match other_format(file.text()) {
        Some((message, help)) => {
            Err(Diagnostic::new(Code::NotAndor, file, Span::default(), message).with_help(help).into())
        }
        None => read,
    }
}

/// Decodes any text. An error points into the best reading of it.
pub(crate) fn read_text(path: &Path, bytes: Vec<u8>) -> Result<(Arc<SourceFile>, Encoding), Box<Diagnostic>> {
    if bytes.len() as u64 > limits::SOURCE_BYTES {
        let message = format!("this file is larger than the limit of {} MiB", limits::SOURCE_BYTES >> 20);
        let error =
            Diagnostic::new(Code::Limit, &SourceFile::new(path, String::new()), Span::default(), message);
        return Err(error.with_help("split it into files that import one another").into());
    }
    let (text, outcome) = match decode(bytes) {
        Ok((text, encoding)) => (text, Ok(encoding)),
        Err(Undecodable { text, offset, cause }) => (text, Err((offset, cause))),
    };
    let file = SourceFile::new(path, text);
    outcome.map(|encoding| (file.clone(), encoding)).map_err(|(offset, cause)| {
        let span = Span::new(offset, file.text().ceil_char_boundary(offset + 1));
        let error = Diagnostic::new(
            Code::Encoding,
            &file,
            span,
            format!("this file is not UTF-8 or UTF-16 text: {cause}"),
        );
        error.with_help("save it again from a text editor, with UTF-8 as its encoding").into()
    })
}

fn other_format(text: &str) -> Option<(&'static str, &'static str)> {
    let head = text[..text.floor_char_boundary(4096)].trim_start();
    if head.starts_with("{\\rtf") {
        Some(("this is a rich text file, not `.andor` source", "save it again as plain text"))
    } else if !head.starts_with('<') {
        None
    } else if head.contains("<pnml") || head.contains(":pnml") {
        Some((
            "this is a PNML file, not `.andor` source",
            "`andor verify` checks a PNML net, and `andor import` turns it into source",
        ))
    } else if head.contains("definitions") && head.to_ascii_lowercase().contains("bpmn") {
        Some((
            "this is a BPMN file, not `.andor` source",
            "`andor verify` checks a BPMN model, and `andor import` turns it into source",
        ))
    } else {
        head.starts_with("<?xml").then_some((
            "this is an XML file, not `.andor` source",
            "source looks like `flow Name { in -> [Step] -> out }`",
        ))
    }
}
