//! Reads the user's files.

use crate::execution::position_of;
use anyhow::{Context, Result, anyhow, bail};
use pixelproof_oracle::internal::MAX_BYTES;
use pixelproof_reports::Baseline;
use pixelproof_reports::internal::printable;
use pixelproof_suites::cases;
use pixelproof_suites::internal::{MAX_DUMP_BYTES, MAX_SCRIPT_BYTES, closest, decode, is_dump};
use std::io::Read;
use std::path::Path;

/// How many of a baseline's unknown cases are named.
const NAMED_UNKNOWN: usize = 5;

pub(super) fn name(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// A file's contents; `-` is standard input. Nothing is read past the limit, which may depend on
/// how the file begins.
fn read_within(path: &Path, limit: impl Fn(&[u8]) -> usize) -> Result<Vec<u8>> {
    let source: std::io::Result<Box<dyn Read>> = match path.to_str() {
        Some("-") => Ok(Box::new(std::io::stdin())),
        _ => std::fs::File::open(path).map(|file| Box::new(file) as _),
    };
    let (mut bytes, mut most) = (Vec::new(), 0);
    source
        .and_then(|mut source| {
            source.by_ref().take(MAX_SCRIPT_BYTES as u64).read_to_end(&mut bytes)?;
            most = limit(&bytes);
            // A terminal would wait for a second end of input.
            let rest = if bytes.len() < MAX_SCRIPT_BYTES { 0 } else { most + 1 - bytes.len() };
            source.take(rest as u64).read_to_end(&mut bytes)
        })
        .with_context(|| format!("cannot read {}", name(path)))?;
    if bytes.len() > most {
        bail!("{} is larger than the limit of {} MiB", name(path), most >> 20);
    }
    Ok(bytes)
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>> {
    read_within(path, |_| MAX_SCRIPT_BYTES)
}

pub(super) fn script_or_dump(path: &Path) -> Result<Vec<u8>> {
    let bytes = read_within(path, |it| if is_dump(it) { MAX_DUMP_BYTES } else { MAX_SCRIPT_BYTES });
    // apitrace's own files begin with these letters and then the length of a compressed block.
    let is_capture = bytes
        .as_ref()
        .map_or(path.extension().is_some_and(|it| it == "trace") && path.is_file(), |bytes| {
            bytes.starts_with(b"at") && bytes.get(5) == Some(&0)
        });
    if is_capture {
        bail!("{0} is a capture; check its text: apitrace dump --blobs {0} > dump.txt", name(path));
    }
    bytes
}

/// A file of data that a dump names. `apitrace dump --blobs` writes them to the current folder,
/// which is where the dump is unless that went through a pipe or has been moved without them.
pub(super) fn blob(dump: &Path, file: &str) -> Result<Vec<u8>, String> {
    let found = [dump.with_file_name(file), file.into()].into_iter().find(|path| path.is_file());
    let path = found.ok_or_else(|| {
        format!("{file}, which `apitrace dump --blobs` wrote, is not beside the dump")
    })?;
    read_within(&path, |_| MAX_BYTES).map_err(|error| format!("{error:#}"))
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
