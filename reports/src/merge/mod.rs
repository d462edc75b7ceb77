//! Joins the shards of a run.

mod shards;
mod totals;

use crate::case_result::CaseResult;
use crate::results::{Command, Finding, Results};
use shards::Census;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// One `Results` for each driver and command, in the order of their first appearance.
pub fn merge(runs: Vec<Results>) -> Vec<Results> {
    let mut groups: Vec<Vec<Results>> = Vec::new();
    for run in runs {
        let is_alike = |other: &Results| other.driver == run.driver && other.command == run.command;
        match groups.iter_mut().find(|group| is_alike(&group[0])) {
            Some(group) => group.push(run),
            None => groups.push(vec![run]),
        }
    }
    groups.into_iter().map(merge_group).collect()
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
        driver: runs[0].driver.clone(),
        filters: united_filters(&runs),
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

fn united_filters(runs: &[Results]) -> Vec<String> {
    if runs.iter().any(|run| run.filters.is_empty()) {
        return Vec::new();
    }
    let mut seen = BTreeSet::new();
    runs.iter().flat_map(|run| &run.filters).filter(|glob| seen.insert(*glob)).cloned().collect()
}

fn united_cases(cases: impl Iterator<Item = CaseResult>, command: Command) -> Vec<CaseResult> {
    let mut by_name: BTreeMap<String, CaseResult> = BTreeMap::new();
    for mut case in cases {
        if let Some(other) = by_name.remove(&case.name) {
            let both = totals::seconds(case.seconds, other.seconds);
            if other.status >= case.status {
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

/// Of the findings of one name, the worst with the shortest reproducer stands for them all.
fn united_findings(findings: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let rank = |finding: &Finding| (Reverse(finding.status), finding.script.len());
    let mut by_name: BTreeMap<String, Finding> = BTreeMap::new();
    for mut finding in findings {
        if let Some(mut other) = by_name.remove(&finding.name) {
            if rank(&other) <= rank(&finding) {
                std::mem::swap(&mut finding, &mut other);
            }
            finding.cases.append(&mut other.cases);
        }
        by_name.insert(finding.name.clone(), finding);
    }
    let mut findings: Vec<Finding> = by_name.into_values().collect();
    for finding in &mut findings {
        finding.cases.sort();
        finding.cases.dedup();
    }
    findings.sort_by_key(|finding| Reverse(finding.status));
    findings
}
