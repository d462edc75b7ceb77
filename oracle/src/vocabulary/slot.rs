//! The place of one number in memory.

use crate::vocabulary::element::{Element, Kind};

/// `bits` bits, `shift` bits up, in the element of `size` bytes at `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Slot {
    pub offset: usize,
    pub size: u8,
    /// The element's bytes are in the reverse of the machine's order.
    pub swapped: bool,
    pub shift: u8,
    pub bits: u8,
    pub kind: Kind,
}

impl Slot {
    /// The whole of an element, in the machine's byte order.
    pub fn whole(element: Element, offset: usize) -> Self {
        let size = element.size() as u8;
        Self { offset, size, swapped: false, shift: 0, bits: 8 * size, kind: element.kind() }
    }

    pub(crate) fn moved(self, by: usize) -> Self {
        Self { offset: self.offset + by, ..self }
    }

    /// One past the element's last byte.
    pub fn end(self) -> usize {
        self.offset + usize::from(self.size)
    }

    fn ones(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// Turns a word between the element's byte order and little-endian.
    fn reorder(self, word: u64) -> u64 {
        let is_big_endian = self.swapped != cfg!(target_endian = "big");
        if is_big_endian { word.swap_bytes() >> (64 - 8 * self.size) } else { word }
    }

    #[inline(always)]
    fn load(self, memory: &[u8]) -> u64 {
        self.reorder(match memory[self.offset..self.end()] {
            [only] => only.into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            ref bytes => bytes.iter().rfold(0, |word, byte| word << 8 | u64::from(*byte)),
        })
    }

    /// The slot's bits, moved down to bit 0.
    #[inline(always)]
    pub fn raw(self, memory: &[u8]) -> u64 {
        self.load(memory) >> self.shift & self.ones()
    }

    pub(crate) fn is_all_ones(self, memory: &[u8]) -> bool {
        self.raw(memory) == self.ones()
    }

    #[inline(always)]
    pub(crate) fn write_raw(self, memory: &mut [u8], raw: u64) {
        let is_whole = self.bits == 8 * self.size;
        let kept = if is_whole { 0 } else { self.load(memory) & !(self.ones() << self.shift) };
        let word = self.reorder(kept | (raw & self.ones()) << self.shift).to_le_bytes();
        // Copies of a known length need no call.
        match &mut memory[self.offset..self.end()] {
            [only] => *only = word[0],
            bytes @ [_, _] => bytes.copy_from_slice(&word[..2]),
            bytes @ [_, _, _, _] => bytes.copy_from_slice(&word[..4]),
            bytes => bytes.copy_from_slice(&word[..bytes.len()]),
        }
    }

    /// The number in the slot.
    #[inline(always)]
    pub fn read(self, memory: &[u8]) -> f64 {
        let raw = self.raw(memory);
        match self.kind {
            Kind::Unsigned => raw as i64 as f64,
            Kind::Signed => ((raw << (64 - self.bits)) as i64 >> (64 - self.bits)) as f64,
            Kind::Float if self.size == 4 => f64::from(f32::from_bits(raw as u32)),
            Kind::Float => f64::from_bits(raw),
        }
    }

    /// Stores a number, converted as a C cast does.
    #[inline(always)]
    pub fn write(self, memory: &mut [u8], value: f64) {
        let raw = match self.kind {
            Kind::Unsigned | Kind::Signed => value as i64 as u64,
            Kind::Float if self.size == 4 => u64::from((value as f32).to_bits()),
            Kind::Float => value.to_bits(),
        };
        self.write_raw(memory, raw);
    }
}
