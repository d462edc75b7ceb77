//! The oracle's preferred answers, as a driver.

use crate::drivers::driver::{Driver, DriverError};
use pixelproof_oracle::internal::{Choices, Window};
use pixelproof_oracle::{Call, Observation, Oracle, Profile, Visual};
use std::sync::Arc;

/// The reference implementation, which `--driver oracle` selects.
#[derive(Clone, Debug)]
pub struct Reference {
    profile: Arc<Profile>,
    choices: Choices,
    context: Option<Oracle>,
}

impl Default for Reference {
    fn default() -> Self {
        Self::new(Profile::fullest())
    }
}

impl Reference {
    /// A reference implementation with these limits.
    pub fn new(profile: Profile) -> Self {
        Self { profile: profile.into(), choices: Choices::default(), context: None }
    }

    #[doc(hidden)]
    pub fn with_choices(self, choices: Choices) -> Self {
        Self { choices, ..self }
    }
}

impl Driver for Reference {
    fn profile(&self) -> Profile {
        Profile::clone(&self.profile)
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.restart_with(visual.into())
    }

    fn restart_with(&mut self, window: Window) -> Result<(), DriverError> {
        let oracle = Oracle::with_window(self.profile.clone(), window)?;
        self.context = Some(oracle.with_choices(self.choices));
        Ok(())
    }

    /// A call that the oracle refuses has no effect.
    fn call(&mut self, call: &Call, observation: &mut Observation) {
        if let Some(Ok(expectation)) = self.context.as_mut().map(|context| context.expect(call)) {
            expectation.answer_into(observation);
        }
    }
}
