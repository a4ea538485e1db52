//! From trees to hierarchies: imports, names and the checks on blocks.

mod block;
mod compilation;
mod decode;
mod evaluate;
mod link;
mod load;
pub(crate) mod outline;
mod scope;
mod substitute;
mod suggest;
#[cfg(test)]
mod tests;
mod unused;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use compilation::FIRST_NET;
pub use compilation::{Compilation, compile, compile_file};
pub(crate) use decode::{read_source, read_text};
pub(crate) use load::Root;
use load::{ImportRule, Symlinks};
pub(crate) use scope::Scope;

use crate::diagnostic::{Code, Diagnostic};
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
        let (program, symlinks) = Program::compile_by(ImportRule::RealFolder, roots, loader);
        let is_decoded = |found: &Diagnostic| !matches!(found.code, Code::Encoding | Code::Limit);
        if symlinks.is_empty() || !program.has_errors() || !program.diagnostics.iter().all(is_decoded) {
            return program;
        }
        // A linked file that compiles only from the link's folder keeps compiling, with a warning.
        // The second try depends on the order of imports, so it is the last resort.
        let retry = |symlinks| {
            let sources = program.roots.iter().map(|&root| &program[root].source);
            let roots =
                sources.map(|source| Root { path: source.path().into(), bytes: source.text().into() });
            Program::compile_by(ImportRule::LinkFolder(symlinks), roots.collect(), loader).0
        };
        let first_found = Symlinks::default();
        let mut retries = [&symlinks, &first_found].into_iter().map(retry);
        retries.find(|retried| retried.has_only_some_errors_of(&program)).unwrap_or(program)
    }

    fn has_only_some_errors_of(&self, other: &Program) -> bool {
        let errors = |program: &Program| -> FxHashSet<String> {
            program.diagnostics.iter().filter(|found| found.is_error()).map(Diagnostic::to_string).collect()
        };
        let (own, others) = (errors(self), errors(other));
        own.len() < others.len() && own.is_subset(&others)
    }

    fn compile_by(rule: ImportRule<'_>, roots: Vec<Root>, loader: &dyn Loader) -> (Program, Symlinks) {
        let mut program = Program { files: Vec::new(), roots: Vec::new(), diagnostics: Vec::new() };
        let (order, symlinks) = load::load(&mut program, roots, loader, rule);
        let mut suggester = suggest::Suggester::default();
        for file in order {
            evaluate::evaluate(&mut program, file, &mut suggester);
        }
        for file in &mut program.files {
            file.diagnostics.sort_by_cached_key(|diagnostic| diagnostic.primary.span.start);
            program.diagnostics.append(&mut file.diagnostics);
        }
        (program, symlinks)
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
