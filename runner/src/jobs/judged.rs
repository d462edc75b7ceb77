//! From a script's verdict to what findings are gathered from.

use crate::execution::{Options, Verdict};
use crate::findings::Judged;
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_suites::Script;

/// A verdict with its reproducer, which has the calls that were really sent.
pub(crate) fn judged(name: impl Into<String>, script: &Script, verdict: Verdict) -> Judged {
    match verdict.failure.as_ref().filter(|_| !verdict.is_flaky) {
        Some(_) => Judged::new(name, script, verdict),
        None => Judged::plain(name, verdict),
    }
}

/// The verdict of a script that has gone wrong once, after another run in a new context.
pub(crate) fn repeated(worker: &mut Worker, script: &Script, first: Verdict) -> Result<Verdict> {
    if !first.went_wrong() {
        return Ok(first);
    }
    let again = worker.alone(script, Options::default(), first.died())?;
    Ok(if again.went_wrong() { again } else { first.flaked() })
}
