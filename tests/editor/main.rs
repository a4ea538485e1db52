//! The formatter and the language server.

#![cfg(feature = "lsp")]

mod format;
mod server;
mod support;
