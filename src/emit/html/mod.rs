//! HTML output.

use std::io::Write;

use super::{EmitError, Emitted, check_picture_size};
use crate::limits;
use crate::net::Net;

pub(super) fn write(_net: &Net, _out: &mut dyn Write) -> Result<Emitted, EmitError> {
    Err(EmitError::Unsupported { reason: "this format is not written yet".to_owned() })
}

/// What the viewer needs to show `net`.
pub(crate) fn model(net: &Net) -> Result<serde_json::Value, EmitError> {
    check_picture_size(net)?;
    net.check_size(limits::FLAT_SIZE)?;
    Ok(serde_json::json!({ "title": net.name() }))
}

/// The viewer for a host that sends it models and errors.
pub(crate) fn page_without_model() -> String {
    "<!DOCTYPE html>\n".to_owned()
}
