//! From one failure to its cause.

use super::blame::{blame, displaces, is_misplaced};
use super::extent::{partner, widen};
use super::lab::{Lab, Manner, Outcome};
use super::reduce::{Effect, Reducer};
use crate::findings::calls::functions::{self, Role, family, role};
use crate::findings::cause::{Cause, Need, is_likely_need};
use crate::findings::edits::draft::Draft;
use crate::findings::edits::probes;
use crate::findings::edits::siblings::exchanged;
use crate::findings::edits::variants::plainer;
use crate::findings::explanations::counterfactual::had_no_effect;
use crate::findings::failures::specimen::Specimen;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Circumstance, Ingredient};
use anyhow::Result;
use pixelproof_oracle::{Call, Rule, gl};

/// What has been learnt from one failure.
#[derive(Clone)]
pub(crate) struct Diagnosis {
    pub cause: Cause,
    /// The failure with nothing that it does not need, and the position of its call at fault.
    pub specimen: Specimen,
    pub at: usize,
    /// It crashes by reading past the end of its data.
    pub overreads: bool,
    pub is_cut_short: bool,
    /// No trial has shown what it needs.
    pub is_guess: bool,
    /// The check of the helper calls has shown the function to be broken.
    pub is_of_helper: bool,
}

impl Diagnosis {
    /// All that can be said without a trial.
    pub fn presumed(specimen: Specimen) -> Self {
        let at = specimen.reproducer.suspect();
        let cause = Cause::presumed(&specimen, at);
        Self {
            cause,
            specimen,
            at,
            overreads: false,
            is_cut_short: true,
            is_of_helper: false,
            is_guess: true,
        }
    }
}

/// `helper` is a function that the failing script is known to show broken.
pub(crate) fn investigate(
    lab: &mut Lab,
    failure: &Specimen,
    helper: Option<&'static str>,
) -> Result<Diagnosis> {
    let mut reducer = Reducer::new(lab, failure.clone());
    reducer.kept =
        helper.filter(|helper| failure.calls().iter().any(|call| call.name() == *helper));
    let is_of_helper = reducer.kept.is_some();
    let overreads = look_for_overread(&mut reducer)?;
    if !repeats(&mut reducer)? {
        return Ok(Diagnosis::presumed(failure.clone()));
    }
    look_for_dead_function(&mut reducer)?;
    reducer.reduce()?;
    if !is_of_helper
        && (look_for_first_error(&mut reducer)?
            || look_for_late_death(&mut reducer)?
            || look_for_side_effect(&mut reducer)?)
    {
        reducer.reduce()?;
    }
    // Among calls that are not needed, blame would fall on a bystander.
    if reducer.lab.is_cut_short && !reducer.best.symptom.is_death() {
        return Ok(Diagnosis::presumed(reducer.best));
    }
    let (mut at, mut is_special) = at_fault(&mut reducer)?;
    if !is_of_helper && look_for_wrong_state(&mut reducer, at)? {
        reducer.reduce()?;
        (at, is_special) = at_fault(&mut reducer)?;
    }
    let mut needs = wide_needs(&mut reducer, &mut at, is_special)?;
    // With the first internal format that fails, or with a skip for clipping, less may be needed.
    let is_roundabout = |need: &&Need| {
        use Ingredient::*;
        matches!(need.own, Texture(_) | Enabled(_) | Given(Circumstance::Clipped))
            && need.own != need.first()
    };
    let direct = needs.iter().find(is_roundabout).filter(|_| needs.len() > 2);
    if let Some(draft) = direct.and_then(|it| exchanged(&reducer.draft(at), it.own, it.first()))
        && reducer.attempt_if(&draft, |_, _| Effect::Taken)? == Effect::Taken
    {
        at = reducer.mark;
        needs = wide_needs(&mut reducer, &mut at, is_special)?;
    }
    let mut cause = Cause { is_of_family: !is_special, needs, ..Cause::bare(&reducer.best, at) };
    cause.rule = telling_rule(&reducer.best, &cause);
    cause.partner = partner(&mut reducer, at, &cause)?;
    let specimen = reducer.best;
    Ok(Diagnosis {
        cause,
        specimen,
        at,
        overreads,
        is_cut_short: lab.is_cut_short,
        is_of_helper,
        is_guess: false,
    })
}

/// The oracle names the most specific rule that a value depends on, needed or not.
fn telling_rule(specimen: &Specimen, cause: &Cause) -> Rule {
    let is_idle = |rule: &Rule| {
        matches!(rule, Rule::PackAlignment | Rule::UnpackAlignment) && !cause.has_layout()
    };
    let mut others = specimen.reproducer.failure.rules.iter().filter(|rule| !is_idle(rule));
    others.next_back().filter(|_| is_idle(&cause.rule)).unwrap_or(cause.rule)
}

/// The position of the call at fault, and whether the plainest of its family is without the fault.
fn at_fault(reducer: &mut Reducer) -> Result<(usize, bool)> {
    // What ends the worker is charged to the whole family, as each try would cost a process.
    let is_deadly = reducer.best.symptom.is_death();
    let special = if is_deadly { Vec::new() } else { reducer.make_functions_plain()? };
    let is_helper = |call: &Call| Some(call.name()) == reducer.kept;
    let at = match reducer.best.calls().iter().rposition(is_helper) {
        Some(at) => at,
        None => blame(reducer, &special)?,
    };
    let own = family(reducer.best.calls()[at].name());
    let is_kin = |draft: &Draft| family(draft.marked().call.name()) == own;
    let has_plainer_kin = plainer(&reducer.draft(at)).iter().any(is_kin);
    Ok((at, special.contains(&at) && has_plainer_kin && reducer.best.symptom != Symptom::Disputed))
}

/// Whether the failure shows again, in the shared context or else in a new one.
fn repeats(reducer: &mut Reducer) -> Result<bool> {
    if reducer.manner().is_deadly {
        return Ok(true);
    }
    // What drivers keep from one script to the next has to do with drawing.
    let draws = |call: &Call| functions::uses_raster(call) || family(call.name()) == "glRect";
    let is_lasting =
        reducer.best.reproducer.needs_predecessors || reducer.best.calls().iter().any(draws);
    let (draft, is_shared) =
        (reducer.draft(usize::MAX), !(reducer.manner().is_fresh && is_lasting));
    for is_fresh in is_shared.then_some(false).into_iter().chain([true]) {
        reducer.best.reproducer.needs_new_context = is_fresh;
        if let Outcome::Failed(found) = reducer.run(&draft)? {
            reducer.take(*found, &draft);
            return Ok(true);
        }
    }
    Ok(false)
}

/// A crash may only be a read past the image, for a reason that a wrong answer tells more of.
fn look_for_overread(reducer: &mut Reducer) -> Result<bool> {
    let reproducer = &reducer.best.reproducer;
    let call = &reproducer.calls[reproducer.last()];
    let is_listed = reducer
        .best
        .ingredients(reproducer.last())
        .contains(&Ingredient::Given(Circumstance::List));
    if reducer.best.symptom != Symptom::Crash || is_listed || probes::with_slack(call) == *call {
        return Ok(false);
    }
    let draft = Draft { is_open: true, ..reducer.draft(usize::MAX) };
    let manner = Manner { is_exact: false, ..reducer.manner() };
    Ok(match reducer.lab.run(&draft, manner, &reducer.best.reproducer)? {
        Outcome::Failed(found) if !found.symptom.is_death() => {
            reducer.take(*found, &draft);
            true
        }
        outcome => matches!(outcome, Outcome::Other),
    })
}

/// A query that writes nothing in its very simplest use is wrong in every other.
fn look_for_dead_function(reducer: &mut Reducer) -> Result<()> {
    let (reproducer, whole) = (&reducer.best.reproducer, reducer.draft(usize::MAX));
    let suspects = [reproducer.suspect(), reproducer.last()].map(|at| &reproducer.calls[at]);
    let simplest = suspects.into_iter().find_map(|call| probes::simplest_use(&whole, call));
    if let Some(draft) = simplest
        && let Outcome::Failed(found) = reducer.run(&draft)?
        && found.symptom == Symptom::Unwritten
    {
        reducer.take(*found, &draft);
    }
    Ok(())
}

/// A wrong value may only follow from an error, or the lack of one, that the script never read.
fn look_for_first_error(reducer: &mut Reducer) -> Result<bool> {
    if !reducer.best.symptom.is_of_values() {
        return Ok(false);
    }
    let draft = probes::checking_errors(&reducer.draft(usize::MAX));
    let Outcome::Failed(found) = reducer.run(&draft)? else { return Ok(false) };
    let raiser = &found.calls()[found.reproducer.suspect()];
    let at = reducer.best.calls().iter().rposition(|call| call == raiser);
    let is_cause = match found.symptom {
        Symptom::Accepts(_) => true,
        // A call may leave an error behind and do its work all the same.
        Symptom::Refuses => {
            at.is_some_and(|at| had_no_effect(&reducer.best, at, reducer.lab.profile()))
        }
        _ => false,
    };
    if is_cause {
        reducer.take(*found, &draft);
    }
    Ok(is_cause)
}

/// A driver with a thread of its own dies some calls after the one at fault.
fn look_for_late_death(reducer: &mut Reducer) -> Result<bool> {
    let suspect = &reducer.best.calls()[reducer.best.reproducer.suspect()];
    if reducer.best.symptom != Symptom::Crash || role(suspect) == Role::Action {
        return Ok(false);
    }
    let draft = probes::finishing(&reducer.draft(usize::MAX));
    if draft.items.len() > reducer.best.calls().len()
        && let Outcome::Failed(found) = reducer.run(&draft)?
        && found.calls().ends_with(&[Call::Finish {}])
    {
        reducer.take(*found, &draft);
        return Ok(true);
    }
    Ok(false)
}

/// The last call may only go wrong for a binding or a mode that an earlier one has disturbed.
fn look_for_side_effect(reducer: &mut Reducer) -> Result<bool> {
    let (calls, last) = (reducer.best.calls(), reducer.best.reproducer.last());
    let end = match reducer.best.symptom {
        Symptom::Crash | Symptom::Refuses => reducer.best.reproducer.suspect(),
        symptom if symptom.is_of_values() && role(&calls[last]) != Role::Query => last,
        _ => return Ok(false),
    };
    if !calls[..end].iter().any(|call| role(call) == Role::Action) {
        return Ok(false);
    }
    let draft = reducer.draft(usize::MAX).opened(end);
    follow_state(reducer, &draft, |call| role(call) == Role::Query)
}

/// Takes the draft's failure, if it is of state that `is_query` and another function both find wrong.
fn follow_state(reducer: &mut Reducer, draft: &Draft, is_query: fn(&Call) -> bool) -> Result<bool> {
    if let Outcome::Failed(found) = reducer.run(draft)?
        && found.symptom == Symptom::Wrong
        && found.calls().last().is_some_and(is_query)
        // The getter may be what is broken.
        && let Some(other) = probes::with_other_witness(&Draft::of(&found.reproducer, usize::MAX))
        && matches!(reducer.run(&other)?, Outcome::Failed(_))
    {
        reducer.take(*found, draft);
        return Ok(true);
    }
    Ok(false)
}

/// An image may only be wrong because a mode, a map or the pattern already was.
fn look_for_wrong_state(reducer: &mut Reducer, at: usize) -> Result<bool> {
    let last = &reducer.best.calls()[reducer.best.reproducer.last()];
    let sees_pixels =
        last.transfers_pixels() || functions::packs(last) && at == reducer.best.reproducer.last();
    let is_of_pixels = sees_pixels && reducer.best.symptom.is_of_values();
    match probes::querying_state(&reducer.draft(at)).filter(|_| is_of_pixels) {
        Some(draft) => follow_state(reducer, &draft, |_| true),
        None => Ok(false),
    }
}

fn wide_needs(reducer: &mut Reducer, at: &mut usize, is_special: bool) -> Result<Vec<Need>> {
    // Nothing else about a call has a bearing on where it leaves the raster position.
    if functions::moves_raster(&reducer.best.calls()[*at])
        && reducer.best.calls()[*at + 1..].iter().any(functions::uses_raster)
        && is_misplaced(reducer, *at)?
    {
        return Ok(vec![Need::only(Ingredient::Given(Circumstance::Moving))]);
    }
    if displaces(reducer, *at)? {
        return Ok(vec![Need::only(Ingredient::Given(Circumstance::Onward))]);
    }
    let needed = needs(reducer, at)?;
    let mut needs: Vec<Need> = needed
        .iter()
        .map(|own| widen(reducer, (*at, is_special), *own, &needed))
        .collect::<Result<_>>()?;
    // Swapping shows in any type of several bytes.
    let swaps = [gl::UNPACK_SWAP_BYTES, gl::PACK_SWAP_BYTES]
        .iter()
        .any(|it| needed.contains(&Ingredient::Mode(*it)));
    let wide = [gl::FLOAT, gl::UNSIGNED_SHORT].map(Ingredient::Type);
    needs.iter_mut().for_each(|need| need.is_broad |= swaps && need.any_of.starts_with(&wide));
    Ok(needs)
}

/// The ingredients of the call at `at` without which the failure is gone.
fn needs(reducer: &mut Reducer, at: &mut usize) -> Result<Vec<Ingredient>> {
    let mut needed = Vec::new();
    for ingredient in reducer.best.ingredients(*at).into_iter().rev() {
        if !reducer.best.ingredients(*at).contains(&ingredient) {
            continue;
        }
        let is_needed = match reducer.ease(*at, ingredient)? {
            Effect::Taken => {
                *at = reducer.mark;
                false
            }
            Effect::Stays => false,
            Effect::Gone | Effect::Moot => true,
            Effect::Untried => is_likely_need(ingredient),
        };
        needed.extend(is_needed.then_some(ingredient));
    }
    let left = reducer.best.ingredients(*at);
    let all = needed.clone();
    needed.retain(|ingredient| left.contains(ingredient) && !is_implied(*ingredient, &all));
    // A type then only decides how far past the buffer's end the call goes.
    if reducer.best.symptom.is_death() && all.contains(&Ingredient::Given(Circumstance::Buffer)) {
        needed.retain(|it| !matches!(it, Ingredient::Format(_) | Ingredient::Type(_)));
    }
    if reducer.best.symptom == Symptom::Accepts(Rule::PixelsSize) {
        needed.retain(|it| *it != Ingredient::Given(Circumstance::Negative));
    }
    // An offset of -1 is then only one more way to miss the texture.
    if reducer.best.symptom.is_of_illegal_call() {
        needed.retain(|it| *it != Ingredient::Given(Circumstance::Border));
    }
    needed.sort();
    Ok(needed)
}

/// Whether an ingredient says no more than others that are needed too.
fn is_implied(ingredient: Ingredient, needed: &[Ingredient]) -> bool {
    use {Circumstance::*, Ingredient::*};
    let by: &[Ingredient] = match ingredient {
        Given(Padding) => &[Mode(gl::UNPACK_ALIGNMENT), Mode(gl::PACK_ALIGNMENT)],
        Given(Barely | Large) => &[Given(Clipped)],
        State("glPixelZoom") => &[Given(Mirror), Given(PartZoom)],
        _ => &[],
    };
    by.iter().any(|other| needed.contains(other))
}
