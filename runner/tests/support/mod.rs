//! Runs the command as a user would, in a folder of its own.
#![allow(dead_code)]

use pixelproof_reports::internal::{Results, load};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use tempfile::TempDir;

pub struct Workplace {
    folder: TempDir,
    program: PathBuf,
    environment: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Finished {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        Self {
            code: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        // Long lines are wrapped.
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            [&self.stdout, &self.stderr].iter().any(|said| words(said).contains(&words(text))),
            "no {text:?} in\n{}\n{}",
            self.stdout,
            self.stderr
        );
        self
    }
}

impl Workplace {
    pub fn new() -> Self {
        Self::of(env!("CARGO_BIN_EXE_pixelproof").into())
    }

    pub fn of(program: PathBuf) -> Self {
        Self { folder: TempDir::new().unwrap(), program, environment: Vec::new() }
    }

    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.environment.push((name.into(), value.into()));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Any program, with arguments that are split at spaces.
    pub fn tool(&self, program: impl AsRef<std::ffi::OsStr>, args: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(args.split_whitespace())
            .current_dir(self.folder.path())
            .envs(self.environment.clone());
        command
    }

    pub fn command(&self, args: &str) -> Command {
        self.tool(&self.program, args)
    }

    pub fn run(&self, args: &str) -> Finished {
        Finished::of(&mut self.command(args))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn results(&self, folder: &str) -> Results {
        load(&self.path(folder)).unwrap()
    }

    /// The `name,Status` of each case.
    pub fn verdicts(&self, folder: &str) -> Vec<String> {
        self.read(&format!("{folder}/results.csv"))
            .lines()
            .map(|line| line.rsplit_once(',').unwrap().0.to_owned())
            .collect()
    }

    /// Builds a C reproducer as its header says, with warnings as errors, and runs it. One that
    /// was found on a test driver has no library to load, so it is given the system's OSMesa.
    pub fn run_c(&self, source: &str) -> Finished {
        Finished::of(
            &mut self
                .tool("gcc", &format!("-Wall -Werror {source} -o reproducer -lEGL -lGL -lm -ldl")),
        )
        .exits(0);
        Finished::of(&mut self.tool(self.path("reproducer"), "libOSMesa.so.8"))
    }
}

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Whether a test must be skipped for want of `what`. Under CI that is a failure.
pub fn lacks(what: &str, is_there: bool) -> bool {
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "{what} is needed when CI is set");
        // Past the test harness, which would hide the line.
        std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("SKIPPED a test that needs {what}\n").as_bytes(),
        )
        .unwrap();
    }
    !is_there
}

pub fn lacks_driver(driver: &str) -> bool {
    static OPENS: Mutex<BTreeMap<String, bool>> = Mutex::new(BTreeMap::new());
    let opens = *OPENS.lock().unwrap().entry(driver.into()).or_insert_with(|| {
        let place = Workplace::new();
        place.write("flush.gls", "glFlush()");
        place.run(&format!("check --driver {driver} flush.gls")).code == 0
    });
    lacks(driver, opens)
}

pub fn lacks_tool(program: &str) -> bool {
    lacks(program, Command::new(program).arg("--help").output().is_ok())
}

/// gcc, and the headers and libraries that a C reproducer needs.
pub fn lacks_c_toolchain() -> bool {
    let place = Workplace::new();
    place
        .write("probe.c", "#include <EGL/egl.h>\n#include <GL/gl.h>\nint main(void) { return 0; }");
    lacks(
        "gcc with the EGL and GL headers",
        place
            .tool("gcc", "probe.c -lEGL -lGL")
            .output()
            .is_ok_and(|output| output.status.success()),
    )
}
