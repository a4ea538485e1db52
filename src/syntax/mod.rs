//! From text to a tree with spans and comments. Nothing here knows nets.

pub(crate) mod literal;
mod parse;
mod tree;

pub(crate) use parse::parse;
pub(crate) use tree::*;
