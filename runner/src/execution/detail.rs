//! Puts a mismatch into words: the call, the place, and expected against observed.

use pixelproof_oracle::internal::{Group, Kind, Layout, Memory, Slot, Standing, Type, Value};
use pixelproof_oracle::{Call, Element, Expectation, Mismatch, Observation, Symptom, gl};
use pixelproof_reports::internal::{Cell, Detail, Rows};
use pixelproof_suites::internal::{Literal, call_text, number_text};

/// The id under which a script's own `=>` fails. It is no rule of the specification.
pub(crate) const LITERAL_RULE: &str = "script.expectation";
/// How many elements are shown around a wrong one.
const ROW_CELLS: usize = 8;
const LONGEST_CALL: usize = 200;

pub(crate) fn short_call(call: &Call) -> String {
    let mut text = call_text(call, None);
    if text.len() > LONGEST_CALL {
        text.truncate(text[..LONGEST_CALL].rfind(", ").unwrap_or(LONGEST_CALL));
        text.push_str(", ...})");
    }
    text
}

pub(crate) fn error_name(code: u32) -> String {
    if code == gl::NO_ERROR { "GL_NO_ERROR".into() } else { gl::describe(code) }
}

fn number(value: f64, slot: Slot) -> String {
    // Adding zero turns a negative zero into a plain one.
    number_text(value + 0.0, if slot.kind == Kind::Float { Element::Float } else { Element::Uint })
}

/// The permitted values, such as `3`, `127..128` or `1 or 4294967295`.
pub(crate) fn permitted(value: &Value, text: impl Fn(f64) -> String) -> String {
    let spans = value.spans().filter(|span| !span.disputed);
    let parts: Vec<String> = spans
        .map(|span| {
            if span.low == span.high {
                text(span.low)
            } else {
                format!("{}..{}", text(span.low), text(span.high))
            }
        })
        .collect();
    match parts.len() {
        0 => "any".into(),
        1..=4 => parts.join(" or "),
        count => format!("{} or {} more", parts[..3].join(" or "), count - 3),
    }
}

/// Each element of an image from a row on, with its column, row and position in the group.
fn slots_from(layout: &Layout, row: usize) -> impl Iterator<Item = ([usize; 3], Slot)> + '_ {
    let components = layout.encoding.format.components.len();
    let groups = (row..layout.height).flat_map(|y| (0..layout.width).map(move |x| (x, y)));
    groups.flat_map(move |(x, y)| {
        (0..components).map(move |nth| ([x, y, nth], layout.slot(x, y, nth)))
    })
}

/// Where in an image or a table the first wrong value is.
pub(crate) fn spot(
    expectation: &Expectation,
    mismatch: &Mismatch,
    observation: &Observation,
) -> Option<[usize; 3]> {
    let (layout, memory) = (expectation.layout()?, expectation.memory()?);
    let offset = usize::try_from(mismatch.offset)
        .ok()
        .filter(|_| mismatch.symptom == Symptom::WrongValue)?;
    let last = [layout.width.checked_sub(1)?, layout.encoding.format.components.len() - 1];
    let row = (0..layout.height).find(|y| layout.slot(last[0], *y, last[1]).end() > offset)?;
    let here = slots_from(layout, row)
        .skip_while(|(_, slot)| slot.end() <= offset)
        .take_while(|(_, slot)| slot.offset <= offset);
    let standing = |slot: Slot| memory.get(slot).judge(slot.read(observation.output()));
    here.filter(|(_, slot)| standing(*slot) != Standing::Permitted).map(|(spot, _)| spot).next()
}

fn place(call: &Call, layout: &Layout, [x, y, nth]: [usize; 3]) -> String {
    let format = layout.encoding.format;
    let (left, bottom) = (call.number("x").unwrap_or(0.0), call.number("y").unwrap_or(0.0));
    match (call, format.group) {
        _ if call.number("map").is_some() => format!("entry {x}"),
        _ if layout.encoding.ty == Type::BITMAP => format!("bit {x} of row {y}"),
        (_, group) => {
            let noun = if matches!(call, Call::GetTexImage { .. }) { "texel" } else { "pixel" };
            let components = [", red", ", green", ", blue", ", alpha", ", luminance"];
            let component =
                if group == Group::Color { components[format.components[nth]] } else { "" };
            format!("{noun} ({}, {}){component}", left + x as f64, bottom + y as f64)
        }
    }
}

/// An element as hexadecimal digits, with `?` for those that are not fixed.
fn hex(slot: Slot, bytes: &[u8], fixed: Option<&[u8]>) -> String {
    let (value, known) = (slot.raw(bytes), fixed.map_or(u64::MAX, |fixed| slot.raw(fixed)));
    let digit = |nth: u8| match known >> (4 * nth) & 15 {
        15 => format!("{:X}", value >> (4 * nth) & 15),
        _ => "?".into(),
    };
    format!("0x{}", (0..2 * slot.size).rev().map(digit).collect::<String>())
}

/// The element at `slot`, as a number where it is one and otherwise as bits.
fn cell(memory: &Memory, output: &[u8], slot: Slot, as_bits: bool) -> Cell {
    if as_bits {
        let differs = (slot.raw(output) ^ slot.raw(&memory.bytes)) & slot.raw(&memory.fixed) != 0;
        let mut fields = memory.fields_in(slot.offset..slot.end());
        let wrong = differs
            || fields
                .any(|field| field.value.judge(field.slot.read(output)) != Standing::Permitted);
        return Cell {
            expected: hex(slot, &memory.bytes, Some(&memory.fixed)),
            observed: hex(slot, output, None),
            wrong,
        };
    }
    let (value, observed) = (memory.get(slot), slot.read(output));
    let wrong = value.judge(observed) != Standing::Permitted;
    Cell {
        expected: permitted(&value, |value| number(value, slot)),
        observed: number(observed, slot),
        wrong,
    }
}

fn rows(at: usize, count: usize, cell: impl Fn(usize) -> Cell) -> Option<Rows> {
    let first = at / (ROW_CELLS / 2) * (ROW_CELLS / 2);
    (count > 1)
        .then(|| Rows { first, cells: (first..count.min(first + ROW_CELLS)).map(cell).collect() })
}

pub(crate) fn of_mismatch(
    call: &Call,
    expectation: &Expectation,
    observation: &Observation,
    mismatch: &Mismatch,
    spot: Option<[usize; 3]>,
) -> Detail {
    let mut detail =
        Detail { rule: mismatch.rule.id().into(), call: short_call(call), ..Detail::default() };
    let (output, element) = (observation.output(), expectation.element());
    let Some(memory) = expectation.memory() else {
        let text = |value: f64| {
            if *call == (Call::GetError {}) { error_name(value as u32) } else { value.to_string() }
        };
        detail.expected =
            expectation.returned().map(|value| permitted(value, text)).unwrap_or_default();
        return Detail {
            observed: text(observation.returned.into()),
            is_repeatable: true,
            ..detail
        };
    };
    let offset = mismatch.offset;
    if let Some((_, old, new)) = observation.broken_guard().filter(|(at, ..)| *at == offset) {
        detail.place = format!("byte {offset}, outside the output's {} bytes", output.len());
        return Detail {
            expected: format!("{old:#04X}, untouched"),
            observed: format!("{new:#04X}"),
            ..detail
        };
    }

    let layout = expectation.layout();
    let stray = mismatch.symptom == Symptom::StrayWrite;
    let as_bits = stray
        || matches!(call, Call::GetBufferSubData { .. })
        || layout.is_some_and(|layout| layout.encoding.ty.gl >= gl::BITMAP);
    let swapped = !as_bits && layout.is_some_and(|layout| layout.slot(0, 0, 0).swapped);
    let element = if stray { Element::Ubyte } else { element };
    let nth = |at: usize| {
        cell(memory, output, Slot { swapped, ..Slot::whole(element, at * element.size()) }, as_bits)
    };
    let (at, count) = (offset as usize / element.size(), output.len() / element.size());
    let in_buffer = || memory.fields_in(offset as usize..offset as usize + 1).find(|_| !stray);
    let wrong = match (layout.zip(spot), in_buffer()) {
        (Some((layout, spot @ [x, y, nth])), _) => {
            detail.place = place(call, layout, spot);
            cell(memory, output, layout.slot(x, y, nth), false)
        }
        (None, field) => {
            detail.place = if count > 1 { format!("byte {offset}") } else { String::new() };
            field.map_or_else(|| nth(at), |field| cell(memory, output, field.slot, false))
        }
    };
    Detail {
        expected: wrong.expected,
        observed: wrong.observed,
        rows: rows(at, count, nth),
        ..detail
    }
}

/// The failure of a script's own expectation, if it does not hold.
pub(crate) fn of_literal(
    call: &Call,
    literal: &Literal,
    observation: &Observation,
) -> Option<Detail> {
    let detail =
        || Detail { rule: LITERAL_RULE.into(), call: short_call(call), ..Detail::default() };
    let data = match literal {
        Literal::Returned(value) if *value == observation.returned => return None,
        Literal::Returned(value) => {
            let text = if *call == (Call::GetError {}) { error_name } else { gl::describe };
            return Some(Detail {
                expected: text(*value),
                observed: text(observation.returned),
                is_repeatable: true,
                ..detail()
            });
        }
        Literal::Leading(data) => data,
    };
    let (element, output) = (data.element(), observation.output());
    let slot = |at: usize| Slot::whole(element, at * element.size());
    let holds = |at: usize| {
        let (expected, observed) = (
            slot(at).read(data.bytes()),
            (slot(at).end() <= output.len()).then(|| slot(at).read(output)),
        );
        observed
            .is_some_and(|observed| observed == expected || observed.is_nan() && expected.is_nan())
    };
    let cell = |at: usize| {
        let text = |bytes: &[u8]| {
            if slot(at).end() <= bytes.len() {
                number_text(slot(at).read(bytes), element)
            } else {
                "nothing".into()
            }
        };
        Cell { expected: text(data.bytes()), observed: text(output), wrong: !holds(at) }
    };
    let count = data.values().len();
    let at = (0..count).find(|at| !holds(*at))?;
    let Cell { expected, observed, .. } = cell(at);
    Some(Detail {
        place: format!("element {at}"),
        expected,
        observed,
        rows: rows(at, count, cell),
        ..detail()
    })
}
