//! The ten pixel maps: setting them (8.4.3) and reading them back (8.4.3.1).

use crate::arithmetic::{Choices, EXACT_INTEGERS, OPERATION_ERROR, largest, to_single};
use crate::buffers::BufSize;
use crate::errors::Step;
use crate::expectation::Answer;
use crate::format::{Encoding, Format, Group, Type};
use crate::store::Layout;
use crate::trace::Trace;
use crate::unpack::Fetched;
use crate::value::Value;
use crate::{Element, Oracle, Rule, Sink, gl};

/// One of the ten maps, in the order of their enums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum PixelMap {
    ItoI,
    StoS,
    ItoR,
    ItoG,
    ItoB,
    ItoA,
    RtoR,
    GtoG,
    BtoB,
    AtoA,
}

#[allow(missing_docs)]
impl PixelMap {
    pub const ALL: [Self; 10] = {
        use PixelMap::*;
        [ItoI, StoS, ItoR, ItoG, ItoB, ItoA, RtoR, GtoG, BtoB, AtoA]
    };

    pub fn from_gl(map: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.gl() == map)
    }

    pub fn gl(self) -> u32 {
        gl::PIXEL_MAP_I_TO_I + self as u32
    }

    pub fn size_name(self) -> u32 {
        gl::PIXEL_MAP_I_TO_I_SIZE + self as u32
    }

    pub fn holds_indices(self) -> bool {
        matches!(self, Self::ItoI | Self::StoS)
    }

    pub fn takes_indices(self) -> bool {
        self as u32 <= Self::ItoA as u32
    }
}

/// A lookup that may reach more entries than this permits all that lies between them, since an
/// interval for each entry of each pixel would take gigabytes.
const MOST_CANDIDATES: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Each entry, with the rule that converted it.
    pub entries: Vec<(Value, Rule)>,
    trace: Trace,
}

impl Default for Table {
    fn default() -> Self {
        Self {
            entries: vec![(Value::exact(0.0), Rule::MapInitial)],
            trace: Trace::at(Oracle::OBSERVER),
        }
    }
}

impl Table {
    pub fn is_initial(&self) -> bool {
        self.entries[0].1 == Rule::MapInitial
    }

    pub fn size_trace(&self) -> Trace {
        self.trace.with(if self.is_initial() { Rule::MapInitial } else { Rule::MapSize })
    }

    /// The entry at any of the permitted addresses.
    pub fn look_up(&self, address: &Value) -> Value {
        let preferred = self.entries[address.preferred as usize].0.preferred;
        address.branch(preferred, |low, high| {
            let entries = self.entries[low as usize..=high as usize].iter().map(|(entry, _)| entry);
            let apart = entries.len() <= MOST_CANDIDATES;
            let together = (!apart).then(|| Value::spanning(entries.clone()));
            entries.take_while(move |_| apart).cloned().chain(together)
        })
    }
}

/// A map's table in memory. No store mode applies to it.
pub(crate) fn table_layout(size: usize, ty: u32) -> Layout {
    let (format, ty) = (Format::ALL[4], Type::from_gl(ty).expect("a map's type is a pixel type"));
    Layout::new(size, 1, Encoding { format, ty }, [0, 0, 0, 0, 0, 1])
}

fn is_endpoint(value: &Value) -> bool {
    matches!(value.single(), Some(0.0 | 1.0))
}

fn bits(element: Element) -> u8 {
    8 * element.size() as u8
}

fn color_entry(choices: Choices, given: &Value, element: Element) -> (Value, Rule) {
    let value = match element {
        Element::Float => choices.float(given),
        _ => choices.unsigned_to_float(given, bits(element)),
    };
    let rule = match () {
        _ if value.leaves(0.0, 1.0) => Rule::MapClamp,
        _ if is_endpoint(&value) => Rule::MapEndpoints,
        _ => Rule::MapColor,
    };
    (value.clamp(0.0, 1.0), rule)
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
fn returned(choices: Choices, map: PixelMap, entry: &Value, element: Element) -> (Value, Rule) {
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
    let (entry, _) = color_entry(choices, &Value::exact(input), given);
    [Element::Float, Element::Uint, Element::Ushort]
        .map(|element| returned(choices, PixelMap::RtoR, &entry, element).0)
}

impl Oracle {
    /// The trace of a map call, which must pay no heed to any mode.
    fn map_trace(&self) -> Trace {
        let stored = self.stores.iter().any(|store| store.any_changed(0));
        let mut trace = self.here;
        trace.note_if(stored || self.transfer.any_changed(), Rule::MapIgnoresModes);
        trace
    }

    pub(crate) fn pixel_map(
        &mut self,
        map: u32,
        size: i32,
        element: Element,
        data: &Fetched,
    ) -> Step {
        let mut checks = self.checks();
        let map = checks.known(PixelMap::from_gl(map), Rule::MapEnum);
        let in_range = (1..=self.profile.largest_map()).contains(&size);
        checks.require(in_range, gl::INVALID_VALUE, Rule::MapSizeRange);
        let needs_power = map.is_some_and(PixelMap::takes_indices);
        checks.require(
            !needs_power || size.count_ones() == 1,
            gl::INVALID_VALUE,
            Rule::MapPowerOfTwo,
        );
        let image = data.image(&mut checks);
        let (map, image) = checks.finish_with(map.zip(image))?;
        debug_assert_eq!(image.group, Group::Color);

        let entries = (0..image.width).map(|at| {
            let given = &image.pixel(at, 0).components[0];
            match map.holds_indices() {
                true => index_entry(self.choices, map, given, element),
                false => color_entry(self.choices, given, element),
            }
        });
        let table = Table {
            entries: entries.collect(),
            trace: self.map_trace().and(image.palette[0].trace),
        };
        let neighbour = Trace::at(self.here.call).with(Rule::MapIndependent);
        self.maps.iter_mut().for_each(|other| other.trace = other.trace.and(neighbour));
        self.maps[map as usize] = table;
        self.transfer_version += 1;
        Ok(())
    }

    pub(crate) fn get_pixel_map(
        &mut self,
        map: u32,
        ty: u32,
        limit: BufSize,
        sink: Sink,
    ) -> Step<Answer> {
        let mut checks = self.checks();
        let map = checks.known(PixelMap::from_gl(map), Rule::MapEnum);
        let layout = map.map(|map| table_layout(self.maps[map as usize].entries.len(), ty));
        let target = self.aim(sink, layout, limit, &mut checks)?;
        let (map, target) = checks.finish_with(map.zip(target))?;

        let (table, query) = (&self.maps[map as usize], self.map_trace());
        let mut memory = target.blank(self.here);
        for (at, (entry, stored_by)) in table.entries.iter().enumerate() {
            let (value, rule) = returned(self.choices, map, entry, target.element());
            let slot = target.layout.slot(at, 0, 0);
            memory.put(slot, &value);
            let query = if table.is_initial() || rule == Rule::ErrorNone {
                query
            } else {
                query.with(rule)
            };
            memory.explain(slot.offset..slot.end(), table.trace.with(*stored_by).and(query));
        }
        self.deliver(target, memory)
    }
}
