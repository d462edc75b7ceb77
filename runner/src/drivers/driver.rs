//! What pixelproof needs of an implementation of OpenGL.

use crate::drivers::opening::Survey;
use crate::drivers::tables::Tables;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Call, Observation, Profile, Visual};

/// Why a driver cannot be opened, or cannot give a context.
pub type DriverError = Box<dyn std::error::Error + Send + Sync>;

/// An implementation of OpenGL that can be judged.
///
/// It is given only calls that the oracle accepts for its [`Profile`], so it may leave out what
/// the profile says it lacks.
pub trait Driver {
    /// Its identity and limits.
    fn profile(&self) -> Profile;

    /// Replaces the context by one in the initial state, with 64 by 64 framebuffers whose colour,
    /// depth and stencil are 0, 1 and 0. It is called before the first call.
    fn restart(&mut self, visual: Visual) -> Result<(), DriverError>;

    /// Like [`Self::restart`], with any default framebuffer. An error for one that is not plain
    /// says why the driver has none such; a restart must follow it before any call.
    #[doc(hidden)]
    fn restart_with(&mut self, window: Window) -> Result<(), DriverError> {
        if !window.is_plain() {
            return Err("the driver gives only a plain framebuffer of 64 by 64".into());
        }
        self.restart(window.visual)
    }

    /// Makes a call. What it returns or writes through its pointer goes into `observation`.
    fn call(&mut self, call: &Call, observation: &mut Observation);

    /// What a reader of the results should know of how the driver was reached and measured.
    #[doc(hidden)]
    fn remarks(&self) -> Vec<String> {
        Vec::new()
    }

    /// What was measured on opening, for the next process that opens the same driver.
    #[doc(hidden)]
    fn survey(&self) -> Option<Survey> {
        None
    }

    /// Another script starts in the same context.
    #[doc(hidden)]
    fn next_script(&mut self) {}

    /// Sets a map and reads it back in all three types. A sweep does this millions of times.
    #[doc(hidden)]
    fn round_trip(&mut self, tables: &mut Tables) {
        tables.exchange(|call, observation| self.call(call, observation));
    }
}
