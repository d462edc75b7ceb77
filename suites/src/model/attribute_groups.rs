//! The groups of the attribute stacks, and the state that they may save.

use super::placements::ENABLE;
use super::store_layouts::{MOVED, SCRAMBLED};
use crate::recipe::builder::Builder;
use crate::recipe::state_names::{INITIAL_MODES, TRANSFER_SETTINGS};
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::PixelMap;

/// A mask, and whether it is one of the client stack.
pub type AttributeGroup = (&'static str, bool, u32);

pub const PIXEL_MODE: AttributeGroup = ("pixel_mode", false, gl::PIXEL_MODE_BIT);

pub const PIXEL_STORE: AttributeGroup = ("client_pixel_store", true, gl::CLIENT_PIXEL_STORE_BIT);

pub const ATTRIBUTE_GROUPS: [AttributeGroup; 12] = [
    PIXEL_MODE,
    ("polygon_stipple", false, gl::POLYGON_STIPPLE_BIT),
    ("polygon", false, gl::POLYGON_BIT),
    ("enable", false, gl::ENABLE_BIT),
    ("current", false, gl::CURRENT_BIT),
    ("all", false, gl::ALL_ATTRIB_BITS),
    ("none", false, 0),
    PIXEL_STORE,
    ("client_vertex_array", true, gl::CLIENT_VERTEX_ARRAY_BIT),
    ("client_all", true, gl::CLIENT_ALL_ATTRIB_BITS),
    ("client_none", true, 0),
    (
        "others",
        false,
        gl::ALL_ATTRIB_BITS
            & !(gl::PIXEL_MODE_BIT | gl::POLYGON_STIPPLE_BIT | gl::POLYGON_BIT | gl::ENABLE_BIT),
    ),
];

pub fn push((_, client, mask): AttributeGroup) -> Call {
    if client { PushClientAttrib { mask } } else { PushAttrib { mask } }
}

pub fn pop((_, client, _): AttributeGroup) -> Call {
    if client { PopClientAttrib {} } else { PopAttrib {} }
}

/// Sets a piece of state to the first (0) or the second (1) of two values, neither the initial one.
pub type StateChange = fn(&mut Builder, usize);

#[rustfmt::skip]
pub const STATE: [(&str, StateChange); 9] = [
    ("maps", |b, nth| PixelMap::ALL.into_iter().for_each(|map| b.map(map, 2 << nth))),
    ("transfer_modes", |b, nth| TRANSFER_SETTINGS.into_iter().for_each(|(pname, value)| b.transfer(pname, value - nth as f32))),
    ("zoom", |b, nth| b.call(PixelZoom { x: 2.0 + nth as f32, y: -2.0 - nth as f32 })),
    ("stipple_pattern", |b, _| b.stipple()),
    ("stipple_enabled", |b, nth| b.call(if nth == 0 { ENABLE } else { Disable { cap: gl::POLYGON_STIPPLE } })),
    ("unpack_modes", |b, nth| b.store_all(false, [SCRAMBLED, MOVED][nth])),
    ("pack_modes", |b, nth| b.store_all(true, [SCRAMBLED, MOVED][nth])),
    ("image_modes", |b, nth| [gl::UNPACK_IMAGE_HEIGHT, gl::UNPACK_SKIP_IMAGES, gl::PACK_IMAGE_HEIGHT, gl::PACK_SKIP_IMAGES].into_iter().for_each(|pname| b.store(pname, 1 + nth as i32))),
    ("buffer_bindings", |b, nth| b.calls([gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER].map(|target| BindBuffer { target, buffer: 1 + 2 * nth as u32 + target % 2 }))),
];

pub fn restored_store(b: &mut Builder, pack: bool) {
    b.store_all(pack, MOVED);
    b.call(push(PIXEL_STORE));
    b.store_all(pack, INITIAL_MODES);
    b.call(pop(PIXEL_STORE));
    b.modes[usize::from(pack)] = MOVED;
}
