//! `report` and `diff`, which work from saved results.

use super::job::announce;
use super::output::{UNEXPECTED, say};
use anyhow::Result;
use pixelproof_reports::internal::{self, Results};
use std::path::{Path, PathBuf};

pub(super) fn report(runs: &[PathBuf], out: &Path) -> Result<u8> {
    let merged = internal::merge(
        runs.iter().map(|run| internal::load(run)).collect::<Result<Vec<Results>, _>>()?,
    );
    match &merged[..] {
        [one] => internal::save(one, out)?,
        several => internal::save_comparison(several, out)?,
    }
    merged.iter().for_each(|results| say(internal::summary(results) + " "));
    announce(out);
    Ok(0)
}

pub(super) fn diff(old: &Path, new: &Path) -> Result<u8> {
    let diff = internal::diff(&internal::load(old)?, &internal::load(new)?);
    say(&diff);
    Ok(if diff.has_regression() { UNEXPECTED } else { 0 })
}
