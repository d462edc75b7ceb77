//! The steps that leave only what a failure needs, which is then its cause.

use super::{Shrinker, allowed_after};
use crate::execution::Fault;
use crate::findings::Reproducer;
use crate::findings::cause::mode_class;
use crate::findings::edits::{self, Item};
use anyhow::Result;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, PixelMap};
use pixelproof_oracle::{FRAMEBUFFER_SIZE, Rule, Sink, Symptom, gl};
use pixelproof_reports::Status;

/// Where each trial needs a new context, a reproducer this short is left almost as it is.
const FEW_CALLS: usize = 8;

/// Whether a call only gives something back, and so changes nothing.
fn is_query(call: &Call) -> bool {
    call.returns_value() || matches!(call.sink(), Some((_, Sink::Filled(_))))
}

impl Shrinker<'_> {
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
        if self.best.failure.expects_black && self.best.wrong_channel().is_some() {
            self.attempt(edits::lit(&self.items()))?;
        }
        if !(self.best.died() && self.build_up()?) {
            self.skip_in_place_of_clipping()?;
            self.drop_structures()?;
            self.make_transfer_ordinary()?;
            self.drop_calls()?;
        }
        if self.find_deferred_death()? {
            self.build_up()?;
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

    /// A driver with a thread of its own dies some calls after the one at fault, by chance. A
    /// glFinish after each call with data shows which that is. Says whether it did.
    fn find_deferred_death(&mut self) -> Result<bool> {
        let culprit = self.best.culprit();
        let does_work = culprit.source().is_some()
            || culprit.transfers_pixels()
            || matches!(culprit, CallList { .. });
        if self.best.failure.fault != Fault::Crash || does_work {
            return Ok(false);
        }
        let finished = self.items().into_iter().flat_map(|item| {
            let finish = item.call.source().map(|_| Item { call: Finish {}, modes: item.modes });
            [item].into_iter().chain(finish)
        });
        self.attempt_if(finished.collect(), |found| *found.culprit() == Finish {})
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
        let drawn = items.iter().enumerate().rev().find_map(|(at, item)| match item.call {
            DrawPixels { width, height, .. } => Some((at, [width, height])),
            _ => None,
        });
        let Some((at, size)) = drawn.filter(|_| !self.best.died()) else { return Ok(()) };
        let passes_edge =
            |(start, size): (f32, i32)| start + 2.0 * size as f32 / FRAMEBUFFER_SIZE as f32 > 1.0;
        let clips = |call: &Call| match *call {
            Enable { cap: gl::SCISSOR_TEST } | Scissor { .. } => true,
            WindowPos2i { .. } | Bitmap { width: 0, .. } => true,
            RasterPos2f { x, y } => [x, y].into_iter().zip(size).any(passes_edge),
            _ => false,
        };
        if items.iter().any(|item| clips(&item.call)) {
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
        let is_swapped = self.best.failure.rules.contains(Rule::UnpackSwap);
        if self.best.died() || !has_modes && (is_swapped || !items[at].has_padding()) {
            return Ok(());
        }
        if has_modes || self.run(edits::laid_out(&items, at, gl::UNPACK_ALIGNMENT, 1))?.is_none() {
            self.allowed.insert(Rule::UnpackSkipPixels);
            self.attempt(edits::laid_out(&items, at, gl::UNPACK_SKIP_PIXELS, 8))?;
        }
        Ok(())
    }

    /// A path that is taken whenever some mode is set fails even under one that has no effect.
    fn try_another_mode(&mut self) -> Result<()> {
        let (items, at) = (self.items(), self.best.failure.culprit);
        let modes: Vec<String> = self.best.calls.iter().filter_map(mode_class).collect();
        let has = |class: &str| modes.iter().any(|mode| mode == class);
        // An offset stands for any mode, but not for indices, on which it has an effect.
        let is_idle = |it: &Reproducer| !it.failure.rules.contains(Rule::ShiftOffset);
        if has("scale_bias") || has("map_color") {
            let idle = edits::with_only_mode(&items, at, gl::INDEX_OFFSET, 1.0);
            let is_copy = self.best.culprit().name().starts_with("glCopyTex");
            let lit = edits::lit(&idle);
            if self.attempt_if(idle, is_idle)? || is_copy && self.attempt_if(lit, is_idle)? {
                (self.best.any_transfer, self.best.channel) = (true, None);
            }
        } else if has("shift_offset") && is_idle(&self.best) && !self.best.any_transfer {
            let scaled = self.run(edits::with_only_mode(&items, at, gl::RED_SCALE, 0.999))?;
            self.best.any_transfer =
                scaled.is_some_and(|found| found.failure.fault == self.best.failure.fault);
        }
        Ok(())
    }

    /// Prefers any mode to one mode, values within the range, and a short shift.
    fn make_transfer_ordinary(&mut self) -> Result<()> {
        if self.best.wrong_channel().is_some() {
            self.try_another_mode()?;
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
}
