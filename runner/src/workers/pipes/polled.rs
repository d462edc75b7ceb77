//! The thread that waits for an answer reads it too, which spares each trial a switch of threads.

use super::heard::{CHUNK, Event, LONG_REST, REST, Stderr, response};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use std::io::{BufRead, BufReader, PipeReader, Read};
use std::time::{Duration, Instant};

pub(crate) struct Listener {
    output: BufReader<PipeReader>,
    /// As much of the next line as has come.
    line: Vec<u8>,
    /// Absent once it has been read to its end.
    errors: Option<PipeReader>,
    stderr: Stderr,
    is_streaming: bool,
}

/// Which of the pipes can be read without blocking, after waiting at most so long for one.
fn ready(pipes: [Option<&PipeReader>; 2], wait: Duration) -> [bool; 2] {
    let mut polled: Vec<PollFd> =
        pipes.iter().flatten().map(|pipe| PollFd::new(*pipe, PollFlags::IN)).collect();
    // A signal only ends the wait early.
    poll(&mut polled, Timespec::try_from(wait).ok().as_ref()).ok();
    let mut answers = polled.iter().map(|pipe| !pipe.revents().is_empty());
    pipes.map(|pipe| pipe.is_some() && answers.next() == Some(true))
}

impl Listener {
    pub fn new(output: PipeReader, errors: PipeReader) -> Self {
        Self {
            output: BufReader::with_capacity(CHUNK, output),
            line: Vec::new(),
            errors: Some(errors),
            stderr: Stderr::default(),
            is_streaming: false,
        }
    }

    /// Takes note of a new request, whose calls may each write so much to standard error.
    pub fn expect(&mut self, most: usize) {
        self.catch_up(Duration::ZERO);
        self.stderr = Stderr::up_to(most);
    }

    /// Says whether many answers are still to come.
    pub fn set_streaming(&mut self, is_streaming: bool) {
        self.is_streaming = is_streaming;
    }

    /// The next event, unless it takes longer than this.
    pub fn next(&mut self, wait: Duration) -> Option<Event> {
        if let Some(event) = self.buffered() {
            return Some(event);
        }
        let start = Instant::now();
        if self.is_streaming {
            std::thread::sleep(LONG_REST);
        }
        let mut is_resting = false;
        loop {
            let errors = self.errors.as_ref().filter(|_| !is_resting);
            let left = if is_resting { REST } else { wait.saturating_sub(start.elapsed()) };
            let [has_output, has_errors] = ready([Some(self.output.get_ref()), errors], left);
            is_resting = has_errors && self.read_errors();
            if has_output && self.output.fill_buf().map_or(true, <[u8]>::is_empty) {
                return Some(Event::Closed);
            }
            let event = self.buffered().or(self.stderr.is_flooded().then_some(Event::Flood));
            if event.is_some() || start.elapsed() >= wait {
                return event;
            }
        }
    }

    /// The next answer among what has been read.
    fn buffered(&mut self) -> Option<Event> {
        loop {
            let taken = self.output.buffer().read_until(b'\n', &mut self.line).ok()?;
            self.output.consume(taken);
            self.line.ends_with(b"\n").then_some(())?;
            let event = response(&self.line);
            self.line.clear();
            if event.is_some() {
                self.stderr.count = 0;
                return event;
            }
        }
    }

    /// Says whether there may be more.
    fn read_errors(&mut self) -> bool {
        let mut buffer = [0; CHUNK];
        match self.errors.as_mut().map(|pipe| pipe.read(&mut buffer)) {
            Some(Ok(count @ 1..)) => self.stderr.add(&buffer[..count]),
            _ => self.errors = None,
        }
        self.errors.is_some()
    }

    /// Takes in what standard error holds, which one read empties.
    fn catch_up(&mut self, wait: Duration) {
        if self.errors.is_some() && ready([self.errors.as_ref(), None], wait)[0] {
            self.read_errors();
        }
    }

    /// The start of what a worker that has been ended wrote to standard error for the last request.
    pub fn last_words(&mut self, wait: Duration) -> Vec<u8> {
        self.catch_up(wait);
        std::mem::take(&mut self.stderr.kept)
    }
}
