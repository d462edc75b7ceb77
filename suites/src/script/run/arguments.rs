//! Numbers and data as the arguments of a call. A number that is written out must fit its type,
//! which catches slips; one that is computed is converted as C converts it.

use super::declarations::bare_numbers;
use super::machine::{Machine, Run};
use super::types::Type;
use crate::script::numbers::{Arithmetic, Numeral, Operator, Prefix, Scalar, Written};
use crate::script::source::Span;
use crate::script::syntax::tree::{Derivation, Expression, Invocation, Item, Kind};
use pixelproof_oracle::internal::{MAX_BYTES, Param, Slot};
use pixelproof_oracle::{Data, Element};

/// The limit on all arrays of a script's calls together.
const MAX_DATA_BYTES: usize = MAX_BYTES + (96 << 20);

/// What C makes of a number such as `-1u`, if an `element` holds that.
fn wrapped(number: Scalar, element: Element) -> Option<f64> {
    let is_unsigned = matches!(number.ty, Arithmetic::Unsigned(_));
    Written::plain(number.real()).fit(element).ok().filter(|_| is_unsigned)
}

impl<'a> Machine<'a> {
    /// The number, if the expression has only constants, signs, `~` and `|`.
    pub fn written(&self, expression: &Expression) -> Option<Written> {
        match &expression.kind {
            Kind::Number(numeral) => Some(numeral.written),
            Kind::Name(name) if self.meaning(name).is_none() => {
                Numeral::named(name).map(|it| it.written)
            }
            Kind::Prefix(Prefix::Minus, operand) => self.written(operand).map(Written::negated),
            Kind::Prefix(Prefix::Invert, operand) => self.written(operand)?.inverted(),
            Kind::Prefix(Prefix::Plus, operand)
            | Kind::Step { target: operand, gives_old: false, .. } => self.written(operand),
            Kind::Chain(first, rest) => {
                let join = |all: Written, (operator, next): &(Operator, Expression)| {
                    all.or(self.written(next).filter(|_| *operator == Operator::BitOr)?)
                };
                rest.iter().try_fold(self.written(first)?, join)
            }
            _ => None,
        }
    }

    pub fn scalar(&mut self, expression: &Expression<'a>, element: Element) -> Run<f64> {
        let span = expression.span;
        self.spend(1 + (span.end - span.start) / 16, span)?;
        match self.written(expression).map(|written| written.fit(element)) {
            Some(Ok(value)) => Ok(value),
            Some(Err(why)) => {
                let in_c = self.number(expression).ok().and_then(|number| wrapped(number, element));
                in_c.ok_or_else(|| self.fault(span, why))
            }
            None => {
                let converted = self.number(expression)?.cast(Arithmetic::of(element));
                Ok(Self::blame(self.text, span, converted)?.real())
            }
        }
    }

    /// An argument that is not a pointer.
    pub fn scalar_argument(&mut self, expression: &Expression<'a>, param: Param) -> Run<f64> {
        // C lets -1 stand for all ones, which is how masks are often written.
        if matches!(param, Param::Uint | Param::ServerMask | Param::ClientMask)
            && let Some(Ok(value @ ..0.0)) = self.written(expression).map(|it| it.fit(Element::Int))
        {
            return Ok((value as i32 as u32).into());
        }
        self.scalar(expression, param.element(0))
    }

    /// Refuses an array of `size` bytes before any memory is taken for it.
    pub fn check_size(&self, size: Option<usize>, span: Span) -> Run<usize> {
        let too_large = |what: &str, limit: usize| {
            let message = format!("{what} larger than the limit of {} MiB", limit >> 20);
            Err(self.text.error(span, message).into())
        };
        match size {
            Some(size) if size <= MAX_BYTES && self.data_bytes + size <= MAX_DATA_BYTES => Ok(size),
            Some(..=MAX_BYTES) => too_large("the script's arrays together are", MAX_DATA_BYTES),
            _ => too_large("this makes the array", MAX_BYTES),
        }
    }

    /// The data that is written in place, if the expression is such. Its elements are of the type
    /// that a cast names, or else of `element`.
    pub fn data_in_place(
        &mut self,
        expression: &Expression<'a>,
        mut element: Element,
    ) -> Run<Option<Data>> {
        let Kind::List(cast, items) = &expression.kind else { return Ok(None) };
        if let Some(cast) = cast {
            let has_length =
                cast.derivations.iter().any(|it| matches!(it, Derivation::Array(Some(_))));
            if has_length || items.iter().any(|item| matches!(item, Item::AtIndex(_))) {
                return Ok(None);
            }
            let mut ty = self.resolve(cast)?;
            while let Type::Pointer(inner) | Type::Array(inner, _) = ty {
                ty = Type::clone(&inner);
            }
            match ty.element() {
                Some(named) => element = named,
                None if matches!(ty, Type::Void) => {}
                None => return Ok(None),
            }
        }
        let mut bytes = Vec::new();
        self.append_items(items, element, &mut bytes)?;
        self.data_bytes += bytes.len();
        Ok(Some(Data::from_bytes(element, &bytes)))
    }

    fn append_number(
        &self,
        value: f64,
        element: Element,
        bytes: &mut Vec<u8>,
        span: Span,
    ) -> Run<()> {
        let start = bytes.len();
        bytes.resize(self.check_size(Some(start + element.size()), span)?, 0);
        Slot::whole(element, start).write(bytes, value);
        Ok(())
    }

    fn append_items(
        &mut self,
        items: &[Item<'a>],
        element: Element,
        bytes: &mut Vec<u8>,
    ) -> Run<()> {
        for item in items {
            match item {
                Item::Value(expression) => self.append(expression, element, bytes)?,
                Item::Numbers(run) => {
                    // Outside loops and functions the file's size bounds the work.
                    if self.blocks > 0 {
                        self.spend((run.end - run.start) / 2, *run)?;
                    }
                    for number in bare_numbers(self.text, *run) {
                        let (is_negative, Numeral { written, typed }, span) = number?;
                        let written = if is_negative { written.negated() } else { written };
                        let value = written.fit(element).or_else(|why| {
                            let in_c = Prefix::Minus.apply(typed).ok().filter(|_| is_negative);
                            in_c.and_then(|number| wrapped(number, element)).ok_or(why)
                        });
                        self.append_number(
                            Self::blame(self.text, span, value)?,
                            element,
                            bytes,
                            span,
                        )?;
                    }
                }
                Item::AtIndex(Expression { span, .. }) | Item::AtMember(_, span) => {
                    return Err(self.fault(*span, "needs an array or a struct with a type"));
                }
            }
        }
        Ok(())
    }

    /// The call, if the expression is this function of scripts.
    pub fn script_function<'e>(
        &self,
        expression: &'e Expression<'a>,
        name: &str,
    ) -> Option<&'e Invocation<'a>> {
        let Kind::Call(call) = &expression.kind else { return None };
        (call.name.eq_ignore_ascii_case(name) && !self.functions.contains_key(call.name))
            .then_some(call)
    }

    /// A number, a `repeat(item, count)` or a `{list, of, items}`.
    fn append(&mut self, item: &Expression<'a>, element: Element, bytes: &mut Vec<u8>) -> Run<()> {
        if let Kind::List(None, items) = &item.kind {
            return self.descend(item.span, |machine| machine.append_items(items, element, bytes));
        }
        let Some(repeat) = self.script_function(item, "repeat") else {
            let value = self.scalar(item, element)?;
            return self.append_number(value, element, bytes, item.span);
        };
        self.check_count(repeat, 2, item.span)?;
        let (start, [repeated, count]) = (bytes.len(), [0, 1].map(|at| &repeat.arguments[at]));
        self.descend(item.span, |machine| machine.append(repeated, element, bytes))?;
        let times = match self.written(count) {
            Some(times) => times,
            None => Written::plain(self.number(count)?.real()),
        };
        let limit =
            || format!("a repeat count is a whole number from 1 to the limit of {MAX_BYTES}");
        let times = times
            .natural()
            .filter(|times| *times > 0)
            .ok_or_else(|| self.text.error(count.span, limit()))?;
        let size = (bytes.len() - start).checked_mul(times).and_then(|run| run.checked_add(start));
        let size = self.check_size(size, count.span)?;
        while bytes.len() < size {
            bytes.extend_from_within(start..bytes.len().min(start + size - bytes.len()));
        }
        Ok(())
    }
}
