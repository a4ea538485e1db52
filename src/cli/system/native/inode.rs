//! What a file has besides its content: an owner, a mode, names and extended attributes.

use std::fs::{File, Metadata};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use tempfile::NamedTempFile;

/// Gives `file` the mode of `old`, and its owner and group if we may.
pub(super) fn copy_access(old: &Metadata, file: &File) -> io::Result<()> {
    // Only root can give a file away. `can_replace` notices a failure.
    #[cfg(unix)]
    let _ = fchown(file, Some(old.uid()), Some(old.gid()));
    // Second, because a change of owner clears the set-ID bits.
    file.set_permissions(old.permissions())
}

/// Whether renaming `new` over `target` would change nothing but the content.
#[cfg(unix)]
pub(super) fn can_replace(new: &NamedTempFile, target: &Path, old: &Metadata) -> io::Result<bool> {
    let owner = |metadata: &Metadata| (metadata.uid(), metadata.gid());
    Ok(old.nlink() <= 1
        && owner(old) == owner(&new.as_file().metadata()?)
        && extended_attributes(target) == extended_attributes(new.path()))
}

#[cfg(not(unix))]
pub(super) fn can_replace(_: &NamedTempFile, _: &Path, _: &Metadata) -> io::Result<bool> {
    Ok(true)
}

/// The names and values that we may read, in order of name. Access control lists are among them.
#[cfg(target_os = "linux")]
fn extended_attributes(path: &Path) -> Vec<(Vec<u8>, Vec<u8>)> {
    /// Linux's limit on a list of names, and on a value.
    const LONGEST: usize = 64 << 10;

    let read = |call: &dyn Fn(&mut [u8]) -> rustix::io::Result<usize>| {
        let mut bytes = vec![0; LONGEST];
        let length = call(&mut bytes).unwrap_or(0);
        bytes[..length].to_vec()
    };
    let names = read(&|bytes| rustix::fs::listxattr(path, bytes));
    let names = names.split(|&byte| byte == 0).filter(|name| !name.is_empty());
    let mut attributes: Vec<_> =
        names.map(|name| (name.to_vec(), read(&|bytes| rustix::fs::getxattr(path, name, bytes)))).collect();
    attributes.sort();
    attributes
}

#[cfg(all(unix, not(target_os = "linux")))]
fn extended_attributes(_: &Path) -> Vec<(Vec<u8>, Vec<u8>)> {
    Vec::new()
}

/// Gives a name to a file that was opened without one, as open(2) describes under `O_TMPFILE`.
#[cfg(target_os = "linux")]
pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};

    Ok(linkat(CWD, format!("/proc/self/fd/{}", file.as_raw_fd()), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
