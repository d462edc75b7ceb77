//! The page of several drivers.

use super::finding::anchor;
use super::{SCRIPT, STYLE, outcome_class, rendered, status_class};
use crate::matrix::{Matrix, Standing};
use crate::numbers::{counted, grouped};
use askama::Template;

#[derive(Template)]
#[template(path = "comparison.html")]
struct Page<'a> {
    matrix: &'a Matrix<'a>,
}

pub(crate) fn comparison(matrix: &Matrix) -> String {
    rendered(&Page { matrix })
}
