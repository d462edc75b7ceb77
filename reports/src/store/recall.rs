//! Finds out which findings the cases of a `failures.csv` belonged to.

use super::load::load;
use crate::baseline::Baseline;
use crate::formats::{FAILURES_CSV, RESULTS_JSON, wrong_cases_by_finding};
use std::path::Path;

/// Tells a baseline that was read from `path` the findings of the run that wrote it, if it is a
/// `failures.csv` that is still beside its `results.json`. No outcome changes.
pub fn recall_findings(baseline: &mut Baseline, path: &Path) {
    if baseline.findings.is_empty()
        && path.ends_with(FAILURES_CSV)
        && let Ok(earlier) = load(&path.with_file_name(RESULTS_JSON))
    {
        baseline.findings = wrong_cases_by_finding(&earlier);
        baseline.findings.retain(|finding| !finding.name.is_empty());
    }
}
