//! The way from each request about a file to its handler.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::features::{
    actions, complete, document_symbols, folding, formatting, hover, inlay_hints, navigate, rename,
    semantic_tokens,
};
use super::preview;
use super::protocol::capabilities::ClientCapabilities;
use super::protocol::transport::{JsonText, result};
use super::protocol::{Response, ResponseError};
use super::view::FileView;
use super::workspace::Workspace;
use crate::emit::html;

/// What an editor has open, and what it can show.
pub(super) struct Editor<'a> {
    pub workspace: &'a Workspace,
    pub client: &'a ClientCapabilities,
}

pub(super) fn read<T: DeserializeOwned>(value: &Value) -> Response<T> {
    Ok(T::deserialize(value)?)
}

impl<'a> Editor<'a> {
    pub fn query(&self, method: &str, params: &Value) -> Response<JsonText> {
        let view = || self.view(&params["textDocument"]["uri"]);
        let at = || read(&params["position"]);
        match method {
            "textDocument/codeAction" => result(actions::offer(&view()?, &read(params)?)),
            "textDocument/definition" => result(navigate::definition(&view()?, at()?)),
            "textDocument/documentHighlight" => result(navigate::highlights(&view()?, at()?)),
            "textDocument/documentSymbol" if self.client.nested_symbols => {
                result(document_symbols::nested(&view()?))
            }
            "textDocument/documentSymbol" => result(document_symbols::flat(&view()?)),
            "textDocument/foldingRange" => result(folding::ranges(view()?.file())),
            "textDocument/prepareRename" => result(rename::prepare(&view()?, at()?)),
            "textDocument/references" => {
                result(navigate::references(&view()?, at()?, params["context"]["includeDeclaration"] == true))
            }
            "textDocument/rename" => {
                result(rename::rename(&view()?, at()?, &read::<String>(&params["newName"])?)?)
            }
            "codeAction/resolve" => result(actions::resolve(&self.view(&params["data"]["uri"])?, params)?),
            "workspace/symbol" => {
                result(document_symbols::of_workspace(self.workspace, &read::<String>(&params["query"])?))
            }
            _ => self.basic_query(method, params),
        }
    }

    /// The requests that the playground makes. The code for the others stays out of its download.
    pub fn basic_query(&self, method: &str, params: &Value) -> Response<JsonText> {
        let view = || self.view(&params["textDocument"]["uri"]);
        let at = || read(&params["position"]);
        match method {
            "textDocument/completion" => result(complete::complete(&view()?, at()?)),
            "textDocument/formatting" => result(formatting::edits(&view()?)),
            "textDocument/hover" => result(hover::hover(&view()?, at()?)),
            "textDocument/inlayHint" => result(inlay_hints::hints(&view()?, read(&params["range"])?)),
            "textDocument/semanticTokens/full" => result(semantic_tokens::tokens(&view()?)),
            "andor/previewPage" => result(json!({ "html": html::page_without_model() })),
            "andor/locate" => {
                let path: Vec<String> = read(&params["path"])?;
                result(preview::locate(&self.view(&params["uri"])?, &read(params)?, &path))
            }
            _ => Err(ResponseError::new(
                ResponseError::METHOD_NOT_FOUND,
                format!("there is no request `{method}`"),
            )),
        }
    }

    pub fn view(&self, uri: &Value) -> Response<FileView<'a>> {
        Ok(FileView {
            workspace: self.workspace,
            client: self.client,
            program: self.workspace.program(&read(uri)?)?,
        })
    }
}
