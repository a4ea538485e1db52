//! The module that a page needs to check, draw and edit source. What it does not call, it does not hold.

#![cfg(javascript)]

use andor::wasm::{Files, on_source};
use wasm_bindgen::prelude::wasm_bindgen;

/// Runs one operation, and gives its answer as JSON.
#[wasm_bindgen]
pub fn perform(operation: &str, input: Vec<u8>, options: &str, files: &Files) -> String {
    on_source(operation, input, options, files)
}
