//! One group of permitted components, and the rules that shaped it.

use crate::numbers::trace::Trace;
use crate::numbers::value::Value;

/// Red, green, blue and alpha; an index or a depth is the first and only component.
#[derive(Clone, Debug)]
pub(crate) struct Pixel {
    pub components: [Value; 4],
    pub trace: Trace,
}

impl Pixel {
    pub fn scalar(value: Value, trace: Trace) -> Self {
        let zero = || Value::exact(0.0);
        Self { components: [value, zero(), zero(), zero()], trace }
    }

    pub fn unspecified(trace: Trace) -> Self {
        Self { components: std::array::from_fn(|_| Value::unspecified()), trace }
    }

    #[inline(always)]
    pub fn map(&self, change: impl Fn(usize, &Value) -> Value) -> Self {
        let [red, green, blue, alpha] = &self.components;
        let components = [change(0, red), change(1, green), change(2, blue), change(3, alpha)];
        Self { components, trace: self.trace }
    }

    /// This pixel or the other.
    pub fn or(&self, other: &Self) -> Self {
        let either = self.map(|at, value| value.clone().or(&other.components[at]));
        Self { trace: self.trace.and(other.trace), ..either }
    }
}
