//! What the WebAssembly module asks of JavaScript. `npm/src/host.ts` is the other side.

#![allow(missing_docs, reason = "hidden from the documentation")]

use std::io;
use std::path::Path;
use std::time::Duration;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Where imports come from: the disk, a map or a callback.
    pub type Files;

    #[wasm_bindgen(method)]
    pub fn identify(this: &Files, path: &str) -> String;

    #[wasm_bindgen(method, catch)]
    pub fn read(this: &Files, path: &str, limit: f64) -> Result<Vec<u8>, JsValue>;

    #[wasm_bindgen(method, js_name = linkFolder)]
    pub fn link_folder(this: &Files, path: &str) -> Option<String>;

    /// The process that the command line runs in.
    #[derive(Clone)]
    pub type Process;

    #[wasm_bindgen(method, getter)]
    pub fn files(this: &Process) -> Files;

    #[wasm_bindgen(method)]
    pub fn variable(this: &Process, name: &str) -> Option<String>;

    #[wasm_bindgen(method, js_name = isTerminal)]
    pub fn is_terminal(this: &Process, descriptor: u8) -> bool;

    /// Reads standard input without a `path`.
    #[wasm_bindgen(method, catch, js_name = readInput)]
    pub fn read_input(this: &Process, path: Option<&str>, limit: f64) -> Result<Vec<u8>, JsValue>;

    #[wasm_bindgen(method, catch)]
    pub fn write(this: &Process, descriptor: u8, bytes: &[u8]) -> Result<(), JsValue>;

    /// `file`, `folder` or `other`, after symbolic links.
    #[wasm_bindgen(method, js_name = kindOf)]
    pub fn kind_of(this: &Process, path: &str) -> Option<String>;

    #[wasm_bindgen(method, catch, js_name = namesIn)]
    pub fn names_in(this: &Process, folder: &str) -> Result<Vec<String>, JsValue>;

    #[wasm_bindgen(method, js_name = isLink)]
    pub fn is_link(this: &Process, path: &str) -> bool;

    #[wasm_bindgen(method, js_name = isSameFile)]
    pub fn is_same_file(this: &Process, first: &str, second: &str) -> bool;

    #[wasm_bindgen(method, catch)]
    pub fn replace(this: &Process, path: &str, bytes: &[u8]) -> Result<(), JsValue>;

    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

pub(crate) fn text_of(path: &Path) -> &str {
    path.to_str().unwrap_or_default()
}

/// The host throws text in the form of Node's messages: `ENOENT: no such file or directory`.
pub(crate) fn io_error(thrown: JsValue) -> io::Error {
    let text = thrown.as_string().unwrap_or_default();
    let (code, cause) = text.split_once(": ").unwrap_or(("", &text));
    let kind = match code {
        "ENOENT" => io::ErrorKind::NotFound,
        "EISDIR" => io::ErrorKind::IsADirectory,
        "EPIPE" => io::ErrorKind::BrokenPipe,
        _ => io::ErrorKind::Other,
    };
    io::Error::new(kind, cause)
}

/// Stands in for that of the standard library, which has no clock here.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Instant(Duration);

impl Instant {
    pub fn now() -> Instant {
        Instant(Duration::try_from_secs_f64(milliseconds() / 1000.0).unwrap_or_default())
    }

    pub fn checked_add(self, time: Duration) -> Option<Instant> {
        self.0.checked_add(time).map(Instant)
    }
}
