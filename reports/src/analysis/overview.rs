//! What every report says about a run as a whole: counts, verdict and the standing of findings.

use super::review::{Change, Novelty};
use super::scorecard::Scorecard;
use crate::results::{
    CaseResult, Command, DriverInfo, Finding, Outcome, Results, RuleInfo, Status,
};
use crate::text::{counted, grouped};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// So many findings stand out as those to fix first.
pub(crate) const FIRST_FINDINGS: usize = 3;

const ORACLE_NOTICE: &str =
    "This run judged the oracle against itself. It says nothing about a real driver.";
const INCOMPLETE_NOTICE: &str = "The run is incomplete: what did not run is not counted.";

const UNLISTED_WARNINGS_NOTICE: &str = "The baseline lists no warnings, so each counts as new. \
    known-findings.csv is a baseline that lists them.";

pub(crate) struct Overview<'a> {
    pub results: &'a Results,
    pub counts: BTreeMap<Outcome, usize>,
    /// For each case, the positions of the findings that account for it.
    pub findings_by_case: HashMap<&'a str, Vec<usize>>,
    pub scorecard: Option<Scorecard>,
    /// Against the baseline, if there is one.
    pub changes: Vec<Change>,
}

impl<'a> Overview<'a> {
    pub fn new(results: &'a Results) -> Self {
        let mut counts = BTreeMap::new();
        for case in &results.cases {
            *counts.entry(case.outcome()).or_default() += 1;
        }
        let mut findings_by_case: HashMap<&str, Vec<usize>> = HashMap::new();
        for (at, finding) in results.findings.iter().enumerate() {
            for case in &finding.cases {
                findings_by_case.entry(case).or_default().push(at);
            }
        }
        let scorecard = Scorecard::of(results, &findings_by_case);
        let changes = Change::against_baseline(results);
        Self { results, counts, findings_by_case, scorecard, changes }
    }

    /// How the finding at this position departs from the baseline, if it does.
    pub fn change_of(&self, position: usize) -> Option<&Change> {
        self.changes.iter().find(|change| change.position == Some(position))
    }

    /// Whether there is a baseline, and the finding at this position is as that lists it.
    pub fn is_expected(&self, position: usize) -> bool {
        self.results.has_baseline && self.change_of(position).is_none()
    }

    /// The findings that need attention with their positions: all, or those that are not expected.
    pub fn unexpected_findings(&self) -> Vec<(usize, &'a Finding)> {
        let findings = self.results.findings.iter().enumerate();
        findings.filter(|(at, _)| !self.is_expected(*at)).collect()
    }

    /// Unexpected failures that no finding accounts for, as when a run is interrupted.
    pub fn unexplained_failures(&self) -> Vec<&'a CaseResult> {
        let failed = |case: &&CaseResult| {
            matches!(case.outcome(), Outcome::Plain(status) if status.is_failure())
                && !self.findings_by_case.contains_key(case.name.as_str())
        };
        self.results.cases.iter().filter(failed).collect()
    }

    /// Such as "2 new findings, 1 fixed".
    pub fn change_tally(&self) -> String {
        let count = |novelty| self.changes.iter().filter(|c| c.novelty == novelty).count();
        let [new, changed, fixed] = [Novelty::New, Novelty::Changed, Novelty::Fixed].map(count);
        format!("{}, {changed} changed, {fixed} fixed", counted(new, "new finding"))
    }

    /// A caution where the baseline cannot tell an old warning from a new one.
    pub fn change_notice(&self) -> Option<&'static str> {
        let results = self.results;
        let is_new_warning = |change: &Change| {
            change.novelty == Novelty::New
                && change.position.is_some_and(|at| results.findings[at].status == Status::Warn)
        };
        let lists_warnings = results.known.iter().any(|known| !known.name.is_empty())
            || (results.cases.iter())
                .any(|case| case.status == Status::Warn && case.outcome() == Outcome::ExpectedFail);
        (!lists_warnings && self.changes.iter().any(is_new_warning))
            .then_some(UNLISTED_WARNINGS_NOTICE)
    }

    /// Fail where the exit code is 1, Warn for a run that shows less than it was asked to, or Pass.
    pub fn status(&self) -> Status {
        if self.counts.keys().any(|outcome| outcome.is_unexpected()) {
            Status::Fail
        } else if !self.results.complete || self.is_all_skipped() || self.has_faulty_helper() {
            Status::Warn
        } else {
            Status::Pass
        }
    }

    pub fn verdict(&self) -> String {
        let results = self.results;
        let has_warnings = self.counts.contains_key(&Outcome::Plain(Status::Warn));
        let verdict = match self.status() {
            Status::Fail if results.has_baseline => "Differs from the baseline",
            Status::Fail => "Failed",
            _ if !results.complete => "Nothing unexpected so far",
            _ if results.has_baseline => "Matches the baseline",
            _ if self.is_all_skipped() => "Nothing could be tested",
            _ if self.has_faulty_helper() => "Passed, but a call that the cases use is faulty",
            _ if has_warnings => "Passed with warnings",
            _ => "Passed",
        };
        if results.complete { verdict.into() } else { format!("{verdict} (incomplete)") }
    }

    /// A call that sets cases up or observes them has a finding, and no selected case is about it.
    fn has_faulty_helper(&self) -> bool {
        let findings = self.unexpected_findings();
        findings.iter().any(|(_, finding)| finding.status.is_failure() && finding.cases.is_empty())
    }

    fn is_all_skipped(&self) -> bool {
        self.counts.keys().eq([&Outcome::Plain(Status::Skip)])
    }

    /// Such as "12 cases: 10 Pass, 2 Fail".
    pub fn tally(&self) -> String {
        let cases = self.results.cases.len();
        let total = match self.results.fuzz.filter(|_| self.results.command == Command::Fuzz) {
            Some(fuzz) if cases == 0 => counted(fuzz.sequences, "sequence"),
            // Only some sequences of each finding become cases.
            Some(fuzz) => {
                format!("{}, {} kept", counted(fuzz.sequences, "sequence"), grouped(cases))
            }
            None => counted(cases, "case"),
        };
        let counts: Vec<String> =
            self.counts.iter().map(|(outcome, n)| format!("{} {outcome}", grouped(n))).collect();
        if counts.is_empty() { total } else { format!("{total}: {}", counts.join(", ")) }
    }

    /// Such as "3 findings", or with a baseline how they stand against it.
    pub fn finding_tally(&self) -> String {
        match self.results.has_baseline {
            true => self.change_tally(),
            false => counted(self.results.findings.len(), "finding"),
        }
    }
}

/// Cases that were skipped for one reason.
pub(crate) struct Skips<'a> {
    pub cases: usize,
    pub reason: &'a str,
    /// The position of the finding that is the reason, if one is.
    pub finding: Option<usize>,
}

impl Results {
    /// The run's own notes, after those that follow from its fields.
    pub(crate) fn notices(&self) -> Vec<&str> {
        let oracle = self.driver.is_oracle.then_some(ORACLE_NOTICE);
        let incomplete = (!self.complete).then_some(INCOMPLETE_NOTICE);
        let own = self.notes.iter().map(String::as_str);
        oracle.into_iter().chain(incomplete).chain(own).collect()
    }

    /// The shards, such as "1/4, 3/4" or "all 4".
    pub(crate) fn shard_list(&self) -> String {
        let count = self.shards.len();
        if count > 1 && self.shards.iter().all(|shard| shard.count == count) {
            return format!("all {count}");
        }
        let shards = self.shards.iter().map(|shard| format!("{}/{}", shard.index, shard.count));
        shards.collect::<Vec<_>>().join(", ")
    }

    /// The options that chose the cases, as they were typed.
    pub(crate) fn selection(&self) -> String {
        let mut words = self.filters.clone();
        words.extend(self.excludes.iter().map(|glob| format!("--exclude {glob}")));
        words.extend(self.only_functions.iter().map(|name| format!("--function {name}")));
        words.extend(self.thorough.then(|| "--thorough".to_owned()));
        words.join(" ")
    }

    pub(crate) fn sorted_cases(&self) -> Vec<&CaseResult> {
        let mut cases: Vec<&CaseResult> = self.cases.iter().collect();
        cases.sort_by_key(|case| &case.name);
        cases
    }

    pub(crate) fn improvements(&self) -> Vec<&CaseResult> {
        let improved =
            |case: &&CaseResult| matches!(case.outcome(), Outcome::UnexpectedImprovement(_));
        self.cases.iter().filter(improved).collect()
    }

    pub(crate) fn flakes(&self) -> Vec<&CaseResult> {
        self.cases.iter().filter(|case| case.is_flaky).collect()
    }

    /// The reasons for Skips: findings first, and then the commonest.
    pub(crate) fn skips(&self) -> Vec<Skips<'_>> {
        let mut reasons: BTreeMap<(Option<usize>, &str), usize> = BTreeMap::new();
        for case in self.cases.iter().filter(|case| case.status == Status::Skip) {
            let finding = self.blocker_of(case);
            let title = finding.map(|at| self.findings[at].title.as_str());
            let reason = title.or(case.note.as_deref()).unwrap_or("no reason given");
            *reasons.entry((finding, reason)).or_default() += 1;
        }
        let skips = |((finding, reason), cases)| Skips { cases, reason, finding };
        let mut all: Vec<Skips> = reasons.into_iter().map(skips).collect();
        all.sort_by_key(|skips| (skips.finding.is_none(), Reverse(skips.cases)));
        all
    }

    pub(crate) fn rules_exercised(&self) -> String {
        let exercised = self.rules.iter().filter(|rule| rule.coverage.cases > 0).count();
        format!("{exercised} of {} rules exercised", self.rules.len())
    }

    pub(crate) fn functions_exercised(&self) -> String {
        let exercised = self.functions.iter().filter(|function| function.cases > 0).count();
        format!("{exercised} of {} entry points called", self.functions.len())
    }

    /// Such as "seed 7, 100 sequences, 2,000 calls".
    pub(crate) fn fuzz_totals(&self) -> Option<String> {
        self.fuzz.map(|fuzz| {
            let (sequences, calls) =
                (counted(fuzz.sequences, "sequence"), counted(fuzz.calls, "call"));
            format!("seed {}, {sequences}, {calls}", fuzz.seed)
        })
    }
}

impl DriverInfo {
    /// The name without the path of a library, which differs from machine to machine.
    pub(crate) fn portable_name(&self) -> &str {
        match self.name.split_once(':') {
            Some((kind, argument)) if argument.parse::<u32>().is_err() => kind,
            _ => &self.name,
        }
    }
}

impl Command {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Run => "run",
            Self::Check => "check",
            Self::Sweep => "sweep",
            Self::Fuzz => "fuzz",
        }
    }
}

pub(crate) fn find_rule<'a>(rules: &'a [RuleInfo], id: &str) -> Option<&'a RuleInfo> {
    rules.iter().find(|rule| rule.coverage.name == id)
}
