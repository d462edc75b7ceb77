//! What a block of memory may hold: an output buffer after a call, or a buffer object.

use crate::numbers::trace::Trace;
use crate::numbers::value::{Standing, Value};
use crate::vocabulary::element::Kind;
use crate::vocabulary::slot::Slot;
use std::ops::Range;

/// A number with more than one permitted value.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Field {
    pub slot: Slot,
    pub value: Value,
}

/// A field without its offset, so that equal ones are kept once.
#[derive(Clone, Debug)]
struct Number {
    slot: Slot,
    value: Value,
    /// Another number that is filed under the same byte.
    next: Link,
}

/// One more than a position among the numbers; 0 for none.
pub(crate) type Link = u32;

/// The byte of its element that a number is filed under.
fn filed_at(slot: Slot) -> usize {
    slot.offset + usize::from(slot.shift / 8)
}

/// A block of memory, bit by bit. The three masks have the length of the block.
#[derive(Clone, Debug)]
pub struct Memory {
    /// The preferred contents.
    pub bytes: Vec<u8>,
    /// The bits that must equal those of `bytes`.
    pub fixed: Vec<u8>,
    /// The bits that packing wrote.
    pub written: Vec<u8>,
    /// The numbers that `fixed` leaves open and that are not unspecified.
    numbers: Vec<Number>,
    /// For every `grain` bytes, the numbers filed there. Empty while there are none.
    links: Vec<Link>,
    grain: usize,
    /// So that comparison may pass over bytes that are the preferred ones. Only choices that the
    /// specification forbids make this false.
    is_preferred_legal: bool,
    /// The rules behind the written bytes; a later entry overrides an earlier one.
    pub(crate) traces: Vec<(Range<usize>, Trace)>,
    /// The rules behind all other bits.
    pub(crate) rest: Trace,
}

/// The first place where observed memory is not as permitted.
pub(crate) struct Breach {
    pub standing: Standing,
    pub offset: usize,
    /// The bits there are ones that the call must not write.
    pub stray: bool,
    pub trace: Trace,
}

/// Past this many traces a buffer object keeps one for all, so that its cost stays bounded.
const MOST_TRACES: usize = 1024;
/// Likewise for the rest of a large image.
const MOST_IMAGE_TRACES: usize = 8192;
/// Room is made for this many numbers at once.
const USUAL_NUMBERS: usize = 256;
/// No element is longer.
const LONGEST: usize = 8;
/// Memory is searched for wrong numbers in blocks of this size, where it is not the preferred.
const BLOCK: usize = 64;

impl Memory {
    pub(crate) fn holding(bytes: Vec<u8>, rest: Trace) -> Self {
        let (fixed, written) = (vec![0xFF; bytes.len()], vec![0; bytes.len()]);
        let (numbers, links, traces) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            bytes,
            fixed,
            written,
            numbers,
            links,
            grain: 1,
            is_preferred_legal: true,
            traces,
            rest,
        }
    }

    pub(crate) fn filled(size: usize, fill: u8, rest: Trace) -> Self {
        Self::holding(vec![fill; size], rest)
    }

    /// The same blank memory, for numbers that are all whole and aligned elements of this size.
    pub(crate) fn for_elements(self, size: usize) -> Self {
        let numbers = Vec::with_capacity(USUAL_NUMBERS.min(self.bytes.len() / size));
        Self { grain: size, numbers, ..self }
    }

    /// About how many bytes the oracle spends on it.
    pub(crate) fn weight(&self) -> usize {
        3 * self.bytes.len() + size_of_val(&self.links[..]) + size_of_val(&self.numbers[..])
    }

    pub(crate) fn variety(&self) -> usize {
        self.numbers.len()
    }

    /// Makes every bit, or with `only_written` every written bit, unspecified.
    pub(crate) fn forget(&mut self, only_written: bool) {
        for (fixed, written) in self.fixed.iter_mut().zip(&self.written) {
            *fixed &= if only_written { !written } else { 0 };
        }
        (self.numbers, self.links) = (Vec::new(), Vec::new());
    }

    /// A grain is a power of two, and a division would cost more than the rest of a write.
    fn grains(&self, bytes: usize) -> usize {
        bytes >> self.grain.trailing_zeros()
    }

    fn link(&self, byte: usize) -> Link {
        self.links.get(self.grains(byte)).copied().unwrap_or_default()
    }

    fn set_link(&mut self, byte: usize, link: Link) {
        if self.links.is_empty() {
            self.links = vec![0; self.bytes.len().div_ceil(self.grain)];
        }
        let at = self.grains(byte);
        self.links[at] = link;
    }

    /// The numbers that are filed under a byte, with their slots.
    fn filed(&self, byte: usize) -> impl Iterator<Item = (Slot, &Value)> + '_ {
        let number = |link: Link| self.numbers.get(link.checked_sub(1)? as usize);
        let first = number(self.link(byte)).filter(|_| byte.is_multiple_of(self.grain));
        std::iter::successors(first, move |earlier| number(earlier.next))
            .map(move |number| (number.slot.moved(byte - filed_at(number.slot)), &number.value))
    }

    /// The numbers whose element starts in the range, by offset.
    fn starting_in(&self, range: Range<usize>) -> impl Iterator<Item = (Slot, &Value)> + '_ {
        let end = if self.links.is_empty() { 0 } else { self.bytes.len().min(range.end + LONGEST) };
        let bytes = (range.start..end).filter(|byte| self.link(*byte) != 0);
        bytes
            .flat_map(|byte| self.filed(byte))
            .filter(move |(slot, _)| range.contains(&slot.offset))
    }

    /// Writes one number into bits that were not written before.
    #[inline(always)]
    pub(crate) fn put(&mut self, slot: Slot, value: &Value) {
        self.put_shared(slot, value, |_, new| new);
    }

    /// Like [`Self::put`]. `known` is given what is filed under the slot's byte and the link that
    /// the number would get; it may answer with the link that an equal number got in the same place.
    #[inline(always)]
    pub(crate) fn put_shared(
        &mut self,
        slot: Slot,
        value: &Value,
        known: impl FnOnce(Link, Link) -> Link,
    ) {
        slot.write(&mut self.bytes, value.preferred);
        slot.write_raw(&mut self.written, u64::MAX);
        // Zero has two encodings as a float, so a float is always compared as a number.
        if slot.kind != Kind::Float && value.single().is_some() {
            return;
        }
        slot.write_raw(&mut self.fixed, 0);
        if value.is_unspecified() {
            return;
        }
        let (next, new) = (self.link(filed_at(slot)), self.numbers.len() as Link + 1);
        let link = known(next, new);
        if link == new {
            self.is_preferred_legal &= value.judge(slot.read(&self.bytes)) == Standing::Permitted;
            self.numbers.push(Number {
                slot: Slot { offset: 0, ..slot },
                value: value.clone(),
                next,
            });
        }
        self.set_link(filed_at(slot), link);
    }

    /// Writes a number where another may have been written; either may then be found there.
    pub(crate) fn put_either(&mut self, slot: Slot, value: &Value) {
        if slot.raw(&self.written) == 0 {
            return self.put(slot, value);
        }
        let (byte, old) = (filed_at(slot), self.get(slot));
        if old == *value {
            return;
        }
        let others = self.filed(byte).filter(|(other, _)| *other != slot);
        let others: Vec<(Slot, Value)> =
            others.map(|(slot, value)| (slot, value.clone())).collect();
        self.set_link(byte, 0);
        others.iter().for_each(|(slot, value)| self.put(*slot, value));
        self.put(slot, &value.clone().or(&old).thinned());
    }

    /// Copies what was written in `from` to `to`, where nothing was.
    pub(crate) fn copy(&mut self, from: Range<usize>, to: usize) {
        for mask in [&mut self.bytes, &mut self.fixed, &mut self.written] {
            mask.copy_within(from.clone(), to);
        }
        if !self.links.is_empty() {
            let [start, end, to] = [from.start, from.end, to].map(|byte| self.grains(byte));
            self.links.copy_within(start..end, to);
        }
    }

    /// Repeats the bytes just written at `first` up to `end`.
    pub(crate) fn repeat(&mut self, first: Range<usize>, end: usize) {
        let mut done = first.end;
        while done < end {
            let length = (done - first.start).min(end - done);
            self.copy(first.start..first.start + length, done);
            done += length;
        }
    }

    /// Copies the bytes written last to `to`, if one trace explains them. Says whether it could.
    pub(crate) fn copy_last(&mut self, from: Range<usize>, to: usize) -> bool {
        let last = self.traces.last().filter(|(range, _)| range.start <= from.start);
        let Some(&(_, trace)) = last.filter(|_| from.end <= to) else { return false };
        self.explain(to..to + from.len(), trace);
        self.copy(from, to);
        true
    }

    #[inline]
    pub(crate) fn explain(&mut self, range: Range<usize>, trace: Trace) {
        let is_full = self.traces.len() >= MOST_IMAGE_TRACES;
        match self.traces.last_mut() {
            Some((last, all)) if is_full => {
                (*last, *all) =
                    (last.start.min(range.start)..last.end.max(range.end), all.and(trace));
            }
            Some((last, same))
                if *same == trace && last.end >= range.start && last.start <= range.start =>
            {
                last.end = last.end.max(range.end);
            }
            _ => self.traces.push((range, trace)),
        }
    }

    /// The numbers that `fixed` leaves open and that are not unspecified, by offset.
    pub fn fields(&self) -> impl Iterator<Item = Field> + '_ {
        self.fields_in(0..self.bytes.len())
    }

    /// Those of [`Self::fields`] that start in the range.
    pub fn fields_in(&self, range: Range<usize>) -> impl Iterator<Item = Field> + '_ {
        self.starting_in(range).map(|(slot, value)| Field { slot, value: value.clone() })
    }

    /// Of two slots of one shape with the same identity, [`Self::get`] gives the same.
    pub(crate) fn identity(&self, slot: Slot) -> u64 {
        let open = if slot.is_all_ones(&self.fixed) { 0 } else { self.link(filed_at(slot)) + 1 };
        u64::from(open) << 32 | slot.raw(&self.bytes)
    }

    /// What the number in a slot may be.
    pub fn get(&self, slot: Slot) -> Value {
        if slot.is_all_ones(&self.fixed) {
            return Value::exact(slot.read(&self.bytes));
        }
        let same = |(other, _): &(Slot, &Value)| {
            *other == Slot { swapped: other.swapped, ..slot }
                && (slot.size == 1 || other.swapped == slot.swapped)
        };
        let found = self.filed(filed_at(slot)).find(same);
        let mut value = found.map_or_else(Value::unspecified, |(_, value)| value.clone());
        if value.is_unspecified() {
            value.preferred = Some(slot.read(&self.bytes)).filter(|n| n.is_finite()).unwrap_or(0.0);
        }
        value
    }

    /// Drops the numbers, filed in the range, that `is_lost` picks. Their bits stay open.
    fn drop_numbers(&mut self, bytes: Range<usize>, is_lost: impl Fn(Slot) -> bool) {
        for byte in bytes.start..bytes.end.min(self.links.len() * self.grain) {
            if self.link(byte) != 0 && self.filed(byte).any(|(slot, _)| is_lost(slot)) {
                self.set_link(byte, 0);
            }
        }
    }

    /// Copies the written bits of `new` to `offset`.
    pub(crate) fn overlay(&mut self, offset: usize, new: Self) {
        for (at, mask) in new.written.iter().enumerate() {
            let blend = |old: &mut u8, new: u8| *old = *old & !mask | new & mask;
            blend(&mut self.bytes[offset + at], new.bytes[at]);
            blend(&mut self.fixed[offset + at], new.fixed[at]);
            self.written[offset + at] |= mask;
        }
        let is_written =
            |at: usize| at.checked_sub(offset).and_then(|at| new.written.get(at)) > Some(&0);
        let near = offset.saturating_sub(LONGEST)..offset + new.bytes.len() + LONGEST;
        self.drop_numbers(near, |slot| (slot.offset..slot.end()).any(is_written));
        if self.numbers.len() > MOST_TRACES && self.links.iter().all(|link| *link == 0) {
            self.numbers.clear();
        }
        self.is_preferred_legal &= new.is_preferred_legal;
        let before = self.numbers.len() as Link;
        let moved = |link: Link| if link == 0 { 0 } else { link + before };
        for (at, link) in new.links.iter().enumerate().filter(|(_, link)| **link != 0) {
            self.set_link(offset + at * new.grain, moved(*link));
        }
        let numbers = new.numbers.into_iter();
        self.numbers.extend(numbers.map(|number| Number { next: moved(number.next), ..number }));

        if self.traces.len() > MOST_TRACES {
            self.traces = vec![(0..self.bytes.len(), self.whole_trace())];
        }
        for (range, trace) in new.traces {
            self.explain(range.start + offset..range.end + offset, trace);
        }
        self.rest = self.rest.and(new.rest);
    }

    /// A copy of a part of a buffer object. A number that the part cuts through becomes unspecified.
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let start = range.start;
        let clipped = |(part, trace): &(Range<usize>, Trace)| {
            let part =
                part.start.saturating_sub(start)..part.end.min(range.end).checked_sub(start)?;
            (!part.is_empty()).then_some((part, *trace))
        };
        let mut links = self.links.get(range.clone()).unwrap_or_default().to_vec();
        let is_cut = |(slot, _): (Slot, &Value)| slot.offset < start || slot.end() > range.end;
        for at in (0..links.len()).take(LONGEST).chain((0..links.len()).rev().take(LONGEST)) {
            if self.filed(start + at).any(is_cut) {
                links[at] = 0;
            }
        }
        Self {
            bytes: self.bytes[range.clone()].to_vec(),
            fixed: self.fixed[range.clone()].to_vec(),
            written: self.written[range.clone()].to_vec(),
            numbers: self.numbers.clone(),
            links,
            grain: self.grain,
            is_preferred_legal: self.is_preferred_legal,
            traces: self.traces.iter().filter_map(clipped).collect(),
            rest: self.rest,
        }
    }

    /// The rules behind all written bits.
    pub(crate) fn whole_trace(&self) -> Trace {
        self.traces.iter().fold(Trace::at(0), |all, (_, trace)| all.and(*trace))
    }

    fn trace_at(&self, offset: usize) -> Trace {
        let covering = self.traces.iter().rfind(|(range, _)| range.contains(&offset));
        covering.map_or(self.rest, |(_, trace)| *trace)
    }

    /// Compares. A wrong value comes before a stray write, which a misplaced value also causes.
    pub(crate) fn first_breach(&self, observed: &[u8]) -> Option<Breach> {
        if self.is_preferred_legal && observed == self.bytes {
            return None;
        }
        let wrong_bits = || {
            let pairs = observed.iter().zip(&self.bytes).zip(&self.fixed);
            pairs.map(|((observed, expected), fixed)| (observed ^ expected) & fixed)
        };
        let any_wrong = wrong_bits().fold(0, |all, bits| all | bits) != 0;
        let first_wrong = |in_written: bool| {
            let mask = |written: &u8| if in_written { *written } else { !written };
            let mut bits =
                wrong_bits().zip(&self.written).map(|(bits, written)| bits & mask(written));
            if any_wrong { bits.position(|bits| bits != 0) } else { None }
        };
        let first_field = |standing: Standing| {
            let mut starts = (0..observed.len()).step_by(BLOCK).filter(|start| {
                let reach = *start..observed.len().min(start + BLOCK + LONGEST);
                !self.is_preferred_legal || observed[reach.clone()] != self.bytes[reach]
            });
            starts.find_map(|start| {
                let numbers = self.starting_in(start..start + BLOCK);
                let found =
                    numbers.filter(|(slot, value)| value.judge(slot.read(observed)) == standing);
                found.map(|(slot, _)| slot.offset).min()
            })
        };
        let breach = |standing: Standing, stray: bool, offset: usize| {
            let trace = if stray { self.rest } else { self.trace_at(offset) };
            Breach { standing, offset, stray, trace }
        };
        let wrong_value =
            first_wrong(true).into_iter().chain(first_field(Standing::Forbidden)).min();
        wrong_value
            .map(|offset| breach(Standing::Forbidden, false, offset))
            .or_else(|| first_wrong(false).map(|offset| breach(Standing::Forbidden, true, offset)))
            .or_else(|| {
                first_field(Standing::Disputed).map(|at| breach(Standing::Disputed, false, at))
            })
    }
}
