//! Follows a script with the oracle alone, to learn what a run of it involved.

use crate::script::Script;
use pixelproof_oracle::internal::{Rules, Window};
use pixelproof_oracle::{Call, Expectation, Oracle, Profile, Refusal};
use std::sync::Arc;

/// The calls that check what a script left, in two stages: the second depends on the first.
const CLOSING: [fn(&Oracle) -> Vec<Call>; 2] = [Oracle::draining_calls, Oracle::inspecting_calls];

/// A run with no driver. Each glGetError returns the next of `errors`, then the preferred code.
#[allow(missing_docs)]
pub struct Replay<'a> {
    pub oracle: Oracle,
    pub calls: Vec<Call>,
    pub rules: Rules,
    errors: std::slice::Iter<'a, u32>,
}

#[allow(missing_docs)]
impl<'a> Replay<'a> {
    pub fn new(
        profile: &Arc<Profile>,
        window: impl Into<Window>,
        errors: &'a [u32],
    ) -> Result<Self, Refusal> {
        Ok(Self {
            oracle: Oracle::with_window(profile.clone(), window.into())?,
            calls: Vec::new(),
            rules: Rules::default(),
            errors: errors.iter(),
        })
    }

    pub fn step(&mut self, call: Call) -> Result<Expectation, Refusal> {
        let expectation = self.oracle.expect(&call)?;
        if let Some(code) = (call == Call::GetError {}).then(|| self.errors.next()).flatten() {
            let mut observation = expectation.blank();
            observation.returned = *code;
            self.oracle.judge(&expectation, &observation);
        }
        self.rules.extend(expectation.rules());
        self.calls.push(call);
        Ok(expectation)
    }

    /// Makes the calls, and returns what the last may give back.
    pub fn steps<'c>(
        &mut self,
        calls: impl IntoIterator<Item = &'c Call>,
    ) -> Result<Option<Expectation>, Refusal> {
        calls.into_iter().try_fold(None, |_, call| self.step(call.clone()).map(Some))
    }

    /// Makes a script's calls and its closing ones. After a refusal, `calls` has those before it.
    pub fn whole(&mut self, script: &Script) -> Result<(), Refusal> {
        self.steps(script.calls())?;
        for closing in CLOSING {
            if !self.oracle.is_undefined() {
                self.steps(&closing(&self.oracle))?;
            }
        }
        Ok(())
    }
}
