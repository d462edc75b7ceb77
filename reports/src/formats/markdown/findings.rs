//! The findings in one driver's `report.md`.

use super::syntax::{MOST_FINDINGS, blocks, code, code_block, prose, remainder, section, table};
use crate::analysis::{FIRST_FINDINGS, Overview, find_rule, severity_tally};
use crate::formats::paths::bug_text_path;
use crate::results::{Finding, Results};
use crate::text::{clipped, grouped};

const MOST_CHANGES: usize = 40;
const MOST_NAMES: usize = 8;
const EVIDENCE_BYTES: usize = 25_000;
const MOST_SCRIPT_LINES: usize = 12;

/// The findings that are not as the baseline lists them.
pub(super) fn changes(overview: &Overview) -> String {
    let rows = overview.changes.iter().take(MOST_CHANGES).map(|change| {
        let finding = change.position.map(|at| (at + 1, &overview.results.findings[at]));
        vec![
            change.novelty.word().into(),
            finding.map(|(number, _)| number.to_string()).unwrap_or_default(),
            finding.map_or("", |(_, finding)| finding.label()).into(),
            prose(&change.title),
            prose(&change.how),
        ]
    });
    let body = [
        table(&["Change", "No.", "Severity", "Finding", "Cases"], rows),
        remainder(overview.changes.len(), MOST_CHANGES),
        overview.change_notice().unwrap_or_default().into(),
    ];
    section("Against the baseline", &body)
}

/// The worst few, where the table of all would not make them plain.
pub(super) fn first_findings(overview: &Overview) -> String {
    let findings = &overview.results.findings;
    if overview.results.has_baseline || findings.len() <= FIRST_FINDINGS {
        return String::new();
    }
    let (first, rest) = findings.split_at(FIRST_FINDINGS);
    let item = |(number, finding): (usize, &Finding)| {
        let gist = match finding.never_returns() {
            true => code(&finding.detail.call),
            false => prose(&finding.repeatable_detail().contrast()),
        };
        format!(
            "{number}. **{}:** {} ({}): {}. Bug report: {}",
            finding.label(),
            prose(&finding.title),
            finding.extent(),
            gist,
            code(&bug_text_path(&finding.name)),
        )
    };
    let list = (1..).zip(first).map(item).collect::<Vec<_>>().join("\n");
    let rest = format!("The other {} follow: {}.", grouped(rest.len()), severity_tally(rest));
    section("Fix first", &[list, rest])
}

pub(super) fn all_findings(overview: &Overview) -> String {
    let findings = &overview.results.findings;
    let rows = findings.iter().enumerate().take(MOST_FINDINGS).map(|(at, finding)| {
        let mark = if overview.is_expected(at) { " (expected)" } else { "" };
        vec![
            (at + 1).to_string(),
            format!("{}{mark}", finding.label()),
            prose(&finding.title),
            code(&finding.detail.rule),
            grouped(finding.cases.len()),
        ]
    });
    let body = [
        table(&["No.", "Severity", "Finding", "Rule", "Cases"], rows),
        remainder(findings.len(), MOST_FINDINGS),
        folded_evidence(overview.results, &overview.unexpected_findings()),
    ];
    section("Findings", &body)
}

fn folded_evidence(results: &Results, findings: &[(usize, &Finding)]) -> String {
    let mut bytes = 0;
    let fits = |text: &String| {
        bytes += text.len();
        bytes <= EVIDENCE_BYTES
    };
    let shown = findings.iter().map(|(at, finding)| evidence(results, at + 1, finding));
    let shown: Vec<String> = shown.take_while(fits).collect();
    if shown.is_empty() {
        return String::new();
    }
    blocks(&[
        "<details>\n<summary>Evidence and reproducers</summary>".into(),
        blocks(&shown),
        remainder(findings.len(), shown.len()),
        "</details>".into(),
    ])
}

fn evidence(results: &Results, number: usize, finding: &Finding) -> String {
    let rule = find_rule(&results.rules, &finding.detail.rule).map(|rule| {
        format!("Rule: {} ({})", prose(&rule.statement), prose(&rule.sources.join("; ")))
    });
    let lines = finding.script.lines();
    let mut script: Vec<String> =
        lines.clone().take(MOST_SCRIPT_LINES).map(|call| clipped(call, 200)).collect();
    if lines.count() > MOST_SCRIPT_LINES {
        script.push("// ...".into());
    }
    blocks(&[
        format!("### {number}. {}", code(&finding.name)),
        finding.scope(MOST_NAMES).map(|it| format!("Seen {}.", prose(&it))).unwrap_or_default(),
        rule.unwrap_or_default(),
        finding.caveats().join(" "),
        code_block("c", &script.join("\n")),
        code_block("text", &finding.repeatable_detail().mismatch_lines().join("\n")),
    ])
}
