//! What the threads do that read a worker's standard output and standard error.

use super::protocol::Response;
use std::io::{BufRead, BufReader, PipeReader, Read};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A call that writes this much to standard error is taken never to stop.
const FLOOD_BYTES: usize = 1 << 20;
/// How much of standard error is kept.
const KEPT_BYTES: usize = 2048;
/// Where output comes unasked, a reader rests this long between reads. Waking it for each line
/// would cost the worker more than writing the line.
const REST: Duration = Duration::from_micros(500);

pub(super) enum Event {
    Response(Response),
    Closed,
    Flood,
}

#[derive(Default)]
pub(super) struct Stderr {
    pub kept: Vec<u8>,
    /// The bytes since the worker last answered.
    pub count: usize,
}

impl Stderr {
    /// Returns the new count.
    fn add(&mut self, bytes: &[u8]) -> usize {
        self.kept.extend(bytes.iter().take(KEPT_BYTES - self.kept.len()));
        self.count += bytes.len();
        self.count
    }
}

pub(super) fn lock(stderr: &Mutex<Stderr>) -> MutexGuard<'_, Stderr> {
    stderr.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A pipe that is read less often while many answers to one request are still to come.
pub(super) struct Paced {
    pub pipe: PipeReader,
    pub is_streaming: Arc<AtomicBool>,
}

impl Read for Paced {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.is_streaming.load(Ordering::Relaxed) {
            std::thread::sleep(4 * REST);
        }
        self.pipe.read(buffer)
    }
}

pub(super) fn read_lines(output: Paced, events: &Sender<Event>) {
    // A preloaded library may print before the worker can take the pipe for itself.
    let lines = BufReader::with_capacity(1 << 16, output).split(b'\n').map_while(Result::ok);
    let mut responses = lines.filter_map(|line| serde_json::from_slice(&line).ok());
    responses.try_for_each(|response| events.send(Event::Response(response)).ok());
    events.send(Event::Closed).ok();
}

pub(super) fn read_stderr(mut pipe: PipeReader, stderr: &Mutex<Stderr>, events: &Sender<Event>) {
    let mut buffer = vec![0; 1 << 16];
    while let Ok(count @ 1..) = pipe.read(&mut buffer) {
        if lock(stderr).add(&buffer[..count]) > FLOOD_BYTES {
            events.send(Event::Flood).ok();
            return;
        }
        std::thread::sleep(REST);
    }
}
