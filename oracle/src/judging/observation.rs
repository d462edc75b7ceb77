//! What a driver gives back for one call.

/// The number of guard bytes on each side of an output buffer.
pub const GUARD: usize = 128;

/// No two neighbouring guard bytes are equal, so no run of one value can overwrite them unseen.
const GUARD_BYTES: [u8; GUARD] = {
    let mut bytes = [0; GUARD];
    let mut at = 0;
    while at < GUARD {
        bytes[at] = if at % 2 == 0 { 0x69 } else { 0x96 };
        at += 1;
    }
    bytes
};

/// A call's return value and the memory behind its output pointer, with guard bytes around it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Observation {
    /// The return value of glGetError or glIsEnabled.
    pub returned: u32,
    /// Empty for a call that writes to none of the caller's memory.
    guarded: Vec<u8>,
}

impl Observation {
    #[doc(hidden)]
    pub fn with_output(size: usize, fill: u8) -> Self {
        let mut guarded = Vec::with_capacity(size + 2 * GUARD);
        guarded.extend_from_slice(&GUARD_BYTES);
        guarded.resize(GUARD + size, fill);
        guarded.extend_from_slice(&GUARD_BYTES);
        Self { returned: 0, guarded }
    }

    /// The bytes that the call may write.
    pub fn output(&self) -> &[u8] {
        self.guarded.get(GUARD..self.guarded.len().saturating_sub(GUARD)).unwrap_or_default()
    }

    /// The memory from the call's pointer on. It ends with [`GUARD`] bytes that must not change.
    pub fn output_mut(&mut self) -> &mut [u8] {
        self.guarded.get_mut(GUARD..).unwrap_or_default()
    }

    /// The memory with both guards; the call's pointer is [`GUARD`] bytes in.
    pub fn guarded_mut(&mut self) -> &mut [u8] {
        &mut self.guarded
    }

    /// The first guard byte that changed: its offset from the pointer, its old and its new value.
    #[doc(hidden)]
    pub fn broken_guard(&self) -> Option<(isize, u8, u8)> {
        let end = self.guarded.len().checked_sub(GUARD)?;
        [end, 0].into_iter().find_map(|start| {
            let guard = &self.guarded[start..start + GUARD];
            let at = (guard != GUARD_BYTES)
                .then(|| (0..GUARD).find(|at| guard[*at] != GUARD_BYTES[*at]))??;
            Some(((start + at) as isize - GUARD as isize, GUARD_BYTES[at], guard[at]))
        })
    }
}
