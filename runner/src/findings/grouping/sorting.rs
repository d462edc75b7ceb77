//! Investigates the plainest failure, sets aside all that its cause explains, and goes on so.

use super::fault::{Fault, file};
use super::membership::Pattern;
use super::scouting::{Report, Scouting, Terms};
use super::suspect::Suspect;
use crate::findings::cause::{Cause, is_likely_need};
use crate::findings::experiments::budget::Budget;
use crate::findings::experiments::investigate::Diagnosis;
use crate::findings::ingredients::uses::Ingredients;
use crate::workers::{Pool, Worker};
use anyhow::Result;
use pixelproof_oracle::Rule;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// So many failures are investigated ahead of their turn.
const AHEAD: usize = 8;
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

    fn likely_explains(&self, other: &Self) -> bool {
        self.may_explain(other) && self.ingredients.is_subset(&other.ingredients)
    }

    /// One fault breaks many rules in one function, and one rule in many functions.
    fn may_explain(&self, other: &Self) -> bool {
        let shared = self.ingredients.intersection(&other.ingredients).count();
        self.is_of_values == other.is_of_values
            && (self.rule == other.rule
                || self.family == other.family && 2 * shared >= self.ingredients.len())
    }
}

pub(crate) struct Sorter<'a> {
    pub faults: Vec<Fault>,
    /// The failures that no fault explains yet, the next to be investigated first.
    open: Vec<&'a Suspect>,
    /// The causes that end the worker.
    pub deadly: Arc<Vec<Cause>>,
    /// The failures that their budget did not reach.
    unreached: Vec<&'a Suspect>,
    /// For wrong answers, and for crashes and hangs.
    budgets: [Budget; 2],
    is_rationing: bool,
    /// By case.
    kinds: BTreeMap<usize, Kind>,
}

/// Which budget pays for a failure.
fn purse(suspect: &Suspect) -> usize {
    suspect.specimen.symptom.is_death().into()
}

impl<'a> Sorter<'a> {
    pub fn new(suspects: &'a [Suspect], deadly: Vec<Cause>) -> Self {
        let mut open: Vec<&Suspect> = suspects.iter().collect();
        open.sort_by_key(|suspect| &suspect.origin);
        let deaths = open.iter().filter(|it| it.specimen.symptom.is_death()).count();
        Self {
            kinds: open.iter().map(|suspect| (suspect.case, Kind::of(suspect))).collect(),
            open,
            faults: Vec::new(),
            unreached: Vec::new(),
            deadly: deadly.into(),
            budgets: [Budget::ANSWERS, Budget::for_deaths(deaths)],
            is_rationing: false,
        }
    }

    /// Goes on until every failure is explained or the budget is spent.
    pub fn sort(&mut self, pool: &mut Pool) -> Result<()> {
        let scouting = Scouting::default();
        pool.beside(
            |worker| scouting.serve(worker),
            |worker| scouting.during(|| self.take_turns(worker, &scouting)),
        )
    }

    fn take_turns(&mut self, worker: &mut Worker, scouting: &Scouting<'a>) -> Result<()> {
        while let Some(next) = self.open.first().copied().filter(|next| !next.is_fragile) {
            let purse = purse(next);
            if self.budgets[purse].is_spent() {
                self.unreached.extend(self.open.extract_if(.., |it| self::purse(it) == purse));
                continue;
            }
            if self.budgets[0].is_half_of(Budget::ANSWERS) && !self.is_rationing {
                self.ration();
                continue;
            }
            let allowance = self.budgets[purse].least(Budget::FAILURE);
            let terms = Terms { allowance, deadly: Arc::clone(&self.deadly) };
            scouting.foresee(self.likely_next().into_iter(), &terms);
            let Report { diagnosis, spent, .. } = scouting.report(worker, next, terms)?;
            // One that needed no trial still took its turn.
            let spent = Budget { trials: spent.trials.max(16), ..spent };
            self.budgets[purse] = self.budgets[purse].less(spent);
            self.found((worker, scouting), diagnosis)?;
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

    /// Open failures after the first that are unlikely to have the cause of an earlier one.
    fn likely_next(&self) -> Vec<&'a Suspect> {
        let class = |suspect: &Suspect| (suspect.origin.as_bytes()[0], purse(suspect));
        let near = self.open.iter().take(LOOKAHEAD).filter(|it| class(it) == class(self.open[0]));
        let mut chosen = Vec::new();
        for explains in [Kind::may_explain, Kind::likely_explains] {
            let mut earlier: Vec<&Kind> = Vec::new();
            for suspect in near.clone() {
                let kind = &self.kinds[&suspect.case];
                if earlier.len() <= AHEAD && !earlier.iter().any(|it| explains(it, kind)) {
                    let is_new = !chosen.iter().any(|it: &&Suspect| it.case == suspect.case);
                    chosen.extend((is_new && !earlier.is_empty()).then_some(*suspect));
                    earlier.push(kind);
                }
            }
        }
        chosen
    }

    /// Files the first open failure, with all others that its cause explains.
    fn found(&mut self, crew: (&mut Worker, &Scouting<'a>), diagnosis: Diagnosis) -> Result<()> {
        let (first, cause) = (self.open.remove(0), diagnosis.cause.clone());
        let pattern = Pattern { cause: cause.clone().into(), first_seen: first.specimen.symptom };
        // A guess at what a failure needs is no reason to take others for the same fault.
        let is_known = !diagnosis.is_guess;
        let members = match is_known {
            true => {
                pattern.members(crew, &self.open, &mut self.budgets[purse(first)], &self.deadly)
            }
            false => Ok(Vec::new()),
        };
        let mut fault = Fault::new(cause.name(), diagnosis, first.case, first.origin.clone());
        let positions: BTreeSet<usize> = members.iter().flatten().map(|(at, _)| *at).collect();
        let cases = members.iter().flatten().map(|(at, function)| (self.open[*at].case, *function));
        fault.members.extend(cases);
        let mut position = 0..;
        self.open.retain(|_| position.next().is_some_and(|at| !positions.contains(&at)));
        file(&mut self.faults, fault);
        if cause.symptom.is_death() {
            Arc::make_mut(&mut self.deadly).push(cause);
        }
        members.map(drop)
    }
}
