//! The suite as named tests in someone's own `cargo test`.

use crate::drivers::{Driver, DriverError};
use crate::findings::Judged;
use crate::jobs::checkup::Checkup;
use crate::jobs::record;
use crate::jobs::series::Series;
use crate::workers::{Launcher, Worker, serve_if_worker};
use libtest_mimic::{Arguments, Completion, Failed, Trial};
use pixelproof_reports::internal::{detail_text, printable};
use pixelproof_reports::{Baseline, Outcome, Status};
use pixelproof_suites::cases;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

const TIMEOUT: Duration = Duration::from_secs(30);

/// What the tests share.
struct Bench {
    baseline: Baseline,
    /// The first worker and what its probes showed, or why the driver cannot be had.
    opened: OnceLock<Result<(Mutex<Worker>, Checkup), String>>,
    /// Workers that no test is using.
    idle: Mutex<Vec<Worker>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Bench {
    fn judge(&self, position: usize) -> Result<Judged, String> {
        let words = |error: anyhow::Error| printable(&format!("{error:#}"));
        let opened = self.opened.get_or_init(|| {
            let launcher = Launcher { driver: "own".into(), environment: Vec::new() };
            let mut worker = Worker::start(&launcher, TIMEOUT).map_err(words)?;
            let (checkup, model) = (Checkup::of(&mut worker).map_err(words)?, worker.sibling());
            lock(&self.idle).push(worker);
            Ok((Mutex::new(model), checkup))
        });
        let (model, checkup) = opened.as_ref().map_err(String::clone)?;
        let spare = lock(&self.idle).pop();
        let (mut worker, mut result) = (spare.unwrap_or_else(|| lock(model).sibling()), None);
        let mut series = Series::new(&mut worker, checkup, &self.baseline);
        let outcome = series.run(&[position], false, &mut |judged| result = Some(judged));
        lock(&self.idle).push(worker);
        outcome.map_err(words).and(result.ok_or_else(|| "the case was not run".into()))
    }
}

fn conclude(judged: Judged, baseline: &Baseline) -> Result<Completion, Failed> {
    let case = record::case_result(judged);
    if let Some(note) = case.note.as_ref().filter(|_| case.is_flaky) {
        eprintln!("Flake: {} {}", case.name, printable(note));
        return Ok(Completion::Completed);
    }
    match baseline.outcome(&case.name, case.status) {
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
    let shared = Arc::new(Bench { baseline, opened: OnceLock::new(), idle: Mutex::default() });
    let trials = cases().iter().enumerate().map(|(position, case)| {
        let shared = Arc::clone(&shared);
        Trial::ignorable_test(case.name(), move || {
            conclude(shared.judge(position)?, &shared.baseline)
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
