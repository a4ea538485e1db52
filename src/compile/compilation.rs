//! The public face of the compiler.

use std::fs::File;
use std::io;
use std::path::Path;

use super::{Program, Root};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::net::Net;
use crate::source::{Disk, Loader, NoFiles, read_capped};
use crate::syntax::literal;
use crate::wording::listed;

/// The help for source that defines no net.
pub(crate) const FIRST_NET: &str = "a first one could be `flow Hello { in -> [Say hello] -> out }`";

/// The result of compiling one file: its diagnostics and, if none is an error, its nets.
#[derive(Clone, Debug)]
pub struct Compilation {
    diagnostics: Vec<Diagnostic>,
    nets: Vec<Net>,
    /// Positions in `nets` of those that no other net in the file uses.
    unused: Vec<usize>,
}

/// Compiles source that imports nothing. It never reads a file, so an import is an error.
pub fn compile(source: &str) -> Compilation {
    Compilation::of(Root { path: "<source>".into(), bytes: source.into() }, &NoFiles)
}

/// Compiles a file, with the files that it imports.
///
/// # Errors
///
/// If the file itself cannot be read. Everything else is a [`Diagnostic`].
pub fn compile_file(path: impl AsRef<Path>) -> io::Result<Compilation> {
    let bytes = read_capped(File::open(&path)?, limits::SOURCE_BYTES)?;
    Ok(Compilation::of(Root { path: path.as_ref().into(), bytes }, &Disk))
}

impl Compilation {
    fn of(root: Root, loader: &dyn Loader) -> Compilation {
        Compilation::from_program(&mut Program::compile(vec![root], loader))
    }

    /// The nets of the program's first root. It takes the program's diagnostics.
    pub(crate) fn from_program(program: &mut Program) -> Compilation {
        let file = program.roots.first().filter(|_| !program.has_errors()).map(|&root| &program[root]);
        let nets = file.and_then(|file| {
            (0..file.tree.definitions.len()).map(|index| file.defined(index).cloned()).collect()
        });
        let unused = file.map(|file| file.scope.unused.clone()).unwrap_or_default();
        Compilation {
            nets: nets.unwrap_or_default(),
            unused,
            diagnostics: std::mem::take(&mut program.diagnostics),
        }
    }

    /// Every error and warning, file by file and in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error. If so, there are no nets.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The nets that the file defines, in source order.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = &Net> {
        self.nets.iter()
    }

    /// The net that the file defines under `name`.
    pub fn net(&self, name: &str) -> Option<&Net> {
        let name = literal::identifier(name);
        self.nets.iter().find(|net| net.name() == Some(&name))
    }

    /// The first net that no other net in the file uses.
    pub fn main_net(&self) -> Option<&Net> {
        self.unused_nets().next()
    }

    /// The help for a name that is none of its nets, if it has any.
    pub(crate) fn defined_nets(&self) -> Option<String> {
        let names = self.nets().map(Net::quoted_name);
        (names.len() > 0).then(|| format!("it defines {}", listed(names, "and")))
    }

    /// The candidates for the main net.
    pub(crate) fn unused_nets(&self) -> impl Iterator<Item = &Net> {
        self.unused.iter().filter_map(|&index| self.nets.get(index))
    }
}
