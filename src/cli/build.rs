//! `andor build`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use rustc_hash::FxHashSet;

use super::output::{self, WriteError};
use super::report::{self, Tone};
use super::selection::{SelectedNet, Selection};
use super::system::{self, FileKind, Stream};
use super::{Failure, Outcome, Status, input};
use crate::compile::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::emit::{EmitError, EmitOptions, Engine, Format, check_picture_size, emit, unknown_times};
use crate::net::Net;
use crate::picture::PictureOptions;
use crate::process::ProcessModel;
use crate::syntax::literal;
use crate::{limits, wording};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format [default: by the extension of OUT, or dot]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    picture: PictureOptions,
    /// The engine that is to run the BPMN, which then deploys as it is
    #[arg(long, value_enum, ignore_case = true)]
    engine: Option<Engine>,
    /// Open only this many levels of blocks; 0 is the top block alone
    #[arg(long, value_name = "N")]
    depth: Option<u64>,
    /// The most nodes plus arcs to write
    #[arg(long, value_name = "N", default_value_t = limits::FLAT_SIZE)]
    max_size: u64,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let target = arguments.output.as_deref().filter(|path| !input::is_dash(path));
    let usual = if arguments.engine.is_some() { Format::Bpmn } else { Format::Dot };
    let format = arguments.format.map_or_else(|| target.map_or(Ok(usual), format_of), Ok)?;
    if arguments.engine.is_some() && format != Format::Bpmn {
        return Err(Failure::usage("`--engine` is for BPMN")
            .with_help("end the name in .bpmn, or add `--format bpmn`"));
    }
    if cfg!(javascript) && format == Format::Png {
        return Err(Failure::needs_native("PNG output"));
    }
    if format == Format::Png && target.is_none() && system::is_terminal(Stream::Output) {
        return Err(Failure::usage("a PNG cannot be shown in the terminal")
            .with_help("write it to a file with `-o picture.png`"));
    }
    let depth = arguments.depth.and_then(|depth| depth.try_into().ok()).unwrap_or(u32::MAX);
    let SelectedNet { net, sources } = arguments.selection.compile_and_check(|program, net| {
        arguments.engine.map(|_| missing_times(program, &net.truncated(depth))).unwrap_or_default()
    })?;
    let net = net.truncated(depth);
    let sources: Vec<&Path> = sources.iter().map(PathBuf::as_path).collect();
    output::to(target, &sources, |out| {
        let options = EmitOptions {
            max_size: arguments.max_size,
            picture: arguments.picture,
            engine: arguments.engine,
        };
        let emitted = emit(&net, format, &options, out).map_err(explain)?;
        emitted.warnings.iter().for_each(|warning| report::say(Tone::Warning, warning));
        Ok(())
    })?;
    Ok(Status::Fine)
}

/// An error at each `after:` of the net that gives an engine no time.
pub(crate) fn missing_times(program: &Program, net: &Net) -> Vec<Diagnostic> {
    // `emit` reports whatever else stands in the way.
    let Some(model) = check_picture_size(net).ok().and_then(|()| ProcessModel::from_net(net).ok()) else {
        return Vec::new();
    };
    let (events, mut errors): (FxHashSet<_>, _) = (unknown_times(&model).collect(), Vec::new());
    for file in &program.files {
        let written = file
            .tree
            .labels
            .iter()
            .filter(|label| events.contains(&literal::arrow_label(file.text(), label)));
        errors.extend(written.map(|label| {
            Diagnostic::new(Code::EngineTime, &file.source, label.span, "an engine cannot tell how long this is")
                .labelled("no number and unit")
                .with_help("write a time such as `after: 3 days`, in seconds, minutes, hours, days, weeks, months or years")
        }));
    }
    errors
}

fn format_of(path: &Path) -> Result<Format, Failure> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    match extension.as_str() {
        "gv" => Ok(Format::Dot),
        "mmd" => Ok(Format::Mermaid),
        "htm" => Ok(Format::Html),
        // A device or a pipe has no extension to go by.
        "" if system::kind_of(path) == Some(FileKind::Other) => Ok(Format::Dot),
        _ => Format::from_str(&extension, true).map_err(|_| {
            Failure::usage(format!("the name `{}` does not say which format to write", wording::path(path)))
                .with_help(
                    "end it in .svg, .png, .html, .dot, .json, .pnml, .bpmn or .mmd, or add `--format`",
                )
        }),
    }
}

fn explain(error: EmitError) -> WriteError {
    let failure = Failure::rejected(error.to_string());
    WriteError::Other(match error {
        EmitError::Io(error) => return error.into(),
        EmitError::Net(_) => {
            failure.with_help("open fewer blocks with `--depth`, or raise the limit with `--max-size`")
        }
        EmitError::PictureTooLarge { .. } => {
            failure.with_help("open fewer blocks with `--depth`, as in `--depth 1`")
        }
        EmitError::Unsupported { .. } => failure,
    })
}
