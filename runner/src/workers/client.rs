//! The runner's side of a worker. It starts a new process whenever the last one has died.

use super::launch::Launcher;
use super::pipes::FLOOD_BYTES;
use super::process::{Process, Silence};
use super::protocol::{Request, Response};
use super::source::{Outage, Source};
use super::trail::Trail;
use crate::execution::sweep::{Portion, Tally};
use crate::execution::{Lesson, Options, Plan, SentScript, Verdict, case_at};
use anyhow::{Result, bail};
use pixelproof_oracle::Profile;
use pixelproof_oracle::internal::Window;
use pixelproof_suites::internal::Health;
use pixelproof_suites::{Case, Script};
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

/// After so many deaths among some cases, tracing the rest costs less than running each death again.
const FEW_DEATHS: usize = 4;
/// To know cases by number, a process must list them all, which costs as much as being sent this
/// many. One that may not live longer is sent its cases.
const FEW_CASES: usize = 128;
/// A trial of a hang waits this long for a call, or the run's timeout if that is shorter.
const HANG_PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct Worker {
    pub profile: Arc<Profile>,
    /// How long one call may take.
    timeout: Duration,
    /// How much it may write to standard error.
    most_stderr: usize,
    source: Arc<Source>,
    process: Option<Process>,
    health: Health,
    /// How many of the source's lessons `health` holds, and how many the process has been told.
    learnt: usize,
    taught: usize,
    /// The process has listed the cases.
    knows_cases: bool,
    outage: Option<Outage>,
    /// The unusual windows that have ended a process once.
    suspect_windows: HashSet<Window>,
    reserve: Option<Box<Self>>,
}

/// How the wait for an answer ended.
enum Heard {
    Answer(Response),
    Death(Trail, Silence, Option<String>),
    /// No context could be had, which is no script's fault. The request can be made again.
    Setback,
}

impl Worker {
    pub fn start(launcher: &Launcher, timeout: Duration) -> Result<Self> {
        let (source, process, greeting) = Source::open(launcher, timeout)?;
        let worker = Self::of(source.into(), greeting.profile.into(), timeout);
        Ok(Self { process: Some(process), ..worker })
    }

    fn of(source: Arc<Source>, profile: Arc<Profile>, timeout: Duration) -> Self {
        Self {
            health: Health::new(&profile),
            profile,
            timeout,
            most_stderr: FLOOD_BYTES,
            source,
            process: None,
            learnt: 0,
            taught: 0,
            knows_cases: false,
            outage: None,
            suspect_windows: HashSet::new(),
            reserve: None,
        }
    }

    /// Another worker for the same driver. Its process starts when it is first needed.
    pub fn sibling(&self) -> Self {
        Self::of(Arc::clone(&self.source), Arc::clone(&self.profile), self.timeout)
    }

    /// A sibling for scripts that would cost this worker its context, and the shaders built there.
    /// Only forked workers have one: another driver may allow no more processes than there are jobs.
    pub fn reserve(&mut self) -> &mut Self {
        if !self.source.forks() {
            return self;
        }
        let reserve = self.reserve.take().unwrap_or_else(|| Box::new(self.sibling()));
        self.reserve.insert(reserve)
    }

    /// What a reader of the results must know of how the driver was reached.
    pub fn remarks(&self) -> &[String] {
        &self.source.remarks
    }

    /// Why contexts could not be had for a time.
    pub fn setbacks(&self) -> Vec<String> {
        self.source.knowledge().setbacks.iter().cloned().collect()
    }

    /// Tells this worker and all its siblings.
    pub fn learn(&self, lesson: Lesson) {
        self.source.knowledge().lessons.push(lesson);
    }

    /// From now on, a call that takes far more memory than the process holds now is given up, in
    /// this worker and its siblings. It is for scripts whose images are known to be small.
    pub fn bound_memory(&mut self) -> Result<()> {
        if let Some(held) = self.prepare()?.memory() {
            self.source.usual_memory.get_or_init(|| held);
        }
        Ok(())
    }

    pub fn health(&mut self) -> &Health {
        let lessons = &self.source.knowledge().lessons;
        lessons[self.learnt..].iter().for_each(|lesson| lesson.teach(&mut self.health));
        self.learnt = lessons.len();
        &self.health
    }

    /// The calls that are sent for a case on this driver, unless it is skipped.
    pub fn script_of(&mut self, case: &Case) -> Option<Script> {
        self.plan(case, false).script.ok()
    }

    fn plan(&mut self, case: &Case, fresh: bool) -> Plan {
        let profile = Arc::clone(&self.profile);
        Plan::of(case, &profile, self.health(), fresh)
    }

    /// Ends the process, so that what has run in it cannot harm what comes next.
    pub fn retire(&mut self) {
        self.process = None;
    }

    /// Starts the process ahead of need. If it cannot be started, its first request says why.
    pub fn warm_up(&mut self) {
        self.prepare().ok();
    }

    /// Starts the process, if there is none, and tells it what it does not know yet.
    fn prepare(&mut self) -> Result<&mut Process> {
        let process = match self.process.take() {
            Some(process) => process,
            None => {
                let process = self.source.start(&mut self.outage, self.timeout)?;
                (self.taught, self.knows_cases) = (0, process.knows_cases());
                process
            }
        };
        let process = self.process.insert(process);
        let news = self.source.knowledge().lessons[self.taught..].to_vec();
        if !news.is_empty() {
            self.taught += news.len();
            process.send(&Request::Learn(news), self.most_stderr);
        }
        Ok(process)
    }

    fn send(&mut self, request: &Request) -> Result<()> {
        let most_stderr = self.most_stderr;
        self.prepare().map(|process| process.send(request, most_stderr))
    }

    /// Does work that is expected to hang, and so is not waited for as long.
    pub fn impatiently<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = (self.timeout, self.most_stderr);
        (self.timeout, self.most_stderr) = (self.timeout.min(HANG_PATIENCE), FLOOD_BYTES / 4);
        let result = work(self);
        (self.timeout, self.most_stderr) = usual;
        result
    }

    fn listen(&mut self) -> Result<Heard> {
        let Some(mut process) = self.process.take() else { bail!("no request was made") };
        let mut trail = Trail::new();
        let silence = loop {
            // A driver may take what it likes for a context.
            let usual = self.source.usual_memory.get().filter(|_| trail.opening.is_none());
            match process.receive(self.timeout, usual.copied())? {
                Ok(Response::Alive) => {}
                Ok(Response::Opening(window)) => trail.opening = Some(window),
                Ok(Response::Opened) => (trail.opening, self.outage) = (None, None),
                Ok(Response::Calling) => trail.calls += 1,
                Ok(Response::Closing(call)) => trail.closing.extend(call.call()),
                Ok(Response::NoContext(cause)) => {
                    self.source.wait_out(&mut self.outage, cause, self.timeout)?;
                    return Ok(Heard::Setback);
                }
                Ok(answer) => {
                    self.process = Some(process);
                    return Ok(Heard::Answer(answer));
                }
                Err(silence) => break silence,
            }
        };
        let stderr = process.last_words();
        let cause = format!("while a context was being made, {}", silence.how);
        match trail.opening {
            None => return Ok(Heard::Death(trail, silence, stderr)),
            Some(window) if window == Window::default() => {
                self.source.wait_out(&mut self.outage, cause, self.timeout)?
            }
            Some(window) if self.suspect_windows.insert(window) => {}
            Some(window) => self.learn(Lesson::Refuses(
                window,
                format!("needs a window that the driver cannot give: {cause}"),
            )),
        }
        Ok(Heard::Setback)
    }

    /// Runs named cases one after another, and hands each verdict to `receive` with the case's
    /// position. A Crash or a Timeout has a failure that says where only if the case was traced.
    pub fn cases(
        &mut self,
        mut positions: &[usize],
        (mut fresh, traced): (bool, &[usize]),
        mut receive: impl FnMut(usize, Verdict),
    ) -> Result<()> {
        if fresh && positions.len() >= FEW_CASES && !self.knows_cases && self.source.forks() {
            self.retire();
        }
        let (mut is_asked, mut deaths, mut since_death) = (false, 0, FEW_CASES);
        while let [position, rest @ ..] = positions {
            if !is_asked {
                self.prepare()?;
            }
            let may_be_brief = positions.len() < FEW_CASES || since_death < FEW_CASES;
            let verdict = if may_be_brief && !self.knows_cases {
                let is_traced = deaths >= FEW_DEATHS || traced.contains(position);
                self.sent_case(case_at(*position), fresh, is_traced)?
            } else {
                if !std::mem::replace(&mut is_asked, true) {
                    let traced = if deaths < FEW_DEATHS { traced } else { positions }.to_vec();
                    let positions = positions.to_vec();
                    self.send(&Request::Cases { positions, fresh, traced })?;
                    self.knows_cases = true;
                }
                self.process.iter_mut().for_each(|process| process.await_answers(positions.len()));
                let verdict = self.listed_case(case_at(*position))?;
                is_asked = self.process.is_some();
                let Some(verdict) = verdict else { continue };
                verdict
            };
            fresh &= verdict.leaves_context_owed();
            deaths += usize::from(verdict.died());
            since_death = if verdict.died() { 0 } else { since_death + 1 };
            receive(*position, verdict);
            positions = rest;
        }
        Ok(())
    }

    /// The verdict of the next case that was asked for by number, unless it must be asked for again.
    fn listed_case(&mut self, case: &Case) -> Result<Option<Verdict>> {
        Ok(match self.listen()? {
            Heard::Answer(Response::Done(verdict)) => Some(verdict),
            Heard::Answer(_) => bail!("the worker answered another question"),
            Heard::Death(trail, silence, stderr) => {
                Some(trail.verdict(silence, stderr, self.script_of(case).as_ref()))
            }
            Heard::Setback => None,
        })
    }

    fn sent_case(&mut self, case: &Case, fresh: bool, is_traced: bool) -> Result<Verdict> {
        let Plan { script, options, avoided } = self.plan(case, fresh);
        let mut verdict = match script {
            Ok(script) => self.script(&script, options, is_traced)?,
            Err(skip) => *skip,
        };
        verdict.avoided.extend(avoided);
        Ok(verdict)
    }

    /// Makes a request that has one answer, again if need be until there is a context for it.
    fn ask(
        &mut self,
        request: &Request,
        script: Option<&Script>,
    ) -> Result<Result<Response, Verdict>> {
        loop {
            self.send(request)?;
            match self.listen()? {
                Heard::Answer(answer) => return Ok(Ok(answer)),
                Heard::Death(trail, silence, stderr) => {
                    return Ok(Err(trail.verdict(silence, stderr, script)));
                }
                Heard::Setback => {}
            }
        }
    }

    /// Runs a script. If it `is_traced`, which is slower, a Crash or a Timeout has a failure that
    /// names the call, unless it came before the first.
    pub fn script(
        &mut self,
        script: &Script,
        options: Options,
        is_traced: bool,
    ) -> Result<Verdict> {
        let request = Request::Script { script: SentScript::of(script), options, is_traced };
        match self.ask(&request, Some(script))? {
            Ok(Response::Done(verdict)) | Err(verdict) => Ok(verdict),
            Ok(_) => bail!("the worker answered another question"),
        }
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
        if !verdict.died() || verdict.failure.is_some() {
            return Ok(verdict);
        }
        let again = self.script(script, options, true)?;
        Ok(if again.went_wrong() { again } else { verdict.flaked() })
    }

    /// Sweeps a portion, or gives the Crash or Timeout that it ends in.
    pub fn sweep(&mut self, portion: &Portion) -> Result<Result<Tally, Verdict>> {
        match self.ask(&Request::Sweep(portion.clone()), None)? {
            Ok(Response::Swept(tally)) => Ok(Ok(*tally)),
            Ok(_) => bail!("the worker answered another question"),
            Err(verdict) => Ok(Err(verdict)),
        }
    }
}
