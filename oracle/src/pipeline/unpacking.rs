//! From memory to groups: unpacking, conversion to floating point and expansion to RGBA (8.4.4).

use crate::images::image::Image;
use crate::images::layout::Layout;
use crate::images::memory::Memory;
use crate::images::palette::{Cell, MIXABLE, Memo, add_entry};
use crate::images::pixel::Pixel;
use crate::numbers::implementation::Implementation;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::numbers::{half, index};
use crate::vocabulary::element::Kind;
use crate::vocabulary::format::{Encoding, Group, LUMINANCE, Type};
use crate::vocabulary::gl;
use crate::vocabulary::refusal::{Refusal, limit_variety};
use crate::vocabulary::rule::Rule;
use crate::vocabulary::slot::Slot;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Up to this many groups, it is quicker to convert each than to look for equal ones.
const FEW_GROUPS: usize = 256;
/// Past this many different colours, an image is kept component by component.
const MANY_COLORS: usize = MIXABLE / 4;

/// How a call treats the elements that it reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Table,
    Bits,
    Pixels,
}

/// The memory that a call reads.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    Client(&'a [u8]),
    Buffer(&'a Memory, usize),
}

impl Input<'_> {
    #[inline(always)]
    fn get(self, slot: Slot) -> Value {
        match self {
            Self::Client(bytes) => Value::exact(slot.read(bytes)),
            Self::Buffer(memory, offset) => memory.get(slot.moved(offset)),
        }
    }

    /// The same for two like slots only if they hold the same.
    #[inline(always)]
    fn identity(self, slot: Slot) -> u64 {
        match self {
            Self::Client(bytes) => slot.raw(bytes),
            Self::Buffer(memory, offset) => memory.identity(slot.moved(offset)),
        }
    }
}

struct Unpacker<'a> {
    driver: Implementation,
    layout: &'a Layout,
    slots: [Slot; 4],
    usage: Usage,
    input: Input<'a>,
    trace: Trace,
}

/// The groups that `input` holds in this layout.
pub(crate) fn unpack(
    driver: Implementation,
    layout: &Layout,
    usage: Usage,
    input: Input,
    mut trace: Trace,
) -> Result<Image, Refusal> {
    let Layout { width, height, encoding: Encoding { format, ty }, .. } = *layout;
    if ty == Type::BITMAP {
        trace.note_if(usage != Usage::Bits, Rule::UnpackBitmap);
        let values = [Value::exact(0.0), Value::exact(1.0), Value::between(0.0, 1.0, 0.0)];
        let palette = values.map(|value| Pixel::scalar(value, trace)).to_vec();
        let cell = |(x, y)| {
            Cell::whole(input.get(layout.slot(x, y, 0)).single().map_or(2, |bit| bit as usize))
        };
        return Ok(Image::new(
            format.group,
            (width, height),
            palette,
            places(layout).map(cell).collect(),
        ));
    }
    if usage != Usage::Table {
        let signed = ty.element().kind() == Kind::Signed && !format.is_index();
        trace.note_if(format.group == Group::Color && format.gl != gl::RGBA, Rule::UnpackFormat);
        let usual = if format.group == Group::Depth { gl::FLOAT } else { gl::UNSIGNED_BYTE };
        trace.note_if(ty.gl != usual, Rule::UnpackType);
        trace.note_if(signed, Rule::UnpackSigned);
        trace.note_if(ty.widths().is_some(), Rule::UnpackPacked);
        trace.note_if(ty.gl == gl::HALF_FLOAT, Rule::UnpackHalf);
        trace.note_if(format.group == Group::DepthStencil, Rule::DepthStencil);
    }
    let unpacker = Unpacker { driver, layout, slots: layout.group_slots(), usage, input, trace };
    let (palette, cells) = match format.group {
        _ if width * height <= FEW_GROUPS => unpacker.each(),
        Group::Color => unpacker
            .by_group(MANY_COLORS)
            .or_else(|_| unpacker.by_component())
            .or_else(|_| unpacker.by_group(usize::MAX))?,
        _ => unpacker.by_group(usize::MAX)?,
    };
    Ok(Image::new(format.group, (width, height), palette, cells))
}

fn places(layout: &Layout) -> impl Iterator<Item = (usize, usize)> + '_ {
    (0..layout.height).flat_map(|y| (0..layout.width).map(move |x| (x, y)))
}

impl Unpacker<'_> {
    /// Where each group starts.
    fn offsets(&self) -> impl Iterator<Item = usize> {
        let size = self.layout.encoding.group_bits() / 8;
        let rows = (0..self.layout.height).map(|y| self.layout.position(0, y) / 8);
        rows.flat_map(move |left| (0..self.layout.width).map(move |x| left + x * size))
    }

    /// An entry for each group.
    fn each(&self) -> (Vec<Pixel>, Vec<Cell>) {
        let mut palette = Vec::new();
        palette.resize_with(self.layout.width * self.layout.height, || self.blank());
        for (offset, pixel) in self.offsets().zip(&mut palette) {
            self.fill(pixel, [offset; 4]);
        }
        let cells = (0..palette.len()).map(Cell::whole).collect();
        (palette, cells)
    }

    /// An entry for each different group, of which there may be `most`.
    fn by_group(&self, most: usize) -> Result<(Vec<Pixel>, Vec<Cell>), Refusal> {
        let size = self.layout.encoding.group_bits() / 8;
        match self.input {
            Input::Client(bytes) if size <= 8 => self.by_key(most, |offset| {
                bytes[offset..offset + size].iter().fold(0, |key, byte| key << 8 | u64::from(*byte))
            }),
            _ => self.by_key(most, |offset| self.identities(offset)),
        }
    }

    /// `key` must be the same for two groups only if they hold the same.
    fn by_key<K: Copy + Eq + Hash>(
        &self,
        most: usize,
        key: impl Fn(usize) -> K,
    ) -> Result<(Vec<Pixel>, Vec<Cell>), Refusal> {
        let (mut palette, mut made) = (Vec::new(), Memo::new());
        let cells = self.cells(|offset| {
            made.get(key(offset), || {
                limit_variety(if palette.len() < most { 0 } else { usize::MAX })?;
                add_entry(&mut palette, self.pixel([offset; 4]))
            })
        })?;
        Ok((palette, cells))
    }

    /// Entry `n` has the `n`th different value of each element.
    fn by_component(&self) -> Result<(Vec<Pixel>, Vec<Cell>), Refusal> {
        let components = self.layout.encoding.format.components;
        let mut firsts: [Vec<usize>; 4] = Default::default();
        let mut seen: [FxHashMap<u64, usize>; 4] = Default::default();
        let cells = self.cells(|offset| {
            let (identities, mut entries) = (self.identities(offset), [0; 4]);
            for (nth, component) in components.iter().enumerate() {
                let entry = *seen[nth].entry(identities[nth]).or_insert_with(|| {
                    firsts[nth].push(offset);
                    firsts[nth].len() - 1
                });
                match *component {
                    LUMINANCE => entries[..3].fill(entry),
                    component => entries[component] = entry,
                }
            }
            Cell::mixed(entries).ok_or_else(|| Refusal::TooLarge(String::new()))
        })?;
        let count = firsts.iter().map(Vec::len).max().unwrap_or_default();
        let first = self.layout.position(0, 0) / 8;
        let entry = |n: usize| {
            self.pixel(firsts.each_ref().map(|offsets| offsets.get(n).copied().unwrap_or(first)))
        };
        Ok(((0..count).map(entry).collect(), cells))
    }

    fn identities(&self, offset: usize) -> [u64; 4] {
        let (mut identities, count) = ([0; 4], self.layout.encoding.format.components.len());
        for (identity, slot) in identities.iter_mut().zip(&self.slots[..count]) {
            *identity = self.input.identity(slot.moved(offset));
        }
        identities
    }

    /// The cell that `cell` gives for each group's offset.
    fn cells(
        &self,
        mut cell: impl FnMut(usize) -> Result<Cell, Refusal>,
    ) -> Result<Vec<Cell>, Refusal> {
        let mut cells = Vec::with_capacity(self.layout.width * self.layout.height);
        self.offsets().try_for_each(|offset| cell(offset).map(|cell| cells.push(cell)))?;
        Ok(cells)
    }

    /// The pixel whose `nth` element is that of the group at the `nth` offset.
    fn pixel(&self, offsets: [usize; 4]) -> Pixel {
        let mut pixel = self.blank();
        self.fill(&mut pixel, offsets);
        pixel
    }

    #[inline(always)]
    fn blank(&self) -> Pixel {
        let zero = || Value::exact(0.0);
        Pixel { components: [zero(), zero(), zero(), Value::exact(1.0)], trace: self.trace }
    }

    fn fill(&self, Pixel { components, .. }: &mut Pixel, offsets: [usize; 4]) {
        for (nth, component) in self.layout.encoding.format.components.iter().enumerate() {
            let value = self.element(self.slots[nth].moved(offsets[nth]), nth);
            match *component {
                LUMINANCE => components[..3].fill(value),
                component => components[component] = value,
            }
        }
    }

    #[inline(always)]
    fn element(&self, slot: Slot, nth: usize) -> Value {
        let (Encoding { format, ty }, choices) = (self.layout.encoding, self.driver.choices);
        let (element, kind) = match ty.gl {
            gl::HALF_FLOAT => (half::decoded(&self.input.get(slot)), Kind::Float),
            _ => (self.input.get(slot), slot.kind),
        };
        let limit = (1u64 << self.driver.index_bits) as f64;
        let normalized =
            |value: Value| if slot.bits > 16 { choices.inexact_at_one(&value) } else { value };
        match (kind, format.has_index_at(nth)) {
            _ if self.usage == Usage::Table => element,
            // The fixed-point format need have no sign, nor more integer bits than address a map.
            (Kind::Float, true)
                if element.hull().is_some_and(|(low, high)| low < 0.0 || high.ceil() >= limit) =>
            {
                Value::unspecified()
            }
            (Kind::Float, true) => index::to_fixed(&element, choices),
            (_, true) => element,
            (Kind::Unsigned, _) => normalized(choices.unsigned_to_float(&element, slot.bits)),
            (Kind::Signed, _) => normalized(choices.signed_to_float(
                &element,
                slot.bits,
                self.driver.has_symmetric_signed(),
            )),
            (Kind::Float, _) => choices.float(&element),
        }
    }
}
