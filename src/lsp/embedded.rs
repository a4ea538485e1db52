//! The server's answers without its connection, for the playground.
//!
//! Each request brings the whole text, so the page can stop its worker and start another at any time.

use std::cell::RefCell;

use gen_lsp_types::Uri;
use serde_json::{Value, json};

use super::preview;
use super::protocol::Response;
use super::protocol::capabilities::ClientCapabilities;
use super::protocol::transport::result;
use super::requests::{Editor, read};
use super::workspace::Workspace;

const URI: &str = "untitled:workflow.andor";

thread_local! {
    /// Requests about the same text share its compilation.
    static WORKSPACE: RefCell<Workspace> = RefCell::default();
}

/// The result as JSON. `params` need name no document.
pub(crate) fn answer(text: String, method: &str, params: Value) -> Result<String, String> {
    WORKSPACE.with_borrow_mut(|workspace| {
        let uri = Uri(URI.to_owned());
        if workspace.document(&uri).is_none_or(|open| open.text != text) {
            workspace.open(uri, 0, text);
        }
        query(workspace, method, params).map_err(|error| error.message)
    })
}

fn query(workspace: &Workspace, method: &str, mut params: Value) -> Response<String> {
    (params["uri"], params["textDocument"]) = (URI.into(), json!({ "uri": URI }));
    let mut client = ClientCapabilities::default();
    client.snippets = true;
    let editor = Editor { workspace, client: &client };
    let answer = match method {
        "andor/preview" => result(preview::preview(&editor.view(&params["uri"])?, read(&params)?)?.run()?),
        _ => editor.basic_query(method, &params),
    };
    Ok(answer?.0)
}
