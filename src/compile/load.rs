//! Reads and parses files, following their imports.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::{File, FileId, Program, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Encoding, Loader, SourceFile, Span, Undecodable, decode};
use crate::syntax::{Tree, literal, parse};
use crate::wording::{circle, excerpt};

/// A file that was asked for. Its imports start from the folder of `path`.
pub(crate) struct Root {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// Decodes a file, or says why it is not source at all.
pub(crate) fn read_source(
    path: &Path,
    bytes: Vec<u8>,
) -> Result<(Arc<SourceFile>, Encoding), Box<Diagnostic>> {
    if bytes.len() as u64 > limits::SOURCE_BYTES {
        let message = format!("this file is larger than the limit of {} MiB", limits::SOURCE_BYTES >> 20);
        let error =
            Diagnostic::new(Code::Limit, &SourceFile::new(path, String::new()), Span::default(), message);
        return Err(error.with_help("split it into files that import one another").into());
    }
    let (text, outcome) = match decode(bytes) {
        Ok((text, encoding)) => (text, Ok(encoding)),
        Err(Undecodable { text, offset, cause }) => (text, Err((offset, cause))),
    };
    let file = SourceFile::new(path, text);
    if let Some((message, help)) = other_format(file.text()) {
        return Err(Diagnostic::new(Code::NotAndor, &file, Span::default(), message).with_help(help).into());
    }
    outcome.map(|encoding| (file.clone(), encoding)).map_err(|(offset, cause)| {
        let span = Span::new(offset, file.text().ceil_char_boundary(offset + 1));
        let error = Diagnostic::new(
            Code::Encoding,
            &file,
            span,
            format!("this file is not UTF-8 or UTF-16 text: {cause}"),
        );
        error.with_help("save it again from a text editor, with UTF-8 as its encoding").into()
    })
}

fn other_format(text: &str) -> Option<(&'static str, &'static str)> {
    let head = text[..text.floor_char_boundary(4096)].trim_start();
    if head.starts_with("{\\rtf") {
        Some(("this is a rich text file, not `.andor` source", "save it again as plain text"))
    } else if !head.starts_with('<') {
        None
    } else if head.contains("<pnml") || head.contains(":pnml") {
        Some((
            "this is a PNML file, not `.andor` source",
            "`andor verify` checks a PNML net, and `andor import` turns it into source",
        ))
    } else if head.contains("definitions") && head.to_ascii_lowercase().contains("bpmn") {
        Some(("this is a BPMN file, not `.andor` source", "andor writes BPMN and does not read it"))
    } else {
        head.starts_with("<?xml").then_some((
            "this is an XML file, not `.andor` source",
            "source looks like `or Name { in -> [Step] -> out }`",
        ))
    }
}

/// Fills `program` with parsed files, and returns them with each one after those it imports.
pub(super) fn load(program: &mut Program, roots: Vec<Root>, loader: &dyn Loader) -> Vec<FileId> {
    let mut walk =
        Walk { program, loader, known: FxHashMap::default(), open: Vec::new(), open_at: Vec::new() };
    // All roots come first, so that each is shown under the path that it was given by.
    for Root { path, bytes } in roots {
        let identity = loader.identify(&path);
        let file = walk.known.get(&identity).copied().unwrap_or_else(|| walk.add(identity, &path, bytes));
        walk.program.roots.push(file);
    }
    let mut order = Vec::new();
    for root in walk.program.roots.clone() {
        walk.visit(root);
        while let Some(&file) = walk.open.last() {
            if walk.program[file].imports.len() < walk.program[file].tree.imports.len() {
                walk.follow_next_import(file);
            } else {
                walk.open.pop();
                walk.open_at[file.0] = Progress::Done;
                order.push(file);
            }
        }
    }
    order
}

#[derive(Clone, Copy)]
enum Progress {
    Waiting,
    /// Its position among the files whose imports are being followed.
    Open(usize),
    Done,
}

struct Walk<'a> {
    program: &'a mut Program,
    loader: &'a dyn Loader,
    known: FxHashMap<PathBuf, FileId>,
    open: Vec<FileId>,
    open_at: Vec<Progress>,
}

impl Walk<'_> {
    fn add(&mut self, identity: PathBuf, path: &Path, bytes: Vec<u8>) -> FileId {
        let (source, (tree, diagnostics)) = match read_source(path, bytes) {
            Ok((source, _)) => (source.clone(), parse(&source)),
            Err(error) => {
                (error.primary.file.clone(), (Tree { cut_short: true, ..Tree::default() }, vec![*error]))
            }
        };
        let file = FileId(self.program.files.len());
        self.program.files.push(File {
            source,
            tree,
            imports: Vec::new(),
            scope: Scope::default(),
            values: Vec::new(),
            diagnostics,
        });
        self.known.insert(identity, file);
        self.open_at.push(Progress::Waiting);
        file
    }

    fn visit(&mut self, file: FileId) {
        if let Progress::Waiting = self.open_at[file.0] {
            self.open_at[file.0] = Progress::Open(self.open.len());
            self.open.push(file);
        }
    }

    fn follow_next_import(&mut self, importer: FileId) {
        let File { source, tree, imports, .. } = &self.program[importer];
        let (source, span) = (source.clone(), tree.imports[imports.len()].path);
        let written = literal::unescape(span.of(source.text())).value;
        let outcome = match self.find(source.path(), &written) {
            Err(error) => Err(self.missing(&source, span, &written, &error)),
            Ok(file) => match self.open_at[file.0] {
                Progress::Open(position) => Err(self.cycle(&source, span, position)),
                _ => Ok(file),
            },
        };
        let importer = &mut self.program.files[importer.0];
        importer.imports.push(outcome.as_ref().ok().copied());
        match outcome {
            Ok(file) => self.visit(file),
            Err(error) => importer.diagnostics.push(error),
        }
    }

    /// File systems and editors disagree on how accents are stored, so both forms are tried.
    fn find(&mut self, importer: &Path, written: &str) -> io::Result<FileId> {
        let mut open = |spelling: &str| {
            let path = beside(importer, spelling);
            let identity = self.loader.identify(&path);
            match self.known.get(&identity) {
                Some(&file) => Ok(file),
                None => self.loader.read(&path).map(|bytes| self.add(identity, &path, bytes)),
            }
        };
        open(written).or_else(|error| {
            let others: [String; 3] =
                [written.nfc().collect(), written.nfd().collect(), written.replace('\u{a0}', " ")];
            others.iter().filter(|other| *other != written).find_map(|other| open(other).ok()).ok_or(error)
        })
    }

    fn missing(&self, source: &Arc<SourceFile>, span: Span, written: &str, error: &io::Error) -> Diagnostic {
        let tried = beside(source.path(), written);
        let tried = crate::wording::path(&tried);
        if error.kind() != io::ErrorKind::NotFound {
            let message = format!("cannot import `{tried}`: {}", crate::wording::io_error(error));
            return Diagnostic::new(Code::MissingImport, source, span, message);
        }
        let error = Diagnostic::new(Code::MissingImport, source, span, format!("there is no file `{tried}`"))
            .labelled("not found")
            .with_help("the path starts from the folder of the file that imports it");
        let guesses = [format!("{written}.andor"), written.replace('\\', "/")];
        match guesses
            .iter()
            .find(|guess| *guess != written && self.loader.read(&beside(source.path(), guess)).is_ok())
        {
            Some(guess) => {
                error.with_edit(format!("Import `{}`", excerpt(guess)), span, literal::quoted(guess))
            }
            None => error,
        }
    }

    fn cycle(&self, source: &Arc<SourceFile>, span: Span, from: usize) -> Diagnostic {
        let shown =
            circle(&self.open[from..], |&file| crate::wording::path(self.program[file].source.path()));
        Diagnostic::new(
            Code::ImportCycle,
            source,
            span,
            format!("these files import one another in a circle: {shown}"),
        )
        .labelled("this closes the circle")
        .with_help("move the nets that they share to a file of their own")
    }
}

/// The path that `written` means in the file `importer`.
fn beside(importer: &Path, written: &str) -> PathBuf {
    let joined = importer.parent().unwrap_or(Path::new("")).join(written);
    // `..` stays, because it may pass through a symbolic link.
    let tidy: PathBuf = joined.components().filter(|part| *part != Component::CurDir).collect();
    if tidy.as_os_str().is_empty() { ".".into() } else { tidy }
}
