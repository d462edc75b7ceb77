//! The protocol of a dEQP binary, so that deqp-runner can spread the suite over cores and machines.

use super::args::seconds;
use super::output::{parsed, say};
use super::{drivers, input};
use crate::drivers::Spec;
use crate::execution::position_of;
use crate::findings::Judged;
use crate::jobs::checkup::Checkup;
use crate::jobs::series::Series;
use anyhow::{Context, Result, bail};
use clap::Parser;
use pixelproof_oracle::Profile;
use pixelproof_reports::internal::printable;
use pixelproof_reports::{Baseline, Status};
use pixelproof_suites::internal::decode;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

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
    say(format_args!("  {word} ({})", printable(remark)));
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
    // deqp-runner knows no Flake in this place, so that is a Pass which says what was seen.
    let flake =
        verdict.note.as_ref().filter(|_| verdict.is_flaky).map(|note| format!("Flake: {note}"));
    flake.or(mismatch).or(verdict.note.clone()).unwrap_or_else(|| verdict.status.to_string())
}

pub(super) fn main() -> Result<u8> {
    // dEQP has many flags, such as those of its shader cache, that mean nothing here.
    let is_foreign = |arg: &str| {
        arg.starts_with("--deqp-")
            && !KNOWN_FLAGS.contains(&arg.split('=').next().unwrap_or_default())
    };
    let own = std::env::args_os().filter(|arg| !is_foreign(&arg.to_string_lossy()));
    let args = match parsed(Args::try_parse_from(own)) {
        Ok(args) => args,
        Err(code) => return Ok(code),
    };
    let real = |path: &Option<PathBuf>| path.as_ref().and_then(|path| path.canonicalize().ok());
    if real(&args.deqp_log_filename).is_some_and(|log| Some(log) == real(&args.deqp_caselist_file))
    {
        bail!("the log would replace the case list");
    }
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

    let (mut checkup, baseline, mut failed) = (Checkup::default(), Baseline::default(), false);
    let profile = Arc::clone(&worker.profile);
    let mut names = names.iter().peekable();
    // deqp-runner charges silence to the case that it has seen begin, and times each from there.
    let begin = |name: &str| say(format_args!("Test case '{}'..", printable(name)));
    if let Some(first) = names.peek() {
        begin(first);
    }
    if names.clone().any(|name| info(name, &profile).is_none()) {
        checkup = Checkup::of(&mut worker)?;
    }
    let mut series = Series::new(&mut worker, &checkup, &baseline);
    while let Some(name) = names.next() {
        let (mut status, mut words, mut texts) = (Status::Pass, "Pass".to_owned(), Vec::new());
        match (info(name, &profile), position_of(name)) {
            (Some(info), _) => texts = info,
            (None, Some(position)) => series.run(&[position], false, &mut |judged| {
                (status, words) = (judged.verdict.status, remark(&judged));
            })?,
            (None, None) => {
                (status, words) =
                    (Status::Fail, format!("there is no such case{}", input::suggest_case(name)))
            }
        }
        failed |= status.is_failure();
        report(&mut log, name, status, &words, &texts)?;
        names.peek().into_iter().for_each(|next| begin(next));
    }
    say("\nDONE!");
    Ok(failed.into())
}
