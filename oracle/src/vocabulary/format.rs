//! The formats and types of pixel data (tables 8.7, 8.8 and 8.10).

use crate::vocabulary::element::{Element, Kind};
use crate::vocabulary::gl;
use crate::vocabulary::slot::Slot;

/// What a group of elements is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Group {
    Color,
    ColorIndex,
    Stencil,
    Depth,
    /// A depth, and then a stencil index.
    DepthStencil,
}

/// The position of luminance, after red, green, blue and alpha.
pub(crate) const LUMINANCE: usize = 4;

/// A pixel format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Format {
    pub gl: u32,
    pub group: Group,
    /// For each element of a group, the component that it is: 0 to 3 for RGBA, 4 for luminance.
    pub components: &'static [usize],
}

const fn color(gl: u32, components: &'static [usize]) -> Format {
    Format { gl, group: Group::Color, components }
}

#[allow(missing_docs)]
impl Format {
    pub const COLOR_INDEX: Self =
        Self { gl: gl::COLOR_INDEX, group: Group::ColorIndex, components: &[0] };

    /// Those of OpenGL 1.2.
    pub const ALL: &[Self] = &[
        color(gl::RGBA, &[0, 1, 2, 3]),
        color(gl::RGB, &[0, 1, 2]),
        color(gl::BGRA, &[2, 1, 0, 3]),
        color(gl::BGR, &[2, 1, 0]),
        color(gl::RED, &[0]),
        color(gl::GREEN, &[1]),
        color(gl::BLUE, &[2]),
        color(gl::ALPHA, &[3]),
        color(gl::LUMINANCE, &[LUMINANCE]),
        color(gl::LUMINANCE_ALPHA, &[LUMINANCE, 3]),
        Self::COLOR_INDEX,
        Self { gl: gl::STENCIL_INDEX, group: Group::Stencil, components: &[0] },
        Self { gl: gl::DEPTH_COMPONENT, group: Group::Depth, components: &[0] },
    ];

    /// The later ones that are modelled.
    pub const NEWER: &[Self] =
        &[Self { gl: gl::DEPTH_STENCIL, group: Group::DepthStencil, components: &[0, 1] }];

    /// That of EXT_abgr.
    pub const ABGR: Self = color(gl::ABGR_EXT, &[3, 2, 1, 0]);

    pub fn from_gl(format: u32) -> Option<Self> {
        Self::ALL
            .iter()
            .chain(Self::NEWER)
            .chain([&Self::ABGR])
            .copied()
            .find(|known| known.gl == format)
    }

    /// Whether a group's `nth` element is an index.
    pub(crate) fn has_index_at(self, nth: usize) -> bool {
        self.is_index() || self.group == Group::DepthStencil && nth == 1
    }

    pub fn is_index(self) -> bool {
        matches!(self.group, Group::ColorIndex | Group::Stencil)
    }
}

/// How a type holds a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    /// One element for each component.
    Plain,
    /// One bit for each group.
    Bitmap,
    /// One element for each group, with these widths, the first component in the high bits.
    Packed(&'static [u8]),
    /// The same with the first component in the low bits.
    Reversed(&'static [u8]),
}

/// A pixel type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Type {
    pub gl: u32,
    element: Element,
    pub packing: Packing,
}

const fn ty(gl: u32, element: Element, packing: Packing) -> Type {
    Type { gl, element, packing }
}

#[allow(missing_docs)]
impl Type {
    pub const BITMAP: Self = ty(gl::BITMAP, Element::Ubyte, Packing::Bitmap);

    /// Those of OpenGL 1.2.
    pub const ALL: &[Self] = {
        use {Element::*, Packing::*};
        &[
            ty(gl::UNSIGNED_BYTE, Ubyte, Plain),
            ty(gl::BYTE, Byte, Plain),
            ty(gl::UNSIGNED_SHORT, Ushort, Plain),
            ty(gl::SHORT, Short, Plain),
            ty(gl::UNSIGNED_INT, Uint, Plain),
            ty(gl::INT, Int, Plain),
            ty(gl::FLOAT, Float, Plain),
            Self::BITMAP,
            ty(gl::UNSIGNED_BYTE_3_3_2, Ubyte, Packed(&[3, 3, 2])),
            ty(gl::UNSIGNED_BYTE_2_3_3_REV, Ubyte, Reversed(&[3, 3, 2])),
            ty(gl::UNSIGNED_SHORT_5_6_5, Ushort, Packed(&[5, 6, 5])),
            ty(gl::UNSIGNED_SHORT_5_6_5_REV, Ushort, Reversed(&[5, 6, 5])),
            ty(gl::UNSIGNED_SHORT_4_4_4_4, Ushort, Packed(&[4, 4, 4, 4])),
            ty(gl::UNSIGNED_SHORT_4_4_4_4_REV, Ushort, Reversed(&[4, 4, 4, 4])),
            ty(gl::UNSIGNED_SHORT_5_5_5_1, Ushort, Packed(&[5, 5, 5, 1])),
            ty(gl::UNSIGNED_SHORT_1_5_5_5_REV, Ushort, Reversed(&[5, 5, 5, 1])),
            ty(gl::UNSIGNED_INT_8_8_8_8, Uint, Packed(&[8, 8, 8, 8])),
            ty(gl::UNSIGNED_INT_8_8_8_8_REV, Uint, Reversed(&[8, 8, 8, 8])),
            ty(gl::UNSIGNED_INT_10_10_10_2, Uint, Packed(&[10, 10, 10, 2])),
            ty(gl::UNSIGNED_INT_2_10_10_10_REV, Uint, Reversed(&[10, 10, 10, 2])),
        ]
    };

    /// The later ones that are modelled. A half is given as its bit pattern.
    pub const NEWER: &[Self] = &[
        ty(gl::HALF_FLOAT, Element::Ushort, Packing::Plain),
        ty(gl::UNSIGNED_INT_24_8, Element::Uint, Packing::Packed(&[24, 8])),
        ty(gl::FLOAT_32_UNSIGNED_INT_24_8_REV, Element::Uint, Packing::Plain),
    ];

    pub(crate) fn is_depth_stencil(self) -> bool {
        matches!(self.gl, gl::UNSIGNED_INT_24_8 | gl::FLOAT_32_UNSIGNED_INT_24_8_REV)
    }

    pub fn from_gl(ty: u32) -> Option<Self> {
        Self::ALL.iter().chain(Self::NEWER).copied().find(|known| known.gl == ty)
    }

    pub fn element(self) -> Element {
        self.element
    }

    /// The widths of a packed type's fields, first component first.
    pub fn widths(self) -> Option<&'static [u8]> {
        match self.packing {
            Packing::Packed(widths) | Packing::Reversed(widths) => Some(widths),
            Packing::Plain | Packing::Bitmap => None,
        }
    }

    /// Whether data of this type can have the format.
    pub fn matches(self, format: Format) -> bool {
        match self.widths() {
            _ if self.is_depth_stencil() => format.group == Group::DepthStencil,
            _ if format.group == Group::DepthStencil => false,
            Some([_, _, _]) => format.gl == gl::RGB,
            Some(_) => matches!(format.gl, gl::RGBA | gl::BGRA | gl::ABGR_EXT),
            None => self != Self::BITMAP || format.is_index(),
        }
    }
}

/// A format and a type that go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Encoding {
    pub format: Format,
    pub ty: Type,
}

impl Encoding {
    /// That of a stipple and of a bitmap.
    pub const BITS: Self = Self { format: Format::COLOR_INDEX, ty: Type::BITMAP };

    /// The pair, if both are known and they go together.
    pub fn new(format: u32, ty: u32) -> Option<Self> {
        let (format, ty) = (Format::from_gl(format)?, Type::from_gl(ty)?);
        ty.matches(format).then_some(Self { format, ty })
    }

    /// The size of a group in bits.
    pub fn group_bits(self) -> usize {
        match self.ty.packing {
            Packing::Bitmap => 1,
            Packing::Plain => 8 * self.ty.element.size() * self.format.components.len(),
            Packing::Packed(_) | Packing::Reversed(_) => 8 * self.ty.element.size(),
        }
    }

    /// The place of a group's `nth` component, for a group at offset 0. Not for BITMAP.
    pub(crate) fn slot(self, nth: usize, swapped: bool) -> Slot {
        let first = Slot { swapped, ..Slot::whole(self.ty.element, 0) };
        let field = |bits: u8, below: &[u8]| Slot { bits, shift: below.iter().sum(), ..first };
        match self.ty.packing {
            _ if self.ty.gl == gl::FLOAT_32_UNSIGNED_INT_24_8_REV => match nth {
                0 => Slot { kind: Kind::Float, ..first },
                _ => field(8, &[]).moved(4),
            },
            Packing::Packed(widths) => field(widths[nth], &widths[nth + 1..]),
            Packing::Reversed(widths) => field(widths[nth], &widths[..nth]),
            Packing::Plain | Packing::Bitmap => first.moved(nth * self.ty.element.size()),
        }
    }
}
