//! One script on its way through the oracle and the driver.

use super::detail;
use super::evidence::Evidence;
use super::link::{drain_errors, next_error, send};
use super::look::Look;
use super::output::Output;
use super::untouched::{Recheck, Untouched};
use super::verdict::{Failure, Fault, Options, Purpose, Stage, Verdict};
use crate::drivers::Driver;
use pixelproof_oracle::internal::Standing;
use pixelproof_oracle::{Call, Expectation, Mismatch, Observation, Oracle, Refusal, gl};
use pixelproof_reports::Status;
use pixelproof_suites::Script;
use pixelproof_suites::internal::{Health, Literal, Router, is_query};
use std::borrow::Cow;

/// A failing call's output is kept unasked up to this size.
const USUAL_EVIDENCE: usize = 64 << 10;

/// Why a script did not reach its end.
pub(super) enum Halt {
    Refused(Refusal),
    Failed,
    Undefined,
}

/// The errors that helpers are known to leave behind. They are set aside, so that they hide
/// nothing; the first that the script must answer for fails it if nothing else does.
#[derive(Default)]
struct Leaks {
    /// Such a call has been made, so that a list may hold one.
    has_met_one: bool,
    /// The position of a call whose error may be waiting, and whether the script answers for it.
    waiting: Option<(usize, bool)>,
    charged: Option<Failure>,
}

pub(super) struct Run<'a> {
    pub oracle: Oracle,
    pub router: Router<'a>,
    pub verdict: Verdict,
    driver: &'a mut dyn Driver,
    health: &'a Health,
    untouched: &'a mut Untouched,
    script: &'a Script,
    options: Options,
    announce: &'a mut dyn FnMut(Stage),
    position: usize,
    errors: Vec<u32>,
    closing: Vec<Call>,
    /// The position of each closing call that the oracle was given.
    judged_closing: Vec<usize>,
    leaks: Leaks,
}

/// What a run borrows from its session.
pub(super) struct Bench<'a> {
    pub driver: &'a mut dyn Driver,
    pub health: &'a Health,
    pub untouched: &'a mut Untouched,
}

fn expects_black(call: &Call, expectation: &Expectation, spot: Option<[usize; 3]>) -> bool {
    let Some((format, memory)) = call.number("format").zip(expectation.memory()) else {
        return false;
    };
    let is_plain =
        format == f64::from(gl::RGBA) && call.number("ty") == Some(gl::UNSIGNED_BYTE.into());
    let ignores_alpha = is_plain && !matches!(spot, Some([_, _, 3]));
    let mut bytes = memory.bytes.iter().zip(&memory.written).enumerate();
    bytes.all(|(at, (byte, written))| byte & written == 0 || ignores_alpha && at % 4 == 3)
}

fn is_get_error(call: &Call) -> bool {
    matches!(call, Call::GetError {})
}

impl<'a> Run<'a> {
    pub fn new(
        Bench { driver, health, untouched }: Bench<'a>,
        oracle: Oracle,
        (script, options): (&'a Script, Options),
        announce: &'a mut dyn FnMut(Stage),
    ) -> Self {
        Self {
            oracle,
            router: Router::new(health, script.window()),
            verdict: Verdict::new(Status::Pass, None),
            driver,
            health,
            untouched,
            script,
            options,
            announce,
            position: 0,
            errors: Vec::new(),
            closing: Vec::new(),
            judged_closing: Vec::new(),
            leaks: Leaks::default(),
        }
    }

    pub fn whole(&mut self) -> Result<(), Halt> {
        for step in &self.script.steps {
            self.verdict.functions.insert(step.call.signature());
            self.router.follow(&step.call);
            let expectation = self.oracle.expect(&step.call).map_err(Halt::Refused)?;
            self.verdict.rules.extend(expectation.rules());
            (self.announce)(Stage::Calling);
            let observation = self.observe(&step.call, &expectation);
            self.judge(&step.call, step.literal.as_ref(), &expectation, &observation)?;
        }
        if !self.options.bare {
            let draining = self.oracle.draining_calls().into_iter().map(|call| (call, false));
            self.close(draining.collect())?;
            if self.options.purpose != Purpose::Queries {
                self.close(self.oracle.inspection())?;
            }
        }
        if let Some(failure) = self.leaks.charged.take() {
            (self.verdict.status, self.verdict.failure) = (Status::Fail, Some(Box::new(failure)));
        }
        Ok(())
    }

    /// Makes closing calls, each with whether it reads untouched state.
    fn close(&mut self, calls: Vec<(Call, bool)>) -> Result<(), Halt> {
        self.closing.reserve(calls.len());
        for (call, is_untouched) in calls {
            let is_image = matches!(call, Call::ReadPixels { .. });
            let is_wanted = self.options.purpose == Purpose::Verdict
                || !is_query(&call)
                || is_get_error(&call)
                || is_untouched && !is_image;
            if !is_wanted {
                continue;
            }
            let first = self.closing.len();
            // The oracle follows what is sent, so a call that has no way can be left out.
            let went_round = self.router.route(call, &mut self.closing).unwrap_or(true);
            for at in first..self.closing.len() {
                let (call, is_offscreen) = (&self.closing[at], self.router.is_offscreen());
                (self.announce)(Stage::Closing(call));
                let recheck = (is_untouched && !went_round)
                    .then(|| self.untouched.recheck(self.driver, call, is_offscreen));
                // So it is for nearly all of a run's millions of calls.
                if matches!(recheck, Some(Recheck::Same)) && !self.may_leak(call) {
                    self.position += 1;
                    continue;
                }
                self.check(&call.clone(), recheck)?;
            }
        }
        Ok(())
    }

    /// Only a call that reads untouched state has a `recheck`.
    fn check(&mut self, call: &Call, recheck: Option<Recheck>) -> Result<(), Halt> {
        let (is_untouched, is_offscreen) = (recheck.is_some(), self.router.is_offscreen());
        if let Some(Recheck::Same) = recheck {
            self.set_leaks_aside(call);
            self.position += 1;
            return Ok(());
        }
        let expectation = self.oracle.expect(call).map_err(Halt::Refused)?;
        self.judged_closing.push(self.position);
        if let Some(Recheck::Differs(observation)) = recheck {
            return self.judge(call, None, &expectation, &observation).map(drop);
        }
        let observation = self.observe(call, &expectation);
        if !is_untouched {
            self.verdict.rules.extend(expectation.rules());
        }
        if self.judge(call, None, &expectation, &observation)? && is_untouched {
            self.untouched.remember(call, is_offscreen, [expectation.blank(), observation]);
        }
        Ok(())
    }

    fn observe(&mut self, call: &Call, expectation: &Expectation) -> Observation {
        let mut observation = expectation.blank();
        send(self.driver, call, &mut observation);
        if is_get_error(call) {
            let code = observation.returned;
            let is_foreign = expectation
                .returned()
                .is_some_and(|it| it.judge(code.into()) != Standing::Permitted);
            if code != gl::NO_ERROR && is_foreign && self.leaks.waiting.take().is_some() {
                observation.returned = next_error(self.driver);
            }
            self.errors.push(observation.returned);
        }
        observation
    }

    /// Says whether the answer is beyond dispute.
    fn judge(
        &mut self,
        call: &Call,
        literal: Option<&Literal>,
        expectation: &Expectation,
        observation: &Observation,
    ) -> Result<bool, Halt> {
        let mismatch = self.oracle.judge(expectation, observation);
        let unmet = literal.and_then(|literal| detail::of_literal(call, literal, observation));
        let found = match (mismatch, unmet) {
            (Some(mismatch), unmet) if !mismatch.is_warning || unmet.is_none() => {
                let status = if mismatch.is_warning { Status::Warn } else { Status::Fail };
                // Only the first warning is kept.
                (status > self.verdict.status)
                    .then(|| (status, self.failure(call, expectation, observation, &mismatch)))
            }
            (_, unmet) => unmet
                .map(|detail| (Status::Fail, Failure::new(Fault::Literal, self.position, detail))),
        };
        if let Some((status, failure)) = found {
            (self.verdict.status, self.verdict.failure) = (status, Some(Box::new(failure)));
        }
        if self.verdict.status == Status::Fail {
            return Err(Halt::Failed);
        }
        if self.oracle.is_undefined() {
            return Err(Halt::Undefined);
        }
        self.set_leaks_aside(call);
        self.position += 1;
        Ok(mismatch.is_none())
    }

    fn failure(
        &self,
        call: &Call,
        expectation: &Expectation,
        observation: &Observation,
        mismatch: &Mismatch,
    ) -> Failure {
        let spot = detail::spot(expectation, mismatch, observation);
        let detail = detail::of_mismatch(call, expectation, observation, mismatch, spot);
        let (own, output) = (self.script.steps.len(), observation.output());
        let is_kept = self.options.evidence || output.len() <= USUAL_EVIDENCE;
        let output = if is_kept { output } else { &[] };
        let evidence = Evidence::new(Cow::Borrowed(expectation), output.into());
        let closing_culprit =
            mismatch.culprit.checked_sub(own).and_then(|nth| self.judged_closing.get(nth));
        Failure {
            culprit: closing_culprit.copied().unwrap_or(mismatch.culprit),
            rules: mismatch.rules,
            spot,
            under_transfer: self.oracle.has_transfer_modes(),
            expects_black: expects_black(call, expectation, spot),
            errors: self.errors.clone(),
            output: Output::of(output),
            look: evidence.map(|evidence| Look::of(call, &evidence)).unwrap_or_default(),
            closing: self.closing[..(self.position + 1).saturating_sub(own)].to_vec(),
            ..Failure::new(Fault::Mismatch(mismatch.symptom), self.position, detail)
        }
    }

    /// Whether an error may have to be set aside after a query.
    fn may_leak(&self, query: &Call) -> bool {
        self.options.purpose == Purpose::Probe
            || self.leaks.waiting.is_some()
            || self.health.leak(query).is_some()
    }

    /// Takes the error that a call is known to leave, as soon as no lawful one can be mixed up with it.
    fn set_leaks_aside(&mut self, call: &Call) {
        let probe = self.health.leak(call);
        self.router.avoided.extend(probe);
        let is_probing = self.options.purpose == Purpose::Probe && !is_get_error(call);
        let runs_one = self.leaks.has_met_one && matches!(call, Call::CallList { .. });
        if probe.is_some() || is_probing || runs_one {
            let is_subject =
                self.options.subject.is_none_or(|subject| subject == call.signature().number);
            let answers = is_subject && self.position < self.script.steps.len();
            self.leaks.waiting = self
                .leaks
                .waiting
                .filter(|(_, answers)| *answers)
                .or(Some((self.position, answers)));
            self.leaks.has_met_one = true;
        }
        if self.leaks.waiting.is_none() || !self.oracle.is_quiet() || !self.health.reports_errors()
        {
            return;
        }
        let (waiting, code) = (self.leaks.waiting.take(), next_error(self.driver));
        if code != gl::NO_ERROR {
            drain_errors(self.driver);
            if let (Some((culprit, true)), None) = (waiting, &self.leaks.charged) {
                self.leaks.charged = self.leak(culprit, code);
            }
        }
    }

    /// The failure that the next glGetError would have had.
    fn leak(&self, culprit: usize, code: u32) -> Option<Failure> {
        let next = self.script.calls().skip(self.position).position(is_get_error);
        if next.is_none() && self.options.bare {
            return None;
        }
        let (call, mut oracle) = (Call::GetError {}, self.oracle.clone());
        let expectation = oracle.expect(&call).ok()?;
        let mut observation = expectation.blank();
        observation.returned = code;
        let mismatch = oracle.judge(&expectation, &observation)?;
        let mut failure = self.failure(&call, &expectation, &observation, &mismatch);
        failure.errors.push(code);
        match next.filter(|distance| *distance > 0) {
            Some(distance) => failure.position += distance,
            None => {
                failure.position += 1;
                failure.closing.push(call);
            }
        }
        Some(Failure { culprit, ..failure })
    }
}
