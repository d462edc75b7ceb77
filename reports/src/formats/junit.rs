//! `junit.xml`: a testcase for each case, which fails when the case's outcome is unexpected.

use crate::analysis::{Overview, detail_text};
use crate::results::{CaseResult, Command, Finding, Outcome, Results, Status};
use crate::text::{one_line, printable};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite, XmlString};
use std::collections::HashMap;
use std::time::Duration;

pub(super) fn junit_xml(overview: &Overview) -> String {
    let (results, findings) = (overview.results, &overview.findings_by_case);
    let mut suite = empty_suite(results);
    suite.add_test_cases((!results.complete).then(|| incompleteness(results)));
    // An `XmlString` is slow to make and quick to copy.
    let mut classes: HashMap<&str, XmlString> = HashMap::new();
    for case in results.sorted_cases() {
        let finding = findings.get(case.name.as_str()).map(|at| &results.findings[at[0]]);
        let class = class_name(results.command, &case.name);
        let mut test = test_case(case, explanation(results, case, finding));
        test.classname =
            Some(classes.entry(class).or_insert_with(|| printable(class).into()).clone());
        suite.add_test_case(test);
    }
    let mut report = Report::new("pixelproof");
    report.set_time(duration(results.seconds)).add_test_suite(suite);
    report.to_string().expect("XML can be written to memory")
}

/// CI servers show no notes, and would take the cases that are there for the whole run.
fn incompleteness(results: &Results) -> TestCase {
    let notes: Vec<String> = results.notes.iter().map(|note| one_line(note)).collect();
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
    status.set_type("Incomplete").set_description(notes.join("\n"));
    status.set_message(one_line(format!("The run is incomplete. {}", notes.join(" ")).trim_end()));
    let mut test = TestCase::new("the run is complete", status);
    test.set_classname("pixelproof");
    test
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or_default()
}

fn empty_suite(results: &Results) -> TestSuite {
    let driver = &results.driver;
    let name = format!("pixelproof {} on {}", results.command.word(), driver.portable_name());
    let mut suite = TestSuite::new(one_line(&name));
    suite.set_time(duration(results.seconds));
    for (name, value) in [
        ("vendor", &driver.vendor),
        ("renderer", &driver.renderer),
        ("version", &driver.version),
        ("complete", &results.complete.to_string()),
    ] {
        suite.add_property((name, one_line(value).as_str()));
    }
    let notices: Vec<String> = results.notices().into_iter().map(one_line).collect();
    if !notices.is_empty() {
        suite.set_system_out(notices.join("\n"));
    }
    suite
}

/// The first two parts of a dotted name, by which CI servers group the cases.
fn class_name(command: Command, case: &str) -> &str {
    match (command, case.match_indices('.').nth(1)) {
        (Command::Check, _) => "pixelproof.check",
        (_, Some((end, _))) => &case[..end],
        (_, None) => "pixelproof",
    }
}

fn explanation(results: &Results, case: &CaseResult, finding: Option<&Finding>) -> Option<String> {
    let detail = case.detail.as_ref().map(|detail| detail_text(detail, &results.rules));
    let mut text = format!("\n{}", detail.or_else(|| case.is_flaky.then(String::new))?);
    for (label, value) in [("note", case.note.as_ref()), ("finding", finding.map(|f| &f.name))] {
        text.extend(value.map(|value| format!("    {label:10}{}\n", one_line(value))));
    }
    Some(text)
}

fn test_case(case: &CaseResult, explanation: Option<String>) -> TestCase {
    let contrast = || case.detail.as_ref().map_or(case.status.to_string(), |d| d.contrast());
    let failure = || TestCaseStatus::non_success(NonSuccessKind::Failure);
    let (mut status, message) = match case.outcome() {
        Outcome::Plain(Status::Pass | Status::Warn) | Outcome::Flake => {
            (TestCaseStatus::success(), None)
        }
        Outcome::Plain(Status::Skip) => {
            (TestCaseStatus::skipped(), case.note.as_deref().map(one_line))
        }
        Outcome::Plain(Status::Fail) => (failure(), Some(contrast())),
        Outcome::Plain(Status::Timeout | Status::Crash) => {
            (TestCaseStatus::non_success(NonSuccessKind::Error), Some(contrast()))
        }
        // JUnit has no expected failure. A skip neither fails the job nor counts as a pass.
        Outcome::ExpectedFail => {
            (TestCaseStatus::skipped(), Some(format!("{}, as the baseline expects", case.status)))
        }
        Outcome::UnexpectedImprovement(status) => {
            (failure(), Some(format!("{status} is better than the baseline, which needs updating")))
        }
    };
    if let Some(message) = message {
        status.set_message(message);
    }
    let mut output = None;
    match &mut status {
        TestCaseStatus::NonSuccess { ty, description, .. } => {
            *ty = Some(case.outcome().to_string().into());
            *description = explanation.map(XmlString::from);
        }
        _ => output = explanation.map(|text| format!("{}{text}", case.outcome()).into()),
    }
    let mut test = TestCase::new(printable(&case.name), status);
    test.set_time(duration(case.seconds)).system_out = output;
    test
}
