//! The command line inside the npm package.

use std::io::Write;

use clap::{CommandFactory, FromArgMatches};

use super::system::{self, Stream};
use super::{Command, Failure, Outcome, Status, execute, output, report};
use crate::host::Process;

/// They need threads or sockets, or would only make the module larger.
const NATIVE_ONLY: [&str; 4] = ["watch", "lsp", "generate", "completions"];

const AFTER_HELP: &str = "To begin:  npx andor build order.andor -o order.svg

This is the npm package. `watch`, `lsp`, `generate`, `completions` and PNG output need the native program.";

/// Returns the exit code. `arguments` are those after the program's name.
pub fn run(arguments: Vec<String>, process: Process) -> u8 {
    system::attach(process);
    parse_and_execute(arguments).unwrap_or_else(Failure::report).code()
}

fn parse_and_execute(arguments: Vec<String>) -> Outcome {
    let wanted = arguments.iter().find(|&word| word != "help");
    if let Some(name) = wanted.filter(|name| NATIVE_ONLY.contains(&name.as_str())) {
        return Err(Failure::needs_native(&format!("`andor {name}`")));
    }
    let parser = Command::command().after_help(AFTER_HELP);
    let matches = parser.try_get_matches_from(["andor".to_owned()].into_iter().chain(arguments));
    let error = match matches.and_then(|matches| Command::from_arg_matches(&matches)) {
        Ok(command) => return execute(command),
        Err(error) => error,
    };
    let text = |stream| match report::wants_colour(stream) {
        true => error.render().ansi().to_string(),
        false => error.render().to_string(),
    };
    if error.use_stderr() {
        let _ = system::stderr().write_all(text(Stream::Error).as_bytes());
        return Ok(Status::Usage);
    }
    output::to_stdout(|out| out.write_all(text(Stream::Output).as_bytes())).map(|()| Status::Fine)
}
