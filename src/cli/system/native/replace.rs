//! Replaces a file whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::pending::PendingFile;
use crate::cli::output::{WriteError, buffered};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

pub(in crate::cli) fn to_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    let existing = fs::metadata(path).ok();
    let target = link_target(path)?.filter(|_| existing.as_ref().is_none_or(fs::Metadata::is_file));
    let Some(target) = target else {
        // A device, a pipe or an open descriptor cannot be replaced, only written to.
        return buffered(OpenOptions::new().append(true).open(path)?, write);
    };
    if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::other("it is read-only").into());
    }
    let mut pending = PendingFile::new(&target, existing)?;
    buffered(pending.file(), write)?;
    Ok(pending.commit()?)
}

/// The file that `path` names after symbolic links, whether or not it exists yet.
///
/// `None` for a name of an open descriptor, such as `/dev/stdout`.
fn link_target(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if cfg!(unix) && (path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}
