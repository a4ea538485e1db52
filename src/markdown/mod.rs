//! Source in the `andor` fences of Markdown.
//!
//! Each fence is compiled as a file of its own, and what is found in it is moved to its place in the page.

mod fence;
mod settings;

use std::path::Path;
use std::sync::Arc;

pub(crate) use fence::Fence;
use settings::Settings;
#[cfg(javascript)]
pub(crate) use settings::choice;

use crate::compile::{Compilation, FIRST_NET, Program, Root, read_text};
use crate::diagnostic::{Code, Diagnostic};
use crate::format::format_file;
use crate::net::Net;
use crate::picture::PictureOptions;
use crate::source::{Encoding, Loader, SourceFile, Span};
use crate::wording::excerpt;

pub(crate) struct Document {
    pub file: Arc<SourceFile>,
    pub encoding: Encoding,
    fences: Vec<Fence>,
}

/// What a fence is to show.
#[cfg_attr(not(javascript), expect(dead_code, reason = "only the plug-ins draw fences"))]
pub(crate) struct Figure {
    pub net: Net,
    pub picture: PictureOptions,
}

impl Document {
    pub fn read(path: &Path, bytes: Vec<u8>) -> Result<Document, Box<Diagnostic>> {
        let (file, encoding) = match read_text(path, bytes) {
            Ok(read) => read,
            // How a page without a fence was saved is none of our business.
            Err(error) if is_without_fences(&error.primary.file) => (error.primary.file, Encoding::Utf8),
            Err(error) => return Err(error),
        };
        Ok(Document { fences: Fence::all_in(&file), file, encoding })
    }

    pub fn has_fences(&self) -> bool {
        !self.fences.is_empty()
    }

    pub fn check(&self, loader: &dyn Loader) -> Vec<Diagnostic> {
        self.fences.iter().flat_map(|fence| fence.compile(loader).1).collect()
    }

    /// The page with its fences formatted, and no other byte changed.
    pub fn format(&self) -> Result<String, Vec<Diagnostic>> {
        let page = self.file.text();
        let (mut formatted, mut done, mut errors) = (String::new(), Span::default(), Vec::new());
        for fence in &self.fences {
            let source = SourceFile::new(self.file.path(), fence.source.clone());
            match format_file(&source) {
                Ok(tidy) => {
                    let tidy = tidy.strip_suffix('\n').unwrap_or(&tidy);
                    if tidy != fence.source {
                        formatted += done.until(fence.lines).of(page);
                        formatted += &fence.as_lines(tidy);
                        done = fence.lines;
                    }
                }
                Err(found) => errors.extend(found.into_iter().map(|error| fence.relocate(error, &source))),
            }
        }
        if errors.is_empty() { Ok(formatted + &page[done.end as usize..]) } else { Err(errors) }
    }
}

/// The reading of a file that is too large, or in UTF-32, is empty and tells nothing.
fn is_without_fences(reading: &Arc<SourceFile>) -> bool {
    !reading.text().is_empty() && Fence::all_in(reading).is_empty()
}

impl Fence {
    /// There is a figure unless a diagnostic is an error.
    pub fn compile(&self, loader: &dyn Loader) -> (Option<Figure>, Vec<Diagnostic>) {
        let root = Root { path: self.page.path().into(), bytes: self.source.as_bytes().into() };
        let mut program = Program::compile(vec![root], loader);
        let source = program[program.roots[0]].source.clone();
        let compilation = Compilation::from_program(&mut program);
        let (settings, mut diagnostics) = Settings::read(&self.page, self.info);
        let mut figure = None;
        if !compilation.has_errors() {
            match self.pick(&compilation, &settings) {
                Err(error) => diagnostics.push(*error),
                Ok(net) if diagnostics.is_empty() => {
                    figure = Some(Figure { net: net.truncated(settings.depth), picture: settings.picture });
                }
                Ok(_) => {}
            }
        }
        diagnostics
            .extend(compilation.diagnostics().iter().map(|found| self.relocate(found.clone(), &source)));
        (figure, diagnostics)
    }

    fn pick<'a>(
        &self,
        compilation: &'a Compilation,
        settings: &Settings,
    ) -> Result<&'a Net, Box<Diagnostic>> {
        let error = |span, message: &str| Diagnostic::new(Code::BadFence, &self.page, span, message);
        let Some(span) = settings.net else {
            let no_net = || error(self.info, "this fence defines no net").with_help(FIRST_NET).into();
            return compilation.main_net().ok_or_else(no_net);
        };
        let name = span.of(self.page.text());
        compilation.net(name).ok_or_else(|| {
            let error = error(span, &format!("this fence has no net called `{}`", excerpt(name)));
            Diagnostic { help: compilation.defined_nets(), ..error }.into()
        })
    }
}
