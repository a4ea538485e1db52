//! Where results go: standard output, or a file that is replaced whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::{Failure, input, system};
use crate::wording;

/// Why a result was not written.
pub(super) enum WriteError {
    Io(io::Error),
    /// The result itself could not be made.
    Other(Failure),
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        WriteError::Io(error)
    }
}

/// Writes to standard output. A reader that has gone away is no error.
pub(super) fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    to(None, &[], |out| Ok(write(out)?))
}

/// Writes to `path`, or to standard output if that is `None` or `-`. None of `inputs` is replaced.
pub(super) fn to(
    path: Option<&Path>,
    inputs: &[&Path],
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), Failure> {
    let path = path.filter(|path| !input::is_dash(path));
    let written = match path {
        None => buffered(system::stdout(), write),
        Some(path) if inputs.iter().any(|input| system::is_same_file(path, input)) => {
            let message = format!("`{}` is an input, so it cannot be the output", wording::path(path));
            return Err(Failure::usage(message).with_help("choose another name after `-o`"));
        }
        Some(path) => system::to_file(path, write),
    };
    match written {
        Ok(()) => Ok(()),
        Err(WriteError::Other(failure)) => Err(failure),
        Err(WriteError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Err(WriteError::Io(error)) => {
            let target =
                path.map_or("to standard output".to_owned(), |path| format!("`{}`", wording::path(path)));
            Err(Failure::usage(format!("cannot write {target}: {}", wording::io_error(&error))))
        }
    }
}

pub(super) fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    Ok(out.flush()?)
}
