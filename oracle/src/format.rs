//! The formats and types of pixel data (tables 8.7, 8.8 and 8.10).

use crate::errors::Checks;
use crate::slot::Slot;
use crate::{Element, Profile, Refusal, Rule, gl};

/// What a group of elements is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Group {
    Color,
    ColorIndex,
    Stencil,
    Depth,
}

/// The position of luminance, after red, green, blue and alpha.
pub(crate) const LUMINANCE: usize = 4;

/// A pixel format of OpenGL 1.2.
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

    pub fn from_gl(format: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.gl == format)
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

/// A pixel type of OpenGL 1.2.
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

    pub fn from_gl(ty: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.gl == ty)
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
            Some([_, _, _]) => format.gl == gl::RGB,
            Some(_) => matches!(format.gl, gl::RGBA | gl::BGRA),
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

/// Formats and types of versions after 1.2.
#[rustfmt::skip]
const NEWER: &[u32] = &[
    gl::DEPTH_STENCIL, gl::RG, gl::RED_INTEGER, gl::GREEN_INTEGER, gl::BLUE_INTEGER,
    gl::ALPHA_INTEGER, gl::RG_INTEGER, gl::RGB_INTEGER, gl::RGBA_INTEGER, gl::BGR_INTEGER,
    gl::BGRA_INTEGER, gl::HALF_FLOAT, gl::UNSIGNED_INT_24_8, gl::UNSIGNED_INT_10F_11F_11F_REV,
    gl::UNSIGNED_INT_5_9_9_9_REV, gl::FLOAT_32_UNSIGNED_INT_24_8_REV,
];

impl Encoding {
    /// That of a stipple and of a bitmap.
    pub const BITS: Self = Self { format: Format::COLOR_INDEX, ty: Type::BITMAP };

    /// The pair, if both are known and they go together.
    pub fn new(format: u32, ty: u32) -> Option<Self> {
        let (format, ty) = (Format::from_gl(format)?, Type::from_gl(ty)?);
        ty.matches(format).then_some(Self { format, ty })
    }

    /// Like [`Self::new`], and adds the errors for a bad pair to `checks`.
    pub(crate) fn check(
        (format, ty): (u32, u32),
        profile: &Profile,
        checks: &mut Checks,
    ) -> Result<Option<Self>, Refusal> {
        for value in [format, ty] {
            if NEWER.contains(&value) || gl::may_be_extension(value) {
                return Err(Refusal::unmodelled_enum(value, "a pixel format or type"));
            }
        }
        let packed = Type::from_gl(ty).and_then(Type::widths).is_some();
        if packed {
            profile.since((1, 2), "a packed type")?;
        }
        if matches!(format, gl::BGR | gl::BGRA) && !profile.extensions.contains("GL_EXT_bgra") {
            profile.since((1, 2), "a BGR format")?;
        }
        let encoding = Self::new(format, ty);
        checks.known(Format::from_gl(format).and(Type::from_gl(ty)), Rule::PixelsEnum);
        if packed {
            checks.require(encoding.is_some(), gl::INVALID_OPERATION, Rule::PixelsMismatch);
        } else {
            checks.known(encoding, Rule::PixelsEnum);
        }
        Ok(encoding)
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
            Packing::Packed(widths) => field(widths[nth], &widths[nth + 1..]),
            Packing::Reversed(widths) => field(widths[nth], &widths[..nth]),
            Packing::Plain | Packing::Bitmap => first.moved(nth * self.ty.element.size()),
        }
    }
}
