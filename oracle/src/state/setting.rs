//! One state variable, and its conversion from and to other types (2.2.1, 2.2.2).

use crate::numbers::arithmetic::Choices;
use crate::numbers::trace::{OBSERVER, Trace};
use crate::numbers::value::Value;
use crate::vocabulary::rule::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateType {
    Boolean,
    Integer,
    Float,
}

/// A state variable's permitted values, and the rules that led to them.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub value: Value,
    pub trace: Trace,
}

impl Setting {
    pub fn initial(value: f64) -> Self {
        Self { value: Value::exact(value), trace: Trace::at(OBSERVER).with(Rule::StateInitial) }
    }

    /// Converts a parameter of type `given` for a variable of type `ty`.
    pub fn converted(
        choices: Choices,
        ty: StateType,
        param: f64,
        given: StateType,
        mut trace: Trace,
    ) -> Self {
        let exact = Value::exact(param);
        let value = match (ty, given) {
            // A tiny float may underflow to FALSE.
            (StateType::Boolean, _) => to_boolean(&choices.float(&exact)),
            (StateType::Integer, _) if exact.leaves(i32::MIN.into(), i32::MAX.into()) => {
                Value::unspecified()
            }
            (StateType::Integer, _) => exact.nearest(),
            (StateType::Float, StateType::Float) => choices.float(&exact),
            (StateType::Float, _) => choices.integer_to_float(&exact),
        };
        trace.note_if(ty != StateType::Float && value.preferred != param, Rule::SetConversion);
        Self { value, trace }
    }

    pub fn is(&self, value: f64) -> bool {
        self.value.single() == Some(value)
    }
}

pub(crate) fn to_boolean(value: &Value) -> Value {
    let truth = |is_true: bool| Value::exact(f64::from(u8::from(is_true)));
    value.branch(truth(value.preferred != 0.0).preferred, |low, high| {
        let zero = (low..=high).contains(&0.0).then(|| truth(false));
        zero.into_iter().chain((low != 0.0 || high != 0.0).then(|| truth(true)))
    })
}
