//! From failing cases to findings: one for each fault of the driver.
//!
//! Each failure is reduced to the calls, modes and types that it needs, and those are its cause.
//! One failure of each cause is then shrunk further, confirmed in a new context and written up.

mod c_program;
mod cause;
mod edits;
mod image;
mod picture;
mod shrink;
mod title;

pub(crate) use cause::Cause;

use crate::replay::{Replay, calls_up_to};
use crate::session::{Failure, Fault, Options, Verdict};
use crate::suite::Judged;
use crate::worker::{Pool, Worker};
use anyhow::Result;
use pixelproof_oracle::{Call, Expectation, Observation, Oracle, Profile, Source, Visual};
use pixelproof_reports::Status;
use pixelproof_reports::internal::Finding;
use pixelproof_suites::Script;
use shrink::Shrinker;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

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
        })
    }

    /// Takes over what was learnt about the failure that this one was made from.
    fn like(self, earlier: &Self) -> Self {
        let Self { needs_predecessors, needs_new_context, channel, .. } = *earlier;
        Self { needs_predecessors, needs_new_context, channel, ..self }
    }

    pub fn script(&self) -> Script {
        Script::new(self.visual, self.calls.iter().cloned())
    }

    pub fn culprit(&self) -> &Call {
        &self.calls[self.failure.culprit]
    }

    /// All that sets a failure apart before it is reduced. Failures that agree in this have one
    /// cause, which saves reducing each; one that needs framebuffer 1 stands only for its like.
    fn likeness(&self) -> String {
        let argument = |call: &Call, name: &str| call.number(name).map_or(0, |value| value as i64);
        let describe = |call: &Call| {
            let has_offset = matches!(call.source(), Some((_, Source::Offset(_))));
            let arguments = ["map", "format", "ty", "internal_format", "buffer"]
                .map(|name| argument(call, name));
            format!("{} {arguments:?} {has_offset}", cause::family(call))
        };
        let sets_state = |call: &&Call| {
            call.sink().is_none()
                && call.source().is_none()
                && !matches!(call, Call::BindFramebuffer { .. })
        };
        let state = |call: &Call| match call {
            Call::ColorMask { .. } => format!("{call:?}"),
            _ if edits::is_long_shift(call) => "long shift".into(),
            _ => cause::mode_class(call).unwrap_or_else(|| call.name().into()),
        };
        let state: BTreeSet<String> = self.calls.iter().filter(sets_state).map(state).collect();
        let failure = &self.failure;
        format!(
            "{:?} {:?} {:?} {} {state:?}",
            self.status,
            failure.fault,
            failure.rules,
            describe(cause::at_fault(self))
        )
    }

    fn is_offscreen(&self) -> bool {
        self.calls.iter().any(|call| matches!(call, Call::BindFramebuffer { .. }))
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

/// The failures that have been reduced, by their likeness.
#[derive(Default)]
pub(crate) struct Precedents(BTreeMap<String, Reproducer>);

impl Precedents {
    /// Like [`reduce`], but takes the result for a like failure where there is one.
    pub fn reduce(&mut self, judged: &mut Judged, worker: &mut Worker) -> Result<()> {
        let Some(own) = &judged.reproducer else { return Ok(()) };
        let likeness = own.likeness();
        let fits = |known: &&Reproducer| {
            !own.needs_new_context && (own.is_offscreen() || !known.is_offscreen())
        };
        if let Some(known) = self.0.get(&likeness).filter(fits) {
            judged.reproducer = Some(known.clone());
            return Ok(());
        }
        reduce(judged, worker)?;
        self.0.extend(
            judged
                .reproducer
                .clone()
                .filter(|reduced| !reduced.needs_new_context)
                .map(|reduced| (likeness, reduced)),
        );
        Ok(())
    }
}

/// Reduces a failure to what it needs.
pub(crate) fn reduce(judged: &mut Judged, worker: &mut Worker) -> Result<()> {
    if let Some(reproducer) = judged.reproducer.take() {
        let mut shrinker = Shrinker::new(worker, reproducer);
        let outcome = shrinker.reduce();
        judged.reproducer = Some(shrinker.best);
        outcome?;
    }
    Ok(())
}

/// The failures of one cause.
struct Group<'a> {
    cause: Cause,
    smallest: &'a Reproducer,
    functions: BTreeSet<&'static str>,
    cases: Vec<String>,
}

/// The findings of reduced failures. If the driver cannot be asked any more, as after Ctrl-C, they
/// are written up as they are.
pub(crate) fn gather(
    pool: &mut Pool,
    judged: &[Judged],
    driver: &str,
) -> (Vec<Finding>, Result<()>) {
    let mut groups: BTreeMap<String, Group> = BTreeMap::new();
    for (name, reproducer) in
        judged.iter().filter_map(|judged| Some((&judged.name, judged.reproducer.as_ref()?)))
    {
        let cause = Cause::of(reproducer);
        let group = groups.entry(cause.name()).or_insert(Group {
            cause,
            smallest: reproducer,
            functions: BTreeSet::new(),
            cases: Vec::new(),
        });
        if cause::rank(reproducer) < cause::rank(group.smallest) {
            group.smallest = reproducer;
        }
        group.functions.insert(cause::at_fault(reproducer).name());
        group.cases.push(name.clone());
    }
    let mut groups: Vec<Group> = groups.into_values().collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.smallest.status));

    let (polished, outcome) = pool.each(groups.iter().enumerate(), |worker, (at, group), out| {
        out.push((at, polish(worker, group.smallest)?));
        Ok(())
    });
    let (mut polished, profile): (BTreeMap<usize, Reproducer>, _) =
        (polished.into_iter().collect(), pool.profile());
    let write_up = |(at, mut group): (usize, Group)| {
        group.cases.sort();
        let reproducer = polished.remove(&at).unwrap_or_else(|| group.smallest.clone());
        write_up(group, reproducer, &profile, driver)
    };
    (groups.into_iter().enumerate().map(write_up).collect(), outcome)
}

/// Shrinks a reproducer's data, and makes sure that the result fails alone in a new context.
fn polish(worker: &mut Worker, reduced: &Reproducer) -> Result<Reproducer> {
    if reduced.died() {
        // Each of its trials started a new process, and so a new context, unless it survived.
        let mut shrinker = Shrinker::new(worker, reduced.clone());
        return shrinker.polish().map(|()| shrinker.best);
    }
    let options = Options { bare: true, evidence: true, ..Options::default() };
    for fresh in [reduced.needs_new_context, true] {
        let mut shrinker = Shrinker::new(worker, reduced.clone()).fresh(fresh);
        shrinker.polish()?;
        let best = shrinker.best;
        let verdict = worker.alone(&best.script(), options, false)?;
        if let Some(mut alone) = Reproducer::new(&best.script(), &verdict, &worker.profile)
            .filter(|alone| alone.failure.fault == best.failure.fault)
        {
            // What two runs with different heaps agree on is no stray memory, short of chance.
            let (first, second) = (&best.failure.detail, &mut alone.failure.detail);
            let is_state = !best.calls.iter().any(Call::transfers_pixels);
            second.is_repeatable |=
                is_state && first.observed == second.observed && first.rows == second.rows;
            return Ok(alone.like(reduced));
        }
    }
    Ok(reduced.clone())
}

fn write_up(
    Group { cause, functions, cases, .. }: Group,
    mut reproducer: Reproducer,
    profile: &Arc<Profile>,
    driver: &str,
) -> Finding {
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
    }
}
