//! From trees to hierarchies: imports, names and the checks on blocks.

mod block;
mod compilation;
mod evaluate;
mod load;
pub(crate) mod outline;
mod scope;
mod substitute;
mod suggest;
mod unused;

use std::sync::Arc;

pub use compilation::{Compilation, compile, compile_file};
pub(crate) use load::{Root, read_source};
pub(crate) use scope::Scope;

use crate::diagnostic::Diagnostic;
use crate::net::Net;
use crate::source::{Loader, SourceFile};
use crate::syntax::{ExpressionId, Tree};

/// Some files and all that they import, each compiled once.
pub(crate) struct Program {
    /// Indexed by [`FileId`].
    pub files: Vec<File>,
    /// The files that were asked for, in the order given.
    pub roots: Vec<FileId>,
    /// File by file, each in source order.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(pub usize);

pub(crate) struct File {
    pub source: Arc<SourceFile>,
    pub tree: Tree,
    /// For each of the tree's imports, the file, unless it is missing or closes a cycle.
    pub imports: Vec<Option<FileId>>,
    pub scope: Scope,
    /// The value of each of the tree's expressions.
    values: Vec<Value>,
    diagnostics: Vec<Diagnostic>,
}

/// What is known about an expression. An error inside it costs the net, and rarely the outline.
#[derive(Clone, Default)]
struct Value {
    net: Option<Net>,
    outline: Option<outline::Outline>,
}

impl Program {
    pub fn compile(roots: Vec<Root>, loader: &dyn Loader) -> Program {
        let mut program = Program { files: Vec::new(), roots: Vec::new(), diagnostics: Vec::new() };
        let mut suggester = suggest::Suggester::default();
        for file in load::load(&mut program, roots, loader) {
            evaluate::evaluate(&mut program, file, &mut suggester);
        }
        for file in &mut program.files {
            file.diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.start);
            program.diagnostics.append(&mut file.diagnostics);
        }
        program
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl std::ops::Index<FileId> for Program {
    type Output = File;

    fn index(&self, file: FileId) -> &File {
        &self.files[file.0]
    }
}

impl File {
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// The net of an expression, if no block in it was rejected. A definition's value has its name.
    pub fn net(&self, expression: ExpressionId) -> Option<&Net> {
        self.values.get(expression.0 as usize)?.net.as_ref()
    }

    /// The net of the definition with this position in the tree.
    pub fn defined(&self, definition: usize) -> Option<&Net> {
        self.net(self.tree.definitions[definition].value)
    }
}
