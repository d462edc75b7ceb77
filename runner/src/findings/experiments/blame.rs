//! Which call of a reduced script is at fault, and not only a witness or a helper.

use super::lab::Outcome;
use super::reduce::{Effect, Reducer};
use crate::findings::calls::functions::{self, Role, family, role};
use crate::findings::calls::modes;
use crate::findings::edits::probes;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient, Ingredient::*};
use crate::findings::ingredients::uses::only_resets;
use anyhow::Result;
use pixelproof_oracle::{Call, Rule, gl};

/// The position of the call at fault. `special` are the calls whose plainer forms pass.
pub(super) fn blame(reducer: &mut Reducer, special: &[usize]) -> Result<usize> {
    let best = reducer.best.clone();
    let (calls, reproducer) = (best.calls(), &best.reproducer);
    if !best.symptom.is_of_values() && best.symptom != Symptom::Disputed {
        let suspect = reproducer.suspect();
        let action = calls[..suspect].iter().rposition(|call| role(call) == Role::Action);
        return Ok(match best.symptom {
            Symptom::Writes if calls[suspect].sink().is_none() => reproducer.last(),
            // A query that dies only after an action has met the damage that the action did.
            Symptom::Crash if role(&calls[suspect]) == Role::Query => action.unwrap_or(suspect),
            _ => suspect,
        });
    }
    let is_packer = |call: &Call| functions::packs(call) && !call.name().contains("Buffer");
    let observer = match calls[reproducer.last()] {
        Call::GetBufferSubData { .. } | Call::MapBuffer { .. } => calls.iter().rposition(is_packer),
        _ => None,
    };
    let observer = observer.unwrap_or(reproducer.last());
    let is_at_observer = matches!(reproducer.rule(), Rule::MemoryBounds | Rule::PackUntouched);
    // A slight fault in converting signed data or indices shows only in a fine type, whoever reads it.
    let reads_texels = matches!(calls[observer], Call::GetTexImage { .. });
    let is_of_data = best.symptom == Symptom::Inexact
        && (reproducer.rule() == Rule::UnpackSigned
            || reproducer.rule() == Rule::LookupIndexToRgba && reads_texels);
    if is_at_observer
        || best.symptom == Symptom::Unwritten
        || !is_of_data && needs_its_own(reducer, observer)?
    {
        return Ok(observer);
    }
    for at in 0..observer {
        if displaces(reducer, at)? {
            return Ok(at);
        }
    }
    if let Some(at) = special.last() {
        return Ok(*at);
    }
    let drawn = calls.iter().rposition(functions::uses_raster).unwrap_or_default();
    if let Some(mover) = calls[..drawn].iter().rposition(functions::moves_raster)
        && is_misplaced(reducer, mover)?
    {
        return Ok(mover);
    }
    use Rule::*;
    // These rules are about what an earlier call leaves, and the oracle knows which that is.
    if matches!(reproducer.rule(), StackServer | StackClient | NoSideEffect) {
        return Ok(reproducer.suspect());
    }
    let does_work = |call: &Call| {
        matches!(role(call), Role::Action | Role::Setting | Role::Scenery) && !only_resets(call)
            || role(call) == Role::Query && *call != Call::GetError {}
    };
    let is_filler = |call: &Call| call.name().starts_with("glBuffer");
    let before = &calls[..observer];
    let runner = before.iter().rposition(|call| matches!(call, Call::CallList { .. }));
    let worker =
        before.iter().rposition(does_work).or(runner).or(before.iter().rposition(is_filler));
    let Some(worker) = worker else { return Ok(observer) };
    let Some(other) = probes::with_other_witness(&reducer.draft(observer)) else {
        return Ok(worker);
    };
    // A slight fault of the setter may be lost in another getter's rounding.
    let is_fine = best.symptom == Symptom::Inexact && family(calls[observer].name()) != "glGet";
    Ok(if !is_fine && matches!(reducer.run(&other)?, Outcome::Other) { observer } else { worker })
}

/// Whether the failure is gone once another function sets the position that the call at `at` does.
pub(super) fn is_misplaced(reducer: &mut Reducer, at: usize) -> Result<bool> {
    // Another function also sets other coordinates, and makes a driver draw what it has gathered.
    let is_fragment_state = |call: &Call| match call {
        Call::Enable { cap } => ![gl::DEPTH_TEST, gl::SCISSOR_TEST].contains(cap),
        _ => false,
    };
    let is_valid = reducer.best.reproducer.rule() != Rule::RasterInvalid
        && reducer.best.symptom != Symptom::Disputed
        && !reducer.best.calls().iter().any(is_fragment_state);
    let Some(draft) = probes::repositioned(&reducer.draft(at)).filter(|_| is_valid) else {
        return Ok(false);
    };
    Ok(matches!(reducer.run(&draft)?, Outcome::Other))
}

/// Whether the failure is gone once the raster position is set again after the image at `at`.
pub(super) fn displaces(reducer: &mut Reducer, at: usize) -> Result<bool> {
    Ok(reducer.best.ingredients(at).contains(&Given(Onward))
        && matches!(reducer.run(&probes::anchored(&reducer.draft(at)))?, Outcome::Other))
}

/// Whether the failure needs something that only bears on the call that shows it.
fn needs_its_own(reducer: &mut Reducer, observer: usize) -> Result<bool> {
    let call = reducer.best.calls()[observer].clone();
    let is_own = |ingredient: &Ingredient| match ingredient {
        Format(_) | Type(_) | Given(Buffer | Clipped | Repeated) | State("glReadBuffer") => true,
        Mode(pname) => {
            modes::is_pack(*pname) || modes::stage(*pname).is_some() && functions::packs(&call)
        }
        _ => false,
    };
    let (best, mark) = (reducer.best.clone(), reducer.mark);
    for ingredient in best.ingredients(observer).into_iter().filter(is_own) {
        let effect = reducer.ease(observer, ingredient)?;
        (reducer.best, reducer.mark) = (best.clone(), mark);
        if !matches!(effect, Effect::Taken | Effect::Stays) {
            return Ok(true);
        }
    }
    Ok(false)
}
