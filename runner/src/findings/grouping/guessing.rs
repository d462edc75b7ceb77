//! Groups failures with no trial: as the baseline does, or by what the oracle charges.

use super::fault::Fault;
use crate::execution::Fault as Failing;
use crate::findings::calls::functions::{Role, family, role};
use crate::findings::cause::{Cause, Need};
use crate::findings::experiments::investigate::Diagnosis;
use crate::findings::failures::judged::Judged;
use crate::findings::failures::reproducer::Reproducer;
use crate::findings::failures::specimen::Specimen;
use crate::findings::ingredients::ingredient::{
    Circumstance::{AnyTransfer, Clipped},
    Ingredient, snake_case,
};
use pixelproof_oracle::Symptom::{MissingError, SpuriousError, WrongError, WrongValue};
use pixelproof_oracle::{Call, Profile, Rule};
use pixelproof_reports::Status;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A failure, and the position of its call that is most likely at fault.
struct Guess<'a> {
    case: usize,
    reproducer: &'a Reproducer,
    at: usize,
}

impl<'a> Guess<'a> {
    fn new(case: usize, judged: &'a Judged) -> Option<Self> {
        let reproducer = judged.reproducer.as_ref()?;
        let (calls, suspect) = (&reproducer.calls, reproducer.suspect());
        // State that reads back wrongly after a case's subject has done its work is that call's doing.
        let is_of_state = calls[reproducer.last()].number("pname").is_some() && !reproducer.died();
        let is_of_values = matches!(reproducer.failure.fault, Failing::Mismatch(WrongValue));
        let is_fragile = judged.is_fragile();
        let is_subject = |call: &Call| {
            Some(call.name()) == judged.subject
                && (judged.helper().is_some()
                    || (is_of_state || is_of_values || is_fragile) && role(call) == Role::Action)
        };
        Some(Self { case, reproducer, at: calls.iter().rposition(is_subject).unwrap_or(suspect) })
    }

    fn function(&self) -> &'static str {
        self.reproducer.calls[self.at].name()
    }

    /// The same for a failure that is a crash or a wrong answer by chance, with any type.
    fn fragile_name(&self, profile: &Arc<Profile>) -> String {
        let specimen = Specimen::of(self.reproducer.clone(), profile);
        let is_telling =
            |it: &Ingredient| matches!(it, Ingredient::Mode(_) | Ingredient::Given(Clipped));
        let word = |it: Ingredient| {
            if it.is_transfer_mode() { "transfer".into() } else { it.word() }
        };
        let ingredients = specimen.ingredients(self.at).into_iter().filter(is_telling);
        let mut words: Vec<String> = ingredients.map(word).collect();
        words.dedup();
        let parts =
            [snake_case(family(self.function()))].into_iter().chain(words).chain(["unsafe".into()]);
        parts.collect::<Vec<_>>().join(".")
    }

    /// For a failure that no baseline lists. On a driver with so many faults that the budget is
    /// spent, a name for each rule would bury the findings that were established.
    fn unexamined_name(&self) -> String {
        let kind = match self.reproducer.failure.fault {
            Failing::Crash => "crash",
            Failing::Timeout => "hang",
            _ if self.reproducer.status == Status::Warn => "disputed",
            Failing::Mismatch(SpuriousError) => "refuses",
            Failing::Mismatch(MissingError | WrongError) => "accepts",
            _ if self.reproducer.rule() == Rule::ErrorMemory => "accepts",
            _ => "wrong",
        };
        format!("{}.unexamined.{kind}", snake_case(family(self.function())))
    }

    fn name(&self) -> String {
        let rule = self.reproducer.rule().id().replace('.', "_");
        let status = self.reproducer.status.to_string().to_lowercase();
        [snake_case(family(self.function())), rule, status].join(".")
    }
}

pub(crate) fn guessed(cases: &[usize], judged: &[Judged], profile: &Arc<Profile>) -> Vec<Fault> {
    // A baseline is the user's text, and a name becomes that of a file.
    let is_name = |name: &&String| {
        name.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'.'))
    };
    let mut groups = BTreeMap::<String, Vec<Guess>>::new();
    for guess in cases.iter().filter_map(|case| Guess::new(*case, &judged[*case])) {
        let known = judged[guess.case].known.as_ref().map(|heading| &heading[0]).filter(is_name);
        let own = || match &judged[guess.case] {
            it if it.is_fragile() => guess.fragile_name(profile),
            it if it.is_expected => guess.name(),
            _ => guess.unexamined_name(),
        };
        groups.entry(known.cloned().unwrap_or_else(own)).or_default().push(guess);
    }
    let faults = groups.into_iter().filter_map(|(name, guesses)| {
        let size =
            |guess: &Guess| (guess.reproducer.calls.len().min(999), &judged[guess.case].name);
        let first = guesses.iter().min_by_key(|guess| size(guess))?;
        let mut reproducer = first.reproducer.clone();
        let is_fragile = judged[first.case].is_fragile();
        if is_fragile {
            // Stray memory fits one explanation or another by chance.
            (reproducer.failure.output, reproducer.failure.look) = Default::default();
        }
        let specimen = Specimen::of(reproducer, profile);
        let mut cause = Cause::presumed(&specimen, first.at);
        if is_fragile && cause.needs.iter().any(|need| need.own.is_transfer_mode()) {
            cause.needs.retain(|need| !need.own.is_transfer_mode());
            cause.needs.push(Need::only(Ingredient::Given(AnyTransfer)));
        }
        let diagnosis = Diagnosis { cause, at: first.at, ..Diagnosis::presumed(specimen) };
        let (calls, case) = size(first);
        let members = guesses.iter().map(|guess| (guess.case, guess.function())).collect();
        Some(Fault {
            members,
            has_other_triggers: name.contains(".unexamined.") && guesses.len() > 1,
            ..Fault::new(name, diagnosis, first.case, format!("9{calls:03} {case}"))
        })
    });
    faults.collect()
}
