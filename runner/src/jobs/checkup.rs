//! Establishes which helper calls work on a driver, before any case relies on them.

use super::judged::judged;
use crate::execution::{Fault, Lesson, Options, Purpose, Verdict, position_of};
use crate::findings::Judged;
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_oracle::internal::{Aspect, Signature};
use pixelproof_oracle::{Call, Symptom};
use pixelproof_reports::Status;
use pixelproof_suites::Script;
use pixelproof_suites::internal::{Obstacle, Probe, adapt, probes};
use std::collections::{BTreeMap, BTreeSet};

/// A function that has ended the worker in so many probes, and passed none, is tried no more.
const MOST_DEATHS: usize = 2;

/// What the probes that did not simply pass showed, by their position.
#[derive(Default)]
pub(crate) struct Checkup(BTreeMap<usize, (Script, Verdict)>);

/// The name of the case that a probe is.
pub(crate) fn case_name(probe: usize) -> String {
    format!("pixelproof.{}", probes()[probe].name)
}

/// The closing query that has found state changed which the script should have left alone.
fn failed_check(verdict: &Verdict) -> Option<&Call> {
    let check = verdict.failure.as_ref().filter(|_| !verdict.died())?.closing.last();
    check.filter(|call| **call != Call::GetError {})
}

struct Examiner<'a> {
    worker: &'a mut Worker,
    checkup: Checkup,
    /// The last script that ran, which may have left something behind.
    last: Option<(Script, Options)>,
    /// The functions that have passed a probe.
    working: BTreeSet<&'static str>,
}

impl Examiner<'_> {
    /// A verdict that has repeated, or a pass.
    fn try_script(&mut self, at: usize, script: &Script, bare: bool) -> Result<Verdict> {
        let function = probes()[at].function();
        let subject = Signature::find(function).map(|function| function.number);
        let options = Options { bare, subject, purpose: Purpose::Probe, ..Options::default() };
        let verdict = self.repeated(at, script, options)?;
        self.last = Some((script.clone(), options));
        if verdict.status == Status::Pass {
            self.working.insert(function);
        }
        Ok(verdict)
    }

    fn repeated(&mut self, at: usize, script: &Script, options: Options) -> Result<Verdict> {
        let first = self.worker.script(script, options, false)?;
        if !first.status.is_failure() {
            return Ok(first);
        }
        // After a failure the state is read back before it is trusted, but pixels cannot be.
        let fresh = script.calls().any(Call::transfers_pixels);
        let second = self.worker.script(script, Options { fresh, ..options }, first.died())?;
        // The calls that undo the last probe are made just before this one, and may be what died.
        if !second.status.is_failure() && !self.fails_after_last(script, options)? {
            self.checkup.0.insert(at, (script.clone(), first.flaked()));
        }
        Ok(second)
    }

    fn fails_after_last(&mut self, script: &Script, options: Options) -> Result<bool> {
        let Some((last, its_options)) = &self.last else { return Ok(false) };
        self.worker.script(last, Options { fresh: true, ..*its_options }, false)?;
        let fails = self.worker.script(script, options, false)?.status.is_failure();
        self.worker.script(
            &Script::default(),
            Options { fresh: true, bare: true, ..options },
            false,
        )?;
        Ok(fails)
    }

    fn condemn(&mut self, at: usize, lesson: Lesson, (script, verdict): (Script, Verdict)) {
        // A wrong initial state is no fault of the query that shows it.
        let is_condemned = lesson != Lesson::WrongAtStart;
        self.worker.learn(lesson);
        self.checkup.0.insert(at, (script, Verdict { is_condemned, ..verdict }));
    }

    /// Gives up a probe without a try if its function only ever dies, and says whether it did.
    fn spares(&mut self, at: usize) -> bool {
        let function = probes()[at].function();
        let deaths = self
            .checkup
            .probes()
            .filter(|(other, verdict)| verdict.died() && probes()[*other].function() == function);
        let deaths: Vec<usize> = deaths.map(|(other, _)| other).collect();
        if deaths.len() < MOST_DEATHS || self.working.contains(function) {
            return false;
        }
        let obstacle = Obstacle::Broken(deaths[0]);
        let verdict = Verdict { blocker: Some(deaths[0]), ..Verdict::skip(obstacle) };
        self.condemn(at, Lesson::Deadly(at, deaths[0]), (Script::default(), verdict));
        true
    }

    fn has_verdict(&self, at: usize) -> bool {
        self.checkup.0.get(&at).is_some_and(|(_, verdict)| !verdict.is_flaky)
    }

    fn run_bare(&mut self, script: &Script, fresh: bool) -> Result<Verdict> {
        let options = Options { fresh, bare: true, purpose: Purpose::Probe, ..Options::default() };
        self.worker.script(script, options, false)
    }

    /// Condemns each query after which `victim`, which is right in a new context, is wrong.
    fn find_meddlers(&mut self, victim: &Script, excused: &BTreeSet<usize>) -> Result<()> {
        for (at, probe) in probes().iter().enumerate().filter(|(at, _)| !excused.contains(at)) {
            let Some(opening) = probe.opening().filter(|_| !self.has_verdict(at)) else { continue };
            let both =
                Script::in_window(victim.window(), opening.calls().chain(victim.calls()).cloned());
            if self.run_bare(&both, false)?.status.is_failure() {
                let alone = self.run_bare(&both, true)?;
                if alone.status.is_failure() {
                    self.condemn(at, Lesson::Broken(at), (both, alone));
                    self.run_bare(victim, true)?;
                }
            }
        }
        Ok(())
    }

    /// The queries that are wrong in the initial state, other than for what another query does to
    /// it. They are made twice over, so that each comes after all others.
    fn wrong_openings(&mut self) -> Result<Vec<(usize, Script, Verdict)>> {
        let (mut wrong, mut suspects) = (Vec::new(), BTreeSet::new());
        for (at, probe) in [probes(); 2].into_iter().flat_map(|all| all.iter().enumerate()) {
            let is_open = !suspects.contains(&at) && !self.has_verdict(at);
            let Some(script) = probe.opening().filter(|_| is_open && !self.spares(at)) else {
                continue;
            };
            let verdict = self.try_script(at, &script, true)?;
            // Nothing else can be tried until it is known whether errors can be drained.
            if verdict.died() || verdict.status.is_failure() && probe.function() == "glGetError" {
                self.condemn(at, Lesson::Broken(at), (script, verdict));
            } else if verdict.status.is_failure() {
                suspects.insert(at);
                wrong.push((at, script, verdict));
            }
        }
        let mut by_themselves = Vec::new();
        for (at, script, verdict) in wrong {
            match self.run_bare(&script, true)?.status.is_failure() {
                true => by_themselves.push((at, script, verdict)),
                false => self.find_meddlers(&script, &suspects)?,
            }
        }
        Ok(by_themselves)
    }

    /// Makes each query in the initial state. One that is wrong there is broken, unless it is right
    /// once the state has been set and set back.
    fn examine_openings(&mut self) -> Result<()> {
        let wrong = self.wrong_openings()?;
        for (at, script, verdict) in wrong {
            let again = probes()[at].round_trip(&self.worker.profile);
            let again = again.map(|script| self.try_script(at, &script, true)).transpose()?;
            let is_mended = again.is_some_and(|verdict| verdict.status == Status::Pass);
            self.condemn(
                at,
                if is_mended { Lesson::WrongAtStart } else { Lesson::Broken(at) },
                (script, verdict),
            );
        }
        Ok(())
    }

    /// Whether a script that changes unrelated state does so without the probe's function too.
    fn disturbs_without(&mut self, probe: &Probe, script: &Script, check: &Call) -> Result<bool> {
        let others = script.calls().filter(|call| call.name() != probe.function()).cloned();
        let options = Options { purpose: Purpose::Probe, ..Options::default() };
        let control = Script::in_window(script.window(), others);
        Ok(failed_check(&self.worker.script(&control, options, false)?) == Some(check))
    }

    fn examine(&mut self, at: usize, probe: &Probe) -> Result<()> {
        let mut first_failure = None;
        for witness in &probe.witnesses {
            let adapted = adapt(witness, (probe.function(), Aspect::Values), self.worker.health());
            let Ok(script) = adapted.script else { continue };
            let verdict = self.try_script(at, &script, false)?;
            let fault = verdict.failure.as_ref().map(|failure| (failure.fault, failure.culprit));
            match (verdict.status, fault) {
                (Status::Skip, _) => {}
                _ if probe.is_of_offset && verdict.died() => {
                    self.condemn(at, Lesson::DeadlyOffset(at), (script, verdict));
                }
                _ if probe.is_of_offset => {}
                (Status::Pass | Status::Warn, _) => return Ok(()),
                (_, Some((Fault::Mismatch(Symptom::SpuriousError), culprit)))
                    if probe.function() != "glGetError"
                        && script
                            .steps
                            .get(culprit)
                            .is_some_and(|step| step.call.name() == probe.function()) =>
                {
                    self.condemn(at, Lesson::Leaks(at), (script, verdict));
                    return Ok(());
                }
                _ => match failed_check(&verdict).filter(|it| it.name() != probe.function()) {
                    Some(check) if self.disturbs_without(probe, &script, check)? => {}
                    // Another witness may pass only because it sets that state itself.
                    Some(_) => {
                        first_failure = Some((script, verdict));
                        break;
                    }
                    None => _ = first_failure.get_or_insert((script, verdict)),
                },
            }
        }
        if let Some(evidence) = first_failure {
            let lesson =
                if probe.opening().is_some() { Lesson::WrongOnceSet } else { Lesson::Broken };
            self.condemn(at, lesson(at), evidence);
        }
        Ok(())
    }
}

impl Checkup {
    /// Runs the probes, and teaches the worker and its siblings what they show.
    pub fn of(worker: &mut Worker) -> Result<Self> {
        let mut examiner =
            Examiner { worker, checkup: Self::default(), last: None, working: BTreeSet::new() };
        examiner.examine_openings()?;
        for (at, probe) in probes().iter().enumerate() {
            if !examiner.has_verdict(at) && !examiner.spares(at) {
                examiner.examine(at, probe)?;
            }
        }
        let mut checkup = examiner.checkup;
        // Until that was known the probes shared contexts, so what did not repeat is explained.
        if checkup.probes().any(|(at, verdict)| probes()[at].is_of_reuse && verdict.is_condemned) {
            checkup.0.retain(|_, (_, verdict)| !verdict.is_flaky);
        }
        Ok(checkup)
    }

    pub fn is_clean(&self) -> bool {
        self.0.is_empty()
    }

    /// The probes that have a verdict here.
    pub fn probes(&self) -> impl Iterator<Item = (usize, &Verdict)> {
        self.0.iter().map(|(at, (_, verdict))| (*at, verdict))
    }

    /// The verdict of a probe's case. It is the one that the other cases were routed by.
    pub fn judged(&self, probe: usize) -> Option<Judged> {
        let (script, verdict) = self.0.get(&probe)?;
        let judged = judged(case_name(probe), script, verdict.clone());
        let (subject, position) = (Some(probes()[probe].function()), position_of(&judged.name));
        Some(Judged { subject, position, ..judged })
    }

    /// The same for a case by its name, if it is such a probe.
    pub fn judged_case(&self, name: &str) -> Option<Judged> {
        let name = name.strip_prefix("pixelproof.").filter(|name| name.starts_with("helper."))?;
        self.judged(*self.0.keys().find(|at| probes()[**at].name == name)?)
    }
}
