//! What every command is given: the driver's limits, and the record of the call that is running.

use crate::numbers::implementation::Implementation;
use crate::numbers::trace::Trace;
use crate::state::errors::{Checks, Flags, Raised};
use crate::vocabulary::enums::names_no_state;
use crate::vocabulary::feature::{Feature, Version};
use crate::vocabulary::gl;
use crate::vocabulary::profile::Profile;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::window::Window;
use std::sync::Arc;

/// The most memory that the oracle spends on a context's textures, buffers and lists.
const MOST_HELD: usize = 512 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Scope {
    pub profile: Arc<Profile>,
    pub driver: Implementation,
    pub window: Window,
    pub flags: Flags,
    /// The rules that apply to the whole of the call that is running.
    pub here: Trace,
    /// What happened earlier that should have had no effect, or only a certain one.
    pub ambient: Trace,
    /// What an error that nobody raised is charged to.
    pub suspect: Trace,
    /// The size of the running call's output, should it raise an error.
    pub room: usize,
    /// The call stands between glBegin and glEnd.
    pub is_in_primitive: bool,
    /// How many lists are running, one inside the other.
    pub list_depth: usize,
    held: usize,
}

impl Scope {
    pub fn new(profile: Arc<Profile>, window: Window) -> Self {
        Self {
            driver: Implementation::of(&profile),
            profile,
            window,
            flags: Flags::default(),
            here: Trace::at(0),
            ambient: Trace::at(0),
            suspect: Trace::at(0),
            room: 0,
            is_in_primitive: false,
            list_depth: 0,
            held: 0,
        }
    }

    /// The checks that every call starts from.
    pub fn checks(&self) -> Checks {
        let mut checks = Checks::default();
        checks.require(!self.is_in_primitive, gl::INVALID_OPERATION, Rule::BeginEnd);
        checks
    }

    /// Those of a call with these sizes.
    pub fn sized_checks(&self, sizes: &[i32]) -> Checks {
        let mut checks = self.checks();
        checks.require(sizes.iter().all(|size| *size >= 0), gl::INVALID_VALUE, Rule::PixelsSize);
        checks
    }

    /// Refuses an enum that the driver's version does not have.
    pub fn require(&self, feature: Feature, value: u32) -> Result<(), Refusal> {
        if self.profile.has(feature) {
            Ok(())
        } else {
            self.profile.require(feature, &gl::describe(value))
        }
    }

    /// Likewise for one that came with this version.
    pub fn since(&self, version: Version, value: u32) -> Result<(), Refusal> {
        if self.profile.version >= version {
            Ok(())
        } else {
            self.profile.since(version, &gl::describe(value))
        }
    }

    pub fn raise(&mut self, raised: Raised) {
        let mut trace = self.here.with(raised.rule);
        trace.note_if(self.list_depth > 0, Rule::ListErrorTime);
        self.flags.raise(raised, trace, self.driver.choices);
    }

    /// Charges whatever is observed from now on with a rule of the running call.
    pub fn note_ambient(&mut self, rule: Rule) {
        self.ambient = self.ambient.and(self.here.with(rule));
    }

    /// Accounts for memory that the oracle frees and takes.
    pub fn hold(&mut self, freed: usize, taken: usize) -> Result<(), Refusal> {
        let held = self.held.saturating_sub(freed) + taken;
        if held > MOST_HELD {
            let message = format!(
                "textures, buffers and lists that take over {} MiB to model",
                MOST_HELD >> 20
            );
            return Err(Refusal::TooLarge(message));
        }
        self.held = held;
        Ok(())
    }
}

/// Checks an enum of which the oracle models `modelled`. Another is refused if some version or
/// extension may take it, and is an INVALID_ENUM otherwise.
pub(crate) fn check_enum(
    value: u32,
    modelled: &[u32],
    role: &str,
    checks: &mut Checks,
) -> Result<(), Refusal> {
    if !modelled.contains(&value) && !names_no_state(value) {
        return Err(Refusal::unmodelled_enum(value, role));
    }
    checks.require(modelled.contains(&value), gl::INVALID_ENUM, Rule::ArgumentErrors);
    Ok(())
}
