//! The suite as named tests in someone's own `cargo test`.

use crate::drivers::{Driver, DriverError};
use crate::findings::Judged;
use crate::jobs::record;
use crate::jobs::run::{Manner, run_batch};
use crate::workers::{Launcher, Worker, serve_if_worker};
use libtest_mimic::{Arguments, Completion, Failed, Trial};
use pixelproof_reports::internal::{detail_text, printable};
use pixelproof_reports::{Baseline, Outcome, Status};
use pixelproof_suites::cases;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const TIMEOUT: Duration = Duration::from_secs(30);

/// Workers that no test is using, or why none can be started.
type Idle = Mutex<Result<Vec<Worker>, String>>;

fn judge(position: usize, idle: &Idle) -> Result<Judged, String> {
    let lock = || idle.lock().unwrap_or_else(PoisonError::into_inner);
    let spare = lock().as_mut().map_err(|cause| cause.clone())?.pop();
    let started = spare.map_or_else(
        || Worker::start(&Launcher { driver: "own".into(), environment: Vec::new() }, TIMEOUT),
        Ok,
    );
    let mut worker = started
        .map_err(|error| printable(&format!("{error:#}")))
        .inspect_err(|cause| *lock() = Err(cause.clone()))?;
    let mut result = None;
    let outcome = run_batch(&mut worker, &[position], Manner { fresh: false }, &mut |judged| {
        result = Some(judged)
    });
    lock().iter_mut().zip([worker]).for_each(|(idle, worker)| idle.push(worker));
    outcome
        .map_err(|error| printable(&format!("{error:#}")))
        .and(result.ok_or_else(|| "the case was not run".into()))
}

fn conclude(judged: Judged, baseline: &Baseline) -> Result<Completion, Failed> {
    let case = record::case_result(judged, baseline);
    match case.outcome() {
        Outcome::Plain(Status::Skip) => Ok(Completion::ignored_with(case.note.unwrap_or_default())),
        Outcome::UnexpectedImprovement(status) => {
            Err(format!("the baseline lists a failure, but the verdict is {status}").into())
        }
        outcome if outcome.is_unexpected() => {
            let detail = case
                .detail
                .map(|detail| detail_text(&detail, &record::Coverage::default().finish().0));
            Err(format!(
                "{}\n{}For a baseline: {},{0}",
                case.status,
                detail.unwrap_or_default(),
                case.name
            )
            .into())
        }
        _ => Ok(Completion::Completed),
    }
}

/// The `main` of a test target with `harness = false`: one test for each case of the suite.
///
/// `baseline` holds `name,Status` lines for the cases that are known to fail. A test fails when its
/// case fails and is not listed, or is listed and passes; a case that the driver cannot run is
/// ignored. The driver lives in copies of the test program, each of which calls `open` once, so a
/// crash or a hang fails only its own test. Call this first in `main`.
pub fn test_main<D: Driver + 'static>(
    open: impl FnOnce() -> Result<D, DriverError>,
    baseline: &str,
) -> ExitCode {
    serve_if_worker(|_| Ok(Box::new(open()?)));
    let baseline = match baseline.parse::<Baseline>() {
        Ok(baseline) => baseline,
        Err(error) => {
            eprintln!("error: the baseline, {error}");
            return ExitCode::from(2);
        }
    };
    let shared = Arc::new((baseline, Idle::new(Ok(Vec::new()))));
    let trials = cases().iter().enumerate().map(|(position, case)| {
        let shared = Arc::clone(&shared);
        Trial::ignorable_test(case.name(), move || conclude(judge(position, &shared.1)?, &shared.0))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
