//! Sorts runs by driver, and makes one of each driver's.

use super::findings::{united_findings, united_known};
use super::shards::Census;
use super::totals;
use crate::results::{CaseResult, Command, DriverInfo, Results};
use std::collections::{BTreeMap, BTreeSet};

/// One `Results` for each driver and command, in the order of their first appearance.
pub fn merge(runs: Vec<Results>) -> Vec<Results> {
    let mut groups: Vec<Vec<Results>> = Vec::new();
    for run in runs {
        let is_alike = |other: &Results| {
            identity(&other.driver) == identity(&run.driver) && other.command == run.command
        };
        match groups.iter_mut().find(|group| is_alike(&group[0])) {
            Some(group) => group.push(run),
            None => groups.push(vec![run]),
        }
    }
    groups.into_iter().map(merge_group).collect()
}

/// Not the remarks: a shard may have found out more than another.
fn identity(driver: &DriverInfo) -> [&str; 4] {
    [&driver.name, &driver.vendor, &driver.renderer, &driver.version]
}

fn merge_group(mut runs: Vec<Results>) -> Results {
    if runs.len() == 1 && runs[0].shards.is_empty() {
        return runs.remove(0);
    }
    // The order of the arguments must not decide which reproducer or example is kept.
    runs.sort_by(|a, b| a.shards.cmp(&b.shards));
    let census = Census::take(&runs);
    let mut merged = Results {
        format: runs[0].format,
        version: runs[0].version.clone(),
        command: runs[0].command,
        driver: DriverInfo {
            remarks: distinct(runs.iter().flat_map(|run| &run.driver.remarks)),
            ..runs[0].driver.clone()
        },
        filters: united_choice(&runs, |run| &run.filters),
        excludes: (runs[0].excludes.iter())
            .filter(|glob| runs.iter().all(|run| run.excludes.contains(glob)))
            .cloned()
            .collect(),
        only_functions: united_choice(&runs, |run| &run.only_functions),
        thorough: runs.iter().any(|run| run.thorough),
        known: united_known(runs.iter().flat_map(|run| &run.known)),
        shards: census.shards,
        complete: census.is_complete,
        notes: census.notes,
        has_baseline: runs.iter().any(|run| run.has_baseline),
        ..Results::default()
    };
    for at in census.counted {
        totals::add(&mut merged, &runs[at]);
    }
    // A doubled shard is left out of the totals, but a failure in either copy is still a failure.
    let (cases, findings): (Vec<_>, Vec<_>) =
        runs.into_iter().map(|run| (run.cases, run.findings)).unzip();
    merged.cases = united_cases(cases.into_iter().flatten(), merged.command);
    merged.findings = united_findings(findings.into_iter().flatten());
    merged
}

/// What any of the runs chose, or nothing if one of them took everything.
fn united_choice(runs: &[Results], choice: fn(&Results) -> &Vec<String>) -> Vec<String> {
    if runs.iter().any(|run| choice(run).is_empty()) {
        return Vec::new();
    }
    distinct(runs.iter().flat_map(choice))
}

fn distinct<'a>(texts: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    texts.filter(|text| seen.insert(*text)).cloned().collect()
}

fn united_cases(cases: impl Iterator<Item = CaseResult>, command: Command) -> Vec<CaseResult> {
    let mut by_name: BTreeMap<String, CaseResult> = BTreeMap::new();
    for mut case in cases {
        if let Some(other) = by_name.remove(&case.name) {
            let both = totals::seconds(case.seconds, other.seconds);
            if (other.status, other.is_flaky) >= (case.status, case.is_flaky) {
                case = other;
            }
            // Each shard of a sweep does a part of the one case.
            if command == Command::Sweep {
                case.seconds = both;
            }
        }
        by_name.insert(case.name.clone(), case);
    }
    by_name.into_values().collect()
}
