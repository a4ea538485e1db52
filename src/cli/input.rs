//! The files that a command was given.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::Failure;
use crate::compile::Root;
use crate::limits;
use crate::source::read_capped;

/// What messages call standard input. It has no folder, so imports start from the working one.
const STDIN_NAME: &str = "<stdin>";

pub(super) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The path as messages show it.
pub(super) fn shown(path: &Path) -> &Path {
    if is_dash(path) { Path::new(STDIN_NAME) } else { path }
}

/// The bytes of a file or of standard input, up to one more than `limit`.
pub(super) fn read(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    if is_dash(path) { read_capped(io::stdin().lock(), limit) } else { read_capped(File::open(path)?, limit) }
}

pub(super) fn source(path: &Path) -> Result<Root, Failure> {
    let bytes =
        read(path, limits::SOURCE_BYTES).map_err(|error| Failure::cannot_read(shown(path), &error))?;
    Ok(Root { path: shown(path).to_owned(), bytes })
}

/// Each path, with a folder replaced by the `.andor` files under it, in order of name.
///
/// Hidden entries and links to folders are not entered.
pub(super) fn source_paths(paths: &[PathBuf]) -> Vec<Result<PathBuf, Failure>> {
    let mut found = Vec::new();
    for path in paths {
        if is_dash(path) || !path.is_dir() {
            found.push(Ok(path.clone()));
            continue;
        }
        let before = found.len();
        let visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in walkdir::WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(visible) {
            match entry {
                Ok(entry) if is_source(entry.path()) => found.push(Ok(entry.into_path())),
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(path).to_owned();
                    found.push(Err(Failure::cannot_read(&path, &error.into())));
                }
            }
        }
        if found.len() == before {
            super::report::say(
                super::report::Tone::Warning,
                &format!("there are no `.andor` files in `{}`", crate::wording::path(path)),
            );
        }
    }
    found
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("andor")) && path.is_file()
}
