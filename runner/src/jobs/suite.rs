//! Runs batches of named cases on a pool of workers.

use super::checkup::Checkup;
use super::progress::Progress;
use super::series::Series;
use crate::findings::Judged;
use crate::workers::Pool;
use anyhow::Result;
use pixelproof_reports::Baseline;
use std::collections::BTreeSet;

/// Judges the cases. What was seen is returned even if the run could not be finished.
pub(crate) fn run(
    pool: &mut Pool,
    batches: &[&[usize]],
    baseline: &Baseline,
) -> (Vec<Judged>, Result<()>) {
    let checkup = match pool.lead(batches.len(), Checkup::of) {
        Ok(checkup) => checkup,
        Err(error) => return (Vec::new(), Err(error)),
    };
    let progress = Progress::new(batches.iter().map(|batch| batch.len()).sum(), "cases");
    let (mut all, outcome) = pool.each(batches.iter(), |worker, batch, out| {
        Series::new(worker, &checkup, baseline).run(batch, true, &mut |judged| {
            out.push(judged);
            progress.advance();
        })
    });
    // A broken helper is told of wherever it bore on a case, whether or not its own was chosen.
    let avoided: BTreeSet<usize> =
        all.iter().flat_map(|judged| judged.verdict.avoided.iter().copied()).collect();
    let chosen: BTreeSet<&str> = all.iter().map(|judged| judged.name.as_str()).collect();
    let of_note =
        checkup.probes().filter(|(probe, verdict)| verdict.is_flaky || avoided.contains(probe));
    let others = of_note.filter_map(|(probe, _)| checkup.judged(probe, pool.first()));
    let others = others.filter(|judged| !chosen.contains(judged.name.as_str()));
    let others: Vec<Judged> =
        others.map(|judged| Judged { is_probe: !judged.verdict.is_flaky, ..judged }).collect();
    all.extend(others);
    (all, outcome)
}
