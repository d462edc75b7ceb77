//! The files of a results folder, in memory.

use crate::results::Results;
use crate::{csv_files, html, junit, markdown, reproducer};

pub(crate) const RESULTS_JSON: &str = "results.json";

/// Each file's relative path and contents, `results.json` first.
pub fn render_all(results: &Results) -> Vec<(String, String)> {
    let mut files = vec![(RESULTS_JSON.to_owned(), results_json(results))];
    files.extend(derived_files(results));
    files
}

pub(crate) fn results_json(results: &Results) -> String {
    serde_json::to_string(results).expect("results have no map whose keys JSON lacks") + "\n"
}

/// Every file but `results.json`.
pub(crate) fn derived_files(results: &Results) -> Vec<(String, String)> {
    let reports = [
        ("results.csv", csv_files::results_csv(results)),
        ("failures.csv", csv_files::failures_csv(results)),
        ("junit.xml", junit::junit_xml(results)),
        ("report.md", markdown::report(results)),
        ("index.html", html::report(results)),
    ];
    let reports = reports.into_iter().map(|(path, contents)| (path.to_owned(), contents));
    reports.chain(reproducer::reproducers(results)).collect()
}
