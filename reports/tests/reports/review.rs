//! Which findings are new, changed or fixed, against a baseline and between two runs.

use crate::sample::{self, finding};
use pixelproof_reports::Baseline;
use pixelproof_reports::Status::{self, *};
use pixelproof_reports::internal::*;

/// A run of the cases `a` to `h`, which pass unless a finding has them.
fn run(findings: &[(&str, Status, &[&str])]) -> Results {
    let status = |case| findings.iter().find(|it| it.2.contains(&case)).map_or(Pass, |it| it.1);
    let cases = ["a", "b", "c", "d", "e", "f", "g", "h"].map(|case| (case, status(case)));
    let mut findings: Vec<_> = findings.iter().map(|it| finding(it.0, it.1, it.2)).collect();
    rank(&mut findings);
    Results { findings, ..sample::run(&cases) }
}

fn before() -> Results {
    run(&[
        ("stays", Fail, &["a"]),
        ("goes", Fail, &["b"]),
        ("grows", Fail, &["c"]),
        ("worsens", Fail, &["e"]),
        ("old_warning", Warn, &["f"]),
    ])
}

fn after() -> Results {
    run(&[
        ("stays", Fail, &["a"]),
        ("grows", Fail, &["c", "d"]),
        ("worsens", Crash, &["e"]),
        ("old_warning", Warn, &["f"]),
        ("new_warning", Warn, &["g"]),
        ("comes", Fail, &["h"]),
    ])
}

/// The terminal's line for each change, without numbers, severities and spacing.
fn changes(results: &Results) -> Vec<String> {
    let text = full_summary(results);
    let lines = text.lines().skip_while(|line| *line != "Against the baseline:").skip(1);
    let lines = lines.take_while(|line| line.starts_with(' ')).filter(|l| !l.starts_with("   "));
    let words =
        |line: &str| format!("{} {}", line[..9].trim(), line[28..].replace("The title of ", ""));
    lines.map(words).collect()
}

const CHANGES: [&str; 5] = [
    "New comes (1 case)",
    "New new_warning (1 case)",
    "Changed worsens (1 case with another status)",
    "Changed grows (1 more case)",
    "Fixed goes (1 case now passes)",
];

#[test]
fn a_run_leads_with_what_departs_from_its_known_findings() {
    let results = sample::with_baseline(after(), &sample::file(&before(), "known-findings.csv"));
    assert_eq!(changes(&results), CHANGES);
    for text in [summary(&results), sample::file(&results, "report.md")] {
        assert!(text.contains("2 new findings, 2 changed, 1 fixed"), "{text}");
    }
}

#[test]
fn a_failures_csv_beside_its_results_knows_their_findings_and_warnings() {
    let dir = tempfile::tempdir().unwrap();
    save(&before(), dir.path()).unwrap();
    let path = dir.path().join("failures.csv");
    let mut baseline: Baseline = std::fs::read_to_string(&path).unwrap().parse().unwrap();
    recall_findings(&mut baseline, &path);
    let mut results = after();
    apply_baseline(&mut results, &baseline);
    assert_eq!(changes(&results), CHANGES);
}

#[test]
fn a_baseline_without_warnings_says_that_it_cannot_tell_old_ones() {
    let results = sample::with_baseline(after(), &sample::file(&before(), "failures.csv"));
    assert!(changes(&results).contains(&"New old_warning (1 case)".into()));
    assert!(
        changes(&results).contains(&"Fixed What was listed under b (1 case now passes)".into())
    );
    assert!(summary(&results).contains("The baseline lists no warnings"));
}

#[test]
fn a_run_matches_its_own_known_findings_under_any_names_and_hands_them_on() {
    let known = sample::file(&before(), "known-findings.csv");
    let mut again = before();
    again.findings.iter_mut().for_each(|finding| finding.name.push_str(".untried"));
    let again = sample::with_baseline(again, &known);
    assert!(changes(&again).is_empty() && summary(&again).ends_with("Matches the baseline.\n"));
    assert_eq!(sample::file(&again, "known-findings.csv"), known);
    assert!(diff(&before(), &again).to_string().ends_with("No changes.\n"));
}

#[test]
fn a_finding_whose_cases_did_not_run_is_not_fixed() {
    let skipped = sample::run(&[("b", Skip)]);
    assert!(!diff(&before(), &skipped).to_string().contains("Fixed"));
    let results = sample::with_baseline(skipped, &sample::file(&before(), "known-findings.csv"));
    assert!(changes(&results).is_empty());
}

#[test]
fn a_diff_leads_with_the_same_findings() {
    insta::assert_snapshot!(diff(&before(), &after()));
}

#[test]
fn another_wrong_answer_to_the_same_script_is_a_change() {
    let mut other = before();
    other.findings[0].detail.observed = "9".into();
    assert!(diff(&before(), &other).to_string().contains("(gave 7.5, gives 9)"));
}
