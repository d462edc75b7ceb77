//! Progress on standard error: a bar on a terminal, and plain lines in a pipe.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

/// In a pipe, a job gets at most this many lines.
const LINES: usize = 5;

pub(crate) struct Progress {
    bar: Option<ProgressBar>,
    done: AtomicUsize,
    total: usize,
    unit: String,
}

impl Progress {
    pub fn new(total: usize, unit: &str) -> Self {
        let bar = std::io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}, {eta} left");
            ProgressBar::new(total as u64)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_message(unit.to_owned())
        });
        Self { bar, done: AtomicUsize::new(0), total, unit: unit.into() }
    }

    pub fn advance(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        match &self.bar {
            Some(bar) => bar.inc(1),
            None if done == self.total
                || done.is_multiple_of(self.total.div_ceil(LINES).max(10)) =>
            {
                writeln!(std::io::stderr(), "{done}/{} {}", self.total, self.unit).ok();
            }
            None => {}
        }
    }

    pub fn advance_to(&self, done: usize) {
        (self.done.load(Ordering::Relaxed)..done.min(self.total)).for_each(|_| self.advance());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
