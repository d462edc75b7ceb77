//! From failing cases to findings: one for each fault of the driver.
//!
//! Each failure is reduced to the calls, modes and types that it needs, and those are its cause.
//! One failure of each cause is then shrunk further, confirmed in a new context and written up.

mod c_program;
mod cause;
mod edits;
mod image;
mod picture;
mod precedents;
mod shrink;
mod title;

pub(crate) use cause::Cause;
pub(crate) use precedents::Precedents;

use crate::execution::{Failure, Fault, Options, Verdict};
use crate::workers::{Pool, Worker};
use anyhow::Result;
use pixelproof_oracle::{Call, Expectation, Observation, Oracle, Profile, Rule, Visual};
use pixelproof_reports::Status;
use pixelproof_reports::internal::Finding;
use pixelproof_suites::Script;
use pixelproof_suites::internal::{Replay, calls_up_to};
use shrink::Shrinker;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A script's final verdict.
pub(crate) struct Judged {
    pub name: String,
    pub verdict: Verdict,
    /// The function that the script is about.
    pub subject: Option<&'static str>,
    /// The baseline lists it, and it fails as listed.
    pub is_expected: bool,
    /// It tries one helper call, which is its subject.
    pub is_probe: bool,
    pub reproducer: Option<Reproducer>,
    /// What it turned out to break, once findings have been gathered.
    pub blame: Option<Blame>,
}

/// The rule that a failure breaks, and the function that breaks it.
#[derive(Clone, Copy)]
pub(crate) struct Blame {
    pub rule: Rule,
    pub function: &'static str,
}

impl Judged {
    /// A verdict that needs no finding.
    pub fn plain(name: impl Into<String>, verdict: Verdict) -> Self {
        Self {
            name: name.into(),
            verdict,
            subject: None,
            is_expected: false,
            is_probe: false,
            reproducer: None,
            blame: None,
        }
    }

    pub fn new(
        name: impl Into<String>,
        script: &Script,
        verdict: Verdict,
        worker: &Worker,
    ) -> Self {
        let reproducer = Reproducer::new(script, &verdict, &worker.profile);
        Self { reproducer, ..Self::plain(name, verdict) }
    }
}

/// Calls of which the last shows a failure.
#[derive(Clone)]
pub(crate) struct Reproducer {
    pub visual: Visual,
    pub calls: Vec<Call>,
    pub status: Status,
    pub failure: Failure,
    pub needs_predecessors: bool,
    /// A context that other scripts have used may not show it.
    pub needs_new_context: bool,
    /// The colour channel that must be the one in use, where red will not do.
    channel: Option<usize>,
    /// Its transfer mode stands for any: it has no effect on the data.
    any_transfer: bool,
    /// How its simpler forms ended that killed the worker. Such trials are not worth repeating.
    deadly: Vec<edits::Ending>,
    /// The failure as it was before it was reduced.
    origin: Option<Arc<Reproducer>>,
}

impl Reproducer {
    /// The reproducer of a verdict, if it is one that the driver is to blame for.
    pub fn new(script: &Script, verdict: &Verdict, profile: &Arc<Profile>) -> Option<Self> {
        let failure =
            verdict.failure.as_deref().filter(|failure| failure.fault != Fault::Literal)?.clone();
        let calls = calls_up_to(script, failure.position, &failure.errors, profile);
        let whole = calls.len() == failure.position + 1;
        whole.then_some(Self {
            visual: script.visual,
            calls,
            status: verdict.status,
            failure,
            needs_predecessors: false,
            needs_new_context: false,
            channel: None,
            any_transfer: false,
            deadly: Vec::new(),
            origin: None,
        })
    }

    /// Takes over what was learnt about the failure that this one was made from.
    fn like(self, earlier: &Self) -> Self {
        let Self { needs_predecessors, needs_new_context, channel, any_transfer, .. } = *earlier;
        Self {
            needs_predecessors,
            needs_new_context,
            channel,
            any_transfer,
            deadly: earlier.deadly.clone(),
            origin: earlier.origin.clone(),
            ..self
        }
    }

    pub fn script(&self) -> Script {
        Script::new(self.visual, self.calls.iter().cloned())
    }

    pub fn culprit(&self) -> &Call {
        &self.calls[self.failure.culprit]
    }

    fn died(&self) -> bool {
        self.status > Status::Fail
    }

    /// What the last of `calls` may give back, and what the driver gave for the failing call.
    fn replay(
        &self,
        calls: &[Call],
        profile: &Arc<Profile>,
    ) -> Option<(Oracle, Expectation, Observation)> {
        let (last, errors) = (calls.last()?, &self.failure.errors[..]);
        let earlier = errors.len().saturating_sub(usize::from(*last == Call::GetError {}));
        let mut replay = Replay::new(profile, self.visual, &errors[..earlier]).ok()?;
        let expectation = replay.steps(calls).ok()??;
        let mut observation = expectation.blank();
        let size = observation.output().len();
        observation.output_mut()[..size]
            .iter_mut()
            .zip(&self.failure.output)
            .for_each(|(byte, seen)| *byte = *seen);
        Some((replay.oracle, expectation, observation))
    }
}

/// Reduces a failure to what it needs.
pub(crate) fn reduce(judged: &mut Judged, worker: &mut Worker) -> Result<()> {
    if let Some(reproducer) = judged.reproducer.take() {
        let origin = reproducer.origin.clone().or_else(|| Some(Arc::new(reproducer.clone())));
        let mut shrinker = Shrinker::new(worker, Reproducer { origin, ..reproducer });
        let outcome = shrinker.reduce();
        judged.reproducer = Some(shrinker.best);
        outcome?;
    }
    Ok(())
}

/// The failures of one cause.
struct Group {
    cause: Cause,
    /// The smallest.
    reproducer: Reproducer,
    functions: BTreeSet<&'static str>,
    cases: Vec<String>,
}

/// The findings of reduced failures. If the driver cannot be asked any more, as after Ctrl-C, they
/// are written up as they are.
pub(crate) fn gather(
    pool: &mut Pool,
    judged: &mut [Judged],
    driver: &str,
) -> (Vec<Finding>, Result<()>) {
    let is_new = |judged: &&mut Judged| {
        judged.reproducer.as_ref().is_some_and(|reproducer| reproducer.origin.is_none())
    };
    let mut failed: Vec<&mut Judged> = judged.iter_mut().filter(is_new).collect();
    let (_, reduced) = pool.each(failed.chunks_mut(64), |worker, chunk, _: &mut Vec<()>| {
        let mut precedents = Precedents::default();
        chunk.iter_mut().try_for_each(|judged| precedents.reduce(judged, worker))
    });
    for judged in judged.iter_mut() {
        judged.blame = judged.reproducer.as_ref().map(|reproducer| Blame {
            rule: Rule::from_id(&reproducer.failure.detail.rule).unwrap_or(Rule::Completes),
            function: cause::at_fault(reproducer).name(),
        });
    }
    let mut groups: BTreeMap<String, Group> = BTreeMap::new();
    for (name, reproducer) in
        judged.iter().filter_map(|judged| Some((&judged.name, judged.reproducer.as_ref()?)))
    {
        let cause = Cause::of(reproducer);
        let group = groups.entry(cause.name()).or_insert_with(|| Group {
            cause,
            reproducer: reproducer.clone(),
            functions: BTreeSet::new(),
            cases: Vec::new(),
        });
        if cause::rank(reproducer) < cause::rank(&group.reproducer) {
            group.reproducer = reproducer.clone();
        }
        group.functions.insert(cause::at_fault(reproducer).name());
        group.cases.push(name.clone());
    }
    let mut groups: Vec<Group> = groups.into_values().collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.reproducer.status));

    let (polished, outcome) = pool.each(groups.iter(), |worker, group, out| {
        out.push((group.cause.name(), polish(worker, &group.reproducer)?));
        Ok(())
    });
    let (groups, profile) = (regrouped(groups, polished.into_iter().collect()), pool.profile());
    let mut findings: Vec<Finding> =
        groups.map(|group| write_up(group, &profile, driver)).collect();
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.status));
    (findings, reduced.and(outcome))
}

/// Gives each group its polished reproducer. One that had to be reduced again in new contexts may
/// have another cause, and its group then takes that cause or joins the group that has it.
fn regrouped(
    groups: Vec<Group>,
    mut polished: BTreeMap<String, Reproducer>,
) -> impl Iterator<Item = Group> {
    let (mut by_name, mut moved) = (BTreeMap::new(), Vec::new());
    for group in groups {
        let reproducer = polished.remove(&group.cause.name()).unwrap_or(group.reproducer);
        let cause = Cause::of(&reproducer);
        if cause == group.cause {
            by_name.insert(cause.name(), Group { reproducer, ..group });
        } else {
            moved.push(Group { cause, reproducer, functions: BTreeSet::new(), ..group });
        }
    }
    for group in moved {
        match by_name.entry(group.cause.name()) {
            Entry::Occupied(mut home) => home.get_mut().cases.extend(group.cases),
            Entry::Vacant(place) => _ = place.insert(group),
        }
    }
    by_name.into_values()
}

/// Shrinks a reproducer's data, and makes sure that the result fails alone in a new context.
fn polish(worker: &mut Worker, reduced: &Reproducer) -> Result<Reproducer> {
    if reduced.died() {
        // Each of its trials started a new process, and so a new context, unless it survived.
        let mut shrinker = Shrinker::new(worker, reduced.clone());
        return shrinker.polish().map(|()| shrinker.best);
    }
    let options = Options { bare: true, evidence: true, ..Options::default() };
    let alone = |worker: &mut Worker, it: &Reproducer| -> Result<Option<Reproducer>> {
        let verdict = worker.alone(&it.script(), options, false)?;
        let found = Reproducer::new(&it.script(), &verdict, &worker.profile);
        Ok(found.filter(|found| found.failure.fault == it.failure.fault))
    };
    for (round, fresh) in [reduced.needs_new_context, true].into_iter().enumerate() {
        if round > 0 && alone(worker, reduced)?.is_none() {
            break;
        }
        let mut shrinker = Shrinker::new(worker, reduced.clone()).fresh(fresh);
        shrinker.polish()?;
        let best = shrinker.best;
        if let Some(mut alone) = alone(worker, &best)? {
            // What two runs with different heaps agree on is no stray memory, short of chance.
            let (first, second) = (&best.failure.detail, &mut alone.failure.detail);
            let is_state = !best.calls.iter().any(Call::transfers_pixels);
            second.is_repeatable |=
                is_state && first.observed == second.observed && first.rows == second.rows;
            return Ok(alone.like(reduced));
        }
    }
    // An earlier trial left something in the shared context that this one relied on.
    let Some(origin) = &reduced.origin else { return Ok(reduced.clone()) };
    let mut shrinker =
        Shrinker::new(worker, Reproducer { needs_new_context: true, ..(**origin).clone() });
    shrinker.reduce()?;
    let again = shrinker.best;
    polish(worker, &again)
}

fn write_up(
    Group { cause, mut reproducer, functions, mut cases }: Group,
    profile: &Arc<Profile>,
    driver: &str,
) -> Finding {
    cases.sort();
    let explanation = title::explain(&reproducer, profile);
    reproducer.failure.detail.is_repeatable |= explanation.is_some();
    let title = title::title(&cause, &reproducer, &functions, explanation);
    let replayed = reproducer
        .replay(&reproducer.calls, profile)
        .map(|(_, expectation, observation)| (expectation, observation));
    let has_evidence = !reproducer.failure.output.is_empty();
    Finding {
        name: cause.name(),
        function: cause::at_fault(&reproducer).name().into(),
        status: reproducer.status,
        script: reproducer.script().to_string(),
        c_program: replayed.as_ref().and_then(|(expectation, _)| {
            c_program::write(&reproducer, expectation, &title, profile, driver)
        }),
        picture: replayed.filter(|_| has_evidence).and_then(|(expectation, observation)| {
            picture::draw(&reproducer, &expectation, &observation)
        }),
        needs_predecessors: reproducer.needs_predecessors,
        detail: reproducer.failure.detail,
        title,
        cases,
        ..Finding::default()
    }
}
