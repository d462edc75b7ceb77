//! Investigates the plainest failure, sets aside all that its cause explains, and goes on so.

use super::fault::{Fault, file};
use super::membership::Pattern;
use super::suspect::Suspect;
use crate::findings::cause::{Cause, is_likely_need};
use crate::findings::experiments::budget::Budget;
use crate::findings::experiments::investigate::{Diagnosis, investigate};
use crate::findings::experiments::lab::Lab;
use crate::findings::ingredients::uses::Ingredients;
use crate::workers::Pool;
use anyhow::Result;
use pixelproof_oracle::Rule;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// So many failures are investigated side by side. It is fixed, so that findings do not depend on
/// the number of jobs.
const SIDE_BY_SIDE: usize = 8;
/// How far down the queue they are looked for.
const LOOKAHEAD: usize = 256;

/// What can be told of a failure's cause before any trial.
struct Kind {
    family: &'static str,
    rule: Rule,
    is_of_values: bool,
    ingredients: Ingredients,
}

impl Kind {
    fn of(suspect: &Suspect) -> Self {
        let (charged, specimen) = (suspect.charged(), &suspect.specimen);
        let ingredients = charged.into_iter().flat_map(|it| it.ingredients.iter().copied());
        Self {
            family: charged.map_or("", |call| call.family),
            rule: specimen.reproducer.rule(),
            is_of_values: specimen.symptom.is_of_values(),
            ingredients: ingredients.filter(|it| is_likely_need(*it)).collect(),
        }
    }

    /// One fault breaks many rules in one function, and one rule in many functions.
    fn may_explain(&self, other: &Self) -> bool {
        let shared = self.ingredients.intersection(&other.ingredients).count();
        self.is_of_values == other.is_of_values
            && (self.rule == other.rule
                || self.family == other.family && 2 * shared >= self.ingredients.len())
    }
}

pub(crate) struct Sorter {
    pub faults: Vec<Fault>,
    /// The failures that no fault explains yet, the next to be investigated first.
    open: Vec<Suspect>,
    /// The causes that end the worker.
    pub deadly: Vec<Cause>,
    /// The failures that their budget did not reach.
    unreached: Vec<Suspect>,
    /// For wrong answers, and for crashes and hangs.
    budgets: [Budget; 2],
    is_rationing: bool,
    /// By case, diagnoses that have been made ahead of their turn.
    ready: BTreeMap<usize, Diagnosis>,
}

/// Which budget pays for a failure.
fn purse(suspect: &Suspect) -> usize {
    suspect.specimen.symptom.is_death().into()
}

impl Sorter {
    pub fn new(mut open: Vec<Suspect>, deadly: Vec<Cause>) -> Self {
        open.sort_by(|a, b| a.origin.cmp(&b.origin));
        let deaths = open.iter().filter(|it| it.specimen.symptom.is_death()).count();
        let (budgets, ready) = ([Budget::ANSWERS, Budget::for_deaths(deaths)], BTreeMap::new());
        let (faults, unreached) = Default::default();
        Self { faults, open, unreached, deadly, budgets, is_rationing: false, ready }
    }

    /// Goes on until every failure is explained or the budget is spent.
    pub fn sort(&mut self, pool: &mut Pool) -> Result<()> {
        while let Some(next) = self.open.first().filter(|next| !next.is_fragile) {
            let Some(diagnosis) = self.ready.remove(&next.case) else {
                let purse = purse(next);
                if self.budgets[purse].is_spent() {
                    let is_beyond = |it: &mut Suspect| {
                        self::purse(it) == purse && !self.ready.contains_key(&it.case)
                    };
                    self.unreached.extend(self.open.extract_if(.., is_beyond));
                } else if self.budgets[0].is_half_of(Budget::ANSWERS) && !self.is_rationing {
                    self.ration();
                } else {
                    self.investigate_next(pool, purse)?;
                }
                continue;
            };
            self.found(pool, diagnosis)?;
        }
        Ok(())
    }

    /// Once the budget may not reach, the kinds of failure that have most cases come first.
    fn ration(&mut self) {
        let kind =
            |it: &Suspect| (it.charged().map(|call| call.family), it.specimen.reproducer.rule());
        let mut sizes = BTreeMap::<_, usize>::new();
        self.open.iter().for_each(|it| *sizes.entry(kind(it)).or_default() += 1);
        self.open.sort_by_cached_key(|it| (it.is_fragile, Reverse(sizes[&kind(it)].ilog2())));
        self.is_rationing = true;
    }

    /// The failures that no fault explains.
    pub fn unexplained(&self) -> Vec<usize> {
        self.open.iter().chain(&self.unreached).map(|suspect| suspect.case).collect()
    }

    /// Investigates the first open failure, and later ones that are unlikely to have its cause.
    fn investigate_next(&mut self, pool: &mut Pool, purse: usize) -> Result<()> {
        let mut kinds: Vec<Kind> = Vec::new();
        let is_new_kind = |it: &&Suspect| {
            let kind = Kind::of(it);
            let is_new = !kinds.iter().any(|earlier| earlier.may_explain(&kind));
            kinds.extend(is_new.then_some(kind));
            is_new
        };
        let class = self.open[0].origin.as_bytes()[0];
        let batch: Vec<&Suspect> = (self.open.iter().take(LOOKAHEAD))
            .take_while(|it| it.origin.as_bytes()[0] == class)
            .filter(|it| self::purse(it) == purse)
            .filter(is_new_kind)
            .filter(|it| !self.ready.contains_key(&it.case))
            .take(SIDE_BY_SIDE)
            .collect();
        let (allowance, deadly) = (self.budgets[purse].least(Budget::FAILURE), &self.deadly);
        let (diagnoses, outcome) = pool.each(batch.into_iter(), |worker, suspect, out| {
            let mut lab = Lab::new(worker, allowance, deadly);
            let diagnosis = investigate(&mut lab, &suspect.specimen, suspect.helper)?;
            out.push((suspect.case, diagnosis, lab.spent()));
            Ok(())
        });
        for (case, diagnosis, spent) in diagnoses {
            // One that needed no trial still took its turn.
            let spent = Budget { trials: spent.trials.max(16), ..spent };
            self.budgets[purse] = self.budgets[purse].less(spent);
            self.ready.insert(case, diagnosis);
        }
        outcome
    }

    /// Files the first open failure, with all others that its cause explains.
    fn found(&mut self, pool: &mut Pool, diagnosis: Diagnosis) -> Result<()> {
        let (first, cause) = (self.open.remove(0), diagnosis.cause.clone());
        let pattern = Pattern { cause: &cause, first_seen: first.specimen.symptom };
        // A guess at what a failure needs is no reason to take others for the same fault.
        let is_known = !diagnosis.is_guess;
        let members = match is_known {
            true => {
                pattern.members(pool, &self.open, &mut self.budgets[purse(&first)], &self.deadly)
            }
            false => Ok(Vec::new()),
        };
        let mut fault = Fault::new(cause.name(), diagnosis, first.case, first.origin);
        let positions: BTreeSet<usize> = members.iter().flatten().map(|(at, _)| *at).collect();
        let cases = members.iter().flatten().map(|(at, function)| (self.open[*at].case, *function));
        fault.members.extend(cases);
        let mut position = 0..;
        self.open.retain(|_| position.next().is_some_and(|at| !positions.contains(&at)));
        file(&mut self.faults, fault);
        self.deadly.extend(cause.symptom.is_death().then_some(cause));
        members.map(drop)
    }
}
