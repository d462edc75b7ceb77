//! Runs scripts on a driver, with an oracle beside it that judges each answer.

use super::detail;
use super::verdict::{Failure, Fault, Options, Verdict};
use crate::drivers::{Driver, DriverError};
use pixelproof_oracle::internal::Rules;
use pixelproof_oracle::{
    Call, Expectation, Observation, Oracle, Profile, Refusal, Rule, Visual, gl,
};
use pixelproof_reports::Status;
use pixelproof_suites::internal::CLOSING;
use pixelproof_suites::{Script, Step};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Whether the driver's code is running, so that a panic is the driver's and not pixelproof's.
pub(crate) static IN_DRIVER: AtomicBool = AtomicBool::new(false);

/// A driver, and the context that its scripts share.
pub struct Session {
    driver: Box<dyn Driver>,
    profile: Arc<Profile>,
    /// The kind of the context, while it is fit for another script.
    context: Option<Visual>,
    /// No call but a query has been made in the context.
    is_pristine: bool,
    /// The calls that undo the last script. They wait, as the next may want a new context anyway.
    undo: Vec<Call>,
    /// The last script may have left state that its undoing does not reach.
    is_doubtful: bool,
    is_sweeping: bool,
}

/// One script on its way through the oracle and the driver.
struct Run<'a> {
    driver: &'a mut dyn Driver,
    oracle: Oracle,
    verdict: Verdict,
    options: Options,
    position: usize,
    errors: Vec<u32>,
    announce: &'a mut dyn FnMut(usize),
}

enum Halt {
    Refused(Refusal),
    Failed,
    Undefined,
}

fn send(driver: &mut dyn Driver, call: &Call, observation: &mut Observation) {
    IN_DRIVER.store(true, Ordering::Relaxed);
    driver.call(call, observation);
    IN_DRIVER.store(false, Ordering::Relaxed);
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

impl Run<'_> {
    fn step(&mut self, step: &Step) -> Result<(), Halt> {
        let call = &step.call;
        let expectation = self.oracle.expect(call).map_err(Halt::Refused)?;
        let mut observation = expectation.blank();
        (self.announce)(self.position);
        send(self.driver, call, &mut observation);
        self.verdict.rules.extend(expectation.rules());
        if *call == (Call::GetError {}) {
            self.errors.push(observation.returned);
        }

        let mismatch = self.oracle.judge(&expectation, &observation);
        let unmet = step
            .literal
            .as_ref()
            .and_then(|literal| detail::of_literal(call, literal, &observation));
        let (position, mut spot) = (self.position, None);
        let found = match (mismatch, unmet) {
            (Some(mismatch), unmet) if !mismatch.is_warning || unmet.is_none() => {
                let status = if mismatch.is_warning { Status::Warn } else { Status::Fail };
                // Only the first warning is kept.
                (status > self.verdict.status).then(|| {
                    spot = detail::spot(&expectation, &mismatch, &observation);
                    let detail =
                        detail::of_mismatch(call, &expectation, &observation, &mismatch, spot);
                    (
                        status,
                        Fault::Mismatch(mismatch.symptom),
                        mismatch.culprit,
                        mismatch.rules,
                        detail,
                    )
                })
            }
            (_, unmet) => unmet
                .map(|detail| (Status::Fail, Fault::Literal, position, Rules::default(), detail)),
        };
        if let Some((status, fault, culprit, rules, detail)) = found {
            let output =
                if self.options.evidence { observation.output().to_vec() } else { Vec::new() };
            let failure = Failure {
                fault,
                position,
                culprit,
                rules,
                spot,
                under_transfer: self.oracle.has_transfer_modes(),
                expects_black: expects_black(call, &expectation, spot),
                detail,
                errors: self.errors.clone(),
                output,
            };
            (self.verdict.status, self.verdict.failure) = (status, Some(Box::new(failure)));
        }
        self.position += 1;
        match self.verdict.status {
            Status::Fail => Err(Halt::Failed),
            _ if self.oracle.is_undefined() => Err(Halt::Undefined),
            _ => Ok(()),
        }
    }

    fn script(&mut self, script: &Script) -> Result<(), Halt> {
        for step in &script.steps {
            self.verdict.functions.insert(step.call.signature());
            self.step(step)?;
        }
        for closing in if self.options.bare { &[] } else { &CLOSING[..] } {
            closing(&self.oracle).into_iter().try_for_each(|call| self.step(&call.into()))?;
        }
        Ok(())
    }
}

impl Session {
    #[allow(missing_docs)]
    pub fn new(driver: Box<dyn Driver>) -> Self {
        Self {
            profile: driver.profile().into(),
            driver,
            context: None,
            is_pristine: false,
            undo: Vec::new(),
            is_doubtful: false,
            is_sweeping: false,
        }
    }

    #[allow(missing_docs)]
    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    /// The driver, in a context that only sweeps have used and that no script will share.
    pub fn for_sweep(&mut self) -> Result<&mut dyn Driver, DriverError> {
        if !std::mem::replace(&mut self.is_sweeping, true) {
            self.context = None;
            self.driver.restart(Visual::Rgba)?;
        }
        Ok(&mut *self.driver)
    }

    /// Runs a script from the initial state. `announce` is told of each call before it is made.
    pub fn run(
        &mut self,
        script: &Script,
        options: Options,
        announce: &mut dyn FnMut(usize),
    ) -> Result<Verdict, DriverError> {
        let start = Instant::now();
        let oracle = match Oracle::new(self.profile.clone(), script.visual) {
            Ok(oracle) => oracle,
            Err(refusal) => return Ok(Verdict::new(Status::Skip, Some(refusal.to_string()))),
        };
        let undo = std::mem::take(&mut self.undo);
        if self.context != Some(script.visual)
            || !self.is_pristine
                && (options.fresh
                    || !self.restore(&undo)
                    || self.is_doubtful && !self.is_initial(script.visual))
        {
            (self.context, self.is_sweeping) = (None, false);
            self.driver.restart(script.visual)?;
            (self.context, self.is_pristine) = (Some(script.visual), true);
        }
        self.driver.next_script();
        let verdict = Verdict { was_alone: self.is_pristine, ..Verdict::new(Status::Pass, None) };
        let mut run = Run {
            driver: &mut *self.driver,
            oracle,
            verdict,
            options,
            position: 0,
            errors: Vec::new(),
            announce,
        };
        let halt = run.script(script).err();
        let Run { oracle, mut verdict, .. } = run;
        verdict.rules.insert(Rule::Completes);
        if let Some(Halt::Refused(refusal)) = &halt {
            verdict = Verdict::new(Status::Skip, Some(refusal.to_string()));
        }

        let diverged = matches!(
            halt,
            Some(
                Halt::Failed
                    | Halt::Refused(
                        Refusal::Unsafe(_) | Refusal::Unmodelled(_) | Refusal::TooLarge(_)
                    )
            )
        );
        let nests = |call: &Call| {
            matches!(
                call,
                Call::PushAttrib { .. } | Call::PushClientAttrib { .. } | Call::Begin { .. }
            )
        };
        self.is_doubtful = script.calls().any(nests) || diverged && !options.bare;
        let only_queries = script.calls().all(|call| call.returns_value() || call.sink().is_some());
        self.is_pristine &= only_queries && halt.is_none() && !options.bare;
        if matches!(halt, Some(Halt::Undefined)) {
            self.context = None;
        } else if !self.is_pristine {
            self.undo = oracle.restoring_calls(diverged);
        }
        verdict.seconds = start.elapsed().as_secs_f64();
        Ok(verdict)
    }

    /// Whether all state reads back as it does in a new context.
    fn is_initial(&mut self, visual: Visual) -> bool {
        let Ok(mut oracle) = Oracle::new(self.profile.clone(), visual) else { return false };
        oracle.inspecting_calls().iter().all(|call| {
            oracle.expect(call).is_ok_and(|expectation| {
                let mut observation = expectation.blank();
                send(&mut *self.driver, call, &mut observation);
                oracle.judge(&expectation, &observation).is_none()
            })
        })
    }

    /// Makes the calls, and returns whether the error flags are then clear.
    fn restore(&mut self, calls: &[Call]) -> bool {
        let mut observation = Observation::default();
        calls.iter().for_each(|call| send(&mut *self.driver, call, &mut observation));
        (0..32).any(|_| {
            send(&mut *self.driver, &Call::GetError {}, &mut observation);
            observation.returned == gl::NO_ERROR
        })
    }
}
