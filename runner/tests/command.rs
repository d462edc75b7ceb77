//! The command's contract, on the oracle's own driver.

mod support;

use rstest::rstest;
use support::Workplace;

const SCRIPT: &str = "// 1.0 ist der gr\u{F6}\u{DF}te Wert\n\
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, {0, 1.0f});\n\
    glGetPixelMapuiv(GL_PIXEL_MAP_R_TO_R, values) => {0, 0xFFFFFFFF};\n";
const FEW: &str = "--driver oracle --filter initial.stipple.* --out out";

#[test]
fn a_clean_run_writes_every_file() {
    let place = Workplace::new();
    place.run(&format!("run {FEW}")).exits(0).says("says nothing about a real driver");
    assert_eq!(place.verdicts("out")[0], "pixelproof.initial.stipple.disabled,Pass");
    assert_eq!(place.read("out/failures.csv"), "");
    for file in ["results.json", "junit.xml", "report.md", "index.html"] {
        assert!(!place.read(&format!("out/{file}")).is_empty());
    }
}

#[rstest]
#[case("run --driver lvmpipe", "did you mean llvmpipe?")]
#[case("run --driver egl:x", "a device's number")]
#[case("run --driver osmesa:/no/such/library", "cannot open the driver")]
#[case("run --driver oracle --filter nothing*", "no case matches the filter")]
#[case("run --driver oracle --filter stipple", "did you mean '*stipple*'?")]
#[case("run --driver oracle --filter [", "is not a glob")]
#[case("run --driver oracle --exclude nothing*", "no case matches the exclusion")]
#[case("list --filter map.* --exclude map.*", "leave no case")]
#[case("list --function glPixelMapus", "did you mean glPixelMapusv?")]
#[case("explain glGetPolygonStiple", "did you mean glGetPolygonStipple?")]
#[case("run --driver oracle --shard 0/2", "K from 1 to N")]
#[case("run --driver oracle --shard 3/2", "K from 1 to N")]
#[case("run --driver oracle --jobs 0", "--jobs")]
#[case("run --driver oracle --timeout 0", "number of seconds")]
#[case("run --driver oracle --baseline missing.csv", "cannot read missing.csv")]
#[case("check --driver oracle missing.gls", "cannot read missing.gls")]
#[case("explain map.endpoint", "did you mean map.endpoints?")]
#[case("show pixelproof.initial.error_flag", "did you mean pixelproof.initial.error_flags?")]
#[case("sweep --driver oracle --map I_TO_I", "the colour maps are")]
#[case("report nowhere --out out", "nowhere")]
#[case("diff nowhere else", "nowhere")]
fn what_cannot_run_exits_with_2(#[case] args: &str, #[case] cause: &str) {
    Workplace::new().run(args).exits(2).says(cause);
}

#[test]
fn a_baselined_case_that_passes_is_unexpected() {
    let place = Workplace::new();
    place.write("known.csv", "\u{FEFF}# known\r\npixelproof.initial.stipple.pattern;FAIL\r\npixelproof.initial.stiple.disabled,Fail\r\n");
    place
        .run(&format!("run {FEW} --baseline known.csv"))
        .exits(1)
        .says("did you mean pixelproof.initial.stipple.disabled?");
    assert_eq!(
        place.read("out/failures.csv"),
        "pixelproof.initial.stipple.pattern,UnexpectedImprovement(Pass)\n"
    );
}

#[test]
fn a_bad_baseline_names_its_line() {
    let place = Workplace::new();
    place.write("known.csv", "a,Fail\nb,Fial\n");
    place
        .run(&format!("run {FEW} --baseline known.csv"))
        .exits(2)
        .says("known.csv:2: ")
        .says("did you mean Fail?");
}

#[test]
fn a_baseline_in_the_output_folder_is_not_lost() {
    let place = Workplace::new();
    std::fs::create_dir(place.path("out")).unwrap();
    place.write("out/failures.csv", "other.suite,Fail\n");
    place.run(&format!("run {FEW} --baseline out/failures.csv")).exits(0);
    assert_eq!(place.read("out/baseline.csv"), "other.suite,Fail\n");
}

#[rstest]
#[case("--filter map.i_to_i.size_3.* --exclude *.fv --exclude *.uiv", "map.i_to_i.size_3.usv")]
#[case("--filter map.i_to_i.size_3.* --function glPixelMapuiv", "map.i_to_i.size_3.uiv")]
#[case("--filter map.i_to_i.size_3.* --function pixelmapfv --thorough", "map.i_to_i.size_3.fv")]
fn options_narrow_the_selection(#[case] options: &str, #[case] name: &str) {
    assert_eq!(
        Workplace::new().run(&format!("list {options}")).exits(0).stdout,
        format!("pixelproof.{name}\n")
    );
}

#[test]
fn a_thorough_case_is_run_only_when_asked_for() {
    let place = Workplace::new();
    let name = pixelproof_suites::internal::all_cases()
        .iter()
        .find(|case| case.is_thorough())
        .unwrap()
        .name();
    place.run(&format!("run --driver oracle --filter {name}")).exits(2).says("it needs --thorough");
    place.run(&format!("run --driver oracle --filter {name} --thorough --out out")).exits(0);
    assert_eq!(place.verdicts("out"), [format!("{name},Pass")]);
}

#[rstest]
fn a_file_of_the_users_stops_a_command_before_it_runs(
    #[values("run --filter initial.*", "check a.gls", "sweep", "fuzz", "")] command: &str,
) {
    let place = Workplace::new();
    place.write("a.gls", SCRIPT);
    place.write("index.html", "mine");
    place.run(&format!("{command} --driver oracle --out .")).exits(2).says("index.html");
    assert_eq!(place.read("index.html"), "mine");
    assert_eq!(std::fs::read_dir(place.path(".")).unwrap().count(), 2);
}

#[cfg(target_os = "linux")]
#[rstest]
fn a_failed_write_is_an_error_and_a_closed_pipe_is_not(
    #[values(
        "list --filter initial.*",
        "--help",
        "run --driver oracle --filter initial.stipple.*"
    )]
    args: &str,
) {
    let place = Workplace::new();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    support::Finished::of(place.command(args).stdout(full))
        .exits(2)
        .says("cannot write to standard output");
    let (_, closed) = std::io::pipe().unwrap();
    assert!(
        !support::Finished::of(place.command(args).stdout(closed))
            .exits(0)
            .stderr
            .contains("error")
    );
}

#[test]
fn a_function_is_explained() {
    let finished = Workplace::new().run("explain glGetPolygonStipple").exits(0);
    finished
        .says("glGetPolygonStipple(mask)")
        .says("--function glGetPolygonStipple")
        .says("pack.lsb_first");
}

#[test]
fn shards_take_each_case_once() {
    let place = Workplace::new();
    let list = |more: &str| {
        place
            .run(&format!("list {more}"))
            .exits(0)
            .stdout
            .lines()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let mut parts: Vec<String> =
        (1..=3).flat_map(|shard| list(&format!("--shard {shard}/3"))).collect();
    parts.sort();
    assert_eq!(parts, list(""));
}

#[test]
fn a_missing_shard_is_named_and_a_diff_sees_new_cases() {
    let place = Workplace::new();
    place.run("run --driver oracle --filter initial.* --shard 1/2 --out first").exits(0);
    place.run("run --driver oracle --filter initial.* --out whole").exits(0);
    place.run("report first --out merged").says("Missing: shard 2 of 2");
    assert!(!place.results("merged").complete);
    place.run("diff first whole").exits(0).says("pixelproof.initial.");
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[rstest]
#[case::clean(SCRIPT.into())]
#[case::utf16(utf16(&format!("\u{FEFF}{}", SCRIPT.replace('\n', "\r\n"))))]
#[case::latin1(SCRIPT.chars().map(|c| c as u8).collect())]
fn a_script_passes_however_it_was_saved(#[case] bytes: Vec<u8>) {
    let place = Workplace::new();
    place.write("a.gls", bytes);
    place.run("check --driver oracle a.gls").exits(0).says("Pass a.gls");
}

#[test]
fn a_scripts_own_expectation_fails_on_any_driver() {
    let place = Workplace::new();
    place.write("a.gls", SCRIPT.replace("0xFFFFFFFF", "0xFFFFFF00"));
    insta::assert_snapshot!(place.run("check --driver oracle a.gls").exits(1).stdout);
}

#[rstest]
#[case(
    "glFlush()\nglPolygonStipple({1, 2})",
    "a.gls:2: glPolygonStipple: unsafe to send: the call reads 128 bytes and is given 2"
)]
#[case("glGetPolygonStipple(16)", "no buffer is bound to GL_PIXEL_PACK_BUFFER")]
#[case("glEnable(GL_LIGHTING)", "not modelled: GL_LIGHTING")]
#[case("glReadPixels(0, 0, 90000, 90000, GL_RGBA, GL_FLOAT, pixels)", "too large")]
#[case("// nothing", "has no calls")]
#[case("\n\nglPixelMapvf(0)", "a.gls:3: ")]
fn a_bad_script_stops_all_before_any_is_sent(#[case] script: &str, #[case] cause: &str) {
    let place = Workplace::new();
    place.write("a.gls", script);
    place.write("b.gls", SCRIPT);
    assert_eq!(place.run("check --driver oracle a.gls b.gls").exits(2).says(cause).stdout, "");
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_driver_only_the_first_look_falls_back() {
    // No EGL vendor, no X server, and an OSMesa that is no library.
    let place = Workplace::new()
        .with("__EGL_VENDOR_LIBRARY_FILENAMES", "/none")
        .with("DISPLAY", "")
        .with("LD_LIBRARY_PATH", ".");
    ["libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so"]
        .iter()
        .for_each(|name| place.write(name, "not a library"));
    place.run("run").exits(2).says("no OpenGL driver was found");
    place.run("").exits(0).says("apt install").says("not a real driver");
    assert!(place.results("pixelproof-results").driver.is_oracle);
}

#[test]
fn help_and_explanations_read_well() {
    let place = Workplace::new();
    insta::assert_snapshot!("help", place.run("--help").exits(0).stdout.replace(".exe", ""));
    insta::assert_snapshot!("explain", place.run("explain error.color_mode").exits(0).stdout);
    place.run("completions bash").exits(0).says("--baseline");
}

#[test]
fn a_shown_case_is_a_script() {
    let place = Workplace::new();
    place.write("a.gls", place.run("show pixelproof.stipple.crossed.every_mode").exits(0).stdout);
    place.run("check --driver oracle a.gls").exits(0);
}

/// The rules in the manual are written from the code.
#[test]
fn the_manual_has_every_rule() {
    const HEADING: &str = "| Rule | Statement | Sources |\n|---|---|---|\n";
    let mut rules = pixelproof::oracle::Rule::ALL.to_vec();
    rules.sort_by_key(|rule| rule.id());
    let sources = |rule: &pixelproof::oracle::Rule| {
        rule.sources()
            .join("; ")
            .replace("OpenGL 4.6 (compatibility), sections ", "")
            .replace("OpenGL 4.6 (compatibility), section ", "")
    };
    let rows: String = rules
        .iter()
        .map(|rule| format!("| `{}` | {} | {} |\n", rule.id(), rule.statement(), sources(rule)))
        .collect();
    let path = support::repository("docs/rules.md");
    let stored = std::fs::read_to_string(&path).unwrap();
    let current = format!("{}{HEADING}{rows}", stored.split(HEADING).next().unwrap());
    if std::env::var_os("PIXELPROOF_UPDATE").is_some() {
        std::fs::write(path, current).unwrap();
    } else {
        assert!(
            stored == current,
            "docs/rules.md is out of date: run this test with PIXELPROOF_UPDATE=1"
        );
    }
}
