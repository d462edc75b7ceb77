//! The data for a picture of a finding's failing output.

use crate::results::{Entry, Picture, Swatch};
use pixelproof_oracle::internal::{Group, Kind, Layout, Memory, Slot, Standing, Type};
use pixelproof_oracle::{Call, Expectation, Observation};

const MOST_PIXELS: usize = 1024;
const MOST_BITS: usize = 4096;

/// What `call` was permitted to write beside what it wrote, if that is a small image or a table.
pub fn picture(call: &Call, permitted: &Expectation, observed: &Observation) -> Option<Picture> {
    let (layout, memory, output) = (permitted.layout()?, permitted.memory()?, observed.output());
    if layout.encoding.ty == Type::BITMAP {
        return bits(layout, memory, output);
    }
    if layout.width * layout.height > MOST_PIXELS {
        return None;
    }
    let is_wrong = |slot: Slot| memory.get(slot).judge(slot.read(output)) != Standing::Permitted;
    if call.number("map").is_some() {
        let slots = (0..layout.width).map(|x| layout.slot(x, 0, 0));
        let entries: Vec<_> =
            slots.map(|slot| entry(slot, memory, output, is_wrong(slot))).collect();
        return entries.iter().any(|entry| entry.wrong).then_some(Picture::Table { entries });
    }
    let places = (0..layout.height).flat_map(|y| (0..layout.width).map(move |x| (x, y)));
    let pixels: Vec<_> =
        places.map(|at| swatch(layout, at, [&memory.bytes, output], is_wrong)).collect();
    pixels
        .iter()
        .any(|pixel| pixel.wrong)
        .then_some(Picture::Pixels { width: layout.width, pixels })
}

fn entry(slot: Slot, memory: &Memory, output: &[u8], wrong: bool) -> Entry {
    let value = memory.get(slot);
    let undisputed = value.spans().filter(|span| !span.disputed);
    Entry {
        permitted: undisputed.map(|span| [span.low, span.high]).collect(),
        observed: Some(slot.read(output)).filter(|value| value.is_finite()),
        wrong,
    }
}

fn swatch(
    layout: &Layout,
    (x, y): (usize, usize),
    [expected, observed]: [&[u8]; 2],
    is_wrong: impl Fn(Slot) -> bool,
) -> Swatch {
    let format = layout.encoding.format;
    let mut swatch = Swatch { expected: [0, 0, 0, 255], observed: [0, 0, 0, 255], wrong: false };
    for (nth, component) in format.components.iter().enumerate() {
        let slot = layout.slot(x, y, nth);
        let channels = match *component {
            channel @ 0..4 if format.group == Group::Color => channel..channel + 1,
            _ => 0..3,
        };
        let byte = |bytes: &[u8]| match slot.kind {
            _ if format.is_index() => slot.read(bytes) as i64 as u8,
            Kind::Float => (255.0 * slot.read(bytes)).round() as u8,
            kind => {
                let magnitude_bits = i32::from(slot.bits) - i32::from(kind == Kind::Signed);
                (255.0 * slot.read(bytes) / (2f64.powi(magnitude_bits) - 1.0)).round() as u8
            }
        };
        swatch.expected[channels.clone()].fill(byte(expected));
        swatch.observed[channels].fill(byte(observed));
        swatch.wrong |= is_wrong(slot);
    }
    swatch
}

/// The bytes that each row of the image touches, bit by bit in pixel order.
fn bits(layout: &Layout, memory: &Memory, output: &[u8]) -> Option<Picture> {
    if !(1..=MOST_BITS).contains(&(layout.width * layout.height)) {
        return None;
    }
    let (first, last) = (layout.slot(0, 0, 0), layout.slot(layout.width - 1, 0, 0));
    // A byte that two rows share is shown once, with the later row.
    let next = (layout.height > 1).then(|| layout.slot(0, 1, 0).offset);
    let bytes = next.unwrap_or(usize::MAX).min(last.end()) - first.offset;
    let rows = |character: &dyn Fn(Slot) -> char| {
        let row = |y: usize| {
            let start = layout.slot(0, y, 0).offset;
            let slot = |bit: usize| Slot {
                offset: start + bit / 8,
                shift: if layout.is_lsb_first() { bit % 8 } else { 7 - bit % 8 } as u8,
                ..first
            };
            (0..8 * bytes).map(slot).map(character).collect()
        };
        (0..layout.height).map(row).collect()
    };
    let digit = |slot: Slot, bytes: &[u8]| if slot.raw(bytes) == 0 { '0' } else { '1' };
    Some(Picture::Bits {
        expected: rows(&|slot| {
            if slot.raw(&memory.fixed) == 0 { '?' } else { digit(slot, &memory.bytes) }
        }),
        observed: rows(&|slot| digit(slot, output)),
        owned: rows(&|slot| digit(slot, &memory.written)),
    })
}
