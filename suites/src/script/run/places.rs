//! Finds the place that an expression names, and loads from it and stores to it.

use super::machine::{Machine, Meaning, Run, Stop};
use super::types::{POINTER_SIZE, Type};
use super::value::{Address, Cause, Place, Value};
use crate::script::numbers::{Arithmetic, Numeral, Operator, Scalar};
use crate::script::source::{Span, did_you_mean};
use crate::script::syntax::tree::{Expression, Kind};
use std::rc::Rc;

impl<'a> Machine<'a> {
    pub fn undeclared(&self, word: &str, span: Span) -> Stop {
        let prefixed = format!("GL_{}", word.to_uppercase());
        let variables = self.visible_names();
        let is_plain = variables.is_empty() && self.blocks == 0;
        let error = if is_plain || word.to_uppercase().starts_with("GL_") {
            let word = if Numeral::named(&prefixed).is_some() { &prefixed } else { word };
            let help = did_you_mean(word, Numeral::names().chain(["repeat"]));
            self.text.fault(span, "is not a constant of OpenGL").help(help)
        } else {
            let help = did_you_mean(word, variables).filter(|_| word.len() > 2);
            let paste = || Some("paste its declaration or its #define too".into());
            self.text.fault(span, "is not declared").help(help.or_else(paste))
        };
        error.into()
    }

    pub fn place(&mut self, expression: &Expression<'a>) -> Run<Place> {
        let span = expression.span;
        match &expression.kind {
            Kind::Name(name) => match self.meaning(name) {
                Some(Meaning::Variable(place)) => Ok(place.clone()),
                None if self.is_lenient || *name == "__func__" => {
                    Ok(Place::Hollow(Type::Opaque, Cause::new(format!("`{name}`"))))
                }
                None if Numeral::named(name).is_none() && !self.functions.contains_key(name) => {
                    let error = self.text.fault(span, "is not declared");
                    Err(error.help(Some("paste its declaration too".into())).into())
                }
                _ => Err(self.fault(span, "is not a variable")),
            },
            Kind::Dereference(pointer) => {
                let pointer = self.evaluate(pointer)?;
                self.target(pointer, span)
            }
            Kind::Index(array, index) => {
                let (array, index) = (self.evaluate(array)?, self.evaluate(index)?);
                let pointer = self.operate(Operator::Add, array, index, span)?;
                self.target(pointer, span)
            }
            Kind::Member(record, name) => {
                let place = self.descend(span, |machine| machine.place(record))?;
                self.member(place, name, span)
            }
            Kind::String(bytes, id) => self.string(bytes, *id, span),
            Kind::List(Some(ty), _) => {
                let ty = self.resolve(ty)?;
                let place = self.create(ty, Some(expression), true, span)?;
                self.keep(&place, None);
                Ok(place)
            }
            _ => Err(self.fault(span, "is not a variable")),
        }
    }

    fn string(&mut self, bytes: &[u8], id: usize, span: Span) -> Run<Place> {
        if let Some(place) = self.statics.get(&id) {
            return Ok(place.clone());
        }
        let address = self.allocate(bytes.len(), true, span)?;
        Self::blame(self.text, span, self.memory.set(address, bytes.len()))?.copy_from_slice(bytes);
        let ty = Type::Array(Rc::new(Type::Arithmetic(Arithmetic::CHAR)), Some(bytes.len()));
        Ok(self.statics.entry(id).or_insert(Place::At(address, ty)).clone())
    }

    fn target(&self, pointer: Value, span: Span) -> Run<Place> {
        match pointer {
            Value::Pointer(address, ty) => Ok(Place::At(address, Type::clone(&ty))),
            Value::Unknown(Type::Pointer(ty), cause) => Ok(Place::Unknown(Type::clone(&ty), cause)),
            Value::Unknown(Type::Opaque, cause) => Ok(Place::Unknown(Type::Opaque, cause)),
            _ => Err(self.fault(span, "needs an array or a pointer")),
        }
    }

    fn member(&mut self, place: Place, name: &str, span: Span) -> Run<Place> {
        let member = match place.ty() {
            Type::Record(record) => {
                self.spend_bytes(record.members.len() * 4, span)?;
                let found = record.members.iter().find(|member| member.name == name);
                found.map(|member| (member.offset, member.ty.clone()))
            }
            Type::Opaque => Some((0, Type::Opaque)),
            _ => None,
        };
        let (offset, ty) = member.ok_or_else(|| self.fault(span, "names no member of a struct"))?;
        Ok(match place {
            Place::At(address, _) => Place::At(self.moved(address, offset as i128, span)?, ty),
            Place::Hollow(_, cause) => Place::Hollow(ty, cause),
            Place::Unknown(_, cause) => Place::Unknown(ty, cause),
        })
    }

    pub fn moved(&self, address: Address, by: i128, span: Span) -> Run<Address> {
        address.moved(by).ok_or_else(|| self.fault(span, "is out of bounds"))
    }

    pub fn size_of(&self, ty: &Type, span: Span) -> Run<usize> {
        ty.size()
            .ok_or_else(|| self.fault(span, "needs the size of a type that is not defined here"))
    }

    /// The value in a place. That of an array is the address of its first element.
    pub fn load(&mut self, place: Place, span: Span) -> Run<Value> {
        let (address, ty) = match place {
            Place::At(address, Type::Array(element, _)) => {
                return Ok(Value::Pointer(address, element));
            }
            Place::At(address, ty @ Type::Record(_)) => return Ok(Value::Record(address, ty)),
            Place::At(_, ty) if self.is_dry => return Ok(Value::Unknown(ty, Cause::Unset(span))),
            Place::At(address, ty) => (address, ty),
            Place::Hollow(ty, cause) | Place::Unknown(ty, cause) => {
                let ty = if let Type::Array(element, _) = ty { Type::Pointer(element) } else { ty };
                return Ok(Value::Unknown(ty, cause));
            }
        };
        let size = self.size_of(&ty, span)?;
        let (object, range) = Self::blame(self.text, span, self.memory.range(address, size))?;
        if !object.is_known[range.clone()].iter().all(|is_known| *is_known) {
            return Ok(Value::Unknown(ty, object.cause.clone().unwrap_or(Cause::Unset(span))));
        }
        let bytes = &object.bytes[range];
        Ok(match ty {
            Type::Arithmetic(ty) => Value::Number(Scalar::read(ty, bytes)),
            Type::Pointer(target) => {
                let word = Scalar::read(Arithmetic::SIZE, bytes).integer().unwrap_or(0);
                Value::Pointer(Address { object: (word >> 32) as u32, offset: word as i32 }, target)
            }
            _ => Value::Void,
        })
    }

    /// Assigns, and gives the value as the place holds it.
    pub fn store(&mut self, place: &Place, value: Value, span: Span) -> Run<Value> {
        let mut value = self.convert(value, place.ty(), span)?;
        let (address, size) = match place {
            _ if self.is_dry => return Ok(value),
            Place::Hollow(..) => return Ok(value),
            Place::Unknown(_, cause) => return Err(self.unknown(span, cause)),
            Place::At(address, ty) => (*address, self.size_of(ty, span)?),
        };
        if let Some(doubt) = &self.doubt {
            value = Value::Unknown(value.ty(), doubt.cause.clone());
        }
        if size > POINTER_SIZE {
            self.spend_bytes(size, span)?;
        }
        let stored = match &value {
            Value::Void => Ok(()),
            Value::Number(number) => {
                self.memory.set(address, size).map(|bytes| number.write(bytes))
            }
            Value::Pointer(Address { object, offset }, _) => {
                let word = i128::from(*object) << 32 | i128::from(*offset as u32);
                let word = Scalar::wrapped(Arithmetic::SIZE, word);
                self.memory.set(address, size).map(|bytes| word.write(bytes))
            }
            Value::Record(from, _) => self.memory.copy(address, *from, size),
            Value::Unknown(_, cause) => self.memory.forget(address, size, cause.clone()),
        };
        Self::blame(self.text, span, stored).map(|()| value)
    }

    /// Converts as a cast or an assignment does.
    pub fn convert(&self, value: Value, to: &Type, span: Span) -> Run<Value> {
        Ok(match (value, to) {
            (Value::Number(number), Type::Arithmetic(to)) => {
                Value::Number(Self::blame(self.text, span, number.cast(*to))?)
            }
            (_, Type::Void) => Value::Void,
            (Value::Unknown(_, cause), _) => Value::Unknown(to.clone(), cause),
            (_, Type::Opaque) => {
                Value::Unknown(Type::Opaque, Cause::new("a type that is not defined here"))
            }
            (Value::Pointer(address, _), Type::Pointer(to)) => Value::Pointer(address, to.clone()),
            (Value::Number(number), Type::Pointer(to)) => {
                let offset = number.integer().and_then(|offset| Address::default().moved(offset));
                Value::Pointer(offset.ok_or_else(|| self.bad_offset(span))?, to.clone())
            }
            (Value::Pointer(address, _), Type::Arithmetic(Arithmetic::Bool)) => Value::Number(
                Scalar::wrapped(Arithmetic::Bool, (address != Address::default()).into()),
            ),
            (Value::Pointer(Address { object: 0, offset }, _), Type::Arithmetic(_)) => {
                self.convert(Value::Number(Scalar::int(offset)), to, span)?
            }
            (Value::Pointer(..), Type::Arithmetic(_)) => {
                Value::Unknown(to.clone(), Cause::new("an address, where a number is needed"))
            }
            (Value::Record(address, Type::Record(from)), Type::Record(record))
                if Rc::ptr_eq(&from, record) =>
            {
                Value::Record(address, to.clone())
            }
            (Value::Void, _) => return Err(self.fault(span, "has no value")),
            _ => return Err(self.fault(span, "converts between types that C keeps apart")),
        })
    }

    pub fn bad_offset(&self, span: Span) -> Stop {
        self.text.error(span, format!("an offset is a whole number from 0 to {}", i32::MAX)).into()
    }
}
