//! A driver, and the context that its scripts share.

use super::lesson::Lesson;
use super::link::{drain_errors, in_driver, send};
use super::plan::Plan;
use super::run::{Bench, Halt, Run};
use super::untouched::Untouched;
use super::verdict::{Options, Purpose, Stage, Verdict};
use crate::drivers::{Driver, DriverError};
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Call, Observation, Oracle, Profile, Refusal, Rule};
use pixelproof_reports::Status;
use pixelproof_suites::internal::{Health, Router, is_query};
use pixelproof_suites::{Case, Script};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Instant;

/// A context that is fit for another script.
struct Context {
    window: Window,
    /// No call but a query has been made in it.
    is_pristine: bool,
    /// The calls that undo the last script. They wait, as the next may want a new context anyway.
    undo: Vec<Call>,
    /// The last script may have left state that its undoing does not reach.
    is_doubtful: bool,
    /// It may not have started in its initial state, and nothing has put it there yet.
    needs_settling: bool,
    untouched: Untouched,
}

/// Runs scripts on a driver, with an oracle beside it that judges each answer.
pub struct Session {
    driver: Box<dyn Driver>,
    profile: Arc<Profile>,
    health: Health,
    context: Option<Context>,
    /// The windows that the driver will not give, and why.
    refused: HashMap<Window, String>,
    /// The probes that verdicts have already named as avoided.
    told: BTreeSet<usize>,
    is_sweeping: bool,
}

/// The calls that work for these restoring ones, and whether there was a way for each.
fn routed(mut router: Router, calls: Vec<Call>) -> (Vec<Call>, bool) {
    let (mut sent, mut is_whole) = (Vec::with_capacity(calls.len()), true);
    router.start_restoring();
    for call in calls {
        is_whole &= router.restores(&call) && router.route(call, &mut sent).is_ok();
    }
    (sent, is_whole)
}

fn nests(call: &Call) -> bool {
    matches!(call, Call::PushAttrib { .. } | Call::PushClientAttrib { .. } | Call::Begin { .. })
}

impl Session {
    #[allow(missing_docs)]
    pub fn new(driver: Box<dyn Driver>) -> Self {
        let profile = Arc::new(driver.profile());
        Self {
            health: Health::new(&profile),
            profile,
            driver,
            context: None,
            refused: HashMap::new(),
            told: BTreeSet::new(),
            is_sweeping: false,
        }
    }

    #[allow(missing_docs)]
    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    pub(crate) fn learn(&mut self, lesson: Lesson) {
        lesson.teach(&mut self.health);
        if let Some(context) = &mut self.context {
            context.needs_settling |= lesson == Lesson::WrongAtStart;
        }
        if let Lesson::Refuses(window, reason) = lesson {
            self.refused.insert(window, reason);
        }
    }

    /// The driver, in a context that only sweeps have used and that no script will share.
    pub fn for_sweep(&mut self) -> Result<&mut dyn Driver, DriverError> {
        if !self.is_sweeping {
            self.context = None;
            in_driver(|| self.driver.restart_with(Window::default()))?;
            self.is_sweeping = true;
        }
        Ok(&mut *self.driver)
    }

    /// Runs a case, with other ways in place of the helpers that are known not to work.
    pub(crate) fn run_case(
        &mut self,
        case: &Case,
        fresh: bool,
        announce: &mut dyn FnMut(Stage),
    ) -> Result<Verdict, DriverError> {
        let Plan { script, options, avoided } = Plan::of(case, &self.profile, &self.health, fresh);
        let mut verdict = match script {
            Ok(script) => self.run(&script, options, announce)?,
            Err(skip) => *skip,
        };
        verdict.avoided.extend(avoided.into_iter().filter(|probe| self.told.insert(*probe)));
        Ok(verdict)
    }

    /// Runs a script from the initial state. An error means that the driver gives no context.
    pub fn run(
        &mut self,
        script: &Script,
        options: Options,
        announce: &mut dyn FnMut(Stage),
    ) -> Result<Verdict, DriverError> {
        let (start, window) = (Instant::now(), script.window());
        let oracle = match Oracle::with_window(self.profile.clone(), window) {
            Ok(oracle) => oracle,
            Err(refusal) => return Ok(Verdict::skip(refusal)),
        };
        let Some(mut context) = self.context_for(&oracle, window, options.fresh, announce)? else {
            return Ok(Verdict::skip(&self.refused[&window]));
        };
        let only_queries = script.calls().all(is_query);
        if (!only_queries || options.purpose == Purpose::Probe)
            && std::mem::take(&mut context.needs_settling)
        {
            let router = Router::new(&self.health, window);
            self.restore(&routed(router, oracle.restoring_calls(true)).0);
        }
        self.driver.next_script();
        // Queries are of the context as it came, whose other faults are no concern of theirs.
        let purpose = if context.needs_settling { Purpose::Queries } else { options.purpose };
        let options = Options { purpose, ..options };

        let (health, untouched) = (&self.health, &mut context.untouched);
        let bench = Bench { driver: &mut *self.driver, health, untouched };
        let mut run = Run::new(bench, oracle, (script, options), announce);
        let halt = run.whole().err();
        let Run { oracle, router, mut verdict, .. } = run;
        verdict.rules.insert(Rule::Completes);
        verdict.was_alone = context.is_pristine;
        verdict.is_blind_to_errors = !self.health.reports_errors();
        if let Some(Halt::Refused(refusal)) = &halt {
            verdict = Verdict { was_alone: verdict.was_alone, ..Verdict::skip(refusal) };
        }
        // Most probes' verdicts are dropped, so what they told would never reach the results.
        if purpose != Purpose::Probe {
            verdict.avoided.extend(router.avoided.iter().filter(|probe| self.told.insert(**probe)));
        }

        let diverged = !only_queries
            && !matches!(halt, None | Some(Halt::Undefined | Halt::Refused(Refusal::Lacking(_))));
        let went_wrong = matches!(halt, Some(Halt::Failed)) || diverged;
        context.is_doubtful = script.calls().any(nests) || went_wrong && !options.bare;
        context.is_pristine &= only_queries && halt.is_none() && !options.bare;
        let (undo, can_undo) = routed(router.clone(), oracle.restoring_calls(false));
        // No closing call has looked for a trial's side effects, and they must not fall on the next.
        let may_differ = diverged || options.bare && options.purpose == Purpose::Verdict;
        context.undo =
            if may_differ { routed(router, oracle.restoring_calls(true)).0 } else { undo };
        if can_undo && !matches!(halt, Some(Halt::Undefined)) {
            self.context = Some(context);
        }
        verdict.seconds = start.elapsed().as_secs_f64();
        Ok(verdict)
    }

    /// A context in its initial state, or `None` if the driver has no such window.
    fn context_for(
        &mut self,
        oracle: &Oracle,
        window: Window,
        fresh: bool,
        announce: &mut dyn FnMut(Stage),
    ) -> Result<Option<Context>, DriverError> {
        if self.refused.contains_key(&window) {
            return Ok(None);
        }
        if let Some(mut context) = self.context.take().filter(|context| context.window == window)
            && (context.is_pristine
                || !fresh
                    && self.restore(&context.undo)
                    && (!context.is_doubtful || self.is_initial(oracle, &mut context)))
        {
            return Ok(Some(context));
        }
        self.is_sweeping = false;
        if let Err(error) = self.open(window, announce) {
            // If the ordinary window can be had, the driver is alive and this one is what it lacks.
            if window == Window::default() {
                return Err(error);
            }
            self.open(Window::default(), announce)?;
            if let Err(error) = self.open(window, announce) {
                self.refused.insert(window, format!("the driver has no such window: {error}"));
                return Ok(None);
            }
        }
        Ok(Some(Context {
            window,
            is_pristine: true,
            undo: Vec::new(),
            is_doubtful: false,
            needs_settling: self.health.doubts_new_contexts(),
            untouched: Untouched::default(),
        }))
    }

    fn open(&mut self, window: Window, announce: &mut dyn FnMut(Stage)) -> Result<(), DriverError> {
        announce(Stage::Opening(window));
        in_driver(|| self.driver.restart_with(window))?;
        announce(Stage::Opened);
        Ok(())
    }

    /// Whether all state reads back as it does in a new context.
    fn is_initial(&mut self, oracle: &Oracle, context: &mut Context) -> bool {
        let (health, untouched) = (&self.health, &mut context.untouched);
        let bench = Bench { driver: &mut *self.driver, health, untouched };
        let (nothing, mut silent) = (Script::in_window(context.window, []), |_: Stage| {});
        let mut run = Run::new(bench, oracle.clone(), (&nothing, Options::default()), &mut silent);
        run.whole().is_ok() && run.verdict.status == Status::Pass
    }

    /// Makes the calls, and returns whether the error flags are then clear.
    fn restore(&mut self, calls: &[Call]) -> bool {
        let mut observation = Observation::default();
        calls.iter().for_each(|call| send(&mut *self.driver, call, &mut observation));
        !self.health.reports_errors() || drain_errors(&mut *self.driver)
    }
}
