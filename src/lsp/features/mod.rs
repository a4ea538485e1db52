//! One file for each thing that an editor can ask for.

pub(super) mod actions;
pub(super) mod complete;
pub(super) mod diagnostics;
pub(super) mod folding;
pub(super) mod formatting;
pub(super) mod hover;
mod keywords;
pub(super) mod navigate;
pub(super) mod outline;
mod refactor;
pub(super) mod rename;
pub(super) mod tokens;
