//! Adds a call of OpenGL to the script, with the memory that it reads, and hands back its results.

use super::machine::{Machine, Run, Stop};
use super::types::Type;
use super::value::{Address, Cause, Place, Value};
use crate::script::numbers::{Arithmetic, Numeral, Scalar, Written};
use crate::script::source::Span;
use crate::script::spelling::Spelling;
use crate::script::steps::{Literal, Step};
use crate::script::syntax::tree::{Expression, Invocation, Kind};
use pixelproof_oracle::internal::{Arg, Slot};
use pixelproof_oracle::{Call, Data, Element, Expectation, Sink, Source, gl};

/// The limit on the number of calls.
const MAX_CALLS: usize = 500_000;
/// A call is given all the rest of an array up to this size, and of a larger one what it reads.
const SMALL_ARRAY: usize = 4096;

/// A pointer argument that leads into the script's own memory.
struct Lent {
    address: Address,
    element: Option<Element>,
    span: Span,
}

/// The name that an expression such as `(void *)&name[0]` starts from.
fn root<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match &expression.kind {
        Kind::Name(name) => Some(name),
        Kind::AddressOf(inner) | Kind::Index(inner, _) | Kind::Member(inner, _) => root(inner),
        Kind::Dereference(inner) | Kind::Cast(_, inner) => root(inner),
        _ => None,
    }
}

fn uncast<'e, 'a>(expression: &'e Expression<'a>) -> &'e Expression<'a> {
    if let Kind::Cast(_, inner) = &expression.kind { uncast(inner) } else { expression }
}

fn return_type(name: &str) -> Type {
    match name {
        "glIsEnabled" | "glUnmapBuffer" => Type::Arithmetic(Arithmetic::Unsigned(1)),
        "glMapBuffer" => Type::Void.pointer(),
        _ => Type::UINT,
    }
}

impl<'a> Machine<'a> {
    pub fn send(
        &mut self,
        invocation: &Invocation<'a>,
        spelling: Spelling,
        is_used: bool,
    ) -> Run<Value> {
        let (signature, span) = (spelling.signature, invocation.name_span);
        if self.is_dry {
            return Ok(Value::Unknown(return_type(signature.name), Cause::Unset(span)));
        } else if let Some(doubt) = &self.doubt {
            return Err(self.unknown(doubt.condition, &doubt.cause));
        } else if self.script.steps.len() >= MAX_CALLS {
            return Err(self.past_limit(
                span,
                format!("the script has more than the limit of {MAX_CALLS} calls"),
            ));
        }
        let was_lenient = std::mem::take(&mut self.is_lenient);
        let (args, lent) = self.arguments(invocation, spelling)?;
        self.is_lenient = was_lenient;
        let mut call = signature
            .call(args)
            .ok_or_else(|| self.text.error(span, "the arguments do not fit the call"))?;
        let destination = match lent {
            Some(lent) if signature.params.iter().any(|(_, param)| param.is_input()) => {
                call = self.with_input(call, &lent)?;
                None
            }
            other => other,
        };
        let is_writable =
            matches!(call, Call::MapBuffer { access: gl::WRITE_ONLY | gl::READ_WRITE, .. });
        if is_writable && is_used {
            let error = self.text.error(span, "writing to a mapped buffer is not followed");
            return Err(error.help(Some("use glBufferSubData, or GL_READ_ONLY".into())).into());
        }
        let mut literal = None;
        if let Some((arrow, expected)) = &invocation.expected {
            literal = Some(self.literal(&call, *arrow, expected)?);
            call = self.with_fill(call, destination.as_ref());
        }
        self.note_names(&call);
        let gives = is_used && (call.returns_value() || call.returns_memory());
        self.script.steps.push(Step { call, line: invocation.line, literal });
        if !gives && destination.is_none() {
            return Ok(Value::Void);
        }
        self.results(signature.name, invocation, destination)
    }

    /// Keeps `glGen*` from giving a name that the script has chosen itself.
    fn note_names(&mut self, call: &Call) {
        let (kind, name) = match *call {
            Call::BindTexture { texture, .. } => (0, texture),
            Call::BindBuffer { buffer, .. } => (1, buffer),
            Call::NewList { list, .. } => (2, list),
            Call::BindFramebuffer { framebuffer, .. } => (3, framebuffer),
            _ => return,
        };
        self.object_names[kind] = self.object_names[kind].max(name);
    }

    fn arguments(
        &mut self,
        call: &Invocation<'a>,
        spelling: Spelling,
    ) -> Run<(Vec<Arg>, Option<Lent>)> {
        let params = spelling.signature.params;
        if spelling.is_swap() {
            return self.unused_arguments(&call.arguments).map(|_| (Vec::new(), None));
        } else if spelling.is_vector {
            let element = spelling.given.unwrap_or(params[0].1.element(0));
            return Ok((self.vector(&call.arguments[0], element, params.len())?, None));
        }
        let (mut args, mut lent, mut pixel_type) = (Vec::with_capacity(params.len()), None, 0);
        for ((name, param), argument) in params.iter().zip(&call.arguments) {
            args.push(match spelling.given {
                _ if param.is_input() => {
                    Arg::Source(self.source(argument, param.element(pixel_type), &mut lent)?)
                }
                _ if param.is_output() => Arg::Sink(self.sink(argument, &mut lent)?),
                Some(given) => Arg::Number(self.scalar(argument, given)?),
                None => Arg::Number(self.scalar_argument(argument, *param)?),
            });
            if let ("ty", Some(Arg::Number(ty))) = (*name, args.last()) {
                pixel_type = *ty as u32;
            }
        }
        Ok((args, lent))
    }

    /// The numbers of a call such as glColor3fv.
    fn vector(&mut self, array: &Expression<'a>, element: Element, count: usize) -> Run<Vec<Arg>> {
        if let Some(data) = self.data_in_place(array, element)? {
            let enough = data.values().len() >= count;
            let args = enough.then(|| data.values().take(count).map(Arg::Number).collect());
            return args.ok_or_else(|| self.fault(array.span, format!("needs {count} numbers")));
        }
        let (first, ty) = (self.address(array)?, Type::Arithmetic(Arithmetic::of(element)));
        let number = |at: usize| {
            let address = self.moved(first, (at * element.size()) as i128, array.span)?;
            match self.load(Place::At(address, ty.clone()), array.span)? {
                Value::Number(number) => Ok(Arg::Number(number.real())),
                Value::Unknown(_, cause) => Err(self.unknown(array.span, &cause)),
                _ => Err(self.fault(array.span, "is not an array of numbers")),
            }
        };
        (0..count).map(number).collect()
    }

    fn is_undeclared(&self, expression: &Expression) -> bool {
        root(expression)
            .is_some_and(|name| self.meaning(name).is_none() && Numeral::named(name).is_none())
    }

    /// The offset that a pointer argument is, or 0 if it is `lent`, or why it is not known.
    fn pointer(
        &mut self,
        argument: &Expression<'a>,
        lent: &mut Option<Lent>,
    ) -> Run<Result<usize, Cause>> {
        let span = argument.span;
        let offset = match self.written(argument) {
            Some(offset) => offset.natural(),
            None => match self.evaluate(argument)? {
                Value::Number(number) => Written::plain(number.real()).natural(),
                Value::Pointer(Address { object: 0, offset }, _) => offset.try_into().ok(),
                Value::Pointer(address, ty) => {
                    *lent = Some(Lent { address, element: ty.element(), span });
                    Some(0)
                }
                Value::Unknown(_, cause) => return Ok(Err(cause)),
                Value::Void | Value::Record(..) => return Err(self.fault(span, "is not a pointer")),
            },
        };
        let offset = offset.filter(|offset| i32::try_from(*offset).is_ok());
        offset.map(Ok).ok_or_else(|| self.bad_offset(span))
    }

    fn source(
        &mut self,
        argument: &Expression<'a>,
        element: Element,
        lent: &mut Option<Lent>,
    ) -> Run<Source> {
        if let Some(data) = self.data_in_place(argument, element)? {
            return Ok(Source::Client(data));
        } else if self.is_undeclared(argument) {
            let span = uncast(argument).span;
            let message = format!("expected data or an offset, found {}", self.text.quote(span));
            let help = "paste its declaration too, or write the data in place, as in {1, 2, 3}";
            return Err(self.text.error(span, message).help(Some(help.into())).into());
        }
        let offset = self.pointer(argument, lent)?;
        offset.map(Source::Offset).map_err(|cause| self.unknown(argument.span, &cause))
    }

    fn sink(&mut self, argument: &Expression<'a>, lent: &mut Option<Lent>) -> Run<Sink> {
        if let Some(filled) = self.script_function(uncast(argument), "filled") {
            self.check_count(filled, 1, argument.span)?;
            return Ok(Sink::Filled(self.scalar(&filled.arguments[0], Element::Ubyte)? as u8));
        } else if matches!(argument.kind, Kind::List(..)) {
            let error = self.text.error(argument.span, "expected a name for the output, found `{`");
            return Err(error.help(Some("expected values go after `=>`".into())).into());
        } else if self.is_undeclared(argument) {
            return Ok(Sink::FRESH);
        }
        Ok(match self.pointer(argument, lent)? {
            Ok(offset) if lent.is_none() => Sink::Offset(offset),
            _ => Sink::FRESH,
        })
    }

    /// The call with a copy of the memory that it reads.
    fn with_input(&mut self, call: Call, lent: &Lent) -> Run<Call> {
        let (text, span) = (self.text, lent.span);
        let (object, mut range) = Self::blame(text, span, self.memory.tail(lent.address))?;
        let needs_care =
            range.len() > SMALL_ARRAY || object.is_known[range.clone()].contains(&false);
        let read = needs_care.then(|| self.answers.bytes_read(&self.script, &call)).flatten();
        range.end = range.end.min(read.map_or(usize::MAX, |read| range.start.saturating_add(read)));
        self.spend_bytes(range.len(), span)?;
        self.data_bytes += self.check_size(Some(range.len()), span)?;

        let object = Self::blame(text, span, self.memory.object(lent.address))?;
        let known = object.is_known[range.clone()].iter().take_while(|is_known| **is_known).count();
        if known < range.len() && (read.is_some() || known == 0) {
            return Err(match object.cause.clone() {
                Some(cause) => self.unknown(span, &cause),
                None => self
                    .fault(span, format!("is read at byte {known}, which was never given a value")),
            });
        }
        let reads = call.element().unwrap_or(Element::Ubyte);
        let element = lent.element.filter(|own| own.size() != reads.size()).unwrap_or(reads);
        let element = if known.is_multiple_of(element.size()) { element } else { Element::Ubyte };
        let data = Data::from_bytes(element, &object.bytes[range.start..range.start + known]);
        let name = call.source().map_or("", |(name, _)| name);
        Ok(call.with(name, Arg::Source(data.into())).unwrap_or(call))
    }

    /// The call with an output that starts as the script's own does, if that holds one byte all
    /// through. It shows in the bytes that `=>` expects the call to leave alone.
    fn with_fill(&mut self, call: Call, destination: Option<&Lent>) -> Call {
        let tail = destination.and_then(|lent| self.memory.tail(lent.address).ok());
        let fill = tail.and_then(|(object, range)| {
            let first = *object.bytes.get(range.start)?;
            let is_first = |at: usize| object.is_known[at] && object.bytes[at] == first;
            range.take(SMALL_ARRAY).all(is_first).then_some(Arg::Sink(Sink::Filled(first)))
        });
        fill.zip(call.sink()).and_then(|(fill, (name, _))| call.with(name, fill)).unwrap_or(call)
    }

    pub fn nothing_to_check(&self, name: &str, arrow: Span) -> Stop {
        self.text
            .error(arrow, format!("{name} gives nothing back here that `=>` could check"))
            .into()
    }

    fn literal(&mut self, call: &Call, arrow: Span, expected: &Expression<'a>) -> Run<Literal> {
        let mut element = match (call.sink(), call.element()) {
            (Some((_, Sink::Filled(_))), Some(element)) => element,
            _ if call.returns_value() => Element::Uint,
            _ if call.returns_memory() => Element::Ubyte,
            _ => return Err(self.nothing_to_check(call.name(), arrow)),
        };
        let data = match self.data_in_place(expected, element)? {
            Some(data) => data,
            None => {
                if let Kind::Cast(ty, _) = &expected.kind {
                    element = self.resolve(ty)?.element().unwrap_or(element);
                }
                Data::new(element, [self.scalar(expected, element)?])
            }
        };
        let error = |message: String| Err(self.text.error(expected.span, message).into());
        match (call.returns_value(), data.bytes().len() / data.element().size()) {
            (_, 0) => error("an empty expectation checks nothing".into()),
            (false, _) => Ok(Literal::Leading(data)),
            (true, 1) => Ok(Literal::Returned(data.values().sum::<f64>() as u32)),
            (true, _) => error(format!("{} returns one value", call.name())),
        }
    }

    /// What the call that was just added returns, having written its output to `destination`.
    fn results(
        &mut self,
        name: &str,
        invocation: &Invocation,
        destination: Option<Lent>,
    ) -> Run<Value> {
        let answer = self.answers.latest(&self.script);
        let why = answer.as_ref().err().map_or("correct drivers differ there", String::as_str);
        let cause = Cause::new(format!("what {name} gives on line {}, but {why}", invocation.line));
        let (ty, span) = (return_type(name), invocation.name_span);
        self.spend(20, span)?;
        match (answer, destination) {
            (Ok(answer), Some(lent)) => {
                self.write_output(&answer, &lent, cause).map(|()| Value::Void)
            }
            (Err(_), Some(Lent { address, span, .. })) => {
                let size = Self::blame(self.text, span, self.memory.tail(address))?.1.len();
                self.spend_bytes(size, span)?;
                Self::blame(self.text, span, self.memory.forget(address, size, cause))
                    .map(|()| Value::Void)
            }
            (Ok(answer), None) if name == "glMapBuffer" && answer.memory().is_some() => {
                let address = self.allocate(answer.blank().output().len(), false, span)?;
                self.write_output(&answer, &Lent { address, element: None, span }, cause)?;
                Ok(Value::Pointer(address, Type::Void.into()))
            }
            (answer, None) => match answer.ok().and_then(|answer| answer.returned()?.single()) {
                Some(value) => self.convert(Value::Number(Scalar::uint(value as u32)), &ty, span),
                None => Ok(Value::Unknown(ty, cause)),
            },
        }
    }

    fn write_output(&mut self, answer: &Expectation, lent: &Lent, cause: Cause) -> Run<()> {
        let Some(permitted) = answer.memory() else { return Ok(()) };
        // The bits that come out the same over zeros and over ones are those that the call writes.
        let [over_zeros, over_ones] = [0, 0xFF].map(|fill| {
            let mut observation = answer.blank();
            observation.output_mut().fill(fill);
            answer.answer_into(&mut observation);
            observation
        });
        let (new, other) = (over_zeros.output(), over_ones.output());
        let size =
            (0..new.len()).rfind(|at| new[*at] ^ other[*at] != 0xFF).map_or(0, |last| last + 1);
        self.spend(new.len() / 4, lent.span)?;
        let (object, room) = Self::blame(self.text, lent.span, self.memory.tail(lent.address))?;
        if room.len() < size {
            let what = format!("has room for {} bytes, and the call writes {size}", room.len());
            return Err(self.fault(lent.span, what));
        }
        let element = answer.element();
        for start in (0..size).step_by(element.size()) {
            let is_whole = start + element.size() <= new.len();
            let is_decided =
                is_whole && permitted.get(Slot::whole(element, start)).single().is_some();
            for at in start..size.min(start + element.size()) {
                let (kept, own) = (new[at] ^ other[at], room.start + at);
                if kept != 0xFF {
                    object.bytes[own] = object.bytes[own] & kept | new[at];
                    object.is_known[own] = is_decided && (kept == 0 || object.is_known[own]);
                }
            }
        }
        object.cause = Some(cause);
        Ok(())
    }
}
