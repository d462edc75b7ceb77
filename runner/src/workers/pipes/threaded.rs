//! A thread for each pipe, which every system has.

use super::heard::{CHUNK, Event, LONG_REST, REST, Stderr, response};
use std::io::{BufRead, BufReader, PipeReader, Read};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(crate) struct Listener {
    events: Receiver<Event>,
    is_streaming: Arc<AtomicBool>,
    stderr: Arc<Mutex<Stderr>>,
    /// Disconnects when standard error has been read to its end.
    stderr_done: Receiver<()>,
}

impl Listener {
    pub fn new(output: PipeReader, errors: PipeReader) -> Self {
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
        Self { events, is_streaming, stderr, stderr_done }
    }

    /// Takes note of a new request, whose calls may each write so much to standard error.
    pub fn expect(&mut self, most: usize) {
        *lock(&self.stderr) = Stderr::up_to(most);
    }

    /// Says whether many answers are still to come.
    pub fn set_streaming(&mut self, is_streaming: bool) {
        self.is_streaming.store(is_streaming, Ordering::Relaxed);
    }

    /// The next event, unless it takes longer than this.
    pub fn next(&mut self, wait: Duration) -> Option<Event> {
        match self.events.recv_timeout(wait) {
            Ok(event) => {
                lock(&self.stderr).count = 0;
                Some(event)
            }
            Err(RecvTimeoutError::Disconnected) => Some(Event::Closed),
            Err(RecvTimeoutError::Timeout) => None,
        }
    }

    /// The start of what a worker that has been ended wrote to standard error for the last request.
    pub fn last_words(&mut self, wait: Duration) -> Vec<u8> {
        self.stderr_done.recv_timeout(wait).ok();
        std::mem::take(&mut lock(&self.stderr).kept)
    }
}

fn lock(stderr: &Mutex<Stderr>) -> MutexGuard<'_, Stderr> {
    stderr.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Paced {
    pipe: PipeReader,
    is_streaming: Arc<AtomicBool>,
}

impl Read for Paced {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.is_streaming.load(Ordering::Relaxed) {
            std::thread::sleep(LONG_REST);
        }
        self.pipe.read(buffer)
    }
}

fn read_lines(output: Paced, events: &Sender<Event>) {
    let lines = BufReader::with_capacity(CHUNK, output).split(b'\n').map_while(Result::ok);
    lines.filter_map(|line| response(&line)).try_for_each(|event| events.send(event).ok());
    events.send(Event::Closed).ok();
}

fn read_stderr(mut pipe: PipeReader, stderr: &Mutex<Stderr>, events: &Sender<Event>) {
    let mut buffer = vec![0; CHUNK];
    while let Ok(count @ 1..) = pipe.read(&mut buffer) {
        lock(stderr).add(&buffer[..count]);
        if lock(stderr).is_flooded() {
            events.send(Event::Flood).ok();
            return;
        }
        std::thread::sleep(REST);
    }
}
