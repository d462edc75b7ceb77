//! The pixel storage modes (8.4.1, 18.2.2).

use crate::images::layout::Layout;
use crate::numbers::trace::Trace;
use crate::state::setting::{Setting, StateType};
use crate::vocabulary::format::{Encoding, Type};
use crate::vocabulary::gl;
use crate::vocabulary::refusal::{Refusal, limit_pixels};
use crate::vocabulary::rule::Rule;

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

pub(crate) const ALIGNMENT: usize = 5;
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

/// The modes of both directions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stores(pub [Store; 2]);

impl Stores {
    pub fn of(&self, direction: Direction) -> &Store {
        &self.0[direction as usize]
    }

    /// The layout of an image, with its depth if it has three dimensions, and the rules that
    /// shape it on top of `trace`.
    pub fn layout(
        &self,
        direction: Direction,
        (width, height): (usize, usize),
        depth: Option<usize>,
        encoding: Encoding,
        mut trace: Trace,
    ) -> Result<(Layout, Trace), Refusal> {
        limit_pixels(width, height.max(1).saturating_mul(depth.unwrap_or(1).max(1)))?;
        let store = self.of(direction);
        let used = if depth.is_some() { STACKED_MODES } else { LAYOUT_MODES };
        let mut modes = [0; STACKED_MODES];
        for (at, mode) in modes.iter_mut().enumerate().take(used) {
            *mode = store.modes[at].value.single().ok_or_else(|| {
                let name = gl::describe(STORE_MODES[at].names[direction as usize]);
                Refusal::Unsafe(format!("{name} was set to a tie, which may round either way"))
            })? as u32;
        }
        let [flat @ .., image_height, skip_images] = modes;
        // Swapping is defined only for the GL data types, and this type has none (8.4.4.1).
        if flat[0] != 0 && encoding.ty.gl == gl::FLOAT_32_UNSIGNED_INT_24_8_REV {
            return Err(Refusal::unmodelled_enum(encoding.ty.gl, "a type with swapped bytes"));
        }
        let layout = Layout::new(width, height, encoding, flat);
        let layout =
            depth.map_or(layout, |depth| layout.with_slices(depth, [image_height, skip_images]));

        use Rule::*;
        #[rustfmt::skip]
        let rules = match direction {
            Direction::Unpack => [
                UnpackSwap, UnpackLsb, UnpackRowLength, UnpackSkipRows, UnpackSkipPixels,
                UnpackAlignment, UnpackImageHeight, UnpackSkipImages,
            ],
            Direction::Pack => [
                PackSwap, PackLsb, PackRowLength, PackSkipRows, PackSkipPixels,
                PackAlignment, PackImageHeight, PackSkipImages,
            ],
        };
        let applies = [encoding.ty.element().size() > 1, encoding.ty == Type::BITMAP];
        for at in (0..used).filter(|at| store.is_changed(*at)) {
            trace.note(if applies.get(at) == Some(&false) { StoreInapplicable } else { rules[at] });
        }
        let other = &self.0[1 - direction as usize];
        trace.note_if(store.any_changed(used) || other.any_changed(0), StoreInapplicable);
        Ok((layout, trace))
    }
}
