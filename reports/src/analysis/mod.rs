//! What the results amount to, in the words that every format shares.

mod matrix;
mod measurement;
mod mismatch;
mod overview;
mod review;
mod scorecard;
mod wording;

pub(crate) use matrix::{Column, Matrix, Row, Standing};
pub use mismatch::detail_text;
pub(crate) use overview::{FIRST_FINDINGS, Overview, Skips, find_rule};
pub(crate) use review::{Change, Novelty};
pub(crate) use scorecard::{ASPECT_HEADINGS, Grade, ScoreRow};
pub(crate) use wording::severity_tally;
