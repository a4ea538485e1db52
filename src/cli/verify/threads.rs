//! Checks files on several threads, and hands the results over in the order given.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::checked::{CheckedFile, check};
use super::progress::{self, ProgressLine};
use crate::cli::input;
use crate::verify::VerifyOptions;
use crate::wording;

/// Each search has its own cap on memory, so their number needs one too.
const MOST_THREADS: usize = 8;

/// The results in order, with a line of progress while one is awaited.
pub(super) fn check_each(files: &[PathBuf], options: VerifyOptions) -> impl Iterator<Item = CheckedFile> {
    let (mut batch, mut progress) = (Batch::start(files, options), ProgressLine::new(files.len()));
    files.iter().enumerate().map(move |(done, path)| {
        loop {
            if let Some(checked) = batch.next_within(progress::INTERVAL) {
                progress.clear();
                break checked;
            }
            progress.show(done, &wording::path(input::shown(path)), batch.markings_of_next());
        }
    })
}

struct FileQueue {
    /// Each with the number of markings that its search has visited.
    files: Vec<(PathBuf, AtomicU64)>,
    options: VerifyOptions,
    unclaimed: AtomicUsize,
}

struct Batch {
    queue: Arc<FileQueue>,
    results: Receiver<(usize, CheckedFile)>,
    early: FxHashMap<usize, CheckedFile>,
    next: usize,
}

impl Batch {
    /// The threads are never joined, so that a closed pipe can end the command during a long search.
    fn start(files: &[PathBuf], options: VerifyOptions) -> Batch {
        let threads = match files.len() {
            1 => 1,
            files => thread::available_parallelism().map_or(1, NonZero::get).min(files).min(MOST_THREADS),
        };
        let files = files.iter().map(|path| (path.clone(), AtomicU64::new(0))).collect();
        let queue = Arc::new(FileQueue { files, options, unclaimed: AtomicUsize::new(0) });
        let (sender, results) = mpsc::channel();
        for _ in 0..threads {
            let (queue, sender) = (queue.clone(), sender.clone());
            thread::spawn(move || {
                loop {
                    let position = queue.unclaimed.fetch_add(1, Ordering::Relaxed);
                    let Some((path, markings)) = queue.files.get(position) else { break };
                    if sender.send((position, check(path, &queue.options, Some(markings)))).is_err() {
                        break;
                    }
                }
            });
        }
        Batch { queue, results, early: FxHashMap::default(), next: 0 }
    }

    /// The result for the next file, unless no file at all is finished within `patience`.
    fn next_within(&mut self, patience: Duration) -> Option<CheckedFile> {
        loop {
            if let Some(checked) = self.early.remove(&self.next) {
                self.next += 1;
                return Some(checked);
            }
            match self.results.recv_timeout(patience) {
                Ok((position, checked)) => self.early.insert(position, checked),
                Err(RecvTimeoutError::Timeout) => return None,
                Err(RecvTimeoutError::Disconnected) => panic!("a thread ended before its file was checked"),
            };
        }
    }

    fn markings_of_next(&self) -> u64 {
        self.queue.files[self.next].1.load(Ordering::Relaxed)
    }
}
