//! From groups to memory: conversion to luminance, final conversion and packing (18.2.7 to 18.2.9).

use crate::images::image::Image;
use crate::images::layout::Layout;
use crate::images::memory::Memory;
use crate::images::pixel::Pixel;
use crate::numbers::arithmetic::to_single;
use crate::numbers::implementation::Implementation;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::numbers::{half, index};
use crate::pipeline::texel_storage::TEXTURE_STENCIL_BITS;
use crate::vocabulary::element::Kind;
use crate::vocabulary::format::{Encoding, Group, LUMINANCE, Packing, Type};
use crate::vocabulary::gl;
use crate::vocabulary::profile::Bits;
use crate::vocabulary::refusal::{Refusal, limit_variety};
use crate::vocabulary::rule::Rule;
use crate::vocabulary::slot::Slot;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Where the groups come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A framebuffer with these depths.
    Framebuffer(Bits),
    Texture,
    /// A texture whose components are not clamped.
    FloatTexture,
    Stipple,
}

/// One group's elements, ready to be written.
struct Converted {
    elements: [Value; 4],
    trace: Trace,
}

/// Writes an image into `memory`, which is as it was before the call.
pub(crate) fn pack(
    driver: Implementation,
    image: &Image,
    origin: Origin,
    layout: &Layout,
    mut memory: Memory,
    trace: Trace,
) -> Result<Memory, Refusal> {
    let Encoding { format, ty } = layout.encoding;
    let trace = with_rules_of(layout.encoding, origin, trace);
    let image =
        if format.components[0] == LUMINANCE { image.unmixed()? } else { Cow::Borrowed(image) };
    if ty.packing == Packing::Plain {
        memory = memory.for_elements(ty.element().size());
    }
    let overlaps = layout.rows_overlap();
    let (slots, group_bits) = (layout.group_slots(), layout.encoding.group_bits());
    let (size, is_bitmap) = (group_bits / 8, ty == Type::BITMAP);
    let converter = Converter { driver, origin, encoding: layout.encoding, slots, trace };
    // Where each entry was first written, since a copy of that is quicker than its numbers.
    let mut firsts: Vec<Option<(usize, Trace)>> = vec![None; image.palette.len()];
    // Where no such copy will do, entries are still converted once, and their numbers filed once.
    let (mut converted, mut shared) = (Vec::<Option<Converted>>::new(), FxHashMap::default());
    let row = |y: usize| layout.position(0, y) / 8..layout.position(layout.width, y).div_ceil(8);
    for y in 0..layout.height {
        // Most of a framebuffer is rows of the clear value.
        if layout.width > 0
            && !overlaps
            && image.repeats_row(y)
            && memory.copy_last(row(y - 1), row(y).start)
        {
            continue;
        }
        let left = layout.position(0, y);
        for (x, length, cell) in image.runs(y) {
            let start = (left + x * group_bits) / 8;
            let end = (left + (x + length) * group_bits).div_ceil(8);
            if let Some(entry) = cell.entry().filter(|_| !overlaps && !is_bitmap) {
                let rules = match firsts[entry] {
                    Some((from, rules)) => {
                        memory.copy(from..from + size, start);
                        rules
                    }
                    None => {
                        let trace = converter.each(&image.palette[entry], |nth, element| {
                            memory.put(slots[nth].moved(start), &element)
                        });
                        leave_unused(&mut memory, ty, slots[1].moved(start));
                        firsts[entry].insert((start, Trace::at(0).and(trace))).1
                    }
                };
                memory.repeat(start..start + size, end);
                memory.explain(start..end, rules);
                continue;
            }
            converted.resize_with(image.palette.len(), || None);
            let (entries, mut rules) = (cell.entries(), Trace::at(0));
            let one_by_one = if overlaps || is_bitmap { length } else { 1 };
            let place = |x: usize, nth: usize| match is_bitmap {
                true => layout.slot(x, y, nth),
                false => slots[nth].moved(left / 8 + x * size),
            };
            for (nth, component) in format.components.iter().enumerate() {
                let entry = entries[component % LUMINANCE];
                let group =
                    converted[entry].get_or_insert_with(|| converter.whole(&image.palette[entry]));
                rules = rules.and(group.trace);
                for slot in (x..x + one_by_one).map(|x| place(x, nth)) {
                    match overlaps {
                        true => memory.put_either(slot, &group.elements[nth]),
                        false => memory.put_shared(slot, &group.elements[nth], |next, new| {
                            *shared.entry((entry, nth as u8, slot.shift, next)).or_insert(new)
                        }),
                    }
                }
            }
            (x..x + one_by_one).for_each(|x| leave_unused(&mut memory, ty, place(x, 1)));
            memory.explain(start..end, rules);
            if one_by_one < length {
                memory.repeat(start..start + size, end);
            }
        }
        // Each different pixel has up to four numbers.
        limit_variety(memory.variety() / 4)?;
    }
    Ok(memory)
}

/// Beside its stencil index, one type has 24 bits that may hold anything.
fn leave_unused(memory: &mut Memory, ty: Type, stencil: Slot) {
    if ty.gl == gl::FLOAT_32_UNSIGNED_INT_24_8_REV {
        memory.put(Slot { shift: 8, bits: 24, ..stencil }, &Value::unspecified());
    }
}

fn with_rules_of(Encoding { format, ty }: Encoding, origin: Origin, mut trace: Trace) -> Trace {
    let signed = ty.element().kind() == Kind::Signed;
    trace.note_if(format.group == Group::Color && format.gl != gl::RGBA, Rule::PackFormat);
    trace.note_if(
        format.components[0] == LUMINANCE && matches!(origin, Origin::Framebuffer(_)),
        Rule::PackLuminance,
    );
    trace.note_if(ty.gl == gl::HALF_FLOAT, Rule::PackHalf);
    trace.note_if(format.group == Group::DepthStencil, Rule::DepthStencil);
    trace.note_if(ty.widths().is_some(), Rule::PackPacked);
    trace.note_if(signed && !format.is_index(), Rule::PackSigned);
    match (format.group, ty.gl) {
        (Group::Depth, gl::UNSIGNED_INT | gl::FLOAT) | (_, gl::UNSIGNED_BYTE) => {}
        (_, gl::BITMAP) => trace.note_if(origin != Origin::Stipple, Rule::PackBitmap),
        _ => trace.note(if format.is_index() { Rule::PackIndex } else { Rule::PackType }),
    }

    trace
}

struct Converter {
    driver: Implementation,
    origin: Origin,
    encoding: Encoding,
    slots: [Slot; 4],
    trace: Trace,
}

impl Converter {
    fn whole(&self, pixel: &Pixel) -> Converted {
        let mut elements = std::array::from_fn(|_| Value::unspecified());
        let trace = self.each(pixel, |nth, element| elements[nth] = element);
        Converted { elements, trace }
    }

    /// Hands over each element of a group with its position, and returns the rules behind them.
    #[inline(always)]
    fn each(&self, pixel: &Pixel, mut take: impl FnMut(usize, Value)) -> Trace {
        let mut trace = self.trace;
        for nth in 0..self.encoding.format.components.len() {
            take(nth, self.element(pixel, nth, &mut trace));
        }
        pixel.trace.and(trace)
    }

    #[inline(always)]
    fn element(&self, pixel: &Pixel, nth: usize, trace: &mut Trace) -> Value {
        let Self { driver, origin, encoding, .. } = *self;
        let ([red, green, blue, _], choices) = (&pixel.components, driver.choices);
        let (component, slot) = (encoding.format.components[nth], self.slots[nth]);
        // Most elements are colours that no clamp changes.
        if let Some(value) = pixel.components.get(component)
            && encoding.format.group == Group::Color
            && origin != Origin::FloatTexture
            && value.hull().is_some_and(|(low, high)| low >= 0.0 && high <= 1.0)
            && (0.0..=1.0).contains(&value.preferred)
        {
            return final_component(driver, value, encoding.ty, slot);
        }
        let value = match component {
            LUMINANCE => {
                let sum = choices.add(&choices.add(red, green), blue);
                // 8.11.4 does not say whether a texture's luminance is summed too.
                if matches!(origin, Origin::Framebuffer(_)) { sum } else { red.clone().or(&sum) }
            }
            component => pixel.components[component].clone(),
        };
        if encoding.format.has_index_at(nth) {
            return final_index(driver, &value, origin, encoding, slot);
        }
        let is_float = slot.kind == Kind::Float || encoding.ty.gl == gl::HALF_FLOAT;
        let clamped = value.clamp(0.0, 1.0);
        let limited = match origin {
            Origin::FloatTexture if is_float && driver.version >= (3, 0) => value,
            // Only glReadPixels is said to clamp to [0, 1] for a signed type. ARB_texture_float
            // does not say whether the clamp of earlier versions stays.
            Origin::FloatTexture => value.or(&clamped),
            _ => {
                trace
                    .note_if(component != LUMINANCE && value.leaves(0.0, 1.0), Rule::TransferClamp);
                // After OpenGL 1.1, the text clamps colours and says nothing of depth.
                let unclamped = encoding.format.group != Group::Color && driver.version > (1, 1);
                if unclamped { clamped.or(&value) } else { clamped }
            }
        };
        final_component(driver, &limited, encoding.ty, slot)
    }
}

/// Table 18.2.
#[inline(always)]
fn final_component(driver: Implementation, value: &Value, ty: Type, slot: Slot) -> Value {
    let fine = (slot.bits > 16).then(|| driver.choices.inexact_at_one(value));
    let value = fine.as_ref().unwrap_or(value);
    match slot.kind {
        _ if ty.gl == gl::HALF_FLOAT => half::encoded(value),
        Kind::Unsigned => driver.choices.float_to_unsigned(value, slot.bits),
        Kind::Signed => {
            driver.choices.float_to_signed(value, slot.bits, driver.has_symmetric_signed())
        }
        Kind::Float => to_single(value),
    }
}

/// Table 18.3.
fn final_index(
    driver: Implementation,
    value: &Value,
    origin: Origin,
    encoding: Encoding,
    slot: Slot,
) -> Value {
    let stencil = encoding.format.group != Group::ColorIndex;
    let buffer_bits = match origin {
        Origin::Framebuffer(bits) if stencil => bits.stencil,
        Origin::Framebuffer(bits) => bits.color[0],
        _ => TEXTURE_STENCIL_BITS,
    };
    let value = index::or_truncated(value, driver.index_bits.max(buffer_bits));
    let integer =
        if stencil { index::integer_part(&value) } else { index::integer_part_or_nearest(&value) };
    let as_float = || driver.choices.integer_to_float(&integer.clone().or(&value));
    match slot.kind {
        _ if encoding.ty == Type::BITMAP => index::masked(&integer, 1),
        _ if encoding.ty.gl == gl::HALF_FLOAT => half::encoded(&as_float()),
        Kind::Unsigned => index::masked(&integer, slot.bits),
        Kind::Signed => index::masked(&integer, slot.bits - 1),
        Kind::Float if integer.preferred.abs() > u32::MAX.into() => Value::unspecified(),
        Kind::Float => to_single(&as_float()),
    }
}
