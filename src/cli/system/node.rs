//! Node.js, for `npx andor`.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{FileKind, Stream};
use crate::cli::output::{WriteError, buffered};
use crate::host::{Process, io_error, text_of};
use crate::source::Loader;

thread_local! {
    static PROCESS: RefCell<Option<Process>> = const { RefCell::new(None) };
}

/// Comes before any other call.
pub(in crate::cli) fn attach(process: Process) {
    PROCESS.set(Some(process));
}

fn process() -> Process {
    PROCESS.with_borrow(Clone::clone).expect("a command runs only in a process")
}

pub(in crate::cli) fn loader() -> impl Loader {
    process().files()
}

pub(in crate::cli) fn variable(name: &str) -> Option<String> {
    process().variable(name)
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        process().write(*self as u8, bytes).map(|()| bytes.len()).map_err(io_error)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(in crate::cli) fn stdout() -> impl Write {
    Stream::Output
}

pub(in crate::cli) fn stderr() -> impl Write {
    Stream::Error
}

pub(in crate::cli) fn is_terminal(stream: Stream) -> bool {
    process().is_terminal(stream as u8)
}

pub(in crate::cli) fn read(path: Option<&Path>, limit: u64) -> io::Result<Vec<u8>> {
    process().read_input(path.map(text_of), limit as f64).map_err(io_error)
}

pub(in crate::cli) fn kind_of(path: &Path) -> Option<FileKind> {
    process().kind_of(text_of(path)).map(|kind| match kind.as_str() {
        "file" => FileKind::Regular,
        "folder" => FileKind::Folder,
        _ => FileKind::Other,
    })
}

pub(in crate::cli) fn entries(folder: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
    let described = |path: PathBuf| {
        let is_folder = kind_of(&path) == Some(FileKind::Folder) && !process().is_link(text_of(&path));
        (path, is_folder)
    };
    let names = process().names_in(text_of(folder)).map_err(io_error)?;
    Ok(names.iter().map(|name| described(folder.join(name))).collect())
}

pub(in crate::cli) fn is_same_file(output: &Path, input: &Path) -> bool {
    process().is_same_file(text_of(output), text_of(input))
}

/// Through memory, because Node cannot clear away a half-written file when a signal ends it.
pub(in crate::cli) fn to_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    let mut content = Vec::new();
    buffered(&mut content, write)?;
    Ok(process().replace(text_of(path), &content).map_err(io_error)?)
}
