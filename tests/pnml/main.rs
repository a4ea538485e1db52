//! PNML out, PNML in, and `andor import`.

mod flat;
mod import;
mod reading;
mod round_trip;
#[allow(dead_code)]
#[path = "../compiler/support.rs"]
mod support;
mod writing;
