//! The answers that a context gives about state that nothing has changed.
//!
//! Most of a script's closing checks are of such state. Once the oracle has accepted an answer,
//! the same bytes need not be judged again.

use super::link::send;
use crate::drivers::Driver;
use pixelproof_oracle::{Call, Observation};

/// An answer is remembered up to this size.
const LARGEST: usize = 1 << 20;

struct Accepted {
    call: Call,
    is_offscreen: bool,
    blank: Observation,
    answer: Observation,
    /// Reused, since a new buffer would cost more than the check.
    scratch: Observation,
}

pub(super) enum Recheck {
    /// No answer to the call has been accepted, and it was not made.
    Unknown,
    Same,
    Differs(Observation),
}

#[derive(Default)]
pub(super) struct Untouched {
    accepted: Vec<Accepted>,
    /// The checks come in much the same order each time, so the search starts after the last.
    next: usize,
}

/// Only pixels depend on the framebuffer that is bound.
fn reads_offscreen(call: &Call, is_offscreen: bool) -> bool {
    is_offscreen && matches!(call, Call::ReadPixels { .. })
}

impl Untouched {
    pub fn recheck(&mut self, driver: &mut dyn Driver, call: &Call, is_offscreen: bool) -> Recheck {
        let is_offscreen = reads_offscreen(call, is_offscreen);
        let found = (self.next..self.accepted.len()).chain(0..self.next).find(|at| {
            self.accepted[*at].call == *call && self.accepted[*at].is_offscreen == is_offscreen
        });
        let Some(at) = found else { return Recheck::Unknown };
        self.next = at + 1;
        let Accepted { blank, answer, scratch, .. } = &mut self.accepted[at];
        scratch.guarded_mut().copy_from_slice(blank.guarded_mut());
        scratch.returned = 0;
        send(driver, call, scratch);
        match scratch == answer {
            true => Recheck::Same,
            false => Recheck::Differs(std::mem::replace(scratch, blank.clone())),
        }
    }

    pub fn remember(&mut self, call: &Call, is_offscreen: bool, [blank, answer]: [Observation; 2]) {
        if answer.output().len() <= LARGEST {
            let (is_offscreen, scratch) = (reads_offscreen(call, is_offscreen), blank.clone());
            self.accepted.insert(
                self.next,
                Accepted { call: call.clone(), is_offscreen, blank, answer, scratch },
            );
            self.next += 1;
        }
    }
}
