//! What changed between two runs. Cases are compared by their own status, whatever the baselines.

use super::paths::script_path;
use crate::analysis::{Change, Novelty};
use crate::results::{CaseResult, Results, Status};
use crate::text::{counted, grouped, one_line, printable, wrapped};
use std::collections::BTreeMap;
use std::fmt;

/// What changed between two runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diff {
    heading: Vec<String>,
    /// The lines of each section that has any.
    sections: BTreeMap<Section, Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Findings(Novelty),
    Regression,
    Fix,
    Other,
    NewCase,
    CaseGone,
}

impl Section {
    fn of_case(old: Option<&CaseResult>, new: Option<&CaseResult>) -> Self {
        let is_flaky = new.is_some_and(|case| case.is_flaky);
        let [old, new] = [old, new].map(|case| case.map(|case| case.status));
        match (old, new) {
            (_, None) => Self::CaseGone,
            (_, Some(status)) if status.is_failure() && new > old => Self::Regression,
            (None, _) => Self::NewCase,
            (Some(old), Some(new @ (Status::Pass | Status::Warn)))
                if old >= Status::Warn && new < old && !is_flaky =>
            {
                Self::Fix
            }
            _ => Self::Other,
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Findings(Novelty::New) => "New findings",
            Self::Findings(Novelty::Changed) => "Changed findings",
            Self::Findings(Novelty::Fixed) => "Fixed findings",
            Self::Regression => "Regressions",
            Self::Fix => "Fixes",
            Self::Other => "Other changes",
            Self::NewCase => "New cases",
            Self::CaseGone => "Cases gone",
        }
    }
}

/// Compares two runs, finding by finding and case by case.
pub fn diff(old: &Results, new: &Results) -> Diff {
    let mut sections: BTreeMap<Section, Vec<String>> = BTreeMap::new();
    for change in Change::between(old, new) {
        let lines = finding_lines(&change, old, new);
        sections.entry(Section::Findings(change.novelty)).or_default().push(lines);
    }
    let mut cases: BTreeMap<&str, [Option<&CaseResult>; 2]> = BTreeMap::new();
    for (side, run) in [old, new].into_iter().enumerate() {
        for case in &run.cases {
            cases.entry(&case.name).or_default()[side] = Some(case);
        }
    }
    for (name, [old, new]) in cases {
        let outcomes = [old, new].map(|case| case.map(CaseResult::own_outcome));
        if outcomes[0] != outcomes[1] {
            let [from, to] = outcomes.map(|it| it.map_or("absent".into(), |it| it.to_string()));
            let line = format!("  {from:7} -> {to:7}  {}", printable(name));
            sections.entry(Section::of_case(old, new)).or_default().push(line);
        }
    }
    Diff { heading: heading(old, new), sections }
}

fn finding_lines(change: &Change, old: &Results, new: &Results) -> String {
    let current = change.position.map(|at| &new.findings[at]);
    let finding = current.or_else(|| old.findings.iter().find(|it| it.name == change.name));
    let lead = format!("  {:15}", finding.map_or("", |finding| finding.label()));
    let headline = format!("{} ({})", one_line(&change.title), one_line(&change.how));
    let place = current.map_or_else(|| one_line(&change.name), |it| script_path(&it.name));
    format!("{}\n{:17}{place}", wrapped(&lead, &headline, 100), "")
}

fn heading(old: &Results, new: &Results) -> Vec<String> {
    let driver = |run: &Results| {
        one_line(&format!("{}: {}, {}", run.driver.name, run.driver.renderer, run.driver.version))
    };
    let mut lines = vec![format!("Old: {}", driver(old)), format!("New: {}", driver(new))];
    if !old.complete {
        lines.push("Note: the old run is incomplete, so a case that seems new may not be.".into());
    }
    if !new.complete {
        lines.push("Note: the new run is incomplete, so a regression may be missed.".into());
    }
    let scope = |run: &Results| {
        let is_whole = run.shards.iter().all(|shard| shard.count == run.shards.len());
        (run.command, run.selection(), (!is_whole).then(|| run.shards.clone()))
    };
    if scope(old) != scope(new) {
        lines.push("Note: the runs differ in their command, filters or shards.".into());
    }
    lines
}

impl Diff {
    /// Whether a case fails that did not, fails in a worse way, or is new and fails.
    pub fn has_regression(&self) -> bool {
        self.sections.contains_key(&Section::Regression)
    }

    fn count(&self, section: Section) -> usize {
        self.sections.get(&section).map_or(0, Vec::len)
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}", self.heading.join("\n"))?;
        for (section, lines) in &self.sections {
            writeln!(out, "\n{} ({}):", section.title(), grouped(lines.len()))?;
            lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        }
        if self.sections.is_empty() {
            return writeln!(out, "\nNo changes.");
        }
        let totals = [
            (Section::Regression, "regression"),
            (Section::Fix, "fix"),
            (Section::Other, "other change"),
            (Section::NewCase, "new case"),
            (Section::CaseGone, "case"),
        ];
        let totals = totals.map(|(section, noun)| counted(self.count(section), noun));
        writeln!(out, "\n{} gone.", totals.join(", "))
    }
}
