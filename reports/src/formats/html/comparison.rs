//! The page of several drivers.

use super::finding::anchor;
use super::page::{SCRIPT, STYLE, outcome_class, rendered, status_class};
use crate::analysis::{Matrix, Standing};
use crate::text::{counted, grouped};
use askama::Template;

#[derive(Template)]
#[template(path = "comparison.html")]
struct Page<'a> {
    matrix: &'a Matrix<'a>,
}

pub(crate) fn comparison(matrix: &Matrix) -> String {
    rendered(&Page { matrix })
}
