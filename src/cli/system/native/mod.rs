//! The operating system.

mod in_place;
mod inode;
mod pending;
mod replace;
mod signals;

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

pub(in crate::cli) use replace::to_file;

use super::{FileKind, Stream};
use crate::source::{Disk, Loader, read_capped};

pub(in crate::cli) fn loader() -> impl Loader {
    Disk
}

pub(in crate::cli) fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name)
}

pub(in crate::cli) fn stdout() -> impl Write {
    io::stdout().lock()
}

pub(in crate::cli) fn stderr() -> impl Write {
    io::stderr().lock()
}

pub(in crate::cli) fn is_terminal(stream: Stream) -> bool {
    match stream {
        Stream::Output => io::stdout().is_terminal(),
        Stream::Error => io::stderr().is_terminal(),
    }
}

/// The bytes of a file, or else of standard input, up to one more than `limit`.
pub(in crate::cli) fn read(path: Option<&Path>, limit: u64) -> io::Result<Vec<u8>> {
    match path {
        Some(path) => read_capped(File::open(path)?, limit),
        None => read_capped(io::stdin().lock(), limit),
    }
}

pub(in crate::cli) fn kind_of(path: &Path) -> Option<FileKind> {
    fs::metadata(path).ok().map(|found| match (found.is_file(), found.is_dir()) {
        (true, _) => FileKind::Regular,
        (_, true) => FileKind::Folder,
        _ => FileKind::Other,
    })
}

/// What a folder holds, each with whether it is a folder itself and no link to one.
pub(in crate::cli) fn entries(folder: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
    let described = |entry: fs::DirEntry| Ok((entry.path(), entry.file_type()?.is_dir()));
    folder.read_dir()?.map(|entry| described(entry?)).collect()
}

pub(in crate::cli) fn is_same_file(output: &Path, input: &Path) -> bool {
    // The comparison opens both, and opening a pipe would wait for a writer.
    output.is_file() && input.is_file() && same_file::is_same_file(output, input).unwrap_or(false)
}
