//! The names of the files in a results folder.

use crate::text::file_stem;

pub(crate) const RESULTS_JSON: &str = "results.json";
pub(crate) const RESULTS_CSV: &str = "results.csv";
pub(crate) const FAILURES_CSV: &str = "failures.csv";
pub(crate) const KNOWN_FINDINGS_CSV: &str = "known-findings.csv";
pub(crate) const REPORT_MD: &str = "report.md";
pub(crate) const INDEX_HTML: &str = "index.html";
pub(crate) const JUNIT_XML: &str = "junit.xml";
pub(crate) const FINDINGS_FOLDER: &str = "findings";

/// All that one run writes outside [`FINDINGS_FOLDER`].
pub(crate) const RUN_FILES: [&str; 7] =
    [RESULTS_JSON, INDEX_HTML, REPORT_MD, JUNIT_XML, RESULTS_CSV, FAILURES_CSV, KNOWN_FINDINGS_CSV];
pub(crate) const COMPARISON_FILES: [&str; 2] = [INDEX_HTML, REPORT_MD];

pub(super) fn script_path(finding: &str) -> String {
    finding_path(finding, "gls")
}

pub(super) fn c_path(finding: &str) -> String {
    finding_path(finding, "c")
}

pub(super) fn bug_text_path(finding: &str) -> String {
    finding_path(finding, "txt")
}

fn finding_path(finding: &str, extension: &str) -> String {
    format!("{FINDINGS_FOLDER}/{}.{extension}", file_stem(finding))
}
