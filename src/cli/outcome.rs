//! How a command ends.

use std::io;
use std::path::Path;

use super::report;
use crate::wording;

/// An exit status. With several files the greatest wins, so the order is that of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Fine,
    Undecided,
    /// Errors in the input, an unsound net, a limit, or a file that is not formatted.
    Rejected,
    /// Wrong usage, or a named file that cannot be read or written.
    Usage,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Status::Fine => 0,
            Status::Rejected => 1,
            Status::Usage => 2,
            Status::Undecided => 3,
        }
    }
}

pub(super) type Outcome = Result<Status, Failure>;

/// Trouble that has no place in a source file, and has not been shown yet.
#[derive(Debug)]
pub(super) struct Failure {
    status: Status,
    /// `None` if there is nothing left to say.
    message: Option<String>,
    help: Option<String>,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure { status: Status::Usage, message: Some(message.into()), help: None }
    }

    pub fn rejected(message: impl Into<String>) -> Failure {
        Failure { status: Status::Rejected, message: Some(message.into()), help: None }
    }

    /// For what the npm package cannot do.
    pub fn needs_native(what: &str) -> Failure {
        Failure::usage(format!("{what} needs the native andor program, and this is the npm package"))
            .with_help("install that with `cargo install --locked --path .` in andor's source folder")
    }

    /// Ends the command without a word.
    pub fn quiet(status: Status) -> Failure {
        Failure { status, message: None, help: None }
    }

    pub fn cannot_read(path: &Path, error: &io::Error) -> Failure {
        Failure::usage(format!("cannot read `{}`: {}", wording::path(path), wording::io_error(error)))
    }

    pub fn with_help(self, help: impl Into<String>) -> Failure {
        Failure { help: Some(help.into()), ..self }
    }

    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Shows it on standard error.
    pub fn report(self) -> Status {
        if let Some(message) = &self.message {
            report::say(report::Tone::Error, message);
        }
        if let Some(help) = &self.help {
            report::say(report::Tone::Help, help);
        }
        self.status
    }
}
