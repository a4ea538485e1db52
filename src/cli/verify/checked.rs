//! The verdicts on one file.

use std::path::Path;
use std::sync::atomic::AtomicU64;

use crate::cli::input;
use crate::read::ReadError;
use crate::verify::{Verification, VerifyOptions, verify_watched};
use crate::{limits, wording};

pub(super) struct CheckedFile {
    /// One for a net, or for each process.
    pub found: Vec<Verification>,
    /// Whether the file itself could not be read, whatever it holds.
    pub is_missing: bool,
}

pub(super) fn check(path: &Path, options: &VerifyOptions, markings: Option<&AtomicU64>) -> CheckedFile {
    match input::read(path, limits::PNML_BYTES) {
        Ok(bytes) => CheckedFile { found: verify_watched(&bytes, options, markings), is_missing: false },
        Err(error) => {
            let found = vec![Verification::rejected(ReadError::Unreadable(wording::io_error(&error)))];
            CheckedFile { found, is_missing: true }
        }
    }
}
