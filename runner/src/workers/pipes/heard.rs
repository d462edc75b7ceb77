//! What comes out of a worker's pipes.

use crate::workers::protocol::Response;
use std::time::Duration;

/// A call that writes this much to standard error is taken never to stop.
pub(crate) const FLOOD_BYTES: usize = 1 << 20;
/// How much of standard error is kept.
const KEPT_BYTES: usize = 2048;
/// Where output comes unasked, a reader rests this long between reads. Waking it for each line
/// would cost the worker more than writing the line.
pub(super) const REST: Duration = Duration::from_micros(500);
/// Likewise while many answers to one request are still to come.
pub(super) const LONG_REST: Duration = Duration::from_millis(2);
pub(super) const CHUNK: usize = 1 << 16;

pub(crate) enum Event {
    Response(Response),
    Closed,
    Flood,
}

/// A preloaded library may print before the worker can take the pipe for itself.
pub(super) fn response(line: &[u8]) -> Option<Event> {
    serde_json::from_slice(line).ok().map(Event::Response)
}

pub(super) struct Stderr {
    pub kept: Vec<u8>,
    /// The bytes since the worker last answered.
    pub count: usize,
    most: usize,
}

impl Default for Stderr {
    fn default() -> Self {
        Self::up_to(FLOOD_BYTES)
    }
}

impl Stderr {
    pub fn up_to(most: usize) -> Self {
        Self { kept: Vec::new(), count: 0, most }
    }

    pub fn add(&mut self, bytes: &[u8]) {
        self.kept.extend(bytes.iter().take(KEPT_BYTES - self.kept.len()));
        self.count += bytes.len();
    }

    pub fn is_flooded(&self) -> bool {
        self.count > self.most
    }
}
