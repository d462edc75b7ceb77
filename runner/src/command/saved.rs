//! `report` and `diff`, which work from saved results.

use super::job::announce;
use super::output::{UNEXPECTED, complain, say};
use anyhow::Result;
use pixelproof_reports::internal::{self, OutFolder, Results};
use std::path::{Path, PathBuf};

pub(super) fn report(runs: &[PathBuf], out: &Path) -> Result<u8> {
    let merged = internal::merge(
        runs.iter().map(|run| internal::load(run)).collect::<Result<Vec<Results>, _>>()?,
    );
    OutFolder::save_merged(&merged, out, runs)?.iter().for_each(|notice| complain(notice));
    merged.iter().for_each(|results| say(internal::summary(results) + " "));
    announce(out);
    Ok(0)
}

pub(super) fn diff(old: &Path, new: &Path) -> Result<u8> {
    let diff = internal::diff(&internal::load(old)?, &internal::load(new)?);
    say(&diff);
    Ok(if diff.has_regression() { UNEXPECTED } else { 0 })
}
