# Cargo for other targets. Source it from the root of the project.

source tests/outside/tools.sh

# cargo_for TARGET COMMAND ARGUMENT…
# It takes the target from rustup. Where that cannot be had, Debian's Rust compiles the standard library too.
cargo_for() {
    local target="$1" command="$2"
    shift 2
    if [ -d "$(rustc --print target-libdir --target "$target")" ] || rustup target add "$target" >/dev/null 2>&1; then
        cargo "$command" --locked --target "$target" "$@"
    elif command -v apt-get >/dev/null; then
        need_debian rustc-web cargo-web rust-web-src rust-web-clippy lld-22
        # With its own folder first, or Cargo would take Clippy from rustup.
        PATH="/usr/bin:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
            /usr/bin/cargo "$command" --locked --target "$target" -Zbuild-std=std,panic_abort "$@"
    else
        echo "error: Rust's target $target is not installed, and rustup could not add it" >&2
        return 1
    fi
}
