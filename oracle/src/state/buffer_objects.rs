//! Buffer objects (6).

use crate::images::memory::Memory;
use crate::state::storage_modes::Store;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    pub memory: Memory,
    pub is_mapped: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers {
    pub objects: BTreeMap<u32, Buffer>,
}

impl Buffers {
    /// The buffer that one direction's pointers lead into.
    pub fn bound(&self, store: &Store) -> Option<&Buffer> {
        self.objects.get(&store.buffer)
    }
}
