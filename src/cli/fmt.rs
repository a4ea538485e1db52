//! `andor fmt`.

use super::{Failure, Outcome};

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: &Arguments) -> Outcome {
    Err(Failure::usage("this command is not written yet"))
}
