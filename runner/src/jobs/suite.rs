//! Runs batches of named cases on a pool of workers.

use super::checkup::{Checkup, case_name};
use super::progress::Progress;
use super::series::Series;
use crate::execution::position_of;
use crate::findings::Judged;
use crate::workers::{Pool, Worker};
use anyhow::Result;
use pixelproof_reports::Baseline;
use std::collections::BTreeSet;

/// Judges the batches, which are all or a shard of the selection. What was seen is returned even if the run could not be finished.
pub(crate) fn run(
    pool: &mut Pool,
    selection: &[usize],
    batches: &[&[usize]],
    baseline: &Baseline,
) -> (Vec<Judged>, Result<()>) {
    let examine = |worker: &mut Worker| {
        Checkup::of(worker).and_then(|checkup| worker.bound_memory().map(|()| checkup))
    };
    let checkup = match pool.lead(batches.len(), examine) {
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
    let blockers: BTreeSet<usize> =
        all.iter().filter_map(|judged| judged.verdict.blocker).collect();
    let is_wanted =
        |probe: usize| position_of(&case_name(probe)).is_some_and(|at| selection.contains(&at));
    for (probe, verdict) in checkup.probes() {
        let name = case_name(probe);
        if !verdict.is_flaky && !avoided.contains(&probe)
            || all.iter().any(|judged| judged.name == name)
        {
            continue;
        }
        // It stands in for the cases that it blocks, so that the run does not pass without them.
        let is_case = verdict.is_flaky || blockers.contains(&probe) && !is_wanted(probe);
        all.extend(checkup.judged(probe).map(|judged| Judged { is_probe: !is_case, ..judged }));
    }
    (all, outcome)
}
