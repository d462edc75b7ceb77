//! What a worker has announced of one script, which tells where it died.

use super::process::Silence;
use crate::execution::{Failure, Fault, Verdict, detail};
use pixelproof_oracle::internal::{Functions, Window};
use pixelproof_oracle::{Call, Rule};
use pixelproof_reports::Status;
use pixelproof_reports::internal::Detail;
use pixelproof_suites::Script;
use std::time::Instant;

pub(super) struct Trail {
    /// The window of the context that is being made.
    pub opening: Option<Window>,
    /// How many of the script's own calls have begun.
    pub calls: usize,
    pub closing: Vec<Call>,
    start: Instant,
}

impl Trail {
    pub fn new() -> Self {
        Self { opening: None, calls: 0, closing: Vec::new(), start: Instant::now() }
    }

    /// The verdict of a script whose worker fell silent. It has a failure if a call was announced.
    pub fn verdict(
        self,
        silence: Silence,
        stderr: Option<String>,
        script: Option<&Script>,
    ) -> Verdict {
        let (status, fault) = match silence.has_ended {
            true => (Status::Crash, Fault::Crash),
            false => (Status::Timeout, Fault::Timeout),
        };
        let mut verdict =
            Verdict { seconds: self.start.elapsed().as_secs_f64(), ..Verdict::new(status, None) };
        verdict.rules.insert(Rule::Completes);
        let own = script.into_iter().flat_map(|script| script.calls().take(self.calls));
        verdict.functions = Functions::of(own.clone());
        let Some(last) = own.chain(&self.closing).last() else {
            return Verdict { note: Some(silence.how), ..verdict };
        };
        let detail = Detail {
            rule: Rule::Completes.id().into(),
            call: detail::short_call(last),
            expected: "the call returns".into(),
            observed: silence.how,
            is_repeatable: fault == Fault::Timeout,
            stderr,
            ..Detail::default()
        };
        let position = self.calls + self.closing.len() - 1;
        let failure = Failure { closing: self.closing, ..Failure::new(fault, position, detail) };
        Verdict { failure: Some(Box::new(failure)), ..verdict }
    }
}
