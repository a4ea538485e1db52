//! From a file and `--net` to one net.

use std::path::{Path, PathBuf};

use super::report::{self, MessageFormat, Tone};
use super::{Failure, Status, input, leave_to_exit, sources, system};
use crate::compile::{Compilation, FIRST_NET, Program};
use crate::diagnostic::Diagnostic;
use crate::net::Net;
use crate::wording::{self, excerpt, listed};

#[derive(clap::Args)]
pub(super) struct Selection {
    /// The `.andor` file, or `-` for standard input
    pub file: PathBuf,
    /// The net to take [default: the first that no other net uses]
    #[arg(long, value_name = "NAME")]
    pub net: Option<String>,
}

pub(super) struct SelectedNet {
    pub net: Net,
    /// The file and all that it imports.
    pub sources: Vec<PathBuf>,
}

impl Selection {
    /// Compiles the file and shows its diagnostics.
    pub fn compile(&self) -> Result<SelectedNet, Failure> {
        self.compile_and_check(|_, _| Vec::new())
    }

    /// The same, with the errors that `check` finds in the net for the job at hand.
    pub fn compile_and_check(
        &self,
        check: impl FnOnce(&Program, &Net) -> Vec<Diagnostic>,
    ) -> Result<SelectedNet, Failure> {
        let mut program = Program::compile(vec![input::source(&self.file)?], &system::loader());
        let compilation = Compilation::from_program(&mut program);
        let sources = program.files.iter().map(|file| file.source.path().to_owned()).collect();
        if compilation.has_errors() && sources::is_markdown(&self.file) {
            return Err(Failure::rejected(format!("`{}` is Markdown, not `.andor` source", wording::path(&self.file)))
                .with_help("only `andor check` and `andor fmt` look at its fences. The plug-ins for markdown-it and remark draw them"));
        }
        report::diagnostics(compilation.diagnostics(), MessageFormat::Human)?;
        if compilation.has_errors() {
            return Err(Failure::quiet(Status::Rejected));
        }
        let net = pick(&compilation, self.net.as_deref(), input::shown(&self.file))?.clone();
        let others: Vec<&Net> = compilation.unused_nets().skip(1).collect();
        if self.net.is_none() && !others.is_empty() {
            let message = format!(
                "taking {}; `--net` picks another, such as {}",
                net.quoted_name(),
                listed(others.into_iter().map(Net::quoted_name), "or")
            );
            report::say(Tone::Note, &message);
        }
        let errors = check(&program, &net);
        if !errors.is_empty() {
            report::diagnostics(&errors, MessageFormat::Human)?;
            return Err(Failure::quiet(Status::Rejected));
        }
        leave_to_exit((program, compilation));
        Ok(SelectedNet { net, sources })
    }
}

/// The net called `wanted`, or the main net, of a compilation without errors.
pub(super) fn pick<'a>(
    compilation: &'a Compilation,
    wanted: Option<&str>,
    file: &Path,
) -> Result<&'a Net, Failure> {
    let file = wording::path(file);
    let Some(wanted) = wanted else {
        let no_net = || Failure::rejected(format!("`{file}` defines no net")).with_help(FIRST_NET);
        return compilation.main_net().ok_or_else(no_net);
    };
    compilation.net(wanted).ok_or_else(|| {
        let failure = Failure::usage(format!("`{file}` has no net called `{}`", excerpt(wanted)));
        match compilation.defined_nets() {
            Some(help) => failure.with_help(help),
            None => failure,
        }
    })
}
