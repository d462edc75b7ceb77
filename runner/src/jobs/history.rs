//! Why a case that passes alone went wrong after others.

use crate::execution::{Options, Verdict, case_at};
use crate::workers::Worker;
use anyhow::{Context, Result};
use pixelproof_oracle::internal::Signature;
use pixelproof_oracle::{Call, Oracle};
use pixelproof_suites::Script;
use pixelproof_suites::internal::Router;

/// A case that has run in a context.
#[derive(Clone, Copy)]
pub(super) struct Ran {
    pub position: usize,
    pub has_passed: bool,
}

pub(super) enum Cause {
    /// The same cases in the same order do not bring it about again.
    Chance,
    /// It takes a case that failed, which has a verdict of its own.
    FailedCase,
    /// Cases that passed are enough. The script is theirs and then its own.
    PassedCases(Script, Box<Verdict>),
}

/// The verdict of a case after others, from a new context.
pub(super) fn last_of(worker: &mut Worker, before: &[usize], position: usize) -> Result<Verdict> {
    let mut last = None;
    worker.cases(&[before, &[position]].concat(), (true, &[position]), |_, verdict| {
        last = Some(verdict)
    })?;
    last.context("the case was not run")
}

/// `accomplices` are the cases that explained the last such failure. They are tried first, since one
/// leak tends to spoil many cases.
pub(super) fn explain(
    worker: &mut Worker,
    before: &[Ran],
    position: usize,
    accomplices: &mut Vec<usize>,
) -> Result<Cause> {
    let passed: Vec<usize> =
        before.iter().filter(|ran| ran.has_passed).map(|ran| ran.position).collect();
    if !accomplices.is_empty()
        && accomplices.iter().all(|accomplice| passed.contains(accomplice))
        && let Some(cause) = fails_after(worker, accomplices, position)?
    {
        return Ok(cause);
    }
    let all: Vec<usize> = before.iter().map(|ran| ran.position).collect();
    if all.is_empty() || !last_of(worker, &all, position)?.went_wrong() {
        return Ok(Cause::Chance);
    }
    let counts = std::iter::successors(Some(1), |count| Some(count * 4));
    for count in counts.take_while(|count| count / 4 < passed.len()) {
        let chosen = &passed[passed.len().saturating_sub(count)..];
        if let Some(cause) = fails_after(worker, chosen, position)? {
            *accomplices = chosen.to_vec();
            return Ok(cause);
        }
    }
    Ok(if passed.len() < all.len() { Cause::FailedCase } else { Cause::Chance })
}

fn fails_after(worker: &mut Worker, before: &[usize], position: usize) -> Result<Option<Cause>> {
    let (case, as_cases) = (case_at(position), last_of(worker, before, position)?);
    let Some(own) = worker.script_of(case).filter(|_| as_cases.status.is_failure()) else {
        return Ok(None);
    };
    let earlier: Vec<Call> =
        before.iter().filter_map(|at| whole_run(worker, *at, &own)).flatten().collect();
    let joined = Script::in_window(own.window(), earlier.into_iter().chain(own.calls().cloned()));
    let subject = Signature::find(case.subject()).map(|function| function.number);
    let verdict =
        worker.alone(&joined, Options { subject, ..Options::default() }, as_cases.died())?;
    Ok(Some(match verdict.status.is_failure() {
        true => Cause::PassedCases(joined, Box::new(verdict)),
        // The failure repeats, but no one script has been found that shows it.
        false => Cause::PassedCases(own, Box::new(as_cases)),
    }))
}

/// A case's calls with those that check and undo it, if it has the window of `like`.
fn whole_run(worker: &mut Worker, position: usize, like: &Script) -> Option<Vec<Call>> {
    let script = worker.script_of(case_at(position)).filter(|it| it.window() == like.window())?;
    let mut oracle = Oracle::with_window(worker.profile.clone(), script.window()).ok()?;
    let mut router = Router::new(worker.health(), script.window());
    let mut calls: Vec<Call> = script.calls().cloned().collect();
    calls.iter().for_each(|call| router.follow(call));
    let inspecting =
        |oracle: &Oracle| oracle.inspection().into_iter().map(|(call, _)| call).collect();
    let stages: [fn(&Oracle) -> Vec<Call>; 3] =
        [Oracle::draining_calls, inspecting, |it| it.restoring_calls(false)];
    let mut followed = 0;
    for (nth, stage) in stages.into_iter().enumerate() {
        if nth + 1 == stages.len() {
            router.start_restoring();
        }
        calls[followed..].iter().try_for_each(|call| oracle.expect(call).map(drop)).ok()?;
        followed = calls.len();
        stage(&oracle)
            .into_iter()
            .try_for_each(|call| router.route(call, &mut calls).map(drop))
            .ok()?;
    }
    // An error that the undoing leaves is drained in a run, so it must not fall on the next case.
    router.route(Call::GetError {}, &mut calls).ok()?;
    Some(calls)
}
