//! `index.html`: one file that needs no network. The templates escape all that they are given.

mod budget;
mod cases;
mod comparison;
mod finding;
mod grid;
mod plot;
mod report;

pub(crate) use comparison::comparison;
pub(crate) use report::report;

use crate::text::printable_lines;
use crate::{Outcome, Status};
use askama::Template;

const STYLE: &str = include_str!("../../assets/page.css");
const SCRIPT: &str = include_str!("../../assets/page.js");

/// Escaping deals with markup; this also deals with characters that would reorder or hide text.
fn rendered(template: &impl Template) -> String {
    printable_lines(&template.render().expect("HTML can be written to memory"))
}

/// The class that gives a status its colour and its symbol.
fn status_class(status: &Status) -> String {
    status.to_string().to_lowercase()
}

fn outcome_class(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Plain(status) => status_class(status),
        Outcome::ExpectedFail => "expected".into(),
        Outcome::Flake => "flake".into(),
        Outcome::UnexpectedImprovement(_) => "improved".into(),
    }
}
