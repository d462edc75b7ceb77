//! What every report says about a run as a whole: counts, verdict and the standing of findings.

use crate::case_result::CaseResult;
use crate::numbers::{counted, grouped};
use crate::results::{Command, DriverInfo, Finding, Results, RuleInfo};
use crate::{Outcome, Status};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

pub(crate) const ORACLE_NOTICE: &str =
    "This run judged the oracle against itself. It says nothing about a real driver.";
const INCOMPLETE_NOTICE: &str = "The run is incomplete: what did not run is not counted.";

pub(crate) struct Overview<'a> {
    pub results: &'a Results,
    pub counts: BTreeMap<Outcome, usize>,
    unexpected_cases: HashSet<&'a str>,
}

impl<'a> Overview<'a> {
    pub fn new(results: &'a Results) -> Self {
        let mut counts = BTreeMap::new();
        let mut unexpected_cases = HashSet::new();
        for case in &results.cases {
            *counts.entry(case.outcome()).or_default() += 1;
            if case.outcome().is_unexpected() {
                unexpected_cases.insert(case.name.as_str());
            }
        }
        Self { results, counts, unexpected_cases }
    }

    /// Whether there is a baseline, and none of the finding's cases departs from it.
    pub fn is_expected(&self, finding: &Finding) -> bool {
        self.results.has_baseline
            && !finding.cases.is_empty()
            && !finding.cases.iter().any(|case| self.unexpected_cases.contains(case.as_str()))
    }

    /// The findings that need attention, and those that the baseline expects.
    pub fn split_findings(&self) -> (Vec<&'a Finding>, Vec<&'a Finding>) {
        self.results.findings.iter().partition(|finding| !self.is_expected(finding))
    }

    /// Fail, Warn or Pass for the whole run. An incomplete run is at best Warn.
    pub fn status(&self) -> Status {
        let (unexpected, _) = self.split_findings();
        if !self.unexpected_cases.is_empty() || unexpected.iter().any(|f| f.status.is_failure()) {
            Status::Fail
        } else if self.results.complete {
            Status::Pass
        } else {
            Status::Warn
        }
    }

    pub fn verdict(&self) -> String {
        let has_warnings = self.counts.contains_key(&Outcome::Plain(Status::Warn));
        let verdict = match self.status() {
            Status::Fail if self.results.has_baseline => "Differs from the baseline",
            Status::Fail => "Failed",
            Status::Warn => "Nothing unexpected so far",
            _ if self.results.has_baseline => "Matches the baseline",
            _ if has_warnings => "Passed with warnings",
            _ => "Passed",
        };
        if self.results.complete { verdict.into() } else { format!("{verdict} (incomplete)") }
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

    /// Such as "3 findings, 2 of them expected".
    pub fn finding_tally(&self) -> String {
        let total = counted(self.results.findings.len(), "finding");
        match self.split_findings().1.len() {
            0 => total,
            expected => format!("{total} ({} expected)", grouped(expected)),
        }
    }
}

impl Results {
    /// The run's own notes, after those that follow from its fields.
    pub(crate) fn notices(&self) -> Vec<&str> {
        let oracle = self.driver.is_oracle.then_some(ORACLE_NOTICE);
        let incomplete = (!self.complete).then_some(INCOMPLETE_NOTICE);
        oracle.into_iter().chain(incomplete).chain(self.notes.iter().map(String::as_str)).collect()
    }

    /// The shards, such as "1/4, 3/4".
    pub(crate) fn shard_list(&self) -> String {
        let shards = self.shards.iter().map(|shard| format!("{}/{}", shard.index, shard.count));
        shards.collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn sorted_cases(&self) -> Vec<&CaseResult> {
        let mut cases: Vec<&CaseResult> = self.cases.iter().collect();
        cases.sort_by_key(|case| &case.name);
        cases
    }

    /// For each case, the positions of the findings that account for it.
    pub(crate) fn findings_by_case(&self) -> HashMap<&str, Vec<usize>> {
        let mut positions: HashMap<&str, Vec<usize>> = HashMap::new();
        for (at, finding) in self.findings.iter().enumerate() {
            for case in &finding.cases {
                positions.entry(case).or_default().push(at);
            }
        }
        positions
    }

    pub(crate) fn improvements(&self) -> Vec<&CaseResult> {
        let improved =
            |case: &&CaseResult| matches!(case.outcome(), Outcome::UnexpectedImprovement(_));
        self.cases.iter().filter(improved).collect()
    }

    /// Unexpected failures that no finding accounts for, as when a run is interrupted.
    pub(crate) fn unexplained_failures(&self) -> Vec<&CaseResult> {
        let explained = self.findings_by_case();
        let failed = |case: &&CaseResult| {
            matches!(case.outcome(), Outcome::Plain(status) if status.is_failure())
                && !explained.contains_key(case.name.as_str())
        };
        self.cases.iter().filter(failed).collect()
    }

    /// Each reason for a Skip with its number of cases, the commonest first.
    pub(crate) fn skip_reasons(&self) -> Vec<(&str, usize)> {
        let mut reasons: BTreeMap<&str, usize> = BTreeMap::new();
        for case in self.cases.iter().filter(|case| case.status == Status::Skip) {
            *reasons.entry(case.note.as_deref().unwrap_or("no reason given")).or_default() += 1;
        }
        let mut reasons: Vec<_> = reasons.into_iter().collect();
        reasons.sort_by_key(|(_, cases)| Reverse(*cases));
        reasons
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
