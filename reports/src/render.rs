//! The files of a results folder, in memory.

use crate::results::Results;
use crate::{csv_files, html, junit, markdown, reproducer};
use std::convert::Infallible;
use std::{panic, thread};

pub(crate) const RESULTS_JSON: &str = "results.json";

/// Each file's relative path and contents, `results.json` first.
pub fn render_all(results: &Results) -> Vec<(String, String)> {
    let mut files = Vec::new();
    let Ok(()) = render_each::<Infallible>(results, |path, contents| {
        files.push((path.to_owned(), contents));
        Ok(())
    });
    files
}

/// Hands over each file as soon as it is ready, `results.json` first.
pub(crate) fn render_each<E>(
    results: &Results,
    mut take: impl FnMut(&str, String) -> Result<(), E>,
) -> Result<(), E> {
    thread::scope(|scope| {
        // It takes as long as all the others together.
        let junit = scope.spawn(|| junit::junit_xml(results));
        let json = serde_json::to_string(results).expect("results have no map, so no bad key");
        take(RESULTS_JSON, json + "\n")?;
        take("results.csv", csv_files::results_csv(results))?;
        take("failures.csv", csv_files::failures_csv(results))?;
        take("report.md", markdown::report(results))?;
        take("index.html", html::report(results))?;
        for (path, contents) in reproducer::reproducers(results) {
            take(&path, contents)?;
        }
        take("junit.xml", junit.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
