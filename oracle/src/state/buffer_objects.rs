//! Buffer objects (6).

use crate::images::memory::Memory;
use crate::state::storage_modes::Store;
use crate::vocabulary::gl;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    pub memory: Memory,
    pub is_mapped: bool,
}

/// A write that a driver may have refused with an optional error. It does one or the other
/// (2.3.1), and the next glGetError tells which.
#[derive(Clone, Debug)]
pub(crate) struct Undecided {
    pub name: u32,
    pub if_refused: Memory,
    pub if_written: Memory,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers {
    pub objects: BTreeMap<u32, Buffer>,
    pub undecided: Option<Undecided>,
}

impl Buffers {
    /// Takes in what glGetError returned, where `pending` errors were possible.
    pub fn decide(&mut self, code: u32, pending: usize) {
        let Some(Undecided { name, if_refused, if_written }) = self.undecided.take() else {
            return;
        };
        match (self.objects.get_mut(&name), code) {
            (Some(buffer), gl::NO_ERROR) => buffer.memory = if_written,
            (Some(buffer), gl::INVALID_OPERATION) if pending == 1 => buffer.memory = if_refused,
            _ => {}
        }
    }

    /// The buffer that one direction's pointers lead into.
    pub fn bound(&self, store: &Store) -> Option<&Buffer> {
        self.objects.get(&store.buffer)
    }
}
