//! Whether a cause explains another failure.
//!
//! The failure must have all that the cause needs, and must still fail once it has nothing more.
//! If it does not, it needs something else, and is investigated as a fault of its own.

use super::scouting::{Question, Scouting};
use super::suspect::Suspect;
use crate::findings::calls::functions::{self, Role, family, role};
use crate::findings::cause::Cause;
use crate::findings::edits::draft::{Draft, Item};
use crate::findings::edits::ease::eased;
use crate::findings::edits::probes::{anchored, pausing, repositioned};
use crate::findings::edits::structures::without_pushed;
use crate::findings::edits::variants::plainer;
use crate::findings::experiments::budget::Budget;
use crate::findings::experiments::lab::{Lab, Manner, Outcome};
use crate::findings::failures::specimen::Specimen;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::{Circumstance::*, Ingredient};
use crate::findings::ingredients::uses::Use;
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_oracle::gl;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// So many failures with one extra ingredient are tried before it is taken to be idle.
const SAMPLE: usize = 2;
/// The most trials of other failures for one cause.
const MOST_TRIALS: usize = 160;
/// The same for a cause that ends the worker.
const MOST_DEADLY_TRIALS: usize = 4;

/// What a failure has beyond what the cause needs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extra {
    Ingredient(Ingredient),
    Function(&'static str),
    /// The oracle charges a call of this other function.
    Charged(&'static str),
    Symptom(Symptom),
}

/// A failure with a call that has all that the cause needs.
#[derive(Clone)]
struct Candidate<'a> {
    position: usize,
    suspect: &'a Suspect,
    call: &'a Use,
    extras: Vec<Extra>,
}

/// What other failures are compared with: a cause, and the symptom of the case that led to it.
#[derive(Clone)]
pub(super) struct Pattern {
    pub cause: Arc<Cause>,
    pub first_seen: Symptom,
}

impl Pattern {
    fn shows_as(&self, specimen: &Specimen) -> bool {
        let is_narrower = self.cause.symptom == Symptom::Wrong && specimen.symptom.is_of_values();
        specimen.may_show(self.cause.symptom) || specimen.symptom == self.first_seen || is_narrower
    }

    /// Whether an ingredient stays in a failure that is stripped to what the cause needs.
    fn is_spared(&self, ingredient: Ingredient) -> bool {
        use Ingredient::*;
        let alignments = [Mode(gl::UNPACK_ALIGNMENT), Mode(gl::PACK_ALIGNMENT)];
        let wants = |it: &Ingredient| self.cause.wants(*it);
        match ingredient {
            _ if wants(&ingredient) => true,
            Given(Padding) if alignments.iter().any(wants) => true,
            State("glPixelZoom") => [Given(Mirror), Given(PartZoom)].iter().any(wants),
            Given(Barely | Large) => wants(&Given(Clipped)),
            // Each trial that dies costs a process, so only what often matters is tried.
            Topic(_) | Format(_) | Type(_) | Given(Fbo | Padding) => self.cause.symptom.is_death(),

            _ => alignments.contains(&ingredient) && self.cause.symptom.is_death(),
        }
    }

    fn candidate<'a>(&self, position: usize, suspect: &'a Suspect) -> Option<Candidate<'a>> {
        let (cause, specimen) = (&*self.cause, &suspect.specimen);
        let charged = suspect.charged()?;
        // An image that is looked for in the wrong place may not fit in its buffer.
        let is_misfit = specimen.symptom == Symptom::Refuses
            && cause.symptom == Symptom::Wrong
            && cause.has_layout()
            && charged.ingredients.contains(&Ingredient::Given(Buffer));
        if !self.shows_as(specimen) && !cause.is_dead_function() && !is_misfit {
            return None;
        }
        let calls = [charged].into_iter().chain(suspect.uses.iter().rev());
        // A repeated call seems to have the modes of the first, which is the one to have the fault.
        let is_echo = |call: &&Use| {
            call.ingredients.contains(&Ingredient::Given(Repeated))
                && !cause.is_stale()
                && !cause.symptom.is_death()
        };
        let call = calls.filter(|call| cause.is_met_by(call)).min_by_key(is_echo)?;
        let is_charged = call.at == charged.at;
        if cause.symptom.is_death() && !is_charged {
            return None;
        }
        if cause.is_dead_function() {
            let is_direct = is_charged || call.at == specimen.reproducer.last();
            return is_direct.then_some(Candidate { position, suspect, call, extras: Vec::new() });
        }
        let is_shared = |it: &&Ingredient| {
            matches!(it, Ingredient::Mode(_) | Ingredient::State(_) | Ingredient::Enabled(_))
        };
        let ingredients: BTreeSet<&Ingredient> =
            call.ingredients.iter().chain(charged.ingredients.iter().filter(is_shared)).collect();
        let extras = ingredients.into_iter().rev().filter(|it| !self.is_spared(**it));
        let others = [
            (call.function != cause.function && !cause.symptom.is_death())
                .then_some(Extra::Function(call.function)),
            (!is_charged).then_some(Extra::Charged(charged.function)),
            (specimen.symptom != cause.symptom).then_some(Extra::Symptom(specimen.symptom)),
        ];
        let extras = extras.copied().map(Extra::Ingredient).chain(others.into_iter().flatten());
        Some(Candidate { position, suspect, call, extras: extras.collect() })
    }

    /// The candidate with nothing but what the cause needs.
    fn stripped(&self, candidate: &Candidate, mut draft: Draft) -> Draft {
        let Candidate { suspect, call, extras, .. } = candidate;
        let reproducer = &suspect.specimen.reproducer;
        let is_elsewhere = call.at != reproducer.suspect() && call.at != reproducer.last();
        if is_elsewhere || reproducer.died() && !self.cause.symptom.is_death() {
            // Later calls may have faults of their own, so the closing calls look at what it left.
            let (mark, is_frame) = (draft.mark(), |it: &Item| role(&it.call) == Role::Structure);
            let kept =
                draft.items.iter().enumerate().filter(|(at, it)| *at <= mark || is_frame(it));
            draft =
                Draft { is_open: true, ..draft.having(kept.map(|(_, it)| it.clone()).collect()) };
        }
        if !self.cause.symptom.is_of_illegal_call() {
            draft = draft.dropping(functions::only_observes);
        }
        for extra in extras {
            let edited = match extra {
                Extra::Ingredient(it) => {
                    eased(&draft, *it, self.cause.symptom.is_of_illegal_call())
                }
                Extra::Function(_) => plainer(&draft).into_iter().next(),
                _ => None,
            };
            draft = edited.filter(|it| !it.items.is_empty()).unwrap_or(draft);
        }
        draft
    }

    fn holds(&self, lab: &mut Lab, candidate: &Candidate) -> Result<bool> {
        let reproducer = &candidate.suspect.specimen.reproducer;
        let is_deadly = self.cause.symptom.is_death();
        let manner =
            Manner { is_fresh: reproducer.needs_new_context, is_deadly, is_exact: is_deadly };
        let whole = Draft::of(reproducer, candidate.call.at);
        let [moves, displaces] = [Moving, Onward].map(|it| self.cause.wants(Ingredient::Given(it)));
        if moves || displaces {
            // Only what is drawn later shows a wrong position, so the test is to mend it.
            let mended = if moves { repositioned(&whole) } else { Some(anchored(&whole)) };
            let Some(mended) = mended else { return Ok(false) };
            let mut passes = |draft: &Draft| -> Result<bool> {
                Ok(matches!(lab.run(draft, manner, reproducer)?, Outcome::Other))
            };
            return Ok(passes(&mended)? && !passes(&pausing(&whole))?);
        }
        // A pop may bring back what the cause needs, or leave what was set since the push.
        let has_stack = candidate.extras.contains(&Extra::Ingredient(Ingredient::Given(Stack)));
        let shortened = without_pushed(&whole).filter(|_| has_stack);
        for draft in shortened.into_iter().chain([whole]) {
            if self.is_shown_by(lab.run(&self.stripped(candidate, draft), manner, reproducer)?) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_shown_by(&self, outcome: Outcome) -> bool {
        let found = match outcome {
            Outcome::Failed(found) => found,
            outcome => return matches!(outcome, Outcome::Untried),
        };
        let is_other_channel = |it: &Ingredient| {
            matches!(it, Ingredient::Channel(_) | Ingredient::Seen(_)) && !self.cause.wants(*it)
        };
        let is_it = |call: &Use| {
            self.cause.is_met_by(call) && !call.ingredients.iter().any(is_other_channel)
        };
        let is_alike = found.symptom.agrees(self.cause.symptom) || found.symptom == self.first_seen;
        is_alike && found.uses().iter().any(is_it)
    }

    /// The positions in `suspects` of those that the cause explains, each with its function at fault.
    pub fn members<'a>(
        &self,
        (worker, scouting): (&mut Worker, &Scouting<'a>),
        suspects: &[&'a Suspect],
        budget: &mut Budget,
        deadly: &Arc<Vec<Cause>>,
    ) -> Result<Vec<(usize, &'static str)>> {
        let families = [Some(self.cause.function), self.cause.partner].map(|it| it.map(family));
        let is_kin = |it: &Suspect| it.uses.iter().any(|it| families.contains(&Some(it.family)));
        let kin = suspects.iter().enumerate().filter(|(_, it)| is_kin(it));
        let mut open: Vec<Candidate> = kin.filter_map(|(at, it)| self.candidate(at, it)).collect();
        let (mut members, mut trials) = (Vec::new(), 0);
        let most = if self.cause.symptom.is_death() { MOST_DEADLY_TRIALS } else { MOST_TRIALS };
        // How many tried failures with each extra were explained, and how many were not.
        let mut record = BTreeMap::<Extra, [usize; 2]>::new();
        loop {
            let mut asked = BTreeMap::<Extra, usize>::new();
            let (wave, rest): (Vec<Candidate>, _) = open.into_iter().partition(|candidate| {
                let is_unsettled = |extra: &Extra| {
                    let [yes, no] = record.get(extra).copied().unwrap_or_default();
                    let is_mixed = yes > 0 && no > 0;
                    (if is_mixed { 0 } else { yes + no }) + asked.get(extra).unwrap_or(&0) < SAMPLE
                };
                let is_due =
                    trials < most.min(budget.trials) && candidate.extras.iter().any(is_unsettled);
                if is_due {
                    trials += 1;
                    candidate
                        .extras
                        .iter()
                        .for_each(|extra| *asked.entry(*extra).or_default() += 1);
                }
                is_due
            });
            open = rest;
            if wave.is_empty() {
                break;
            }
            let allowance = budget.least(Budget::MEMBER);
            let question = |candidate: &Candidate<'a>| -> Question<'a> {
                let (pattern, candidate, deadly) =
                    (self.clone(), candidate.clone(), deadly.clone());
                Box::new(move |worker| {
                    let mut lab = Lab::new(worker, allowance, &deadly);
                    Ok((pattern.holds(&mut lab, &candidate)?, lab.spent()))
                })
            };
            let answers = scouting.ask(worker, wave.iter().map(question).collect());
            for (candidate, answer) in wave.iter().zip(answers) {
                let (holds, spent) = answer?;
                *budget = budget.less(spent);
                for extra in &candidate.extras {
                    record.entry(*extra).or_default()[usize::from(!holds)] += 1;
                }
                members.extend(holds.then_some((candidate.position, candidate.call.function)));
            }
        }
        let is_idle = |extra: &Extra| record.get(extra).is_none_or(|[yes, no]| yes >= no);
        let trusted = open.iter().filter(|candidate| candidate.extras.iter().all(is_idle));
        members.extend(trusted.map(|candidate| (candidate.position, candidate.call.function)));
        members.sort();
        Ok(members)
    }
}
