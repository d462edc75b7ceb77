//! What every page has.

use crate::analysis::Grade;
use crate::results::{Outcome, Status};
use crate::text::printable_lines;
use askama::Template;

pub(super) const STYLE: &str = include_str!("../../../assets/page.css");
pub(super) const SCRIPT: &str = include_str!("../../../assets/page.js");

/// Escaping deals with markup; this also deals with characters that would reorder or hide text.
pub(super) fn rendered(template: &impl Template) -> String {
    printable_lines(&template.render().expect("HTML can be written to memory"))
}

/// The class that gives a status its colour and its symbol.
pub(super) fn status_class(status: &Status) -> String {
    status.to_string().to_lowercase()
}

pub(super) fn outcome_class(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Plain(status) => status_class(status),
        Outcome::ExpectedFail => "expected".into(),
        Outcome::Flake => "flake".into(),
        Outcome::UnexpectedImprovement(_) => "improved".into(),
    }
}

pub(super) fn grade_class(grade: Grade) -> &'static str {
    match grade {
        Grade::Clean => "pass",
        Grade::Doubtful => "warn",
        Grade::Faulty => "fail",
        Grade::Untested => "skip",
    }
}
