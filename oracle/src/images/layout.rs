//! Where the store modes put an image in memory (8.4.4.1, 8.5).

use crate::vocabulary::element::Kind;
use crate::vocabulary::format::{Encoding, Type};
use crate::vocabulary::gl;
use crate::vocabulary::refusal::{Refusal, limit_bytes};
use crate::vocabulary::slot::Slot;

/// Where each group of an image lies in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Layout {
    pub width: usize,
    /// The rows of all slices together.
    pub height: usize,
    pub encoding: Encoding,
    swapped: bool,
    lsb_first: bool,
    /// From the pointer to the first group, in bits.
    start: u128,
    /// From one row to the next, in bytes.
    stride: u128,
    /// In a three-dimensional image, the rows of a slice, and those from one slice to the next.
    slices: Option<(usize, u128)>,
}

impl Layout {
    /// The layout under the six modes SWAP_BYTES, LSB_FIRST, ROW_LENGTH, SKIP_ROWS, SKIP_PIXELS
    /// and ALIGNMENT, in that order.
    pub fn new(width: usize, height: usize, encoding: Encoding, modes: [u32; 6]) -> Self {
        let [swap, lsb, row_length, skip_rows, skip_pixels, alignment] = modes.map(u128::from);
        let group_bits = encoding.group_bits() as u128;
        let groups = if row_length == 0 { width as u128 } else { row_length };
        // Equations 8.2 and 18.1 agree on this, since sizes and alignments are powers of two.
        let stride = (groups * group_bits).div_ceil(8 * alignment) * alignment;
        let start = 8 * skip_rows * stride + skip_pixels * group_bits;
        let (swapped, lsb_first) = (swap != 0, lsb != 0);
        Self { width, height, encoding, swapped, lsb_first, start, stride, slices: None }
    }

    /// A map's table. No store mode applies to it.
    pub(crate) fn of_table(size: usize, ty: u32) -> Self {
        let encoding = Encoding::new(gl::RED, ty).expect("a map's type is a pixel type");
        Self::new(size, 1, encoding, [0, 0, 0, 0, 0, 1])
    }

    /// `depth` slices like this one, under IMAGE_HEIGHT and SKIP_IMAGES.
    pub fn with_slices(self, depth: usize, [image_height, skip_images]: [u32; 2]) -> Self {
        let pitch = if image_height == 0 { self.height as u128 } else { image_height.into() };
        let start = self.start + 8 * u128::from(skip_images) * pitch * self.stride;
        Self { height: self.height * depth, start, slices: Some((self.height, pitch)), ..self }
    }

    /// How many strides from the first row a row is.
    fn row(&self, y: usize) -> u128 {
        self.slices
            .map_or(y as u128, |(rows, pitch)| (y / rows) as u128 * pitch + (y % rows) as u128)
    }

    /// One past the last byte of the last group. Nothing follows the last row.
    pub fn extent(&self) -> u128 {
        if self.width == 0 || self.height == 0 {
            return 0;
        }
        let row_bits = self.width as u128 * self.encoding.group_bits() as u128;
        (self.start + row_bits).div_ceil(8) + self.row(self.height - 1) * self.stride
    }

    /// Whether the bits of a BITMAP byte go from the least significant up.
    pub fn is_lsb_first(&self) -> bool {
        self.lsb_first
    }

    /// Whether two rows may share memory.
    pub(crate) fn rows_overlap(&self) -> bool {
        let row_bits = self.width as u128 * self.encoding.group_bits() as u128;
        self.height > 1 && 8 * self.stride < row_bits
            || self.slices.is_some_and(|(rows, pitch)| self.height > rows && pitch < rows as u128)
    }

    /// The first bit of a group.
    pub(crate) fn position(&self, x: usize, y: usize) -> usize {
        (self.start + 8 * self.row(y) * self.stride) as usize + x * self.encoding.group_bits()
    }

    /// The place of each element in a group at offset 0. Not for BITMAP.
    pub(crate) fn group_slots(&self) -> [Slot; 4] {
        let last = self.encoding.format.components.len() - 1;
        std::array::from_fn(|nth| self.encoding.slot(nth.min(last), self.swapped))
    }

    /// The place of a group's `nth` element.
    pub fn slot(&self, x: usize, y: usize, nth: usize) -> Slot {
        let bit = self.position(x, y);
        if self.encoding.ty != Type::BITMAP {
            return self.encoding.slot(nth, self.swapped).moved(bit / 8);
        }
        let shift = if self.lsb_first { bit % 8 } else { 7 - bit % 8 } as u8;
        Slot { offset: bit / 8, size: 1, swapped: false, shift, bits: 1, kind: Kind::Unsigned }
    }

    pub(crate) fn checked_extent(&self) -> Result<usize, Refusal> {
        limit_bytes(self.extent())
    }
}
