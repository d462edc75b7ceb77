//! One worker process, and the ways in which it can fail to answer.

use super::appetite::{self, Appetite};
use super::interrupt::{self, POLL};
use super::launch::{Handle, Starter};
use super::os;
use super::pipes::{Event, Listener};
use super::protocol::{Request, Response};
use anyhow::{Result, bail};
use serde::Serialize;
use std::io::{PipeWriter, Write};
use std::time::{Duration, Instant};

/// So many take longer than a reader's rest, so the worker is not left idle by it.
const MANY_ANSWERS: usize = 32;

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
    child: Option<Handle>,
    input: PipeWriter,
    listener: Listener,
}

impl Process {
    pub fn start(starter: &Starter) -> Result<Self> {
        let (child, (input, output, errors)) = starter.start()?;
        Ok(Self { child: Some(child), input, listener: Listener::new(output, errors) })
    }

    /// A worker that has died shows in the wait for its answer.
    pub fn send(&mut self, request: &Request, most_stderr: usize) {
        self.listener.expect(most_stderr);
        self.await_answers(1);
        self.write(request);
    }

    /// Says how many answers to the last request are still to come.
    pub fn await_answers(&mut self, count: usize) {
        self.listener.set_streaming(count > MANY_ANSWERS);
    }

    pub fn write(&mut self, message: &impl Serialize) {
        let mut line = serde_json::to_vec(message).expect("requests are plain data");
        line.push(b'\n');
        self.input.write_all(&line).ok();
    }

    pub fn memory(&self) -> Option<usize> {
        appetite::held_by(self.child.as_ref()?.id())
    }

    /// With the `usual_memory` of a process, a call that takes far more is not waited for.
    pub fn receive(
        &mut self,
        timeout: Duration,
        usual_memory: Option<usize>,
    ) -> Result<Result<Response, Silence>> {
        let (start, mut appetite) = (Instant::now(), usual_memory.map(Appetite::new));
        let mut is_endless = |process: &Self| {
            appetite.as_mut().is_some_and(|it| {
                process.memory().is_some_and(|held| it.is_endless(held, start.elapsed()))
            })
        };
        let event = loop {
            interrupt::check()?;
            match self.listener.next(timeout.saturating_sub(start.elapsed()).min(POLL)) {
                Some(event) => break event,
                None if is_endless(self) => {
                    let how = "the call did not return, and took memory without end";
                    return Ok(Err(Silence::hang(how)));
                }
                None if start.elapsed() < timeout => {}
                None => return Ok(Err(Silence::hang("the call did not return in time"))),
            }
        };
        Ok(match event {
            Event::Response(Response::Broken(message)) => bail!(message),
            Event::Response(response) => Ok(response),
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

    pub fn knows_cases(&self) -> bool {
        self.child.as_ref().is_some_and(Handle::knows_cases)
    }

    fn kill(&mut self) {
        self.child.take().into_iter().for_each(Handle::kill);
    }

    /// Ends the process, and returns the start of what it wrote to stderr for the last request.
    pub fn last_words(mut self) -> Option<String> {
        self.kill();
        let text = String::from_utf8_lossy(&self.listener.last_words(4 * POLL)).into_owned();
        let lines: Vec<&str> = text.lines().take(12).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
