//! What the commands that judge a driver share: its workers, and turning verdicts into reports.

use super::args::JobArgs;
use super::output::{UNEXPECTED, complain, say};
use super::{drivers, input};
use crate::drivers::Spec;
use crate::findings::{self, Judged};
use crate::jobs::record::{Coverage, case_results};
use crate::workers::interrupt::{self, Interrupted};
use crate::workers::{Pool, Worker};
use anyhow::{Context, Result};
use pixelproof_reports::Baseline;
use pixelproof_reports::internal::{
    self, CaseResult, Command, DriverInfo, FORMAT, OutFolder, Results, printable,
};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Where results go when `--out` is not given.
pub(super) const USUAL_FOLDER: &str = "pixelproof-results";
/// The lines of a screen, but for the one that names the report.
const SCREEN: usize = 49;

/// The cases that are printed one by one, before the summary.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shown {
    Nothing,
    /// Those that have a note.
    Noted,
    /// The unexpected failures and the flakes, if they fit on the screen with the summary.
    FewFailures,
    /// All of those, and every finding.
    EveryFailure,
    Every,
}

impl Shown {
    fn has(self, case: &CaseResult) -> bool {
        match self {
            Self::Nothing => false,
            Self::Noted => case.note.is_some(),
            Self::FewFailures | Self::EveryFailure => {
                case.is_flaky || case.status.is_failure() && case.outcome().is_unexpected()
            }
            Self::Every => true,
        }
    }

    fn print(self, results: &Results) {
        let summary = if self == Self::EveryFailure {
            internal::full_summary(results)
        } else {
            internal::summary(results)
        };
        let text = |case: &CaseResult| {
            let note = case.note.as_ref().map(|note| format!(": {note}")).unwrap_or_default();
            let detail = case
                .detail
                .iter()
                .map(|detail| internal::detail_text(detail, &results.rules) + " \n");
            format!(
                "{} {}{}\n{}",
                case.own_outcome(),
                printable(&case.name),
                printable(&note),
                String::from_iter(detail)
            )
        };
        let cases = results.cases.iter().filter(|case| self.has(case));
        let most = if self == Self::FewFailures { SCREEN } else { usize::MAX };
        let texts: String = cases.take(most).map(text).collect();
        let fits = texts.lines().count() + summary.trim_end().lines().count() <= most;
        say(if fits { texts + &summary } else { summary });
    }
}

pub(super) struct Job {
    pub pool: Pool,
    pub results: Results,
    pub baseline: Option<Baseline>,
    /// Set where not every judged script is kept as a case.
    pub coverage: Option<Coverage>,
    out: Option<OutFolder>,
    start: Instant,
}

impl Job {
    /// `inputs` are the user's files that the command reads, which its reports must not replace.
    pub fn open(
        args: &JobArgs,
        command: Command,
        usual_out: Option<PathBuf>,
        inputs: &[PathBuf],
    ) -> Result<Self> {
        Self::with_driver(args, command, usual_out, inputs, || {
            drivers::open(args.driver.as_ref(), args.timeout)
        })
    }

    pub fn with_driver(
        args: &JobArgs,
        command: Command,
        usual_out: Option<PathBuf>,
        inputs: &[PathBuf],
        open: impl FnOnce() -> Result<(Spec, Worker)>,
    ) -> Result<Self> {
        interrupt::listen();
        let start = Instant::now();
        let out =
            args.out.clone().or(usual_out).map(|out| OutFolder::claim(&out, inputs)).transpose()?;
        let (spec, worker) = open()?;
        // Now, so that a long run is not wasted on a folder that cannot be made.
        out.iter().map(OutFolder::path).try_for_each(|out| {
            std::fs::create_dir_all(out)
                .with_context(|| format!("cannot make the folder {}", input::name(out)))
        })?;
        let profile = &worker.profile;
        let driver = DriverInfo {
            name: spec.to_string(),
            vendor: profile.vendor.clone(),
            renderer: profile.renderer.clone(),
            version: profile.version_text.clone(),
            is_oracle: spec == Spec::Oracle,
            remarks: worker.remarks().into(),
        };
        let version = env!("CARGO_PKG_VERSION").into();
        let results = Results { format: FORMAT, version, command, driver, ..Results::default() };
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let pool = Pool::new(worker, args.jobs.map_or_else(cores, usize::from));
        Ok(Self { pool, results, baseline: None, coverage: None, out, start })
    }

    /// Gathers the findings, saves the results and prints them, even if `outcome` cut the run short.
    /// Returns the exit code.
    pub fn finish(
        mut self,
        mut judged: Vec<Judged>,
        outcome: Result<()>,
        shown: Shown,
    ) -> Result<u8> {
        let results = &mut self.results;
        if let Some(baseline) = &self.baseline {
            findings::recall(&mut judged, internal::known_findings(baseline));
        }
        let (mut findings, gathered) =
            findings::gather(&mut self.pool, &mut judged, &results.driver.name);
        if results.shards.is_empty() {
            findings.iter_mut().for_each(|finding| finding.causes.clear());
        }
        let setbacks = self.pool.first().setbacks().into_iter();
        results.notes.extend(
            setbacks.map(|cause| format!("For a time the driver gave no context: {cause}")),
        );
        drop(self.pool);
        let coverage = self.coverage.unwrap_or_else(|| {
            let mut coverage = Coverage::default();
            judged.iter().filter(|judged| !judged.is_probe).for_each(|judged| coverage.add(judged));
            coverage
        });
        (results.rules, results.functions) = coverage.finish();
        (results.cases, results.findings) = (case_results(judged, &findings), findings);
        self.baseline.iter().for_each(|baseline| internal::apply_baseline(results, baseline));
        let outcome = outcome.and(gathered);
        results.complete = outcome.is_ok();
        results.notes.extend(outcome.as_ref().err().map(|error| match error.is::<Interrupted>() {
            true => "The run was interrupted; these are the results so far.".into(),
            false => format!("The run stopped early: {error:#}"),
        }));
        results.seconds = (self.start.elapsed().as_secs_f64() * 1e3).round() / 1e3;

        let saved = self.out.as_ref().map(|out| out.save(results)).transpose();
        shown.print(results);
        saved?.iter().flatten().for_each(|notice| complain(notice));
        match &self.out {
            Some(out) => announce(out.path()),
            None if results.findings.is_empty() => {}
            None => {
                say("No file was written. --out DIR saves the reports, and findings/ among them.")
            }
        }
        let is_unexpected = results.cases.iter().any(|case| case.outcome().is_unexpected());
        outcome.map(|()| if is_unexpected { UNEXPECTED } else { 0 })
    }
}

pub(super) fn announce(out: &Path) {
    say(format_args!("Report: {}", input::name(&out.join("index.html"))));
}
