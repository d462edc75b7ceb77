//! Makes types and variables, and gives them their initial values (C17 6.7).

use super::machine::{Machine, Meaning, Run};
use super::types::{MAX_DEPTH, Record, Type};
use super::value::{Address, Cause, Place, Value};
use crate::script::numbers::{Arithmetic, Numeral, Prefix, Scalar};
use crate::script::source::{Parsed, Span, Text};
use crate::script::syntax::tree::{
    Base, Declaration, Declarator, Derivation, Expression, Item, Kind, Storage, TypeName,
};
use std::iter::Peekable;
use std::rc::Rc;

/// Each number of an [`Item::Numbers`]: whether it has a minus, the rest, and where it stands.
pub fn bare_numbers(text: Text, run: Span) -> impl Iterator<Item = Parsed<(bool, Numeral, Span)>> {
    let mut next = run.start;
    text.at(run).split_terminator(',').map(move |piece| {
        let start = next + piece.len() - piece.trim_ascii_start().len();
        next += piece.len() + 1;
        let span = Span::new(start, start + piece.trim_ascii().len());
        let is_negative = text.at(span).starts_with('-');
        let digits = Span::new(start + usize::from(is_negative), span.end);
        let fault = || text.fault(digits, "is not a number that C can hold");
        Ok((is_negative, Numeral::parse(text.at(digits)).ok_or_else(fault)?, span))
    })
}

enum Entry<'t, 'a> {
    Item(&'t Item<'a>),
    Number(Parsed<(bool, Numeral, Span)>),
}

type Entries<'t, 'a> = Peekable<Box<dyn Iterator<Item = Entry<'t, 'a>> + 't>>;

fn entries<'t, 'a>(text: Text<'a>, items: &'t [Item<'a>]) -> Entries<'t, 'a> {
    let all = items.iter().flat_map(move |item| {
        let run = if let Item::Numbers(run) = item { Some(*run) } else { None };
        let numbers = run.into_iter().flat_map(move |run| bare_numbers(text, run));
        numbers.map(Entry::Number).chain(run.is_none().then_some(Entry::Item(item)))
    });
    (Box::new(all) as Box<dyn Iterator<Item = _>>).peekable()
}

fn is_text_for(ty: &Type, kind: &Kind) -> bool {
    let is_byte = |ty: &Type| matches!(ty, Type::Arithmetic(ty) if ty.size() == 1);
    matches!((ty, kind), (Type::Array(element, _), Kind::String(..)) if is_byte(element))
}

impl<'a> Machine<'a> {
    fn base(&mut self, base: &Base<'a>, span: Span) -> Run<Type> {
        Ok(match base {
            Base::Void => Type::Void,
            Base::Arithmetic(ty) => Type::Arithmetic(*ty),
            Base::Named(name) => match self.meaning(name) {
                Some(Meaning::Type(ty)) => ty.clone(),
                _ => Type::Opaque,
            },
            Base::Record { tag, members: None, .. } => {
                tag.and_then(|tag| self.tags.get(tag)).cloned().unwrap_or(Type::Opaque)
            }
            Base::Record { tag, is_union, members: Some(members) } => {
                let typed = |member: &Declarator<'a>| Ok((member.name, self.resolve(&member.ty)?));
                let record = Record::new(members.iter().map(typed).collect::<Run<_>>()?, *is_union);
                let ty = record.map_or(Type::Opaque, |record| Type::Record(record.into()));
                self.tags.extend(tag.map(|tag| (tag, ty.clone())));
                ty
            }
            Base::Enumeration(constants) => {
                let mut next = 0;
                for (name, given) in constants {
                    self.spend(4, span)?;
                    let given = given.as_ref().map(|given| self.number(given)).transpose()?;
                    let value = given.map_or(Some(next), Scalar::integer);
                    let types = [Arithmetic::INT, Arithmetic::UINT];
                    let constant = types.into_iter().find_map(|ty| Scalar::exact(ty, value?));
                    let constant =
                        constant.ok_or_else(|| self.fault(span, "holds what is no int"))?;
                    self.declare(name, Meaning::Constant(constant));
                    next = value.unwrap_or(0) + 1;
                }
                Type::INT
            }
        })
    }

    fn derive(&mut self, mut ty: Type, name: &TypeName<'a>) -> Run<Type> {
        for derivation in &name.derivations {
            self.spend(1, name.span)?;
            ty = match derivation {
                Derivation::Pointer => ty.pointer(),
                Derivation::Function(_) => Type::Opaque,
                Derivation::Array(length) => {
                    let was_dry = std::mem::replace(&mut self.is_dry, false);
                    let length = length.as_ref().map(|length| self.natural(length)).transpose()?;
                    self.is_dry = was_dry;
                    Type::Array(Rc::new(ty), length)
                }
            };
        }
        if ty.depth() > MAX_DEPTH {
            return Err(
                self.fault(name.span, format!("nests deeper than the limit of {MAX_DEPTH}"))
            );
        }
        Ok(ty)
    }

    pub fn resolve(&mut self, name: &TypeName<'a>) -> Run<Type> {
        let base = self.descend(name.span, |machine| machine.base(&name.base, name.span))?;
        self.derive(base, name)
    }

    pub fn declaration(&mut self, declaration: &Declaration<'a>) -> Run<()> {
        let base = self.base(&declaration.base, declaration.span)?;
        for declarator in &declaration.declarators {
            self.spend(4, declarator.span)?;
            if !matches!(declarator.ty.derivations[..], [.., Derivation::Function(_)]) {
                let ty = self.derive(base.clone(), &declarator.ty)?;
                match declaration.storage {
                    Storage::Typedef => self.declare(declarator.name, Meaning::Type(ty)),
                    storage => self.variable(declarator, ty, storage)?,
                }
            }
        }
        Ok(())
    }

    fn variable(&mut self, declarator: &Declarator<'a>, ty: Type, storage: Storage) -> Run<()> {
        let Declarator { name, span, ref initialiser, id, .. } = *declarator;
        let lasts = storage != Storage::Automatic || self.blocks == 0;
        let place = match self.statics.get(&id) {
            Some(place) => place.clone(),
            None if storage == Storage::Extern && initialiser.is_none() => {
                if self.meaning(name).is_some() {
                    return Ok(());
                }
                Place::Hollow(ty, Cause::new(format!("`{name}`, which is defined in another file")))
            }
            None if ty.size().is_some() => {
                let is_zero = lasts || initialiser.is_some() && ty.is_aggregate();
                // Its name is known in its own initialiser, as in `p = malloc(sizeof *p)`.
                let place = self.create(ty, None, is_zero, span)?;
                self.declare(name, Meaning::Variable(place.clone()));
                self.keep(&place, lasts.then_some(id));
                if let (Place::At(address, ty), Some(initialiser)) = (&place, initialiser) {
                    self.initialise(*address, ty, initialiser)?;
                }
                return Ok(());
            }
            None => {
                let place = self.create(ty, initialiser.as_ref(), true, declarator.ty.span)?;
                self.keep(&place, lasts.then_some(id));
                place
            }
        };
        self.declare(name, Meaning::Variable(place));
        Ok(())
    }

    /// Keeps an object to the end of its block, or under an `id` to the end of the script.
    pub fn keep(&mut self, place: &Place, id: Option<usize>) {
        match (place, id) {
            (_, Some(id)) => _ = self.statics.insert(id, place.clone()),
            (Place::At(address, _), None) => self.locals.push(*address),
            _ => {}
        }
    }

    /// Declares a variable that an excerpt sets without having declared it.
    pub fn declare_if_new(&mut self, name: &'a str, ty: Type, span: Span) -> Run<()> {
        if self.meaning(name).is_none() && Numeral::named(name).is_none() {
            let place = self.create(ty, None, false, span)?;
            self.declare_everywhere(name, Meaning::Variable(place));
        }
        Ok(())
    }

    /// A new object. An array with no length takes that of its initialiser.
    pub fn create(
        &mut self,
        ty: Type,
        initialiser: Option<&Expression<'a>>,
        is_zero: bool,
        span: Span,
    ) -> Run<Place> {
        let size = match &ty {
            Type::Array(element, None) if initialiser.is_some() => element.size().map(|_| 0),
            _ => ty.size(),
        };
        let Some(size) = size else {
            if let Some(source) = initialiser.filter(|it| !matches!(it.kind, Kind::List(..))) {
                self.unused_arguments(std::slice::from_ref(source))?;
            }
            self.spend(8, span)?;
            let what = format!("{}, whose type is not defined here", self.text.quote(span));
            return Ok(Place::Hollow(ty, Cause::new(what)));
        };
        let address = self.allocate(size, is_zero, span)?;
        let length = match initialiser {
            Some(Expression { kind: Kind::List(_, items), span }) => {
                Some(self.fill_braces(address, &ty, items, *span)?)
            }
            other => other.map(|it| self.initialise(address, &ty, it)).transpose()?,
        };
        Ok(Place::At(
            address,
            if let Type::Array(of, None) = ty { Type::Array(of, length) } else { ty },
        ))
    }

    fn reserve(&mut self, at: Address, size: usize, span: Span) -> Run<()> {
        let end = size.saturating_add(at.offset as usize);
        let added = Self::blame(self.text, span, self.memory.grow(at, end, true))?;
        self.spend_bytes(added, span)
    }

    /// Initialises a whole object, and returns how many elements that gave it.
    fn initialise(&mut self, at: Address, ty: &Type, source: &Expression<'a>) -> Run<usize> {
        let span = source.span;
        match (&source.kind, ty) {
            (Kind::List(_, items), Type::Array(..)) | (Kind::List(None, items), _) => {
                self.fill_braces(at, ty, items, span)
            }
            (Kind::String(bytes, _), Type::Array(_, length)) if is_text_for(ty, &source.kind) => {
                // The zero at its end is dropped if only that does not fit.
                let count = length.map_or(bytes.len(), |length| length.min(bytes.len()));
                if count + 1 < bytes.len() {
                    return Err(self.fault(span, "is longer than its array"));
                }
                self.reserve(at, count, span)?;
                self.spend_bytes(count, span)?;
                let target = Self::blame(self.text, span, self.memory.set(at, count))?;
                target.copy_from_slice(&bytes[..count]);
                Ok(count)
            }
            (_, Type::Array(..)) => Err(self.fault(span, "needs braces to initialise an array")),
            _ => {
                let value = self.evaluate(source)?;
                self.store(&Place::At(at, ty.clone()), value, span).map(|_| 1)
            }
        }
    }

    fn fill_braces(
        &mut self,
        at: Address,
        ty: &Type,
        items: &[Item<'a>],
        span: Span,
    ) -> Run<usize> {
        if let [Item::Value(text)] = items
            && is_text_for(ty, &text.kind)
        {
            return self.initialise(at, ty, text);
        }
        let single = Type::Array(Rc::new(ty.clone()), Some(1));
        let mut entries = entries(self.text, items);
        let whole = if ty.is_aggregate() { ty } else { &single };
        if items.is_empty() && !ty.is_aggregate() {
            self.store(&Place::At(at, ty.clone()), Value::Number(Scalar::int(0)), span)?;
        }
        let length = self.fill(at, whole, &mut entries, true, span)?;
        match entries.next() {
            Some(_) => Err(self.fault(span, "has more values than there is room for")),
            None => Ok(length),
        }
    }

    /// Gives entries to the parts of an array or a record, for as long as there are both.
    fn fill(
        &mut self,
        at: Address,
        ty: &Type,
        entries: &mut Entries<'_, 'a>,
        has_braces: bool,
        span: Span,
    ) -> Run<usize> {
        let (mut position, mut length) = (0, 0);
        while let Some(entry) = entries.peek() {
            let designated = match (entry, ty) {
                (Entry::Item(Item::AtIndex(_) | Item::AtMember(..)), _) if !has_braces => break,
                (Entry::Item(Item::AtIndex(index)), _) => Some(self.natural(index)?),
                (Entry::Item(Item::AtMember(name, span)), _) => {
                    let members = if let Type::Record(it) = ty { &it.members[..] } else { &[] };
                    self.spend_bytes(4 * members.len(), *span)?;
                    let found = members.iter().position(|member| member.name == *name);
                    Some(found.ok_or_else(|| self.fault(*span, "names no member of a struct"))?)
                }
                (_, Type::Record(record)) if record.is_union && length > 0 => break,
                _ => None,
            };
            if let Some(designated) = designated {
                position = designated;
                entries.next();
            }
            let Some((offset, part)) = ty.part(position) else { break };
            let (part_at, size) =
                (self.moved(at, offset as i128, span)?, self.size_of(part, span)?);
            self.reserve(part_at, size, span)?;
            self.descend(span, |machine| machine.fill_part(part_at, part, entries, span))?;
            position += 1;
            length = length.max(position);
        }
        Ok(length)
    }

    fn fill_part(
        &mut self,
        at: Address,
        ty: &Type,
        entries: &mut Entries<'_, 'a>,
        span: Span,
    ) -> Run<()> {
        let is_whole = match entries.peek() {
            _ if !ty.is_aggregate() => true,
            Some(Entry::Item(Item::Value(next))) => {
                matches!(next.kind, Kind::List(..))
                    || is_text_for(ty, &next.kind)
                    || matches!((ty, self.type_of(next)?), (Type::Record(_), Type::Record(_)))
            }
            _ => false,
        };
        if !is_whole {
            return self.fill(at, ty, entries, false, span).map(drop);
        }
        match entries.next() {
            Some(Entry::Item(Item::Value(source))) => self.initialise(at, ty, source).map(drop),
            Some(Entry::Number(number)) => {
                let (is_negative, numeral, span) = number?;
                let sign = if is_negative { Prefix::Minus } else { Prefix::Plus };
                let number = Self::blame(self.text, span, sign.apply(numeral.typed))?;
                self.store(&Place::At(at, ty.clone()), Value::Number(number), span).map(drop)
            }
            _ => Ok(()),
        }
    }
}
