//! Where imported files come from.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[cfg(javascript)]
use crate::host;
use crate::limits;

/// A store of files. An editor's unsaved buffers can stand in for the disk.
pub(crate) trait Loader {
    /// The same value for every path that names the same file.
    fn identify(&self, path: &Path) -> PathBuf;

    /// The bytes of an imported file. One byte past the size limit is enough to report it.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// If `path` is a symbolic link to a file in another folder: the folder that the link lies in.
    fn link_folder(&self, path: &Path) -> Option<PathBuf> {
        let target = path.is_symlink().then(|| fs::canonicalize(path).ok())??;
        let folder = fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok()?;
        (target.parent() != Some(&folder)).then_some(folder)
    }
}

pub(crate) struct Disk;

impl Loader for Disk {
    fn identify(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // Checked before opening, because opening a named pipe waits for a writer.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            let other = || io::Error::other("it is not a regular file");
            return Err(if metadata.is_dir() { io::ErrorKind::IsADirectory.into() } else { other() });
        }
        read_capped(File::open(path)?, limits::SOURCE_BYTES)
    }
}

#[cfg(javascript)]
impl Loader for host::Files {
    fn identify(&self, path: &Path) -> PathBuf {
        self.identify(host::text_of(path)).into()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read(host::text_of(path), limits::SOURCE_BYTES as f64).map_err(host::io_error)
    }

    fn link_folder(&self, path: &Path) -> Option<PathBuf> {
        self.link_folder(host::text_of(path)).map(PathBuf::from)
    }
}

/// For source that stands alone.
pub(crate) struct NoFiles;

impl Loader for NoFiles {
    fn identify(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::Error::other("source that is compiled from a string cannot import files"))
    }

    fn link_folder(&self, _: &Path) -> Option<PathBuf> {
        None
    }
}

/// Reads at most one byte more than `limit`, so that endless input ends too.
pub(crate) fn read_capped(reader: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
