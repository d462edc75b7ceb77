//! The parts of the summary other than its findings.

use super::layout::{COLUMNS, Lines, cut, fitted, folded, table, titled};
use crate::analysis::{ASPECT_HEADINGS, Overview, ScoreRow, Skips};
use crate::results::{CaseResult, Results, Sweep};
use crate::text::{counted, one_line};

const MOST_FINDING_NUMBERS: usize = 6;

/// How many lines each part may take.
#[derive(Clone, Copy)]
pub(super) struct Room {
    fact: usize,
    notices: usize,
    list: usize,
    sweeps: usize,
    examples: usize,
}

impl Room {
    pub const SCREEN: Self = Self { fact: 2, notices: 5, list: 4, sweeps: 26, examples: 1 };
    pub const UNLIMITED: Self = {
        let all = usize::MAX;
        Self { fact: all, notices: all, list: all, sweeps: all, examples: all }
    };
}

pub(super) fn heading(overview: &Overview, room: Room) -> Lines {
    let (results, driver) = (overview.results, &overview.results.driver);
    let own_words = [&driver.renderer, &driver.version, &driver.vendor].map(String::as_str);
    let own_words: Vec<&str> = own_words.into_iter().filter(|text| !text.is_empty()).collect();
    let facts = [
        ("Driver: ", format!("{}: {}", driver.name, own_words.join(", "))),
        ("Result: ", format!("{}. {}.", overview.verdict(), overview.finding_tally())),
        ("Filter: ", results.selection()),
        ("Shards: ", results.shard_list()),
    ];
    let mut lines = Vec::new();
    for (lead, text) in facts.iter().filter(|(_, text)| !text.is_empty()) {
        let whole = folded(lead, text);
        lines.extend(if whole.len() <= room.fact { whole } else { vec![cut(lead, text)] });
    }
    let mut notices = results.notices();
    notices.extend(overview.change_notice());
    lines.extend(fitted(notices.iter().map(|notice| folded("Note:   ", notice)), room.notices));
    lines
}

pub(super) fn scorecard(overview: &Overview) -> Lines {
    let Some(scorecard) = &overview.scorecard else { return Vec::new() };
    let [a, b, c, d] = ASPECT_HEADINGS;
    let mut rows = vec![["Function", a, b, c, d].map(String::from)];
    rows.extend(scorecard.rows.iter().map(|row| {
        let [a, b, c, d] = row.scores.map(|score| score.words());
        [row.function.into(), a, b, c, d]
    }));
    let mut lines = table(&rows);
    let room = COLUMNS.saturating_sub(lines[0].len());
    let ends: Vec<String> = scorecard.rows.iter().map(|row| references(row, room)).collect();
    let heading = if ends.iter().all(String::is_empty) { "" } else { "Findings" };
    for (line, end) in lines.iter_mut().zip([heading.into()].into_iter().chain(ends)) {
        *line = format!("{line}{end}").trim_end().to_owned();
    }
    lines
}

/// The numbers of a row's findings, as many as fit beside its remark and at least one.
fn references(row: &ScoreRow, columns: usize) -> String {
    let with = |shown: usize| {
        let numbers = row.findings.iter().take(shown).map(|at| format!("#{}", at + 1));
        let more = (row.findings.len() > shown).then(|| format!("+{}", row.findings.len() - shown));
        numbers.chain(more).chain(row.remark()).collect::<Vec<_>>().join(" ")
    };
    let mut texts = (2..=MOST_FINDING_NUMBERS).rev().map(with);
    texts.find(|text| text.len() <= columns).unwrap_or_else(|| with(1))
}

/// What follows the findings, the most needed first.
pub(super) fn others(overview: &Overview, room: Room) -> Vec<Lines> {
    let results = overview.results;
    let cases = |title, cases: Vec<&CaseResult>| {
        let line =
            |case: &CaseResult| format!("  {:8}{}", case.own_outcome(), one_line(&case.name));
        titled(title, fitted(cases.into_iter().map(|case| vec![line(case)]), room.list))
    };
    let fuzz = results.fuzz_totals().map(|totals| {
        vec![format!("Fuzz: {totals}"), format!("      {}", results.rules_exercised())]
    });
    let remarks = results.driver.remarks.iter();
    vec![
        cases("Failures without a finding", overview.unexplained_failures()),
        fitted(results.sweeps.iter().map(|each| sweep(each, room)), room.sweeps),
        fuzz.unwrap_or_default(),
        skips(results, room),
        cases("Went wrong once, and did not repeat", results.flakes()),
        cases("Better than the baseline, which needs updating", results.improvements()),
        titled("About the driver", fitted(remarks.map(|remark| folded("  ", remark)), room.list)),
    ]
}

pub(super) fn ending(overview: &Overview) -> Lines {
    vec![format!("{}. {}.", overview.tally(), overview.verdict())]
}

fn skips(results: &Results, room: Room) -> Lines {
    let item = |Skips { cases, reason, finding }: Skips| {
        let lead = format!("  {:>12}  ", counted(cases, "case"));
        let text = match finding {
            Some(at) => format!("blocked by #{}: {reason}", at + 1),
            None => reason.to_owned(),
        };
        if room.list == usize::MAX { folded(&lead, &text) } else { vec![cut(&lead, &text)] }
    };
    titled("Skipped", fitted(results.skips().into_iter().map(item), room.list))
}

fn sweep(sweep: &Sweep, room: Room) -> Lines {
    let title = format!("{} through {}: {}", sweep.input, sweep.map, sweep.totals());
    let mut lines = folded("Sweep of ", &title);
    for readback in &sweep.readbacks {
        let (error, rounding) = (readback.worst_error(), readback.rounding.in_words());
        let output = one_line(&readback.output);
        lines.push(format!("  read as {output:7} worst error {error:9} rounding: {rounding}"));
    }
    for script in sweep.examples.iter().take(room.examples) {
        let leads = std::iter::once("  example: ").chain(std::iter::repeat("           "));
        lines.extend(leads.zip(script.lines()).flat_map(|(lead, call)| folded(lead, call)));
    }
    lines
}
