//! The summary that ends a run in the terminal.

use crate::case_result::CaseResult;
use crate::numbers::{counted, grouped};
use crate::overview::Overview;
use crate::results::{Finding, Results, Sweep};
use crate::text::{one_line, wrapped};

/// Further findings get their headline only, and past the second limit they are only counted.
const MOST_FINDINGS_IN_FULL: usize = 50;
const MOST_FINDINGS: usize = 120;
const MOST_LISTED: usize = 20;
const MOST_EXAMPLES: usize = 3;

/// The run as plain text of about 100 columns. Its last line has the counts and the verdict.
pub fn summary(results: &Results) -> String {
    let overview = Overview::new(results);
    let fuzz = results
        .fuzz_totals()
        .map(|totals| format!("Fuzz: {totals}\n      {}", results.rules_exercised()));
    let skips = results.skip_reasons();
    let sections = [
        heading(results),
        findings(&overview),
        listed("Failures without a finding", &results.unexplained_failures(), case_line),
        results.sweeps.iter().flat_map(sweep).collect(),
        fuzz.into_iter().collect(),
        listed(
            "Better than the baseline, which needs updating",
            &results.improvements(),
            case_line,
        ),
        listed("Skipped", &skips, |(reason, n)| fitted(&format!("  {:>7}  ", grouped(n)), reason)),
        vec![format!("{}. {}.", overview.tally(), overview.verdict())],
    ];
    let sections = sections.iter().filter(|lines| !lines.is_empty());
    sections.map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
}

fn fitted(lead: &str, text: &str) -> String {
    wrapped(lead, &one_line(text), 100)
}

fn heading(results: &Results) -> Vec<String> {
    let driver = &results.driver;
    let own_words = [&driver.renderer, &driver.version, &driver.vendor].map(String::as_str);
    let own_words: Vec<&str> = own_words.into_iter().filter(|text| !text.is_empty()).collect();
    let mut lines = vec![fitted("Driver: ", &format!("{}: {}", driver.name, own_words.join(", ")))];
    if !results.filters.is_empty() {
        lines.push(fitted("Filter: ", &results.filters.join(" ")));
    }
    if !results.shards.is_empty() {
        lines.push(fitted("Shards: ", &results.shard_list()));
    }
    lines.extend(results.notices().iter().map(|notice| fitted("Note:   ", notice)));
    lines
}

fn findings(overview: &Overview) -> Vec<String> {
    let (unexpected, expected) = overview.split_findings();
    let mut lines = Vec::new();
    if !unexpected.is_empty() {
        let noun = if overview.results.has_baseline { "unexpected finding" } else { "finding" };
        lines.push(format!("{}:", counted(unexpected.len(), noun)));
        for (at, finding) in unexpected.iter().take(MOST_FINDINGS).enumerate() {
            lines.push(headline(finding));
            if at < MOST_FINDINGS_IN_FULL {
                lines.extend(evidence(finding));
            }
        }
        lines.extend(remainder(unexpected.len(), MOST_FINDINGS));
    }
    if !expected.is_empty() {
        lines.push(format!("{} expected by the baseline.", counted(expected.len(), "finding")));
    }
    lines
}

fn headline(finding: &Finding) -> String {
    let cases = counted(finding.cases.len(), "case");
    let order = if finding.needs_predecessors { ", only after other cases" } else { "" };
    fitted(&format!("  {:8}", finding.status), &format!("{} ({cases}{order})", finding.title))
}

fn evidence(finding: &Finding) -> [String; 2] {
    let names = format!("{}, rule {}", finding.name, finding.detail.rule);
    [finding.detail.contrast(), names].map(|text| fitted(&" ".repeat(12), &text))
}

fn sweep(sweep: &Sweep) -> Vec<String> {
    let title = format!("{} through {}: {}", sweep.input, sweep.map, sweep.totals());
    let mut lines = vec![fitted("Sweep of ", &title)];
    for readback in &sweep.readbacks {
        let (error, rounding) = (readback.worst_error(), readback.rounding.in_words());
        let output = one_line(&readback.output);
        lines.push(format!("  read as {output:7} worst error {error:9} rounding: {rounding}"));
    }
    for script in sweep.examples.iter().take(MOST_EXAMPLES) {
        let leads = std::iter::once("  example: ").chain(std::iter::repeat("           "));
        lines.extend(leads.zip(script.lines()).map(|(lead, call)| fitted(lead, call)));
    }
    lines
}

fn case_line(case: &&CaseResult) -> String {
    format!("  {:8}{}", case.status, one_line(&case.name))
}

fn listed<T>(title: &str, items: &[T], line: impl Fn(&T) -> String) -> Vec<String> {
    let title = (!items.is_empty()).then(|| format!("{title}:"));
    let lines = items.iter().take(MOST_LISTED).map(line);
    title.into_iter().chain(lines).chain(remainder(items.len(), MOST_LISTED)).collect()
}

fn remainder(total: usize, shown: usize) -> Option<String> {
    (total > shown).then(|| format!("  and {} more", grouped(total - shown)))
}
