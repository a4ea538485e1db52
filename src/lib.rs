//! A compiler for workflows that always finish.
//!
//! A workflow is written as small Petri nets nested in one another. By a theorem of Sroka and
//! Hidders, the result is sub-sound: it can always finish and leaves nothing behind, however many
//! cases run at once. Every [`Net`] has that property, whether it comes from source or from Rust.
//!
//! # From source
//!
//! ```
//! let compilation = andor::compile("and Ship { in -> [Pick] -> [Pack], [Bill] -> [Send] -> out }");
//! assert!(compilation.diagnostics().is_empty());
//!
//! let net = compilation.main_net().expect("the file has a net and no errors");
//! assert_eq!(net.size().transitions, 4);
//!
//! let mut dot = Vec::new();
//! andor::emit(net, andor::Format::Dot, &andor::EmitOptions::default(), &mut dot)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # By substitution
//!
//! ```
//! use andor::{BlockBuilder, Keyword};
//!
//! let mut order = BlockBuilder::new(Keyword::And);
//! let (pay, ship) = (order.transition("Pay"), order.transition("Ship"));
//! order.input(pay).arrow(pay, ship).output(ship);
//!
//! let mut payment = BlockBuilder::new(Keyword::Or);
//! for way in ["Card", "Cash"] {
//!     let step = payment.transition(way);
//!     payment.input(step).output(step);
//! }
//!
//! let net = order.build()?.substitute(&["Pay"], &payment.build()?)?;
//! let inputs: Vec<String> = net.flatten()?.inputs().map(|node| node.id()).collect();
//! assert_eq!(inputs, ["Pay.Card", "Pay.Cash"]);
//! # Ok::<(), andor::NetError>(())
//! ```

// Some of the core is there only for the native command line and language server.
#![cfg_attr(any(not(feature = "lsp"), javascript), allow(dead_code, unused_imports))]

mod analysis;
mod bpmn;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod deadline;
mod decompile;
mod diagnostic;
mod emit;
mod flow;
mod format;
mod generate;
mod graph;
#[cfg(javascript)]
mod host;
mod import;
mod layout;
mod limits;
#[cfg(feature = "lsp")]
mod lsp;
#[cfg(feature = "cli")]
mod markdown;
mod name;
mod net;
mod picture;
mod process;
mod read;
mod recursion;
mod source;
mod syntax;
mod verify;
#[cfg(javascript)]
#[doc(hidden)]
pub mod wasm;
mod wording;

/// The `andor` command. It is public only so that the binary can call it.
#[cfg(all(feature = "cli", not(javascript)))]
#[doc(hidden)]
pub use cli::run as __run_command;
pub use compile::{Compilation, compile, compile_file};
pub use diagnostic::{Diagnostic, Fix, Severity};
pub use emit::{EmitError, EmitOptions, Emitted, Engine, Format, emit};
pub use flow::{ArrowLabel, EventKind, StepKind};
pub use format::format_source;
pub use generate::{GenerateOptions, generate};
pub use graph::{Keyword, Kind};
pub use import::{ImportError, ImportOptions, Imported, import};
pub use layout::Direction;
pub use net::{BlockBuilder, FlatNet, FlatNode, Net, NetError, NodeHandle, Size};
pub use picture::{PictureOptions, RoleStyle, Style};
pub use source::Position;
pub use verify::{Property, Verdict, Verification, VerifyOptions, Witness, WitnessKind, verify, verify_each};
