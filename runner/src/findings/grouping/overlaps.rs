//! Joins causes that have seen parts of one fault.
//!
//! Another fault can hide a type or a function from the trials that measure a fault's extent. What
//! they then leave out turns up as a cause of its own.

use super::knot::{Knot, tied};
use crate::findings::calls::functions::family;
use crate::findings::cause::{Cause, Need};
use crate::findings::ingredients::ingredient::Ingredient;

/// The families that drivers let share a step.
const PARTNERS: [[&str; 2]; 4] = [
    ["glDrawPixels", "glTexImage"],
    ["glDrawPixels", "glCopyPixels"],
    ["glReadPixels", "glGetTexImage"],
    ["glTexImage", "glCopyTexImage"],
];

fn choices(cause: &Cause, need: &Need) -> Vec<Ingredient> {
    need.any_of.iter().map(|it| cause.namesake(*it)).collect()
}

fn has_any(cause: &Cause, wanted: &[Ingredient]) -> bool {
    cause.telling_needs().flat_map(|need| choices(cause, need)).any(|it| wanted.contains(&it))
}

fn has_each_need(cause: &Cause, other: &Cause) -> bool {
    // An illegal call is so for its format and type together, and no trial can exchange just one.
    let is_waived = |need: &&Need| {
        cause.symptom.is_of_illegal_call()
            && matches!(need.own, Ingredient::Format(_) | Ingredient::Type(_))
    };
    let mut needs = cause.telling_needs().filter(|need| !is_waived(need));
    needs.all(|need| has_any(other, &choices(cause, need)))
}

fn overlap(first: &Knot, second: &Knot) -> bool {
    let (a, b) = (&first.gist, &second.gist);
    let families = [a, b].map(|it| family(it.cause.function));
    let are_partners = PARTNERS.iter().any(|pair| families.iter().all(|it| pair.contains(it)))
        && [a, b].iter().all(|it| it.cause.is_of_family && it.deed.is_determined())
        && a.cause.telling_needs().next().is_some()
        && (a.cause.partner.is_none() && b.cause.partner.is_none()
            || a.cause.covers(b.cause.function)
            || b.cause.covers(a.cause.function));
    (families[0] == families[1] || are_partners)
        && !(a.is_guess || b.is_guess)
        && a.cause.symptom == b.cause.symptom
        && a.cause.is_stale() == b.cause.is_stale()
        && a.deed.is_like(&b.deed)
        && has_each_need(&a.cause, &b.cause)
        && has_each_need(&b.cause, &a.cause)
}

/// Gives the knot the extent of both, and the name that goes with it.
fn widen(knot: &mut Knot, other: Knot) {
    let (cause, theirs) = (&mut knot.gist.cause, &other.gist.cause);
    for need in &mut cause.needs {
        let shares = |it: &&Need| it.any_of.iter().any(|it| need.any_of.contains(it));
        let Some(Need { any_of: more, .. }) = theirs.needs.iter().find(shares) else { continue };
        // Both are in one order, so the one that has the other's first starts no later.
        let start = more.iter().position(|it| *it == need.first()).unwrap_or_default();
        let later = more[start..].iter().filter(|it| !need.any_of.contains(it));
        need.any_of = more[..start].iter().chain(&need.any_of).chain(later).copied().collect();
    }
    cause.is_of_family |= theirs.is_of_family;
    let is_foreign = |function: &&'static str| family(function) != family(cause.function);
    let foreign = [theirs.function].into_iter().chain(theirs.partner).find(is_foreign);
    cause.partner = cause.partner.or(foreign);
    knot.name = cause.name();
    knot.count(&other);
    knot.twins.extend(other.parts());
}

pub(super) fn without_overlaps(knots: Vec<Knot>) -> Vec<Knot> {
    tied(knots, overlap, widen)
}
