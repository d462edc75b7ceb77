//! The conversion of a map's entries when they are set (8.4.3) and returned (8.4.3.1).

use crate::numbers::arithmetic::{Choices, EXACT_INTEGERS, OPERATION_ERROR, largest, to_single};
use crate::numbers::implementation::Implementation;
use crate::numbers::value::Value;
use crate::vocabulary::element::Element;
use crate::vocabulary::feature::Version;
use crate::vocabulary::pixel_map::PixelMap;
use crate::vocabulary::rule::Rule;

fn is_endpoint(value: &Value) -> bool {
    matches!(value.single(), Some(0.0 | 1.0))
}

fn bits(element: Element) -> u8 {
    8 * element.size() as u8
}

/// An entry as a map keeps it, and the rule that converts it.
pub(crate) fn kept(
    driver: Implementation,
    map: PixelMap,
    given: &Value,
    element: Element,
) -> (Value, Rule) {
    match map.holds_indices() {
        true => index_entry(driver.choices, map, given, element),
        false => color_entry(driver.choices, driver.version, given, element),
    }
}

fn color_entry(
    choices: Choices,
    version: Version,
    given: &Value,
    element: Element,
) -> (Value, Rule) {
    let value = match element {
        Element::Float => choices.float(given),
        _ => choices.unsigned_to_float(given, bits(element)),
    };
    let rule = match () {
        _ if value.leaves(0.0, 1.0) => Rule::MapClamp,
        _ if is_endpoint(&value) => Rule::MapEndpoints,
        _ => Rule::MapColor,
    };
    let clamped = value.clamp(0.0, 1.0);
    // OpenGL 1.1 and 2.1 do not clamp an entry, though Microsoft's pages do.
    match rule {
        _ if version >= (3, 0) => (clamped, rule),
        Rule::MapClamp => (clamped.or_disputed_value(&value), rule),
        _ => (clamped.or(&value), rule),
    }
}

/// Fixed point with more fraction bits than this is as fine as floating point must be.
const FRACTION_BITS: i32 = 17;

fn index_entry(choices: Choices, map: PixelMap, given: &Value, element: Element) -> (Value, Rule) {
    let Some(number) = given.single() else { return (Value::unspecified(), Rule::MapIndex) };
    if number.fract() == 0.0 {
        let slack = number.abs() * OPERATION_ERROR;
        let value = match (map, element) {
            _ if number.abs() <= EXACT_INTEGERS => given.clone(),
            // Neither source says how many integer bits a stencil entry has.
            (PixelMap::StoS, Element::Uint) => {
                given.clone().or_disputed(number - slack, number + slack)
            }
            _ => choices.float(given),
        };
        return (value, Rule::MapIndex);
    }
    let khronos = if map == PixelMap::StoS { given.nearest() } else { choices.float(given) };
    // Microsoft has both maps in fixed point, with any number of fraction bits.
    let neighbours = (0..=FRACTION_BITS).flat_map(|bits| {
        let unit = 2f64.powi(bits);
        [(number * unit).floor() / unit, (number * unit).ceil() / unit]
    });
    let slack = 2f64.powi(-FRACTION_BITS);
    let value = neighbours.fold(khronos, |value, fixed| value.or_disputed(fixed, fixed));
    (value.or_disputed(number - slack, number + slack), Rule::MapFraction)
}

/// An entry as a query of type `element` returns it, and the rule that converts it.
#[inline(always)]
pub(crate) fn returned(
    choices: Choices,
    map: PixelMap,
    entry: &Value,
    element: Element,
) -> (Value, Rule) {
    if element == Element::Float {
        let stencil = map == PixelMap::StoS;
        let value = if stencil { choices.integer_to_float(entry) } else { entry.clone() };
        return (to_single(&value), Rule::ErrorNone);
    }
    let scaled = choices.float_to_unsigned(entry, bits(element));
    if !map.holds_indices() {
        return (scaled, if is_endpoint(entry) { Rule::MapEndpoints } else { Rule::MapColor });
    }
    let greatest = largest(bits(element));
    let index = entry.nearest().clamp(0.0, greatest);
    let value = if choices.scaled_index_queries { scaled.or(&index) } else { index.or(&scaled) };
    // Microsoft leaves the result undefined outside [0, 1].
    let undefined = entry.leaves(0.0, 1.0);
    (if undefined { value.or_disputed(0.0, greatest) } else { value }, Rule::MapIndexQuery)
}

/// What a colour map that was given `input` may return as float, uint and ushort.
pub fn round_trip(given: Element, input: f64) -> [Value; 3] {
    let choices = Choices::default();
    let (entry, _) = color_entry(choices, (4, 6), &Value::exact(input), given);
    [Element::Float, Element::Uint, Element::Ushort]
        .map(|element| returned(choices, PixelMap::RtoR, &entry, element).0)
}
