//! Nets from other tools.

pub(crate) mod pnml;
pub(crate) mod recover;
