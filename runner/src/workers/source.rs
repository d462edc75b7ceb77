//! Where one driver's worker processes come from, and what they all must know.

use super::interrupt;
use super::launch::{Launcher, Starter};
use super::process::Process;
use super::protocol::{Greeting, Response, Setup};
use crate::drivers::Step;
use crate::execution::Lesson;
use anyhow::{Result, anyhow, bail};
use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// The least time that a driver is given to load for the first time.
const STARTUP: Duration = Duration::from_secs(30);
/// The least time that it is given for any later step of opening.
const STEP: Duration = Duration::from_secs(2);
/// So many attempts at a context are made at once, and at least so many in all.
const PROMPT_ATTEMPTS: u32 = 3;
/// A driver that gives no context is waited for this many timeouts: a reset takes a while.
const PATIENCE: u32 = 6;
const LONGEST_PAUSE: Duration = Duration::from_secs(4);

#[derive(Default)]
pub(super) struct Knowledge {
    pub lessons: Vec<Lesson>,
    /// Why a context could not be had, where one later could.
    pub setbacks: BTreeSet<String>,
    /// Why the driver was given up.
    lost: Option<String>,
}

pub(super) struct Source {
    starter: Starter,
    setup: Setup,
    pub remarks: Vec<String>,
    /// What a process holds after the probes, if calls are to be bounded by that.
    pub usual_memory: OnceLock<usize>,
    /// How long a new process may be silent.
    patience: Duration,
    knowledge: Mutex<Knowledge>,
}

/// The attempts at a context since the last that succeeded.
pub(super) struct Outage {
    attempts: u32,
    start: Instant,
}

enum Attempt {
    Ready(Process, Box<Greeting>),
    /// With the optional step that it was taking, and the cause.
    Failed(Option<Step>, String),
}

fn attempt(starter: &Starter, setup: &Setup, [usual, in_step]: [Duration; 2]) -> Result<Attempt> {
    let (mut process, mut step) = (Process::start(starter)?, None);
    process.write(setup);
    let how = loop {
        match process.receive(if step.is_some() { in_step } else { usual }, None)? {
            Ok(Response::Trying(now)) => step = now,
            Ok(Response::Ready(greeting)) => return Ok(Attempt::Ready(process, greeting)),
            Ok(Response::NoContext(cause)) => return Ok(Attempt::Failed(None, cause)),
            Ok(_) => bail!("the worker answered before it was asked"),
            Err(silence) => break silence.how,
        }
    };
    let said =
        process.last_words().map(|words| format!("; it wrote: {}", words.replace('\n', " ")));
    Ok(Attempt::Failed(
        step,
        format!("while the driver was being opened, {how}{}", said.unwrap_or_default()),
    ))
}

impl Source {
    /// Opens the driver, leaving out each optional step that ends the process twice.
    pub fn open(launcher: &Launcher, timeout: Duration) -> Result<(Self, Process, Box<Greeting>)> {
        let (mut setup, mut suspects) = (Setup::default(), BTreeSet::new());
        let (mut knowledge, mut starter) = (Knowledge::default(), Starter::new(launcher.clone()));
        loop {
            let start = Instant::now();
            match attempt(&starter, &setup, [timeout.max(STARTUP), timeout.max(STEP)])? {
                Attempt::Ready(process, mut greeting) => {
                    let once = suspects.difference(&setup.without);
                    knowledge
                        .setbacks
                        .extend(once.map(|step| format!("it crashed or hung on {step}")));
                    starter.libraries = std::mem::take(&mut greeting.libraries);
                    let source = Self {
                        starter,
                        setup: Setup { known: greeting.survey.take(), ..setup },
                        remarks: std::mem::take(&mut greeting.remarks),
                        usual_memory: OnceLock::new(),
                        patience: timeout.max(STEP).max(8 * start.elapsed()),
                        knowledge: Mutex::new(knowledge),
                    };
                    return Ok((source, process, greeting));
                }
                Attempt::Failed(Some(step), _)
                    if suspects.insert(step) || setup.without.insert(step) => {}
                Attempt::Failed(_, cause) => bail!(cause),
            }
        }
    }

    /// Whether new processes are forked, which is quick, and so come with the cases listed.
    pub fn forks(&self) -> bool {
        self.starter.forks()
    }

    pub fn knowledge(&self) -> MutexGuard<'_, Knowledge> {
        self.knowledge.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Another process, however many attempts that takes while there is hope.
    pub fn start(&self, outage: &mut Option<Outage>, timeout: Duration) -> Result<Process> {
        loop {
            if let Some(cause) = &self.knowledge().lost {
                bail!(cause.clone());
            }
            match attempt(&self.starter, &self.setup, [self.patience; 2])? {
                Attempt::Ready(process, _) => return Ok(process),
                Attempt::Failed(_, cause) => self.wait_out(outage, cause, timeout)?,
            }
        }
    }

    /// Notes a failed attempt at a context, and waits before the next; or gives the driver up.
    pub fn wait_out(
        &self,
        outage: &mut Option<Outage>,
        cause: String,
        timeout: Duration,
    ) -> Result<()> {
        let Outage { attempts, start } =
            outage.get_or_insert(Outage { attempts: 0, start: Instant::now() });
        *attempts += 1;
        let Some(extra) = attempts.checked_sub(PROMPT_ATTEMPTS) else {
            self.knowledge().setbacks.insert(cause);
            return Ok(());
        };
        if start.elapsed() >= PATIENCE * timeout {
            let seconds = start.elapsed().as_secs_f64().ceil();
            let cause = format!(
                "the driver gave no new context in {attempts} attempts over {seconds} s: {cause}"
            );
            self.knowledge().setbacks.clear();
            return Err(anyhow!(self.knowledge().lost.get_or_insert(cause).clone()));
        }
        let pause = Duration::from_millis(50 << extra.min(10)).min(LONGEST_PAUSE);
        Ok(interrupt::sleep(pause)?)
    }
}
