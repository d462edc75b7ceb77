//! Joins causes that are more likely one fault, seen from several sides, than several.

use super::consequences::without_consequences;
use super::gist::Gist;
use super::knot::{Knot, tied};
use super::overlaps::without_overlaps;
use crate::findings::calls::modes::TRANSFER_STAGES;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::snake_case;
use std::cmp::Reverse;

/// So many causes that differ in one way alone are one fault.
const CROWD: usize = 4;

/// The faults of these causes, which have different names.
pub(crate) fn fold(gists: &[Gist]) -> Vec<Knot> {
    let mut knots: Vec<Knot> =
        gists.iter().enumerate().map(|(at, gist)| Knot::new(at, gist.clone())).collect();
    knots.sort_by(|a, b| a.gist.origin.cmp(&b.gist.origin));
    // Of two causes that overlap, each may explain failures that their union is not seen to.
    let knots = without_consequences(without_overlaps(without_consequences(knots)));
    let knots = renamed(knots, as_broken_helper);
    let knots = renamed(knots, member_as_family);
    let knots = renamed(knots, as_worst_symptom);
    let knots = renamed(knots, offspring_as_parent);
    let knots = renamed(knots, as_shared_step);
    let knots = renamed(knots, as_broken_rule);
    let knots = renamed(knots, as_unchecked_use);
    renamed(knots, as_unchecked_function)
}

/// Gives knots other names, and joins those that then have one. One that keeps its name leads, or
/// else the plainest, or the commonest of crashes.
fn renamed(mut knots: Vec<Knot>, name: impl Fn(&Knot, &[Knot]) -> Option<String>) -> Vec<Knot> {
    let names: Vec<Option<String>> = knots.iter().map(|knot| name(knot, &knots)).collect();
    let mut named: Vec<(Option<String>, Knot)> = names.into_iter().zip(knots).collect();
    named.sort_by_key(|(name, Knot { gist, .. })| {
        (
            name.is_some(),
            Reverse(gist.cause.symptom.is_death().then_some(gist.cases.checked_ilog2())),
        )
    });
    let rename = |(name, knot): (Option<String>, Knot)| match name {
        Some(name) => Knot { name, ..knot },
        None => knot,
    };
    knots = named.into_iter().map(rename).collect();
    tied(knots, |a, b| a.name == b.name, Knot::absorb)
}

/// A helper call that is broken in one way for several names, types or framebuffers has one fault.
fn as_broken_helper(knot: &Knot, all: &[Knot]) -> Option<String> {
    let name = |Knot { gist: Gist { cause, is_of_helper, .. }, .. }: &Knot| {
        let symptom = match cause.symptom {
            symptom if symptom.is_of_illegal_call() => "accepts_illegal_calls".into(),
            symptom => symptom.word(),
        };
        is_of_helper.then(|| format!("{}.{symptom}", snake_case(cause.function)))
    };
    crowd_of(2, knot, all, name)
}

/// With one case's data, the plainest function of a family or its partner may be right by chance.
/// Depth and stencil together cannot be taken to a partner at all.
fn member_as_family(knot: &Knot, all: &[Knot]) -> Option<String> {
    let own = &knot.gist.cause;
    let is_family = |other: &&Knot| {
        let cause = &other.gist.cause;
        let is_wider = cause.is_of_family && !own.is_of_family
            || cause.partner.is_some() && own.partner.is_none();
        is_wider
            && cause.covers(own.function)
            && cause.symptom == own.symptom
            && !own.words().is_empty()
            && cause.words() == own.words()
    };
    all.iter().find(is_family).map(|other| other.name.clone())
}

/// One use that goes wrong in several ways has one fault: wrong values are nearly right now and
/// then, and a wrong address gives a crash, a refusal or other data.
fn as_worst_symptom(knot: &Knot, all: &[Knot]) -> Option<String> {
    let stem = |knot: &Knot| {
        let cause = &knot.gist.cause;
        let is_told = !cause.words().is_empty() && !knot.gist.is_guess;
        let is_open = match cause.symptom {
            Symptom::Disputed => false,
            symptom if symptom.is_of_illegal_call() => false,
            symptom => is_told || symptom.is_of_values(),
        };
        knot.name.strip_suffix(&cause.symptom.word()).filter(|_| is_open).map(str::to_owned)
    };
    let gravity = |knot: &&Knot| {
        let cause = &knot.gist.cause;
        (
            cause.symptom != Symptom::Crash,
            !cause.symptom.is_death(),
            cause.symptom.word() != "wrong",
        )
    };
    let own = stem(knot)?;
    let worst =
        all.iter().filter(|other| stem(other).as_ref() == Some(&own)).min_by_key(gravity)?;
    (worst.name != knot.name).then(|| worst.name.clone())
}

/// What `child` needs beyond all that `parent` does, if they are otherwise alike.
fn surplus(child: &Knot, parent: &Knot) -> Option<Vec<String>> {
    let (child, parent) = (&child.gist.cause, &parent.gist.cause);
    let is_alike = child.symptom == parent.symptom
        || child.symptom.is_of_values() && parent.symptom == Symptom::Wrong;
    let is_kin = child.owner() == parent.owner()
        || parent.partner.is_some() && parent.covers(child.function);
    let (mut more, fewer) = (is_alike && is_kin).then(|| (child.words(), parent.words()))?;
    let has_all = fewer.iter().all(|word| more.contains(word));
    more.retain(|word| !fewer.contains(word));
    (has_all && !more.is_empty()).then_some(more)
}

/// Where many causes need all that one does and a transfer mode, that only makes the values that fail.
fn offspring_as_parent(knot: &Knot, all: &[Knot]) -> Option<String> {
    let is_transfer = |word: &String| TRANSFER_STAGES.iter().any(|stage| stage.word == word);
    let descends = |child: &Knot, parent: &Knot| {
        surplus(child, parent).is_some_and(|more| more.iter().all(is_transfer))
    };
    let is_crowded =
        |parent: &&Knot| all.iter().filter(|child| descends(child, parent)).count() + 1 >= CROWD;
    let mut parents = all.iter().filter(|parent| descends(knot, parent));
    parents.find(is_crowded).map(|parent| parent.name.clone())
}

/// The name that `name` gives the knot, if it gives that one to at least so many of `all`.
fn crowd_of(
    fewest: usize,
    knot: &Knot,
    all: &[Knot],
    name: impl Fn(&Knot) -> Option<String>,
) -> Option<String> {
    let own = name(knot);
    own.clone().filter(|_| all.iter().filter(|other| name(other) == own).count() >= fewest)
}

/// The same needs in several functions: a step that they share. Fewer will do where the answers
/// have one explanation, and two for a store mode, since drivers find all images' rows in one place.
fn as_shared_step(knot: &Knot, all: &[Knot]) -> Option<String> {
    let name = |Knot { gist: Gist { cause, .. }, .. }: &Knot| {
        let is_telling = !cause.words().is_empty() || matches!(cause.symptom, Symptom::Accepts(_));
        let words = [vec!["pixels".into()], cause.words(), vec![cause.symptom.word()]];
        is_telling.then(|| words.concat().join("."))
    };
    let Gist { cause, deed, .. } = &knot.gist;
    let fewest = if cause.has_store_mode() { 2 } else { CROWD - 1 };
    let if_alike = |other: &Knot| {
        name(other).filter(|_| cause.symptom.is_of_values() && other.gist.deed.is_like(deed))
    };
    let own = crowd_of(2, knot, all, name);
    let causes = all.iter().filter(|other| name(other) == own).map(|it| 1 + it.twins.len());
    own.clone().filter(|_| causes.sum::<usize>() >= CROWD).or(crowd_of(fewest, knot, all, if_alike))
}

/// One function that breaks one rule in one way, with many needs.
fn as_broken_rule(knot: &Knot, all: &[Knot]) -> Option<String> {
    let name = |Knot { gist: Gist { cause, deed, has_pixels, .. }, .. }: &Knot| {
        let rule = cause.rule.id().replace('.', "_");
        // State that reads back wrongly is another fault than pixels that are drawn wrongly.
        let seen = if *has_pixels { "" } else { ".state" };
        let is_alike = match deed.is_of_input() || knot.gist.deed.is_of_input() {
            true => deed.is_like(&knot.gist.deed),
            false => true,
        };
        is_alike.then(|| format!("{}.{rule}{seen}.{}", cause.owner(), cause.symptom.word()))
    };
    crowd_of(CROWD, knot, all, name)
}

fn unchecked(knot: &Knot, words: Vec<String>) -> Option<String> {
    let cause = &knot.gist.cause;
    let is_unchecked = cause.symptom.is_of_illegal_call() && !knot.name.starts_with("pixels.");
    let parts = [vec![cause.owner()], words, vec!["accepts_illegal_calls".into()]];
    is_unchecked.then(|| parts.concat().join("."))
}

/// One use of a function in which it misses two errors, as on a path that has no checks.
fn as_unchecked_use(knot: &Knot, all: &[Knot]) -> Option<String> {
    crowd_of(2, knot, all, |it| unchecked(it, it.gist.cause.words()))
}

/// One function that misses many errors.
fn as_unchecked_function(knot: &Knot, all: &[Knot]) -> Option<String> {
    crowd_of(CROWD, knot, all, |it| unchecked(it, Vec::new()))
}
