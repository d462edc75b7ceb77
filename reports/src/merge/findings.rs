//! Makes one finding of those that shards have under one name.

use crate::results::{Finding, KnownFinding, rank};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The one that a single run would have investigated stands for them all. Where the results do not
/// say which that is, the worst with the shortest reproducer does.
pub fn united_findings(findings: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut by_name: BTreeMap<String, Finding> = BTreeMap::new();
    for mut finding in findings {
        if let Some(mut other) = by_name.remove(&finding.name) {
            if merit(&other) <= merit(&finding) {
                std::mem::swap(&mut finding, &mut other);
            }
            finding.severity = finding.severity.min(other.severity);
            finding.cases.append(&mut other.cases);
            finding.functions.append(&mut other.functions);
            finding.causes.append(&mut other.causes);
            finding.types.append(&mut other.types);
        }
        by_name.insert(finding.name.clone(), finding);
    }
    let mut findings: Vec<Finding> = by_name.into_values().collect();
    for finding in &mut findings {
        [&mut finding.cases, &mut finding.functions, &mut finding.types].into_iter().for_each(tidy);
    }
    rank(&mut findings);
    findings
}

fn merit(finding: &Finding) -> impl Ord {
    let Finding { origin, script, .. } = finding;
    let size = (finding.is_cut_short, script.lines().count(), script.len(), script);
    (origin.is_empty(), origin, Reverse(finding.status), size)
}

pub(super) fn united_known<'a>(all: impl Iterator<Item = &'a KnownFinding>) -> Vec<KnownFinding> {
    let mut united: Vec<KnownFinding> = Vec::new();
    for known in all {
        match united.iter_mut().find(|other| other.name == known.name) {
            Some(other) => other.cases.extend_from_slice(&known.cases),
            None => united.push(known.clone()),
        }
    }
    united.iter_mut().for_each(|known| tidy(&mut known.cases));
    united
}

fn tidy(names: &mut Vec<String>) {
    names.sort();
    names.dedup();
}
