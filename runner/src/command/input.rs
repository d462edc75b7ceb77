//! Reads the user's files.

use crate::execution::position_of;
use anyhow::{Context, Result, anyhow, bail};
use pixelproof_reports::Baseline;
use pixelproof_reports::internal::printable;
use pixelproof_suites::cases;
use pixelproof_suites::internal::{MAX_SCRIPT_BYTES, closest, decode};
use std::io::Read;
use std::path::Path;

/// How many of a baseline's unknown cases are named.
const NAMED_UNKNOWN: usize = 5;

pub(super) fn name(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// A file's contents; `-` is standard input. Nothing past the limit is read.
pub(super) fn read(path: &Path) -> Result<Vec<u8>> {
    let source: std::io::Result<Box<dyn Read>> = match path.to_str() {
        Some("-") => Ok(Box::new(std::io::stdin())),
        _ => std::fs::File::open(path).map(|file| Box::new(file) as _),
    };
    let mut bytes = Vec::new();
    source
        .and_then(|source| source.take(MAX_SCRIPT_BYTES as u64 + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", name(path)))?;
    if bytes.len() > MAX_SCRIPT_BYTES {
        bail!("{} is larger than the limit of {} MiB", name(path), MAX_SCRIPT_BYTES >> 20);
    }
    Ok(bytes)
}

/// "; did you mean ...?" for a name that is no case's.
pub(super) fn suggest_case(name: &str) -> String {
    closest(name, cases().iter().map(|case| case.name()))
        .map(|near| format!("; did you mean {near}?"))
        .unwrap_or_default()
}

/// A baseline, its bytes, and notes on its lines that name no case. Those are no error, since a
/// baseline may be shared with other suites or come from a later version.
pub(super) fn baseline(path: &Path) -> Result<(Baseline, Vec<u8>, Vec<String>)> {
    let bytes = read(path)?;
    let baseline = decode(&bytes)
        .parse::<Baseline>()
        .map_err(|error| anyhow!("{}:{}: {}", name(path), error.line, error.cause))?;
    let unknown: Vec<(&str, usize)> = baseline
        .cases()
        .filter(|(case, _)| case.starts_with("pixel") && position_of(case).is_none())
        .collect();
    let note = |(case, line): &(&str, usize)| {
        format!(
            "Line {line} of the baseline names no case: {}{}",
            case.chars().take(200).collect::<String>(),
            suggest_case(case)
        )
    };
    let more = (unknown.len() > NAMED_UNKNOWN).then(|| {
        format!("{} more lines of the baseline name no case.", unknown.len() - NAMED_UNKNOWN)
    });
    let notes = unknown.iter().take(NAMED_UNKNOWN).map(note).chain(more).collect();
    Ok((baseline, bytes, notes))
}
