//! Steps that a signal must not cut in two.
//!
//! On Unix, andor installs no handler. Signals are only blocked for the length of a step, and then do
//! what they would have done: an ignored one stays ignored, and the parent sees which one ended us.

/// Runs `step` to its end before any signal takes effect.
///
/// The mask belongs to this thread, so no other thread may be running.
#[cfg(unix)]
pub(super) fn uninterrupted<T>(step: impl FnOnce() -> std::io::Result<T>) -> std::io::Result<T> {
    use nix::sys::signal::{SigSet, SigmaskHow};

    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let result = step();
    before.thread_set_mask()?;
    result
}

/// Runs `step` to its end before Ctrl+C takes effect.
#[cfg(windows)]
pub(super) fn uninterrupted<T>(step: impl FnOnce() -> std::io::Result<T>) -> std::io::Result<T> {
    use std::sync::{Mutex, Once};

    /// What Windows itself ends a process with.
    const STATUS_CONTROL_C_EXIT: i32 = 0xC000_013A_u32.cast_signed();
    static BUSY: Mutex<()> = Mutex::new(());
    static INSTALLED: Once = Once::new();

    INSTALLED.call_once(|| {
        // Without a handler the old output is still whole, and only the temporary file stays.
        let _ = ctrlc::set_handler(|| {
            let _idle = BUSY.lock();
            std::process::exit(STATUS_CONTROL_C_EXIT);
        });
    });
    let _busy = BUSY.lock();
    step()
}
