//! One record for every error and warning, and the ways to show it.

mod code;
mod excerpt;
mod frame;
mod human;
mod json;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

pub(crate) use code::Code;

use crate::source::{Position, SourceFile, Span};

/// Whether a diagnostic stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// No net is produced.
    Error,
    /// The source is valid, and probably not what was meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Severity::Error { "error" } else { "warning" })
    }
}

/// An error or a warning about some source text.
///
/// It displays as one line, such as `order.andor:3:5: error[choice-in-and]: …`.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) primary: Label,
    pub(crate) related: Vec<Label>,
    pub(crate) help: Option<String>,
    pub(crate) fixes: Vec<Fix>,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub file: Arc<SourceFile>,
    pub span: Span,
    pub text: String,
}

/// A mechanical remedy: edits to the file that its diagnostic points into.
#[derive(Clone, Debug)]
pub struct Fix {
    pub(crate) title: String,
    /// Sorted, and without overlap.
    pub(crate) edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }
}

impl Fix {
    /// What the fix does, as a menu would show it.
    pub fn title(&self) -> &str {
        &self.title
    }
}

impl Diagnostic {
    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// The stable name of this kind of diagnostic, such as `choice-in-and`.
    pub fn code(&self) -> &'static str {
        self.code.as_str()
    }

    /// What is wrong. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The file that it points into.
    pub fn path(&self) -> &Path {
        self.primary.file.path()
    }

    /// Where it starts.
    pub fn start(&self) -> Position {
        self.primary.file.lines().position(self.primary.span.start)
    }

    /// Where it ends, exclusively.
    pub fn end(&self) -> Position {
        self.primary.file.lines().position(self.primary.span.end)
    }

    /// The mechanical remedies, the likeliest first. They are alternatives.
    pub fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    /// The text of the file after the fix with this index in [`Diagnostic::fixes`].
    pub fn fixed_text(&self, fix: usize) -> Option<String> {
        let text = self.primary.file.text();
        Some(apply(text, Span::new(0, text.len()), &self.fixes.get(fix)?.edits))
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    pub(crate) fn new(
        code: Code,
        file: &Arc<SourceFile>,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        let primary = Label { file: file.clone(), span, text: String::new() };
        Diagnostic {
            code,
            message: message.into(),
            primary,
            related: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Sets the few words that stand at the main span.
    pub(crate) fn labelled(mut self, text: impl Into<String>) -> Diagnostic {
        self.primary.text = text.into();
        self
    }

    /// Points to another place in the same file.
    pub(crate) fn also(self, span: Span, text: impl Into<String>) -> Diagnostic {
        let file = self.primary.file.clone();
        self.also_in(&file, span, text)
    }

    pub(crate) fn also_in(
        mut self,
        file: &Arc<SourceFile>,
        span: Span,
        text: impl Into<String>,
    ) -> Diagnostic {
        self.related.push(Label { file: file.clone(), span, text: text.into() });
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    /// Adds a fix, unless there are no edits.
    pub(crate) fn with_fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        let mut edits: Vec<Edit> = edits.into_iter().collect();
        edits.sort_by_cached_key(|edit| edit.span);
        if !edits.is_empty() && edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start) {
            self.fixes.push(Fix { title: title.into(), edits });
        }
        self
    }

    /// Adds a fix that puts `text` in place of `span`.
    pub(crate) fn with_edit(
        self,
        title: impl Into<String>,
        span: Span,
        text: impl Into<String>,
    ) -> Diagnostic {
        self.with_fix(title, [Edit::new(span, text)])
    }
}

/// The part `within` of `text`, after `edits`, which must all lie inside it.
fn apply(text: &str, within: Span, edits: &[Edit]) -> String {
    let mut result = String::new();
    let mut done = within.before();
    for edit in edits {
        result.push_str(done.until(edit.span).of(text));
        result.push_str(&edit.text);
        done = edit.span;
    }
    result + done.until(within.after()).of(text)
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.start();
        let path = excerpt::printable(&self.path().to_string_lossy());
        write!(out, "{path}:{line}:{column}: {}[{}]: {}", self.severity(), self.code(), self.message)
    }
}
