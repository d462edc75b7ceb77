//! `cargo bench`: the default run against piglit's related tests, and a sweep against a bare loop.

use pixelproof::internal::{Input, LLVMPIPE_SETTINGS, open, portions};
use pixelproof::oracle::{Visual, gl};
use pixelproof_reports::internal::Shard;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Instant;

const ROUNDS: usize = 5;
const WORKERS: usize = 2;
/// A sixteenth of a domain, spread over all of it, takes about a second.
const SHARD: Shard = Shard { index: 1, count: 16 };
const BARE_LOOP: &str = "PIXELPROOF_BENCH_BARE_LOOP";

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

fn pixelproof(args: &str) {
    let out = tempfile::tempdir().expect("a temporary folder");
    run(
        Command::new(env!("CARGO_BIN_EXE_pixelproof"))
            .args(args.split(' '))
            .args(["--driver", "llvmpipe", "--out"])
            .arg(out.path()),
        &[0, 1],
    );
}

fn piglit(folder: &std::path::Path, environment: &[(&str, &str)]) {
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

/// The median wall time of each job. They take turns, after one round that warms the caches.
fn medians<const N: usize>(jobs: [&dyn Fn(); N]) -> [f64; N] {
    let time = |job: &dyn Fn()| {
        let start = Instant::now();
        job();
        start.elapsed().as_secs_f64()
    };
    let rounds: Vec<[f64; N]> = (0..=ROUNDS).map(|_| jobs.map(time)).collect();
    std::array::from_fn(|job| {
        let mut times: Vec<f64> = rounds[1..].iter().map(|round| round[job]).collect();
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    })
}

fn main() {
    if let Ok(name) = std::env::var(BARE_LOOP) {
        return bare_loop(if name == "uint" { Input::Uint } else { Input::Float });
    }
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let usual = format!("/usr/lib/{}-linux-gnu/piglit/bin", std::env::consts::ARCH);
    let folder = std::env::var_os("PIGLIT_BIN").map_or(PathBuf::from(usual), PathBuf::from);
    if folder.is_dir() {
        let suite = || pixelproof(&format!("run --jobs {WORKERS}"));
        let [own, plain, tuned] =
            medians([&suite, &|| piglit(&folder, &[]), &|| piglit(&folder, &LLVMPIPE_SETTINGS)]);
        println!("run of {} cases: {own:.2} s", pixelproof_suites::cases().len());
        println!("piglit's 17 tests: {plain:.2} s, ratio {:.2}", own / plain);
        println!(
            "piglit's 17 tests with pixelproof's llvmpipe settings: {tuned:.2} s, ratio {:.2}",
            own / tuned
        );
    } else {
        println!("piglit is not in {}: install it, or set PIGLIT_BIN", folder.display());
    }
    for input in ["uint", "float"] {
        let sweep = || {
            pixelproof(&format!(
                "sweep --input {input} --jobs 1 --shard {}/{}",
                SHARD.index, SHARD.count
            ))
        };
        let bare = || {
            run(
                Command::new(std::env::current_exe().expect("this program")).env(BARE_LOOP, input),
                &[0],
            )
        };
        let [judged, unjudged] = medians([&sweep, &bare])
            .map(|seconds| 1e9 * seconds * SHARD.count as f64 / 2f64.powi(32));
        println!(
            "sweep of {input}: {judged:.2} ns an input, bare loop {unjudged:.2} ns, ratio {:.2}",
            judged / unjudged
        );
    }
}
