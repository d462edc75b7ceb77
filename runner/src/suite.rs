//! Runs named cases. They share contexts, which is fast; every failure is then confirmed alone.

use crate::findings::Reproducer;
use crate::replay::Replay;
use crate::session::{Options, Verdict};
use crate::worker::Worker;
use anyhow::Result;
use pixelproof_oracle::Visual;
use pixelproof_reports::Status;
use pixelproof_reports::internal::Shard;
use pixelproof_suites::{Script, cases};

/// The most cases that share a context.
const LARGEST_BATCH: usize = 320;
/// A small selection is still cut into this many batches, so that it can be spread and sharded.
const FEWEST_BATCHES: usize = 32;

/// A script's final verdict.
pub(crate) struct Judged {
    pub name: String,
    pub verdict: Verdict,
    pub reproducer: Option<Reproducer>,
}

impl Judged {
    pub fn new(
        name: impl Into<String>,
        script: &Script,
        verdict: Verdict,
        worker: &Worker,
    ) -> Self {
        Self {
            name: name.into(),
            reproducer: Reproducer::new(script, &verdict, &worker.profile),
            verdict,
        }
    }
}

/// Cuts a selection into batches, each of which starts in a new context. They depend on nothing
/// but the selection, so a case follows the same cases for any number of jobs or shards.
pub(crate) fn batches(selection: &[usize], shard: Option<Shard>) -> Vec<&[usize]> {
    let size = selection.len().div_ceil(FEWEST_BATCHES).clamp(1, LARGEST_BATCH);
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    selection.chunks(size).skip(index - 1).step_by(count).collect()
}

/// Runs a batch and hands each final verdict to `receive`: first the plain ones, then the others.
pub(crate) fn run_batch(
    worker: &mut Worker,
    batch: &[usize],
    fresh: bool,
    receive: &mut dyn FnMut(Judged, &mut Worker) -> Result<()>,
) -> Result<()> {
    let mut verdicts: Vec<Verdict> = Vec::with_capacity(batch.len());
    let mut outcome = Ok(());
    while verdicts.len() < batch.len() && outcome.is_ok() {
        outcome = worker.cases(&batch[verdicts.len()..], fresh, |verdict| verdicts.push(verdict));
    }
    let (mut passed, mut suspects) = (Vec::new(), Vec::new());
    for (position, verdict) in batch.iter().copied().zip(verdicts) {
        if verdict.status > Status::Skip {
            suspects.push((position, verdict, passed.len()));
            continue;
        }
        passed.extend((verdict.status == Status::Pass).then_some(position));
        receive(
            Judged { name: cases()[position].name().into(), verdict, reproducer: None },
            worker,
        )?;
    }
    outcome?;
    for (position, verdict, before) in suspects {
        let judged = confirm(worker, position, verdict, &passed[..before])?;
        receive(judged, worker)?;
    }
    Ok(())
}

/// Decides a case that did not pass in a shared context.
fn confirm(
    worker: &mut Worker,
    position: usize,
    shared: Verdict,
    predecessors: &[usize],
) -> Result<Judged> {
    let case = &cases()[position];
    let (script, died) = (case.script(&worker.profile)?, shared.failure.is_none());
    let verdict =
        if shared.was_alone { shared } else { worker.alone(&script, Options::default(), died)? };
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
            judged
                .reproducer
                .iter_mut()
                .for_each(|reproducer| reproducer.needs_predecessors = true);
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
