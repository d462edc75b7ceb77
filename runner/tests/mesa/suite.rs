//! The whole suite on Mesa's software drivers.

use crate::support::{Finished, Workplace, lacks, lacks_c_toolchain, lacks_driver, repository};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{Finding, Results};
use rstest::rstest;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// One run on llvmpipe, which several tests look at.
fn llvmpipe() -> Option<&'static Results> {
    static RUN: LazyLock<Option<Results>> = LazyLock::new(|| {
        let place = Workplace::new();
        (!lacks_driver("llvmpipe"))
            .then(|| place.run("run --driver llvmpipe --out out"))
            .map(|_| place.results("out"))
    });
    RUN.as_ref()
}

/// The path of the baseline for a driver of the installed Mesa.
pub fn baseline(driver: &str) -> Option<String> {
    static VERSION: LazyLock<String> = LazyLock::new(|| {
        let place = Workplace::new();
        place.write("flush.gls", "glFlush()");
        place.run("check --driver llvmpipe flush.gls --out out");
        place.results("out").driver.version
    });
    let version = (!lacks_driver("llvmpipe") && !lacks_driver(driver)).then(|| &*VERSION)?;
    let version = version.rsplit(' ').next().unwrap().split('-').next().unwrap();
    let file = format!("fixtures/baselines/{driver}-{version}.csv");
    (!lacks(&file, repository(&file).exists())).then(|| repository(&file).display().to_string())
}

#[test]
fn llvmpipe_fails_just_the_cases_of_its_baseline() {
    let Some((baseline, results)) = baseline("llvmpipe").zip(llvmpipe()) else { return };
    let place = Workplace::new();
    pixelproof_reports::internal::save(results, &place.path("out")).unwrap();
    let (found, known) =
        (place.read("out/known-findings.csv"), std::fs::read_to_string(baseline).unwrap());
    let cases = |text: &str| {
        BTreeSet::from_iter(text.lines().filter(|line| !line.starts_with('#')).map(str::to_owned))
    };
    assert_eq!(
        cases(&found).symmetric_difference(&cases(&known)).collect::<Vec<_>>(),
        [] as [&String; 0]
    );
}

/// With llvmpipe's own settings, which also shows that pixelproof's change no verdict.
#[rstest]
#[ignore = "slow"]
fn the_baseline_holds(#[values("llvmpipe", "softpipe", "zink")] driver: &str) {
    let Some(baseline) = baseline(driver) else { return };
    let place = if driver == "llvmpipe" {
        Workplace::new().with("GALLIVM_PERF", "").with("LP_NUM_THREADS", "2")
    } else {
        Workplace::new()
    };
    let finished = Finished::of(
        place
            .command(&format!("run --driver {driver} --timeout 60 --out out --baseline"))
            .arg(baseline),
    )
    .exits(0);
    assert!(!finished.stdout.contains("names no case"), "{}", finished.stdout);
}

#[rstest]
#[case("pixel_map.i_to_i.accepts_map_power_of_two")]
#[case("get_pixel_mapuiv.s_to_s.wrong")]
#[case("get_polygon_stipple.pack_skip_pixels.within_byte.wrong")]
#[case("draw_and_copy.map_color.blue.wrong")]
#[case("draw_pixels.color_index.shift_offset.wrong")]
#[case("draw_and_copy.stencil_index.map_stencil.wrong")]
#[case("pixel_map.huge.list.crash")]
#[case("read_pixels.stencil_index.bitmap.hang")]
#[case("read_pixels.clipped.accepts_illegal_calls")]
fn a_known_fault_is_found_under_its_name(#[case] name: &str) {
    let Some(results) = baseline("llvmpipe").and(llvmpipe()) else { return };
    assert!(results.findings.iter().any(|finding| finding.name == name));
}

#[test]
fn the_manual_lists_every_finding() {
    let Some(results) = baseline("llvmpipe").and(llvmpipe()) else { return };
    let page = std::fs::read_to_string(repository("docs/mesa.md")).unwrap();
    let unlisted: Vec<_> = results
        .findings
        .iter()
        .map(|finding| &finding.name)
        .filter(|name| !page.contains(&format!("`{name}`")))
        .collect();
    assert!(unlisted.is_empty(), "{unlisted:?}");
}

/// Mesa reads or writes memory that is not its own here, so what comes of it depends on the heap.
fn goes_by_chance(finding: &Finding) -> bool {
    finding.name.ends_with(".unsafe")
}

#[test]
fn each_reproducer_fails_as_a_script_and_passes_on_the_oracle() {
    let Some(results) = llvmpipe() else { return };
    let place = Workplace::new();
    let files = results.findings.iter().map(|finding| {
        place.write(&finding.name, &finding.script);
        finding.name.clone()
    });
    let files = files.collect::<Vec<_>>().join(" ");
    place.run(&format!("check --driver oracle {files}")).exits(0);
    place.run(&format!("check --driver llvmpipe --out out {files}"));
    let checked = place.results("out").cases;
    for finding in &results.findings {
        let status = checked.iter().find(|case| case.name == finding.name).unwrap().status;
        assert!(status == finding.status || goes_by_chance(finding), "{}: {status}", finding.name);
    }
    let long: Vec<_> = results
        .findings
        .iter()
        .map(|finding| &finding.script)
        .filter(|script| script.lines().count() > 8)
        .collect();
    assert!(long.len() * 20 <= results.findings.len(), "seldom more than eight calls: {long:#?}");
}

#[rstest]
#[ignore = "slow"]
fn each_reproducer_fails_as_c(#[values(0, 1)] half: usize) {
    let Some(results) = llvmpipe().filter(|_| !lacks_c_toolchain()) else { return };
    let place = Workplace::new().with("GALLIUM_DRIVER", "llvmpipe");
    for finding in results.findings.iter().skip(half).step_by(2) {
        place.write("finding.c", finding.c_program.as_ref().unwrap());
        let finished = place.run_c("finding.c");
        let code = if finding.status > Status::Fail { -1 } else { 1 };
        assert!(
            (finished.code == code || goes_by_chance(finding))
                && finished.stdout.contains("expected"),
            "{}: {finished:?}",
            finding.name
        );
    }
}

#[test]
#[ignore = "slow"]
fn a_second_run_gives_the_same_report_on_any_number_of_jobs() {
    let Some(results) = llvmpipe() else { return };
    let place = Workplace::new();
    place.run("run --driver llvmpipe --jobs 3 --out out");
    for (name, mut results) in [("first", results.clone()), ("second", place.results("out"))] {
        // In which call a damaged heap shows is chance; the status must still be the same.
        results.findings.retain(|finding| !goes_by_chance(finding));
        pixelproof_reports::internal::save(&results, &place.path(name)).unwrap();
    }
    assert_eq!(place.verdicts("first"), place.verdicts("second"));
    let [first, second] = ["first", "second"].map(|name| place.read(&format!("{name}/report.md")));
    assert_eq!(first.lines().zip(second.lines()).find(|(first, second)| first != second), None);
    assert_eq!(first.len(), second.len());
}

#[test]
#[ignore = "slow"]
fn every_failure_repeats_alone() {
    let Some(results) = llvmpipe() else { return };
    let (place, profile) = (Workplace::new(), pixelproof::oracle::Profile::fullest());
    let mut failed = Vec::new();
    for result in results.cases.iter().filter(|case| case.status > Status::Skip) {
        let case =
            pixelproof_suites::cases().iter().find(|case| case.name() == result.name).unwrap();
        place.write(case.name(), case.script(&profile).unwrap().to_string());
        // Such a case needs a process too. Whether its stray write then crashes or only gives a
        // wrong answer depends on what is mapped there.
        if case.needs_own_process() {
            place.run(&format!("check --driver llvmpipe {}", case.name())).exits(1);
        } else {
            failed.push((result.name.clone(), result.status));
        }
    }
    // `check` gives each script a new context.
    let names: Vec<&str> = failed.iter().map(|(name, _)| name.as_str()).collect();
    place.run(&format!("check --driver llvmpipe --out out {}", names.join(" ")));
    let alone: Vec<_> =
        place.results("out").cases.into_iter().map(|case| (case.name, case.status)).collect();
    assert_eq!(alone, failed);
}

#[rstest]
fn a_sweep_of_llvmpipe_has_no_violation(#[values("uint", "float")] input: &str) {
    if !lacks_driver("llvmpipe") {
        let place = Workplace::new();
        place
            .run(&format!("sweep --driver llvmpipe --input {input} --shard 3/256 --out out"))
            .exits(0);
        assert_eq!(place.results("out").sweeps[0].inputs, 1 << 24);
    }
}

#[test]
fn fuzzing_finds_a_dozen_faults() {
    if baseline("llvmpipe").is_some() {
        let place = Workplace::new();
        place
            .run("fuzz --driver llvmpipe --seed 1 --sequences 320 --out out")
            .exits(1)
            .says("rules exercised");
        assert!(place.results("out").findings.len() >= 12);
    }
}
