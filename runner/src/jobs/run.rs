//! Runs named cases. They share contexts, which is fast; failures are then confirmed alone.

use crate::execution::{Options, Verdict};
use crate::findings::Judged;
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_oracle::Visual;
use pixelproof_reports::Status;
use pixelproof_reports::internal::Shard;
use pixelproof_suites::internal::Replay;
use pixelproof_suites::{Script, cases};

/// The most cases that share a context.
const LARGEST_BATCH: usize = 1000;
/// A small selection is still cut into this many batches, so that it can be spread and sharded.
const FEWEST_BATCHES: usize = 16;

/// Cuts a selection into batches, each of which starts in a new context. They depend on nothing
/// but the selection, so a case follows the same cases for any number of jobs or shards.
pub(crate) fn batches(selection: &[usize], shard: Option<Shard>) -> Vec<&[usize]> {
    let size = selection.len().div_ceil(FEWEST_BATCHES).clamp(1, LARGEST_BATCH);
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    selection.chunks(size).skip(index - 1).step_by(count).collect()
}

/// How a batch is run.
#[derive(Clone, Copy)]
pub(crate) struct Manner {
    /// It starts in a new context.
    pub fresh: bool,
}

/// Runs a batch and hands each final verdict to `receive`: first the plain ones, then the others.
pub(crate) fn run_batch(
    worker: &mut Worker,
    batch: &[usize],
    manner: Manner,
    receive: &mut dyn FnMut(Judged),
) -> Result<()> {
    let (mut passed, mut suspects, mut done) = (Vec::new(), Vec::new(), 0);
    while done < batch.len() {
        worker.cases(&batch[done..], manner.fresh, |verdict| {
            let position = batch[done];
            done += 1;
            if verdict.status > Status::Skip {
                return suspects.push((position, verdict, passed.len()));
            }
            passed.extend((verdict.status == Status::Pass).then_some(position));
            receive(Judged::plain(cases()[position].name(), verdict));
        })?;
    }
    let mut settled = Vec::new();
    let outcome = settle(worker, suspects, &passed, &mut settled);
    settled.into_iter().for_each(receive);
    outcome
}

/// A case that did not pass in the shared context, and how many of the batch had passed by then.
type Suspect = (usize, Verdict, usize);

/// Gives each suspect its final verdict.
fn settle(
    worker: &mut Worker,
    suspects: Vec<Suspect>,
    passed: &[usize],
    settled: &mut Vec<Judged>,
) -> Result<()> {
    let mut fresh = true;
    for (position, shared, before) in suspects.into_iter().rev() {
        let case = &cases()[position];
        let place = |verdict: &Verdict| verdict.failure.as_ref().map(|failure| failure.position);
        let mut repeats = shared.was_alone;
        if !repeats && shared.failure.is_some() {
            worker.cases(&[position], std::mem::take(&mut fresh), |again| {
                repeats = place(&again) == place(&shared)
            })?;
        }
        let mut judged = match repeats {
            true => Judged::new(case.name(), &case.script(&worker.profile)?, shared, worker),
            false => confirm(worker, position, shared.failure.is_none(), &passed[..before])?,
        };
        if let Some(reproducer) = &mut judged.reproducer {
            reproducer.needs_new_context |= case.needs_new_context();
        }
        settled.push(judged);
    }
    Ok(())
}

/// Runs a case alone, and if it passes there, after its predecessors.
fn confirm(
    worker: &mut Worker,
    position: usize,
    died: bool,
    predecessors: &[usize],
) -> Result<Judged> {
    let case = &cases()[position];
    let script = case.script(&worker.profile)?;
    let verdict = worker.alone(&script, Options::default(), died)?;
    if verdict.status > Status::Skip {
        return Ok(Judged::new(case.name(), &script, verdict, worker));
    }
    // A predecessor that failed has a verdict of its own, so only those that passed count here.
    let counts = std::iter::successors(Some(1), |count| Some(count * 4));
    for count in counts.take_while(|count| count / 4 < predecessors.len()) {
        let chosen = &predecessors[predecessors.len().saturating_sub(count)..];
        let Some(joined) = joined(worker, chosen, &script) else { continue };
        let mut after = worker.alone(&joined, Options::default(), died)?;
        if after.status.is_failure() {
            after.note = Some(
                "passes alone, and fails after the cases before it in the same context".into(),
            );
            let mut judged = Judged::new(case.name(), &joined, after, worker);
            judged.reproducer.iter_mut().for_each(|reproducer| {
                (reproducer.needs_predecessors, reproducer.needs_new_context) = (true, true)
            });
            return Ok(judged);
        }
    }
    Ok(Judged::new(case.name(), &script, verdict, worker))
}

/// One script of the cases, each with the calls that check and undo it, and then `last`.
fn joined(worker: &Worker, positions: &[usize], last: &Script) -> Option<Script> {
    let mut calls = Vec::new();
    for position in positions {
        let script = cases()[*position].script(&worker.profile).ok()?;
        let mut replay = Replay::new(&worker.profile, Visual::Rgba, &[]).ok()?;
        if script.visual == last.visual
            && script.visual == Visual::Rgba
            && replay.whole(&script).is_ok()
        {
            calls.append(&mut replay.calls);
            calls.extend(replay.oracle.restoring_calls(false));
        }
    }
    Some(Script::new(last.visual, calls.into_iter().chain(last.calls().cloned())))
}
