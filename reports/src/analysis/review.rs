//! Which findings are new, changed or fixed: against a baseline, or against an earlier run.

use crate::results::{CaseResult, Finding, KnownFinding, Outcome, Results, Status};
use crate::text::{counted, grouped};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Novelty {
    New,
    Changed,
    Fixed,
}

/// One finding that is not as it was.
pub(crate) struct Change {
    pub novelty: Novelty,
    /// Its position among the later run's findings, if that has it.
    pub position: Option<usize>,
    /// Empty, where a baseline does not name it.
    pub name: String,
    pub title: String,
    /// What became of its cases.
    pub how: String,
}

type Cases<'a> = HashMap<&'a str, &'a CaseResult>;

fn by_name(results: &Results) -> Cases<'_> {
    results.cases.iter().map(|case| (case.name.as_str(), case)).collect()
}

impl Novelty {
    pub fn word(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Changed => "Changed",
            Self::Fixed => "Fixed",
        }
    }
}

impl Change {
    /// The new findings, then the changed, then the fixed, each kind with the worst first.
    pub fn against_baseline(results: &Results) -> Vec<Self> {
        if !results.has_baseline {
            return Vec::new();
        }
        let cases = by_name(results);
        let listed: HashSet<&String> = results.known.iter().flat_map(|k| &k.cases).collect();
        let mut changes = Vec::new();
        for (at, finding) in results.findings.iter().enumerate() {
            let known = results.known.iter().find(|known| known.name == finding.name);
            let change = departure(finding, known, &listed, &cases);
            changes.extend(change.map(|(novelty, how)| Self::of(novelty, at, finding, how)));
        }
        let is_found =
            |known: &&KnownFinding| results.findings.iter().any(|f| f.name == known.name);
        for known in results.known.iter().filter(|known| !is_found(known)) {
            if known.name.is_empty() {
                changes.extend(Self::of_families(known, &cases));
            } else {
                changes.extend(Self::of_absent(&known.name, &known.title, &known.cases, &cases));
            }
        }
        changes.sort_by_key(|change| change.novelty);
        changes
    }

    /// The same between two runs.
    pub fn between(old: &Results, new: &Results) -> Vec<Self> {
        let (old_cases, new_cases) = (by_name(old), by_name(new));
        // What a baseline lists is named without trials, and format 1 had other names.
        let has_origins = |run: &Results| run.findings.iter().any(|it| !it.origin.is_empty());
        let names_agree =
            !old.has_baseline && !new.has_baseline && has_origins(old) == has_origins(new);
        let mut changes = Vec::new();
        for (at, finding) in new.findings.iter().enumerate() {
            let change = match old.findings.iter().find(|each| each.name == finding.name) {
                Some(before) => differences(before, finding, [&old_cases, &new_cases]),
                None if names_agree => Some(appearance(finding, &old_cases)),
                None => by_cases_alone(finding, [&old_cases, &new_cases]),
            };
            changes.extend(change.map(|(novelty, how)| Self::of(novelty, at, finding, how)));
        }
        let found: HashSet<&String> = new.findings.iter().map(|finding| &finding.name).collect();
        for Finding { name, title, cases, .. } in &old.findings {
            if found.contains(name) {
                continue;
            }
            let still_wrong = cases.iter().filter_map(|case| new_cases.get(case.as_str()));
            let still_wrong =
                still_wrong.filter(|case| names_agree && case.status >= Status::Warn).count();
            changes.extend(Self::of_absent(name, title, cases, &new_cases).or_else(|| {
                let how = format!("not found again, but {} wrong", counted(still_wrong, "case"));
                (still_wrong > 0).then(|| Self::absent(Novelty::Changed, name, title, how))
            }));
        }
        changes.sort_by_key(|change| change.novelty);
        changes
    }

    fn of(novelty: Novelty, position: usize, finding: &Finding, how: String) -> Self {
        let change = Self::absent(novelty, &finding.name, &finding.title, how);
        Self { position: Some(position), ..change }
    }

    fn absent(novelty: Novelty, name: &str, title: &str, how: String) -> Self {
        Self { novelty, position: None, name: name.into(), title: title.into(), how }
    }

    /// An earlier finding that the run does not have. Only cases that ran show it to be fixed.
    fn of_absent(name: &str, title: &str, names: &[String], cases: &Cases) -> Option<Self> {
        let (passing, ran) = passing_and_run(names, cases);
        let (novelty, how) = match passing {
            0 => return None,
            _ if passing == ran => (Novelty::Fixed, now_passing(passing)),
            _ => (Novelty::Changed, format!("{} of {}", grouped(passing), now_passing(ran))),
        };
        Some(Self::absent(novelty, name, title, how))
    }

    /// Where the baseline names no findings, the start of the cases' names stands for one.
    fn of_families(known: &KnownFinding, cases: &Cases) -> Vec<Self> {
        let mut families: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for name in &known.cases {
            let end = name.match_indices('.').nth(2).map_or(name.len(), |(at, _)| at);
            families.entry(&name[..end]).or_default().push(name.clone());
        }
        let change = |(family, names): (&str, Vec<String>)| {
            Self::of_absent("", &format!("What was listed under {family}"), &names, cases)
        };
        families.into_iter().filter_map(change).collect()
    }
}

fn now_passing(cases: usize) -> String {
    format!("{} now {}", counted(cases, "case"), if cases == 1 { "passes" } else { "pass" })
}

/// How many of the named cases pass without a flake, and how many were not skipped or left out.
fn passing_and_run(names: &[String], cases: &Cases) -> (usize, usize) {
    let ran = names.iter().filter_map(|name| cases.get(name.as_str()));
    let ran = ran.filter(|case| case.status != Status::Skip);
    let passes = |case: &&&CaseResult| case.own_outcome() == Outcome::Plain(Status::Pass);
    (ran.clone().filter(passes).count(), ran.count())
}

/// How a finding departs from the baseline, if it does.
fn departure(
    finding: &Finding,
    known: Option<&KnownFinding>,
    listed: &HashSet<&String>,
    cases: &Cases,
) -> Option<(Novelty, String)> {
    let (mut added, mut otherwise) = (0, 0);
    for name in &finding.cases {
        match cases.get(name.as_str()).map(|case| case.outcome()) {
            Some(Outcome::ExpectedFail | Outcome::Flake) => {}
            Some(Outcome::Plain(Status::Warn)) if listed.contains(name) => {}
            Some(Outcome::UnexpectedImprovement(_)) => otherwise += 1,
            _ if listed.contains(name) => otherwise += 1,
            _ => added += 1,
        }
    }
    if known.is_none() && added == finding.cases.len() {
        return Some((Novelty::New, finding.extent()));
    }
    let passing = known.map_or(0, |known| passing_and_run(&known.cases, cases).0);
    changed([
        (added > 0).then(|| counted(added, "more case")),
        (otherwise > 0).then(|| format!("{} with another status", counted(otherwise, "case"))),
        (passing > 0).then(|| now_passing(passing)),
    ])
}

/// A finding that the old run does not have under its name, though it may under another.
fn by_cases_alone(finding: &Finding, cases: [&Cases; 2]) -> Option<(Novelty, String)> {
    let statuses = |name: &String| cases.map(|run| run.get(name.as_str()).map(|case| case.status));
    let statuses: Vec<[Option<Status>; 2]> = finding.cases.iter().map(statuses).collect();
    let kept = statuses.iter().filter(|[old, new]| old == new).count();
    if kept == 0 {
        return Some(appearance(finding, cases[0]));
    }
    let added = statuses.iter().filter(|[old, new]| old.is_some() && old != new).count();
    changed([(added > 0).then(|| counted(added, "more case"))])
}

fn appearance(finding: &Finding, old_cases: &Cases) -> (Novelty, String) {
    let before = || finding.cases.iter().map(|name| old_cases.get(name.as_str()));
    let remark = match () {
        () if finding.cases.is_empty() => "",
        () if before().all(|case| case.is_none_or(|c| c.status == Status::Skip)) => {
            ", not run before"
        }
        () if before().all(|case| case.is_some_and(|c| c.status >= Status::Warn)) => {
            ", wrong before too"
        }
        () => "",
    };
    (Novelty::New, finding.extent() + remark)
}

/// How two findings of one name differ. A case that only one run has makes no difference.
fn differences(old: &Finding, new: &Finding, cases: [&Cases; 2]) -> Option<(Novelty, String)> {
    let (added, _) = passing_and_run(&new.cases, cases[0]);
    let (passing, _) = passing_and_run(&old.cases, cases[1]);
    let has_other_answer = old.script == new.script
        && old.detail.is_repeatable
        && new.detail.is_repeatable
        && old.detail.observed != new.detail.observed;
    changed([
        (old.status != new.status).then(|| format!("was {}, is {}", old.status, new.status)),
        (added > 0).then(|| counted(added, "more case")),
        (passing > 0).then(|| now_passing(passing)),
        has_other_answer
            .then(|| format!("gave {}, gives {}", old.detail.observed, new.detail.observed)),
    ])
}

fn changed<const N: usize>(ways: [Option<String>; N]) -> Option<(Novelty, String)> {
    let ways: Vec<String> = ways.into_iter().flatten().collect();
    (!ways.is_empty()).then(|| (Novelty::Changed, ways.join(", ")))
}
