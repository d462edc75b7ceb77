//! The pixel storage modes (8.4.1), and the layout in memory that they give an image (8.4.4.1).

use crate::errors::Step;
use crate::format::{Encoding, Type};
use crate::refusal::{limit_bytes, limit_pixels};
use crate::slot::{Kind, Slot};
use crate::state::{Setting, StateType};
use crate::trace::Trace;
use crate::{Oracle, Refusal, Rule, gl};

/// Into the GL, or out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Unpack,
    Pack,
}

/// A store mode's two names, its type, its initial value and the version that brought it.
pub(crate) struct StoreMode {
    pub names: [u32; 2],
    pub ty: StateType,
    pub initial: f64,
    pub since: (u32, u32),
}

const fn mode(names: [u32; 2], ty: StateType, initial: f64, since: (u32, u32)) -> StoreMode {
    StoreMode { names, ty, initial, since }
}

#[rustfmt::skip]
pub(crate) const STORE_MODES: [StoreMode; 12] = {
    use StateType::{Boolean, Integer};
    [
        mode([gl::UNPACK_SWAP_BYTES, gl::PACK_SWAP_BYTES], Boolean, 0.0, (1, 0)),
        mode([gl::UNPACK_LSB_FIRST, gl::PACK_LSB_FIRST], Boolean, 0.0, (1, 0)),
        mode([gl::UNPACK_ROW_LENGTH, gl::PACK_ROW_LENGTH], Integer, 0.0, (1, 0)),
        mode([gl::UNPACK_SKIP_ROWS, gl::PACK_SKIP_ROWS], Integer, 0.0, (1, 0)),
        mode([gl::UNPACK_SKIP_PIXELS, gl::PACK_SKIP_PIXELS], Integer, 0.0, (1, 0)),
        mode([gl::UNPACK_ALIGNMENT, gl::PACK_ALIGNMENT], Integer, 4.0, (1, 0)),
        mode([gl::UNPACK_IMAGE_HEIGHT, gl::PACK_IMAGE_HEIGHT], Integer, 0.0, (1, 2)),
        mode([gl::UNPACK_SKIP_IMAGES, gl::PACK_SKIP_IMAGES], Integer, 0.0, (1, 2)),
        mode([gl::UNPACK_COMPRESSED_BLOCK_WIDTH, gl::PACK_COMPRESSED_BLOCK_WIDTH], Integer, 0.0, (4, 2)),
        mode([gl::UNPACK_COMPRESSED_BLOCK_HEIGHT, gl::PACK_COMPRESSED_BLOCK_HEIGHT], Integer, 0.0, (4, 2)),
        mode([gl::UNPACK_COMPRESSED_BLOCK_DEPTH, gl::PACK_COMPRESSED_BLOCK_DEPTH], Integer, 0.0, (4, 2)),
        mode([gl::UNPACK_COMPRESSED_BLOCK_SIZE, gl::PACK_COMPRESSED_BLOCK_SIZE], Integer, 0.0, (4, 2)),
    ]
};

const ALIGNMENT: usize = 5;
/// The modes that shape a 1D or 2D image come first.
const LAYOUT_MODES: usize = 6;
/// The compressed block modes come last, and belong to no attribute group.
pub(crate) const STACKED_MODES: usize = 8;

/// One direction's modes, in the order of [`STORE_MODES`], and its pixel buffer binding.
#[derive(Clone, Debug)]
pub(crate) struct Store {
    pub modes: [Setting; 12],
    pub buffer: u32,
}

impl Default for Store {
    fn default() -> Self {
        Self { modes: STORE_MODES.each_ref().map(|mode| Setting::initial(mode.initial)), buffer: 0 }
    }
}

impl Store {
    /// The direction and the position in [`STORE_MODES`] of a mode's name.
    pub fn find(pname: u32) -> Option<(Direction, usize)> {
        [Direction::Unpack, Direction::Pack].into_iter().find_map(|direction| {
            let at = STORE_MODES.iter().position(|mode| mode.names[direction as usize] == pname)?;
            Some((direction, at))
        })
    }

    pub fn is_changed(&self, at: usize) -> bool {
        !self.modes[at].is(STORE_MODES[at].initial)
    }

    pub fn any_changed(&self, from: usize) -> bool {
        (from..STORE_MODES.len()).any(|at| self.is_changed(at))
    }
}

/// Where each group of an image lies in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    pub encoding: Encoding,
    swapped: bool,
    lsb_first: bool,
    /// From the pointer to the first group, in bits.
    start: u128,
    /// From one row to the next, in bytes.
    stride: u128,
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
        Self { width, height, encoding, swapped: swap != 0, lsb_first: lsb != 0, start, stride }
    }

    /// One past the last byte of the last group. Nothing follows the last row.
    pub fn extent(&self) -> u128 {
        if self.width == 0 || self.height == 0 {
            return 0;
        }
        let row_bits = self.width as u128 * self.encoding.group_bits() as u128;
        (self.start + row_bits).div_ceil(8) + (self.height as u128 - 1) * self.stride
    }

    /// Whether the bits of a BITMAP byte go from the least significant up.
    pub fn is_lsb_first(&self) -> bool {
        self.lsb_first
    }

    /// Whether a row runs into the next one.
    pub(crate) fn rows_overlap(&self) -> bool {
        self.height > 1 && 8 * self.stride < self.width as u128 * self.encoding.group_bits() as u128
    }

    /// The first bit of a group.
    pub(crate) fn position(&self, x: usize, y: usize) -> usize {
        self.start as usize + 8 * y * self.stride as usize + x * self.encoding.group_bits()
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

impl Oracle {
    pub(crate) fn pixel_store(&mut self, pname: u32, param: f64, given: StateType) -> Step {
        let mut checks = self.checks();
        if gl::may_be_extension(pname) {
            return Err(Refusal::unmodelled_enum(pname, "a store mode").into());
        }
        let Some((direction, at)) = checks.known(Store::find(pname), Rule::StoreEnum) else {
            return checks.finish();
        };
        self.profile.since(STORE_MODES[at].since, gl::name(pname).unwrap_or_default())?;
        let setting = self.setting(STORE_MODES[at].ty, param, given, Rule::StoreState);
        let legal = |value: f64| match at {
            ALIGNMENT => [1.0, 2.0, 4.0, 8.0].contains(&value),
            _ => value >= 0.0,
        };
        match setting.value.hull() {
            Some((low, high)) if legal(low) == legal(high) => {
                checks.require(legal(low), gl::INVALID_VALUE, Rule::StoreValue);
            }
            _ => return Err(Refusal::Unsafe(format!("{param} has no one nearest integer")).into()),
        }
        checks.finish()?;
        self.stores[direction as usize].modes[at] = setting;
        Ok(())
    }

    /// The layout of an image under the current modes, and the rules that shape it.
    pub(crate) fn layout(
        &self,
        direction: Direction,
        (width, height): (usize, usize),
        encoding: Encoding,
    ) -> Result<(Layout, Trace), Refusal> {
        limit_pixels(width, height)?;
        let store = &self.stores[direction as usize];
        let mut modes = [0; LAYOUT_MODES];
        for (at, mode) in modes.iter_mut().enumerate() {
            *mode = store.modes[at].value.single().ok_or_else(|| {
                let name = gl::describe(STORE_MODES[at].names[direction as usize]);
                Refusal::Unsafe(format!("{name} was set to a tie, which may round either way"))
            })? as u32;
        }
        let layout = Layout::new(width, height, encoding, modes);

        use Rule::*;
        let rules = match direction {
            Direction::Unpack => [
                UnpackSwap,
                UnpackLsb,
                UnpackRowLength,
                UnpackSkipRows,
                UnpackSkipPixels,
                UnpackAlignment,
            ],
            Direction::Pack => {
                [PackSwap, PackLsb, PackRowLength, PackSkipRows, PackSkipPixels, PackAlignment]
            }
        };
        let applies = [encoding.ty.element().size() > 1, encoding.ty == Type::BITMAP];
        let mut trace = self.here;
        for (at, rule) in rules.into_iter().enumerate().filter(|(at, _)| store.is_changed(*at)) {
            trace.note(if applies.get(at) == Some(&false) { StoreInapplicable } else { rule });
        }
        let other = &self.stores[1 - direction as usize];
        trace.note_if(store.any_changed(LAYOUT_MODES) || other.any_changed(0), StoreInapplicable);
        Ok((layout, trace))
    }
}
