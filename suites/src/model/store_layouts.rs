//! Named settings of the store modes.

use crate::recipe::builder::Builder;
use crate::recipe::state_names::{IMAGE_MODES, INITIAL_MODES};

/// Settings of SWAP_BYTES, LSB_FIRST, ROW_LENGTH, SKIP_ROWS, SKIP_PIXELS and ALIGNMENT. The row
/// lengths are longer than any image that they are used with.
pub const LAYOUTS: [(&str, [u32; 6]); 12] = [
    ("alignment_1", [0, 0, 0, 0, 0, 1]),
    ("alignment_2", [0, 0, 0, 0, 0, 2]),
    ("alignment_4", [0, 0, 0, 0, 0, 4]),
    ("alignment_8", [0, 0, 0, 0, 0, 8]),
    ("row_length", [0, 0, 41, 0, 0, 4]),
    ("skip_rows", [0, 0, 0, 2, 0, 4]),
    ("skip_pixels", [0, 0, 0, 0, 3, 4]),
    ("skip_pixels_8", [0, 0, 43, 0, 8, 4]),
    ("lsb_first", [0, 1, 0, 0, 0, 4]),
    ("swap_bytes", [1, 0, 0, 0, 0, 4]),
    ("sub_rectangle", [0, 0, 45, 1, 5, 2]),
    ("every_mode", [1, 1, 51, 2, 11, 8]),
];

/// A layout that moves every row and leaves each byte as it is.
pub const MOVED: [u32; 6] = [0, 0, 49, 1, 8, 2];

/// A layout that changes every mode and still starts each row of bits on a byte.
pub const SCRAMBLED: [u32; 6] = [1, 1, 49, 2, 8, 8];

/// Layouts that put a stipple far into its memory.
pub const FAR_LAYOUTS: [(&str, [u32; 6]); 2] =
    [("far_rows", [0, 0, 0, 37, 0, 4]), ("long_rows", [0, 0, 300, 0, 264, 4])];

/// Changes of one store mode, each from a layout that needs at least as much memory.
pub const STORE_CHANGES: [(&str, [u32; 6], [u32; 6]); 6] = [
    ("alignment", [0, 0, 0, 0, 0, 8], [0, 0, 0, 0, 0, 1]),
    ("row_length", [0, 0, 41, 0, 0, 4], INITIAL_MODES),
    ("skip_rows", [0, 0, 0, 1, 0, 4], INITIAL_MODES),
    ("skip_pixels", [0, 0, 0, 0, 8, 4], INITIAL_MODES),
    ("swap_bytes", INITIAL_MODES, [1, 0, 0, 0, 0, 4]),
    ("lsb_first", INITIAL_MODES, [0, 1, 0, 0, 0, 4]),
];

/// Each bit order and alignment of a stipple, with rows that start on and off a byte.
pub fn stipple_layouts() -> Vec<(String, [u32; 6])> {
    #[rustfmt::skip]
    let rows = [(0, 0), (0, 8), (33, 0), (33, 1), (40, 3), (40, 8), (48, 13), (65, 31), (72, 0), (72, 37)];
    let mut layouts = Vec::new();
    for (order, lsb) in BIT_ORDERS {
        for alignment in [1, 2, 4, 8] {
            for (row_length, skip_pixels) in rows {
                layouts.extend([0, 3].map(|skip_rows| (
                    format!("{order}.alignment_{alignment}.row_length_{row_length}.skip_{skip_pixels}_{skip_rows}"),
                    [0, lsb, row_length, skip_rows, skip_pixels, alignment],
                )));
            }
        }
    }
    layouts
}

pub const BIT_ORDERS: [(&str, u32); 2] = [("msb", 0), ("lsb", 1)];

/// Each bit order, with rows that start at each weight of bit in their first byte, and in the next.
pub fn bit_layouts() -> impl Iterator<Item = (String, [u32; 6])> {
    BIT_ORDERS.into_iter().flat_map(|(order, lsb)| {
        [0, 1, 2, 4, 7, 11].map(|skip| (format!("{order}.skip_{skip}"), [0, lsb, 40, 0, skip, 1]))
    })
}

type StoreChange = fn(&mut Builder, bool);

/// Store modes that mean nothing to a stipple that is packed (`true`) or unpacked.
pub const IDLE_FOR_STIPPLE: [(&str, StoreChange); 3] = [
    ("swap_bytes", |b, pack| b.store_all(pack, [1, 0, 0, 0, 0, 4])),
    ("other_direction", |b, pack| b.store_all(!pack, SCRAMBLED)),
    ("image_modes", image_modes),
];

/// Sets the modes that only three-dimensional images heed.
pub fn image_modes(b: &mut Builder, pack: bool) {
    let [height, skip] = IMAGE_MODES[usize::from(pack)];
    b.store(height, 5);
    b.store(skip, 1);
}
