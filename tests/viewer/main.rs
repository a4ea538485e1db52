//! The HTML page and `andor watch`, as far as they can be tested without a browser.

mod page;
#[cfg(feature = "cli")]
mod watch;
