//! The first screen: the scorecard, the worst findings, and fifty lines.

use crate::sample::{self, about, case, finding};
use pixelproof_oracle::internal::Aspect;
use pixelproof_reports::Status::{self, *};
use pixelproof_reports::internal::*;
use rstest::rstest;

fn row(results: &Results, function: &str) -> Vec<String> {
    let text = summary(results);
    let line = text.lines().find(|line| line.starts_with(function)).unwrap();
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(Into::into).collect()
}

fn scored(cases: impl IntoIterator<Item = CaseResult>) -> Results {
    let cases = cases.into_iter().map(|case| about("glPixelMapusv", Aspect::Errors, case));
    Results { cases: cases.collect(), ..sample::run(&[]) }
}

#[rstest]
#[case(&[Pass, Pass, Skip], &["2 pass"])]
#[case(&[Skip], &["untested"])]
#[case(&[Pass, Warn], &["1 of 2 warn"])]
#[case(&[Pass, Warn, Fail, Crash, Timeout], &["3 of 5 fail", "(1 crashed, 1 hung)"])]
fn a_cell_counts_the_cases_of_its_subject_and_aspect(
    #[case] statuses: &[Status],
    #[case] ending: &[&str],
) {
    let results = scored(statuses.iter().map(|status| case("a", *status)));
    let untested = ["glPixelMapusv", "untested", "untested", "untested"];
    assert_eq!(row(&results, "glPixelMapusv"), [&untested, ending].concat());
    assert_eq!(row(&results, "glPixelMapuiv")[1..], ["untested"; 4]);
}

#[test]
fn neither_a_baseline_nor_a_flake_makes_a_cell_clean() {
    let listed = sample::with_baseline(scored([case("a", Fail)]), "a,Fail");
    assert_eq!(row(&listed, "glPixelMapusv")[4], "1 of 1 fail");
    assert_eq!(row(&scored([sample::flake("a")]), "glPixelMapusv")[4], "1 of 1 flake");
}

#[test]
fn a_skip_whose_reason_is_a_finding_names_it() {
    let blocked = CaseResult { blocked_by: Some("query".into()), ..case("b", Skip) };
    let mut results = scored([case("a", Pass), blocked]);
    results.findings = vec![finding("other", Crash, &[]), finding("query", Fail, &[])];
    assert_eq!(row(&results, "glPixelMapusv")[4..], ["1 of 2 ran", "#2 (1 blocked)"]);
    assert!(summary(&results).contains("1 case  blocked by #2: The title of query"));
    let markdown = sample::file(&results, "report.md");
    assert!(markdown.contains("| 1 | Blocked by finding 2: The title of query |"));
}

#[test]
fn findings_rank_by_severity_and_then_by_their_cases() {
    use Severity::*;
    let order = [Damage, Hang, WrongData, WrongData, RareWrongData, MissingError, Warning];
    let mut findings: Vec<Finding> = (order.into_iter().enumerate())
        .map(|(at, severity)| Finding { severity, ..finding(&format!("{}", 9 - at), Fail, &[]) })
        .collect();
    findings[2].cases.push("a".into());
    let mut ranked: Vec<Finding> = findings.iter().rev().cloned().collect();
    rank(&mut ranked);
    assert_eq!(ranked, findings);
}

#[rstest]
fn the_summary_fits_a_screen_and_the_full_one_has_everything(
    #[values(0, 1, 5, 9, 30, 400)] count: usize,
    #[values(1, 60)] words: usize,
    #[values(false, true)] has_baseline: bool,
) {
    let mut results = sample::everything();
    let text = |number| format!("{} n{number}.", vec!["word"; words].join(" "));
    results.findings.clear();
    for number in 0..count {
        let name = format!("case_{number}");
        results.findings.push(Finding { title: text(number), ..finding(&name, Fail, &[&name]) });
        let skipped = CaseResult { note: Some(text(number)), ..case(&format!("{name}s"), Skip) };
        results.cases.extend([case(&name, Fail), skipped, sample::flake(&format!("{name}f"))]);
        results.driver.remarks.push(text(number));
    }
    if has_baseline {
        results = sample::with_baseline(results, "pixelproof.map.initial,Fail");
    }
    let (screen, full) = (summary(&results), full_summary(&results));
    assert!(screen.lines().count() < 50, "{screen}");
    assert!(count == 0 || screen.contains("findings/case_0.gls"), "{screen}");
    assert!(count < 30 || screen.contains("--verbose"), "{screen}");
    assert!((0..count).all(|number| full.contains(&format!("findings/case_{number}.gls"))));
    assert!(!full.contains(" more\n"), "{full}");
}

#[test]
fn a_finding_behind_the_scorecard_is_on_the_screen_whatever_its_rank() {
    let mut results = scored([case("a", Warn)]);
    results.findings = (1..100).map(|number| finding(&format!("n{number}"), Fail, &[])).collect();
    results.findings.push(finding("last", Warn, &["a"]));
    assert!(summary(&results).contains("#100 Warning       The title of last"));
}
