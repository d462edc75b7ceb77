//! Runs edited scripts on a worker, within a budget.

use super::budget::Budget;
use crate::execution::Options;
use crate::findings::calls::functions;
use crate::findings::cause::{Cause, is_likely_need};
use crate::findings::edits::draft::Draft;
use crate::findings::edits::probes::with_slack;
use crate::findings::failures::reproducer::Reproducer;
use crate::findings::failures::specimen::Specimen;
use crate::findings::failures::symptom::Symptom;
use crate::findings::ingredients::ingredient::Ingredient;
use crate::findings::ingredients::uses::{Use, uses};
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Call, Profile, Rule, Source};
use pixelproof_reports::Status;
use pixelproof_suites::Script;
use std::sync::Arc;

/// So many pixels cost about as much as a small trial does.
const PIXELS_OF_TRIAL: usize = 1 << 14;

#[derive(Clone)]
pub(crate) enum Outcome {
    Failed(Box<Specimen>),
    /// It passed, or ended the worker where that was not looked for.
    Other,
    /// The oracle refused it, or it is known to end the worker.
    Moot,
    /// The budget does not reach.
    Untried,
}

/// How trials are run.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Manner {
    pub is_fresh: bool,
    /// A crash or a hang is what is looked for.
    pub is_deadly: bool,
    /// Images get no room after them.
    pub is_exact: bool,
}

impl Manner {
    pub fn of(reproducer: &Reproducer) -> Self {
        let is_deadly = reproducer.died();
        Self { is_fresh: reproducer.needs_new_context, is_deadly, is_exact: is_deadly }
    }

    /// Whether a trial that fails costs a context or a process.
    pub fn is_dear(self) -> bool {
        self.is_fresh || self.is_deadly
    }
}

pub(crate) struct Lab<'a> {
    worker: &'a mut Worker,
    /// What is known to end the worker, and is not worth trying again.
    deadly: &'a [Cause],
    given: Budget,
    left: Budget,
    pub is_cut_short: bool,
    /// Some trial might not have been made, had more been known to end the worker.
    pub has_heeded_deadly: bool,
    /// A trial may have written where it should not, and harmed the process: the worker's, and its
    /// reserve's.
    is_tainted: [bool; 2],
    tried: Vec<(Script, Manner, Outcome)>,
}

fn cost(script: &Script) -> usize {
    const PIXELS_OF_CALL: usize = 64;
    let window = (script.width * script.height) as usize;
    let pixels = |call: &Call| match call.source() {
        Some((_, Source::Client(data))) => data.bytes().len() / 4,
        _ => {
            let [width, height] = ["width", "height"].map(|name| call.number(name).unwrap_or(1.0));
            window.min((width * height) as usize)
        }
    };
    let calls = script.calls().map(|call| PIXELS_OF_CALL + pixels(call));
    1 + (window + calls.sum::<usize>()) / PIXELS_OF_TRIAL
}

impl<'a> Lab<'a> {
    pub fn new(worker: &'a mut Worker, budget: Budget, deadly: &'a [Cause]) -> Self {
        Self {
            worker,
            deadly,
            given: budget,
            left: budget,
            is_cut_short: false,
            has_heeded_deadly: false,
            is_tainted: [false; 2],
            tried: Vec::new(),
        }
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.worker.profile
    }

    pub fn spent(&self) -> Budget {
        self.given.less(self.left)
    }

    /// Runs a draft. A failure takes over from `like` what it needs of the context.
    pub fn run(&mut self, draft: &Draft, manner: Manner, like: &Reproducer) -> Result<Outcome> {
        if draft.items.is_empty() {
            return Ok(Outcome::Moot);
        }
        let script = draft.script();
        let earlier = self.tried.iter().find(|(old, way, _)| *way == manner && *old == script);
        if let Some((.., outcome)) = earlier.filter(|_| !draft.is_open) {
            return Ok(outcome.clone());
        }
        let cost = cost(&script);
        if self.left.is_spent()
            || cost > self.left.trials
            || manner.is_fresh && self.left.contexts == 0
        {
            self.is_cut_short = true;
            return Ok(Outcome::Untried);
        }
        self.has_heeded_deadly |= !manner.is_deadly;
        if !manner.is_deadly
            && self.is_known_to_kill(&script)
            && !self.is_known_to_kill(&like.script())
        {
            return Ok(Outcome::Moot);
        }
        self.left =
            self.left.less(Budget { trials: cost, deaths: 0, contexts: manner.is_fresh.into() });
        let outcome = self.send(&script, draft.is_open, manner, like)?;
        self.tried.extend((!draft.is_open).then(|| (script, manner, outcome.clone())));
        Ok(outcome)
    }

    fn is_known_to_kill(&self, script: &Script) -> bool {
        if self.deadly.is_empty() {
            return false;
        }
        let calls: Vec<Call> = script.calls().cloned().collect();
        let is_suspect = |at: usize| self.deadly.iter().any(|it| it.function == calls[at].name());
        // With anything more, the call may take another path; with no need, the trigger is unknown.
        let is_same = |cause: &Cause, call: &Use| {
            let is_idle = |it: &Ingredient| cause.wants(*it) || !is_likely_need(*it);
            cause.needs.len() > 1 && cause.is_met_by(call) && call.ingredients.iter().all(is_idle)
        };
        let uses = uses(script.window(), &calls, is_suspect);
        uses.iter().any(|call| self.deadly.iter().any(|cause| is_same(cause, call)))
    }

    fn send(
        &mut self,
        script: &Script,
        is_open: bool,
        manner: Manner,
        like: &Reproducer,
    ) -> Result<Outcome> {
        let slackened = Script::in_window(script.window(), script.calls().map(with_slack));
        let options = Options {
            fresh: manner.is_fresh,
            bare: !is_open,
            evidence: true,
            ..Options::default()
        };
        let sent = if manner.is_exact { script } else { &slackened };
        let run = |worker: &mut Worker| worker.script(sent, options, manner.is_deadly);
        // A call that goes past its buffer may harm the process, which is then replaced.
        let is_aside = manner.is_dear()
            || script.window() != Window::default()
            || like.rule() == Rule::BufferBounds;
        let worker = if is_aside { self.worker.reserve() } else { &mut *self.worker };
        let verdict = match manner.is_deadly && like.status == Status::Timeout {
            true => worker.impatiently(run),
            false => run(worker),
        }?;
        self.left.deaths -= usize::from(verdict.died());
        let at = usize::from(is_aside);
        self.is_tainted[at] &= !verdict.died();
        let Some(mut found) = Reproducer::new(script, &verdict) else {
            // What crashes only now and then has done its damage all the same.
            self.is_tainted[at] |=
                like.needs_new_context && like.status == Status::Crash && !verdict.died();
            return Ok(if verdict.status == Status::Skip { Outcome::Moot } else { Outcome::Other });
        };
        (found.needs_predecessors, found.needs_new_context) =
            (like.needs_predecessors, like.needs_new_context);
        let found = Specimen::of(found, self.profile());
        let writes = functions::packs(&found.calls()[found.reproducer.suspect()]);
        self.is_tainted[at] |= writes && found.symptom == Symptom::Accepts(Rule::BufferBounds);
        Ok(Outcome::Failed(Box::new(found)))
    }
}

impl Drop for Lab<'_> {
    fn drop(&mut self) {
        let [own, of_reserve] = self.is_tainted;
        if own {
            self.worker.retire();
        }
        if of_reserve {
            self.worker.reserve().retire();
        }
    }
}
