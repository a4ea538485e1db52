//! What the tests of the formatter and of the server share.

use std::fs;
use std::path::{Path, PathBuf};

pub const BINARY: &str = env!("CARGO_BIN_EXE_andor");

/// The path and the text of every example.
pub fn examples() -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    let mut pending = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "andor") {
            found.push((path.clone(), fs::read_to_string(path).unwrap()));
        }
    }
    assert!(found.len() >= 10);
    found.sort();
    found
}

pub fn emitted(net: &andor::Net, format: andor::Format) -> String {
    let mut bytes = Vec::new();
    andor::emit(net, format, &andor::EmitOptions::default(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Compiles source that must have no error.
pub fn compiled(source: &str) -> andor::Compilation {
    let compilation = andor::compile(source);
    assert!(!compilation.has_errors(), "{}\n{source}", compilation.diagnostics()[0]);
    compilation
}
