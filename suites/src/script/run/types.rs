//! C's types, and how they lie in memory.

use crate::script::numbers::Arithmetic;
use pixelproof_oracle::Element;
use std::rc::Rc;

pub const POINTER_SIZE: usize = 8;
/// How many types one may be made of, each within the next.
pub const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug)]
pub enum Type {
    Void,
    Arithmetic(Arithmetic),
    Pointer(Rc<Type>),
    /// Its length may be left to its initialiser.
    Array(Rc<Type>, Option<usize>),
    Record(Rc<Record>),
    /// A function, or a type that the script does not define.
    Opaque,
}

#[derive(Debug)]
pub struct Member {
    pub name: String,
    pub offset: usize,
    pub ty: Type,
}

/// A `struct` or a `union`.
#[derive(Debug)]
pub struct Record {
    pub members: Vec<Member>,
    pub is_union: bool,
    size: usize,
    alignment: usize,
    depth: usize,
}

impl Record {
    /// Lays members out, each at its natural alignment. They must all have a size.
    pub fn new(members: Vec<(&str, Type)>, is_union: bool) -> Option<Self> {
        let mut record = Self { members: Vec::new(), is_union, size: 0, alignment: 1, depth: 1 };
        for (name, ty) in members {
            let start = if is_union { 0 } else { record.size };
            let offset = start.checked_next_multiple_of(ty.alignment())?;
            record.size = record.size.max(offset.checked_add(ty.size()?)?);
            record.alignment = record.alignment.max(ty.alignment());
            record.depth = record.depth.max(1 + ty.depth());
            record.members.push(Member { name: name.into(), offset, ty });
        }
        record.size = record.size.checked_next_multiple_of(record.alignment)?;
        Some(record)
    }
}

impl Type {
    pub const INT: Self = Self::Arithmetic(Arithmetic::INT);
    pub const UINT: Self = Self::Arithmetic(Arithmetic::UINT);

    pub fn pointer(self) -> Self {
        Self::Pointer(Rc::new(self))
    }

    pub fn size(&self) -> Option<usize> {
        match self {
            // As in gcc, so that an offset can be added to a `void *`.
            Self::Void => Some(1),
            Self::Arithmetic(ty) => Some(ty.size()),
            Self::Pointer(_) => Some(POINTER_SIZE),
            Self::Array(element, length) => Some(element.size()?.saturating_mul((*length)?)),
            Self::Record(record) => Some(record.size),
            Self::Opaque => None,
        }
    }

    fn alignment(&self) -> usize {
        match self {
            Self::Array(element, _) => element.alignment(),
            Self::Record(record) => record.alignment,
            _ => self.size().unwrap_or(1),
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::Pointer(inner) | Self::Array(inner, _) => 1 + inner.depth(),
            Self::Record(record) => record.depth,
            _ => 0,
        }
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self, Self::Array(..) | Self::Record(_))
    }

    /// The offset and the type of the element or member at this position.
    pub fn part(&self, at: usize) -> Option<(usize, &Self)> {
        match self {
            Self::Array(element, length) if length.is_none_or(|length| at < length) => {
                Some((element.size()?.saturating_mul(at), element))
            }
            Self::Record(record) => record.members.get(at).map(|it| (it.offset, &it.ty)),
            _ => None,
        }
    }

    /// What it is made of, if that is numbers of one of OpenGL's types.
    pub fn element(&self) -> Option<Element> {
        match self {
            Self::Arithmetic(ty) => ty.element(),
            Self::Array(element, _) => element.element(),
            _ => None,
        }
    }
}
