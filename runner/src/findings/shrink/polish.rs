//! The steps that make a reproducer easy to read, and leave its cause as it is.

use super::Shrinker;
use crate::findings::{Cause, edits};
use anyhow::Result;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::Source;

impl Shrinker<'_> {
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
