//! A fault as a finding: its title, its rank, and its reproducer in each form.

use super::calls::functions::family;
use super::calls::modes::{self, bare};
use super::cause::{Cause, Need};
use super::explanations::deed::deed;
use super::export::{c_program, picture};
use super::failures::judged::Judged;
use super::failures::reproducer::Reproducer;
use super::failures::symptom::Symptom;
use super::grouping::fault::Fault;
use super::ingredients::ingredient::{Circumstance::*, Ingredient::*};
use pixelproof_oracle::{Profile, Rule, gl};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{Account, Deed, Finding, Severity};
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
    let deed = match deed(&diagnosis.specimen, diagnosis.at, cause, profile) {
        Deed::Crashes if diagnosis.overreads => Deed::Overreads,
        deed => deed,
    };
    let mut detail = reproducer.failure.detail.clone();
    detail.is_repeatable |= deed.is_determined() && !reproducer.died();
    let known = judged[fault.source].known.as_ref().filter(|heading| heading[0] == fault.name);
    let more = match fault.has_other_triggers {
        true => ", and in other uses",
        false if diagnosis.overreads && deed != Deed::Overreads => {
            ", and reads past the end of its data"
        }
        false => "",
    };
    let title = known.map_or_else(|| account(cause, deed).title() + more, |it| it[1].clone());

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
        detail,
        title,
        cases,
    }
}

fn account(cause: &Cause, deed: Deed) -> Account {
    let is_polygon = family(cause.function) == "glRect"
        && cause.is_of_family
        && !cause.symptom.is_of_illegal_call();
    let subject = if is_polygon { "A polygon" } else { cause.function };
    let mut account = Account::new(subject, deed);
    for need in cause.telling_needs() {
        let more = if need.any_of.len() > 1 { " and others" } else { "" };
        match need.own {
            _ if need.first() == Given(AnyTransfer) => {
                account.circumstances.extend(need.first().phrase())
            }
            Given(Illegal) => drop(account.circumstances.splice(..0, need.own.phrase())),
            Topic(name) => account.topic = Some(bare(name) + more),
            Data(format) | Format(format) => account.data.push(bare(format)),
            Type(ty) => account.data.push(bare(ty)),
            Seen(format) => account.seen = Some(format),
            own => {
                account.settings.extend(setting(need).filter(|it| !account.settings.contains(it)));
                account.circumstances.extend(own.phrase());
            }
        }
    }
    account
}

/// A stage's name, where all of its modes will do.
fn setting(need: &Need) -> Option<String> {
    let stage = if let Mode(pname) = need.own { modes::stage(pname) } else { None };
    let whole = stage.filter(|stage| stage.modes.len() == need.any_of.len());
    whole.map(|stage| stage.phrase.into()).or(need.own.setting())
}
