//! The named cases: the first look, `run` and `list`.

use super::args::{JobArgs, RunArgs, Selection};
use super::job::{Job, Shown, USUAL_FOLDER};
use super::output::{complain, say};
use super::{drivers, input};
use crate::drivers::Spec;
use crate::execution::case_at;
use crate::jobs::batches::batches;
use crate::jobs::suite;
use crate::workers::interrupt::Interrupted;
use anyhow::{Context, Result};
use pixelproof_reports::internal::{Command, recall_findings};
use std::path::{Path, PathBuf};

pub(super) fn list(selection: &Selection) -> Result<u8> {
    let chosen = selection.positions()?;
    let mut names: Vec<&str> = batches(&chosen, selection.shard)
        .concat()
        .into_iter()
        .map(|at| case_at(at).name())
        .collect();
    names.sort_unstable();
    if !names.is_empty() {
        say(names.join("\n"));
    }
    Ok(0)
}

fn run(mut job: Job, chosen: &[usize], args: &RunArgs) -> Result<u8> {
    let (selection, results) = (&args.selection, &mut job.results);
    results.filters.clone_from(&selection.filter);
    results.excludes.clone_from(&selection.exclude);
    results.only_functions = selection.functions()?.into_iter().map(str::to_owned).collect();
    results.thorough = selection.thorough;
    results.shards.extend(selection.shard);
    let mut batches = batches(chosen, selection.shard);
    if args.isolate {
        batches = batches.into_iter().flat_map(|batch| batch.chunks(1)).collect();
    }
    let (judged, outcome) =
        suite::run(&mut job.pool, chosen, &batches, &job.baseline.clone().unwrap_or_default());
    job.finish(judged, outcome, if args.verbose { Shown::EveryFailure } else { Shown::FewFailures })
}

/// A baseline that is one of the files that the run writes, and the name that it is moved to.
fn endangered(baseline: &Path, bytes: &[u8], out: &Path) -> Result<Option<(PathBuf, PathBuf)>> {
    let mut own = ["failures.csv", "results.csv", "known-findings.csv"]
        .into_iter()
        .map(|name| out.join(name));
    let real = baseline.canonicalize().ok();
    let Some(own) = own.find(|own| real.is_some() && own.canonicalize().ok() == real) else {
        return Ok(None);
    };
    let names = (1..=1000)
        .map(|nth| if nth == 1 { "baseline.csv".into() } else { format!("baseline-{nth}.csv") });
    let is_free = |path: &PathBuf| {
        path.symlink_metadata().is_err() || std::fs::read(path).is_ok_and(|kept| kept == bytes)
    };
    let refuge = names
        .map(|name: String| out.join(name))
        .find(is_free)
        .context("too many kept baselines")?;
    Ok(Some((own, refuge)))
}

/// Opens the job once the baseline is out of its way. If that fails, all is as it was.
fn open_beside(args: &JobArgs, baseline: &Path, bytes: &[u8]) -> Result<Job> {
    let open =
        |input: &Path| Job::open(args, Command::Run, Some(USUAL_FOLDER.into()), &[input.into()]);
    let out = args.out.as_deref().unwrap_or(Path::new(USUAL_FOLDER));
    let Some((own, refuge)) = endangered(baseline, bytes, out)? else { return open(baseline) };
    let was_kept = refuge.exists();
    std::fs::rename(&own, &refuge)
        .with_context(|| format!("cannot keep the baseline as {}", input::name(&refuge)))?;
    let job = open(&refuge);
    match &job {
        Ok(_) => complain(&format!(
            "This run writes {}, so the baseline is kept as {}.",
            input::name(baseline),
            input::name(&refuge)
        )),
        Err(_) if was_kept => _ = std::fs::copy(&refuge, &own),
        Err(_) => _ = std::fs::rename(&refuge, &own),
    }
    job
}

pub(super) fn gate(job: &JobArgs, args: &RunArgs) -> Result<u8> {
    let (job, chosen) = args.selection.positions_during(|| open(job, args.baseline.as_deref()))?;
    run(job, &chosen, args)
}

fn open(job: &JobArgs, baseline: Option<&Path>) -> Result<Job> {
    let Some(path) = baseline else {
        return Job::open(job, Command::Run, Some(USUAL_FOLDER.into()), &[]);
    };
    let (mut baseline, bytes, notes) = input::baseline(path)?;
    recall_findings(&mut baseline, path);
    let mut job = open_beside(job, path, &bytes)?;
    (job.baseline, job.results.notes) = (Some(baseline), notes);
    Ok(job)
}

pub(super) fn first_look(args: &JobArgs) -> Result<u8> {
    let open = || match drivers::open(args.driver.as_ref(), args.timeout) {
        Err(error) if args.driver.is_none() && !error.is::<Interrupted>() => {
            complain(&format!(
                "{error:#}\nMeanwhile, this is a run on the oracle, which is not a real driver.\n "
            ));
            drivers::open(Some(&Spec::Oracle), args.timeout)
        }
        opened => opened,
    };
    let open = || Job::with_driver(args, Command::Run, Some(USUAL_FOLDER.into()), &[], open);
    let args = RunArgs::default();
    let (job, chosen) = args.selection.positions_during(open)?;
    run(job, &chosen, &args).map(|_| 0)
}
