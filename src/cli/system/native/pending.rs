//! The new content of a file, until it is complete.
//!
//! The file has no name while it is written, so the system removes it however the process ends. It
//! then gets a name beside its target and is renamed over it, with signals blocked. Where a rename
//! would lose something of the old file, such as a hard link, the content is copied into that file.

use std::fs::{File, Metadata};
use std::io::{self, Seek};
use std::path::Path;

use tempfile::NamedTempFile;

use super::signals::uninterrupted;
use super::{in_place, inode};

const PREFIX: &str = ".andor-";

pub(super) struct PendingFile<'a> {
    file: File,
    folder: &'a Path,
    target: &'a Path,
    /// `None` if the target does not exist yet.
    old: Option<Metadata>,
}

impl<'a> PendingFile<'a> {
    pub fn new(target: &'a Path, old: Option<Metadata>) -> io::Result<PendingFile<'a>> {
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // On most systems the file does have a name, for a moment.
        let file = uninterrupted(|| tempfile::tempfile_in(folder))?;
        Ok(PendingFile { file, folder, target, old })
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    /// Makes this the content of the target.
    pub fn commit(self) -> io::Result<()> {
        uninterrupted(|| {
            let named = self.link().or_else(|_| self.copy())?;
            if let Some(old) = &self.old
                && !inode::can_replace(&named, self.target, old)?
            {
                return in_place::overwrite(self.target, named);
            }
            match named.persist(self.target) {
                Ok(_) => Ok(()),
                // The target is a mount point, as a single file in a container often is.
                Err(failed) if failed.error.kind() == io::ErrorKind::ResourceBusy => {
                    in_place::overwrite(self.target, failed.file)
                }
                Err(failed) => Err(failed.error),
            }
        })
    }

    /// Names the file itself, which only Linux can do, and not on every file system.
    fn link(&self) -> io::Result<NamedTempFile> {
        self.take_over_access(&self.file)?;
        self.with_new_name(|path| inode::link(&self.file, path).and_then(|()| self.file.try_clone()))
    }

    fn copy(&self) -> io::Result<NamedTempFile> {
        // Opened by hand to get the usual permissions of a new file, not those of a secret.
        let mut named = self.with_new_name(|path| File::create_new(path))?;
        self.take_over_access(named.as_file())?;
        (&self.file).rewind()?;
        io::copy(&mut &self.file, named.as_file_mut())?;
        Ok(named)
    }

    fn with_new_name(&self, create: impl FnMut(&Path) -> io::Result<File>) -> io::Result<NamedTempFile> {
        tempfile::Builder::new().prefix(PREFIX).make_in(self.folder, create)
    }

    /// Comes before the content can be found by a name, because the old file may be private.
    fn take_over_access(&self, file: &File) -> io::Result<()> {
        self.old.as_ref().map_or(Ok(()), |old| inode::copy_access(old, file))
    }
}
