//! From groups to memory: conversion to luminance, final conversion and packing (18.2.7 to 18.2.9).

use crate::arithmetic::to_single;
use crate::buffers::Target;
use crate::format::{Encoding, Group, LUMINANCE, Type};
use crate::image::{Image, Pixel};
use crate::memory::Memory;
use crate::slot::{Kind, Slot};
use crate::trace::Trace;
use crate::value::Value;
use crate::{Oracle, Rule, gl, index};

/// Where the groups come from, which decides what luminance is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Framebuffer,
    Texture,
    Stipple,
}

/// One group's elements, ready to be written.
struct Converted {
    elements: Vec<Value>,
    trace: Trace,
}

impl Oracle {
    pub(crate) fn pack(
        &self,
        image: &Image,
        origin: Origin,
        target: &Target,
        mut trace: Trace,
    ) -> Memory {
        let layout = &target.layout;
        let Encoding { format, ty } = layout.encoding;
        let mut memory = target.blank(trace);
        let signed = ty.element().kind() == Kind::Signed;
        trace.note_if(format.group == Group::Color && format.gl != gl::RGBA, Rule::PackFormat);
        trace.note_if(
            format.components[0] == LUMINANCE && origin == Origin::Framebuffer,
            Rule::PackLuminance,
        );
        trace.note_if(ty.widths().is_some(), Rule::PackPacked);
        trace.note_if(signed && !format.is_index(), Rule::PackSigned);
        match (format.group, ty.gl) {
            (Group::Depth, gl::UNSIGNED_INT | gl::FLOAT) | (_, gl::UNSIGNED_BYTE) => {}
            (_, gl::BITMAP) => trace.note_if(origin != Origin::Stipple, Rule::PackBitmap),
            _ => trace.note(if format.is_index() { Rule::PackIndex } else { Rule::PackType }),
        }

        let mut converted: Vec<Option<Converted>> = image.palette.iter().map(|_| None).collect();
        let row =
            |y: usize| layout.position(0, y) / 8..layout.position(layout.width, y).div_ceil(8);
        for y in 0..layout.height {
            // Most of a framebuffer is rows of the clear value.
            if layout.width > 0
                && image.repeats_row(y)
                && memory.copy_last(row(y - 1), row(y).start)
            {
                continue;
            }
            for (x, length, cell) in image.runs(y) {
                let group = converted[cell as usize].get_or_insert_with(|| {
                    self.convert(&image.palette[cell as usize], origin, layout.encoding, trace)
                });
                let start = layout.position(x, y) / 8;
                let end = layout.position(x + length, y).div_ceil(8);
                memory.explain(start..end, group.trace);
                if ty == Type::BITMAP {
                    (x..x + length)
                        .for_each(|x| memory.put(layout.slot(x, y, 0), &group.elements[0]));
                    continue;
                }
                let fields_before = memory.fields.len();
                for (nth, value) in group.elements.iter().enumerate() {
                    memory.put(layout.slot(x, y, nth), value);
                }
                let first = start..start + layout.encoding.group_bits() / 8;
                memory.repeat(first, memory.fields.len() - fields_before, end);
            }
        }
        memory
    }

    fn convert(
        &self,
        pixel: &Pixel,
        origin: Origin,
        encoding: Encoding,
        mut trace: Trace,
    ) -> Converted {
        let [red, green, blue, _] = &pixel.components;
        let mut element = |(nth, component): (usize, &usize)| {
            let slot = encoding.slot(nth, false);
            let value = match *component {
                LUMINANCE => {
                    let sum = self.choices.add(&self.choices.add(red, green), blue);
                    // 8.11.4 does not say whether a texture's luminance is summed too.
                    if origin == Origin::Texture { red.clone().or(&sum) } else { sum }
                }
                component => pixel.components[component].clone(),
            };
            if encoding.format.is_index() {
                return self.final_index(&value, encoding, slot);
            }
            trace.note_if(*component != LUMINANCE && value.leaves(0.0, 1.0), Rule::TransferClamp);
            let clamped = value.clamp(0.0, 1.0);
            // After OpenGL 1.1, the text clamps colours and says nothing of depth.
            let unclamped = encoding.format.group == Group::Depth && self.profile.version > (1, 1);
            self.final_component(&if unclamped { clamped.or(&value) } else { clamped }, slot)
        };
        let elements = encoding.format.components.iter().enumerate().map(&mut element).collect();
        Converted { elements, trace: pixel.trace.and(trace) }
    }

    fn final_component(&self, value: &Value, slot: Slot) -> Value {
        match slot.kind {
            Kind::Unsigned => self.choices.float_to_unsigned(value, slot.bits),
            Kind::Signed => {
                self.choices.float_to_signed(value, slot.bits, self.has_symmetric_signed())
            }
            Kind::Float => to_single(value),
        }
    }

    /// Table 18.3.
    fn final_index(&self, value: &Value, encoding: Encoding, slot: Slot) -> Value {
        let bits = self.surface().bits;
        let stencil = encoding.format.group == Group::Stencil;
        let buffer_bits = if stencil { bits.stencil } else { bits.color[0] };
        let value = index::or_truncated(value, self.least_index_bits().max(buffer_bits));
        let integer = if stencil {
            index::integer_part(&value)
        } else {
            index::integer_part_or_nearest(&value)
        };
        match slot.kind {
            _ if encoding.ty == Type::BITMAP => index::masked(&integer, 1),
            Kind::Unsigned => index::masked(&integer, slot.bits),
            Kind::Signed => index::masked(&integer, slot.bits - 1),
            Kind::Float if integer.preferred.abs() > u32::MAX.into() => Value::unspecified(),
            Kind::Float => to_single(&self.choices.integer_to_float(&integer.or(&value))),
        }
    }
}
