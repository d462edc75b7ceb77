//! How the five functions stand, by aspect.

use crate::results::{CaseResult, Command, Results, Status};
use crate::text::grouped;
use pixelproof_oracle::internal::Aspect;
use std::collections::{BTreeSet, HashMap};

const FUNCTIONS: [&str; 5] = [
    "glPixelMapusv",
    "glPixelMapuiv",
    "glGetPixelMapusv",
    "glGetPixelMapuiv",
    "glGetPolygonStipple",
];

/// In the order of [`Aspect::ALL`].
pub(crate) const ASPECT_HEADINGS: [&str; 4] = ["Values", "Rounding", "Packing", "Errors"];

pub(crate) struct Scorecard {
    pub rows: Vec<ScoreRow>,
}

pub(crate) struct ScoreRow {
    pub function: &'static str,
    pub scores: [Score; 4],
    /// The positions of the findings that fail its cases, or keep them from running.
    pub findings: Vec<usize>,
}

/// The cases of one subject and aspect, by their own status: a baseline excuses nothing here.
#[derive(Clone, Copy, Default)]
pub(crate) struct Score {
    ran: usize,
    failed: usize,
    crashed: usize,
    hung: usize,
    warned: usize,
    flaked: usize,
    /// Skipped because of a finding.
    blocked: usize,
    /// There is nothing to test: bits are not rounded.
    is_moot: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grade {
    Clean,
    /// Nothing failed, but there are warnings, flakes or cases that a finding kept from running.
    Doubtful,
    Faulty,
    Untested,
}

impl Scorecard {
    /// Nothing for results that are not of named cases, or do not record their subjects.
    pub fn of(results: &Results, by_case: &HashMap<&str, Vec<usize>>) -> Option<Self> {
        let has_subjects = results.cases.iter().any(|case| case.subject.is_some());
        if results.command != Command::Run || !has_subjects && !results.cases.is_empty() {
            return None;
        }
        let row = |function| ScoreRow::new(function, results, by_case);
        Some(Self { rows: FUNCTIONS.into_iter().map(row).collect() })
    }

    /// Whether a finding kept any of its cases from running.
    pub fn is_blocked(&self) -> bool {
        self.rows.iter().flat_map(|row| &row.scores).any(|score| score.blocked > 0)
    }
}

impl ScoreRow {
    fn new(function: &'static str, results: &Results, by_case: &HashMap<&str, Vec<usize>>) -> Self {
        let is_moot = |aspect| function.ends_with("Stipple") && aspect == Aspect::Rounding;
        let mut scores =
            Aspect::ALL.map(|aspect| Score { is_moot: is_moot(aspect), ..Score::default() });
        let mut findings = BTreeSet::new();
        for case in results.cases.iter().filter(|case| case.subject.as_deref() == Some(function)) {
            scores[case.aspect.unwrap_or(Aspect::Values) as usize].add(case);
            findings.extend(by_case.get(case.name.as_str()).into_iter().flatten().copied());
            findings.extend(results.blocker_of(case));
        }
        Self { function, scores, findings: findings.into_iter().collect() }
    }

    /// What the cells leave unsaid, such as "(2 crashed, 40 blocked)".
    pub fn remark(&self) -> Option<String> {
        let total = |count: fn(&Score) -> usize| self.scores.iter().map(count).sum::<usize>();
        let counts = [
            (total(|score| score.crashed), "crashed"),
            (total(|score| score.hung), "hung"),
            (total(|score| score.blocked), "blocked"),
        ];
        let counts = counts.iter().filter(|(count, _)| *count > 0);
        let counts: Vec<String> =
            counts.map(|(n, word)| format!("{} {word}", grouped(n))).collect();
        (!counts.is_empty()).then(|| format!("({})", counts.join(", ")))
    }
}

impl Score {
    fn add(&mut self, case: &CaseResult) {
        let is = |status| usize::from(case.status == status);
        self.ran += 1 - is(Status::Skip);
        self.failed += usize::from(case.status.is_failure());
        self.crashed += is(Status::Crash);
        self.hung += is(Status::Timeout);
        self.warned += is(Status::Warn);
        self.flaked += usize::from(case.is_flaky);
        self.blocked += is(Status::Skip) * usize::from(case.blocked_by.is_some());
    }

    pub fn grade(&self) -> Grade {
        match self {
            Self { ran: 0, .. } => Grade::Untested,
            Self { failed: 1.., .. } => Grade::Faulty,
            Self { warned: 0, flaked: 0, blocked: 0, .. } => Grade::Clean,
            _ => Grade::Doubtful,
        }
    }

    pub fn words(&self) -> String {
        let part = |part, whole, verb| format!("{} of {} {verb}", grouped(part), grouped(whole));
        match *self {
            Self { ran: 0, is_moot: true, .. } => "n/a".into(),
            Self { ran: 0, .. } => "untested".into(),
            Self { failed: failed @ 1.., ran, .. } => part(failed, ran, "fail"),
            Self { warned: warned @ 1.., ran, .. } => part(warned, ran, "warn"),
            Self { flaked: flaked @ 1.., ran, .. } => part(flaked, ran, "flake"),
            Self { blocked: blocked @ 1.., ran, .. } => part(ran, ran + blocked, "ran"),
            Self { ran, .. } => format!("{} pass", grouped(ran)),
        }
    }
}
