//! `andor fmt`.

use std::path::{Path, PathBuf};

use super::report::{self, MessageFormat, Tone};
use super::sources::{self, Source};
use super::{Outcome, Status, input, output};
use crate::compile::{Root, read_source};
use crate::diagnostic::Diagnostic;
use crate::format::format_file;
use crate::wording;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Source or Markdown files, folders to search for `.andor` files, or `-` to filter standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take the `.md` files in folders too, and standard input as Markdown
    #[arg(long)]
    markdown: bool,
    /// Change nothing, name the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let mut status = Status::Fine;
    let mut errors = Vec::new();
    sources::read_each(&arguments.paths, arguments.markdown, |source| {
        let outcome = source.and_then(|(path, source)| format(path, source, arguments.check, &mut errors));
        status = status.max(outcome.unwrap_or_else(|failure| failure.report()));
    });
    report::diagnostics(&errors, MessageFormat::Human)?;
    if !errors.is_empty() && !arguments.check {
        report::say(Tone::Note, "a file with such an error is left as it is");
    }
    Ok(status)
}

fn format(path: &Path, source: Source, only_check: bool, errors: &mut Vec<Diagnostic>) -> Outcome {
    let formatted = match source {
        Source::Plain(Root { path, bytes }) => read_source(&path, bytes)
            .map_err(|error| vec![*error])
            .and_then(|(file, encoding)| Ok((format_file(&file)?, file, encoding))),
        Source::Markdown(document) => document
            .map_err(|error| vec![*error])
            .and_then(|document| Ok((document.format()?, document.file, document.encoding))),
    };
    let (text, file, encoding) = match formatted {
        Ok(formatted) => formatted,
        Err(mut found) => {
            errors.append(&mut found);
            return Ok(Status::Rejected);
        }
    };
    let changed = text != file.text();
    if only_check && changed {
        let same = text.bytes().zip(file.text().bytes()).take_while(|(new, old)| new == old).count();
        let line = file.lines().line_of(same as u32) + 1;
        output::to_stdout(|out| writeln!(out, "{}:{line}: not formatted", wording::path(file.path())))?;
        return Ok(Status::Rejected);
    }
    if !only_check && (changed || input::is_dash(path)) {
        output::to(Some(path), &[], |out| Ok(out.write_all(&encoding.encode(&text))?))?;
    }
    Ok(Status::Fine)
}
