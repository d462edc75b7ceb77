//! No driver ends a run: not by failing once, by losing its contexts, or by being slow.

use crate::doubles::Tampered;
use crate::doubles::tampering::On;
use crate::workplace;
use libtest_mimic::Trial;
use pixelproof::oracle::internal::Window;
use pixelproof::oracle::{Call, Observation, Profile, Visual};
use pixelproof::{Driver, DriverError, Reference};
use pixelproof_reports::Status;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::Duration;

const CASES: &str = "--filter map.r_to_r.size_*.fv --jobs 1 --out out";

/// How often this has been asked before, by any of the run's processes.
fn count(event: &str) -> u64 {
    let mut file = std::fs::File::options().create(true).append(true).open(event).unwrap();
    file.write_all(b".").unwrap();
    file.metadata().unwrap().len() - 1
}

fn is_trigger(call: &Call) -> bool {
    call.name() == "glPixelMapfv" && call.number("size") == Some(3.0)
}

/// The reference, with something done before each new context and each call.
struct Troubled {
    reference: Reference,
    opening: fn(Window) -> Result<(), DriverError>,
    calling: fn(&Call),
}

impl Driver for Troubled {
    fn profile(&self) -> Profile {
        self.reference.profile()
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.restart_with(visual.into())
    }

    fn restart_with(&mut self, window: Window) -> Result<(), DriverError> {
        (self.opening)(window)?;
        self.reference.restart_with(window)
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        (self.calling)(call);
        self.reference.call(call, observation);
    }
}

fn resets(call: &Call) {
    if is_trigger(call) && count("reset") == 0 {
        std::process::abort();
    }
}

fn has_reset() -> bool {
    std::path::Path::new("reset").exists()
}

pub fn open(name: &str) -> Option<Box<dyn Driver>> {
    let troubled = |opening, calling| {
        Some(Box::new(Troubled { reference: Reference::default(), opening, calling }) as _)
    };
    match name {
        "crashes_once" => troubled(|_| Ok(()), resets),
        "is_wrong_once" => {
            Some(Box::new(Tampered::new(On("glPixelMapfv").does(|gl, call, observation| {
                if !is_trigger(call) || count("wrong") > 0 {
                    gl.pass(call, observation);
                }
            }))))
        }
        "crashes_for_indices" => troubled(
            |window| if window.visual == Visual::Rgba { Ok(()) } else { std::process::abort() },
            |_| {},
        ),
        "comes_back" => troubled(
            |_| {
                if has_reset() && count("attempt") < 5 { Err("device busy".into()) } else { Ok(()) }
            },
            resets,
        ),
        "never_comes_back" => {
            troubled(|_| if has_reset() { Err("device lost".into()) } else { Ok(()) }, resets)
        }
        "crawls" => troubled(|_| Ok(()), |_| std::thread::sleep(Duration::from_millis(2))),
        _ => None,
    }
}

fn flakes(driver: &str, seen: &str) {
    let place = workplace();
    place.run(&format!("run --driver osmesa:{driver} {CASES}")).exits(0).says(seen);
    let odd: Vec<String> =
        place.verdicts("out").into_iter().filter(|line| !line.ends_with(",Pass")).collect();
    assert_eq!(odd, ["pixelproof.map.r_to_r.size_3.fv,Flake"]);
    assert!(place.results("out").findings.is_empty());
}

fn a_crash_that_does_not_repeat_is_a_flake() {
    flakes("crashes_once", "once gave Crash (the process ended");
}

fn a_wrong_answer_that_does_not_repeat_is_a_flake() {
    flakes("is_wrong_once", "GL_PIXEL_MAP_R_TO_R_SIZE");
}

fn a_context_that_crashes_costs_only_the_cases_that_need_it() {
    let place = workplace();
    place
        .run(&format!(
            "run --driver osmesa:crashes_for_indices --filter index_mode.bitmap* {CASES}"
        ))
        .exits(0);
    let results = place.results("out");
    assert!(results.complete && results.cases.iter().any(|case| case.status == Status::Skip));
    for case in results.cases {
        let status = if case.name.contains("index_mode") { Status::Skip } else { Status::Pass };
        assert_eq!(case.status, status, "{case:?}");
    }
}

fn a_driver_that_comes_back_is_waited_for() {
    let place = workplace();
    place.run(&format!("run --driver osmesa:comes_back {CASES}")).exits(0).says("device busy");
    let listed = place.run("list --filter map.r_to_r.size_*.fv").stdout.lines().count();
    assert_eq!(place.results("out").cases.len(), listed);
}

fn a_driver_that_never_comes_back_leaves_its_results_and_the_reason() {
    let place = workplace();
    place
        .run(&format!("run --driver osmesa:never_comes_back --timeout 0.5 {CASES}"))
        .exits(2)
        .says("device lost");
    let results = place.results("out");
    assert!(!results.complete && results.notes.iter().any(|note| note.contains("no new context")));
    assert!(results.cases.iter().any(|case| case.status == Status::Pass));
    assert!(
        results
            .cases
            .iter()
            .any(|case| case.status == Status::Crash && case.name.ends_with("size_3.fv"))
    );
}

/// Its one portion has 65,536 calls, so it would be a Timeout if progress did not count.
fn a_slow_sweep_is_no_failure() {
    let place = workplace();
    let mut command = crate::interruptible(
        &place,
        "sweep --driver osmesa:crawls --input uint --shard 1/1024 --timeout 1 --jobs 1",
    );
    let mut runner = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    std::thread::sleep(Duration::from_secs(4));
    place.tool("sh", "-c").arg(format!("kill -INT {}", runner.id())).status().unwrap();
    assert_eq!(runner.wait().unwrap().code(), Some(130));
}

/// deqp-runner charges a silence to the case that it has seen begin.
fn a_case_is_announced_to_deqp_runner_before_it_hangs() {
    let (place, cases) =
        (workplace(), "pixelproof.map.r_to_r.size_2.fv,pixelproof.map.r_to_r.size_3.fv");
    let mut command =
        place.command(&format!("--driver osmesa:hangs --timeout 600 --deqp-case={cases}"));
    let mut runner = command.stdout(Stdio::piped()).spawn().unwrap();
    let lines: Vec<String> =
        BufReader::new(runner.stdout.take().unwrap()).lines().take(3).flatten().collect();
    runner.kill().unwrap();
    runner.wait().unwrap();
    assert_eq!(lines[1..], ["  Pass (Pass)", "Test case 'pixelproof.map.r_to_r.size_3.fv'.."]);
}

pub fn trials() -> Vec<Trial> {
    crate::named_trials![
        a_crash_that_does_not_repeat_is_a_flake,
        a_wrong_answer_that_does_not_repeat_is_a_flake,
        a_context_that_crashes_costs_only_the_cases_that_need_it,
        a_driver_that_comes_back_is_waited_for,
        a_driver_that_never_comes_back_leaves_its_results_and_the_reason,
        a_slow_sweep_is_no_failure,
        a_case_is_announced_to_deqp_runner_before_it_hangs,
    ]
    .into()
}
