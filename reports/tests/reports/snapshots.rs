//! Each format as an insta snapshot. `tests/data` holds the results of the runner's test drivers.

use crate::sample;
use insta::assert_snapshot;
use pixelproof_reports::internal::*;
use std::collections::BTreeMap;
use std::path::Path;

fn test_drivers() -> BTreeMap<String, Results> {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").read_dir().unwrap();
    let named =
        |path: &Path| (path.file_stem().unwrap().display().to_string(), load(path).unwrap());
    let drivers: BTreeMap<_, _> = files.map(|file| named(&file.unwrap().path())).collect();
    assert!(drivers.len() >= 2);
    drivers
}

/// The text with whatever lies between each `start` and the next `end` left out.
fn elided(text: &str, start: &str, end: &str) -> String {
    let mut parts = text.split(start);
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |kept, part| format!("{kept}{start}...{}", &part[part.find(end).unwrap()..]))
}

fn without_assets(html: &str) -> String {
    elided(&elided(html, "<style>", "</style>"), "<script>", "</script>")
}

/// The C programs and the list of rules are the runner's, and would bury the page's own changes.
fn without_bulk(results: &Results) -> Results {
    let mut results = results.clone();
    let is_cited =
        |rule: &RuleInfo| results.findings.iter().any(|f| f.detail.rule == rule.coverage.name);
    results.rules.retain(is_cited);
    results.functions.retain(|function| function.failures > 0);
    for program in results.findings.iter_mut().filter_map(|finding| finding.c_program.as_mut()) {
        *program = "...".into();
    }
    results
}

fn assert_every_format(name: &str, results: &Results) {
    assert_snapshot!(format!("{name}.summary"), summary(results), "terminal");
    for path in ["report.md", "junit.xml", "results.csv", "failures.csv"] {
        assert_snapshot!(format!("{name}.{path}"), sample::file(results, path), path);
    }
    let page = without_assets(&sample::file(&without_bulk(results), "index.html"));
    assert_snapshot!(format!("{name}.index.html"), page, "index.html");
    let scripts = render_all(results)
        .into_iter()
        .filter(|(path, _)| path.ends_with(".gls") || path.ends_with(".txt"));
    let scripts: String = scripts.map(|(path, script)| format!("==> {path}\n{script}\n")).collect();
    assert_snapshot!(format!("{name}.findings"), scripts, "findings/*.gls and *.txt");
}

#[test]
fn each_test_driver() {
    for (name, results) in test_drivers() {
        assert_every_format(&name, &results);
    }
}

#[test]
fn the_test_drivers_side_by_side() {
    let runs: Vec<Results> = test_drivers().into_values().collect();
    let page = without_assets(&sample::comparison_file(&runs, "index.html"));
    assert_snapshot!("comparison.index.html", page);
    assert_snapshot!("comparison.report.md", sample::comparison_file(&runs, "report.md"));
}

#[test]
fn every_picture_and_status_against_a_baseline() {
    let baseline = "pixelproof.map.clamp,Fail\npixelproof.map.initial,Crash";
    assert_every_format("baselined", &sample::with_baseline(sample::everything(), baseline));
    assert_snapshot!("everything.full_summary", full_summary(&sample::everything()));
    let known = sample::file(&sample::everything(), "known-findings.csv");
    assert_snapshot!("everything.known-findings.csv", known);
}
