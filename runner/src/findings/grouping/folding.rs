//! Joins causes that are more likely one fault, seen from several sides, than several.

use super::consequences::without_consequences;
use super::fault::{Fault, file};
use crate::findings::calls::modes::TRANSFER_STAGES;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Ingredient::Data, snake_case};
use pixelproof_oracle::gl;
use pixelproof_reports::internal::Deed;
use std::collections::BTreeMap;

/// So many causes that differ in one way alone are one fault.
const CROWD: usize = 4;

/// `deeds` has each fault's.
pub(crate) fn fold(faults: Vec<Fault>, deeds: &[Deed]) -> Vec<Fault> {
    let faults = without_consequences(faults, deeds);
    let faults = renamed(faults, as_broken_helper);
    let faults = renamed(faults, member_as_family);
    let faults = renamed(faults, narrower_as_wrong);
    let faults = renamed(faults, offspring_as_parent);
    // The same needs in many functions: a step that they all share.
    let faults = crowds(faults, |fault| {
        let cause = &fault.diagnosis.cause;
        let is_telling = !cause.words().is_empty() || matches!(cause.symptom, Symptom::Accepts(_));
        let words = [vec!["pixels".into()], cause.words(), vec![cause.symptom.word()]];
        is_telling.then(|| words.concat().join("."))
    });
    // One function that breaks one rule with many needs, or misses every error.
    let faults = crowds(faults, |fault| {
        let cause = &fault.diagnosis.cause;
        let rule = cause.rule.id().replace('.', "_");
        // State that reads back wrongly is another fault than pixels that are drawn wrongly.
        let has_pixels =
            fault.diagnosis.specimen.calls().iter().any(|call| call.number("format").is_some());
        let seen = if has_pixels { "" } else { ".state" };
        Some(format!("{}.{rule}{seen}.{}", cause.owner(), cause.symptom.word()))
    });
    crowds(faults, |fault| {
        let cause = &fault.diagnosis.cause;
        let is_unchecked = cause.symptom.is_of_illegal_call() && !fault.name.starts_with("pixels.");
        is_unchecked.then(|| format!("{}.accepts_illegal_calls", cause.owner()))
    })
}

/// Gives faults other names, and joins those that then have one. One that keeps its name leads.
fn renamed(faults: Vec<Fault>, name: impl Fn(&Fault, &[Fault]) -> Option<String>) -> Vec<Fault> {
    let names: Vec<Option<String>> = faults.iter().map(|fault| name(fault, &faults)).collect();
    let mut named: Vec<(Option<String>, Fault)> = names.into_iter().zip(faults).collect();
    named.sort_by_key(|(name, _)| name.is_some());
    let mut joined = Vec::new();
    for (name, fault) in named {
        file(&mut joined, Fault { name: name.unwrap_or(fault.name), ..fault });
    }
    joined.sort_by(|a, b| a.origin.cmp(&b.origin));
    joined
}

/// A helper call that is broken in one way for several names, types or framebuffers has one fault.
fn as_broken_helper(fault: &Fault, all: &[Fault]) -> Option<String> {
    let name = |fault: &Fault| {
        let cause = &fault.diagnosis.cause;
        let symptom = match cause.symptom {
            symptom if symptom.is_of_illegal_call() => "accepts_illegal_calls".into(),
            symptom => symptom.word(),
        };
        format!("{}.{symptom}", snake_case(cause.function))
    };
    let helpers = all.iter().filter(|other| other.diagnosis.is_of_helper);
    let own = name(fault);
    (fault.diagnosis.is_of_helper && helpers.filter(|other| name(other) == own).count() > 1)
        .then_some(own)
}

/// With one case's data, the plainest function of a family may be right by chance. Depth and
/// stencil together cannot be taken to a partner, so that is known only from one of them alone.
fn member_as_family(fault: &Fault, all: &[Fault]) -> Option<String> {
    let own = &fault.diagnosis.cause;
    let is_family = |other: &&Fault| {
        let cause = &other.diagnosis.cause;
        let is_wider = cause.is_of_family && !own.is_of_family
            || cause.partner.is_some()
                && own.partner.is_none()
                && own.wants(Data(gl::DEPTH_STENCIL));
        is_wider
            && cause.covers(own.function)
            && cause.symptom == own.symptom
            && !own.words().is_empty()
            && cause.words() == own.words()
    };
    all.iter().find(is_family).map(|other| other.name.clone())
}

/// A fault that gives wrong values gives nearly right ones now and then.
fn narrower_as_wrong(fault: &Fault, all: &[Fault]) -> Option<String> {
    let symptom = fault.diagnosis.cause.symptom;
    let stem = fault.name.strip_suffix(&symptom.word()).filter(|_| symptom.is_of_values())?;
    let wrong = format!("{stem}{}", Symptom::Wrong.word());
    (wrong != fault.name && all.iter().any(|other| other.name == wrong)).then_some(wrong)
}

/// What `child` needs beyond all that `parent` does, if they are otherwise alike.
fn surplus(child: &Fault, parent: &Fault) -> Option<Vec<String>> {
    let (child, parent) = (&child.diagnosis.cause, &parent.diagnosis.cause);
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
fn offspring_as_parent(fault: &Fault, all: &[Fault]) -> Option<String> {
    let is_transfer = |word: &String| TRANSFER_STAGES.iter().any(|stage| stage.word == word);
    let descends = |child: &Fault, parent: &Fault| {
        surplus(child, parent).is_some_and(|more| more.iter().all(is_transfer))
    };
    let is_crowded =
        |parent: &&Fault| all.iter().filter(|child| descends(child, parent)).count() + 1 >= CROWD;
    let mut parents = all.iter().filter(|parent| descends(fault, parent));
    parents.find(is_crowded).map(|parent| parent.name.clone())
}

/// Joins the faults of each crowd, under the name that `crowd` gives to all of them.
fn crowds(faults: Vec<Fault>, crowd: impl Fn(&Fault) -> Option<String>) -> Vec<Fault> {
    let mut sizes = BTreeMap::<String, usize>::new();
    faults.iter().filter_map(&crowd).for_each(|name| *sizes.entry(name).or_default() += 1);
    renamed(faults, |fault, _| crowd(fault).filter(|name| sizes[name] >= CROWD))
}
