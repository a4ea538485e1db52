//! `andor explain`.

use super::{Failure, Outcome, Status, output};
use crate::diagnostic::Code;
use crate::wording::excerpt;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A code such as `choice-in-and` [default: list all codes]
    code: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let Some(wanted) = &arguments.code else {
        output::to_stdout(|out| {
            Code::ALL
                .iter()
                .try_for_each(|code| writeln!(out, "{:<8} {}", code.severity().to_string(), code.as_str()))
        })?;
        return Ok(Status::Fine);
    };
    // People paste the whole of `error[choice-in-and]`.
    let name = wanted
        .rsplit('[')
        .next()
        .unwrap_or(wanted)
        .trim_end_matches([']', ':'])
        .to_lowercase()
        .replace('_', "-");
    let distance = |code: &&Code| strsim::osa_distance(code.as_str(), &name);
    match Code::ALL.iter().min_by_key(distance) {
        Some(code) if code.as_str() == name => output::to_stdout(|out| {
            writeln!(out, "{}[{name}]\n", code.severity())?;
            let mut in_example = false;
            for line in code.explanation().lines() {
                match line.starts_with("```") {
                    true => in_example = !in_example,
                    false => {
                        writeln!(out, "{}{line}", if in_example && !line.is_empty() { "    " } else { "" })?
                    }
                }
            }
            Ok(())
        })?,
        closest => {
            let guess = closest
                .filter(|code| distance(code) <= 3)
                .map(|code| format!("did you mean `{}`?", code.as_str()));
            let help = guess.unwrap_or_else(|| "`andor explain` lists all codes".to_owned());
            return Err(Failure::usage(format!("there is no code `{}`", excerpt(wanted))).with_help(help));
        }
    }
    Ok(Status::Fine)
}
