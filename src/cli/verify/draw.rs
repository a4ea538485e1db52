//! `andor verify --draw`.

use std::path::{Path, PathBuf};

use super::Tally;
use super::checked::CheckedFile;
use crate::cli::report::{self, Tone};
use crate::cli::{Failure, Outcome, input, output};
use crate::deadline::Deadline;
use crate::read::{Content, Diagrams, Reading, read};
use crate::verify::{Verification, VerifyOptions, drawing, verify_process};
use crate::{limits, wording};

pub(super) fn run(paths: &[PathBuf], target: &Path, options: &VerifyOptions, mut tally: Tally) -> Outcome {
    let path = match paths {
        [path] if !input::is_folder(path) => path,
        _ => return Err(Failure::usage("`--draw` writes one picture, so it takes one file")),
    };
    if input::is_dash(target) || (target.extension().is_some() && !input::has_extension(target, "svg")) {
        return Err(
            Failure::usage("`--draw` writes SVG to a file").with_help("name it as in `--draw run.svg`")
        );
    }
    let name = wording::path(input::shown(path));
    let bytes = input::read(path, limits::PNML_BYTES)
        .map_err(|error| Failure::cannot_read(input::shown(path), &error))?;
    let (found, definitions) = match read(&bytes, Diagrams::Read, Deadline::after(options.timeout)) {
        Ok(Reading { content: Content::Bpmn(definitions), warnings }) => {
            warnings.iter().for_each(|text| report::say(Tone::Warning, &format!("{name}: {text}")));
            (
                definitions.processes.iter().map(|process| verify_process(process, options, None)).collect(),
                Some(definitions),
            )
        }
        Ok(_) => return Err(Failure::usage(format!("`--draw` is for BPMN, and `{name}` is PNML"))),
        Err(error) => (vec![Verification::rejected(error)], None),
    };
    let checked = CheckedFile { found, is_missing: false };
    let drawn = definitions.map(|definitions| {
        let svg = drawing(&definitions, &checked.found).map_err(Failure::rejected)?;
        output::to(Some(target), &[path], |out| Ok(out.write_all(&svg)?))
    });
    output::to_stdout(|out| tally.show(out, path, &checked).and_then(|()| tally.totals(out, 1)))?;
    drawn.transpose()?;
    Ok(tally.worst)
}
