//! `check`: the user's own scripts, C and apitrace dumps.

use super::args::JobArgs;
use super::input;
use super::job::{Job, Shown};
use super::output::{COULD_NOT_RUN, complain, say};
use crate::jobs;
use crate::jobs::abridge::{LONG, abridged};
use anyhow::Result;
use pixelproof_oracle::{Profile, Refusal};
use pixelproof_reports::internal::{Command, printable};
use pixelproof_suites::Script;
use pixelproof_suites::internal::{Reading, Replay, is_dump, read_dump, read_script};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file of the user's that has been read.
enum Input {
    /// With its bytes, to be read again if what it does depends on the driver.
    Script(Reading, Vec<u8>),
    /// Which of its calls can be judged always depends on the driver.
    Dump(Vec<u8>),
}

fn load(path: &Path) -> Result<Input, String> {
    let bytes = input::script_or_dump(path).map_err(|error| format!("error: {error:#}"))?;
    if is_dump(&bytes) {
        return Ok(Input::Dump(bytes));
    }
    let reading =
        read_script(&bytes, None).map_err(|error| error.render(&path.to_string_lossy()))?;
    Ok(Input::Script(reading, bytes))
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

/// The scripts that a file holds for this driver, each with its name. A dump has one for each of
/// its contexts.
fn scripts(
    path: &Path,
    input: Input,
    profile: &Arc<Profile>,
) -> Result<Vec<(String, Reading)>, String> {
    let name = path.to_string_lossy();
    let readings = match input {
        Input::Dump(bytes) => read_dump(&bytes, profile, &mut |blob| input::blob(path, blob))
            .map_err(|error| error.render(&name))?,
        Input::Script(mut reading, bytes) => {
            if reading.depends_on_driver {
                reading =
                    read_script(&bytes, Some(profile)).map_err(|error| error.render(&name))?;
            }
            vet(path, &reading.script, profile)?;
            vec![reading]
        }
    };
    let has_many = readings.len() > 1;
    let named = |(at, reading): (usize, Reading)| match has_many {
        true => (format!("{name} (context {})", at + 1), reading),
        false => (name.to_string(), reading),
    };
    Ok(readings.into_iter().enumerate().map(named).collect())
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
    let Some(inputs) = all_fine(files.iter().map(|path| load(path))) else {
        return Ok(COULD_NOT_RUN);
    };
    let mut job = Job::open(args, Command::Check, None, &files)?;
    let profile = job.pool.profile();
    let read = files.iter().zip(inputs).map(|(path, input)| scripts(path, input, &profile));
    let Some(mut readings) = all_fine(read) else { return Ok(COULD_NOT_RUN) };
    for (_, reading) in readings.iter_mut().flatten().filter(|it| it.1.script.steps.len() > LONG) {
        // If the driver is lost or the user interrupts, the run below says so and saves that.
        if let Ok(Some(script)) = abridged(job.pool.first(), &reading.script) {
            let (all, kept) = (reading.script.steps.len(), script.steps.len());
            reading.notes.push(format!("it goes wrong, and {kept} of its {all} calls show how."));
            reading.script = script;
        }
    }
    let mut named: Vec<(String, &Script)> = Vec::new();
    for (name, reading) in readings.iter().flatten() {
        // The summary has room for few notes, and these say what a Pass does not cover.
        let notes = reading.notes.iter().map(|note| format!("{name}: {note}"));
        notes.clone().for_each(|note| say(format_args!("note: {}", printable(&note))));
        job.results.notes.extend(notes.filter(|_| args.out.is_some()));
        named.push((name.clone(), &reading.script));
    }
    let (judged, outcome) = jobs::check::check(&mut job.pool, &named);
    job.finish(judged, outcome, Shown::Every)
}
