//! The oracle: it is given each call, says what is permitted, and judges what the driver answered.

use crate::commands::execution::Machine;
use crate::commands::fetching::bytes_read;
use crate::judging::expectation::{Expectation, Mismatch};
use crate::judging::observation::Observation;
use crate::judging::{inspection, restoration};
use crate::numbers::arithmetic::Choices;
use crate::vocabulary::call::Call;
use crate::vocabulary::profile::Profile;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::sets::Functions;
use crate::vocabulary::window::{Visual, Window};
use std::sync::Arc;

/// The model of one OpenGL context. Give it each call in turn, and then what the driver answered.
#[derive(Clone, Debug)]
pub struct Oracle {
    machine: Machine,
    /// How many calls it has been given, and their functions.
    issued: usize,
    used: Functions,
}

impl Oracle {
    /// A context in its initial state, on a driver with this profile.
    pub fn new(profile: impl Into<Arc<Profile>>, visual: Visual) -> Result<Self, Refusal> {
        Self::with_window(profile, visual.into())
    }

    /// Like [`Self::new`], with any default framebuffer.
    #[doc(hidden)]
    pub fn with_window(profile: impl Into<Arc<Profile>>, window: Window) -> Result<Self, Refusal> {
        let profile = profile.into();
        profile.provides_window(window)?;
        Ok(Self { machine: Machine::new(profile, window)?, issued: 0, used: Functions::default() })
    }

    #[doc(hidden)]
    pub fn with_choices(mut self, choices: Choices) -> Self {
        self.machine.scope.driver.choices = choices;
        self
    }

    /// Applies a call, and says what it may give back. After a refusal the call must not be sent,
    /// and the oracle should be given no more.
    pub fn expect(&mut self, call: &Call) -> Result<Expectation, Refusal> {
        self.machine.settle(None);
        self.machine.scope.profile.provides(call)?;
        let position = self.issued;
        self.issued += 1;
        self.used.insert(call.signature());
        let answer = self.machine.issue(call, position)?;
        Ok(Expectation { answer, ambient: self.machine.scope.ambient, position })
    }

    /// Judges what the driver gave back for the latest call. After a mismatch that is not a warning
    /// the driver's state is unknown, and later calls cannot be judged.
    pub fn judge(
        &mut self,
        expectation: &Expectation,
        observation: &Observation,
    ) -> Option<Mismatch> {
        self.machine.settle(Some(observation.returned));
        expectation.compare(observation)
    }

    /// Whether the driver took a legal course after which the specification promises nothing.
    pub fn is_undefined(&self) -> bool {
        self.machine.is_undefined()
    }

    /// Whether no error can be pending, and no primitive is open.
    #[doc(hidden)]
    pub fn is_quiet(&self) -> bool {
        self.machine.scope.flags.pending() == 0 && self.machine.state.primitive.is_none()
    }

    /// Whether any transfer mode or zoom factor differs from its initial value.
    #[doc(hidden)]
    pub fn has_transfer_modes(&self) -> bool {
        let modes = &self.machine.state.path.transfer;
        modes.any_changed() || modes.is_zoomed()
    }

    /// How many bytes of the caller's memory the call would read now, whatever its pointer holds;
    /// `None` if a pixel buffer is bound, so that the pointer is an offset.
    #[doc(hidden)]
    pub fn client_extent(&self, call: &Call) -> Option<usize> {
        bytes_read(&self.machine.scope.profile, &self.machine.state.stores, call)
    }

    fn provided(&self, calls: impl IntoIterator<Item = Call>) -> Vec<Call> {
        let missing = &self.machine.scope.profile.missing_functions;
        calls.into_iter().filter(|call| !missing.contains(call.name())).collect()
    }

    /// The calls that read the errors that are still pending.
    pub fn draining_calls(&self) -> Vec<Call> {
        self.provided(inspection::draining(&self.machine.state, &self.machine.scope.flags))
    }

    /// The calls that read back all state, once [`Self::draining_calls`] have been made.
    pub fn inspecting_calls(&self) -> Vec<Call> {
        self.provided(self.inspection().into_iter().map(|(call, _)| call))
    }

    /// [`Self::inspecting_calls`], with those of missing functions too. Beside each stands whether
    /// it only reads, and must give what it gives in a new context with the same window.
    #[doc(hidden)]
    pub fn inspection(&self) -> Vec<(Call, bool)> {
        inspection::inspect(&self.machine.scope, &self.machine.state)
    }

    /// The calls that take the context back to its initial state, with those of missing functions
    /// too. If the driver has `diverged` from the oracle, they set everything, and may raise errors
    /// that the caller must drain.
    #[doc(hidden)]
    pub fn restoring_calls(&self, diverged: bool) -> Vec<Call> {
        let used = (self.issued > 0).then_some(self.used);
        restoration::restore(&self.machine.scope, &self.machine.state, used, diverged)
    }
}
