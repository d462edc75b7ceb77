//! From the process's arguments to the command that they name.

use super::args::{Cli, Command};
use super::output::{COULD_NOT_RUN, complain, parsed, say, write_error};
use super::{check, deqp, drivers, explain, explore, run, saved};
use crate::workers::interrupt::{self, Interrupted};
use crate::workers::serve_for_command;
use anyhow::{Result, bail};
use clap::{CommandFactory, Parser};
use std::process::ExitCode;

fn dispatch(cli: Cli) -> Result<u8> {
    match cli.command {
        None => run::first_look(&cli.job),
        Some(Command::Run { job, run }) => run::gate(&job, &run),
        Some(Command::Check { job, files }) => check::check(&job, &files),
        Some(Command::List(selection)) => run::list(&selection),
        Some(Command::Show { case }) => explain::show(&case),
        Some(Command::Drivers) => drivers::list(),
        Some(Command::Explain { rule, all }) => explain::explain(rule.as_deref(), all),
        Some(Command::Sweep { job, input, map, shard }) => explore::sweep(&job, &input, map, shard),
        Some(Command::Fuzz { job, seed, seconds, sequences }) => {
            explore::fuzz(&job, seed, seconds, sequences)
        }
        Some(Command::Report { runs, out, verbose }) => saved::report(&runs, &out, verbose),
        Some(Command::Diff { old, new }) => saved::diff(&old, &new),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pixelproof", &mut script);
            say(String::from_utf8_lossy(&script));
            Ok(0)
        }
    }
}

/// Runs the command that the process's arguments give.
pub fn main() -> ExitCode {
    serve_for_command(crate::drivers::open_with);
    let is_deqp = std::env::args_os().any(|arg| arg.as_encoded_bytes().starts_with(b"--deqp-"));
    let outcome =
        if is_deqp { deqp::main() } else { parsed(Cli::try_parse()).map_or_else(Ok, dispatch) };
    let outcome = outcome.and_then(|code| match write_error() {
        Some(error) => bail!("cannot write to standard output: {error}"),
        None => Ok(code),
    });
    ExitCode::from(match outcome {
        Ok(code) => code,
        Err(error) if error.is::<Interrupted>() => interrupt::EXIT_CODE,
        Err(error) => {
            complain(&format!("error: {error:#}"));
            COULD_NOT_RUN
        }
    })
}
