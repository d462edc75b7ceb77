//! Gives a fault that is known in full the failures that only follow from it.
//!
//! A call that ignores a mode, say, is wrong each time that it has the mode. A reproducer that
//! cannot do without such a call is no evidence of another fault, whatever its symptom.

use super::gist::Gist;
use super::knot::Knot;
use crate::findings::cause::Need;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient};
use pixelproof_oracle::gl;
use pixelproof_reports::internal::Deed;

/// Whether `child` is `parent` in a use that has more, and shows nothing that `parent` does not.
/// What it has more may only bring the data, or the room, that the fault depends on.
fn is_special_case(parent: &Gist, child: &Gist) -> bool {
    let (wide, narrow) = (&parent.cause, &child.cause);
    let is_met = |need: &Need| narrow.needs.iter().any(|it| need.any_of.contains(&it.own));
    let is_seen_elsewhere = narrow.needs.iter().any(|it| matches!(it.own, Ingredient::Seen(_)));
    let has_no_story = matches!(child.deed, Deed::Breaks(_) | Deed::Misplaces { .. } | Deed::Zeros);
    wide.covers(narrow.function)
        && wide.symptom == narrow.symptom
        && !wide.symptom.is_death()
        && wide.telling_needs().next().is_some()
        && wide.telling_needs().all(is_met)
        && (parent.deed == child.deed || has_no_story && !is_seen_elsewhere)
}

/// Whether a call of the reproducer has the fault, and whether the call that is blamed there has.
fn presence(parent: &Gist, child: &Gist) -> (bool, bool) {
    // An illegal call may name no map or mode at all.
    let is_waived: fn(&Need) -> bool =
        if child.cause.symptom.is_of_values() { |_| false } else { |need| need.is_broad };
    let mut met =
        child.uses.iter().filter(|it| parent.cause.is_met_where(it, is_waived)).peekable();
    (met.peek().is_some(), met.any(|call| call.at == child.at))
}

fn explains(parent: &Gist, child: &Gist) -> bool {
    let (cause, symptom) = (&parent.cause, child.cause.symptom);
    if parent.is_guess || symptom == Symptom::Hang {
        return false;
    }
    // Bitmaps that a driver gathers all move the raster position, and trials have told the two apart.
    let is_of_gathering = child.cause.is_stale() || child.cause.is_overtaken();
    if is_of_gathering && cause.wants(Ingredient::Given(Moving)) {
        return false;
    }
    if is_special_case(parent, child) {
        return true;
    }
    let (is_present, is_blamed) = presence(parent, child);
    let is_unconditional = cause.telling_needs().next().is_none();
    let leaves_wrong_state = matches!(parent.deed, Deed::Disturbs(_) | Deed::DoesNotRestore(_));
    // An image that is looked for in the wrong place may not fit in its buffer or its memory.
    let strays = is_blamed
        && cause.has_store_mode()
        && matches!(cause.symptom, Symptom::Wrong | Symptom::Overruns | Symptom::Unwritten);
    // What a faulty call leaves behind may be fatal to a later one.
    let follows = (leaves_wrong_state || !is_unconditional && cause.symptom.is_of_values())
        && child.uses.iter().any(|call| call.at < child.at && cause.is_met_by(call));
    if symptom == Symptom::Crash {
        return strays || follows;
    }
    let is_misfit = strays && child.cause.wants(Ingredient::Given(Buffer));
    if symptom == Symptom::Refuses && (is_misfit || follows) {
        return true;
    }
    let is_known = match parent.deed {
        Deed::Disturbs(_) => parent.deed == child.deed || is_present && !is_blamed,
        Deed::DoesNotRestore(_) => is_present && !is_blamed,
        Deed::Zeros => is_unconditional,
        Deed::StrayWrite | Deed::Overruns => !is_unconditional && parent.deed == child.deed,
        ref deed => deed.is_systematic(),
    };
    // Reproducers keep an alignment of 1 whether they need it or not.
    let is_idle = |pname: u32| {
        let mode = Ingredient::Mode(pname);
        cause.needs.iter().any(|need| need.own == mode) && !child.cause.wants(mode)
    };
    if !is_known || is_idle(gl::UNPACK_ALIGNMENT) || is_idle(gl::PACK_ALIGNMENT) {
        return false;
    }
    match symptom {
        Symptom::Wrong | Symptom::Unclear | Symptom::Disputed => {
            let has_own_story = child.deed.is_of_input() && child.deed != parent.deed;
            is_blamed || is_present && (!has_own_story || leaves_wrong_state)
        }
        _ if symptom == cause.symptom => is_blamed,
        _ => is_blamed && !is_unconditional || is_present && leaves_wrong_state,
    }
}

pub(super) fn without_consequences(mut knots: Vec<Knot>) -> Vec<Knot> {
    // The plainest come first, so that of two that explain each other that one stays.
    knots.sort_by_cached_key(|knot| (knot.gist.cause.needs.len(), knot.gist.origin.clone()));
    let mut slots: Vec<Option<Knot>> = knots.into_iter().map(Some).collect();
    for at in 0..slots.len() {
        let Some(mut parent) = slots[at].take() else { continue };
        for slot in &mut slots {
            if let Some(child) = slot.take_if(|child| explains(&parent.gist, &child.gist)) {
                parent.adopt(child);
            }
        }
        slots[at] = Some(parent);
    }
    let mut kept: Vec<Knot> = slots.into_iter().flatten().collect();
    kept.sort_by(|a, b| a.gist.origin.cmp(&b.gist.origin));
    kept
}
