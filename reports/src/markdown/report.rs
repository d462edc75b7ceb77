//! One driver's `report.md`.

use super::syntax::{blocks, code, code_block, prose, section, table};
use super::{MOST_FINDINGS, portable_case, portable_notices, remainder};
use crate::case_result::CaseResult;
use crate::numbers::grouped;
use crate::overview::{Overview, find_rule};
use crate::results::{Command, Finding, Results};
use crate::text::clipped;

const MOST_ROWS: usize = 30;
const EVIDENCE_BYTES: usize = 30_000;
const MOST_SCRIPT_LINES: usize = 12;

pub(crate) fn report(results: &Results) -> String {
    let overview = Overview::new(results);
    let notices = portable_notices(results).map(|notice| format!("> **Note:** {}", prose(&notice)));
    let scripts = results.cases.iter().filter(|_| results.command == Command::Check);
    blocks(&[
        format!(
            "# pixelproof {} on {}",
            results.command.word(),
            code(results.driver.portable_name())
        ),
        format!("**{}**: {}. {}.", overview.verdict(), overview.finding_tally(), overview.tally()),
        blocks(&notices.collect::<Vec<_>>()),
        facts(results),
        findings(&overview),
        cases("Scripts", results, scripts.collect()),
        cases("Failures without a finding", results, results.unexplained_failures()),
        cases("Better than the baseline", results, results.improvements()),
        sweeps(results),
        skips(results),
    ]) + "\n"
}

fn facts(results: &Results) -> String {
    let facts = [
        ("Renderer", code(&results.driver.renderer)),
        ("Version", code(&results.driver.version)),
        ("Vendor", code(&results.driver.vendor)),
        ("Filter", code(&results.filters.join(" "))),
        ("Shards", prose(&results.shard_list())),
        ("Fuzz", results.fuzz_totals().unwrap_or_default()),
        ("Coverage", format!("{}, {}", results.rules_exercised(), results.functions_exercised())),
    ];
    let facts = facts.iter().filter(|(_, value)| !value.is_empty());
    facts.map(|(name, value)| format!("- {name}: {value}")).collect::<Vec<_>>().join("\n")
}

fn findings(overview: &Overview) -> String {
    let (unexpected, expected) = overview.split_findings();
    let marked =
        unexpected.iter().map(|f| (f, "")).chain(expected.iter().map(|f| (f, " (expected)")));
    let rows = marked.take(MOST_FINDINGS).map(|(finding, mark)| {
        let (status, cases) = (format!("{}{mark}", finding.status), grouped(finding.cases.len()));
        vec![status, prose(&finding.title), code(&finding.detail.rule), cases]
    });
    let body = [
        table(&["Status", "Finding", "Rule", "Cases"], rows),
        remainder(overview.results.findings.len(), MOST_FINDINGS),
        folded_evidence(overview.results, &unexpected),
    ];
    section("Findings", &body)
}

fn folded_evidence(results: &Results, findings: &[&Finding]) -> String {
    let mut bytes = 0;
    let fits = |text: &String| {
        bytes += text.len();
        bytes <= EVIDENCE_BYTES
    };
    let shown: Vec<String> =
        findings.iter().map(|f| evidence(results, f)).take_while(fits).collect();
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

fn evidence(results: &Results, finding: &Finding) -> String {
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
        format!("### {}", code(&finding.name)),
        rule.unwrap_or_default(),
        code_block("c", &script.join("\n")),
        code_block("text", &finding.detail.repeatable_part().mismatch_lines().join("\n")),
    ])
}

fn cases(title: &str, results: &Results, cases: Vec<&CaseResult>) -> String {
    let mut rows: Vec<_> =
        cases.iter().map(|c| (portable_case(results, &c.name), c.status)).collect();
    rows.sort();
    let rows =
        rows.iter().take(MOST_ROWS).map(|(name, status)| vec![status.to_string(), code(name)]);
    section(title, &[table(&["Status", "Case"], rows), remainder(cases.len(), MOST_ROWS)])
}

fn sweeps(results: &Results) -> String {
    let rows = results.sweeps.iter().take(MOST_ROWS).flat_map(|sweep| {
        sweep.readbacks.iter().map(move |readback| {
            vec![
                prose(&sweep.input),
                code(&sweep.map),
                grouped(sweep.inputs),
                grouped(sweep.violations),
                prose(&readback.output),
                readback.worst_error(),
                prose(&readback.rounding.in_words()),
            ]
        })
    });
    let headings = ["Input", "Map", "Inputs", "Violations", "Read as", "Worst error", "Rounding"];
    section("Sweeps", &[table(&headings, rows), remainder(results.sweeps.len(), MOST_ROWS)])
}

fn skips(results: &Results) -> String {
    let reasons = results.skip_reasons();
    let rows = reasons.iter().take(MOST_ROWS).map(|(reason, n)| vec![grouped(n), prose(reason)]);
    section("Skipped", &[table(&["Cases", "Reason"], rows), remainder(reasons.len(), MOST_ROWS)])
}
