//! glEnable, glDisable and glIsEnabled.

use crate::commands::answer::Answer;
use crate::commands::scope::{Scope, check_enum};
use crate::state::errors::Step;
use crate::state::rendering::{CAPABILITIES, Enables, Render};
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// Capabilities that start disabled and may only stay so.
const ALWAYS_OFF: &[u32] =
    &[gl::LIGHTING, gl::LINE_SMOOTH, gl::LINE_STIPPLE, gl::POINT_SMOOTH, gl::POLYGON_SMOOTH];

/// Whether the capability is one that can be enabled, on a driver that has it.
pub(crate) fn is_switchable(scope: &Scope, cap: u32) -> Result<bool, Refusal> {
    let known = CAPABILITIES.iter().find(|known| known.name == cap);
    known.map_or(Ok(false), |known| scope.require(known.feature, cap).map(|()| true))
}

fn check(scope: &Scope, cap: u32) -> Step<bool> {
    let (mut checks, switchable) = (scope.checks(), is_switchable(scope, cap)?);
    if !switchable {
        check_enum(cap, ALWAYS_OFF, "a capability", &mut checks)?;
    }
    checks.finish_with(Some(switchable))
}

pub(crate) fn set(scope: &Scope, render: &mut Render, cap: u32, is_on: bool) -> Step {
    if !check(scope, cap)? && is_on {
        return Err(Refusal::unmodelled_enum(cap, "an enabled capability").into());
    }
    render.enabled.set(cap, is_on);
    render.switched.set(cap, true);
    Ok(())
}

pub(crate) fn get(scope: &Scope, enabled: Enables, cap: u32) -> Step<Answer> {
    check(scope, cap)?;
    Ok(Answer::returning(enabled.has(cap).into(), scope.here.with(Rule::StateQuery)))
}
