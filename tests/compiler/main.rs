//! The language, the command line and the library, as their users meet them.

mod architecture;
mod commands;
mod diagnostics;
mod docs;
mod fixes;
mod flow_diagnostics;
mod flows;
mod language;
mod library;
mod limits;
#[cfg(unix)]
mod links;
mod markdown;
mod output;
mod properties;
mod saving;
mod support;
