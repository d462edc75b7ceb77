//! Makes a reproducer small and easy to read, and sees that it fails alone in a new context.

use super::lab::{Lab, Manner, Outcome};
use super::reduce::Reducer;
use crate::findings::edits::draft::{Draft, Item};
use crate::findings::edits::smaller::{halves, part, rounder};
use crate::findings::failures::reproducer::Reproducer;
use crate::findings::failures::specimen::Specimen;
use anyhow::Result;
use pixelproof_oracle::{Call, Call::*};

/// A reduced failure with smaller images and rounder numbers.
pub(crate) fn shrunk(
    lab: &mut Lab,
    reduced: &Specimen,
    function: &'static str,
) -> Result<Specimen> {
    let mut reducer = Reducer::new(lab, reduced.clone());
    if !reducer.manner().is_dear() {
        reducer.kept = Some(function);
        shrink(&mut reducer)?;
    }
    Ok(reducer.best)
}

/// The reproducer to show. There is none if the trials relied on something that earlier scripts
/// had left in the shared context.
pub(crate) fn failing_alone(
    lab: &mut Lab,
    [small, reduced]: [&Specimen; 2],
) -> Result<Option<Reproducer>> {
    // Each failing trial of these was made in a new context already.
    if Manner::of(&reduced.reproducer).is_dear() {
        return Ok(Some(reduced.reproducer.clone()));
    }
    for candidate in [small, reduced] {
        let manner = Manner { is_fresh: true, is_deadly: true, is_exact: true };
        let draft = Draft::of(&candidate.reproducer, usize::MAX);
        let Outcome::Failed(mut alone) = lab.run(&draft, manner, &candidate.reproducer)? else {
            continue;
        };
        // What two runs with different heaps agree on is no stray memory, short of chance.
        let (first, second) =
            (&candidate.reproducer.failure.detail, &mut alone.reproducer.failure.detail);
        let is_state = !candidate.calls().iter().any(Call::transfers_pixels);
        second.is_repeatable |=
            is_state && first.observed == second.observed && first.rows == second.rows;
        return Ok(Some(alone.reproducer));
    }
    Ok(None)
}

fn shrink(reducer: &mut Reducer) -> Result<()> {
    let narrow = |reducer: &mut Reducer, size: usize| {
        let [column, row, _] = reducer.best.reproducer.failure.spot.unwrap_or_default();
        replace(reducer, reducer.best.reproducer.last(), |item| match item.call {
            ReadPixels { width, height, .. } => {
                let corner = (column / size * size, row / size * size);
                let rest = (width as usize - corner.0, height as usize - corner.1);
                part(item, corner, size.min(rest.0), size.min(rest.1)).into_iter().collect()
            }
            _ => Vec::new(),
        })
    };
    let has_pattern = |call: &Call| matches!(call, PolygonStipple { .. } | Bitmap { .. });
    // A pattern shows in a few pixels, and not in one.
    let size = if reducer.best.calls().iter().any(has_pattern) { 8 } else { 1 };
    for at in 0..reducer.best.reproducer.last() {
        while replace(reducer, at, halves)? {}
    }
    if !narrow(reducer, size)? {
        while replace(reducer, reducer.best.reproducer.last(), halves)? {}
    }
    for at in 0..reducer.best.reproducer.last() {
        replace(reducer, at, rounder)?;
    }
    reducer.drop_calls()
}

/// Takes the first of a call's replacements that fails in the same way, and says whether one did.
fn replace(reducer: &mut Reducer, at: usize, others: impl Fn(&Item) -> Vec<Call>) -> Result<bool> {
    let draft = reducer.draft(at);
    for call in draft.items.get(at).map(others).unwrap_or_default() {
        if reducer.attempt(&draft.replaced(&call))? {
            return Ok(true);
        }
    }
    Ok(false)
}
