//! The data for a picture of a finding's failing output.

use super::Reproducer;
use super::image::one;
use crate::execution::detail::slots;
use pixelproof_oracle::internal::{Group, Layout, Memory, Slot, Standing, Type};
use pixelproof_oracle::{Expectation, Observation};
use pixelproof_reports::internal::{Entry, Picture, Swatch};

const MOST_PIXELS: usize = 1024;
const MOST_BITS: usize = 4096;

pub(super) fn draw(
    reproducer: &Reproducer,
    expectation: &Expectation,
    observation: &Observation,
) -> Option<Picture> {
    let (layout, memory, output) =
        (expectation.layout()?, expectation.memory()?, observation.output());
    if layout.encoding.ty == Type::BITMAP {
        return bits(layout, memory, output);
    }
    reproducer.failure.spot.filter(|_| layout.width * layout.height <= MOST_PIXELS)?;
    let is_wrong = |slot: Slot| memory.get(slot).judge(slot.read(output)) != Standing::Permitted;
    if reproducer.calls.last()?.number("map").is_some() {
        let entry = |(_, slot): ([usize; 3], Slot)| Entry {
            permitted: memory
                .get(slot)
                .spans()
                .iter()
                .filter(|span| !span.disputed)
                .map(|span| [span.low, span.high])
                .collect(),
            observed: Some(slot.read(output)).filter(|value| value.is_finite()),
            wrong: is_wrong(slot),
        };
        return Some(Picture::Table { entries: slots(layout).map(entry).collect() });
    }
    let format = layout.encoding.format;
    let mut pixels =
        vec![
            Swatch { expected: [0, 0, 0, 255], observed: [0, 0, 0, 255], wrong: false };
            layout.width * layout.height
        ];
    for ([x, y, nth], slot) in slots(layout) {
        let swatch = &mut pixels[y * layout.width + x];
        let channels = match format.components[nth] {
            channel @ 0..4 if format.group == Group::Color => channel..channel + 1,
            _ => 0..3,
        };
        let byte = |bytes: &[u8]| {
            if format.is_index() {
                slot.read(bytes) as i64 as u8
            } else {
                (255.0 * slot.read(bytes) / one(slot)).round() as u8
            }
        };
        swatch.expected[channels.clone()].fill(byte(&memory.bytes));
        swatch.observed[channels].fill(byte(output));
        swatch.wrong |= is_wrong(slot);
    }
    Some(Picture::Pixels { width: layout.width, pixels })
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
