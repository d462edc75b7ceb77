//! A driver that crashes, exits, hangs or floods costs one case its verdict.

use crate::support::Workplace;
use crate::{trial, workplace};
use libtest_mimic::Trial;
use pixelproof_reports::Status;

/// Only one of these cases gives the red map three floats.
const CASES: &str = "--filter map.r_to_r.size_*.fv --filter map.r_to_r.values.* --out out";

fn costs_one_case(driver: &str, status: Status, how: &str) {
    let place = workplace();
    place.run(&format!("run --driver osmesa:{driver} --timeout 2 {CASES}")).exits(1).says(how);
    let results = place.results("out");
    let lost: Vec<_> = results
        .cases
        .iter()
        .filter(|case| case.status != Status::Pass)
        .map(|case| (case.name.as_str(), case.status))
        .collect();
    assert_eq!(lost, [("pixelproof.map.r_to_r.size_3.fv", status)]);
    assert!(results.complete && results.cases.len() > 20);

    let [finding] = &results.findings[..] else { panic!("{:?}", results.findings) };
    assert_eq!(
        (finding.detail.rule.as_str(), finding.script.lines().count()),
        ("call.completes", 1)
    );
    assert!(finding.detail.stderr.as_ref().is_none_or(|text| text.len() <= 2048));
}

fn chatter_does_no_harm() {
    workplace().run(&format!("run --driver osmesa:chatters {CASES}")).exits(0);
}

fn a_driver_that_dies_at_once_cannot_run() {
    workplace()
        .run("run --driver osmesa:dies_at_start")
        .exits(2)
        .says("while the driver was being opened");
}

/// Starts a run, and returns it once its one worker hangs, with that worker's process id.
#[cfg(target_os = "linux")]
fn hanging_run(place: &Workplace) -> (std::process::Child, u32) {
    let quiet = std::process::Stdio::null;
    let mut command = crate::interruptible(
        place,
        &format!("run --driver osmesa:hangs --timeout 600 --jobs 1 {CASES}"),
    );
    let runner = command.stdout(quiet()).stderr(quiet()).spawn().unwrap();
    (runner, eventually(|| std::fs::read_to_string(place.path("hanging")).ok()?.parse().ok()))
}

#[cfg(target_os = "linux")]
fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let pause = || std::thread::sleep(std::time::Duration::from_millis(20));
    (0..6000)
        .find_map(|_| {
            attempt().or_else(|| {
                pause();
                None
            })
        })
        .expect("it never happened")
}

#[cfg(target_os = "linux")]
fn ends(process: u32) {
    let is_running = || {
        std::fs::read_to_string(format!("/proc/{process}/stat"))
            .is_ok_and(|stat| !stat.contains(") Z"))
    };
    eventually(|| (!is_running()).then_some(()));
}

#[cfg(target_os = "linux")]
fn an_interrupt_keeps_the_results_so_far() {
    let place = workplace();
    let (mut runner, worker) = hanging_run(&place);
    assert!(
        place
            .tool("sh", "-c")
            .arg(format!("kill -INT {}", runner.id()))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(runner.wait().unwrap().code(), Some(130));
    ends(worker);
    let results = place.results("out");
    assert!(!results.complete && results.notes[0].contains("interrupted"));
    assert!(
        !results.cases.is_empty() && results.cases.iter().all(|case| case.status == Status::Pass)
    );
}

/// The hangup comes first, so a run that heeded it would end as interrupted.
#[cfg(target_os = "linux")]
fn a_run_under_nohup_outlives_a_hangup() {
    let place = workplace();
    let mut command = place.tool("nohup", "");
    command.arg(std::env::current_exe().unwrap());
    command.args(format!("run --driver osmesa:hangs --timeout 2 --jobs 1 {CASES}").split(' '));
    let mut runner = command
        .stdout(std::process::Stdio::null())
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    eventually(|| std::fs::metadata(place.path("hanging")).ok());
    place.tool("sh", "-c").arg(format!("kill -HUP {}", runner.id())).status().unwrap();
    assert_eq!(runner.wait().unwrap().code(), Some(1));
    assert!(place.results("out").complete);
}

#[cfg(target_os = "linux")]
fn no_worker_outlives_a_killed_runner() {
    let place = workplace();
    let (mut runner, worker) = hanging_run(&place);
    runner.kill().unwrap();
    runner.wait().unwrap();
    ends(worker);
}

fn a_failure_that_needs_predecessors_keeps_them() {
    let place = workplace();
    place.run("run --driver osmesa:leaks --filter map.g_to_g.* --filter store.* --filter transfer.* --filter stack.* --out out").exits(1);
    let results = place.results("out");
    let failed: Vec<_> = results.cases.iter().filter(|case| case.status == Status::Fail).collect();
    assert!(
        !failed.is_empty()
            && failed
                .iter()
                .all(|case| case.note.as_ref().is_some_and(|note| note.contains("passes alone")))
    );
    place
        .run(&format!("run --driver osmesa:leaks --filter {} --out alone", failed[0].name))
        .exits(0);

    let finding = &results.findings[0];
    assert!(
        finding.needs_predecessors
            && finding.script.contains("glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 31"),
        "{}",
        finding.script
    );
    place.run(&format!("check --driver osmesa:leaks out/findings/{}.gls", finding.name)).exits(1);
}

fn verdicts_do_not_depend_on_jobs_or_shards() {
    let place = workplace();
    let run = |more: &str| {
        place.run(&format!("run --driver osmesa:leaks --filter map.g_to_g.* --filter store.* --filter transfer.* --filter stack.* {more}"))
    };
    run("--jobs 1 --out one").exits(1);
    run("--jobs 5 --out five").exits(1);
    (1..=3).for_each(|shard| drop(run(&format!("--shard {shard}/3 --out shard{shard}"))));
    place.run("report shard1 shard2 shard3 --out merged").exits(0);
    assert_eq!(place.verdicts("one"), place.verdicts("five"));
    assert_eq!(place.verdicts("one"), place.verdicts("merged"));
    assert_eq!(place.read("one/report.md"), place.read("five/report.md"));
}

pub fn trials() -> Vec<Trial> {
    let endings = [
        ("aborts", Status::Crash, "the process ended"),
        ("exits", Status::Crash, "exited with code 0"),
        ("panics", Status::Crash, "the driver's own bug"),
        ("hangs", Status::Timeout, "did not return in time"),
        ("floods", Status::Timeout, "without end"),
        #[cfg(target_os = "linux")]
        ("devours", Status::Timeout, "memory"),
    ];
    let mut trials = Vec::from(endings.map(|(driver, status, how)| {
        trial(format!("a_driver_that_{driver}_costs_one_case"), move || {
            costs_one_case(driver, status, how)
        })
    }));
    trials.extend([
        trial("chatter_does_no_harm", chatter_does_no_harm),
        trial("a_driver_that_dies_at_once_cannot_run", a_driver_that_dies_at_once_cannot_run),
        trial(
            "a_failure_that_needs_predecessors_keeps_them",
            a_failure_that_needs_predecessors_keeps_them,
        ),
        trial("verdicts_do_not_depend_on_jobs_or_shards", verdicts_do_not_depend_on_jobs_or_shards),
        #[cfg(target_os = "linux")]
        trial("an_interrupt_keeps_the_results_so_far", an_interrupt_keeps_the_results_so_far),
        #[cfg(target_os = "linux")]
        trial("a_run_under_nohup_outlives_a_hangup", a_run_under_nohup_outlives_a_hangup),
        #[cfg(target_os = "linux")]
        trial("no_worker_outlives_a_killed_runner", no_worker_outlives_a_killed_runner),
    ]);
    trials
}
