//! `andor check`.

use std::path::PathBuf;

use super::report::{self, MessageFormat};
use super::{Outcome, Status, input, leave_to_exit};
use crate::compile::Program;
use crate::source::Disk;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, folders to search for `.andor` files, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to show diagnostics
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let mut status = Status::Fine;
    let mut roots = Vec::new();
    for path in input::source_paths(&arguments.paths) {
        match path.and_then(|path| input::source(&path)) {
            Ok(root) => roots.push(root),
            Err(failure) => status = status.max(failure.report()),
        }
    }
    let program = Program::compile(roots, &Disk);
    report::diagnostics(&program.diagnostics, arguments.message_format)?;
    if program.has_errors() {
        status = status.max(Status::Rejected);
    }
    leave_to_exit(program);
    Ok(status)
}
