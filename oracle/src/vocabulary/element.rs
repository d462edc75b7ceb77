//! The C types that arrays are made of (table 2.2).

/// How a slot's bits encode a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An unsigned integer.
    Unsigned,
    /// A two's-complement integer.
    Signed,
    /// An IEEE 754 number.
    Float,
}

/// A C type that arrays are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Element {
    Ubyte,
    Byte,
    Ushort,
    Short,
    Uint,
    Int,
    Float,
    Double,
}

impl Element {
    /// Every element type.
    pub const ALL: &[Self] = &[
        Self::Ubyte,
        Self::Byte,
        Self::Ushort,
        Self::Short,
        Self::Uint,
        Self::Int,
        Self::Float,
        Self::Double,
    ];

    /// The size in bytes.
    pub fn size(self) -> usize {
        match self {
            Self::Ubyte | Self::Byte => 1,
            Self::Ushort | Self::Short => 2,
            Self::Uint | Self::Int | Self::Float => 4,
            Self::Double => 8,
        }
    }

    /// The name in C, such as `GLubyte`.
    pub fn c_name(self) -> &'static str {
        match self {
            Self::Ubyte => "GLubyte",
            Self::Byte => "GLbyte",
            Self::Ushort => "GLushort",
            Self::Short => "GLshort",
            Self::Uint => "GLuint",
            Self::Int => "GLint",
            Self::Float => "GLfloat",
            Self::Double => "GLdouble",
        }
    }

    /// The least and the greatest value of an integer type; `None` for a floating-point type.
    pub fn range(self) -> Option<(f64, f64)> {
        let count = (1u128 << (8 * self.size())) as f64;
        match self.kind() {
            Kind::Unsigned => Some((0.0, count - 1.0)),
            Kind::Signed => Some((-count / 2.0, count / 2.0 - 1.0)),
            Kind::Float => None,
        }
    }

    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::Ubyte | Self::Ushort | Self::Uint => Kind::Unsigned,
            Self::Byte | Self::Short | Self::Int => Kind::Signed,
            Self::Float | Self::Double => Kind::Float,
        }
    }
}
