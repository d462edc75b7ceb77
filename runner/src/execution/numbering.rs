//! Cases by number, as the runner and its workers speak of them.

use pixelproof_suites::internal::all_cases;
use pixelproof_suites::{Case, cases};
use std::sync::LazyLock;

/// They come after the default cases, so that a process that runs none need not list them.
static THOROUGH: LazyLock<Vec<&Case>> =
    LazyLock::new(|| all_cases().iter().filter(|case| case.is_thorough()).collect());

pub(crate) fn case_at(position: usize) -> &'static Case {
    cases().get(position).unwrap_or_else(|| THOROUGH[position - cases().len()])
}

pub(crate) fn case_count(is_thorough: bool) -> usize {
    cases().len() + if is_thorough { THOROUGH.len() } else { 0 }
}

pub(crate) fn default_position_of(name: &str) -> Option<usize> {
    cases().binary_search_by(|case| case.name().cmp(name)).ok()
}

pub(crate) fn position_of(name: &str) -> Option<usize> {
    default_position_of(name).or_else(|| {
        Some(cases().len() + THOROUGH.binary_search_by(|case| case.name().cmp(name)).ok()?)
    })
}
