//! Makes a reproducer simpler for as long as it fails in the same way.

mod polish;
mod reduce;

use super::edits::{self, Item};
use super::{Cause, Reproducer};
use crate::execution::{Fault, Options};
use crate::workers::Worker;
use anyhow::Result;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::Rule;
use pixelproof_oracle::internal::{Format, Group, Rules};
use pixelproof_reports::Status;
use pixelproof_suites::Script;
use std::time::{Duration, Instant};

/// The most trials for one reproducer. A count, unlike a time, gives the same result on every run.
const MOST_TRIALS: usize = 600;
/// Trials that hang or crawl are stopped by this instead.
const TIME_BUDGET: Duration = Duration::from_secs(10);
/// A trial of a hang waits this long for a call, or the run's timeout if that is shorter.
const HANG_PATIENCE: Duration = Duration::from_secs(1);

/// Rules that come into play merely because something else was dropped or simplified.
#[rustfmt::skip]
const BACKGROUND: &[Rule] = {
    use Rule::*;
    &[
        ErrorNone, ReadPixels, FramebufferClear, StateInitial, MapInitial, StippleInitial, DrawPlacement,
        MapColor, MapEndpoints, MapIndex, UnpackType, PackType, PackIndex, StoreInapplicable,
        TransferInapplicable, TransferClamp, StipplePattern, PolygonFill,
    ]
};

pub(super) fn allowed_after(reproducer: &Reproducer) -> Rules {
    let mut allowed = reproducer.failure.rules;
    BACKGROUND.iter().for_each(|rule| allowed.insert(*rule));
    allowed
}

pub(super) struct Shrinker<'a> {
    worker: &'a mut Worker,
    pub best: Reproducer,
    /// The rules that the first failure depended on. One that depends on others is another fault.
    allowed: Rules,
    /// Once it is settled, the cause that every further step must keep.
    cause: Option<Cause>,
    fresh: bool,
    trials: usize,
    start: Instant,
}

impl<'a> Shrinker<'a> {
    pub fn new(worker: &'a mut Worker, best: Reproducer) -> Self {
        Self {
            worker,
            allowed: allowed_after(&best),
            cause: None,
            fresh: best.needs_new_context,
            best,
            trials: 0,
            start: Instant::now(),
        }
    }

    /// Runs each trial in a new context.
    pub fn fresh(self, fresh: bool) -> Self {
        Self { fresh, ..self }
    }

    fn items(&self) -> Vec<Item> {
        edits::items(self.best.calls.iter().cloned())
    }

    /// Runs a candidate, and returns its reproducer if it fails at all.
    fn run(&mut self, candidate: Vec<Item>) -> Result<Option<Reproducer>> {
        let calls = edits::settled(candidate);
        if calls == self.best.calls
            || calls.is_empty()
            || self.best.deadly.iter().any(|ending| *ending == edits::Ending::of(&calls))
            || self.trials == MOST_TRIALS
            || self.start.elapsed() > TIME_BUDGET
        {
            return Ok(None);
        }
        self.trials += 1;
        let (script, usual) = (Script::new(self.best.visual, calls), self.worker.timeout);
        if self.best.failure.fault == Fault::Timeout {
            self.worker.timeout = usual.min(HANG_PATIENCE);
        }
        let verdict = self.worker.script(
            &script,
            Options { fresh: self.fresh, bare: true, ..Options::default() },
            self.best.died(),
        );
        self.worker.timeout = usual;
        let verdict = verdict?;
        if verdict.status > Status::Fail && !self.best.died() {
            let ending = edits::Ending::of(script.calls());
            let is_new = ending != edits::Ending::of(&self.best.calls);
            self.best.deadly.extend(is_new.then_some(ending));
        }
        let found = Reproducer::new(&script, &verdict, &self.worker.profile);
        Ok(found.map(|found| found.like(&self.best)))
    }

    /// Takes a candidate that fails in the same way, and says whether it did.
    fn attempt(&mut self, candidate: Vec<Item>) -> Result<bool> {
        // One channel's lookup may have a fault that the others' have not.
        let looks_up = self.best.failure.rules.contains(Rule::LookupColor);
        let channel = self.best.wrong_channel().filter(|_| looks_up);
        self.attempt_if(candidate, |found| {
            found.wrong_channel().zip(channel).is_none_or(|(new, old)| new == old)
        })
    }

    /// Like [`Self::attempt`], with `accept` in place of its test of the channel.
    fn attempt_if(
        &mut self,
        candidate: Vec<Item>,
        accept: impl Fn(&Reproducer) -> bool,
    ) -> Result<bool> {
        let Some(found) = self.run(candidate)? else { return Ok(false) };
        let (new, old) = (&found.failure, &self.best.failure);
        let is_mapped_to_black = new.rules.contains(Rule::LookupColor)
            && matches!(found.calls.last(), Some(ReadPixels { .. }));
        // Stray memory is mostly zero, so such a script would pass or fail by chance.
        let depends_on_chance = new.expects_black
            && !old.expects_black
            && !is_mapped_to_black
            && found.wrong_channel().is_some()
            && !found.only_reads_less_than(&self.best);
        let same = found.status == self.best.status
            && new.fault == old.fault
            && !depends_on_chance
            && new.rules.iter().all(|rule| self.allowed.contains(rule))
            && (self.best.observer_transfers()
                || !found.observer_transfers()
                || matches!(self.best.calls.last(), Some(GetBufferSubData { .. })))
            && accept(&found)
            && self.cause.as_ref().is_none_or(|cause| *cause == Cause::of(&found))
            && (new.fault != Fault::Timeout
                || found.culprit().name() == self.best.culprit().name()
                || matches!(self.best.culprit(), CallList { .. }));
        if same {
            self.best = found;
        }
        Ok(same)
    }

    /// Takes the first of a call's replacements that fails in the same way.
    fn replace(&mut self, at: usize, replacements: impl Fn(&Item) -> Vec<Call>) -> Result<bool> {
        let items = self.items();
        for call in items.get(at).map(replacements).unwrap_or_default() {
            // A call that is made twice must stay the same as its twin.
            let twins = edits::mapped(&items, |item| {
                (item.call == items[at].call && item.modes == items[at].modes).then(|| call.clone())
            });
            if call == items[at].call || self.attempt(twins)? {
                return Ok(call != items[at].call);
            }
        }
        Ok(false)
    }

    fn drop_calls(&mut self) -> Result<()> {
        let mut chunk = self.best.calls.len() / 2;
        while chunk > 4 {
            self.drop_chunks(chunk)?;
            chunk /= 2;
        }
        // A mode goes together with the call that sets it back.
        let mut names: Vec<f64> = self
            .best
            .calls
            .iter()
            .filter(|call| call.number("param").is_some())
            .filter_map(|call| call.number("pname"))
            .collect();
        names.sort_by(f64::total_cmp);
        for repeated in names.chunk_by(|a, b| a == b).filter(|run| run.len() > 1) {
            self.attempt(edits::without(&self.items(), |_, call| {
                call.number("pname") == Some(repeated[0])
            }))?;
        }
        while self.drop_chunks(1)? {}
        Ok(())
    }

    /// Tries without each run of `size` calls, from the end. Says whether any could go.
    fn drop_chunks(&mut self, size: usize) -> Result<bool> {
        let (mut end, mut dropped) = (self.best.calls.len() - 1, false);
        while end > 0 {
            let start = end.saturating_sub(size);
            dropped |=
                self.attempt(edits::without(&self.items(), |at, _| (start..end).contains(&at)))?;
            end = start.min(self.best.calls.len() - 1);
        }
        Ok(dropped)
    }
}

impl Reproducer {
    fn only_reads_less_than(&self, other: &Self) -> bool {
        let before_last = |it: &Self| it.calls.len().saturating_sub(1);
        self.calls[..before_last(self)] == other.calls[..before_last(other)]
    }

    /// Whether the call that shows the failure reads an image under a transfer mode. If it can be
    /// spared that, the step that is at fault is an earlier call's.
    fn observer_transfers(&self) -> bool {
        self.failure.under_transfer
            && matches!(self.calls.last(), Some(ReadPixels { .. } | GetTexImage { .. }))
    }

    /// The colour channel of the first wrong value, if it is one of an image.
    pub(super) fn wrong_channel(&self) -> Option<usize> {
        let format = Format::from_gl(self.calls.last()?.number("format")? as u32)
            .filter(|format| format.group == Group::Color)?;
        format.components.get(self.failure.spot?[2]).copied().filter(|channel| *channel < 4)
    }
}
