//! The pages in headless Chromium. A script appended to a page acts on it and notes what it sees.

use crate::hostile_text::MARKUP;
use crate::sample;
use pixelproof_reports::Status;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

const HARNESS: &str = include_str!("browser.js");
const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-logging=stderr",
    "--dump-dom",
];

fn find_chromium() -> Option<PathBuf> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let names = names.map(|name| format!("{name}{}", std::env::consts::EXE_SUFFIX));
    names
        .iter()
        .flat_map(|name| folders.iter().map(move |dir| dir.join(name)))
        .find(|p| p.is_file())
}

/// Chromium refuses to start its sandbox as root.
#[cfg(unix)]
fn is_root(own_folder: &Path) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own_folder.metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Path) -> bool {
    false
}

/// Runs a scenario of `browser.js`, and checks what it saw and that the console stayed empty.
fn assert_scenario(page: &str, fragment: &str, scenario: &str, expected: &[&str]) {
    let Some(chromium) = find_chromium() else {
        assert!(std::env::var_os("CI").is_none(), "CI needs chromium on PATH");
        // Unlike `eprintln!`, this is shown although the test passes.
        let message = format!("skipped {scenario}: there is no chromium on PATH\n");
        std::io::stderr().write_all(message.as_bytes()).unwrap();
        return;
    };
    let dir = tempfile::tempdir().unwrap();
    let [html, dom, log] = ["index.html", "dom", "log"].map(|name| dir.path().join(name));
    fs::write(&html, format!("{page}<script>{HARNESS}\nplay({scenario});</script>")).unwrap();
    let mut browser = Command::new(chromium)
        .args(FLAGS)
        .args(is_root(dir.path()).then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", dir.path().join("profile").display()))
        .arg(format!("file://{}{fragment}", html.display()))
        .stdout(File::create(&dom).unwrap())
        .stderr(File::create(&log).unwrap())
        .spawn()
        .unwrap();
    // A browser that hangs is ended after two minutes, and has then seen nothing.
    for _ in 0..1200 {
        if browser.try_wait().unwrap().is_some() {
            break;
        }
        std::thread::sleep(Duration::from_millis(100));
    }
    browser.kill().unwrap();
    browser.wait().unwrap();

    let log = String::from_utf8_lossy(&fs::read(log).unwrap()).into_owned();
    let console: Vec<&str> = log.lines().filter(|line| line.contains(":CONSOLE")).collect();
    // The harness's one message proves that the log would show any other.
    assert!(matches!(console[..], [only] if only.contains("scenario ended")), "{log}");
    let dom = fs::read_to_string(dom).unwrap();
    let seen = dom.split("<output>").skip(1).map(|rest| rest.split("</output>").next().unwrap());
    assert_eq!(seen.collect::<Vec<_>>(), expected);
}

#[test]
fn a_reader_filters_the_cases_and_opens_a_finding() {
    let mut results = sample::everything();
    let passes =
        (0..60).map(|number| sample::case(&format!("pixelproof.more.n{number}"), Status::Pass));
    results.cases.extend(passes);
    let expected = [
        "at first: 67 of 67 cases, the first 50 shown.",
        "first row: pixelproof.draw.crash",
        "after more: 67 rows",
        "Fail: pixelproof.map.clamp pixelproof.stipple.pack",
        "Fail or Warn, in map: pixelproof.map.clamp pixelproof.map.fraction",
        "no match: 0 of 67 cases.",
        "picture visible when closed: false",
        "picture visible when open: true",
        "copied: glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, {0, 0.25, 7.5});",
        "the finding's cases: pixelproof.stipple.pack",
        "cleared: 67 of 67 cases, the first 50 shown.",
        "open findings: finding-stipple.pack finding-map.fraction",
        "findings found: finding-draw.crash",
    ];
    assert_scenario(
        &sample::file(&results, "index.html"),
        "#finding-map.fraction",
        "reading",
        &expected,
    );
}

#[test]
fn markup_in_the_results_is_shown_and_not_run() {
    let page = sample::file(&sample::with_every_text(&sample::everything(), MARKUP), "index.html");
    let expected = ["images: 0", "rows: 7", "rows that say what the heading does: 7"];
    assert_scenario(&page, "", "markup", &expected);
}

#[test]
fn the_matrix_can_hide_what_the_drivers_share() {
    let mut better = sample::everything();
    better.findings.remove(0);
    let page = sample::comparison_file(&[sample::everything(), better], "index.html");
    assert_scenario(&page, "", "comparing", &["at first: 4", "differences: 1"]);
}
