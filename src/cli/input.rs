//! The files that a command was given.

use std::io;
use std::path::{Path, PathBuf};

use super::Failure;
use super::system::{self, FileKind};
use crate::compile::Root;
use crate::{limits, wording};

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
    system::read(Some(path).filter(|path| !is_dash(path)), limit)
}

pub(super) fn source(path: &Path) -> Result<Root, Failure> {
    let bytes =
        read(path, limits::SOURCE_BYTES).map_err(|error| Failure::cannot_read(shown(path), &error))?;
    Ok(Root { path: shown(path).to_owned(), bytes })
}

pub(super) fn is_folder(path: &Path) -> bool {
    !is_dash(path) && system::kind_of(path) == Some(FileKind::Folder)
}

/// The wanted files under a folder, in order of name. Any other path stands for itself.
///
/// Hidden entries and links to folders are not entered.
pub(super) fn files_at(path: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<Result<PathBuf, Failure>> {
    if !is_folder(path) {
        return vec![Ok(path.to_owned())];
    }
    let is_visible = |path: &Path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b".");
    let (mut found, mut pending) = (Vec::new(), vec![(path.to_owned(), true)]);
    while let Some((path, is_folder)) = pending.pop() {
        if is_folder {
            match system::entries(&path) {
                Ok(mut entries) => {
                    entries.sort_by(|(a, _), (b, _)| b.file_name().cmp(&a.file_name()));
                    pending.extend(entries.into_iter().filter(|(path, _)| is_visible(path)));
                }
                Err(error) => found.push(Err(Failure::cannot_read(&path, &error))),
            }
        } else if is_wanted(&path) && system::kind_of(&path) == Some(FileKind::Regular) {
            found.push(Ok(path));
        }
    }
    found
}

/// What to say when [`files_at`] finds nothing.
pub(super) fn none_in(folder: &Path, extensions: &str) -> String {
    format!("there are no {extensions} files in `{}`", wording::path(folder))
}

pub(super) fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}

/// Whether a file in a folder is a net or a BPMN model. Some tools call the latter `.xml`, so its start tells.
pub(super) fn is_model(file: &Path) -> bool {
    const NAMESPACE: &str = "/spec/BPMN/20100524/MODEL";
    let names_bpmn = |start: Vec<u8>| {
        // Without the zeros of UTF-16.
        let text: String = start.into_iter().filter(|&byte| byte != 0).map(char::from).collect();
        text.contains(NAMESPACE) && (text.contains("<definitions") || text.contains(":definitions"))
    };
    ["pnml", "bpmn", "bpmn2"].iter().any(|extension| has_extension(file, extension))
        || (has_extension(file, "xml")
            && system::kind_of(file) == Some(FileKind::Regular)
            && read(file, 1 << 13).is_ok_and(names_bpmn))
}
