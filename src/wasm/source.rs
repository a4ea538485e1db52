//! The operations on source.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use super::failure::records;
use super::{Failure, choice};
use crate::cli::missing_times;
use crate::compile::{Compilation, Program, Root};
use crate::emit::{EmitOptions, Format, emit};
use crate::format::format_bytes;
use crate::limits;
use crate::picture::PictureOptions;
use crate::source::Loader;
use crate::wording::excerpt;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SourceOptions {
    path: PathBuf,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub(super) struct BuildOptions {
    path: PathBuf,
    format: Option<String>,
    net: Option<String>,
    style: Option<String>,
    direction: Option<String>,
    roles: Option<String>,
    engine: Option<String>,
    depth: Option<u32>,
    max_size: Option<u64>,
}

pub(super) fn check(bytes: Vec<u8>, SourceOptions { path }: SourceOptions, files: &dyn Loader) -> Value {
    records(&Program::compile(vec![Root { path, bytes }], files).diagnostics)
}

pub(super) fn format(bytes: Vec<u8>, SourceOptions { path }: SourceOptions) -> Result<Value, Failure> {
    Ok(format_bytes(&path, bytes).map_err(|errors| Failure::of_source(&errors))?.into())
}

pub(super) fn build(bytes: Vec<u8>, options: BuildOptions, files: &dyn Loader) -> Result<Value, Failure> {
    let settings = EmitOptions {
        max_size: options.max_size.unwrap_or(limits::FLAT_SIZE),
        picture: PictureOptions {
            style: choice("style", options.style.as_deref())?,
            direction: choice("direction", options.direction.as_deref())?,
            roles: choice("roles", options.roles.as_deref())?,
        },
        engine: choice("engine", options.engine.as_deref())?,
    };
    let usual = if settings.engine.is_some() { Format::Bpmn } else { Format::Svg };
    let format = choice("format", options.format.as_deref())?.unwrap_or(usual);
    if format == Format::Png {
        return Err(Failure::new("PNG output needs the native andor program"));
    }
    let mut program = Program::compile(vec![Root { path: options.path, bytes }], files);
    let compilation = Compilation::from_program(&mut program);
    if compilation.has_errors() {
        return Err(Failure::of_source(compilation.diagnostics()));
    }
    let net = match &options.net {
        None => compilation.main_net().ok_or_else(|| Failure::new("the source defines no net"))?,
        Some(name) => compilation.net(name).ok_or_else(|| {
            let mut failure = Failure::new(format!("the source has no net called `{}`", excerpt(name)));
            failure.help = compilation.defined_nets();
            failure
        })?,
    };
    let cut = net.truncated(options.depth.unwrap_or(u32::MAX));
    let errors = settings.engine.map(|_| missing_times(&program, &cut)).unwrap_or_default();
    if !errors.is_empty() {
        return Err(Failure::of_source(&errors));
    }
    let mut output = Vec::new();
    let emitted = emit(&cut, format, &settings, &mut output).map_err(Failure::new)?;
    let mut built = json!({ "net": net.name(), "warnings": emitted.warnings });
    built["diagnostics"] = records(compilation.diagnostics());
    built["output"] = String::from_utf8(output).map_err(Failure::new)?.into();
    Ok(built)
}
