//! Brings results of an earlier format up to the current one.

use crate::results::{FORMAT, Finding, Results, Severity, Status, rank};

/// The rules of format 1 that a write to the caller's other memory breaks.
const MEMORY_RULES: [&str; 2] = ["pack.untouched", "error.memory_untouched"];

pub(super) fn migrated(mut results: Results) -> Results {
    if results.format == 1 {
        for finding in &mut results.findings {
            finding.severity = severity(finding);
            finding.functions = vec![finding.function.clone()];
        }
        rank(&mut results.findings);
    }
    Results { format: FORMAT, ..results }
}

/// Format 1 does not tell rare calls from ordinary ones, so all its wrong data ranks as ordinary.
fn severity(finding: &Finding) -> Severity {
    let detail = &finding.detail;
    let wants_error = detail.call == "glGetError()" && !detail.expected.contains("GL_NO_ERROR");
    match finding.status {
        Status::Crash => Severity::Damage,
        Status::Timeout => Severity::Hang,
        Status::Fail if MEMORY_RULES.contains(&detail.rule.as_str()) => Severity::Damage,
        Status::Fail if wants_error => Severity::MissingError,
        Status::Fail => Severity::WrongData,
        Status::Pass | Status::Skip | Status::Warn => Severity::Warning,
    }
}
