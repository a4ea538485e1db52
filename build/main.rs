//! The build script.

mod advances;
mod linking;

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    // Set where JavaScript stands in for the operating system.
    println!("cargo::rustc-check-cfg=cfg(javascript)");
    if env::var_os("CARGO_FEATURE_WASM").is_some() && variable("TARGET") == "wasm32-unknown-unknown" {
        println!("cargo::rustc-cfg=javascript");
        // The stack lies in linear memory, where only the part that is used costs anything.
        println!("cargo::rustc-link-arg-examples=-zstack-size={}", 32 << 20);
    }
    linking::tune();
    fs::write(Path::new(&variable("OUT_DIR")).join("advances.rs"), advances::tables())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
