//! `report` and `diff`, which work from saved results.

use super::job::announce;
use super::output::{UNEXPECTED, complain, say};
use crate::execution::{case_at, position_of};
use crate::findings::rejoin;
use anyhow::Result;
use pixelproof_reports::internal::{self, Command, OutFolder, Results};
use std::path::{Path, PathBuf};

/// Format 1 stored no subjects. The cases have kept their names, so those can be looked up.
fn load(path: &Path) -> Result<Results> {
    let mut results = internal::load(path)?;
    let is_run = results.command == Command::Run;
    for case in results.cases.iter_mut().filter(|case| is_run && case.subject.is_none()) {
        if let Some(known) = position_of(&case.name).map(case_at) {
            (case.subject, case.aspect) = (Some(known.subject().into()), Some(known.aspect()));
        }
    }
    Ok(results)
}

pub(super) fn report(runs: &[PathBuf], out: &Path, verbose: bool) -> Result<u8> {
    let mut merged =
        internal::merge(runs.iter().map(|run| load(run)).collect::<Result<Vec<Results>, _>>()?);
    merged.iter_mut().for_each(rejoin);
    OutFolder::save_merged(&merged, out, runs)?.iter().for_each(|notice| complain(notice));
    let summary = if verbose { internal::full_summary } else { internal::summary };
    say(merged.iter().map(summary).collect::<Vec<String>>().join("\n"));
    announce(out);
    Ok(0)
}

pub(super) fn diff(old: &Path, new: &Path) -> Result<u8> {
    let diff = internal::diff(&load(old)?, &load(new)?);
    say(&diff);
    Ok(if diff.has_regression() { UNEXPECTED } else { 0 })
}
