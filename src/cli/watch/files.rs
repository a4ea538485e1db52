//! Notices when a file that a compilation asked for has changed, appeared or gone.
//!
//! It looks at paths again and again instead of subscribing to files, so an editor that saves by
//! renaming, a link that is pointed elsewhere and a network drive all work alike.

use std::cell::RefCell;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use crate::source::{Disk, Loader};

/// Files up to this size are compared by content, because two quick saves can share a time stamp.
const SMALL_FILE: u64 = 256 << 10;

#[derive(PartialEq)]
enum Fingerprint {
    Unreadable(io::ErrorKind),
    Content(u64),
    Stamp(u64, Option<SystemTime>),
}

impl Fingerprint {
    fn of(path: &Path) -> Fingerprint {
        let taken = fs::metadata(path).and_then(|metadata| {
            if metadata.len() > SMALL_FILE {
                return Ok(Fingerprint::Stamp(metadata.len(), metadata.modified().ok()));
            }
            Ok(Fingerprint::Content(digest(Disk.read(path)?)))
        });
        taken.unwrap_or_else(|error| Fingerprint::Unreadable(error.kind()))
    }
}

pub(super) fn digest(content: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    hasher.finish()
}

/// The disk, remembering every path that was tried, with success or not.
#[derive(Default)]
pub(super) struct WatchedFiles {
    seen: RefCell<FxHashMap<PathBuf, Fingerprint>>,
    changing: bool,
}

impl WatchedFiles {
    /// Whether the files have changed and then come to rest. Halfway through a save, a file may be
    /// empty or missing.
    pub fn have_settled_anew(&mut self) -> bool {
        let mut changed = false;
        for (path, known) in self.seen.get_mut() {
            let current = Fingerprint::of(path);
            changed |= current != *known;
            *known = current;
        }
        std::mem::replace(&mut self.changing, changed) && !changed
    }

    fn remember(&self, path: &Path) {
        self.seen.borrow_mut().entry(path.to_owned()).or_insert_with(|| Fingerprint::of(path));
    }
}

impl Loader for WatchedFiles {
    fn identify(&self, path: &Path) -> PathBuf {
        self.remember(path);
        Disk.identify(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // Before reading, so that a save in between counts as a change.
        self.remember(path);
        Disk.read(path)
    }
}
