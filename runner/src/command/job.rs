//! What the commands that judge a driver share: its workers, and turning verdicts into reports.

use super::args::JobArgs;
use super::output::{UNEXPECTED, say};
use super::{drivers, input};
use crate::drivers::Spec;
use crate::findings;
use crate::findings::Judged;
use crate::jobs::record::{Coverage, case_result};
use crate::workers::interrupt::{self, Interrupted};
use crate::workers::{Pool, Worker};
use anyhow::{Context, Result};
use pixelproof_reports::Baseline;
use pixelproof_reports::internal::{
    self, CaseResult, Command, DriverInfo, FORMAT, Results, printable,
};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Where results go when `--out` is not given.
pub(super) const USUAL_FOLDER: &str = "pixelproof-results";

pub(super) struct Job {
    pub pool: Pool,
    pub results: Results,
    pub baseline: Baseline,
    /// Set where not every judged script is kept as a case.
    pub coverage: Option<Coverage>,
    pub out: Option<PathBuf>,
    start: Instant,
}

impl Job {
    pub fn open(args: &JobArgs, command: Command, usual_out: Option<PathBuf>) -> Result<Self> {
        interrupt::listen();
        let start = Instant::now();
        let (spec, worker) = drivers::open(args.driver.as_ref(), args.timeout)?;
        Self::new(args, command, usual_out, (spec, worker), start)
    }

    pub fn new(
        args: &JobArgs,
        command: Command,
        usual_out: Option<PathBuf>,
        (spec, worker): (Spec, Worker),
        start: Instant,
    ) -> Result<Self> {
        let out = args.out.clone().or(usual_out);
        // Now, so that a long run is not wasted on a folder that cannot be made.
        out.iter().try_for_each(|out| {
            std::fs::create_dir_all(out)
                .with_context(|| format!("cannot make the folder {}", input::name(out)))
        })?;
        let profile = &worker.profile;
        let (vendor, renderer, version) =
            (profile.vendor.clone(), profile.renderer.clone(), profile.version_text.clone());
        let driver = DriverInfo {
            name: spec.to_string(),
            vendor,
            renderer,
            version,
            is_oracle: spec == Spec::Oracle,
            ..DriverInfo::default()
        };
        let results = Results {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            command,
            driver,
            ..Results::default()
        };
        let jobs = args.jobs.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        );
        Ok(Self {
            pool: Pool::new(worker, jobs),
            results,
            baseline: Baseline::default(),
            coverage: None,
            out,
            start,
        })
    }

    /// Gathers the findings, saves the results and prints them, even if `outcome` cut the run short.
    /// `detailed` picks the cases that are printed one by one. Returns the exit code.
    pub fn finish(
        mut self,
        mut judged: Vec<Judged>,
        outcome: Result<()>,
        detailed: impl Fn(&[CaseResult]) -> Vec<&CaseResult>,
    ) -> Result<u8> {
        let (findings, gathered) =
            findings::gather(&mut self.pool, &mut judged, &self.results.driver.name);
        drop(self.pool);
        let coverage = self.coverage.unwrap_or_else(|| {
            let mut coverage = Coverage::default();
            judged.iter().for_each(|judged| coverage.add(judged));
            coverage
        });
        let (results, outcome) = (&mut self.results, outcome.and(gathered));
        (results.rules, results.functions) = coverage.finish();
        results.findings = findings;
        results.cases =
            judged.into_iter().map(|judged| case_result(judged, &self.baseline)).collect();
        results.cases.sort_by(|a, b| a.name.cmp(&b.name));
        results.complete = outcome.is_ok();
        results.notes.extend(outcome.as_ref().err().map(|error| match error.is::<Interrupted>() {
            true => "The run was interrupted; these are the results so far.".into(),
            false => format!("The run stopped early: {error:#}"),
        }));
        results.seconds = (self.start.elapsed().as_secs_f64() * 1e3).round() / 1e3;

        let saved = self.out.iter().try_for_each(|out| internal::save(results, out));
        for case in detailed(&results.cases) {
            let note = case.note.as_ref().map(|note| format!(": {note}")).unwrap_or_default();
            say(format_args!("{} {}{}", case.status, printable(&case.name), printable(&note)));
            case.detail
                .iter()
                .for_each(|detail| say(internal::detail_text(detail, &results.rules) + " "));
        }
        say(internal::summary(results));
        saved?;
        self.out.iter().for_each(|out| announce(out));
        outcome.map(|()| {
            if results.cases.iter().any(|case| case.outcome().is_unexpected()) {
                UNEXPECTED
            } else {
                0
            }
        })
    }
}

pub(super) fn announce(out: &Path) {
    say(format_args!("Report: {}", input::name(&out.join("index.html"))));
}
