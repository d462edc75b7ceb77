//! Runs named cases on one worker. They share contexts, which is fast; what goes wrong must then repeat.

use super::checkup::Checkup;
use super::history::{self, Ran};
use super::judged::judged;
use super::repetition::{Precedents, Standing, repeat};
use crate::execution::{Verdict, case_at};
use crate::findings::Judged;
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_reports::{Baseline, Outcome, Status};
use std::collections::VecDeque;
use std::ops::Range;

/// After so many cases that only failing ones spoil, the next is taken for another: showing it
/// means running all before it again.
const FEW_VICTIMS: usize = 3;

/// Cases that follow one another on one worker.
pub(crate) struct Series<'a> {
    worker: &'a mut Worker,
    checkup: &'a Checkup,
    baseline: &'a Baseline,
    ran: Vec<Ran>,
    /// Where in `ran` the present context begins.
    first: usize,
    /// The earlier cases that the last failure turned out to need.
    accomplices: Vec<usize>,
    /// How many cases have turned out to fail only for the damage that failing ones do.
    victims: usize,
}

/// A case that went wrong, and those that had run before it in its context.
struct Suspect {
    position: usize,
    verdict: Verdict,
    before: Range<usize>,
}

impl<'a> Series<'a> {
    pub fn new(worker: &'a mut Worker, checkup: &'a Checkup, baseline: &'a Baseline) -> Self {
        Self {
            worker,
            checkup,
            baseline,
            ran: Vec::new(),
            first: 0,
            accomplices: Vec::new(),
            victims: 0,
        }
    }

    /// Runs cases, from a new context if `fresh`, and hands each final verdict to `receive`: first
    /// the plain ones, then the others.
    pub fn run(
        &mut self,
        batch: &[usize],
        fresh: bool,
        receive: &mut dyn FnMut(Judged),
    ) -> Result<()> {
        let (mut shared, mut lone) = (Vec::with_capacity(batch.len()), Vec::new());
        for position in batch.iter().copied() {
            let case = case_at(position);
            match self.checkup.judged_case(case.name()) {
                Some(judged) => receive(self.labelled(position, judged)),
                None if case.needs_own_process() => lone.push(position),
                None => shared.push(position),
            }
        }
        let mut suspects = VecDeque::new();
        let outcome = self.first_try(&shared, fresh, &mut suspects, receive).and_then(|()| {
            self.settle(&mut suspects, receive)?;
            for position in lone {
                self.worker.retire();
                self.first_try(&[position], true, &mut suspects, receive)?;
                self.worker.retire();
                self.settle(&mut suspects, receive)?;
                self.worker.retire();
            }
            Ok(())
        });
        // Where the driver cannot be asked again, what was seen once is still worth keeping.
        for Suspect { position, verdict, .. } in suspects {
            let how = verdict.note.as_ref().map(|how| format!("{how}; ")).unwrap_or_default();
            let note = Some(format!("{how}the run stopped before this could be repeated"));
            receive(self.conclude(position, Verdict { note, ..verdict }));
        }
        outcome
    }

    fn is_listed(&self, position: usize, status: Status) -> bool {
        self.baseline.outcome(case_at(position).name(), status) == Outcome::ExpectedFail
    }

    fn labelled(&self, position: usize, judged: Judged) -> Judged {
        let (status, subject) = (judged.verdict.status, Some(case_at(position).subject()));
        Judged {
            subject,
            position: Some(position),
            is_expected: status > Status::Skip && self.is_listed(position, status),
            ..judged
        }
    }

    fn conclude(&mut self, position: usize, verdict: Verdict) -> Judged {
        let case = case_at(position);
        let mut judged = match self.worker.script_of(case) {
            Some(script) => judged(case.name(), &script, verdict),
            None => Judged::plain(case.name(), verdict),
        };
        judged.reproducer.iter_mut().for_each(|it| it.needs_new_context = case.needs_new_context());
        self.labelled(position, judged)
    }

    fn first_try(
        &mut self,
        batch: &[usize],
        fresh: bool,
        suspects: &mut VecDeque<Suspect>,
        receive: &mut dyn FnMut(Judged),
    ) -> Result<()> {
        // A death that is expected is not repeated, so its call must be named the first time.
        let is_deadly =
            |at: &usize| [Status::Crash, Status::Timeout].iter().any(|it| self.is_listed(*at, *it));
        let traced: Vec<usize> = batch.iter().copied().filter(is_deadly).collect();
        let (ran, first) = (&mut self.ran, &mut self.first);
        self.worker.cases(batch, (fresh, &traced), |position, verdict| {
            let (case, status) = (case_at(position), verdict.status);
            if verdict.was_alone {
                *first = ran.len();
            }
            let before = *first..ran.len();
            ran.extend(
                (status != Status::Skip)
                    .then_some(Ran { position, has_passed: status == Status::Pass }),
            );
            if verdict.died() {
                *first = ran.len();
            }
            match verdict.went_wrong() {
                true => suspects.push_back(Suspect { position, verdict, before }),
                false => receive(Judged {
                    subject: Some(case.subject()),
                    position: Some(position),
                    ..Judged::plain(case.name(), verdict)
                }),
            }
        })
    }

    /// Gives each suspect its final verdict.
    fn settle(
        &mut self,
        suspects: &mut VecDeque<Suspect>,
        receive: &mut dyn FnMut(Judged),
    ) -> Result<()> {
        for suspect in std::mem::take(suspects) {
            match suspect.verdict.failure.is_some()
                && self.is_listed(suspect.position, suspect.verdict.status)
            {
                true => receive(self.conclude(suspect.position, suspect.verdict)),
                false => suspects.push_back(suspect),
            }
        }
        if suspects.is_empty() {
            return Ok(());
        }
        let standings = repeat(self.worker, suspects.iter().map(|it| (it.position, &it.verdict)))?;
        let mut alone = Precedents::default();
        for standing in standings {
            let Some(suspect) = suspects.front() else { break };
            let Suspect { position, verdict, .. } = suspect;
            let is_sure = match standing {
                Standing::Sure => true,
                Standing::Likely => alone.vouch_for(*position, verdict),
                Standing::Doubtful => false,
            };
            let isolated = (!is_sure).then(|| self.isolate(suspect)).transpose()?;
            isolated.iter().for_each(|it| alone.add(*position, verdict, &it.verdict));
            let Some(Suspect { position, verdict, .. }) = suspects.pop_front() else { break };
            receive(isolated.unwrap_or_else(|| self.conclude(position, verdict)));
        }
        self.first = self.ran.len();
        Ok(())
    }

    /// Runs a suspect alone, and if it passes there, after the cases that came before it.
    fn isolate(&mut self, suspect: &Suspect) -> Result<Judged> {
        let (position, first) = (suspect.position, suspect.verdict.clone());
        let alone = history::last_of(self.worker, &[], position)?;
        if alone.went_wrong() {
            let avoided = [first.avoided, alone.avoided.clone()].concat();
            return Ok(self.conclude(position, Verdict { avoided, ..alone }));
        }
        let case = case_at(position);
        let before = &self.ran[suspect.before.clone()];
        let cause = match self.victims >= FEW_VICTIMS && before.iter().any(|it| !it.has_passed) {
            true => history::Cause::FailedCase,
            false => history::explain(self.worker, before, position, &mut self.accomplices)?,
        };
        let judged = match cause {
            history::Cause::Chance => Judged::plain(case.name(), first.flaked()),
            history::Cause::FailedCase => {
                self.victims += 1;
                let note = Some(
                    "passes, but for the damage that a failing case does to its context".into(),
                );
                Judged::plain(case.name(), Verdict { note, avoided: first.avoided, ..alone })
            }
            history::Cause::PassedCases(script, verdict) => {
                let note = Some(
                    "passes alone, and fails after the cases before it in the same context".into(),
                );
                let verdict = Verdict { note, avoided: first.avoided, ..*verdict };
                let mut judged = judged(case.name(), &script, verdict);
                if let Some(reproducer) = &mut judged.reproducer {
                    (reproducer.needs_predecessors, reproducer.needs_new_context) = (true, true);
                }
                judged
            }
        };
        Ok(self.labelled(position, judged))
    }
}
