//! Investigates the plainest failure, sets aside all that its cause explains, and goes on so.

use super::fault::{Fault, file};
use super::membership::Pattern;
use super::suspect::Suspect;
use crate::findings::cause::Cause;
use crate::findings::experiments::budget::Budget;
use crate::findings::experiments::investigate::{Diagnosis, investigate};
use crate::findings::experiments::lab::Lab;

use crate::workers::Pool;
use anyhow::Result;
use std::collections::{BTreeMap, BTreeSet};

/// So many failures are investigated side by side. It is fixed, so that findings do not depend on
/// the number of jobs.
const SIDE_BY_SIDE: usize = 8;
/// How far down the queue they are looked for.
const LOOKAHEAD: usize = 256;

pub(crate) struct Sorter {
    pub faults: Vec<Fault>,
    /// The failures that no fault explains yet, the next to be investigated first.
    pub open: Vec<Suspect>,
    /// The causes that end the worker.
    pub deadly: Vec<Cause>,
    budget: Budget,
    /// By case, diagnoses that have been made ahead of their turn.
    ready: BTreeMap<usize, Diagnosis>,
}

impl Sorter {
    pub fn new(mut open: Vec<Suspect>, deadly: Vec<Cause>) -> Self {
        open.sort_by(|a, b| a.origin.cmp(&b.origin));
        Self { faults: Vec::new(), open, deadly, budget: Budget::RUN, ready: BTreeMap::new() }
    }

    /// Goes on until every failure is explained or the budget is spent.
    pub fn sort(&mut self, pool: &mut Pool) -> Result<()> {
        while let Some(next) = self.open.first().filter(|next| !next.is_fragile) {
            let Some(diagnosis) = self.ready.remove(&next.case) else {
                if self.budget.is_spent() {
                    break;
                }
                self.investigate_next(pool)?;
                continue;
            };
            self.found(pool, diagnosis)?;
        }
        Ok(())
    }

    /// Investigates the first open failure, and later ones that are unlikely to have its cause.
    fn investigate_next(&mut self, pool: &mut Pool) -> Result<()> {
        let mut kinds = BTreeSet::new();
        let is_new_kind = |it: &&Suspect| {
            let reproducer = &it.specimen.reproducer;
            // One fault breaks many rules in one function, and one rule in many functions.
            let marks = [it.charged().map_or("", |call| call.family), reproducer.rule().id()];
            let is_new = marks.iter().all(|mark| !kinds.contains(mark));
            kinds.extend(marks.into_iter().filter(|_| is_new));
            is_new
        };
        let class = self.open[0].origin.as_bytes()[0];
        let batch: Vec<&Suspect> = (self.open.iter().take(LOOKAHEAD))
            .take_while(|it| it.origin.as_bytes()[0] == class)
            .filter(is_new_kind)
            .filter(|it| !self.ready.contains_key(&it.case))
            .take(SIDE_BY_SIDE)
            .collect();
        let (allowance, deadly) = (self.budget.least(Budget::FAILURE), &self.deadly);
        let (diagnoses, outcome) = pool.each(batch.into_iter(), |worker, suspect, out| {
            let mut lab = Lab::new(worker, allowance, deadly);
            let diagnosis = investigate(&mut lab, &suspect.specimen, suspect.helper)?;
            out.push((suspect.case, diagnosis, lab.spent()));
            Ok(())
        });
        for (case, diagnosis, spent) in diagnoses {
            // One that needed no trial still took its turn.
            self.budget = self.budget.less(Budget { trials: spent.trials.max(16), ..spent });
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
            true => pattern.members(pool, &self.open, &mut self.budget, &self.deadly),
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
