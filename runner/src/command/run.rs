//! The named cases: the first look, `run` and `list`.

use super::args::{JobArgs, RunArgs, Selection};
use super::job::{Job, USUAL_FOLDER};
use super::output::{complain, say};
use super::{drivers, input};
use crate::drivers::Spec;
use crate::jobs::progress::Progress;
use crate::jobs::run::{self as suite, Manner};
use crate::workers::interrupt::{self, Interrupted};
use anyhow::{Context, Result, bail};
use globset::GlobBuilder;
use pixelproof_reports::internal::{CaseResult, Command, printable};
use pixelproof_suites::cases;
use std::path::Path;
use std::time::Instant;

/// Up to this many unexpected cases are printed with their mismatch, without being asked for.
const FEW: usize = 10;

/// The positions of the cases that match any filter, with or without their first word.
fn select(filters: &[String]) -> Result<Vec<usize>> {
    let mut chosen = vec![filters.is_empty(); cases().len()];
    for filter in filters {
        let glob = GlobBuilder::new(filter.trim()).case_insensitive(true).build();
        let glob = glob
            .with_context(|| format!("the filter {} is not a glob", printable(filter)))?
            .compile_matcher();
        let matches = |name: &str| {
            glob.is_match(name) || name.split_once('.').is_some_and(|(_, rest)| glob.is_match(rest))
        };
        let found: Vec<usize> =
            (0..cases().len()).filter(|at| matches(cases()[*at].name())).collect();
        if found.is_empty() {
            let is_part = cases().iter().any(|case| case.name().contains(filter.as_str()));
            let help = if is_part {
                format!("; did you mean '*{filter}*'?")
            } else {
                input::suggest_case(filter)
            };
            bail!("no case matches the filter {}{help}", printable(filter));
        }
        found.into_iter().for_each(|at| chosen[at] = true);
    }
    Ok((0..chosen.len()).filter(|at| chosen[*at]).collect())
}

pub(super) fn list(selection: &Selection) -> Result<u8> {
    let chosen = select(&selection.filter)?;
    let names: Vec<&str> = suite::batches(&chosen, selection.shard)
        .concat()
        .into_iter()
        .map(|at| cases()[at].name())
        .collect();
    if !names.is_empty() {
        say(names.join("\n"));
    }
    Ok(0)
}

fn run(mut job: Job, chosen: &[usize], args: &RunArgs) -> Result<u8> {
    let batches = suite::batches(chosen, args.selection.shard);
    job.results.filters.clone_from(&args.selection.filter);
    job.results.shards.extend(args.selection.shard);
    let progress = Progress::new(batches.iter().map(|batch| batch.len()).sum(), "cases");
    let (judged, outcome) = job.pool.each(batches.into_iter(), |worker, batch, out| {
        batch.chunks(if args.isolate { 1 } else { batch.len() }).try_for_each(|batch| {
            suite::run_batch(worker, batch, Manner { fresh: true }, &mut |judged| {
                out.push(judged);
                progress.advance();
            })
        })
    });
    drop(progress);
    job.finish(judged, outcome, |cases| {
        let failed: Vec<&CaseResult> = cases
            .iter()
            .filter(|case| case.status.is_failure() && case.outcome().is_unexpected())
            .collect();
        if args.verbose || failed.len() <= FEW { failed } else { Vec::new() }
    })
}

/// A run writes its own failures.csv, which would replace a baseline that is last run's.
fn keep_if_overwritten(path: &Path, bytes: &[u8], out: &Path) -> Result<()> {
    if path.canonicalize().is_ok_and(|path| {
        ["failures.csv", "results.csv"]
            .iter()
            .any(|name| out.join(name).canonicalize().is_ok_and(|own| own == path))
    }) && !bytes.is_empty()
    {
        let names = (1..).map(|nth| {
            out.join(if nth == 1 { "baseline.csv".into() } else { format!("baseline-{nth}.csv") })
        });
        let copy = names
            .take(1000)
            .find(|copy| std::fs::read(copy).map_or(true, |kept| kept == bytes))
            .context("too many kept baselines")?;
        std::fs::write(&copy, bytes)
            .with_context(|| format!("cannot keep the baseline as {}", input::name(&copy)))?;
        complain(&format!(
            "This run replaces {}, so the baseline is kept as {}.",
            input::name(path),
            input::name(&copy)
        ));
    }
    Ok(())
}

pub(super) fn gate(job: &JobArgs, args: &RunArgs) -> Result<u8> {
    let chosen = select(&args.selection.filter)?;
    let baseline = args
        .baseline
        .as_deref()
        .map(|path| input::baseline(path).map(|read| (path, read)))
        .transpose()?;
    let mut job = Job::open(job, Command::Run, Some(USUAL_FOLDER.into()))?;
    if let Some((path, (baseline, bytes, notes))) = baseline {
        job.out.iter().try_for_each(|out| keep_if_overwritten(path, &bytes, out))?;
        (job.baseline, job.results.has_baseline, job.results.notes) = (baseline, true, notes);
    }
    run(job, &chosen, args)
}

pub(super) fn first_look(args: &JobArgs) -> Result<u8> {
    interrupt::listen();
    let start = Instant::now();
    let opened = match drivers::open(args.driver.as_ref(), args.timeout) {
        Err(error) if args.driver.is_none() && !error.is::<Interrupted>() => {
            complain(&format!(
                "{error:#}\nMeanwhile, this is a run on the oracle, which is not a real driver.\n "
            ));
            drivers::open(Some(&Spec::Oracle), args.timeout)?
        }
        opened => opened?,
    };
    let job = Job::new(args, Command::Run, Some(USUAL_FOLDER.into()), opened, start)?;
    run(job, &select(&[])?, &RunArgs::default()).map(|_| 0)
}
