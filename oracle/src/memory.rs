//! What a block of memory may hold: an output buffer after a call, or a buffer object.

use crate::slot::{Kind, Slot};
use crate::trace::Trace;
use crate::value::{Standing, Value};
use std::ops::Range;

/// A number with more than one permitted value.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Field {
    pub slot: Slot,
    pub value: Value,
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
    /// The numbers that `fixed` leaves open and that are not unspecified, by offset.
    pub fields: Vec<Field>,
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

impl Memory {
    pub(crate) fn holding(bytes: Vec<u8>, rest: Trace) -> Self {
        let (fixed, written) = (vec![0xFF; bytes.len()], vec![0; bytes.len()]);
        Self { bytes, fixed, written, fields: Vec::new(), traces: Vec::new(), rest }
    }

    pub(crate) fn filled(size: usize, fill: u8, rest: Trace) -> Self {
        Self::holding(vec![fill; size], rest)
    }

    /// Makes every bit, or with `only_written` every written bit, unspecified.
    pub(crate) fn forget(&mut self, only_written: bool) {
        for (fixed, written) in self.fixed.iter_mut().zip(&self.written) {
            *fixed &= if only_written { !written } else { 0 };
        }
        self.fields.clear();
    }

    /// Writes one number. Slots must come in order of offset.
    pub(crate) fn put(&mut self, slot: Slot, value: &Value) {
        slot.write(&mut self.bytes, value.preferred);
        slot.write_raw(&mut self.written, u64::MAX);
        // Zero has two encodings as a float, so a float is always compared as a number.
        if slot.kind == Kind::Float || value.single().is_none() {
            slot.write_raw(&mut self.fixed, 0);
            if !value.is_unspecified() {
                self.fields.push(Field { slot, value: value.clone() });
            }
        }
    }

    /// Repeats the bytes just written at `first`, and their `fields` fields, up to `end`.
    pub(crate) fn repeat(&mut self, first: Range<usize>, fields: usize, end: usize) {
        for mask in [&mut self.bytes, &mut self.fixed, &mut self.written] {
            let mut done = first.end;
            while done < end {
                let length = (done - first.start).min(end - done);
                mask.copy_within(first.start..first.start + length, done);
                done += length;
            }
        }
        let originals = self.fields.len() - fields..self.fields.len();
        if fields > 0 {
            for start in (first.end..end).step_by(first.len()) {
                for at in originals.clone() {
                    let Field { slot, value } = self.fields[at].clone();
                    self.fields.push(Field { slot: slot.moved(start - first.start), value });
                }
            }
        }
    }

    /// Copies bytes that hold no field, and that one trace explains, to `to`. Says whether it could.
    pub(crate) fn copy_last(&mut self, from: Range<usize>, to: usize) -> bool {
        let has_fields = self.fields.last().is_some_and(|field| field.slot.end() > from.start);
        let trace = self
            .traces
            .last()
            .filter(|(range, _)| range.start <= from.start)
            .map(|(_, trace)| *trace);
        let Some(trace) = trace.filter(|_| !has_fields && from.end <= to) else { return false };
        for mask in [&mut self.bytes, &mut self.fixed, &mut self.written] {
            mask.copy_within(from.clone(), to);
        }
        self.explain(to..to + from.len(), trace);
        true
    }

    pub(crate) fn explain(&mut self, range: Range<usize>, trace: Trace) {
        match self.traces.last_mut() {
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
        self.fields.iter().filter(move |field| range.contains(&field.slot.offset)).cloned()
    }

    /// What the number in a slot may be.
    pub fn get(&self, slot: Slot) -> Value {
        if slot.is_all_ones(&self.fixed) {
            return Value::exact(slot.read(&self.bytes));
        }
        let first = self.fields.partition_point(|field| field.slot.offset < slot.offset);
        let mut here = self.fields[first..].iter().take_while(|f| f.slot.offset == slot.offset);
        let same = |field: &&Field| {
            field.slot == Slot { swapped: field.slot.swapped, ..slot }
                && (slot.size == 1 || field.slot.swapped == slot.swapped)
        };
        let mut value = here.find(same).map_or_else(Value::unspecified, |f| f.value.clone());
        if value.is_unspecified() {
            value.preferred = Some(slot.read(&self.bytes)).filter(|n| n.is_finite()).unwrap_or(0.0);
        }
        value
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
        self.fields.retain(|field| !(field.slot.offset..field.slot.end()).any(is_written));
        let moved = |Field { slot, value }| Field { slot: slot.moved(offset), value };
        self.fields.extend(new.fields.into_iter().map(moved));
        self.fields.sort_by_key(|field| field.slot.offset);

        if self.traces.len() > MOST_TRACES {
            self.traces = vec![(0..self.bytes.len(), self.whole_trace())];
        }
        for (range, trace) in new.traces {
            self.explain(range.start + offset..range.end + offset, trace);
        }
        self.rest = self.rest.and(new.rest);
    }

    /// A copy of a part. A number that the part cuts through becomes unspecified.
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let start = range.start;
        let inside = |field: &&Field| field.slot.offset >= start && field.slot.end() <= range.end;
        let moved = |Field { slot, value }: &Field| Field {
            slot: Slot { offset: slot.offset - start, ..*slot },
            value: value.clone(),
        };
        let clipped = |(part, trace): &(Range<usize>, Trace)| {
            let part =
                part.start.saturating_sub(start)..part.end.min(range.end).checked_sub(start)?;
            (!part.is_empty()).then_some((part, *trace))
        };
        Self {
            bytes: self.bytes[range.clone()].to_vec(),
            fixed: self.fixed[range.clone()].to_vec(),
            written: self.written[range.clone()].to_vec(),
            fields: self.fields.iter().filter(inside).map(moved).collect(),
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
            let has = |field: &&Field| field.value.judge(field.slot.read(observed)) == standing;
            self.fields.iter().find(has).map(|field| field.slot.offset)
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
