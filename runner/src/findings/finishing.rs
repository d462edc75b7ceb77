//! Gives the worst faults small reproducers that fail alone. Where there is none, the failure is
//! investigated again with each trial in a new context.

use super::cause::Cause;
use super::experiments::budget::Budget;
use super::experiments::investigate::{Diagnosis, investigate};
use super::experiments::lab::Lab;
use super::experiments::polish::{failing_alone, shrunk};
use super::failures::judged::Judged;
use super::failures::reproducer::Reproducer;
use super::failures::specimen::Specimen;
use super::grouping::fault::Fault;
use crate::workers::{Pool, Worker};
use anyhow::Result;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The case itself, which is the only reproducer that is sure to fail.
fn whole(source: &Judged) -> Option<Reproducer> {
    source.reproducer.clone().map(|it| Reproducer { needs_new_context: true, ..it })
}

fn afresh(worker: &mut Worker, source: &Judged, deadly: &[Cause]) -> Result<Option<Diagnosis>> {
    let Some(specimen) = whole(source).map(|it| Specimen::of(it, &worker.profile)) else {
        return Ok(None);
    };
    investigate(&mut Lab::new(worker, Budget::AFRESH, deadly), &specimen, source.helper()).map(Some)
}

pub(super) fn finish(
    pool: &mut Pool,
    faults: &mut [Fault],
    judged: &[Judged],
    deadly: &[Cause],
) -> Result<()> {
    // All are shrunk before any is tried alone, while the workers' contexts have their shaders.
    let worst = faults.iter().take(Budget::POLISHED);
    let (small, outcome) = pool.each(worst, |worker, Fault { diagnosis, .. }, out| {
        let lab = &mut Lab::new(worker, Budget::POLISH, deadly);
        out.push(shrunk(lab, &diagnosis.specimen, diagnosis.cause.function)?);
        Ok(())
    });
    outcome?;

    let begun = AtomicUsize::new(0);
    let (doubtful, outcome) =
        pool.each(faults.iter_mut().zip(&small), |worker, (fault, small), out| {
            let candidates = [small, &fault.diagnosis.specimen];
            fault.polished =
                failing_alone(&mut Lab::new(worker, Budget::FAILURE, deadly), candidates)?;
            if fault.polished.is_none() {
                // It stands if the run is interrupted before there is a better one.
                fault.polished = whole(&judged[fault.source]);
                // It is likely to be among the first few, and the other workers have work meanwhile.
                let is_early = begun.fetch_add(1, Ordering::Relaxed) < Budget::REDONE;
                let again = is_early.then(|| afresh(worker, &judged[fault.source], deadly));
                out.push((fault, again.transpose()?));
            }
            Ok(())
        });
    outcome?;

    let doubtful = doubtful.into_iter().enumerate();
    let (_, outcome) = pool.each(doubtful, |worker, (nth, (fault, again)), _: &mut Vec<()>| {
        let source = &judged[fault.source];
        let again = match nth < Budget::REDONE {
            true => again.map_or_else(|| afresh(worker, source, deadly), Ok)?,
            false => None,
        };
        match again.filter(|diagnosis| !diagnosis.is_cut_short) {
            Some(diagnosis) => fault.revise(diagnosis),
            None => fault.diagnosis.is_cut_short = true,
        }
        Ok(())
    });
    outcome
}
