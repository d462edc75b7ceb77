//! `check`: the user's own scripts.

use super::args::JobArgs;
use super::input;
use super::job::{Job, Shown};
use super::output::{COULD_NOT_RUN, complain};
use crate::jobs;
use anyhow::Result;
use pixelproof_oracle::{Profile, Refusal};
use pixelproof_reports::internal::Command;
use pixelproof_suites::Script;
use pixelproof_suites::internal::Replay;
use std::path::{Path, PathBuf};
use std::sync::Arc;

fn load(path: &Path) -> Result<Script, String> {
    let bytes = input::read(path).map_err(|error| format!("error: {error:#}"))?;
    Script::from_bytes(&bytes).map_err(|error| error.render(&path.to_string_lossy()))
}

/// Follows the whole script with the oracle, so that none of it is sent if any of it is refused.
fn vet(path: &Path, script: &Script, profile: &Arc<Profile>) -> Result<(), String> {
    let Ok(mut replay) = Replay::new(profile, script.window(), &[]) else { return Ok(()) };
    match replay.whole(script) {
        Ok(()) | Err(Refusal::Lacking(_)) => Ok(()),
        Err(refusal) => Err(match script.steps.get(replay.calls.len()) {
            Some(step) => format!(
                "error: {}:{}: {}: {refusal}",
                input::name(path),
                step.line,
                step.call.name()
            ),
            None => format!("error: {}: at the script's end: {refusal}", input::name(path)),
        }),
    }
}

/// Prints every error, and says whether there was none.
fn all_fine<T>(results: impl Iterator<Item = Result<T, String>>) -> Option<Vec<T>> {
    let checked: Vec<Option<T>> =
        results.map(|result| result.inspect_err(|message| complain(message)).ok()).collect();
    checked.into_iter().collect()
}

pub(super) fn check(args: &JobArgs, files: &[PathBuf]) -> Result<u8> {
    let mut files: Vec<PathBuf> = files.into();
    files.sort();
    files.dedup();
    let Some(scripts) = all_fine(files.iter().map(|path| load(path))) else {
        return Ok(COULD_NOT_RUN);
    };
    let mut job = Job::open(args, Command::Check, None, &files)?;
    let profile = job.pool.profile();
    if all_fine(files.iter().zip(&scripts).map(|(path, script)| vet(path, script, &profile)))
        .is_none()
    {
        return Ok(COULD_NOT_RUN);
    }
    let named: Vec<(String, &Script)> =
        files.iter().map(|path| path.to_string_lossy().into()).zip(&scripts).collect();
    let (judged, outcome) = jobs::check::check(&mut job.pool, &named);
    job.finish(judged, outcome, Shown::Every)
}
