//! All that the commands ask of the machine: from the operating system, or from Node.js.

#[cfg(not(javascript))]
mod native;
#[cfg(javascript)]
mod node;

#[cfg(not(javascript))]
pub(super) use native::*;
#[cfg(javascript)]
pub(super) use node::*;

#[derive(Clone, Copy)]
pub(super) enum Stream {
    Output = 1,
    Error = 2,
}

/// What a path leads to, after symbolic links.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FileKind {
    Regular,
    Folder,
    /// Such as a device or a pipe.
    Other,
}
