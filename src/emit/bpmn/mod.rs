//! BPMN output.
//!
//! Each definition is translated (`model`) and drawn (`diagram`) once, and written for each of its
//! uses (`document`, `interchange`).

mod block;
mod branch;
mod diagram;
mod document;
mod flow;
mod id;
mod interchange;
mod mixed;
mod model;
mod simplify;
mod text;

use std::io::Write;

use super::{EmitError, Emitted};
use crate::limits;
use crate::net::Net;
use crate::wording::thousands;

/// The levels of XML besides sub-processes: `definitions`, `process`, an element and its flows.
const OTHER_LEVELS: usize = 4;

pub(super) fn write(net: &Net, out: &mut dyn Write) -> Result<Emitted, EmitError> {
    let processes = model::processes(net)?;
    let drawings = diagram::draw(&processes);
    let depth = document::write(net, &processes, &drawings, out)?;
    let mut emitted = Emitted::default();
    if depth + OTHER_LEVELS > limits::NESTING {
        emitted.warnings.push(format!(
            "sub-processes are nested {} deep, and many tools refuse XML with more than {} levels; `--depth` closes the deeper ones",
            thousands(depth as u64),
            limits::NESTING,
        ));
    }
    Ok(emitted)
}
