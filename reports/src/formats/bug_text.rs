//! A finding as a text to paste into a bug tracker.
//!
//! All that comes from the driver or the script is indented, so it stays text where Markdown is
//! rendered and reads well where it is not.

use super::paths::{c_path, script_path};
use crate::analysis::find_rule;
use crate::results::{Finding, Results};
use crate::text::{clipped, counted, one_line, printable, wrapped};

const COLUMNS: usize = 96;
const MOST_STEPS: usize = 40;
const MOST_STEP_CHARACTERS: usize = 600;
const MOST_NAMES: usize = 40;
const MOST_SOURCES: usize = 8;

pub(super) fn bug_text(finding: &Finding, results: &Results) -> String {
    let sections = [
        ("Driver:", driver(results)),
        ("Steps, in a new compatibility context:", steps(finding)),
        ("Expected and observed:", outcome(finding)),
        ("Also seen:", finding.scope(MOST_NAMES).map(|text| folded(&text)).into_iter().collect()),
        ("What the specification says:", citation(finding, results)),
        ("To reproduce it:", reproduction(finding, results)),
    ];
    let mut text = one_line(&finding.title) + "\n";
    for (heading, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
        text += &format!("\n{heading}\n\n");
        text.extend(lines.iter().flat_map(|text| text.lines()).map(|line| format!("    {line}\n")));
    }
    text
}

fn folded(text: &str) -> String {
    wrapped("", &printable(&clipped(text, 2000)), COLUMNS)
}

fn driver(results: &Results) -> Vec<String> {
    let driver = &results.driver;
    let facts = [
        ("renderer", driver.renderer.as_str()),
        ("version", &driver.version),
        ("vendor", &driver.vendor),
        ("opened as", driver.portable_name()),
    ];
    let facts = facts.iter().filter(|(_, value)| !value.is_empty());
    facts.map(|(label, value)| format!("{label:10}{}", one_line(value))).collect()
}

fn steps(finding: &Finding) -> Vec<String> {
    let calls = finding.script.lines();
    let step = |call| printable(&clipped(call, MOST_STEP_CHARACTERS));
    let mut steps: Vec<String> = calls.clone().take(MOST_STEPS).map(step).collect();
    if let more @ 1.. = calls.count().saturating_sub(MOST_STEPS) {
        steps.push(format!("// and {}, which the reproducer has", counted(more, "more call")));
    }
    steps.extend(finding.caveats().iter().map(|caveat| format!("// {caveat}")));
    steps
}

fn outcome(finding: &Finding) -> Vec<String> {
    let detail = &finding.detail;
    let mut lines = detail.mismatch_lines();
    let may_vary = !detail.is_repeatable && !finding.never_returns();
    lines.extend(may_vary.then(|| "What is observed may vary between runs.".into()));
    lines.extend(detail.stderr_lines());
    lines
}

fn citation(finding: &Finding, results: &Results) -> Vec<String> {
    let Some(rule) = find_rule(&results.rules, &finding.detail.rule) else { return Vec::new() };
    let sources = rule.sources.iter().take(MOST_SOURCES);
    let sources = sources.map(|source| format!("- {}", one_line(source)));
    std::iter::once(folded(&rule.statement)).chain(sources).collect()
}

fn reproduction(finding: &Finding, results: &Results) -> Vec<String> {
    let file_name = |path: String| path.rsplit('/').next().unwrap_or_default().to_owned();
    let program = finding.c_program.as_ref().map(|_| {
        let name = file_name(c_path(&finding.name));
        folded(&format!("Build {name} as its first comment says. It exits with 0 once fixed."))
    });
    let script =
        format!("With pixelproof: pixelproof check {}", file_name(script_path(&finding.name)));
    let origin = format!(
        "Found by pixelproof {}: {}, rule {}, {}.",
        results.version,
        finding.label().to_lowercase(),
        finding.detail.rule,
        finding.extent()
    );
    program.into_iter().chain([script, folded(&origin)]).collect()
}
