//! What the WebAssembly modules in `npm/modules` do. Only the npm package of the same release calls them.
//!
//! Options and results are JSON, whose types are in `npm/src/types.ts`.

mod failure;
mod fence;
mod models;
mod source;

use clap::ValueEnum;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub use crate::cli::run as command;
pub use crate::host::{Files, Process};
use crate::wording::excerpt;
use failure::Failure;

/// An operation on source. An unknown one is a request to the language server.
pub fn on_source(operation: &str, input: Vec<u8>, options: &str, files: &Files) -> String {
    let text = |bytes| String::from_utf8(bytes).map_err(Failure::new);
    answer(|| {
        let value = match operation {
            "check" => source::check(input, read(options)?, files),
            "build" => source::build(input, read(options)?, files)?,
            "format" => source::format(input, read(options)?)?,
            "fence" => fence::draw(&text(input)?, &read(options)?, files)?,
            method => return crate::lsp::answer(text(input)?, method, read(options)?).map_err(Failure::new),
        };
        Ok(value.to_string())
    })
}

/// An operation on a BPMN or PNML file.
pub fn on_model(operation: &str, input: &[u8], options: &str) -> String {
    answer(|| {
        let value = match operation {
            "verify" => models::verify(input, read(options)?)?,
            "import" => models::import(input, read(options)?)?,
            "recover" => models::recover(input, read(options)?)?,
            "draw" => models::draw(input, read(options)?)?,
            _ => return Err(Failure::new(format!("there is no operation `{operation}`"))),
        };
        Ok(value.to_string())
    })
}

/// `{"value": …}` or `{"failure": …}`.
fn answer(work: impl FnOnce() -> Result<String, Failure>) -> String {
    match work() {
        Ok(value) => format!(r#"{{"value":{value}}}"#),
        Err(failure) => json!({ "failure": failure }).to_string(),
    }
}

/// Through a [`Value`], so that the module holds the parser only once.
fn read<Options: DeserializeOwned>(json: &str) -> Result<Options, Failure> {
    let options = serde_json::from_str::<Value>(json).and_then(Options::deserialize);
    options.map_err(|error| Failure::new(format!("the options are wrong: {error}")))
}

/// The value of the option `name`, in the words of the command line.
fn choice<Choice: ValueEnum>(name: &str, word: Option<&str>) -> Result<Option<Choice>, Failure> {
    word.map(|word| {
        crate::markdown::choice(word).map_err(|expected| {
            Failure::new(format!("`{name}` cannot be `{}`", excerpt(word)))
                .with_help(format!("write {expected}"))
        })
    })
    .transpose()
}
