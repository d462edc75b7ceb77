//! Every input of a type through a colour map.

use super::judged::judged;
use super::progress::Progress;
use crate::drivers::round_trip_calls;
use crate::execution::sweep::{BINS, Input, Portion, Tally, judge};
use crate::execution::{Options, Verdict};
use crate::findings::Judged;
use crate::workers::{Pool, Worker};
use anyhow::Result;
use pixelproof_oracle::internal::Functions;
use pixelproof_oracle::{Element, Rule, Visual, gl};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{Bin, Readback, Shard, Sweep};
use pixelproof_suites::Script;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// A larger table would span more than one bin of the ushorts.
const LARGEST_TABLE: i32 = 1024;
/// A domain is cut into this many portions, for progress, jobs and shards.
const PORTIONS: u64 = 1024;

/// The portions of a domain that a shard takes.
pub fn portions(
    input: Input,
    map: u32,
    largest_map: i32,
    shard: Option<Shard>,
) -> impl Iterator<Item = Portion> + Clone {
    let size = 1 << largest_map.min(LARGEST_TABLE).ilog2();
    let (tables, Shard { index, count }) =
        (input.count() / size as u64, shard.unwrap_or(Shard { index: 1, count: 1 }));
    let each = tables.div_ceil(PORTIONS);
    let starts = (0..tables).step_by(each as usize).skip(index - 1).step_by(count);
    starts.map(move |start| Portion { input, map, size, tables: start..start + each })
}

fn script(portion: &Portion, inputs: &[u32]) -> Script {
    Script::new(Visual::Rgba, round_trip_calls(portion.map, portion.input.element(), inputs))
}

fn table_script(portion: &Portion, input: u32) -> Script {
    let first = input - input % portion.size as u32;
    script(portion, &(0..portion.size as u32).map(|at| first + at).collect::<Vec<u32>>())
}

/// The first of the scripts that fails alone, or else the last.
fn first_failing(worker: &mut Worker, scripts: [Script; 2]) -> Result<(Script, Verdict)> {
    let [first, second] = scripts;
    let verdict = worker.alone(&first, Options::default(), false)?;
    if verdict.status.is_failure() {
        return Ok((first, verdict));
    }
    worker.alone(&second, Options::default(), false).map(|verdict| (second, verdict))
}

/// Halves a portion that ends the worker, down to one table.
fn fatal_table(worker: &mut Worker, mut portion: Portion) -> Result<Script> {
    while portion.tables.end - portion.tables.start > 1 {
        let (start, end) = (portion.tables.start, portion.tables.end);
        let half = Portion { tables: start..start.midpoint(end), ..portion.clone() };
        portion.tables =
            if worker.sweep(&half)?.is_err() { half.tables } else { half.tables.end..end };
    }
    Ok(table_script(&portion, portion.first_input(portion.tables.start)))
}

fn readbacks(tally: &Tally, input: Input) -> Vec<Readback> {
    let bin = |nth: usize, at: usize| {
        // The band is widest just below the bin's end, where 1.0 does not yet pin it.
        let level = (at as f64 + 0.97) / BINS as f64;
        let bits = if input == Input::Float {
            (level as f32).to_bits()
        } else {
            (level * input.count() as f64) as u32
        };
        let (element, one) = (input.element(), judge::ONES[nth]);
        let ([low, high], ideal) =
            (judge::bounds(element, bits)[nth], judge::value(element, bits) * one);
        let rounding = if nth == 0 { 0.0 } else { 1.0 };
        Bin {
            error: tally.errors[at][nth],
            permitted: (ideal - low).max(high - ideal).max(rounding),
        }
    };
    let readback = |(nth, output): (usize, Element)| Readback {
        output: output.c_name().trim_start_matches("GL").into(),
        bins: (0..BINS).map(|at| bin(nth, at)).collect(),
        rounding: tally.rounding[nth],
    };
    [Element::Float, Element::Uint, Element::Ushort].into_iter().enumerate().map(readback).collect()
}

/// The worker crashed or hung during this portion, twice.
#[derive(Debug)]
struct Fatal(Portion, Status);

impl std::fmt::Display for Fatal {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("the driver crashed or hung, so the sweep stopped")
    }
}

impl std::error::Error for Fatal {}

/// Sweeps a domain. What was seen is returned even if the sweep could not be finished.
pub(crate) fn sweep(
    pool: &mut Pool,
    input: Input,
    map: u32,
    shard: Option<Shard>,
) -> (Sweep, Option<Judged>, Result<()>) {
    let (start, map_name) = (Instant::now(), gl::describe(map));
    let portions = portions(input, map, pool.profile().largest_map(), shard);
    let whole = Portion {
        input,
        map,
        size: portions.clone().next().map_or(1, |portion| portion.size),
        tables: 0..0,
    };
    let progress = Progress::new(
        portions.clone().count(),
        &format!("portions of {} on {map_name}", input.name()),
    );
    let total = Mutex::new(Tally::default());
    let (flakes, outcome) = pool.each(portions, |worker, portion, flakes| {
        let tally = match worker.sweep(&portion)? {
            Ok(tally) => tally,
            Err(once) => {
                let again = worker.sweep(&portion)?;
                let tally = again.map_err(|twice| Fatal(portion, twice.status))?;
                flakes.push(once.flaked());
                tally
            }
        };
        total.lock().unwrap_or_else(PoisonError::into_inner).add(&tally);
        progress.advance();
        Ok(())
    });
    drop(progress);
    let tally = total.into_inner().unwrap_or_else(PoisonError::into_inner);
    let mut sweep = Sweep {
        input: input.name().into(),
        map: map_name,
        inputs: tally.inputs,
        violations: tally.violations,
        examples: Vec::new(),
        readbacks: readbacks(&tally, input),
    };

    let name = format!(
        "pixelproof.sweep.{}.{}",
        input.name(),
        sweep.map.trim_start_matches("GL_PIXEL_MAP_").to_lowercase()
    );
    let concluded =
        conclude(pool.first(), &whole, &tally, outcome, &mut sweep).map(|(script, mut verdict)| {
            verdict.seconds = start.elapsed().as_secs_f64();
            if let Some(flake) = flakes.into_iter().next().filter(|_| !verdict.went_wrong()) {
                verdict = Verdict { is_flaky: true, note: flake.note, ..verdict };
            }
            judged(name, &script, verdict)
        });
    match concluded {
        Ok(judged) => (sweep, Some(judged), Ok(())),
        Err(error) => (sweep, None, Err(error)),
    }
}

/// Turns what a sweep saw into a verdict, with a script that shows it.
fn conclude(
    worker: &mut Worker,
    whole: &Portion,
    tally: &Tally,
    outcome: Result<()>,
    sweep: &mut Sweep,
) -> Result<(Script, Verdict)> {
    let mut shown = Vec::new();
    let mut note = "the sweep saw violations that its scripts alone do not repeat".to_owned();
    let mut stopped = None;
    if let Err(error) = outcome {
        let fatal = error.downcast::<Fatal>()?;
        (note, stopped) = (fatal.to_string(), Some(fatal.1));
        let script = fatal_table(worker, fatal.0)?;
        let verdict = worker.alone(&script, Options::default(), true)?;
        shown.push((script, Verdict { note: Some(note.clone()), ..verdict }));
    }
    for input in &tally.examples {
        let (script, verdict) =
            first_failing(worker, [script(whole, &[*input]), table_script(whole, *input)])?;
        sweep.examples.push(script.to_string());
        shown.push((script, verdict));
    }
    Ok(shown.into_iter().find(|(_, verdict)| verdict.status.is_failure()).unwrap_or_else(|| {
        let script = script(whole, &[0]);
        let mut verdict = match (stopped, tally.violations) {
            (Some(status), _) => Verdict::new(status, Some(note)),
            (None, 1..) => Verdict::new(Status::Fail, Some(note)),
            (None, 0) => Verdict::new(Status::Pass, None),
        };
        [Rule::MapColor, Rule::MapEndpoints]
            .into_iter()
            .chain((whole.input == Input::Float).then_some(Rule::MapClamp))
            .for_each(|rule| verdict.rules.insert(rule));
        verdict.functions = Functions::of(script.calls());
        (script, verdict)
    }))
}
