//! `junit.xml`: a testcase for each case, which fails when the case's outcome is unexpected.

use crate::analysis::{Overview, detail_text};
use crate::results::{CaseResult, Command, Finding, Outcome, Results, Status};
use crate::text::{one_line, printable};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite, XmlString};
use std::collections::HashMap;
use std::time::Duration;

/// Only so many cases of each finding have their whole mismatch, and the others their message. This
/// keeps the file of a broken driver quick to write, and within what CI servers read.
const MOST_EXPLAINED: usize = 20;

/// An `XmlString` is slow to make and quick to copy, and most texts recur.
#[derive(Default)]
struct Texts(HashMap<String, XmlString>);

impl Texts {
    fn get(&mut self, text: &str) -> XmlString {
        if let Some(known) = self.0.get(text) {
            return known.clone();
        }
        self.0.entry(text.into()).or_insert(printable(text).into()).clone()
    }
}

pub(super) fn junit_xml(overview: &Overview) -> String {
    let results = overview.results;
    let mut suite = empty_suite(results);
    suite.add_test_cases((!results.complete).then(|| incompleteness(results)));
    let (mut texts, mut explained) = (Texts::default(), vec![0; results.findings.len()]);
    for case in results.sorted_cases() {
        let has_account = case.detail.is_some() || case.is_flaky;
        let account = has_account.then(|| {
            let Some(&[at, ..]) = overview.findings_by_case.get(&*case.name).map(Vec::as_slice)
            else {
                return explanation(results, case, None).into();
            };
            explained[at] += 1;
            match explained[at] {
                ..=MOST_EXPLAINED => explanation(results, case, Some(&results.findings[at])).into(),
                _ => {
                    let Finding { name, detail, .. } = &results.findings[at];
                    texts.get(&format!(
                        "finding {}, rule {}",
                        one_line(name),
                        one_line(&detail.rule)
                    ))
                }
            }
        });
        let mut test = test_case(case, account, &mut texts);
        test.classname = Some(texts.get(class_name(results.command, &case.name)));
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
    let remarks = driver.remarks.iter().map(String::as_str);
    let notices: Vec<String> = results.notices().into_iter().chain(remarks).map(one_line).collect();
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

fn explanation(results: &Results, case: &CaseResult, finding: Option<&Finding>) -> String {
    let mut text = format!("{}\n", case.outcome());
    text.extend(case.detail.as_ref().map(|detail| detail_text(detail, &results.rules)));
    for (label, value) in [("note", case.note.as_ref()), ("finding", finding.map(|f| &f.name))] {
        text.extend(value.map(|value| format!("    {label:10}{}\n", one_line(value))));
    }
    text
}

fn test_case(case: &CaseResult, account: Option<XmlString>, texts: &mut Texts) -> TestCase {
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
        status.set_message(texts.get(&message));
    }
    let mut output = None;
    match &mut status {
        TestCaseStatus::NonSuccess { ty, description, .. } => {
            *ty = Some(texts.get(&case.outcome().to_string()));
            *description = account;
        }
        _ => output = account,
    }
    let mut test = TestCase::new(printable(&case.name), status);
    test.set_time(duration(case.seconds)).system_out = output;
    test
}
