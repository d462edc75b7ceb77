//! Mesa's workers are forked from a nursery and have a `malloc` of their own, which must not show.

use crate::support::{Workplace, lacks, lacks_c_toolchain, lacks_driver};
use pixelproof_reports::Status;
use std::collections::BTreeSet;

/// Among them are a Pass, a Fail, a Crash and a Timeout.
const CASES: &str = "--filter list.error.* --filter read_pixels.format.stencil_index.*";

/// The processes whose environment has this text.
fn processes_with(text: &str) -> usize {
    let has_text = |process: &std::fs::DirEntry| {
        let environment = std::fs::read(process.path().join("environ")).unwrap_or_default();
        String::from_utf8_lossy(&environment).contains(text)
    };
    std::fs::read_dir("/proc").unwrap().flatten().filter(has_text).count()
}

#[test]
fn a_preloaded_library_is_loaded_by_each_worker_and_the_reports_are_the_same() {
    if lacks_driver("llvmpipe") || lacks_c_toolchain() {
        return;
    }
    let (forked, started) = (Workplace::new(), Workplace::new().with("LD_PRELOAD", "./log.so"));
    let source = r#"#include <stdio.h>
        __attribute__((constructor)) static void load(void) {
            FILE *log = fopen("loads", "a"); fputs(".", log); fclose(log);
        }"#;
    forked.write("log.c", source);
    let mut gcc = forked.tool("gcc", "-shared -fPIC log.c -o");
    assert!(gcc.arg(started.path("log.so")).status().unwrap().success());
    for place in [&forked, &started] {
        place.run(&format!("run --driver llvmpipe --jobs 1 {CASES} --out out")).exits(1);
    }
    let statuses: Vec<Status> = forked.results("out").cases.iter().map(|it| it.status).collect();
    let deaths = statuses.iter().filter(|status| **status > Status::Fail).count();
    assert!(started.read("loads").len() > deaths + 1);
    let wanted = [Status::Pass, Status::Fail, Status::Crash, Status::Timeout];
    assert!(BTreeSet::from_iter(statuses).is_superset(&wanted.into()));
    assert_eq!(forked.verdicts("out"), started.verdicts("out"));
    assert_eq!(forked.read("out/report.md"), started.read("out/report.md"));
}

#[test]
fn no_process_outlives_a_killed_runner() {
    if lacks_driver("llvmpipe") {
        return;
    }
    let mark = format!("of_test_{}", std::process::id());
    let place = Workplace::new().with("PIXELPROOF_TEST_MARK", &mark);
    let mut runner = place.command("fuzz --driver llvmpipe --seconds 600 --jobs 2");
    let quiet = std::process::Stdio::null;
    let mut runner = runner.stdout(quiet()).stderr(quiet()).spawn().unwrap();
    let comes_to = |is_reached: fn(usize) -> bool| {
        (0..6000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            is_reached(processes_with(&mark))
        })
    };
    // The runner, the nursery and two workers.
    let has_all = comes_to(|count| count >= 4);
    runner.kill().unwrap();
    runner.wait().unwrap();
    assert!(has_all && comes_to(|count| count == 0));
}

#[test]
fn the_command_runs_under_the_c_librarys_heap_checker() {
    let place =
        Workplace::new().with("LD_PRELOAD", "libc_malloc_debug.so.0").with("MALLOC_CHECK_", "3");
    let has_checker = place.tool("true", "").output().unwrap().stderr.is_empty();
    if !lacks("glibc's heap checker", has_checker) && !lacks_driver("llvmpipe") {
        place.run("run --driver llvmpipe --filter map.r_to_r.size_3.fv").exits(0).says("1 Pass");
    }
}
