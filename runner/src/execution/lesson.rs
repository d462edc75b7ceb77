//! What the runner has found out about a driver, and tells each of its workers.

use pixelproof_oracle::internal::Window;
use pixelproof_suites::internal::Health;
use serde::{Deserialize, Serialize};

/// Probes are given by their position.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Lesson {
    /// The probe's call does not do its work.
    Broken(usize),
    /// The first probe is not tried, since its function has died in every other, as in the second.
    Deadly(usize, usize),
    /// The probe's query is right only until its state is set.
    WrongOnceSet(usize),
    /// The probe's function dies on an offset into a pixel buffer.
    DeadlyOffset(usize),
    /// Some state of a new context is wrong until it is set.
    WrongAtStart,
    /// The probe's function does its work, and leaves an error behind.
    Leaks(usize),
    /// Asking for this window ends the worker, for the reason given.
    Refuses(Window, String),
}

impl Lesson {
    pub fn teach(&self, health: &mut Health) {
        match *self {
            Self::Broken(probe) => health.mark_broken(probe, probe),
            Self::Deadly(probe, shown_by) => health.mark_broken(probe, shown_by),
            Self::WrongAtStart => health.mark_wrong_at_start(),
            Self::WrongOnceSet(probe) => health.mark_wrong_once_set(probe),
            Self::DeadlyOffset(probe) => health.mark_deadly_offset(probe),
            Self::Leaks(probe) => health.mark_leaking(probe),
            Self::Refuses(..) => {}
        }
    }
}
