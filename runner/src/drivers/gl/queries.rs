//! Reads state through every getter, so that one broken getter is outvoted.

use super::context::Context;
use crate::drivers::opening::Step;
use pixelproof_oracle::{Call, Data, Element, Sink};
use std::ops::RangeInclusive;

/// No query has more values.
const MOST_VALUES: usize = 16;

pub(super) const GETTERS: [Step; 3] = [Step::Integers, Step::Floats, Step::Doubles];

/// The values that one getter gives; none if it wrote nothing.
pub(super) fn ask(context: &mut Context, getter: Step, pname: u32) -> Vec<f64> {
    let values = Sink::FRESH;
    let (call, element) = match getter {
        Step::Integers => (Call::GetIntegerv { pname, values }, Element::Int),
        Step::Floats => (Call::GetFloatv { pname, values }, Element::Float),
        _ => (Call::GetDoublev { pname, values }, Element::Double),
    };
    let output = context.output(&call, MOST_VALUES * element.size()).unwrap_or_default();
    Data::from_bytes(element, &output).values().collect()
}

/// The answer that most getters give. In a tie a zero loses, as that is what a stub writes, and
/// otherwise the first wins.
fn elect(answers: &[i32]) -> Option<i32> {
    let votes = |answer: &i32| answers.iter().filter(|other| *other == answer).count();
    answers.iter().rev().copied().max_by_key(|answer| (votes(answer), *answer != 0))
}

/// Value number `at` of some state, if any getter gives one that is plausible.
pub(super) fn element(
    context: &mut Context,
    pname: u32,
    at: usize,
    plausible: RangeInclusive<i32>,
) -> Option<i32> {
    let answers = GETTERS.map(|getter| ask(context, getter, pname).get(at).copied());
    let whole = answers.into_iter().flatten().filter(|answer| answer.fract() == 0.0);
    let answers: Vec<i32> =
        whole.map(|answer| answer as i32).filter(|answer| plausible.contains(answer)).collect();
    elect(&answers)
}

pub(super) fn integer(
    context: &mut Context,
    pname: u32,
    plausible: RangeInclusive<i32>,
) -> Option<i32> {
    element(context, pname, 0, plausible)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case(&[257, 256, 256], Some(256))]
    #[case(&[8, 0, 0], Some(0))]
    #[case(&[0, 8], Some(8))]
    #[case(&[24, 16], Some(24))]
    #[case(&[], None)]
    fn the_majority_wins(#[case] answers: &[i32], #[case] expected: Option<i32>) {
        assert_eq!(super::elect(answers), expected);
    }
}
