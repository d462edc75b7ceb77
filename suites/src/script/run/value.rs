//! What an expression gives, and where an assignment goes.

use super::types::Type;
use crate::script::numbers::Scalar;
use crate::script::source::Span;
use std::rc::Rc;

/// A byte of an object. With no object it is an offset from `NULL`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub object: u32,
    pub offset: i32,
}

impl Address {
    /// The address so many bytes on, if any object or buffer could reach that far.
    pub fn moved(self, by: i128) -> Option<Self> {
        Some(Self { offset: by.checked_add(self.offset.into())?.try_into().ok()?, ..self })
    }
}

/// Why a value is not known. That is an error only if a call depends on the value.
#[derive(Clone, Debug)]
pub enum Cause {
    /// What stands here was never given a value.
    Unset(Span),
    /// The rest of a sentence that begins "it depends on".
    Other(Rc<str>),
}

impl Cause {
    pub fn new(text: impl AsRef<str>) -> Self {
        Self::Other(text.as_ref().into())
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Void,
    Number(Scalar),
    /// With the type that it points to.
    Pointer(Address, Rc<Type>),
    /// A `struct` or a `union`, which stays where it is until it is stored.
    Record(Address, Type),
    Unknown(Type, Cause),
}

impl Value {
    pub fn ty(&self) -> Type {
        match self {
            Self::Void => Type::Void,
            Self::Number(number) => Type::Arithmetic(number.ty),
            Self::Pointer(_, target) => Type::Pointer(target.clone()),
            Self::Record(_, ty) | Self::Unknown(ty, _) => ty.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Place {
    At(Address, Type),
    /// A variable that can hold no value, since its type or its definition was not pasted.
    Hollow(Type, Cause),
    /// What an unknown pointer or index leads to.
    Unknown(Type, Cause),
}

impl Place {
    pub fn ty(&self) -> &Type {
        let (Self::At(_, ty) | Self::Hollow(ty, _) | Self::Unknown(ty, _)) = self;
        ty
    }
}
