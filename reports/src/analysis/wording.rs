//! A finding's severity and extent, in words.

use crate::results::{Detail, Finding, Severity, Status};
use crate::text::{clipped, counted, grouped, printable, some_of};
use std::collections::BTreeMap;

impl Finding {
    /// The severity in a word or two.
    pub(crate) fn label(&self) -> &'static str {
        match self.severity {
            Severity::Damage if self.status == Status::Crash => "Crash",
            Severity::Damage => "Stray write",
            Severity::Hang => "Hang",
            Severity::WrongData => "Wrong data",
            Severity::RareWrongData => "Corner case",
            Severity::MissingError => "Missing error",
            Severity::Warning => "Warning",
        }
    }

    /// Such as "3 cases, only after other cases".
    pub(crate) fn extent(&self) -> String {
        let order = if self.needs_predecessors { ", only after other cases" } else { "" };
        match self.cases.len() {
            0 => format!("in no selected case{order}"),
            cases => format!("{}{order}", counted(cases, "case")),
        }
    }

    /// Whether the last call of its reproducer crashes or hangs.
    pub(crate) fn never_returns(&self) -> bool {
        self.status > Status::Fail
    }

    /// What is wrong, in a line.
    pub(crate) fn gist(&self) -> String {
        let detail = &self.detail;
        let [observed, call] =
            [&detail.observed, &detail.call].map(|it| printable(&clipped(it, 90)));
        match () {
            () if self.never_returns() => format!("{observed} in {call}"),
            () if detail.place.is_empty() => format!("{} from {call}", detail.contrast()),
            () => detail.contrast(),
        }
    }

    /// Its detail without anything that can differ between two runs on one driver.
    pub(crate) fn repeatable_detail(&self) -> Detail {
        let detail = Detail { stderr: None, ..self.detail.clone() };
        let observed = match self.status {
            _ if detail.is_repeatable => return detail,
            Status::Crash => "a crash",
            Status::Timeout => "a hang",
            _ => "something else, which varies from run to run",
        };
        Detail { observed: observed.into(), place: String::new(), rows: None, ..detail }
    }

    /// The functions that share the fault and the types that have it, at most so many of each.
    /// Nothing where the title says it all.
    pub(crate) fn scope(&self, most: usize) -> Option<String> {
        let is_news = |names: &[String]| match names {
            [] => false,
            [name] => !self.title.contains(name.trim_start_matches("GL_")),
            _ => true,
        };
        let parts = [("in", &self.functions), ("with", &self.types)];
        let parts = parts.iter().filter(|(_, names)| is_news(names));
        let parts = parts.map(|(word, names)| format!("{word} {}", some_of(names, most)));
        Some(parts.collect::<Vec<_>>().join(", ")).filter(|scope| !scope.is_empty())
    }

    /// What a reader of the reproducer must know.
    pub(crate) fn caveats(&self) -> Vec<&'static str> {
        let caveats = [
            (
                self.needs_predecessors,
                "These cases pass alone. The reproducer keeps calls of the cases before them.",
            ),
            (
                self.is_cut_short,
                "Shrinking was cut short, so the reproducer may have calls that it does not need.",
            ),
        ];
        caveats.into_iter().filter_map(|(holds, caveat)| holds.then_some(caveat)).collect()
    }
}

/// Such as "2 crashes, 1 hang, 5 with wrong data".
pub(crate) fn severity_tally<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> String {
    let mut counts: BTreeMap<(Severity, bool), usize> = BTreeMap::new();
    for finding in findings {
        let is_write = finding.severity == Severity::Damage && finding.status != Status::Crash;
        *counts.entry((finding.severity, is_write)).or_default() += 1;
    }
    let words = counts.into_iter().map(|((severity, is_write), count)| match severity {
        Severity::Damage if is_write => counted(count, "stray write"),
        Severity::Damage => counted(count, "crash"),
        Severity::Hang => counted(count, "hang"),
        Severity::WrongData => format!("{} with wrong data", grouped(count)),
        Severity::RareWrongData => counted(count, "corner case"),
        Severity::MissingError => counted(count, "missing error"),
        Severity::Warning => counted(count, "warning"),
    });
    words.collect::<Vec<_>>().join(", ")
}
