//! The protocol of a dEQP binary, so that deqp-runner can spread the suite over cores and machines.

use super::args::seconds;
use super::output::say;
use super::{drivers, input};
use crate::drivers::Spec;
use crate::findings::Judged;
use crate::jobs::run::{Manner, run_batch};
use anyhow::{Context, Result};
use clap::Parser;
use pixelproof_oracle::Profile;
use pixelproof_reports::Status;
use pixelproof_reports::internal::printable;
use pixelproof_suites::internal::decode;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

/// deqp-runner takes silence for a hang, so verdicts are printed after this many cases at most.
const BATCH: usize = 100;
const KNOWN_FLAGS: [&str; 3] = ["--deqp-case", "--deqp-caselist-file", "--deqp-log-filename"];

#[derive(Parser)]
#[command(name = "pixelproof")]
struct Args {
    #[arg(long)]
    driver: Option<Spec>,
    #[arg(long, default_value = "10", value_parser = seconds)]
    timeout: Duration,
    #[arg(long, value_delimiter = ',', required_unless_present = "deqp_caselist_file")]
    deqp_case: Vec<String>,
    #[arg(long)]
    deqp_caselist_file: Option<PathBuf>,
    #[arg(long)]
    deqp_log_filename: Option<PathBuf>,
}

/// What an `info` case reports.
fn info(name: &str, profile: &Profile) -> Option<Vec<String>> {
    match name.split_once(".info.")?.1 {
        "vendor" => Some(vec![profile.vendor.clone()]),
        "renderer" => Some(vec![profile.renderer.clone()]),
        "version" => Some(vec![profile.version_text.clone()]),
        "extensions" => Some(profile.extensions.iter().cloned().collect()),
        _ => None,
    }
}

fn report(
    log: &mut dyn Write,
    name: &str,
    status: Status,
    remark: &str,
    texts: &[String],
) -> Result<()> {
    let word = match status {
        Status::Skip => "NotSupported".into(),
        Status::Warn => "QualityWarning".into(),
        _ => status.to_string(),
    };
    let xml = |text: &str| {
        printable(text)
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;")
    };
    let texts: String = texts.iter().map(|text| format!(" <Text>{}</Text>\n", xml(text))).collect();
    let entry = format!(
        "#beginTestCaseResult {}\n<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <TestCaseResult Version=\"0.3.4\" CasePath=\"{}\" CaseType=\"SelfValidate\">\n\
         {texts} <Result StatusCode=\"{word}\">{}</Result>\n</TestCaseResult>\n\n#endTestCaseResult\n",
        printable(name),
        xml(name),
        xml(remark),
    );
    log.write_all(entry.as_bytes()).context("cannot write the log")?;
    say(format_args!("Test case '{}'..\n  {word} ({})", printable(name), printable(remark)));
    Ok(())
}

fn remark(Judged { verdict, .. }: &Judged) -> String {
    let detail = verdict.failure.as_ref().map(|failure| &failure.detail);
    let mismatch = detail.map(|detail| {
        format!(
            "{}: {} {}: expected {}, observed {}",
            detail.rule, detail.call, detail.place, detail.expected, detail.observed
        )
    });
    mismatch.or(verdict.note.clone()).unwrap_or_else(|| verdict.status.to_string())
}

pub(super) fn main() -> Result<u8> {
    // dEQP has many flags, such as those of its shader cache, that mean nothing here.
    let is_foreign = |arg: &str| {
        arg.starts_with("--deqp-")
            && !KNOWN_FLAGS.contains(&arg.split('=').next().unwrap_or_default())
    };
    let args =
        Args::parse_from(std::env::args_os().filter(|arg| !is_foreign(&arg.to_string_lossy())));
    let mut names = args.deqp_case;
    if let Some(path) = &args.deqp_caselist_file {
        let text = decode(&input::read(path)?);
        names.extend(
            text.lines()
                .map(|line| line.trim().trim_start_matches("TEST: ").to_owned())
                .filter(|name| !name.is_empty()),
        );
    }
    let mut log: Box<dyn Write> = match &args.deqp_log_filename {
        Some(path) => Box::new(
            File::create(path)
                .with_context(|| format!("cannot make the log {}", input::name(path)))?,
        ),
        None => Box::new(std::io::sink()),
    };
    let (_, mut worker) = drivers::open(args.driver.as_ref(), args.timeout)?;

    let (mut positions, mut failed) = (Vec::new(), false);
    for name in &names {
        match (info(name, &worker.profile), input::position(name)) {
            (Some(texts), _) => report(&mut log, name, Status::Pass, "Pass", &texts)?,
            (None, Some(position)) => positions.push(position),
            (None, None) => report(
                &mut log,
                name,
                Status::Fail,
                &format!("there is no such case{}", input::suggest_case(name)),
                &[],
            )
            .map(|()| failed = true)?,
        }
    }
    for batch in positions.chunks(BATCH) {
        let mut verdicts = Vec::new();
        run_batch(&mut worker, batch, Manner { fresh: false }, &mut |judged| {
            verdicts.push(judged)
        })?;
        verdicts.sort_by_cached_key(|judged| {
            batch.iter().position(|position| Some(*position) == input::position(&judged.name))
        });
        for judged in verdicts {
            failed |= judged.verdict.status.is_failure();
            report(&mut log, &judged.name, judged.verdict.status, &remark(&judged), &[])?;
        }
    }
    say("\nDONE!");
    Ok(failed.into())
}
