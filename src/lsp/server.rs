//! The life of the server: its messages, in the order that they come.

use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use gen_lsp_types::Uri;
use serde_json::{Value, json};

use super::features::{diagnostics, semantic_tokens};
use super::preview::{self, Worker};
use super::protocol::capabilities::{self, ClientCapabilities};
use super::protocol::transport::{self, JsonText, MessageType, RpcMessage, result};
use super::protocol::{Response, ResponseError, guarded};
use super::requests::{Editor, read};
use super::workspace::Workspace;

/// How often imported files are looked at. Many editors watch no files, or none outside the project.
const DISK_INTERVAL: Duration = Duration::from_millis(500);

/// Serves until `exit` or the end of the input, and returns whether `shutdown` came first.
pub(crate) fn serve() -> bool {
    let mut server = LanguageServer {
        stage: Stage::Starting,
        client: ClientCapabilities::default(),
        workspace: Workspace::default(),
        worker: Worker::default(),
    };
    let inbox = transport::listen();
    let mut looked = Instant::now();
    let mut patience = DISK_INTERVAL;
    loop {
        let first = match inbox.recv_timeout(patience) {
            Ok(batch) => batch,
            Err(RecvTimeoutError::Timeout) => Vec::new(),
            Err(RecvTimeoutError::Disconnected) => break,
        };
        if looked.elapsed() >= DISK_INTERVAL {
            server.workspace.look_at_disk();
            looked = Instant::now();
        }
        // All that has arrived is handled before any check, so a burst of edits is checked once.
        if !server.handle(first.into_iter().chain(inbox.try_iter().flatten()).collect()) {
            break;
        }
        patience = if server.publish_one() { Duration::ZERO } else { DISK_INTERVAL };
    }
    server.stage == Stage::ShutDown
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

struct LanguageServer {
    stage: Stage,
    client: ClientCapabilities,
    workspace: Workspace,
    worker: Worker,
}

impl LanguageServer {
    /// Returns `false` at `exit`.
    fn handle(&mut self, messages: Vec<RpcMessage>) -> bool {
        let cancelled = messages.iter().filter_map(|message| match message {
            RpcMessage::Notification { method, params } if method == "$/cancelRequest" => {
                Some(params["id"].clone())
            }
            _ => None,
        });
        let cancelled: rustc_hash::FxHashSet<Value> = cancelled.collect();
        for message in messages {
            match message {
                RpcMessage::Unreadable { id, error } => transport::respond(&id, Err(error)),
                RpcMessage::Request { id, .. } if cancelled.contains(&id) => {
                    transport::respond(
                        &id,
                        Err(ResponseError::new(ResponseError::CANCELLED, "the editor took it back")),
                    );
                }
                RpcMessage::Request { id, method, params } => {
                    if let Some(answer) = guarded(|| self.request(&id, &method, &params)).transpose() {
                        transport::respond(&id, answer);
                    }
                }
                RpcMessage::Notification { method, .. } if method == "exit" => return false,
                RpcMessage::Notification { method, params } if self.stage == Stage::Running => {
                    if let Err(error) = guarded(|| self.notification(&method, &params)) {
                        transport::show(
                            MessageType::Error,
                            &format!("andor ignored `{method}`: {}", error.message),
                        );
                    }
                }
                RpcMessage::Notification { .. } => {}
            }
        }
        true
    }

    /// `None` if the worker will answer.
    fn request(&mut self, id: &Value, method: &str, params: &Value) -> Response<Option<JsonText>> {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => {
                (self.stage, self.client) = (Stage::Running, ClientCapabilities::new(params));
                self.workspace.folders = capabilities::folders(params);
                result(capabilities::of_server(&self.client, &semantic_tokens::TYPES)).map(Some)
            }
            (Stage::Starting, _) => {
                Err(ResponseError::new(ResponseError::NOT_INITIALIZED, "`initialize` must come first"))
            }
            (Stage::ShutDown, _) => {
                Err(ResponseError::new(ResponseError::INVALID_REQUEST, "only `exit` can follow `shutdown`"))
            }
            (_, "initialize") => {
                Err(ResponseError::new(ResponseError::INVALID_REQUEST, "`initialize` can come only once"))
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                self.worker.finish();
                result(()).map(Some)
            }
            (_, "andor/preview" | "andor/export") => {
                self.workspace.look_at_disk();
                let (view, selector) = (self.editor().view(&params["uri"])?, read(params)?);
                let job = match method {
                    "andor/preview" => preview::preview(&view, selector)?,
                    _ => preview::export(&view, &selector, &read::<String>(&params["format"])?)?,
                };
                self.worker.queue(id.clone(), job);
                Ok(None)
            }
            _ => {
                self.workspace.look_at_disk();
                self.editor().query(method, params).map(Some)
            }
        }
    }

    fn notification(&mut self, method: &str, params: &Value) -> Response<()> {
        let document = &params["textDocument"];
        let (uri, version) = (|| read::<Uri>(&document["uri"]), || read(&document["version"]));
        match method {
            "textDocument/didOpen" => self.workspace.open(uri()?, version()?, read(&document["text"])?),
            "textDocument/didChange" => {
                self.workspace.change(&uri()?, version()?, read(&params["contentChanges"])?)
            }
            "textDocument/didClose" => {
                if let Some(closed) = self.workspace.close(&uri()?) {
                    transport::notify(
                        "textDocument/publishDiagnostics",
                        json!({ "uri": closed.uri, "diagnostics": [] }),
                    );
                }
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.workspace.look_at_disk(),
            "workspace/didChangeWorkspaceFolders" => {
                let removed = capabilities::folder_paths(&params["event"]["removed"]);
                self.workspace.folders.retain(|folder| !removed.contains(folder));
                self.workspace.folders.extend(capabilities::folder_paths(&params["event"]["added"]));
            }
            _ => {}
        }
        Ok(())
    }

    fn editor(&self) -> Editor<'_> {
        Editor { workspace: &self.workspace, client: &self.client }
    }

    /// One buffer at a time, so that a new edit need not wait for all importers.
    /// Returns whether there was one.
    fn publish_one(&mut self) -> bool {
        let running = self.stage == Stage::Running;
        let Some((uri, version)) = self.workspace.take_unpublished().filter(|_| running) else {
            return false;
        };
        let mut params = json!({ "uri": uri });
        if self.client.diagnostic_versions {
            params["version"] = version.into();
        }
        match guarded(|| Ok(diagnostics::of_file(&self.editor().view(&params["uri"])?))) {
            Ok(found) => {
                params["diagnostics"] = json!(found);
                transport::notify("textDocument/publishDiagnostics", params);
            }
            Err(error) => transport::show(
                MessageType::Error,
                &format!("andor could not check a file: {}", error.message),
            ),
        }
        true
    }
}
