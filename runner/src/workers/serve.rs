//! The worker's side: opens the driver and answers requests.

use super::os;
use super::protocol::{Greeting, Request, Response, Setup, WORKER_VARIABLE};
use crate::drivers::{Driver, DriverError, Opening, Step};
use crate::execution::{self, SentCall, Session, Stage, case_at, sweep};
use pixelproof_oracle::internal::Window;
use serde::de::DeserializeOwned;
use std::convert::Infallible;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// How often a busy worker says that it is alive.
const PULSE: Duration = Duration::from_millis(40);
/// The longest that pixelproof's own code takes between two calls, as for the largest image.
const LONGEST_THOUGHT: Duration = Duration::from_secs(120);

static OUT: OnceLock<Mutex<File>> = OnceLock::new();
static IS_BUSY: AtomicBool = AtomicBool::new(false);

fn write(line: &[u8]) {
    let out = OUT.get().map(|out| out.lock().unwrap_or_else(PoisonError::into_inner));
    if out.is_none_or(|mut out| out.write_all(line).is_err()) {
        os::exit_now(0);
    }
}

fn respond(response: &Response) {
    let mut line = serde_json::to_vec(response).expect("responses are plain data");
    line.push(b'\n');
    write(&line);
}

/// The next line of standard input. The worker ends with it.
fn receive<T: DeserializeOwned>() -> T {
    let mut line = String::new();
    if !matches!(std::io::stdin().read_line(&mut line), Ok(1..)) {
        os::exit_now(0);
    }
    serde_json::from_str(&line).expect("the runner is this same program")
}

/// Tells the runner of progress, so that only a call that does not return is a Timeout.
fn pulse() -> ! {
    let (mut seen, mut since) = (execution::returns(), Instant::now());
    loop {
        std::thread::sleep(PULSE);
        let returns = execution::returns();
        let has_returned = std::mem::replace(&mut seen, returns) != returns;
        if has_returned || !IS_BUSY.load(Ordering::Relaxed) {
            since = Instant::now();
        }
        let thinks = !execution::is_in_driver() && since.elapsed() < LONGEST_THOUGHT;
        if IS_BUSY.load(Ordering::Relaxed) && (has_returned || thinks) {
            respond(&Response::Alive);
        }
    }
}

/// If this process was started as a worker, serves the driver that `open` makes of the name that
/// it was given, and never returns.
pub fn serve_if_worker(open: impl FnOnce(&str) -> Result<Box<dyn Driver>, DriverError>) {
    serve_in_steps(|name, _| open(name));
}

/// Like [`serve_if_worker`], for a driver that can be opened without a step that kills it.
pub fn serve_in_steps(open: impl FnOnce(&str, &Opening) -> Result<Box<dyn Driver>, DriverError>) {
    serve_offering(open, Vec::new);
}

/// Like [`serve_in_steps`], in a program that has done nothing yet, and so may be a nursery.
pub(crate) fn serve_for_command(
    open: impl FnOnce(&str, &Opening) -> Result<Box<dyn Driver>, DriverError>,
) {
    #[cfg(target_os = "linux")]
    {
        super::nursery::serve_if_nursery();
        serve_offering(open, super::nursery::libraries);
    }
    #[cfg(not(target_os = "linux"))]
    serve_in_steps(open);
}

fn serve_offering(
    open: impl FnOnce(&str, &Opening) -> Result<Box<dyn Driver>, DriverError>,
    libraries: fn() -> Vec<PathBuf>,
) {
    let Some(name) = std::env::var_os(WORKER_VARIABLE) else { return };
    os::crash_quietly();
    os::keep_freed_memory();
    OUT.get_or_init(|| Mutex::new(os::take_stdout().expect("a worker has a standard output")));
    // Ends any line that a preloaded library began.
    write(b"\n");

    // The pipe closes however the runner ends, and this thread sees it even while a driver hangs.
    std::thread::spawn(|| {
        os::wait_for_hangup();
        os::exit_now(0)
    });
    std::thread::spawn(|| pulse());
    std::panic::set_hook(Box::new(|panic| {
        eprintln!("{panic}");
        if !execution::is_in_driver() {
            respond(&Response::Broken(panic.to_string()));
        }
        os::exit_now(101)
    }));

    let Setup { without, known } = receive();
    let announce = |step: Option<Step>| respond(&Response::Trying(step));
    let opening = Opening { without, known, announce: &announce };
    let opened = execution::in_driver(|| open(&name.to_string_lossy(), &opening));
    // Only the first worker is asked.
    let libraries = if opening.known.is_none() { libraries() } else { Vec::new() };
    let Err(error) = opened.and_then(|driver| serve(driver, libraries));
    respond(&Response::NoContext(error.to_string()));
    os::exit_now(0)
}

fn serve(driver: Box<dyn Driver>, libraries: Vec<PathBuf>) -> Result<Infallible, DriverError> {
    let (profile, remarks, survey) = (driver.profile(), driver.remarks(), driver.survey());
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    super::heap::fill_for(&profile.renderer);
    respond(&Response::Ready(Box::new(Greeting { profile, remarks, survey, libraries })));
    let mut session = Session::new(driver);
    loop {
        let request = receive();
        IS_BUSY.store(true, Ordering::Relaxed);
        answer(&mut session, request)?;
        IS_BUSY.store(false, Ordering::Relaxed);
    }
}

fn announcer(is_traced: bool) -> impl FnMut(Stage) {
    move |stage: Stage| match stage {
        Stage::Opening(window) => respond(&Response::Opening(window)),
        Stage::Opened => respond(&Response::Opened),
        Stage::Calling if is_traced => respond(&Response::Calling),
        Stage::Closing(call) if is_traced => respond(&Response::Closing(SentCall::of(call))),
        Stage::Calling | Stage::Closing(_) => {}
    }
}

fn answer(session: &mut Session, request: Request) -> Result<(), DriverError> {
    match request {
        Request::Learn(lessons) => lessons.into_iter().for_each(|lesson| session.learn(lesson)),
        Request::Cases { positions, mut fresh, traced } => {
            for position in positions {
                let announce = &mut announcer(traced.contains(&position));
                let verdict = session.run_case(case_at(position), fresh, announce)?;
                fresh &= verdict.leaves_context_owed();
                respond(&Response::Done(verdict));
            }
        }
        Request::Script { script, options, is_traced } => {
            let verdict = session.run(&script.script(), options, &mut announcer(is_traced))?;
            respond(&Response::Done(verdict));
        }
        Request::Sweep(portion) => {
            respond(&Response::Opening(Window::default()));
            let driver = session.for_sweep()?;
            respond(&Response::Opened);
            respond(&Response::Swept(Box::new(sweep::run(driver, &portion))));
        }
    }
    Ok(())
}
