//! Chooses the explanation that says most.

use super::counterfactual::{
    had_no_effect, ignored_setting, is_unrelated, misapplied_mode, misread_argument, ran_at_once,
};
use super::values;
use crate::execution::Evidence;
use crate::execution::Fault;
use crate::findings::calls::functions::{self, Role, argument, role};
use crate::findings::calls::modes::{self, bare};
use crate::findings::cause::Cause;
use crate::findings::failures::specimen::Specimen;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{CHANNELS, Circumstance::*, Ingredient::*};
use pixelproof_oracle::{Call, Profile, Rule, Symptom as Mismatch};
use pixelproof_reports::internal::Deed;
use std::sync::Arc;

/// What the call at `at` did in place of the right thing.
pub(crate) fn deed(specimen: &Specimen, at: usize, cause: &Cause, profile: &Arc<Profile>) -> Deed {
    let (failure, rule) = (&specimen.reproducer.failure, specimen.reproducer.rule());
    let [expected, observed] =
        [&failure.detail.expected, &failure.detail.observed].map(|text| text.replace("GL_", ""));
    match specimen.symptom {
        Symptom::Crash if at < specimen.reproducer.suspect() => Deed::CrashesLater,
        Symptom::Crash => Deed::Crashes,
        Symptom::Hang => Deed::Hangs,
        Symptom::Refuses => {
            let has_run = specimen.calls().iter().any(|call| matches!(call, Call::CallList { .. }));
            let rule = if has_run && rule == Rule::ListErrorTime { Rule::ErrorNone } else { rule };
            Deed::Refuses { error: observed, rule }
        }
        Symptom::Accepts(_) if failure.fault == Fault::Mismatch(Mismatch::WrongError) => {
            Deed::WrongError { expected, observed, rule }
        }
        Symptom::Accepts(_) => Deed::Accepts { error: expected, rule },
        Symptom::Writes => Deed::WritesOnError,
        Symptom::Unwritten => match &specimen.calls()[at] {
            call if call.sink().is_some() => Deed::WritesNothing,
            call if call.transfers_pixels() => Deed::NoEffect,
            _ => Deed::Disturbs(victim(specimen, cause)),
        },
        Symptom::Overflow => Deed::Overflows,
        Symptom::Overruns => Deed::Overruns,
        Symptom::Disputed => Deed::Disputed(rule),
        _ => of_values(specimen, at, cause, profile).unwrap_or(Deed::Breaks(match rule {
            // The rule of a mode says nothing where any mode will do.
            _ if cause.wants(Given(AnyTransfer)) => Rule::ReadPixels,
            Rule::QueryConversion if at != specimen.reproducer.last() => Rule::StateQuery,
            Rule::MapEndpoints if specimen.symptom != Symptom::Inexact => Rule::MapColor,
            _ => cause.rule,
        })),
    }
}

fn of_values(
    specimen: &Specimen,
    at: usize,
    cause: &Cause,
    profile: &Arc<Profile>,
) -> Option<Deed> {
    let (reproducer, calls) = (&specimen.reproducer, specimen.calls());
    let (rule, last) = (reproducer.rule(), &calls[reproducer.last()]);
    let evidence = reproducer.evidence(profile);
    let is_pop = matches!(calls[at], Call::PopAttrib {} | Call::PopClientAttrib {});
    if cause.is_overtaken() {
        return Some(Deed::Disturbs("how an earlier glBitmap is drawn".into()));
    }
    if rule == Rule::NoSideEffect || is_pop && had_no_effect(specimen, at, profile) {
        return is_pop.then(|| Deed::DoesNotRestore(victim(specimen, cause)));
    }
    if cause.wants(Given(Fraction))
        && let Some(deed) = misread_argument(specimen, at, profile)
    {
        return Some(deed);
    }
    if cause.wants(Given(Moving)) {
        let idle = || had_no_effect(specimen, at, profile).then_some(Deed::NoEffect);
        return misread_argument(specimen, at, profile)
            .or_else(idle)
            .or(Some(Deed::Breaks(Rule::BitmapAdvance)));
    }
    if cause.wants(Given(Onward)) {
        return Some(Deed::Disturbs("the raster position".into()));
    }
    if cause.wants(Given(List)) && ran_at_once(specimen, at, profile) {
        return Some(Deed::RunsAtOnce);
    }
    if cause.is_stale() {
        return Some(Deed::Stale);
    }
    let of_stage = |stage: &modes::Stage| {
        stage
            .modes
            .iter()
            .filter(|it| cause.needs.iter().any(|need| need.own == Mode(**it)))
            .count()
    };
    let is_joint = modes::TRANSFER_STAGES.iter().any(|stage| of_stage(stage) > 1);
    if is_joint && let Some(deed) = misapplied_mode(specimen, at, profile) {
        return Some(deed);
    }
    // Stray memory is mostly zero, which is also what a mode that is ignored may lead to.
    let has_layout = cause.has_layout();
    let is_black = has_layout && reproducer.failure.output.is_all_zero();
    let ignored = ignored_setting(specimen, at, profile).filter(|it| cause.wants(*it) && !is_black);
    let is_any_transfer = cause.wants(Given(AnyTransfer));
    let ignored = ignored.filter(|it| !(is_pop || is_any_transfer && it.is_transfer_mode()));
    if let Some(ignored) = ignored {
        let need = cause.needs.iter().find(|need| need.own == ignored);
        let stage = if let Mode(pname) = ignored { modes::stage(pname) } else { None };
        let whole = stage.filter(|stage| {
            !is_joint && need.is_some_and(|it| it.any_of.len() == stage.modes.len())
        });
        return whole.map(|stage| stage.phrase.into()).or(ignored.setting()).map(Deed::Ignores);
    }
    if specimen.symptom == Symptom::Unclamped {
        return Some(Deed::DoesNotClamp);
    }
    if specimen.symptom == Symptom::Inexact
        && !matches!(rule, Rule::UnpackSigned | Rule::PackSigned)
    {
        return misread_argument(specimen, at, profile)
            .or_else(|| values::inexactness(evidence.as_ref()?));
    }
    let is_tool = last.number("format").is_some()
        && (role(&calls[at]) == Role::Scenery || calls[at].number("width").is_some());
    if is_pop || !is_tool && is_unrelated(specimen, at, profile) {
        return Some(Deed::Disturbs(victim(specimen, cause)));
    }
    // A last row that is read from stray memory is blank in some runs and not in others.
    let may_stray = has_layout && !functions::packs(&calls[at]);
    let pattern = || {
        values::pattern(evidence.as_ref()?, last.number("map").is_some())
            .filter(|deed| !(may_stray && matches!(deed, Deed::OmitsLast(_))))
    };
    let explained = (!is_black).then(|| {
        misapplied_mode(specimen, at, profile)
            .or_else(|| had_no_effect(specimen, at, profile).then_some(Deed::NoEffect))
            .or_else(|| match misread_argument(specimen, at, profile) {
                // A place outside the framebuffer permits many values.
                Some(vague @ (Deed::Negates(_) | Deed::MistakesPlace)) => pattern().or(Some(vague)),
                misread => misread.or_else(pattern),
            })
    });
    if let Some(deed) = explained.flatten() {
        return Some(deed);
    }
    for need in &cause.needs {
        if let Channel(channel) = need.first() {
            return Some(Deed::WrongChannels(vec![CHANNELS[channel]]));
        }
    }
    // Rows that share a byte show the same as a byte that is shared with the caller.
    let clears = |it: &Evidence| it.wrong_values().all(|wrong| wrong.observed == 0.0);
    if cause.wants(Given(WithinByte))
        && functions::packs(&calls[at])
        && evidence.as_ref().is_some_and(clears)
    {
        return Some(Deed::StrayWrite);
    }
    if reproducer.failure.fault == Fault::Mismatch(Mismatch::StrayWrite) {
        return Some(Deed::StrayWrite);
    }
    if has_layout {
        return Some(Deed::Misplaces { is_packing: functions::packs(&calls[at]) });
    }
    let evidence = evidence?;
    let is_lookup = cause.rule == Rule::LookupColor && !cause.wants(Given(AnyTransfer));
    (values::wrong_channels(&evidence).filter(|_| !is_lookup).map(Deed::WrongChannels))
        .or_else(|| (values::is_all_zero(&evidence) && !is_lookup).then_some(Deed::Zeros))
}

/// The state that is wrong at the end.
fn victim(specimen: &Specimen, cause: &Cause) -> String {
    let last = &specimen.calls()[specimen.reproducer.last()];
    let named = ["map", "pname", "cap"].into_iter().find_map(|param| argument(last, param));
    let needed = || cause.needs.iter().find_map(|need| need.own.setting());
    match (named, last) {
        (Some(name), _) => bare(name),
        (_, Call::GetPolygonStipple { .. }) => "the stipple".into(),
        (_, Call::GetTexImage { .. }) => needed().unwrap_or("a texture".into()),
        (_, Call::ReadPixels { .. }) => needed().unwrap_or("the framebuffer".into()),
        _ => "a buffer object".into(),
    }
}
