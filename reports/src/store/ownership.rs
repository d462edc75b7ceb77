//! Tells the reports that pixelproof wrote from other files of the same names.

use super::load::without_bom;
use crate::formats::{
    FAILURES_CSV, INDEX_HTML, JUNIT_XML, KNOWN_FINDINGS_CSV, KNOWN_FINDINGS_HEADING, REPORT_MD,
    RESULTS_CSV, RESULTS_JSON,
};
use crate::results::{Outcome, Status};
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

/// Every release has put its name within so many bytes of the start of each report.
const HEAD_BYTES: u64 = 1024;

/// Whether the file of this name in `dir`, which exists, is a report of pixelproof's.
pub(super) fn is_ours(dir: &Path, name: &str) -> io::Result<bool> {
    let path = dir.join(name);
    // Renaming a report onto a link would replace the link, and pixelproof makes none.
    if !fs::symlink_metadata(&path)?.is_file() {
        return Ok(false);
    }
    let mut head = Vec::new();
    File::open(&path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    let head = String::from_utf8_lossy(without_bom(&head));
    Ok(match name {
        RESULTS_JSON => starts_like_results(&head) || holds_results(&fs::read(&path)?),
        INDEX_HTML => is_our_page(&head),
        REPORT_MD => is_our_markdown(&head),
        JUNIT_XML => {
            head.contains("<testsuites name=\"pixelproof\"")
                && head.contains("<testsuite name=\"pixelproof ")
        }
        KNOWN_FINDINGS_CSV => head.starts_with(KNOWN_FINDINGS_HEADING),
        // deqp-runner's tables look the same, so only their company tells.
        RESULTS_CSV | FAILURES_CSV => {
            [RESULTS_JSON, JUNIT_XML].iter().any(|other| is_ours(dir, other).unwrap_or(false))
                && is_table(&fs::read(&path)?, if name == RESULTS_CSV { 3 } else { 2 })
        }
        _ => false,
    })
}

fn starts_like_results(head: &str) -> bool {
    head.starts_with("{\"format\":")
        && ["\"version\":", "\"command\":", "\"driver\":{\"name\":", "\"renderer\":"]
            .iter()
            .all(|key| head.contains(key))
}

/// For a file that a tool has laid out anew.
fn holds_results(bytes: &[u8]) -> bool {
    #[derive(Deserialize)]
    #[allow(dead_code, reason = "only that the fields are there matters")]
    struct Outline {
        format: u64,
        driver: IgnoredAny,
        has_baseline: bool,
        findings: IgnoredAny,
        rules: IgnoredAny,
    }
    serde_json::from_slice::<Outline>(without_bom(bytes)).is_ok()
}

fn is_our_page(head: &str) -> bool {
    let title = head.lines().find(|line| line.starts_with("<title>"));
    head.contains("content=\"default-src 'none'; img-src data:;")
        && title.is_some_and(|title| title.contains("pixelproof on "))
}

/// A heading with pixelproof's name may be anyone's notes, so the line after it counts too.
fn is_our_markdown(head: &str) -> bool {
    let mut lines = head.lines().filter(|line| !line.is_empty());
    let (heading, verdict) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    match heading.split(' ').collect::<Vec<_>>()[..] {
        ["#", "pixelproof", "run" | "check" | "sweep" | "fuzz", "on", ..] => {
            verdict.starts_with("**") && verdict.contains(" finding")
        }
        ["#", "pixelproof", "on", _, _] => verdict.ends_with(" on every driver."),
        _ => false,
    }
}

/// Whether each line has so many fields, and an outcome for the second.
fn is_table(bytes: &[u8], fields: usize) -> bool {
    let outcomes = Status::ALL.map(|s| [Outcome::Plain(s), Outcome::UnexpectedImprovement(s)]);
    let outcomes = outcomes.as_flattened().iter().chain(&[Outcome::ExpectedFail, Outcome::Flake]);
    let words: Vec<String> = outcomes.map(Outcome::to_string).collect();
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(bytes);
    let mut record = csv::ByteRecord::new();
    loop {
        match reader.read_byte_record(&mut record) {
            Ok(false) => return true,
            Ok(true)
                if record.len() == fields
                    && words.iter().any(|word| word.as_bytes() == &record[1]) => {}
            _ => return false,
        }
    }
}
