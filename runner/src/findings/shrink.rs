//! Makes a reproducer simpler for as long as it fails in the same way.

use super::cause::mode_class;
use super::edits::{self, Item};
use super::{Cause, Reproducer};
use crate::session::{Fault, Options};
use crate::worker::Worker;
use anyhow::Result;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, Format, Group, PixelMap, Rules};
use pixelproof_oracle::{Rule, Sink, Source, Symptom, gl};
use pixelproof_reports::Status;
use pixelproof_suites::Script;
use std::time::{Duration, Instant};

/// The most trials for one reproducer. A count, unlike a time, gives the same result on every run.
const MOST_TRIALS: usize = 600;
/// Where each trial needs a new context, a reproducer this short is left almost as it is.
const FEW_CALLS: usize = 8;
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

/// Whether a call only gives something back, and so changes nothing.
fn is_query(call: &Call) -> bool {
    call.returns_value() || matches!(call.sink(), Some((_, Sink::Filled(_))))
}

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
            Options { fresh: self.fresh, bare: true, evidence: false },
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

    /// Like [`Self::attempt`], with `accept` to say which channel may be the wrong one.
    fn attempt_if(
        &mut self,
        candidate: Vec<Item>,
        accept: impl Fn(&Reproducer) -> bool,
    ) -> Result<bool> {
        let Some(found) = self.run(candidate)? else { return Ok(false) };
        let (new, old) = (&found.failure, &self.best.failure);
        // Stray memory is mostly zero, so such a script would pass or fail by chance.
        let depends_on_chance = new.expects_black
            && !old.expects_black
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

    /// Leaves only the calls, modes and types that the failure needs.
    pub fn reduce(&mut self) -> Result<()> {
        if self.find_dead_function()? {
            return Ok(());
        }
        self.find_first_error()?;
        self.attempt(edits::without(&self.items(), |_, call| is_query(call)))?;
        if self.fresh && self.best.calls.len() < FEW_CALLS {
            return self.drop_chunks(1).map(drop);
        }
        if !(self.best.died() && self.build_up()?) {
            self.skip_in_place_of_clipping()?;
            self.drop_structures()?;
            self.make_transfer_ordinary()?;
            self.drop_calls()?;
        }
        if self.make_ordinary()? && !self.best.died() {
            self.drop_calls()?;
        }
        // Without its bias, say, a scale may now leave the range.
        self.avoid_clamping()?;
        self.make_channel_ordinary()?;
        self.make_layout_ordinary()
    }

    /// A trial that dies costs a process and one that survives costs little, so this starts from
    /// the last call alone and adds up to three others. Says whether that found the failure.
    fn build_up(&mut self) -> Result<bool> {
        let items = self.items();
        let others = items.len() - 1;
        let mut subsets: Vec<u32> = (0..if others <= 10 { 1 << others } else { 1 })
            .filter(|set: &u32| set.count_ones() <= 3)
            .collect();
        subsets.sort_by_key(|set| set.count_ones());
        for set in subsets {
            if set.count_ones() as usize == others
                || self.attempt(edits::without(&items, |at, _| at >= 32 || set >> at & 1 == 0))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A query that fails in its very simplest use fails in every other, and all that is one fault.
    fn find_dead_function(&mut self) -> Result<bool> {
        let suspects = [Some(self.best.culprit()), self.best.calls.last()];
        let Some(simplest) = suspects.into_iter().flatten().find_map(edits::simplest_use) else {
            return Ok(false);
        };
        if self.best.calls == [simplest.clone()] {
            return Ok(true);
        }
        let found =
            self.run(edits::items([simplest]))?.filter(|found| found.status == Status::Fail);
        Ok(found.map(|found| self.best = found).is_some())
    }

    /// A wrong value may only follow from an error that the script never read.
    fn find_first_error(&mut self) -> Result<()> {
        let rules = self.best.failure.rules;
        let is_spurious = self.best.failure.fault == Fault::Mismatch(Symptom::SpuriousError);
        if self.best.died()
            || rules.contains(Rule::ErrorFlags)
            || !is_spurious && self.best.calls.ends_with(&[GetError {}])
        {
            return Ok(());
        }
        let (mut probed, mut inside) = (Vec::new(), false);
        for item in self.items() {
            inside = inside && item.call != End {} || matches!(item.call, Begin { .. });
            let probe = (!inside && item.call != GetError {})
                .then_some(Item { call: GetError {}, modes: item.modes });
            probed.extend([item].into_iter().chain(probe));
        }
        if let Some(found) = self.run(probed)?.filter(|found| {
            found.calls.ends_with(&[GetError {}]) && found.status == self.best.status
        }) {
            self.allowed = allowed_after(&found);
            self.best = found;
        }
        Ok(())
    }

    /// Drops what takes several calls to say, since no single one of them can go.
    fn drop_structures(&mut self) -> Result<()> {
        if self.best.observer_transfers() {
            self.attempt(edits::with_plain_observer(&self.items()))?;
        }
        self.attempt(edits::unlisted(&self.items()))?;
        self.attempt(edits::unbuffered(&self.items()))?;
        let families: [fn(&Call) -> bool; 5] = [
            |call| matches!(call, PixelStorei { .. } | PixelStoref { .. }),
            |call| matches!(call, PixelTransferi { .. } | PixelTransferf { .. }),
            |call| matches!(call, PushAttrib { .. } | PopAttrib {}),
            |call| matches!(call, PushClientAttrib { .. } | PopClientAttrib {}),
            |call| matches!(call, Begin { .. } | End {} | Vertex2f { .. } | Vertex2i { .. }),
        ];
        for family in families {
            self.attempt(edits::without(&self.items(), |_, call| family(call)))?;
        }
        // Where all is drawn at the origin, no call need set the raster position.
        self.attempt(edits::mapped(
            &edits::without(&self.items(), |_, call| matches!(call, RasterPos2f { .. })),
            |item| {
                item.call
                    .with("x", Arg::Number(0.0))?
                    .with("y", Arg::Number(0.0))
                    .filter(|call| call.transfers_pixels())
            },
        ))?;
        Ok(())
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

    /// Prefers the usual format, type, function, map and channel, so that only what is special stays.
    fn make_ordinary(&mut self) -> Result<bool> {
        let before = self.best.calls.clone();
        for candidate in 0..2 {
            let [formats, levels] = edits::plainer_textures(&self.items());
            self.attempt(if candidate == 0 { formats } else { levels })?;
        }
        for at in 0..self.best.calls.len() {
            self.replace(at, edits::plainer_images)?;
            self.replace(at, |item| edits::plainer_functions(&item.call))?;
        }
        let map = self.best.culprit().number("map").and_then(|map| PixelMap::from_gl(map as u32));
        for usual in [PixelMap::RtoR, PixelMap::ItoR, PixelMap::ItoI] {
            let Some(map) = map.filter(|map| *map != usual) else { break };
            if self.attempt(edits::remapped(&self.items(), map, usual))? {
                break;
            }
        }
        Ok(before != self.best.calls)
    }

    /// Drivers clip an image by skipping pixels and rows, so a fault there may be one of skipping.
    fn skip_in_place_of_clipping(&mut self) -> Result<()> {
        let items = self.items();
        let clips = |call: &Call| {
            matches!(
                call,
                Enable { cap: gl::SCISSOR_TEST }
                    | Scissor { .. }
                    | WindowPos2i { .. }
                    | Bitmap { width: 0, .. }
            )
        };
        if let Some(at) = items.iter().rposition(|item| matches!(item.call, DrawPixels { .. }))
            && !self.best.died()
            && items.iter().any(|item| clips(&item.call))
        {
            self.allowed.insert(Rule::UnpackSkipPixels);
            let skip = PixelStorei { pname: gl::UNPACK_SKIP_PIXELS, param: 8 };
            self.attempt(edits::replacing(&items, clips, at, [skip]))?;
        }
        Ok(())
    }

    /// Code that takes no notice of the layout at all fails under any mode, and under padding too.
    fn make_layout_ordinary(&mut self) -> Result<()> {
        let (items, at) = (self.items(), self.best.failure.culprit);
        let is_layout =
            |rule: Rule| (Rule::UnpackAlignment..=Rule::UnpackSkipPixels).contains(&rule);
        let has_modes = self.best.failure.rules.iter().any(is_layout);
        if self.best.died()
            || self.best.failure.rules.contains(Rule::UnpackSwap)
            || !has_modes && !items[at].has_padding()
        {
            return Ok(());
        }
        if has_modes || self.run(edits::laid_out(&items, at, gl::UNPACK_ALIGNMENT, 1))?.is_none() {
            self.allowed.insert(Rule::UnpackSkipPixels);
            self.attempt(edits::laid_out(&items, at, gl::UNPACK_SKIP_PIXELS, 8))?;
        }
        Ok(())
    }

    /// A path that is taken whenever some mode is set fails even under one that has no effect.
    fn make_transfer_ordinary(&mut self) -> Result<()> {
        let is_for_colors = |call: &Call| {
            mode_class(call).is_some_and(|class| ["scale_bias", "map_color"].contains(&&*class))
        };
        if self.best.calls.iter().any(is_for_colors) && self.best.wrong_channel().is_some() {
            let idle = edits::with_idle_mode(&self.items(), self.best.failure.culprit);
            self.best.any_transfer |= self.attempt_if(idle, |_| true)?;
        }
        self.avoid_clamping()?;
        let short_shift = |item: &Item| {
            item.call.with("param", Arg::Number(1.0)).filter(|_| edits::is_long_shift(&item.call))
        };
        self.attempt(edits::mapped(&self.items(), short_shift)).map(drop)
    }

    /// Clamping is to blame only if values within the range come out right.
    fn avoid_clamping(&mut self) -> Result<()> {
        let rule = Rule::from_id(&self.best.failure.detail.rule);
        if matches!(rule, Some(Rule::TransferClamp | Rule::MapClamp)) {
            self.attempt(edits::mapped(&self.items(), |item| edits::within_range(&item.call)))?;
        }
        Ok(())
    }

    /// Finds the first channel in which the failure shows, and notes it unless that is red.
    fn make_channel_ordinary(&mut self) -> Result<()> {
        let by_channel = [Rule::ScaleBias, Rule::LookupColor, Rule::LookupIndexToRgba];
        let has_step = by_channel.iter().any(|rule| self.best.failure.rules.contains(*rule));
        let Some(channel @ 1..) = self.best.wrong_channel().filter(|_| has_step) else {
            return Ok(());
        };
        let mut first = channel;
        for earlier in 0..channel {
            let swapped = edits::rechanneled(&self.items(), channel, earlier);
            // The other channels may be wrong as well, so only this one is read.
            let mut narrowed = swapped.clone();
            if let Some(Item { call, .. }) = narrowed.last_mut() {
                *call = call
                    .with("format", Arg::Number((gl::RED + earlier as u32).into()))
                    .unwrap_or_else(|| call.clone());
            }
            if self
                .run(narrowed)?
                .is_some_and(|found| found.failure.fault == self.best.failure.fault)
            {
                self.attempt_if(swapped, |_| true)?;
                first = earlier;
                break;
            }
        }
        self.best.channel = Some(first).filter(|first| *first > 0);
        Ok(())
    }

    /// Makes the data small and plain, and reads only what shows the failure.
    pub fn polish(&mut self) -> Result<()> {
        self.cause = Some(Cause::of(&self.best));
        let died = self.best.died();
        // Where a trial costs a process or a context, only long data is worth one.
        let is_long = |call: &Call| matches!(call.source(), Some((_, Source::Client(data))) if data.bytes().len() > 128);
        if (died || self.best.needs_new_context) && !self.best.calls.iter().any(is_long) {
            return Ok(());
        }
        for at in 0..self.best.calls.len() - usize::from(!died) {
            // Each trial that crashes costs a process, so those get one step and not all.
            while self.replace(at, edits::halves)? && !died {}
            if !died {
                self.replace(at, edits::rounder)?;
            }
        }
        if died {
            return Ok(());
        }
        let (last, spot) = (self.best.calls.len() - 1, self.best.failure.spot);
        // A pattern shows in a few pixels, and not in one.
        let has_pattern = self
            .best
            .calls
            .iter()
            .any(|call| matches!(call, PolygonStipple { .. } | Bitmap { .. }));
        let size = if has_pattern { 8 } else { 1 };
        let narrowed = self.replace(last, |item| {
            let ReadPixels { x, y, width, height, format, ty, pixels } = item.call else {
                return Vec::new();
            };
            let [column, row, _] = spot.unwrap_or_default().map(|at| at as i32);
            let near = |size: i32| ReadPixels {
                x: x + column / size * size,
                y: y + row / size * size,
                width: size.min(width),
                height: size.min(height),
                format,
                ty,
                pixels,
            };
            vec![near(size)]
        })?;
        while !narrowed && self.replace(self.best.calls.len() - 1, edits::halves)? {}
        self.drop_calls()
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
