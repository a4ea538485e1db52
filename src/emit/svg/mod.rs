//! SVG output.

use std::io::Write;

use super::{EmitError, Emitted};
use crate::net::Net;

pub(super) fn write(_net: &Net, _out: &mut dyn Write) -> Result<Emitted, EmitError> {
    Err(EmitError::Unsupported { reason: "this format is not written yet".to_owned() })
}
