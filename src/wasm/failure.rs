//! What JavaScript is told about a call that has no result, and about diagnostics.

use serde_json::{Value, json};

use crate::diagnostic::Diagnostic;

/// Only this many diagnostics are rendered with their source, which takes far longer than finding them.
const MOST_RENDERED: usize = 100;

#[derive(serde::Serialize)]
pub(super) struct Failure {
    message: String,
    pub help: Option<String>,
    diagnostics: Value,
}

impl Failure {
    pub fn new(message: impl ToString) -> Failure {
        Failure { message: message.to_string(), help: None, diagnostics: json!([]) }
    }

    /// At least one of `diagnostics` is an error.
    pub fn of_source(diagnostics: &[Diagnostic]) -> Failure {
        let errors = diagnostics.iter().filter(|found| found.is_error()).take(MOST_RENDERED);
        let rendered: Vec<String> = errors.map(|error| error.render(false)).collect();
        Failure { diagnostics: records(diagnostics), ..Failure::new(rendered.join("\n").trim_end()) }
    }

    pub fn with_help(self, help: impl Into<String>) -> Failure {
        Failure { help: Some(help.into()), ..self }
    }
}

/// Those of `--message-format json`.
pub(super) fn records(diagnostics: &[Diagnostic]) -> Value {
    diagnostics.iter().map(|found| json!(found.to_json())).collect()
}
