//! The functions of C's library that programs fill tables and report errors with.

use super::machine::{Machine, Run, Stop};
use super::types::Type;
use super::value::{Address, Cause, Value};
use crate::script::numbers::{Arithmetic, Prefix, Scalar};
use crate::script::source::Span;
use crate::script::syntax::tree::{Expression, Invocation};

const PRINTING: [&str; 9] =
    ["sprintf", "snprintf", "printf", "fprintf", "puts", "fputs", "putchar", "perror", "fflush"];

type Real = fn(f64, f64) -> f64;

/// Each with its number of arguments. With an `f` after the name they take and give floats.
const MATHEMATICS: [(&str, usize, Real); 21] = [
    ("fabs", 1, |x, _| x.abs()),
    ("floor", 1, |x, _| x.floor()),
    ("ceil", 1, |x, _| x.ceil()),
    ("trunc", 1, |x, _| x.trunc()),
    ("round", 1, |x, _| x.round()),
    ("lround", 1, |x, _| x.round()),
    ("rint", 1, |x, _| x.round_ties_even()),
    ("lrint", 1, |x, _| x.round_ties_even()),
    ("sqrt", 1, |x, _| x.sqrt()),
    ("exp", 1, |x, _| x.exp()),
    ("log", 1, |x, _| x.ln()),
    ("log2", 1, |x, _| x.log2()),
    ("log10", 1, |x, _| x.log10()),
    ("sin", 1, |x, _| x.sin()),
    ("cos", 1, |x, _| x.cos()),
    ("tan", 1, |x, _| x.tan()),
    ("atan2", 2, f64::atan2),
    ("pow", 2, f64::powf),
    ("fmod", 2, |x, y| x % y),
    ("fmin", 2, f64::min),
    ("fmax", 2, f64::max),
];

impl<'a> Machine<'a> {
    /// Calls a function of the library, if there is one of this name.
    pub fn library(&mut self, call: &Invocation<'a>, span: Span) -> Run<Option<Value>> {
        let count = match call.name {
            "rand" | "abort" => 0,
            "malloc" | "free" | "strlen" | "abs" | "labs" | "assert" | "exit" | "srand" => 1,
            "calloc" => 2,
            "memset" | "memcpy" | "memmove" | "memcmp" => 3,
            name if PRINTING.contains(&name) => call.arguments.len(),
            _ => return self.mathematics(call, span),
        };
        self.check_count(call, count, span)?;
        self.spend(8, span)?;
        if self.is_dry {
            let ty = match call.name {
                "malloc" | "calloc" | "memset" | "memcpy" | "memmove" => Type::Void.pointer(),
                "strlen" => Type::Arithmetic(Arithmetic::SIZE),
                "labs" => Type::Arithmetic(Arithmetic::LONG),
                _ => Type::INT,
            };
            return Ok(Some(Value::Unknown(ty, Cause::Unset(span))));
        }
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("rand", _) => {
                Value::Unknown(Type::INT, Cause::new("rand, which differs between systems"))
            }
            ("exit" | "abort", _) if self.doubt.is_none() => return Err(Stop::Exit),
            ("abs" | "labs", [operand]) => self.absolute(call.name == "labs", operand)?,
            ("assert", [condition]) => match self.test(condition)? {
                Ok(false) if self.doubt.is_none() => {
                    return Err(self.fault(span, "fails, even on a correct driver"));
                }
                _ => Value::Void,
            },
            (
                "malloc" | "calloc" | "free" | "strlen" | "memset" | "memcpy" | "memmove"
                | "memcmp",
                _,
            ) => self.on_memory(call, span)?,
            (name, arguments) => {
                let (values, cause) =
                    (self.unused_arguments(arguments)?, Cause::new(format!("what {name} gives")));
                if let ("sprintf" | "snprintf", Some(text)) = (name, values.first()) {
                    self.forget_behind(text, &cause, span)?;
                }
                self.doubt.iter_mut().for_each(|doubt| doubt.has_reported = true);
                Value::Unknown(Type::INT, cause)
            }
        }))
    }

    fn absolute(&mut self, is_long: bool, operand: &Expression<'a>) -> Run<Value> {
        let ty = Type::Arithmetic(if is_long { Arithmetic::LONG } else { Arithmetic::INT });
        let value = self.evaluate(operand)?;
        match self.convert(value, &ty, operand.span)? {
            Value::Number(number) if number.real() < 0.0 => {
                Self::blame(self.text, operand.span, Prefix::Minus.apply(number)).map(Value::Number)
            }
            value => Ok(value),
        }
    }

    fn mathematics(&mut self, call: &Invocation<'a>, span: Span) -> Run<Option<Value>> {
        let core = call.name.strip_suffix('f').unwrap_or(call.name);
        let Some((_, count, function)) = MATHEMATICS.iter().find(|(name, ..)| *name == core) else {
            return Ok(None);
        };
        self.check_count(call, *count, span)?;
        self.spend(8, span)?;
        let real = if core == call.name { Arithmetic::Double } else { Arithmetic::Float };
        let returns =
            Type::Arithmetic(if core.starts_with("lr") { Arithmetic::LONG } else { real });
        let (mut operands, mut unknown) = ([0.0; 2], None);
        for (operand, argument) in operands.iter_mut().zip(&call.arguments) {
            let value = self.evaluate(argument)?;
            match self.convert(value, &Type::Arithmetic(real), argument.span)? {
                Value::Number(number) => *operand = number.real(),
                other => unknown = Some(other),
            }
        }
        let result = Value::Number(Scalar::rounded(real, function(operands[0], operands[1])));
        self.convert(unknown.unwrap_or(result), &returns, span).map(Some)
    }

    /// The value of an expression that must be a known pointer.
    pub fn address(&mut self, expression: &Expression<'a>) -> Run<Address> {
        let value = self.evaluate(expression)?;
        match self.convert(value, &Type::Void.pointer(), expression.span)? {
            Value::Unknown(_, cause) => Err(self.unknown(expression.span, &cause)),
            Value::Pointer(address, _) => Ok(address),
            _ => Err(self.fault(expression.span, "is not a pointer")),
        }
    }

    fn on_memory(&mut self, call: &Invocation<'a>, span: Span) -> Run<Value> {
        let (text, name) = (self.text, call.name);
        let pointer = |address: Address| Value::Pointer(address, Type::Void.into());
        match (name, &call.arguments[..]) {
            ("malloc" | "calloc", sizes) => {
                let product = |size: usize, factor| Ok(size.saturating_mul(self.natural(factor)?));
                let size: Run<usize> = sizes.iter().try_fold(1, product);
                let address = self.allocate(size?, name == "calloc", span)?;
                Self::blame(text, span, self.memory.object(address))?.is_allocated = true;
                Ok(pointer(address))
            }
            ("free", [freed]) => {
                if let Value::Pointer(address @ Address { object: 1.., .. }, _) =
                    self.evaluate(freed)?
                    && self.doubt.is_none()
                {
                    let object = Self::blame(text, freed.span, self.memory.object(address))?;
                    if !object.is_allocated || address.offset != 0 {
                        return Err(self.fault(freed.span, "did not come from malloc"));
                    }
                    self.memory.release(address);
                }
                Ok(Value::Void)
            }
            (_, [target, second, size]) => {
                let to = self.address(target)?;
                let (from, fill) = match name {
                    "memset" => (to, self.number(second)?.cast(Arithmetic::INT).map(Scalar::real)),
                    _ => (self.address(second)?, Ok(0.0)),
                };
                let (fill, size) =
                    (Self::blame(text, span, fill)? as i32 as u8, self.natural(size)?);
                Self::blame(text, span, self.memory.range(to, size))?;
                self.spend_bytes(size, span)?;
                let done = match (name, &self.doubt) {
                    ("memcmp", _) => return self.compare([to, from], size, span),
                    (_, Some(doubt)) => self.memory.forget(to, size, doubt.cause.clone()),
                    ("memset", _) => self.memory.set(to, size).map(|bytes| bytes.fill(fill)),
                    _ => self.memory.copy(to, from, size),
                };
                Self::blame(text, span, done).map(|()| pointer(to))
            }
            (_, arguments) => {
                let address = self.address(&arguments[0])?;
                let (object, tail) = Self::blame(text, span, self.memory.tail(address))?;
                let mut known = tail.take_while(|at| object.is_known[*at]);
                let length = known.position(|at| object.bytes[at] == 0);
                let length = length.ok_or_else(|| self.fault(span, "is given no whole string"))?;
                self.spend_bytes(4 * length, span)?;
                Ok(Value::Number(Scalar::wrapped(Arithmetic::SIZE, length as i128)))
            }
        }
    }

    fn compare(&mut self, addresses: [Address; 2], size: usize, span: Span) -> Run<Value> {
        let mut blocks = Vec::new();
        for address in addresses {
            let (object, range) = Self::blame(self.text, span, self.memory.range(address, size))?;
            if object.is_known[range.clone()].contains(&false) {
                let cause = object.cause.clone().unwrap_or(Cause::Unset(span));
                return Ok(Value::Unknown(Type::INT, cause));
            }
            blocks.push(object.bytes[range].to_vec());
        }
        Ok(Value::Number(Scalar::int(blocks[0].cmp(&blocks[1]) as i8)))
    }
}
