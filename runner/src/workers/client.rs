//! The runner's side of a worker. It starts a new process whenever the last one has died.

use super::process::{Launcher, Process, Silence};
use super::protocol::{Request, Response};
use crate::execution::detail;
use crate::execution::sweep::{Portion, Tally};
use crate::execution::{Failure, Fault, Options, Verdict};
use anyhow::{Result, bail};
use pixelproof_oracle::internal::{Functions, Rules};
use pixelproof_oracle::{Profile, Rule};
use pixelproof_reports::Status;
use pixelproof_reports::internal::Detail;
use pixelproof_suites::Script;
use pixelproof_suites::internal::calls_up_to;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The least time that a driver is given to load.
const STARTUP: Duration = Duration::from_secs(30);

pub(crate) struct Worker {
    launcher: Launcher,
    process: Option<Process>,
    pub profile: Arc<Profile>,
    pub timeout: Duration,
}

fn start(launcher: &Launcher, timeout: Duration) -> Result<(Process, Profile)> {
    let mut process = Process::start(launcher)?;
    let how = match process.receive(timeout.max(STARTUP))? {
        Ok(Response::Ready(profile)) => return Ok((process, *profile)),
        Ok(_) => bail!("the worker answered before it was asked"),
        Err(Silence::Ended(how) | Silence::Hung(how)) => how,
    };
    let said = process
        .last_words()
        .map(|words| format!("; it wrote: {}", words.replace('\n', " ")))
        .unwrap_or_default();
    bail!("while the driver was being opened, {how}{said}")
}

impl Worker {
    pub fn start(launcher: &Launcher, timeout: Duration) -> Result<Self> {
        let (process, profile) = start(launcher, timeout)?;
        Ok(Self {
            launcher: launcher.clone(),
            process: Some(process),
            profile: profile.into(),
            timeout,
        })
    }

    /// Another worker for the same driver. Its process starts when it is first needed.
    pub fn sibling(&self) -> Self {
        Self {
            launcher: self.launcher.clone(),
            process: None,
            profile: Arc::clone(&self.profile),
            timeout: self.timeout,
        }
    }

    fn send(&mut self, request: &Request) -> Result<Process> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => start(&self.launcher, self.timeout)?.0,
        };
        process.send(request);
        Ok(process)
    }

    /// Runs named cases one after another, until one ends the worker. That one's verdict is Crash
    /// or Timeout, with no failure to say where.
    pub fn cases(
        &mut self,
        positions: &[usize],
        fresh: bool,
        mut receive: impl FnMut(Verdict),
    ) -> Result<()> {
        let mut process = self.send(&Request::Cases { positions: positions.to_vec(), fresh })?;
        for _ in positions {
            match process.receive(self.timeout)? {
                Ok(Response::Done(verdict)) => receive(verdict),
                Ok(_) => bail!("the worker answered another question"),
                Err(silence) => {
                    receive(Verdict::new(silence.status(), None));
                    return Ok(());
                }
            }
        }
        self.process = Some(process);
        Ok(())
    }

    /// Runs a script. With `trace`, which is slower, a Crash or a Timeout has a failure that names
    /// the call, unless it came before the first.
    pub fn script(&mut self, script: &Script, options: Options, trace: bool) -> Result<Verdict> {
        let mut process =
            self.send(&Request::Script { text: script.to_string(), options, trace })?;
        let (start, mut position) = (Instant::now(), None);
        let silence = loop {
            match process.receive(self.timeout)? {
                Ok(Response::Calling(at)) => position = Some(at),
                Ok(Response::Done(verdict)) => {
                    self.process = Some(process);
                    return Ok(verdict);
                }
                Ok(_) => bail!("the worker answered another question"),
                Err(silence) => break silence,
            }
        };
        let mut verdict = Verdict {
            seconds: start.elapsed().as_secs_f64(),
            ..Verdict::new(silence.status(), None)
        };
        let (fault, observed) = match silence {
            Silence::Ended(how) => (Fault::Crash, how),
            Silence::Hung(how) => (Fault::Timeout, how),
        };
        verdict.rules.insert(Rule::Completes);
        verdict.note = position.is_none().then(|| observed.clone());
        verdict.failure = position.map(|position| {
            let calls = calls_up_to(script, position, &[], &self.profile);
            verdict.functions = Functions::of(&calls);
            let call = calls.last().map(detail::short_call).unwrap_or_default();
            let (rule, expected, stderr) =
                (Rule::Completes.id().into(), "the call returns".into(), process.last_words());
            let detail = Detail {
                rule,
                call,
                expected,
                observed,
                is_repeatable: fault == Fault::Timeout,
                stderr,
                ..Detail::default()
            };
            let (errors, output) = (Vec::new(), Vec::new());
            Box::new(Failure {
                fault,
                position,
                culprit: position,
                rules: Rules::default(),
                spot: None,
                under_transfer: false,
                expects_black: false,
                detail,
                errors,
                output,
            })
        });
        Ok(verdict)
    }

    /// Runs a script alone in a new context, and names the call even if it crashes or hangs.
    pub fn alone(
        &mut self,
        script: &Script,
        options: Options,
        expect_death: bool,
    ) -> Result<Verdict> {
        let options = Options { fresh: true, ..options };
        let verdict = self.script(script, options, expect_death)?;
        if !verdict.status.is_failure() || verdict.failure.is_some() {
            return Ok(verdict);
        }
        let verdict = self.script(script, options, true)?;
        if verdict.status.is_failure() && verdict.failure.is_none() {
            bail!("while a context was being made, {}", verdict.note.unwrap_or_default());
        }
        Ok(verdict)
    }

    /// Sweeps a portion; `None` if that ends the worker.
    pub fn sweep(&mut self, portion: &Portion) -> Result<Option<Tally>> {
        let mut process = self.send(&Request::Sweep(portion.clone()))?;
        let Ok(Response::Swept(tally)) = process.receive(self.timeout)? else { return Ok(None) };
        self.process = Some(process);
        Ok(Some(*tally))
    }
}

impl Silence {
    fn status(&self) -> Status {
        if matches!(self, Self::Ended(_)) { Status::Crash } else { Status::Timeout }
    }
}
