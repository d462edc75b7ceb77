//! Adds up what shards count: time, coverage, sweeps and generated sequences.

use crate::results::{Coverage, Readback, Results, Sweep};

const MOST_EXAMPLES: usize = 8;

pub(super) fn add(total: &mut Results, run: &Results) {
    total.seconds = seconds(total.seconds, run.seconds);
    add_each(
        &mut total.rules,
        &run.rules,
        |a, b| a.coverage.name == b.coverage.name,
        |total, rule| add_coverage(&mut total.coverage, &rule.coverage),
    );
    add_each(&mut total.functions, &run.functions, |a, b| a.name == b.name, add_coverage);
    add_each(
        &mut total.sweeps,
        &run.sweeps,
        |a, b| a.input == b.input && a.map == b.map,
        add_sweep,
    );
    match (&mut total.fuzz, run.fuzz) {
        (Some(total), Some(fuzz)) => {
            add_count(&mut total.sequences, fuzz.sequences);
            add_count(&mut total.calls, fuzz.calls);
        }
        (total, fuzz) => *total = total.or(fuzz),
    }
}

/// A sum that stays finite, since JSON has no infinity.
pub(super) fn seconds(a: f64, b: f64) -> f64 {
    (a + b).clamp(0.0, f64::MAX)
}

fn add_count(total: &mut u64, count: u64) {
    *total = total.saturating_add(count);
}

fn add_each<T: Clone>(
    totals: &mut Vec<T>,
    items: &[T],
    is_same: impl Fn(&T, &T) -> bool,
    add: impl Fn(&mut T, &T),
) {
    for item in items {
        match totals.iter_mut().find(|total| is_same(total, item)) {
            Some(total) => add(total, item),
            None => totals.push(item.clone()),
        }
    }
}

fn add_coverage(total: &mut Coverage, coverage: &Coverage) {
    add_count(&mut total.cases, coverage.cases);
    add_count(&mut total.failures, coverage.failures);
}

fn add_sweep(total: &mut Sweep, sweep: &Sweep) {
    add_count(&mut total.inputs, sweep.inputs);
    add_count(&mut total.violations, sweep.violations);
    let room = MOST_EXAMPLES.saturating_sub(total.examples.len());
    total.examples.extend(sweep.examples.iter().take(room).cloned());
    add_each(&mut total.readbacks, &sweep.readbacks, |a, b| a.output == b.output, add_readback);
}

fn add_readback(total: &mut Readback, readback: &Readback) {
    total.bins.resize(total.bins.len().max(readback.bins.len()), Default::default());
    for (total, bin) in total.bins.iter_mut().zip(&readback.bins) {
        total.error = total.error.max(bin.error);
        total.permitted = total.permitted.max(bin.permitted);
    }
    add_count(&mut total.rounding.samples, readback.rounding.samples);
    add_count(&mut total.rounding.nearest, readback.rounding.nearest);
    add_count(&mut total.rounding.down, readback.rounding.down);
    add_count(&mut total.rounding.up, readback.rounding.up);
}
