//! `cargo bench`: runs against piglit's related tests, and a sweep against a bare loop.

use pixelproof::internal::{
    Input, LLVMPIPE_SETTINGS, Survey, open, open_with, portions, serve_in_steps,
};
use pixelproof::oracle::internal::Window;
use pixelproof::oracle::{Call, Observation, Profile, Visual, gl};
use pixelproof::{Driver, DriverError};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{Shard, load};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::Mutex;
use std::time::Instant;
use tempfile::TempDir;

const RUN_ROUNDS: usize = 5;
/// A sweep is short, and its ratio near one, so the machine's noise weighs more.
const SWEEP_ROUNDS: usize = 15;
const WORKERS: usize = 2;
/// A sixteenth of a domain, spread over all of it, takes about a second.
const SHARD: Shard = Shard { index: 1, count: 16 };
const BARE_LOOP: &str = "PIXELPROOF_BENCH_BARE_LOOP";
/// Makes this program the command, on a driver with many faults.
const BROKEN: &str = "PIXELPROOF_BENCH_BROKEN";

const PIGLIT_TESTS: [&str; 17] = [
    "gl-1.0-drawpixels-color-index",
    "gl-1.1-read-pixels-after-display-list",
    "gl-2.1-pbo",
    "ext_packed_depth_stencil-readdrawpixels",
    "arb_robustness_client-mem-bounds",
    "gl-1.0-beginend-coverage",
    "gl-1.0-no-op-paths",
    "gl-2.1-polygon-stipple-fs",
    "point-line-no-cull",
    "ext_framebuffer_multisample-polygon-stipple 4",
    "teximage-scale-bias",
    "gl-2.1-minmax",
    "roundmode-pixelstore",
    "texsubimage-unpack",
    "gl-1.0-readpixsanity",
    "fbo-mipmap-copypix",
    "draw-pixels",
];

fn run(command: &mut Command, codes: &[i32]) {
    command.envs([("LIBGL_ALWAYS_SOFTWARE", "1"), ("GALLIUM_DRIVER", "llvmpipe")]);
    let status =
        command.stdout(Stdio::null()).stderr(Stdio::null()).status().expect("the program starts");
    assert!(
        status.code().is_some_and(|code| codes.contains(&code)),
        "{command:?} ended with {status}"
    );
}

/// Runs the command on llvmpipe with more in its environment, and returns its folder.
fn pixelproof(args: &str, environment: &[(&str, &Path)]) -> TempDir {
    let out = tempfile::tempdir().expect("a temporary folder");
    run(
        Command::new(env!("CARGO_BIN_EXE_pixelproof"))
            .args(args.split(' '))
            .args(["--driver", "llvmpipe", "--out"])
            .arg(out.path())
            .envs(environment.iter().copied()),
        &[0, 1],
    );
    out
}

/// How many cases of a run were not skipped, and how many failed.
fn counts(out: &TempDir) -> (usize, usize) {
    let cases = load(out.path()).expect("the run's results").cases;
    let count = |test: fn(Status) -> bool| cases.iter().filter(|case| test(case.status)).count();
    (count(|status| status != Status::Skip), count(Status::is_failure))
}

/// llvmpipe with faults that reach most cases. It runs as fast as llvmpipe itself.
struct Broken(Box<dyn Driver>);

impl Driver for Broken {
    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.0.restart(visual)
    }

    fn restart_with(&mut self, window: Window) -> Result<(), DriverError> {
        self.0.restart_with(window)
    }

    fn survey(&self) -> Option<Survey> {
        self.0.survey()
    }

    fn next_script(&mut self) {
        self.0.next_script();
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        const ILLEGAL: Call = Call::Scissor { x: 0, y: 0, width: -1, height: 0 };
        match *call {
            Call::GetBooleanv { .. } => self.0.call(&ILLEGAL, observation),
            Call::DrawPixels { .. } => {
                [call, &ILLEGAL].into_iter().for_each(|it| self.0.call(it, observation))
            }
            Call::PixelZoom { .. }
            | Call::CopyTexSubImage2D { .. }
            | Call::TexSubImage1D { .. } => {}
            Call::TexImage2D { ty: gl::SHORT | gl::INT | gl::BYTE, .. } => {}
            Call::ReadPixels { format: gl::LUMINANCE | gl::BGRA, .. } => {}
            _ => self.0.call(call, observation),
        }
    }
}

fn runs(piglit_folder: &Path) {
    let run = format!("run --jobs {WORKERS}");
    let first = pixelproof(&run, &[]);
    let with_baseline =
        format!("{run} --baseline {}", first.path().join("known-findings.csv").display());
    let broken = || {
        let out = tempfile::tempdir().expect("a temporary folder");
        let mut command = Command::new(std::env::current_exe().expect("this program"));
        command.env(BROKEN, "1").args(run.split(' ')).args(["--driver", "llvmpipe", "--out"]);
        self::run(command.arg(out.path()), &[1]);
        out
    };
    let cold = || {
        let cache = tempfile::tempdir().expect("a temporary folder");
        pixelproof(&run, &[("MESA_SHADER_CACHE_DIR", cache.path())]);
    };
    let (usual, known) = (|| drop(pixelproof(&run, &[])), || drop(pixelproof(&with_baseline, &[])));
    let plain = || piglit(piglit_folder, &[]);
    let tuned = against(&plain, &|| piglit(piglit_folder, &LLVMPIPE_SETTINGS), RUN_ROUNDS);
    println!(
        "a piglit: {:.2} s, or {:.2} s with pixelproof's llvmpipe settings",
        tuned.yardstick, tuned.seconds
    );
    let (cases, _) = counts(&first);
    let jobs: [(&str, &dyn Fn()); 3] =
        [("", &usual), (" with its baseline", &known), (" with an empty shader cache", &cold)];
    for (name, job) in jobs {
        let Timing { seconds, ratio, .. } = against(&plain, job, RUN_ROUNDS);
        let rate = cases as f64 / ratio;
        println!(
            "run of {cases} cases{name}: {seconds:.2} s, {ratio:.2} piglits, {rate:.0} cases a piglit"
        );
    }
    let (cases, failures) = counts(&broken());
    let Timing { seconds, ratio, .. } = against(&usual, &|| drop(broken()), RUN_ROUNDS);
    println!(
        "broken driver, {failures} of {cases} cases failing: {seconds:.2} s, {ratio:.2} times a run"
    );
}

fn piglit(folder: &Path, environment: &[(&str, &str)]) {
    let waiting = Mutex::new(PIGLIT_TESTS.iter());
    let next = || waiting.lock().expect("no worker panics").next();
    std::thread::scope(|scope| {
        for _ in 0..WORKERS {
            scope.spawn(|| {
                while let Some(test) = next() {
                    let mut words = test.split(' ');
                    let mut command = Command::new(folder.join(words.next().unwrap_or_default()));
                    run(
                        command
                            .args(words)
                            .args(["-auto", "-fbo"])
                            .env("PIGLIT_PLATFORM", "surfaceless_egl")
                            .envs(environment.iter().copied()),
                        &[0],
                    );
                }
            });
        }
    });
}

/// The same four calls on the same tables as a sweep, with nothing checked.
fn bare_loop(input: Input) {
    let mut driver = open("llvmpipe").expect("llvmpipe opens");
    driver.restart(Visual::Rgba).expect("a context");
    for portion in
        portions(input, gl::PIXEL_MAP_R_TO_R, driver.profile().largest_map(), Some(SHARD))
    {
        portion.send(&mut *driver, |_, _| {});
    }
}

fn seconds(job: &dyn Fn()) -> f64 {
    let start = Instant::now();
    job();
    start.elapsed().as_secs_f64()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The medians of a job's wall time, of its yardstick's, and of their ratio.
struct Timing {
    seconds: f64,
    yardstick: f64,
    ratio: f64,
}

/// A shared machine's speed drifts, so each time of the job is set against the mean of the
/// yardstick's just before and after. One round that warms the caches comes first.
fn against(yardstick: &dyn Fn(), job: &dyn Fn(), rounds: usize) -> Timing {
    yardstick();
    job();
    let mut before = seconds(yardstick);
    let round = |_| {
        let (own, after) = (seconds(job), seconds(yardstick));
        (own, std::mem::replace(&mut before, after).midpoint(after))
    };
    let times: Vec<(f64, f64)> = (0..rounds).map(round).collect();
    Timing {
        seconds: median(times.iter().map(|(own, _)| *own)),
        yardstick: median(times.iter().map(|(_, other)| *other)),
        ratio: median(times.iter().map(|(own, other)| own / other)),
    }
}

fn main() -> ExitCode {
    if std::env::var_os(BROKEN).is_some() {
        serve_in_steps(|name, opening| Ok(Box::new(Broken(open_with(name, opening)?))));
        return pixelproof::internal::main();
    }
    measure();
    ExitCode::SUCCESS
}

fn measure() {
    if let Ok(name) = std::env::var(BARE_LOOP) {
        return bare_loop(if name == "uint" { Input::Uint } else { Input::Float });
    }
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let usual = format!("/usr/lib/{}-linux-gnu/piglit/bin", std::env::consts::ARCH);
    let folder = std::env::var_os("PIGLIT_BIN").map_or(PathBuf::from(usual), PathBuf::from);
    if folder.is_dir() {
        runs(&folder);
    } else {
        println!("piglit is not in {}: install it, or set PIGLIT_BIN", folder.display());
    }
    for input in ["uint", "float"] {
        let sweep = || {
            let Shard { index, count } = SHARD;
            pixelproof(&format!("sweep --input {input} --jobs 1 --shard {index}/{count}"), &[]);
        };
        let bare = || {
            run(
                Command::new(std::env::current_exe().expect("this program")).env(BARE_LOOP, input),
                &[0],
            )
        };
        let Timing { seconds, yardstick, ratio } = against(&bare, &sweep, SWEEP_ROUNDS);
        let [judged, unjudged] =
            [seconds, yardstick].map(|seconds| 1e9 * seconds * SHARD.count as f64 / 2f64.powi(32));
        println!(
            "sweep of {input}: {judged:.2} ns an input, bare loop {unjudged:.2} ns, ratio {ratio:.2}"
        );
    }
}
