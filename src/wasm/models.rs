//! The operations on BPMN and PNML files.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Failure;
use crate::deadline::Deadline;
use crate::import::{Cause, ImportError, ImportOptions, Imported};
use crate::read::{Content, Diagrams, Reading, read};
use crate::verify::{DEFAULT_TIMEOUT, Property, VerifyOptions, drawing, verify_each, verify_process};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct VerifyRequest {
    path: String,
    require: Option<Requirement>,
    cases: Option<NonZero<u32>>,
    /// In seconds.
    timeout: Option<f64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Requirement {
    Sound,
    SubSound,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ImportRequest {
    path: PathBuf,
    #[serde(rename = "as")]
    block: Option<BlockKind>,
    process: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum BlockKind {
    Flow,
}

impl VerifyRequest {
    fn options(&self) -> Result<VerifyOptions, Failure> {
        let timeout = match self.timeout {
            Some(..0.0) => return Err(Failure::new("`timeout` cannot be negative")),
            Some(seconds) => Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX),
            None => DEFAULT_TIMEOUT,
        };
        let require = match self.require {
            Some(Requirement::SubSound) => Property::SubSound,
            Some(Requirement::Sound) | None => Property::Sound,
        };
        Ok(VerifyOptions { require, cases: self.cases.map(NonZero::get), timeout })
    }
}

pub(super) fn verify(file: &[u8], request: VerifyRequest) -> Result<Value, Failure> {
    let records = verify_each(file, &request.options()?).into_iter().map(|found| {
        let mut record = json!(found.to_json(&request.path));
        record["report"] = found.to_string().into();
        record
    });
    Ok(records.collect())
}

/// The picture of `verify --draw`, or `null` for a file that is not BPMN.
pub(super) fn draw(file: &[u8], request: VerifyRequest) -> Result<Value, Failure> {
    let options = request.options()?;
    let reading = read(file, Diagrams::Read, Deadline::after(options.timeout));
    let Ok(Reading { content: Content::Bpmn(definitions), .. }) = reading else { return Ok(Value::Null) };
    let found: Vec<_> =
        definitions.processes.iter().map(|read| verify_process(read, &options, None)).collect();
    Ok(String::from_utf8_lossy(&drawing(&definitions, &found).map_err(Failure::new)?).into())
}

impl From<ImportRequest> for ImportOptions {
    fn from(request: ImportRequest) -> ImportOptions {
        ImportOptions {
            name: request.path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            as_flow: request.block.is_some(),
            process: request.process,
        }
    }
}

pub(super) fn import(file: &[u8], request: ImportRequest) -> Result<Value, Failure> {
    let Imported { source, warnings } = crate::import(file, &request.into()).map_err(Failure::new)?;
    Ok(json!({ "source": source, "warnings": warnings }))
}

/// The playground's import, which like `andor import` also gives source that does not compile yet.
pub(super) fn recover(file: &[u8], request: ImportRequest) -> Result<Value, Failure> {
    let (Imported { source, warnings }, compiles) = match crate::import(file, &request.into()) {
        Ok(imported) => (imported, true),
        Err(ImportError { cause: Cause::Unproved { draft, .. }, .. }) => (*draft, false),
        Err(error) => return Err(Failure::new(error)),
    };
    Ok(json!({ "source": source, "warnings": warnings, "compiles": compiles }))
}
