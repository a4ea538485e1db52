//! `andor verify`.

mod checked;
mod draw;
#[cfg(not(javascript))]
mod progress;
#[cfg(not(javascript))]
mod threads;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use ariadne::{Color, Fmt};

use super::report::{self, Tone};
use super::system::Stream;
use super::{Failure, Outcome, Status, input, output};
use crate::verify::{DEFAULT_TIMEOUT, Property, Verdict, VerifyOptions};
use crate::wording::{self, counted, thousands};
use checked::CheckedFile;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// PNML or BPMN files, folders to search for them, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The property that decides the exit status
    #[arg(long, value_enum, default_value_t, value_name = "PROPERTY")]
    require: Requirement,
    /// The most simultaneous cases to try in search of a run that refutes sub-soundness [default: 3]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..))]
    cases: Option<u32>,
    /// The seconds after which a net is undecided [default: 60]
    #[arg(long, value_name = "S", value_parser = seconds)]
    timeout: Option<Duration>,
    /// How to show the verdicts
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: VerdictFormat,
    /// Mark the failing run of one BPMN file on its diagram, and write that as SVG
    #[arg(long, value_name = "OUT")]
    draw: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Requirement {
    /// One case always finishes cleanly, and every transition can fire
    #[default]
    Sound,
    /// Any number of cases do, so the net can be a part of any other
    SubSound,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum VerdictFormat {
    /// With the failing run, in the net's own names
    #[default]
    Human,
    /// One JSON object a line
    Json,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let require = match arguments.require {
        Requirement::Sound => Property::Sound,
        Requirement::SubSound => Property::SubSound,
    };
    let timeout = arguments.timeout.unwrap_or(DEFAULT_TIMEOUT);
    let options = VerifyOptions { require, cases: arguments.cases, timeout };
    let mut tally =
        Tally { format: arguments.message_format, require, verdicts: Vec::new(), worst: Status::Fine };
    if let Some(target) = &arguments.draw {
        return draw::run(&arguments.paths, target, &options, tally);
    }
    let files;
    (files, tally.worst) = find_files(&arguments.paths);
    #[cfg(not(javascript))]
    let results = threads::check_each(&files, options);
    #[cfg(javascript)]
    let results = files.iter().map(|path| checked::check(path, &options, None));
    output::to_stdout(|out| {
        for (path, checked) in files.iter().zip(results) {
            tally.show(out, path, &checked)?;
        }
        tally.totals(out, files.len())
    })?;
    Ok(tally.worst)
}

/// Shows the verdicts, and counts them.
struct Tally {
    format: VerdictFormat,
    require: Property,
    verdicts: Vec<Verdict>,
    worst: Status,
}

impl Tally {
    fn show(&mut self, out: &mut dyn Write, path: &Path, checked: &CheckedFile) -> io::Result<()> {
        let name = wording::path(input::shown(path));
        for found in &checked.found {
            let (status, shade) = match found.meets(self.require) {
                _ if checked.is_missing => (Status::Usage, Color::Red),
                Some(true) => (Status::Fine, Color::Green),
                Some(false) => (Status::Rejected, Color::Red),
                None => (Status::Undecided, Color::Yellow),
            };
            self.worst = self.worst.max(status);
            self.verdicts.push(found.verdict());
            if self.format == VerdictFormat::Json {
                serde_json::to_writer(&mut *out, &found.to_json(&path.to_string_lossy()))?;
                writeln!(out)?;
            } else if found.verdict() == Verdict::Unreadable {
                report::say(
                    Tone::Error,
                    &format!("cannot read `{name}`: {}", found.reason().unwrap_or_default()),
                );
                if !checked.is_missing && input::has_extension(path, "andor") {
                    report::say(
                        Tone::Help,
                        "source needs only `andor check`: whatever compiles is sub-sound",
                    );
                }
            } else {
                found
                    .warnings()
                    .iter()
                    .for_each(|text| report::say(Tone::Warning, &format!("{name}: {text}")));
                let process = found.process_shown().filter(|_| checked.found.len() > 1);
                let process = process.map(|process| format!(", {process}")).unwrap_or_default();
                let colour = report::wants_colour(Stream::Output).then_some(shade);
                writeln!(out, "{}{process}: {found}", (&name).fg(colour))?;
            }
        }
        out.flush()
    }

    fn totals(&self, out: &mut dyn Write, files: usize) -> io::Result<()> {
        if self.format == VerdictFormat::Json || self.verdicts.len() < 2 {
            return Ok(());
        }
        let kinds = [
            (Verdict::Sound, "sound"),
            (Verdict::Unsound, "unsound"),
            (Verdict::Undecided, "undecided"),
            (Verdict::NotWorkflowNet, "without a workflow net"),
            (Verdict::Unreadable, "unreadable"),
        ];
        let counts = kinds.iter().filter_map(|(kind, words)| {
            let count = self.verdicts.iter().filter(|&verdict| verdict == kind).count();
            (count > 0).then(|| format!("{} {words}", thousands(count as u64)))
        });
        let verdicts = (self.verdicts.len() > files)
            .then(|| format!(", {}", counted(self.verdicts.len() as u64, "verdict")));
        let counts = counts.collect::<Vec<_>>().join(", ");
        writeln!(out, "\n{}{}: {counts}", counted(files as u64, "file"), verdicts.unwrap_or_default())
    }
}

/// The files that `paths` stand for, and whether a folder could not be read or had none.
fn find_files(paths: &[PathBuf]) -> (Vec<PathBuf>, Status) {
    let (mut files, mut status) = (Vec::new(), Status::Fine);
    for path in paths {
        let found = input::files_at(path, input::is_model);
        // An error, because a script would take status 0 to mean that its nets are sound.
        if found.is_empty() {
            status = Failure::usage(input::none_in(path, "`.pnml` or `.bpmn`")).report();
        }
        for file in found {
            match file {
                Ok(file) => files.push(file),
                Err(failure) => status = failure.report(),
            }
        }
    }
    (files, status)
}
