//! Runs the user's own scripts, each in a new context.

use super::checkup::Checkup;
use super::judged::{judged, repeated};
use crate::execution::{Options, Verdict};
use crate::findings::Judged;
use crate::workers::Pool;
use anyhow::Result;
use pixelproof_suites::Script;

/// Judges named scripts. What was seen is returned even if the work could not be finished.
pub(crate) fn check(pool: &mut Pool, scripts: &[(String, &Script)]) -> (Vec<Judged>, Result<()>) {
    let (first, outcome) = pool.each(scripts.iter(), |worker, named @ (_, script), out| {
        worker.alone(script, Options::default(), false).map(|verdict| out.push((named, verdict)))
    });
    // A closing check may be what is broken, and that is no fault of the script's.
    let fails_at_end = |(_, verdict): &(_, Verdict)| {
        verdict.failure.as_ref().is_some_and(|it| !it.closing.is_empty())
    };
    let outcome = outcome.and_then(|()| match first.iter().any(fails_at_end) {
        true => Checkup::of(pool.first()).map(|checkup| !checkup.is_clean()),
        false => Ok(false),
    });
    let (can_ask, has_learnt) = (outcome.is_ok(), outcome.as_ref().is_ok_and(|it| *it));
    let (all, repeats) =
        pool.each(first.into_iter(), |worker, ((name, script), mut verdict), out| {
            if has_learnt && verdict.went_wrong() {
                verdict = worker.alone(script, Options::default(), verdict.died())?;
            }
            if can_ask {
                verdict = repeated(worker, script, verdict)?;
            }
            if let Some(failure) =
                verdict.failure.as_mut().filter(|failure| failure.closing.is_empty())
            {
                failure.detail.line = script.steps.get(failure.position).map(|step| step.line);
            }
            out.push(judged(name, script, verdict));
            Ok(())
        });
    (all, outcome.and(repeats))
}
