//! Links the `andor` command so that it starts sooner. The library is not affected.
//!
//! Most of a small `andor check` is spent before `main`. The arguments are given here because
//! `cargo install` does not read a package's `.cargo/config.toml`.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use crate::variable;

const LINK_ARGUMENTS: [&str; 2] = [
    // At a fixed address, the loader need not patch 12,000 pointers and copy the 50 pages they are on.
    "-no-pie",
    // With the unwinder linked in, there is one shared library less to load.
    "-Wl,--whole-archive,-lgcc_eh,--no-whole-archive",
];

/// Succeeds only if it can start and unwind.
const PROBE: &str = "fn main() { std::panic::catch_unwind(|| panic!()).unwrap_err(); }";

pub fn tune() {
    if applies() && probe_runs() {
        for argument in LINK_ARGUMENTS {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}

fn applies() -> bool {
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    // Whoever says how to link, such as a distribution that wants every program relocatable, has the last word.
    let is_chosen = ["relocation-model", "crt-static"].iter().any(|option| flags.contains(option));
    env::var_os("CARGO_FEATURE_CLI").is_some()
        && variable("TARGET").contains("-linux-gnu")
        && variable("TARGET") == variable("HOST")
        && !is_chosen
}

/// Whether this machine's linker makes a working program with those arguments.
fn probe_runs() -> bool {
    let folder = PathBuf::from(variable("OUT_DIR"));
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.arg(&source).arg("-o").arg(&program);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(LINK_ARGUMENTS.map(|argument| format!("-Clink-arg={argument}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|output| output.status.success());
    fs::write(&source, PROBE).is_ok() && succeeds(&mut rustc) && succeeds(&mut Command::new(program))
}
