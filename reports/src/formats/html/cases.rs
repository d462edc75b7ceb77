//! The cases, as data for the page's script: ten thousand table rows would be slow to open.

use super::budget::Budget;
use crate::analysis::Overview;
use crate::results::{CaseResult, Outcome};
use crate::text::{one_line, printable};
use std::cmp::Reverse;
use std::fmt::Write;

/// A JSON array with a line for each case, the unexpected and the worst first:
/// `[name, outcome, positions of its findings, detail]`. The detail is null if it did not fit.
pub(super) fn cases_json(overview: &Overview) -> String {
    let findings = &overview.findings_by_case;
    let mut cases = overview.results.sorted_cases();
    cases.sort_by_cached_key(|case| {
        let outcome = case.outcome();
        (
            !outcome.is_unexpected(),
            outcome == Outcome::ExpectedFail,
            Reverse((case.status, case.is_flaky)),
        )
    });
    let (mut budget, mut has_room) = (Budget::CASE_DETAILS, true);
    let mut text = String::from("[");
    for case in cases {
        let detail = match () {
            () if case.note.is_none() && case.detail.is_none() => Some(r#""""#.into()),
            () if has_room => Some(json(&explanation(case))).filter(|it| budget.admits(it.len())),
            () => None,
        };
        has_room &= detail.is_some();
        let findings = findings.get(case.name.as_str()).map_or(&[][..], Vec::as_slice);
        let (name, detail) = (json(&printable(&case.name)), detail.as_deref().unwrap_or("null"));
        write!(text, "\n[{name},\"{}\",{findings:?},{detail}],", case.outcome())
            .expect("text can be written to memory");
    }
    text.trim_end_matches(',').to_owned() + "\n]"
}

fn explanation(case: &CaseResult) -> String {
    let mut lines: Vec<String> = case.note.iter().map(|note| one_line(note)).collect();
    if let Some(detail) = &case.detail {
        lines.extend(detail.mismatch_lines());
        lines.push(format!("{:10}{}", "rule", one_line(&detail.rule)));
        lines.extend(detail.stderr_lines());
    }
    lines.join("\n")
}

/// Only a `<` can end a script element or open a comment in one.
fn json(text: &str) -> String {
    serde_json::to_string(text).expect("any string is JSON").replace('<', "\\u003C")
}
