//! The requests that a live preview adds to the protocol.

mod locate;
mod worker;

use std::path::Path;

use base64::Engine;
use clap::ValueEnum;
use gen_lsp_types::Uri;
use serde_json::json;

pub(super) use locate::locate;
use worker::Job;
pub(super) use worker::Worker;

use super::protocol::transport::{self, MessageType};
use super::protocol::{Response, ResponseError};
use super::view::FileView;
use crate::compile::FIRST_NET;
use crate::diagnostic::Diagnostic;
use crate::emit::{EmitOptions, Format, emit, html};
use crate::net::Net;
use crate::picture::PictureOptions;
use crate::source::SourceFile;
use crate::syntax::literal;
use crate::wording::excerpt;

const MOST_ERRORS: usize = 100;

/// A net of a file. Without `net`, the main one.
#[derive(PartialEq, serde::Deserialize)]
pub(super) struct NetSelector {
    uri: Uri,
    net: Option<String>,
    /// How to draw it, in the words of the command line. `auto` is the same as none.
    style: Option<String>,
    direction: Option<String>,
    roles: Option<String>,
}

#[derive(serde::Serialize)]
struct PreviewError {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
    file: String,
    line: usize,
    column: usize,
}

impl PreviewError {
    fn new(
        view: &FileView<'_>,
        source: &SourceFile,
        offset: u32,
        message: &str,
        help: Option<&str>,
    ) -> PreviewError {
        let folder = view.file().source.path().parent().unwrap_or(Path::new(""));
        let file = source.path().strip_prefix(folder).unwrap_or(source.path()).to_string_lossy().into_owned();
        let at = source.lines().position(offset);
        PreviewError {
            message: message.into(),
            help: help.map(Into::into),
            file,
            line: at.line,
            column: at.column,
        }
    }
}

/// The value of an option that is called `noun`.
fn choice<Choice: ValueEnum>(noun: &str, word: Option<&str>) -> Response<Option<Choice>> {
    let unknown = |word| {
        ResponseError::new(ResponseError::INVALID_PARAMS, format!("there is no {noun} `{}`", excerpt(word)))
    };
    word.filter(|&word| word != "auto")
        .map(|word| Choice::from_str(word, true).map_err(|_| unknown(word)))
        .transpose()
}

impl NetSelector {
    fn picture(&self) -> Response<PictureOptions> {
        Ok(PictureOptions {
            style: choice("style", self.style.as_deref())?,
            direction: choice("direction", self.direction.as_deref())?,
            roles: choice("way to show roles called", self.roles.as_deref())?,
        })
    }

    /// Its position among the file's definitions.
    fn definition(&self, view: &FileView<'_>) -> Option<usize> {
        let scope = &view.file().scope;
        self.net
            .as_ref()
            .map_or(scope.unused.first(), |name| scope.nets.get(&*literal::identifier(name)))
            .copied()
    }

    /// The net and the offset of its name, or at least one reason why there is none.
    fn net(&self, view: &FileView<'_>) -> Result<(Net, u32), Vec<PreviewError>> {
        let file = view.file();
        if view.program.has_errors() {
            let errors = view.program.diagnostics.iter().filter(|found| found.is_error()).take(MOST_ERRORS);
            let problem = |error: &Diagnostic| {
                PreviewError::new(
                    view,
                    &error.primary.file,
                    error.primary.span.start,
                    &error.message,
                    error.help(),
                )
            };
            return Err(errors.map(problem).collect());
        }
        let found = |index| Some((file.defined(index)?.clone(), file.tree.definitions[index].name.start));
        self.definition(view).and_then(found).ok_or_else(|| {
            let (message, help) = match &self.net {
                Some(name) => (format!("this file has no net called `{}`", excerpt(name)), None),
                None => ("this file defines no net".to_owned(), Some(FIRST_NET)),
            };
            vec![PreviewError::new(view, &file.source, 0, &message, help)]
        })
    }
}

pub(super) fn preview(view: &FileView<'_>, selector: NetSelector) -> Response<Job> {
    let (file, picture) = (view.file(), selector.picture()?);
    let names =
        file.tree.definitions.iter().map(|definition| literal::identifier(definition.name.of(file.text())));
    let nets: Vec<String> = names.filter(|name| !name.is_empty()).map(Into::into).collect();
    let help = Some("move parts of its top block out to nets of their own");
    let net =
        selector.net(view).map(|(net, name)| (net, PreviewError::new(view, &file.source, name, "", help)));
    Ok(Job::new(Some(selector), move || {
        let model = net.and_then(|(net, at_name)| {
            html::model(&net, picture)
                .map_err(|error| vec![PreviewError { message: error.to_string(), ..at_name }])
        });
        let mut report = json!({ "model": null, "nets": nets, "errors": [] });
        match model {
            Ok(model) => report["model"] = model,
            Err(errors) => report["errors"] = json!(errors),
        }
        Ok(report)
    }))
}

pub(super) fn export(view: &FileView<'_>, selector: &NetSelector, format: &str) -> Response<Job> {
    let format = Format::from_str(format, true).map_err(|_| {
        ResponseError::new(ResponseError::INVALID_PARAMS, format!("there is no format `{}`", excerpt(format)))
    })?;
    // One setting serves every format, so those that take none get no warning.
    let is_picture = matches!(format, Format::Svg | Format::Png | Format::Html | Format::Mermaid);
    let picture = if is_picture { selector.picture()? } else { PictureOptions::default() };
    let (net, _) = selector.net(view).map_err(|problems| {
        let PreviewError { file, line, column, message, .. } = &problems[0];
        ResponseError::refused(format!("{file}:{line}:{column}: {message}"))
    })?;
    Ok(Job::new(None, move || {
        let mut bytes = Vec::new();
        let emitted = emit(&net, format, &EmitOptions { picture, ..EmitOptions::default() }, &mut bytes);
        for warning in emitted.map_err(|error| ResponseError::refused(error.to_string()))?.warnings {
            transport::show(MessageType::Warning, &warning);
        }
        Ok(json!({ "base64": base64::engine::general_purpose::STANDARD.encode(bytes) }))
    }))
}
