//! The files of a results folder, in memory.

use super::csv_files::{failures_csv, results_csv};
use super::junit::junit_xml;
use super::known_findings::known_findings_csv;
use super::paths::{
    FAILURES_CSV, INDEX_HTML, JUNIT_XML, KNOWN_FINDINGS_CSV, REPORT_MD, RESULTS_CSV, RESULTS_JSON,
};
use super::reproducer::reproducers;
use super::{html, markdown};
use crate::analysis::{Matrix, Overview};
use crate::results::{Command, Results};
use std::convert::Infallible;
use std::{panic, thread};

/// Each file's relative path and contents, `results.json` first.
pub fn render_all(results: &Results) -> Vec<(String, String)> {
    let mut files = Vec::new();
    let Ok(()) = render_reports::<Infallible>(results, |path, contents| {
        files.push((path.to_owned(), contents));
        Ok(())
    });
    files.extend(reproducers(results));
    files
}

/// Hands over each file outside `findings/` as soon as it is ready, `results.json` first.
pub(crate) fn render_reports<E>(
    results: &Results,
    mut take: impl FnMut(&str, String) -> Result<(), E>,
) -> Result<(), E> {
    let overview = &Overview::new(results);
    thread::scope(|scope| {
        // It takes as long as all the others together.
        let junit = scope.spawn(|| junit_xml(overview));
        let json = serde_json::to_string(results).expect("results have no map, so no bad key");
        take(RESULTS_JSON, json + "\n")?;
        take(RESULTS_CSV, results_csv(results))?;
        take(FAILURES_CSV, failures_csv(results))?;
        if results.command == Command::Run {
            take(KNOWN_FINDINGS_CSV, known_findings_csv(results))?;
        }
        take(REPORT_MD, markdown::report(overview))?;
        take(INDEX_HTML, html::report(overview))?;
        take(JUNIT_XML, junit.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}

/// The files that set several drivers side by side.
pub(crate) fn render_comparison(matrix: &Matrix) -> [(&'static str, String); 2] {
    [(REPORT_MD, markdown::comparison(matrix)), (INDEX_HTML, html::comparison(matrix))]
}
