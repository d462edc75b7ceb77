//! One driver's `report.md`.

use super::findings::{all_findings, changes, first_findings};
use super::portable::{portable_case, portable_notices};
use super::syntax::{blocks, code, prose, remainder, section, table};
use crate::analysis::{ASPECT_HEADINGS, Grade, Overview};
use crate::results::{CaseResult, Command, Results};
use crate::text::{grouped, some_of};

const MOST_ROWS: usize = 30;
const MOST_FINDING_NUMBERS: usize = 5;

pub(crate) fn report(overview: &Overview) -> String {
    let results = overview.results;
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
        changes(overview),
        scorecard(overview),
        first_findings(overview),
        all_findings(overview),
        cases("Scripts", results, scripts.collect()),
        cases("Failures without a finding", results, overview.unexplained_failures()),
        cases("Went wrong once, and did not repeat", results, results.flakes()),
        cases("Better than the baseline", results, results.improvements()),
        sweeps(results),
        skips(results),
        remarks(results),
    ]) + "\n"
}

fn facts(results: &Results) -> String {
    let facts = [
        ("Renderer", code(&results.driver.renderer)),
        ("Version", code(&results.driver.version)),
        ("Vendor", code(&results.driver.vendor)),
        ("Filter", code(&results.selection())),
        ("Shards", prose(&results.shard_list())),
        ("Fuzz", results.fuzz_totals().unwrap_or_default()),
        ("Coverage", format!("{}, {}", results.rules_exercised(), results.functions_exercised())),
    ];
    let facts = facts.iter().filter(|(_, value)| !value.is_empty());
    facts.map(|(name, value)| format!("- {name}: {value}")).collect::<Vec<_>>().join("\n")
}

fn scorecard(overview: &Overview) -> String {
    let Some(scorecard) = &overview.scorecard else { return String::new() };
    let rows = scorecard.rows.iter().map(|row| {
        let scores = row.scores.iter().map(|score| match score.grade() {
            Grade::Faulty => format!("**{}**", score.words()),
            Grade::Untested => format!("*{}*", score.words()),
            Grade::Clean | Grade::Doubtful => score.words(),
        });
        // A forge would make `#1` a link to an issue.
        let numbers: Vec<usize> = row.findings.iter().map(|at| at + 1).collect();
        let mut findings = some_of(&numbers, MOST_FINDING_NUMBERS);
        findings.extend(row.remark().map(|remark| format!(" {remark}")));
        [code(row.function)].into_iter().chain(scores).chain([findings]).collect()
    });
    let headings = [&["Function"], &ASPECT_HEADINGS[..], &["See finding"]].concat();
    section("Scorecard", &[table(&headings, rows)])
}

fn cases(title: &str, results: &Results, cases: Vec<&CaseResult>) -> String {
    let mut rows: Vec<_> =
        cases.iter().map(|c| (portable_case(results, &c.name), c.own_outcome())).collect();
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
    let all = results.skips();
    let rows = all.iter().take(MOST_ROWS).map(|skips| {
        let blocker = skips.finding.map(|at| format!("Blocked by finding {}: ", at + 1));
        vec![grouped(skips.cases), blocker.unwrap_or_default() + &prose(skips.reason)]
    });
    section("Skipped", &[table(&["Cases", "Reason"], rows), remainder(all.len(), MOST_ROWS)])
}

fn remarks(results: &Results) -> String {
    let remarks = results.driver.remarks.iter().take(MOST_ROWS);
    section("About the driver", &[table(&["Remark"], remarks.map(|remark| vec![prose(remark)]))])
}
