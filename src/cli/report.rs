//! Messages and diagnostics on the terminal.

use std::io::{self, BufWriter, Write};

use ariadne::{Color, Fmt};

use super::system::{self, Stream};
use super::{Failure, output};
use crate::diagnostic::Diagnostic;
use crate::wording::counted;

/// The human format shows this many errors, and as many warnings.
const SHOWN: usize = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum MessageFormat {
    /// With the source and the remedy
    #[default]
    Human,
    /// One line each
    Short,
    /// One JSON object a line, on standard output
    Json,
}

#[derive(Clone, Copy)]
pub(super) enum Tone {
    Error,
    Warning,
    Note,
    Help,
}

/// Whether to colour what goes to `stream`.
pub(super) fn wants_colour(stream: Stream) -> bool {
    let variable = |name| system::variable(name).unwrap_or_default();
    system::is_terminal(stream) && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

/// Writes one message to standard error. If that fails, there is nobody left to tell.
pub(super) fn say(tone: Tone, message: &str) {
    let (word, shade) = match tone {
        Tone::Error => ("error", Color::Red),
        Tone::Warning => ("warning", Color::Yellow),
        Tone::Note => ("note", Color::Cyan),
        Tone::Help => ("help", Color::Cyan),
    };
    let _ =
        writeln!(system::stderr(), "{}: {message}", word.fg(wants_colour(Stream::Error).then_some(shade)));
}

pub(super) fn diagnostics(diagnostics: &[Diagnostic], format: MessageFormat) -> Result<(), Failure> {
    let mut terminal = BufWriter::new(system::stderr());
    let _ = match format {
        MessageFormat::Human => human(diagnostics, &mut terminal),
        MessageFormat::Short => {
            diagnostics.iter().try_for_each(|diagnostic| writeln!(terminal, "{diagnostic}"))
        }
        MessageFormat::Json => {
            return output::to_stdout(|out| {
                diagnostics.iter().try_for_each(|diagnostic| {
                    serde_json::to_writer(&mut *out, &diagnostic.to_json())?;
                    writeln!(out)
                })
            });
        }
    };
    Ok(())
}

fn human(diagnostics: &[Diagnostic], out: &mut impl Write) -> io::Result<()> {
    let colour = wants_colour(Stream::Error);
    let (mut errors, mut warnings) = (0, 0);
    for diagnostic in diagnostics {
        let count = if diagnostic.is_error() { &mut errors } else { &mut warnings };
        *count += 1;
        if *count <= SHOWN {
            writeln!(out, "{}", diagnostic.render(colour))?;
        }
    }
    let mut totals = Vec::new();
    for (count, noun) in [(errors, "error"), (warnings, "warning")] {
        if count > SHOWN {
            writeln!(
                out,
                "… and {}; `andor check --message-format short` lists all.",
                counted((count - SHOWN) as u64, &format!("more {noun}"))
            )?;
        }
        totals.extend((count > 0).then(|| counted(count as u64, noun)));
    }
    match diagnostics.iter().find(|diagnostic| diagnostic.is_error()).or(diagnostics.first()) {
        Some(first) => {
            writeln!(out, "{}. For more, try `andor explain {}`.", totals.join(" and "), first.code())
        }
        None => Ok(()),
    }
}
