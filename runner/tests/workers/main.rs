//! The command on drivers that misbehave. This program is also that command, and its workers.

#[path = "../doubles/mod.rs"]
mod doubles;
mod drivers;
mod effort;
mod findings;
mod helpers;
mod isolation;
mod recovery;
mod snapshots;
#[path = "../support/mod.rs"]
mod support;

use libtest_mimic::{Arguments, Trial};
use support::Workplace;

const AS_COMMAND: &str = "PIXELPROOF_TEST_AS_COMMAND";

/// The command, heeding an interrupt even if the tests run in the background, where it is ignored.
fn interruptible(place: &Workplace, args: &str) -> std::process::Command {
    if !cfg!(target_os = "linux") {
        return place.command(args);
    }
    let mut command = place.tool("env", "--default-signal=INT");
    command.arg(std::env::current_exe().unwrap()).args(args.split_whitespace());
    command
}

fn workplace() -> Workplace {
    Workplace::of(std::env::current_exe().unwrap()).with(AS_COMMAND, "1")
}

fn trial(name: impl Into<String>, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}

/// A trial for each function, by its name.
#[macro_export]
macro_rules! named_trials {
    ($($test:ident),* $(,)?) => { [$($crate::trial(stringify!($test), $test)),*] };
}

fn main() -> std::process::ExitCode {
    pixelproof::internal::serve_if_worker(drivers::open);
    if std::env::var_os(AS_COMMAND).is_some() {
        return pixelproof::internal::main();
    }
    let trials = [
        isolation::trials(),
        helpers::trials(),
        recovery::trials(),
        effort::trials(),
        findings::trials(),
        snapshots::trials(),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials.into_iter().flatten().collect()).exit_code()
}
