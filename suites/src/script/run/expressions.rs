//! Evaluates expressions (C17 6.5). Operands and arguments are taken from left to right.

use super::machine::{Machine, Meaning, Run};
use super::types::Type;
use super::value::{Address, Cause, Place, Value};
use crate::script::numbers::{Arithmetic, Numeral, Operator, Prefix, Scalar};
use crate::script::source::Span;
use crate::script::syntax::tree::{Expression, Kind};

fn truth_value(truth: Result<bool, Cause>) -> Value {
    truth.map_or_else(|cause| Value::Unknown(Type::INT, cause), |it| Value::Number(Scalar::int(it)))
}

impl<'a> Machine<'a> {
    pub fn evaluate(&mut self, expression: &Expression<'a>) -> Run<Value> {
        self.descend(expression.span, |machine| machine.value_of(expression))
    }

    fn value_of(&mut self, expression: &Expression<'a>) -> Run<Value> {
        let span = expression.span;
        match &expression.kind {
            Kind::Number(numeral) => Ok(Value::Number(numeral.typed)),
            Kind::Name(name) => self.named(name, span),
            Kind::Prefix(prefix, operand) => self.prefixed(*prefix, operand, span),
            Kind::AddressOf(operand) => Ok(match self.place(operand)? {
                Place::At(address, ty) => Value::Pointer(address, ty.into()),
                Place::Hollow(ty, cause) | Place::Unknown(ty, cause) => {
                    Value::Unknown(ty.pointer(), cause)
                }
            }),
            Kind::Chain(first, rest) => self.chain(first, rest),
            Kind::Choice(parts) => self.choose(parts, span),
            Kind::Assign(target, operator, source) => self.assign(target, *operator, source, span),
            Kind::Step { target, operator, gives_old } => {
                self.step(target, *operator, *gives_old, span)
            }
            Kind::Sequence(all) => all.iter().try_fold(Value::Void, |_, next| self.evaluate(next)),
            Kind::Cast(ty, operand) => {
                let (ty, value) = (self.resolve(ty)?, self.evaluate(operand)?);
                self.convert(value, &ty, span)
            }
            Kind::SizeOf(operand) => self.type_of(operand).and_then(|ty| self.size(&ty, span)),
            Kind::SizeOfType(ty) => self.resolve(ty).and_then(|ty| self.size(&ty, span)),
            Kind::List(None, _) => {
                Err(self.text.error(span, "expected a number or a constant, found `{`").into())
            }
            Kind::Call(invocation) => self.invoke(invocation, span, true),
            Kind::String(..)
            | Kind::Dereference(_)
            | Kind::Index(..)
            | Kind::Member(..)
            | Kind::List(..) => self.place(expression).and_then(|place| self.load(place, span)),
        }
    }

    fn size(&self, ty: &Type, span: Span) -> Run<Value> {
        Ok(Value::Number(Scalar::wrapped(Arithmetic::SIZE, self.size_of(ty, span)? as i128)))
    }

    fn named(&mut self, name: &str, span: Span) -> Run<Value> {
        match self.meaning(name) {
            Some(Meaning::Variable(place)) => self.load(place.clone(), span),
            Some(Meaning::Constant(constant)) => Ok(Value::Number(*constant)),
            Some(Meaning::Type(_)) => Err(self.fault(span, "is a type, where a value is needed")),
            None => match Numeral::named(name) {
                Some(numeral) => self.spend(8, span).map(|()| Value::Number(numeral.typed)),
                None if self.is_lenient
                    || name == "__func__"
                    || ["GLX_", "EGL_", "WGL_", "GLUT_"].iter().any(|it| name.starts_with(it))
                    || self.functions.contains_key(name) =>
                {
                    self.spend(8, span)?;
                    Ok(Value::Unknown(Type::Opaque, Cause::new(format!("`{name}`"))))
                }
                None => Err(self.undeclared(name, span)),
            },
        }
    }

    /// Evaluates with no effect, for the type alone.
    fn dry<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        let was_dry = std::mem::replace(&mut self.is_dry, true);
        let result = evaluate(self);
        self.is_dry = was_dry;
        result
    }

    /// The type of an expression, in which an array is not yet a pointer.
    pub fn type_of(&mut self, expression: &Expression<'a>) -> Run<Type> {
        let is_place = match &expression.kind {
            Kind::Name(name) => matches!(self.meaning(name), Some(Meaning::Variable(_))),
            Kind::String(..) | Kind::Dereference(_) | Kind::Index(..) | Kind::Member(..) => true,
            Kind::List(ty, _) => ty.is_some(),
            _ => false,
        };
        self.dry(|machine| match is_place {
            true => machine.place(expression).map(|place| place.ty().clone()),
            false => machine.evaluate(expression).map(|value| value.ty()),
        })
    }

    /// Whether a value counts as true, or why that is not known.
    fn truth(&self, value: Value, span: Span) -> Run<Result<bool, Cause>> {
        match value {
            Value::Number(number) => Ok(Ok(number.is_true())),
            Value::Pointer(address, _) => Ok(Ok(address != Address::default())),
            Value::Unknown(_, cause) => Ok(Err(cause)),
            Value::Void | Value::Record(..) => Err(self.fault(span, "is neither true nor false")),
        }
    }

    pub fn test(&mut self, condition: &Expression<'a>) -> Run<Result<bool, Cause>> {
        let value = self.evaluate(condition)?;
        self.truth(value, condition.span)
    }

    /// The value of an expression that must be a known number.
    pub fn number(&mut self, expression: &Expression<'a>) -> Run<Scalar> {
        match self.evaluate(expression)? {
            Value::Number(number) => Ok(number),
            Value::Pointer(Address { object: 0, offset }, _) => Ok(Scalar::int(offset)),
            Value::Unknown(_, cause) => Err(self.unknown(expression.span, &cause)),
            _ => Err(self.fault(expression.span, "is not a number")),
        }
    }

    /// The value of an expression that must be a length or a count.
    pub fn natural(&mut self, expression: &Expression<'a>) -> Run<usize> {
        let natural = self.number(expression)?.integer().and_then(|it| it.try_into().ok());
        natural.ok_or_else(|| self.fault(expression.span, "is not a whole number from 0 up"))
    }

    fn prefixed(&mut self, prefix: Prefix, operand: &Expression<'a>, span: Span) -> Run<Value> {
        match (prefix, self.evaluate(operand)?) {
            (Prefix::Not, value) => Ok(truth_value(self.truth(value, span)?.map(|it| !it))),
            (Prefix::Invert, Value::Number(number)) if number.ty.is_real() => {
                Err(self.text.error(span, "`~` inverts a whole number").into())
            }
            (_, Value::Number(number)) => {
                self.result(prefix.apply(number), prefix.result_type(number.ty), span)
            }
            (_, Value::Unknown(Type::Arithmetic(ty), cause)) => {
                Ok(Value::Unknown(Type::Arithmetic(prefix.result_type(ty)), cause))
            }
            (_, unknown @ Value::Unknown(..)) => Ok(unknown),
            _ => Err(self.fault(span, "needs a number")),
        }
    }

    fn result(&self, result: Result<Scalar, String>, ty: Arithmetic, span: Span) -> Run<Value> {
        match result {
            Ok(number) => Ok(Value::Number(number)),
            Err(_) if self.is_dry => Ok(Value::Unknown(Type::Arithmetic(ty), Cause::Unset(span))),
            Err(why) => Err(self.fault(span, why)),
        }
    }

    fn chain(&mut self, first: &Expression<'a>, rest: &[(Operator, Expression<'a>)]) -> Run<Value> {
        let mut left = self.evaluate(first)?;
        for (operator, right) in rest {
            let span = first.span.to(right.span);
            if !matches!(operator, Operator::And | Operator::Or) {
                let right = self.evaluate(right)?;
                left = self.operate(*operator, left, right, span)?;
                continue;
            }
            let deciding = *operator == Operator::Or;
            left = truth_value(match self.truth(left, span)? {
                Ok(truth) if truth == deciding => self.spend(1, span).map(|()| Ok(truth))?,
                Ok(_) => self.test(right)?,
                Err(cause) => match self.in_doubt(span, &cause, |machine| machine.test(right))? {
                    Ok(truth) if truth == deciding => Ok(truth),
                    _ => Err(cause),
                },
            });
        }
        Ok(left)
    }

    fn choose(&mut self, [test, yes, no]: &[Expression<'a>; 3], span: Span) -> Run<Value> {
        // The arm that is not taken still has its say in the result's type.
        let (taken, other) = match self.test(test)? {
            Ok(truth) => {
                let (taken, other) = if truth { (yes, no) } else { (no, yes) };
                (self.evaluate(taken)?, self.dry(|machine| machine.evaluate(other))?)
            }
            Err(cause) => self.in_doubt(test.span, &cause, |machine| {
                let unknown = Value::Unknown(machine.evaluate(yes)?.ty(), cause.clone());
                Ok((unknown, machine.evaluate(no)?))
            })?,
        };
        let ty = match (taken.ty(), other.ty()) {
            (Type::Arithmetic(a), Type::Arithmetic(b)) => Type::Arithmetic(a.common(b)),
            (Type::Arithmetic(_), ty @ (Type::Pointer(_) | Type::Opaque)) => ty,
            _ => return Ok(taken),
        };
        self.convert(taken, &ty, span)
    }

    fn assign(
        &mut self,
        target: &Expression<'a>,
        operator: Option<Operator>,
        source: &Expression<'a>,
        span: Span,
    ) -> Run<Value> {
        let mut value = self.evaluate(source)?;
        // An excerpt often leaves out the declaration of what holds a result of OpenGL's.
        if let (Kind::Name(name), Kind::Call(call), None) = (&target.kind, &source.kind, operator)
            && call.name.starts_with("gl")
        {
            self.declare_if_new(name, value.ty(), target.span)?;
        }
        let place = self.place(target)?;
        if let Some(operator) = operator {
            let old = self.load(place.clone(), target.span)?;
            value = self.operate(operator, old, value, span)?;
        }
        self.store(&place, value, span)
    }

    fn step(
        &mut self,
        target: &Expression<'a>,
        operator: Operator,
        gives_old: bool,
        span: Span,
    ) -> Run<Value> {
        let place = self.place(target)?;
        let old = self.load(place.clone(), target.span)?;
        let new = self.operate(operator, old.clone(), Value::Number(Scalar::int(1)), span)?;
        let new = self.store(&place, new, span)?;
        Ok(if gives_old { old } else { new })
    }

    pub fn operate(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        span: Span,
    ) -> Run<Value> {
        use Operator::{Add, Subtract};
        use Value::{Number, Pointer, Unknown};
        match (&left, operator, &right) {
            (Number(a), Operator::BitOr, Number(b)) if a.ty.common(b.ty).is_real() => {
                Err(self.text.error(span, "`|` joins whole numbers").into())
            }
            (Number(a), _, Number(b)) => {
                self.result(operator.apply(*a, *b), operator.result_type(a.ty, b.ty), span)
            }
            (Unknown(_, cause), ..) | (.., Unknown(_, cause)) => {
                let ty = match (left.ty(), right.ty()) {
                    _ if operator.is_test() => Type::INT,
                    (Type::Arithmetic(a), Type::Arithmetic(b)) => {
                        Type::Arithmetic(operator.result_type(a, b))
                    }
                    (Type::Pointer(_), Type::Pointer(_)) => Type::Arithmetic(Arithmetic::LONG),
                    (ty @ Type::Pointer(_), _) | (_, ty @ Type::Pointer(_)) => ty,
                    _ => Type::Opaque,
                };
                Ok(Unknown(ty, cause.clone()))
            }
            (Pointer(address, ty), Add | Subtract, Number(count))
            | (Number(count), Add, Pointer(address, ty)) => {
                let count =
                    count.integer().ok_or_else(|| self.fault(span, "needs a whole number"))?;
                let count = if operator == Add { count } else { -count };
                let by = count.saturating_mul(self.size_of(ty, span)? as i128);
                Ok(Pointer(self.moved(*address, by, span)?, ty.clone()))
            }
            (Pointer(a, ty), Subtract, Pointer(b, _)) if a.object == b.object => {
                let size = self.size_of(ty, span)?.max(1) as i128;
                let count = (i128::from(a.offset) - i128::from(b.offset)) / size;
                Ok(Number(Scalar::wrapped(Arithmetic::LONG, count)))
            }
            (Pointer(_, ty), ..) | (.., Pointer(_, ty)) if operator.is_test() => {
                let ty = Type::Pointer(ty.clone());
                let (left, right) =
                    (self.convert(left, &ty, span)?, self.convert(right, &ty, span)?);
                let (a, b) = match (left, right) {
                    (Pointer(a, _), Pointer(b, _)) if a.object == b.object => (a.offset, b.offset),
                    _ if matches!(operator, Operator::Equal | Operator::Unequal) => (0, 1),
                    _ => return Err(self.fault(span, "orders pointers into different arrays")),
                };
                self.result(operator.apply(Scalar::int(a), Scalar::int(b)), Arithmetic::INT, span)
            }
            _ => Err(self.fault(span, "has operands that its operator does not take")),
        }
    }
}
