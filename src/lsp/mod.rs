//! The language server. It keeps no model of its own: every answer comes from a compiled program.

mod document;
#[cfg(javascript)]
mod embedded;
mod features;
mod outcomes;
mod preview;
mod protocol;
mod requests;
mod server;
mod sources;
mod symbols;
mod view;
mod workspace;

#[cfg(javascript)]
pub(crate) use embedded::answer;
pub(crate) use server::serve;
