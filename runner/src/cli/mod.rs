//! The `pixelproof` command.

mod args;
mod check;
mod deqp;
mod drivers;
mod explain;
mod explore;
mod input;
mod job;
mod run;
mod saved;

use crate::interrupt::{self, Interrupted};
use crate::worker::serve_if_worker;
use anyhow::Result;
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use pixelproof_reports::internal::printable;
use std::io::Write;
use std::process::ExitCode;

const UNEXPECTED: u8 = 1;
const COULD_NOT_RUN: u8 = 2;

/// Prints a line. A reader that has left, as `head` does, is no reason to fail.
fn say(text: impl std::fmt::Display) {
    writeln!(std::io::stdout(), "{}", text.to_string().trim_end_matches('\n')).ok();
}

/// Prints text to standard error, line by line, with whatever a driver or a file put in it made safe.
fn complain(text: &str) {
    text.lines().for_each(|line| drop(writeln!(std::io::stderr(), "{}", printable(line))));
}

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
        Some(Command::Report { runs, out }) => saved::report(&runs, &out),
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
    serve_if_worker(crate::internal::open);
    let is_deqp = std::env::args_os().any(|arg| arg.as_encoded_bytes().starts_with(b"--deqp-"));
    ExitCode::from(match if is_deqp { deqp::main() } else { dispatch(Cli::parse()) } {
        Ok(code) => code,
        Err(error) if error.is::<Interrupted>() => interrupt::EXIT_CODE,
        Err(error) => {
            complain(&format!("error: {error:#}"));
            COULD_NOT_RUN
        }
    })
}
