//! Sets a run against a baseline.

use super::listing::Baseline;
use crate::results::{KnownFinding, Outcome, Results};
use std::collections::HashSet;

/// Gives each case its outcome against the baseline, and keeps what the baseline knew of this
/// run's cases and findings, so that a report can tell which findings are new, changed or fixed.
pub fn apply_baseline(results: &mut Results, baseline: &Baseline) {
    results.has_baseline = true;
    for case in &mut results.cases {
        let outcome = baseline.outcome(&case.name, case.status);
        case.against_baseline =
            Some(outcome).filter(|_| !case.is_flaky && outcome != Outcome::Plain(case.status));
    }
    let mut unclaimed: HashSet<&str> = results.cases.iter().map(|c| c.name.as_str()).collect();
    let mut known = Vec::new();
    for finding in &baseline.findings {
        let cases = finding.cases.iter().filter(|case| unclaimed.remove(case.as_str()));
        known.push(KnownFinding { cases: cases.cloned().collect(), ..finding.clone() });
    }
    let cases = baseline.wrong_cases().filter(|case| unclaimed.contains(case));
    known.push(KnownFinding { cases: cases.map(str::to_owned).collect(), ..Default::default() });
    known.retain(|known| {
        !known.cases.is_empty() || results.findings.iter().any(|found| found.name == known.name)
    });
    results.known = known;
}

/// The findings that a baseline names.
pub fn known_findings(baseline: &Baseline) -> &[KnownFinding] {
    &baseline.findings
}
