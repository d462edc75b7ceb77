//! How far a fault reaches: which other types, modes, maps and functions have it too.
//!
//! A finding is named from this, so that its name is the same whichever case led to it.

use super::lab::Outcome;
use super::reduce::Reducer;
use crate::findings::calls::functions::{self, family};
use crate::findings::calls::modes::{self, PACK, UNPACK};
use crate::findings::cause::{Cause, Need};
use crate::findings::edits::draft::Draft;
use crate::findings::edits::ease::eased;
use crate::findings::edits::siblings::{exchanged, siblings, with_other_transfer};
use crate::findings::edits::transplant::transplanted;
use crate::findings::edits::variants::plainer;
use crate::findings::explanations::counterfactual::ignored_setting;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient, Ingredient::*};
use anyhow::Result;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Group;

/// Whether the draft fails as the reproducer does. `None` if there is no telling.
fn shares(reducer: &mut Reducer, draft: Option<Draft>) -> Result<Option<bool>> {
    let Some(draft) = draft else { return Ok(None) };
    Ok(match reducer.run(&draft)? {
        Outcome::Failed(found) => Some(reducer.is_alike(&found)),
        Outcome::Other => Some(false),
        Outcome::Moot | Outcome::Untried => None,
    })
}

/// The need that an ingredient of the call at `at` is one instance of. The call `is_special` if
/// the plainest function of its family passes.
pub(super) fn widen(
    reducer: &mut Reducer,
    (at, is_special): (usize, bool),
    own: Ingredient,
    all: &[Ingredient],
) -> Result<Need> {
    let (draft, is_dear) = (reducer.draft(at), reducer.manner().is_dear());
    if let Channel(channel) = own {
        return channels(reducer, &draft, channel);
    }
    let mut candidates = siblings(own, &draft.marked().call);
    if let Mode(pname) = own
        && let Some(stage) = modes::stage(pname)
    {
        let of_stage: Vec<Ingredient> = stage.modes.iter().copied().map(Mode).collect();
        // Modes that fail only together cannot be exchanged one at a time.
        if all.iter().filter(|it| of_stage.contains(it)).count() > 1 || is_dear {
            return Ok(Need { own, any_of: of_stage, is_broad: false });
        }
        // The mode may be all that makes the value that overflows.
        if reducer.best.symptom == Symptom::Overflow || any_mode_will_do(reducer, &draft, pname)? {
            let any_of = [Given(AnyTransfer)].into_iter().chain(modes::transfer_modes().map(Mode));
            return Ok(Need { own, any_of: any_of.collect(), is_broad: false });
        }
    }
    if !candidates.contains(&own) {
        candidates.push(own);
    }
    let (mut any_of, mut tried) = (Vec::new(), 0);
    for (nth, sibling) in candidates.iter().copied().enumerate() {
        let answer = match sibling == own {
            true => Some(true),
            false => {
                let edited = exchanged(&draft, own, sibling);
                let answer = shares(reducer, edited.clone())?;
                let doubtful = edited.filter(|_| answer == Some(true) && !is_dear);
                let controls = doubtful.map(|it| controls(&it, own, all, is_special));
                let tried =
                    controls.into_iter().flatten().take(if any_of.is_empty() { 2 } else { 1 });
                if any_shares(reducer, tried)? { None } else { answer }
            }
        };
        tried += usize::from(answer.is_some());
        any_of.extend((answer == Some(true)).then_some(sibling));
        // Each further failure would cost a process or a context, so the rest is taken on trust.
        if is_dear && any_of.iter().any(|it| *it != own) {
            let is_broad = matches!(own, Topic(_)) && any_of.len() == tried;
            any_of.extend(&candidates[nth + 1..]);
            return Ok(Need { own, any_of, is_broad });
        }
    }
    let is_broad = matches!(own, Topic(_)) && any_of.len() > 2 && 2 * any_of.len() > tried;
    Ok(Need { own, any_of, is_broad })
}

fn any_shares(reducer: &mut Reducer, drafts: impl Iterator<Item = Draft>) -> Result<bool> {
    for draft in drafts {
        if shares(reducer, Some(draft))? == Some(true) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether a call without the ingredient is still about the same thing.
fn is_circumstantial(ingredient: Ingredient) -> bool {
    !matches!(ingredient, Topic(_) | Data(_) | Channel(_) | Seen(_))
}

/// A draft with a sibling in the place of `own`, without what else the failure needs: without all
/// of it, and without one mode. If one of these fails too, the sibling has a fault of its own.
fn controls(draft: &Draft, own: Ingredient, all: &[Ingredient], is_special: bool) -> Vec<Draft> {
    let others: Vec<Ingredient> =
        all.iter().copied().filter(|it| *it != own && is_circumstantial(*it)).collect();
    let ease = |draft: Draft, other: &Ingredient| eased(&draft, *other, false).unwrap_or(draft);
    let bare = others.iter().rev().fold(draft.clone(), ease);
    let bare = plainer(&bare).into_iter().next().filter(|_| is_special).unwrap_or(bare);
    let mode = others.iter().find(|it| matches!(it, Mode(_)));
    let mut controls = vec![bare];
    controls.extend(mode.and_then(|mode| eased(draft, *mode, false)));
    // Where the sibling cannot have such a value, it is without that need as it is.
    let is_of_value = |it: &Ingredient| matches!(it, Given(Fraction | LongShift | RightShift));
    controls.retain(|control| others.iter().any(is_of_value) || control.script() != draft.script());
    controls
}

/// The need of a lookup that is wrong in one channel, which starts at the first that it is wrong in.
fn channels(reducer: &mut Reducer, draft: &Draft, own: usize) -> Result<Need> {
    let mut first = own;
    for earlier in (1..own).rev() {
        if let Some(edited) = exchanged(draft, Channel(own), Channel(earlier))
            && let Outcome::Failed(found) = reducer.run(&edited)?
            && found.ingredients(draft.mark()).contains(&Channel(earlier))
        {
            first = earlier;
        }
    }
    Ok(Need { own: Channel(own), any_of: (first..=own).map(Channel).collect(), is_broad: false })
}

/// A path that is taken whenever some transfer mode is set fails under one that has no effect.
fn any_mode_will_do(reducer: &mut Reducer, draft: &Draft, own: u32) -> Result<bool> {
    let Some(group) = functions::group(&draft.marked().call) else { return Ok(false) };
    let is_shift = [gl::INDEX_SHIFT, gl::INDEX_OFFSET].contains(&own);
    let other = if group == Group::Color && !is_shift { gl::INDEX_OFFSET } else { gl::RED_SCALE };
    if modes::stage(other).is_some_and(|stage| stage.modes.contains(&own)) {
        return Ok(false);
    }
    // Barely a scale, so that the values stay those that fail.
    let edited = with_other_transfer(draft, own, other).mapped(|item| {
        let is_scale = modes::setting(&item.call) == Some((gl::RED_SCALE, modes::typical(other)));
        is_scale.then(|| modes::set(gl::RED_SCALE, 0.999))
    });
    Ok(shares(reducer, Some(edited))? == Some(true))
}

/// The function of another family that has the fault too, in a step that drivers let them share.
pub(super) fn partner(
    reducer: &mut Reducer,
    at: usize,
    cause: &Cause,
) -> Result<Option<&'static str>> {
    let has = |holds: fn(Ingredient) -> bool| cause.needs.iter().any(|need| holds(need.first()));
    let is_of_memory = has(|it| match it {
        Mode(pname) => UNPACK.contains(&pname) || PACK.contains(&pname),
        _ => matches!(it, Format(_) | Type(_) | Given(Buffer | Padding)),
    });
    let is_of_state = has(|it| {
        matches!(it, Mode(_) | State(_) | Enabled(_) | Given(AnyTransfer | Mirror | PartZoom))
    });
    let other = match family(cause.function) {
        _ if !cause.is_of_family || cause.symptom.is_death() => return Ok(None),
        _ if has(|it| matches!(it, Texture(_) | Target(_) | Given(Level | Border | Repeated))) => {
            return Ok(None);
        }
        "glDrawPixels" if is_of_memory => "glTexImage2D",
        "glTexImage" if is_of_memory => "glDrawPixels",
        "glReadPixels" if is_of_memory => "glGetTexImage",
        "glGetTexImage" if is_of_memory => "glReadPixels",
        "glDrawPixels" if is_of_state => "glCopyPixels",
        "glCopyPixels" if is_of_state => "glDrawPixels",
        "glTexImage" if is_of_state => "glCopyTexImage2D",
        "glCopyTexImage" if is_of_state => "glTexImage2D",
        _ => return Ok(None),
    };
    // With the first type and layout that fail, whichever the case had.
    let is_moved = |need: &&Need| {
        !matches!(need.first(), Topic(_) | Channel(_) | Given(AnyTransfer))
            && need.own != need.first()
    };
    let first =
        |draft: Draft, need: &Need| exchanged(&draft, need.own, need.first()).unwrap_or(draft);
    let draft =
        cause.needs.iter().filter(is_moved).filter(|_| is_of_memory).fold(reducer.draft(at), first);
    let Some(draft) = transplanted(&draft, family(other)) else { return Ok(None) };
    let Outcome::Failed(found) = reducer.run(&draft)? else { return Ok(None) };
    // Two functions that are wrong under one mode in two ways have two faults.
    let profile = reducer.lab.profile();
    let ignores = |it, at| ignored_setting(it, at, profile).is_some();
    let is_same = reducer.is_alike(&found)
        && draft.mark() <= found.reproducer.last()
        && (is_of_memory || ignores(&found, draft.mark()) == ignores(&reducer.best, at));
    // One that fails without a need has a fault of its own.
    let needs = cause.needs.iter().filter(|_| is_of_memory);
    let needs = needs.map(|need| if is_moved(&need) { need.first() } else { need.own });
    let controls =
        needs.filter(|it| is_circumstantial(*it)).filter_map(|it| eased(&draft, it, false));
    let controls = controls.filter(|control| control.script() != draft.script());
    Ok((is_same && !any_shares(reducer, controls)?).then_some(other))
}
