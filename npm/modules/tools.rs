//! The larger module, with the readers of BPMN and PNML, and the command line.

#![cfg(javascript)]

use andor::wasm::{self, Process};
use wasm_bindgen::prelude::wasm_bindgen;

/// Runs one operation, and gives its answer as JSON.
#[wasm_bindgen]
pub fn perform(operation: &str, input: &[u8], options: &str) -> String {
    wasm::on_model(operation, input, options)
}

/// Runs the command line, and returns its exit code.
#[wasm_bindgen]
pub fn command(words: Vec<String>, process: Process) -> u8 {
    wasm::command(words, process)
}
