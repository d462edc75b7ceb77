//! Reads `results.json`.

use super::error::{Cause, StoreError};
use super::migration::migrated;
use crate::formats::RESULTS_JSON;
use crate::results::{FORMAT, Results};
use crate::text::one_line;
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::io::ErrorKind;
use std::path::Path;

/// Reads a results folder, or a `results.json` itself.
pub fn load(path: &Path) -> Result<Results, StoreError> {
    let file = if path.is_dir() { path.join(RESULTS_JSON) } else { path.to_owned() };
    let bytes = std::fs::read(&file).map_err(|error| match error.kind() {
        ErrorKind::NotFound => Cause::Missing,
        _ => Cause::Unreadable(error),
    });
    bytes.and_then(|bytes| decode(&bytes)).map_err(|cause| cause.at(&file))
}

/// Reads the contents of a `results.json`.
pub fn parse(bytes: &[u8]) -> Result<Results, StoreError> {
    decode(bytes).map_err(Cause::in_memory)
}

pub(super) fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)
}

fn decode(bytes: &[u8]) -> Result<Results, Cause> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object with a format number")]
    struct Header {
        format: u64,
    }

    let bytes = without_bom(bytes);
    if let Ok(results @ Results { format: 1..=FORMAT, .. }) = serde_json::from_slice(bytes) {
        return Ok(migrated(results));
    }
    let reason = |error: serde_json::Error| one_line(&error.to_string());
    // The number is read on its own, since a newer format may have changed any other field.
    match serde_json::from_slice(bytes) {
        Err(error) if error.is_eof() || ends_within_a_number(bytes) => Err(Cause::Truncated),
        Err(error) => Err(Cause::NotResults(reason(error))),
        Ok(Header { format: 0 }) => Err(Cause::NotResults("there is no format 0".into())),
        Ok(Header { format }) if format > FORMAT.into() => Err(Cause::NewerFormat(format)),
        Ok(_) => serde_json::from_slice(bytes).map_err(|error| Cause::Damaged(reason(error))),
    }
}

/// serde_json calls a number that ends at its point or its sign invalid, rather than cut short.
fn ends_within_a_number(bytes: &[u8]) -> bool {
    serde_json::from_slice::<IgnoredAny>(&[bytes, b"0"].concat()).is_err_and(|error| error.is_eof())
}
