//! `andor check`.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::report::{self, MessageFormat};
use super::sources::{self, Source};
use super::{Outcome, Status, leave_to_exit, system};
use crate::compile::Program;
use crate::diagnostic::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Source or Markdown files, folders to search for `.andor` files, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take the `.md` files in folders too, and standard input as Markdown
    #[arg(long)]
    markdown: bool,
    /// How to show diagnostics
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let loader = system::loader();
    let (mut status, mut roots, mut of_fences) = (Status::Fine, Vec::new(), Vec::new());
    sources::read_each(&arguments.paths, arguments.markdown, |source| match source {
        Ok((_, Source::Plain(root))) => roots.push(root),
        Ok((_, Source::Markdown(Ok(document)))) => of_fences.extend(document.check(&loader)),
        Ok((_, Source::Markdown(Err(error)))) => of_fences.push(*error),
        Err(failure) => status = status.max(failure.report()),
    });
    let mut program = Program::compile(roots, &loader);
    if !of_fences.is_empty() {
        // Several fences may import one file, whose mistakes are shown once.
        let mut shown: FxHashSet<String> = program.diagnostics.iter().map(Diagnostic::to_string).collect();
        program.diagnostics.extend(of_fences.into_iter().filter(|found| shown.insert(found.to_string())));
    }
    report::diagnostics(&program.diagnostics, arguments.message_format)?;
    if program.has_errors() {
        status = status.max(Status::Rejected);
    }
    leave_to_exit(program);
    Ok(status)
}
