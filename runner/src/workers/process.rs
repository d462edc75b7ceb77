//! One worker process, and the ways in which it can fail to answer.

use super::interrupt::{self, POLL};
use super::os;
use super::pipes::{Event, Paced, Stderr, lock, read_lines, read_stderr};
use super::protocol::{Request, Response, WORKER_VARIABLE};
use anyhow::{Context, Result, bail};
use serde::Serialize;
use std::io::Write;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// For llvmpipe, unless the user has set them. Threads and optimised shaders pay for themselves on
/// large images, and only cost on 64 by 64 pixels.
pub const LLVMPIPE_SETTINGS: [(&str, &str); 2] =
    [("LP_NUM_THREADS", "0"), ("GALLIVM_PERF", "nopt")];

/// How to start a worker: this same program, told in its environment which driver to open.
#[derive(Clone, Debug)]
pub struct Launcher {
    /// The driver's name, which the worker's `open` function is given.
    pub driver: String,
    /// Variables that the worker gets besides this process's own.
    pub environment: Vec<(&'static str, &'static str)>,
}

/// Why a worker gave no answer.
pub(super) struct Silence {
    /// Otherwise it hangs.
    pub has_ended: bool,
    pub how: String,
}

impl Silence {
    fn hang(how: &str) -> Self {
        Self { has_ended: false, how: how.into() }
    }
}

pub(super) struct Process {
    child: Option<Child>,
    input: ChildStdin,
    events: Receiver<Event>,
    is_streaming: Arc<AtomicBool>,
    stderr: Arc<Mutex<Stderr>>,
    /// Disconnects when standard error has been read to its end.
    stderr_done: Receiver<()>,
}

impl Process {
    pub fn start(launcher: &Launcher) -> Result<Self> {
        let mut command = Command::new(
            std::env::current_exe().context("cannot find this program to start a worker")?,
        );
        command.env(WORKER_VARIABLE, &launcher.driver).envs(launcher.environment.iter().copied());
        command.envs(
            LLVMPIPE_SETTINGS.into_iter().filter(|(name, _)| std::env::var_os(name).is_none()),
        );
        os::shield_from_interrupt(
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()),
        );
        let mut child = command.spawn().context("cannot start a worker")?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((input, output), errors) = pipes.context("a worker has no pipes")?;

        let ((sender, events), (done, stderr_done)) = (mpsc::channel(), mpsc::channel::<()>());
        let stderr = Arc::new(Mutex::new(Stderr::default()));
        let (flood_sender, shared) = (sender.clone(), Arc::clone(&stderr));
        let is_streaming = Arc::new(AtomicBool::new(false));
        let output = Paced { pipe: output, is_streaming: Arc::clone(&is_streaming) };
        std::thread::spawn(move || read_lines(output, &sender));
        std::thread::spawn(move || {
            read_stderr(errors, &shared, &flood_sender);
            drop(done);
        });
        Ok(Self { child: Some(child), input, events, is_streaming, stderr, stderr_done })
    }

    /// A worker that has died shows in the wait for its answer.
    pub fn send(&mut self, request: &Request) {
        *lock(&self.stderr) = Stderr::default();
        let has_many = matches!(request, Request::Cases { positions, .. } if positions.len() > 16);
        self.is_streaming.store(has_many, Ordering::Relaxed);
        self.write(request);
    }

    pub fn write(&mut self, message: &impl Serialize) {
        let mut line = serde_json::to_vec(message).expect("requests are plain data");
        line.push(b'\n');
        self.input.write_all(&line).ok();
    }

    pub fn receive(&mut self, timeout: Duration) -> Result<Result<Response, Silence>> {
        let start = Instant::now();
        let event = loop {
            interrupt::check()?;
            match self.events.recv_timeout(timeout.saturating_sub(start.elapsed()).min(POLL)) {
                Ok(event) => break event,
                Err(RecvTimeoutError::Disconnected) => break Event::Closed,
                Err(RecvTimeoutError::Timeout) if start.elapsed() < timeout => {}
                Err(RecvTimeoutError::Timeout) => {
                    return Ok(Err(Silence::hang("the call did not return in time")));
                }
            }
        };
        Ok(match event {
            Event::Response(Response::Broken(message)) => bail!(message),
            Event::Response(response) => {
                lock(&self.stderr).count = 0;
                Ok(response)
            }
            Event::Flood => {
                Err(Silence::hang("the call did not return, and wrote to stderr without end"))
            }
            Event::Closed => Err(Silence { has_ended: true, how: self.end() }),
        })
    }

    fn end(&mut self) -> String {
        // Its pipes close a moment before it has a status.
        let patience = Instant::now() + 200 * POLL;
        while let Some(child) = self.child.as_mut().filter(|_| Instant::now() < patience) {
            match child.try_wait() {
                Ok(None) => std::thread::sleep(Duration::from_micros(200)),
                Ok(Some(status)) => return os::describe(status),
                Err(error) => return error.to_string(),
            }
        }
        "the process closed its output".into()
    }

    /// Does not wait: a thread that is stuck in the kernel, or starved, outlives a kill for long.
    fn kill(&mut self) {
        if let Some(mut child) = self.child.take() {
            child.kill().ok();
            std::thread::spawn(move || child.wait());
        }
    }

    /// Ends the process, and returns the start of what it wrote to stderr for the last request.
    pub fn last_words(mut self) -> Option<String> {
        self.kill();
        self.stderr_done.recv_timeout(4 * POLL).ok();
        let text = String::from_utf8_lossy(&lock(&self.stderr).kept).into_owned();
        let lines: Vec<&str> = text.lines().take(12).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
