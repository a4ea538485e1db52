//! The formatter.

use crate::diagnostic::Diagnostic;

/// Formats source.
pub fn format_source(_source: &str) -> Result<String, Vec<Diagnostic>> {
    Err(Vec::new())
}
