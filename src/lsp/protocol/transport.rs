//! JSON-RPC on standard input and output.
//!
//! The `lsp-server` crate ends the connection at the first message that it cannot parse, and a
//! buffer that holds half of a surrogate pair is enough for that. This reader goes on.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};

use serde::Serialize;
use serde_json::{Value, json};

use super::{Response, ResponseError};

const BUFFER_BYTES: usize = 1 << 20;

pub(crate) enum RpcMessage {
    Request { id: Value, method: String, params: Value },
    Notification { method: String, params: Value },
    Unreadable { id: Value, error: ResponseError },
}

/// Reads on a thread of its own. Messages that arrive together are handed over together.
pub(crate) fn listen() -> Receiver<Vec<RpcMessage>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = BufReader::with_capacity(BUFFER_BYTES, io::stdin().lock());
        let mut batch = Vec::new();
        while let Some(body) = read_body(&mut input) {
            batch.extend(parse(&String::from_utf8_lossy(&body)));
            if input.buffer().trim_ascii_start().is_empty()
                && sender.send(std::mem::take(&mut batch)).is_err()
            {
                return;
            }
        }
        let _ = sender.send(batch);
    });
    receiver
}

/// `None` at the end of the input. Text that is no header is skipped.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(BUFFER_BYTES as u64).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            let read = input.take(length).read_to_end(&mut body).ok()?;
            return (read as u64 == length).then_some(body);
        }
    }
}

/// `None` for a response, since the server asks nothing.
fn parse(body: &str) -> Option<RpcMessage> {
    let parsed = serde_json::from_str(body).or_else(|_| serde_json::from_str(&without_lone_surrogates(body)));
    let mut fields = match parsed {
        Ok(Value::Object(fields)) => fields,
        Ok(_) => serde_json::Map::new(),
        Err(error) => {
            let error =
                ResponseError::new(ResponseError::PARSE_ERROR, format!("the message is not JSON: {error}"));
            return Some(RpcMessage::Unreadable { id: Value::Null, error });
        }
    };
    let params = fields.remove("params").unwrap_or_default();
    Some(match (fields.remove("id"), fields.remove("method")) {
        (Some(id), Some(Value::String(method))) => RpcMessage::Request { id, method, params },
        (None, Some(Value::String(method))) => RpcMessage::Notification { method, params },
        _ if fields.contains_key("result") || fields.contains_key("error") => return None,
        (id, _) => {
            let error = ResponseError::new(ResponseError::INVALID_REQUEST, "the message names no method");
            RpcMessage::Unreadable { id: id.unwrap_or_default(), error }
        }
    })
}

/// Puts U+FFFD for each half of a pair that stands alone, so that positions stay as they were.
fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    while let Some(backslash) = json.find('\\') {
        mended += &json[..backslash];
        json = &json[backslash..];
        let (length, substitute) = match (unit(json), json.get(6..).and_then(unit)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => (12, None),
            (Some(0xd800..=0xdfff), _) => (6, Some("\u{fffd}")),
            _ => (json.ceil_char_boundary(2), None),
        };
        mended += substitute.unwrap_or(&json[..length]);
        json = &json[length..];
    }
    mended + json
}

/// A result as text. Outlines and completions are large, and a [`Value`] of them is slow to build.
pub(crate) struct JsonText(pub String);

pub(crate) fn result(value: impl Serialize) -> Response<JsonText> {
    Ok(JsonText(serde_json::to_string(&value)?))
}

pub(crate) fn respond(id: &Value, answer: Response<JsonText>) {
    match answer {
        Ok(JsonText(result)) => send(format_args!(r#""id":{id},"result":{result}"#)),
        Err(error) => send(format_args!(r#""id":{id},"error":{}"#, json!(error))),
    }
}

pub(crate) fn notify(method: &str, params: Value) {
    send(format_args!(r#""method":"{method}","params":{params}"#));
}

pub(crate) enum MessageType {
    Error = 1,
    Warning = 2,
}

pub(crate) fn show(kind: MessageType, message: &str) {
    notify("window/showMessage", json!({ "type": kind as u8, "message": message }));
}

fn send(fields: std::fmt::Arguments<'_>) {
    let body = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
    let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let mut output = io::stdout().lock();
    // An editor that has gone away closes the input too, which ends the server.
    let _ = output.write_all(message.as_bytes()).and_then(|()| output.flush());
}
