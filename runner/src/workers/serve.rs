//! The worker's side: opens the driver and answers requests.

use super::os;
use super::protocol::{Request, Response, WORKER_VARIABLE};
use crate::drivers::{Driver, DriverError};
use crate::execution::sweep;
use crate::execution::{IN_DRIVER, Options, Session, Verdict};
use pixelproof_reports::Status;
use pixelproof_suites::cases;
use std::fs::File;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::Ordering;

fn respond(mut out: &File, response: &Response) {
    let mut line = serde_json::to_vec(response).expect("responses are plain data");
    line.push(b'\n');
    if out.write_all(&line).is_err() {
        os::exit_now(0);
    }
}

/// If this process was started as a worker, serves the driver that `open` makes of the name that
/// it was given, and never returns.
pub fn serve_if_worker(open: impl FnOnce(&str) -> Result<Box<dyn Driver>, DriverError>) {
    let Some(name) = std::env::var_os(WORKER_VARIABLE) else { return };
    os::crash_quietly();
    os::keep_freed_memory();
    let out = Arc::new(os::take_stdout().expect("a worker has a standard output"));
    // Ends any line that a preloaded library began.
    (&*out).write_all(b"\n").ok();

    // The pipe closes however the runner ends, and this thread sees it even while a driver hangs.
    std::thread::spawn(|| {
        os::wait_for_hangup();
        os::exit_now(0)
    });
    let for_panics = Arc::clone(&out);
    std::panic::set_hook(Box::new(move |panic| {
        eprintln!("{panic}");
        if !IN_DRIVER.load(Ordering::Relaxed) {
            respond(&for_panics, &Response::Broken(panic.to_string()));
        }
        os::exit_now(101)
    }));

    let served = open(&name.to_string_lossy()).and_then(|driver| {
        let mut session = Session::new(driver);
        respond(&out, &Response::Ready(Box::new((**session.profile()).clone())));
        std::io::stdin()
            .lines()
            .try_for_each(|line| answer(&mut session, serde_json::from_str(&line?)?, &out))
    });
    if let Err(error) = served {
        respond(&out, &Response::Broken(error.to_string()));
    }
    os::exit_now(0)
}

fn answer(session: &mut Session, request: Request, out: &File) -> Result<(), DriverError> {
    match request {
        Request::Cases { positions, mut fresh } => {
            for case in positions.into_iter().map(|position| &cases()[position]) {
                let options =
                    Options { fresh: fresh || case.needs_new_context(), ..Options::default() };
                let verdict = match case.script(session.profile()) {
                    Ok(script) => session.run(&script, options, &mut |_| {})?,
                    Err(refusal) => Verdict::new(Status::Skip, Some(refusal.to_string())),
                };
                fresh &= verdict.status == Status::Skip;
                respond(out, &Response::Done(verdict));
            }
        }
        Request::Script { text, options, trace } => {
            let mut announce = |position: usize| {
                if trace {
                    respond(out, &Response::Calling(position));
                }
            };
            respond(out, &Response::Done(session.run(&text.parse()?, options, &mut announce)?));
        }
        Request::Sweep(portion) => {
            let driver = session.for_sweep()?;
            IN_DRIVER.store(true, Ordering::Relaxed);
            let tally = sweep::run(driver, &portion);
            IN_DRIVER.store(false, Ordering::Relaxed);
            respond(out, &Response::Swept(Box::new(tally)));
        }
    }
    Ok(())
}
