//! What `check` and `fmt` work on: source files, and Markdown with source in its fences.

use std::path::{Path, PathBuf};

use super::report::{self, Tone};
use super::{Failure, input};
use crate::compile::Root;
use crate::diagnostic::Diagnostic;
use crate::markdown::Document;
use crate::wording;

pub(super) enum Source {
    Plain(Root),
    Markdown(Result<Document, Box<Diagnostic>>),
}

pub(super) fn is_markdown(path: &Path) -> bool {
    ["md", "markdown", "mdx"].iter().any(|extension| input::has_extension(path, extension))
}

/// Reads each file that `paths` stand for, and hands it to `take` with its path.
///
/// A named file is Markdown by its extension. Folders and standard input hold any only `with_markdown`.
pub(super) fn read_each(
    paths: &[PathBuf],
    with_markdown: bool,
    mut take: impl FnMut(Result<(&Path, Source), Failure>),
) {
    let is_wanted = |file: &Path| input::has_extension(file, "andor") || (with_markdown && is_markdown(file));
    let (mut without_fences, mut has_source) = (Vec::new(), false);
    for path in paths {
        let files = input::files_at(path, is_wanted);
        if files.is_empty() {
            let extensions = if with_markdown { "`.andor` or `.md`" } else { "`.andor`" };
            report::say(Tone::Warning, &input::none_in(path, extensions));
            if !with_markdown && !input::files_at(path, is_markdown).is_empty() {
                report::say(Tone::Help, "`--markdown` takes the Markdown files there");
            }
        }
        for file in files {
            match file.and_then(|file| Ok((read(&file, with_markdown)?, file))) {
                // A filter must still pass its input on.
                Ok((Source::Markdown(Ok(document)), file))
                    if !document.has_fences() && !input::is_dash(&file) =>
                {
                    without_fences.push(path)
                }
                Ok((source, file)) => {
                    has_source = true;
                    take(Ok((&file, source)));
                }
                Err(failure) => take(Err(failure)),
            }
        }
    }
    // Most pages of a manual have no fence, so only a run that found nothing at all is worth a word.
    if !has_source && !without_fences.is_empty() {
        without_fences.dedup();
        let names = without_fences.iter().map(|path| format!("`{}`", wording::path(path)));
        report::say(
            Tone::Warning,
            &format!("there are no `andor` fences in {}", wording::listed(names, "or")),
        );
    }
}

fn read(path: &Path, with_markdown: bool) -> Result<Source, Failure> {
    let root = input::source(path)?;
    Ok(match is_markdown(path) || (with_markdown && input::is_dash(path)) {
        true => Source::Markdown(Document::read(&root.path, root.bytes)),
        false => Source::Plain(root),
    })
}
