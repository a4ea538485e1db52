//! The command line: arguments, the disk and the terminal. Each command has a file.

mod build;
mod check;
mod explain;
mod fmt;
#[cfg(not(javascript))]
mod generate;
mod import;
mod info;
mod input;
#[cfg(all(feature = "lsp", not(javascript)))]
mod lsp;
#[cfg(javascript)]
mod npx;
mod outcome;
mod output;
mod report;
mod selection;
mod sources;
mod system;
mod verify;
#[cfg(not(javascript))]
mod watch;

use clap::Parser;

#[cfg(javascript)]
pub(crate) use build::missing_times;
#[cfg(javascript)]
pub use npx::run;
use outcome::{Failure, Outcome, Status};

/// A compiler for workflows that always finish.
#[derive(Parser)]
// With `defer`, only the command that runs has its arguments set up.
#[command(
    name = "andor",
    version,
    defer = true,
    after_help = "To begin:  andor build order.andor -o order.svg"
)]
enum Command {
    /// Report every error and warning
    Check(check::Arguments),
    /// Write a net as a picture, Mermaid, BPMN, PNML, JSON or DOT
    Build(build::Arguments),
    /// Show a net's blocks, size and properties
    Info(info::Arguments),
    /// Say what a diagnostic code means
    Explain(explain::Arguments),
    /// Format files in place
    Fmt(fmt::Arguments),
    /// Show a live preview in the browser
    #[cfg(not(javascript))]
    Watch(watch::Arguments),
    /// Run the language server on standard input and output
    #[cfg(all(feature = "lsp", not(javascript)))]
    Lsp(lsp::Arguments),
    /// Decide whether BPMN models or PNML nets are sound
    Verify(verify::Arguments),
    /// Turn a BPMN model or a PNML net into source
    Import(import::Arguments),
    /// Write a random program
    #[cfg(not(javascript))]
    Generate(generate::Arguments),
    /// Print completions for a shell
    #[cfg(not(javascript))]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[cfg(not(javascript))]
#[allow(missing_docs, reason = "hidden from the documentation")]
pub fn run() -> std::process::ExitCode {
    execute(Command::parse()).unwrap_or_else(Failure::report).code().into()
}

fn execute(command: Command) -> Outcome {
    match command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Build(arguments) => build::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Fmt(arguments) => fmt::run(&arguments),
        #[cfg(not(javascript))]
        Command::Watch(arguments) => watch::run(&arguments),
        #[cfg(all(feature = "lsp", not(javascript)))]
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        #[cfg(not(javascript))]
        Command::Generate(arguments) => generate::run(&arguments),
        #[cfg(not(javascript))]
        Command::Completions { shell } => completions(shell),
    }
}

/// For a command that runs once: freeing a large program piece by piece takes time.
fn leave_to_exit<T>(value: T) {
    std::mem::forget(value);
}

#[cfg(not(javascript))]
fn completions(shell: clap_complete::Shell) -> Outcome {
    use clap::CommandFactory;

    // Through memory, because clap_complete panics when its writer fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "andor", &mut script);
    output::to_stdout(|out| out.write_all(&script))?;
    Ok(Status::Fine)
}
