//! The library as C programs and the runner use it.
#![cfg(target_os = "linux")]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const HERE: &str = env!("CARGO_MANIFEST_DIR");

fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("libpixelproof_reference.so")
}

/// Compiles and runs a program, with `library` linked or preloaded.
fn run_c(source: &Path, link: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("program");
    let mut cc = Command::new("cc");
    cc.arg(source).arg(format!("-I{HERE}/include")).arg("-o").arg(&program).args(link);
    let compiled = cc.output().unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    Command::new(program).env("LD_PRELOAD", library()).output().unwrap()
}

fn linked(source: &str) -> Option<Output> {
    if !Path::new("/usr/include/GL/gl.h").exists() || Command::new("cc").output().is_err() {
        assert!(std::env::var_os("CI").is_none(), "a C compiler and GL/gl.h are needed");
        eprintln!("skipped: a C compiler and GL/gl.h are needed");
        return None;
    }
    Some(run_c(&Path::new(HERE).join(source), &[library().to_str().unwrap()]))
}

fn pixelproof(arguments: &[&str], out: &Path) -> Output {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(HERE).args(["run", "-q", "-p", "pixelproof", "--", "run"]).args(arguments);
    cargo.arg("--out").arg(out).output().unwrap()
}

#[test]
fn the_example_draws_its_stipple() {
    let Some(output) = linked("examples/stipple.c") else { return };
    assert_eq!(String::from_utf8_lossy(&output.stdout), "...##...\n..##....\n.##.....\n##......\n");
    assert!(output.status.success());
}

#[test]
fn errors_mappings_and_refusals_reach_the_program() {
    let Some(output) = linked("tests/edges.c") else { return };
    assert!(output.status.success(), "{output:?}");
}

#[test]
#[ignore = "a whole run"]
fn it_passes_every_case_as_a_plugin() {
    let out = tempfile::tempdir().unwrap();
    let output = pixelproof(&["--driver", &format!("plugin:{}", library().display())], out.path());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    let results = std::fs::read_to_string(out.path().join("results.csv")).unwrap();
    let others: Vec<&str> = results.lines().filter(|line| !line.contains(",Pass")).collect();
    assert!(others.is_empty() && !results.is_empty(), "{:?}", &others[..others.len().min(20)]);
}

#[test]
#[ignore = "builds the runner"]
fn a_lost_row_of_indices_fails_and_is_not_taken_for_a_hidden_window() {
    let folder = tempfile::tempdir().unwrap();
    let (plugin, out) = (folder.path().join("plugin.so"), folder.path().join("out"));
    let mut cc = Command::new("cc");
    cc.args(["-shared", "-fPIC", &format!("-DREFERENCE={:?}", library())]);
    cc.arg(Path::new(HERE).join("tests/lost_row.c")).args(["-ldl", "-o"]).arg(&plugin);
    assert!(cc.status().unwrap().success());
    let (driver, case) = (format!("plugin:{}", plugin.display()), "*.at_bottom_left.color_index.*");
    pixelproof(&["--driver", &driver, "--filter", case], &out);
    let results = std::fs::read_to_string(out.join("results.csv")).unwrap();
    let is_failed_read = |line: &str| line.contains("index_mode.read") && line.contains(",Fail");
    assert!(results.lines().any(is_failed_read), "{results}");
}

#[test]
#[ignore = "a whole run"]
fn every_reproducer_from_llvmpipe_exits_0_on_it() {
    let out = tempfile::tempdir().unwrap();
    pixelproof(&["--driver", "llvmpipe"], out.path());
    let files =
        std::fs::read_dir(out.path().join("findings")).unwrap().map(|it| it.unwrap().path());
    let programs: Vec<PathBuf> =
        files.filter(|it| it.extension().is_some_and(|end| end == "c")).collect();
    assert!(!programs.is_empty());
    for program in programs {
        let output = run_c(&program, &["-lEGL", "-lm", "-ldl"]);
        assert!(output.status.success(), "{}: {output:?}", program.display());
    }
}
