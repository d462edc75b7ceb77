//! What changed between two runs. Cases are compared by their own status, whatever the baselines.

use crate::Status;
use crate::numbers::{counted, grouped};
use crate::results::Results;
use crate::text::{one_line, printable};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// What changed between two runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diff {
    heading: Vec<String>,
    /// The lines of each section that has any.
    sections: BTreeMap<Change, Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    NewFinding,
    FindingGone,
    Regression,
    Fix,
    Other,
    NewCase,
    CaseGone,
}

impl Change {
    fn of_case(old: Option<Status>, new: Option<Status>) -> Self {
        match (old, new) {
            (_, None) => Self::CaseGone,
            (_, Some(status)) if status.is_failure() && new > old => Self::Regression,
            (None, _) => Self::NewCase,
            (Some(old), Some(new @ (Status::Pass | Status::Warn)))
                if old >= Status::Warn && new < old =>
            {
                Self::Fix
            }
            _ => Self::Other,
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::NewFinding => "Findings that appeared",
            Self::FindingGone => "Findings that went",
            Self::Regression => "Regressions",
            Self::Fix => "Fixes",
            Self::Other => "Other changes",
            Self::NewCase => "New cases",
            Self::CaseGone => "Cases gone",
        }
    }
}

/// Compares two runs, case by case and finding by finding.
pub fn diff(old: &Results, new: &Results) -> Diff {
    let mut sections: BTreeMap<Change, Vec<String>> = BTreeMap::new();
    for (change, run, other) in [(Change::NewFinding, new, old), (Change::FindingGone, old, new)] {
        let shared: BTreeSet<&String> = other.findings.iter().map(|each| &each.name).collect();
        for finding in run.findings.iter().filter(|finding| !shared.contains(&finding.name)) {
            let (name, title) = (one_line(&finding.name), one_line(&finding.title));
            let cases = counted(finding.cases.len(), "case");
            let line = format!("{:8}{title}\n            {name} ({cases})", finding.status);
            sections.entry(change).or_default().push(line);
        }
    }
    let mut statuses: BTreeMap<&str, [Option<Status>; 2]> = BTreeMap::new();
    for (side, run) in [old, new].into_iter().enumerate() {
        for case in &run.cases {
            statuses.entry(&case.name).or_default()[side] = Some(case.status);
        }
    }
    for (name, [old, new]) in statuses.into_iter().filter(|(_, [old, new])| old != new) {
        let [from, to] = [old, new].map(|status| status.map_or("absent".into(), |s| s.to_string()));
        let line = format!("{from:7} -> {to:7}  {}", printable(name));
        sections.entry(Change::of_case(old, new)).or_default().push(line);
    }
    Diff { heading: heading(old, new), sections }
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
    if (old.command, &old.filters, &old.shards) != (new.command, &new.filters, &new.shards) {
        lines.push("Note: the runs differ in their command, filters or shards.".into());
    }
    lines
}

impl Diff {
    /// Whether a case fails that did not, fails in a worse way, or is new and fails.
    pub fn has_regression(&self) -> bool {
        self.sections.contains_key(&Change::Regression)
    }

    fn count(&self, change: Change) -> usize {
        self.sections.get(&change).map_or(0, Vec::len)
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}", self.heading.join("\n"))?;
        for (change, lines) in &self.sections {
            writeln!(out, "\n{} ({}):", change.title(), grouped(lines.len()))?;
            lines.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        }
        if self.sections.is_empty() {
            return writeln!(out, "\nNo changes.");
        }
        let totals = [
            (Change::Regression, "regression"),
            (Change::Fix, "fix"),
            (Change::Other, "other change"),
            (Change::NewCase, "new case"),
            (Change::CaseGone, "case"),
        ];
        let totals = totals.map(|(change, noun)| counted(self.count(change), noun));
        writeln!(out, "\n{} gone.", totals.join(", "))
    }
}
