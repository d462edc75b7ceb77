//! A fault as a finding: its title, its rank, and its reproducer in each form.

use super::export::{c_program, picture};
use super::failures::judged::Judged;
use super::failures::reproducer::Reproducer;
use super::failures::symptom::Symptom;
use super::grouping::fault::Fault;
use super::grouping::gist::Gist;
use pixelproof_oracle::{Profile, Rule, gl};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{Finding, Severity};
use std::collections::BTreeSet;
use std::sync::Arc;

pub(super) fn write_up(
    fault: &Fault,
    judged: &[Judged],
    profile: &Arc<Profile>,
    driver: &str,
) -> Finding {
    let (diagnosis, cause) = (&fault.diagnosis, &fault.diagnosis.cause);
    let reproducer = fault.polished.as_ref().unwrap_or(&diagnosis.specimen.reproducer);
    let mut detail = reproducer.failure.detail.clone();
    let known = judged[fault.source].known.as_deref().filter(|[name, _]| *name == fault.name);
    // A listed finding is not explained again, which takes hundreds of replays of an unreduced case.
    let explained = || known.is_none().then(|| Gist::of(diagnosis, &fault.origin, 0, profile));
    let gist = fault.gist.clone().or_else(explained);
    detail.is_repeatable |=
        gist.as_ref().is_some_and(|gist| gist.deed.is_determined()) && !reproducer.died();
    let own_title = || gist.map(|gist| gist.title(fault.has_other_triggers));
    let title = known.map(|[_, title]| title.clone()).or_else(own_title).unwrap_or_default();

    let members = || fault.members.iter().map(|(case, _)| &judged[*case]);
    let does_damage = |it: &Reproducer| {
        it.status == Status::Crash || [Rule::MemoryBounds, Rule::PackUntouched].contains(&it.rule())
    };
    let is_damage = cause.symptom != Symptom::Refuses
        && members().filter_map(|it| it.reproducer.as_ref()).any(does_damage);
    let functions = fault.members.iter().map(|(_, function)| *function).chain(cause.partner);
    let functions: BTreeSet<&str> = functions.chain([cause.function]).collect();
    let types: BTreeSet<String> = fault.types.iter().map(|ty| gl::describe(*ty)).collect();
    let mut cases: Vec<String> =
        members().filter(|it| !it.is_probe).map(|it| it.name.clone()).collect();
    cases.sort();
    Finding {
        name: fault.name.clone(),
        status: reproducer.status,
        severity: if is_damage { Severity::Damage } else { cause.severity() },
        function: cause.function.into(),
        functions: functions.into_iter().map(str::to_owned).collect(),
        types: types.into_iter().collect(),
        script: reproducer.script().to_string(),
        c_program: c_program(reproducer, &title, profile, driver),
        picture: picture(reproducer, profile),
        needs_predecessors: reproducer.needs_predecessors,
        is_cut_short: diagnosis.is_cut_short || fault.polished.is_none(),
        origin: fault.origin.clone(),
        causes: fault.parts.iter().filter_map(|it| serde_json::to_value(it).ok()).collect(),
        detail,
        title,
        cases,
    }
}
