//! Changes the content of a file that must stay the same file.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use tempfile::NamedTempFile;

use crate::wording;

/// Copies `new` into `target`.
///
/// The part past the old end goes first. Only that needs more room, and it can be taken back.
pub(super) fn overwrite(target: &Path, mut new: NamedTempFile) -> io::Result<()> {
    let file = OpenOptions::new().write(true).open(target)?;
    let (old_length, new_length) = (file.metadata()?.len(), new.as_file().metadata()?.len());
    if new_length > old_length
        && let Err(error) = copy(new.as_file(), &file, old_length..new_length)
    {
        return file.set_len(old_length).and(Err(error));
    }
    let copied = copy(new.as_file(), &file, 0..old_length.min(new_length));
    copied.and_then(|()| file.set_len(new_length)).map_err(|error| {
        // A copy-on-write disk can fill up even now, and `new` is then the only whole version.
        new.disable_cleanup(true);
        let kept = target.with_file_name(new.path().file_name().unwrap_or_default());
        let (cause, kept) = (wording::io_error(&error), wording::path(&kept));
        io::Error::other(format!("{cause}; it may be damaged, and its new content is in `{kept}`"))
    })
}

fn copy(mut from: &File, mut to: &File, bytes: Range<u64>) -> io::Result<()> {
    from.seek(SeekFrom::Start(bytes.start))?;
    to.seek(SeekFrom::Start(bytes.start))?;
    io::copy(&mut from.take(bytes.end - bytes.start), &mut to)?;
    // A network drive may say only now that it is full.
    to.sync_data()
}
