//! glPixelStore (8.4.1), glPixelTransfer (8.4.3) and glPixelZoom (18.1.2).

use crate::commands::scope::Scope;
use crate::state::errors::Step;
use crate::state::imaging::imaging_modes;
use crate::state::setting::{Setting, StateType};
use crate::state::storage_modes::{ALIGNMENT, STORE_MODES, Store, Stores};
use crate::state::transfer_modes::{PixelPath, TRANSFER_MODES, Transfer};
use crate::vocabulary::feature::Feature;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

pub(crate) fn store(
    scope: &Scope,
    stores: &mut Stores,
    pname: u32,
    param: f64,
    given: StateType,
) -> Step {
    let mut checks = scope.checks();
    if gl::may_be_extension(pname) {
        return Err(Refusal::unmodelled_enum(pname, "a store mode").into());
    }
    let Some((direction, at)) = checks.known(Store::find(pname), Rule::StoreEnum) else {
        return checks.finish();
    };
    scope.since(STORE_MODES[at].since, pname)?;
    let trace = scope.here.with(Rule::StoreState);
    let setting = Setting::converted(scope.driver.choices, STORE_MODES[at].ty, param, given, trace);
    let legal = |value: f64| match at {
        ALIGNMENT => [1.0, 2.0, 4.0, 8.0].contains(&value),
        _ => value >= 0.0,
    };
    match setting.value.hull() {
        Some((low, high)) if legal(low) == legal(high) => {
            checks.require(legal(low), gl::INVALID_VALUE, Rule::StoreValue);
        }
        _ => return Err(Refusal::Unsafe(format!("{param} has no one nearest integer")).into()),
    }
    checks.finish()?;
    stores.0[direction as usize].modes[at] = setting;
    Ok(())
}

pub(crate) fn transfer(
    scope: &Scope,
    path: &mut PixelPath,
    pname: u32,
    param: f64,
    given: StateType,
) -> Step {
    if let Some(at) = imaging_modes().position(|(name, _)| name == pname) {
        scope.require(Feature::Imaging, pname)?;
        let modes = path.transfer.imaging.get_or_insert_default();
        scope.checks().finish()?;
        let (choices, trace) = (scope.driver.choices, scope.here.with(Rule::TransferState));
        modes.transfer[at] = Setting::converted(choices, StateType::Float, param, given, trace);
        path.version += 1;
        return Ok(());
    }
    if gl::may_be_extension(pname) {
        return Err(Refusal::unmodelled_enum(pname, "a transfer mode").into());
    }
    let mut checks = scope.checks();
    let at = checks.known(Transfer::find(pname), Rule::TransferEnum);
    let (at, trace) = (checks.finish_with(at)?, scope.here.with(Rule::TransferState));
    path.transfer.modes[at] =
        Setting::converted(scope.driver.choices, TRANSFER_MODES[at].1, param, given, trace);
    path.version += 1;
    Ok(())
}

pub(crate) fn zoom(scope: &Scope, modes: &mut Transfer, factors: [f64; 2]) -> Step {
    scope.checks().finish()?;
    let (ty, trace) = (StateType::Float, scope.here.with(Rule::StateQuery));
    modes.zoom =
        factors.map(|factor| Setting::converted(scope.driver.choices, ty, factor, ty, trace));
    modes.factors = factors;
    Ok(())
}
