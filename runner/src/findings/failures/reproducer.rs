//! Calls of which the last shows a failure.

use crate::execution::{Evidence, Failure, Fault, Verdict};
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Call, Expectation, Oracle, Profile, Rule};
use pixelproof_reports::Status;
use pixelproof_suites::Script;
use pixelproof_suites::internal::Replay;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Reproducer {
    pub window: Window,
    pub calls: Arc<[Call]>,
    pub status: Status,
    /// Its closing calls have gone into `calls`.
    pub failure: Failure,
    pub needs_predecessors: bool,
    /// A context that other scripts have used may not show it.
    pub needs_new_context: bool,
}

impl Reproducer {
    /// The reproducer of a verdict, if it is one that the driver is to blame for.
    pub fn new(script: &Script, verdict: &Verdict) -> Option<Self> {
        let mut failure =
            verdict.failure.as_deref().filter(|failure| failure.fault != Fault::Literal)?.clone();
        let calls: Arc<[Call]> = failure.calls(script).into();
        failure.closing = Vec::new();
        (calls.len() == failure.position + 1).then_some(Self {
            window: script.window(),
            calls,
            status: verdict.status,
            failure,
            needs_predecessors: false,
            needs_new_context: false,
        })
    }

    pub fn script(&self) -> Script {
        Script::in_window(self.window, self.calls.iter().cloned())
    }

    /// The position of the call that shows the failure.
    pub fn last(&self) -> usize {
        self.calls.len() - 1
    }

    pub fn rule(&self) -> Rule {
        Rule::from_id(&self.failure.detail.rule).unwrap_or(Rule::Completes)
    }

    pub fn died(&self) -> bool {
        self.status > Status::Fail
    }

    /// What the last of `calls` may give back, if the errors before it were those of this failure.
    pub fn replay(&self, calls: &[Call], profile: &Arc<Profile>) -> Option<(Oracle, Expectation)> {
        let errors = &self.failure.errors[..];
        let is_error = self.calls.last() == Some(&Call::GetError {});
        let earlier = &errors[..errors.len().saturating_sub(is_error.into())];
        let mut replay = Replay::new(profile, self.window.for_calls(calls), earlier).ok()?;
        let expectation = replay.steps(calls).ok()??;
        Some((replay.oracle, expectation))
    }

    /// The failing call's output beside the permitted ones, if it was kept.
    pub fn evidence(&self, profile: &Arc<Profile>) -> Option<Evidence<'_>> {
        let output = Some(self.failure.output.bytes()).filter(|output| !output.is_empty())?;
        Evidence::new(Cow::Owned(self.replay(&self.calls, profile)?.1), output.into())
    }

    /// The call that the oracle charges, or for a list, a wait or a look at the errors, the call
    /// that did the work.
    pub fn suspect(&self) -> usize {
        use Call::*;
        let (calls, culprit) = (&self.calls, self.failure.culprit);
        let culprit = culprit.min(self.last());
        let is_frame = |call: &Call| {
            matches!(call, GetError {} | Finish {} | CallList { .. } | EndList {} | NewList { .. })
        };
        let end = match calls[culprit] {
            CallList { .. } => calls[..culprit].iter().rposition(|call| *call == EndList {}),
            GetError {} | Finish {} => Some(culprit),
            _ => None,
        };
        end.and_then(|end| calls[..end].iter().rposition(|call| !is_frame(call))).unwrap_or(culprit)
    }
}
