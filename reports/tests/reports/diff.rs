//! What changed between two runs.

use crate::sample;
use pixelproof_reports::Status::{self, *};
use pixelproof_reports::internal::*;
use rstest::rstest;

#[rstest]
#[case(Some(Pass), Some(Fail), "Regressions")]
#[case(Some(Skip), Some(Timeout), "Regressions")]
#[case(Some(Warn), Some(Fail), "Regressions")]
#[case(Some(Fail), Some(Crash), "Regressions")]
#[case(None, Some(Fail), "Regressions")]
#[case(Some(Fail), Some(Pass), "Fixes")]
#[case(Some(Crash), Some(Warn), "Fixes")]
#[case(Some(Warn), Some(Pass), "Fixes")]
#[case(Some(Crash), Some(Fail), "Other changes")]
#[case(Some(Fail), Some(Skip), "Other changes")]
#[case(Some(Pass), Some(Warn), "Other changes")]
#[case(Some(Skip), Some(Pass), "Other changes")]
#[case(None, Some(Pass), "New cases")]
#[case(Some(Fail), None, "Cases gone")]
#[case(Some(Fail), Some(Fail), "No changes")]
fn a_change_is_classed(
    #[case] old: Option<Status>,
    #[case] new: Option<Status>,
    #[case] title: &str,
) {
    let [old, new] = [old, new].map(|status| sample::run(status.map(|s| ("a", s)).as_slice()));
    let changes = diff(&old, &new);
    assert!(changes.to_string().contains(&format!("\n{title}")), "{changes}");
    assert_eq!(changes.has_regression(), title == "Regressions");
}

#[test]
fn a_baseline_hides_no_regression() {
    let new = sample::with_baseline(sample::run(&[("a", Fail)]), "a,Fail");
    assert!(diff(&sample::run(&[("a", Pass)]), &new).has_regression());
}

#[test]
fn an_incomplete_run_is_pointed_out() {
    let (whole, partial) = (sample::run(&[]), Results { complete: false, ..sample::run(&[]) });
    assert!(diff(&partial, &whole).to_string().contains("the old run is incomplete"));
    assert!(diff(&whole, &partial).to_string().contains("the new run is incomplete"));
    assert!(!diff(&whole, &whole).to_string().contains("incomplete"));
}

#[test]
fn every_kind_of_change_is_listed() {
    let mut old = sample::run(&[("a", Pass), ("b", Fail), ("c", Crash), ("d", Pass)]);
    let mut new = sample::run(&[("a", Fail), ("b", Pass), ("c", Fail), ("e", Pass), ("f", Crash)]);
    old.findings =
        vec![sample::finding("went", Fail, &["b"]), sample::finding("stays", Crash, &["c"])];
    new.findings =
        vec![sample::finding("came", Fail, &["a"]), sample::finding("stays", Fail, &["c"])];
    insta::assert_snapshot!(diff(&old, &new));
}
