//! Arithmetic on colours, which a driver may do in fixed point no finer than its framebuffer (13.9).

use crate::numbers::arithmetic::Choices;
use crate::numbers::value::Value;
use crate::vocabulary::profile::Bits;

/// Without an alpha buffer, alpha need have only this many bits (OpenGL 1.1, 2.13.9).
const LEAST_BITS: u8 = 2;

/// The arithmetic of one of red, green, blue and alpha.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Channel {
    choices: Choices,
    bits: u8,
}

impl Channel {
    pub fn all(choices: Choices, bits: Bits) -> [Self; 4] {
        bits.color.map(|bits| Self { choices, bits: bits.max(LEAST_BITS) })
    }

    /// A number as an operand or a result. The preferred one is left unrounded.
    pub fn held(self, value: &Value) -> Value {
        let mut held = self.choices.stored_at_least(value, self.bits).joined();
        held.preferred = value.preferred.clamp(0.0, 1.0);
        held
    }

    pub fn constant(self, number: f64) -> Value {
        self.held(&self.choices.float(&Value::exact(number)))
    }

    /// Of two operands. A factor of one changes nothing.
    pub fn product(self, a: &Value, b: &Value) -> Value {
        let is = |value: &Value, number: f64| value.single() == Some(number);
        match () {
            _ if is(a, 0.0) || is(b, 0.0) => Value::exact(0.0),
            _ if is(a, 1.0) || is(b, 1.0) => self.choices.multiply(a, b).computed(),
            _ => self.held(&self.choices.multiply(a, b)),
        }
    }

    pub fn sum(self, a: &Value, b: &Value) -> Value {
        self.choices.add(a, b).clamp(0.0, 1.0)
    }

    /// `from` where `weight` is 0, and `to` where it is 1.
    pub fn mix(self, from: &Value, to: &Value, weight: &Value) -> Value {
        let at = |weight: f64| {
            let weight = Value::exact(weight);
            self.sum(&self.product(from, &one_minus(&weight)), &self.product(to, &weight))
        };
        match weight.hull() {
            Some((low, high)) => at(weight.preferred).or(&at(low)).or(&at(high)).joined(),
            None => Value::unspecified(),
        }
    }
}

pub(crate) fn one_minus(value: &Value) -> Value {
    value.step(1.0 - value.preferred, |low, high| (1.0 - high, 1.0 - low))
}
