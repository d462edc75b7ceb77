//! Cuts a very long script down before findings are made of it.

use crate::execution::Options;
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_suites::{Script, Step};

/// A script of more calls than this is abridged if it goes wrong, towards `SHORT` calls.
pub(crate) const LONG: usize = 1000;
const SHORT: usize = 100;
/// How many times over its calls may be made to that end.
const MOST_REPLAYS: usize = 16;

/// A long script that goes wrong, cut down to far fewer calls that go wrong in the same way at the
/// same line. Findings are made by experiments that would take hours on a whole dump.
pub(crate) fn abridged(worker: &mut Worker, script: &Script) -> Result<Option<Script>> {
    let mut outcome = |script: &Script| -> Result<_> {
        let verdict = worker.alone(script, Options::default(), false)?;
        Ok(verdict.failure.map(|failure| {
            let line = script.steps.get(failure.position).map(|step| step.line);
            (failure.position, (verdict.status, failure.fault, failure.detail.rule, line))
        }))
    };
    let Some((position, wrong)) = outcome(script)? else { return Ok(None) };
    let (mut steps, mut shortest) = (script.steps.clone(), None);
    steps.truncate(position + 1);
    // The work is a fixed multiple of the script's own length.
    let (mut budget, mut length) = (MOST_REPLAYS * (steps.len() + LONG), steps.len());
    let mut keeps_failing = |steps: Vec<Step>| -> Result<bool> {
        let mut trial = Script::in_window(script.window(), []);
        trial.steps = steps;
        let is_same = outcome(&trial)?.is_some_and(|(_, now)| now == wrong);
        shortest = is_same.then_some(trial).or(shortest.take());
        Ok(is_same)
    };
    if !keeps_failing(steps.clone())? {
        return Ok(None);
    }
    while length > 1 && steps.len() > SHORT {
        length = length.div_ceil(2);
        let mut start = 0;
        while start + 1 < steps.len() && budget > steps.len() + SHORT {
            budget -= steps.len() + SHORT;
            let end = (start + length).min(steps.len() - 1);
            if keeps_failing([&steps[..start], &steps[end..]].concat())? {
                steps.drain(start..end);
            } else {
                start = end;
            }
        }
    }
    Ok(shortest)
}
