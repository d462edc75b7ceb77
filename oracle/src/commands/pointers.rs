//! Pointer arguments, which lead into the caller's memory or into a pixel buffer (8.4.1, 18.2.9).

use crate::commands::answer::Answer;
use crate::commands::scope::Scope;
use crate::images::layout::Layout;
use crate::images::memory::Memory;
use crate::numbers::trace::Trace;
use crate::state::buffer_objects::{Buffer, Buffers, Undecided};
use crate::state::errors::{Checks, Need, Raised, Step};
use crate::state::storage_modes::{Direction, Stores};
use crate::vocabulary::data::{Data, Sink, Source};
use crate::vocabulary::element::Element;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;
use crate::vocabulary::rule::Rule;

/// The `bufSize` argument of a query.
#[derive(Clone, Copy, Debug)]
pub(crate) enum BufSize {
    None,
    Core(i32),
    Arb(i32),
}

/// Where packed data goes.
pub(crate) struct Destination {
    pub layout: Layout,
    sink: Sink,
    size: usize,
    /// An error that the driver may raise in place of writing.
    doubt: Option<Raised>,
}

impl Destination {
    pub fn element(&self) -> Element {
        self.layout.encoding.ty.element()
    }

    /// The memory before the call; `trace` is behind every bit that the call must leave alone.
    pub fn blank(&self, trace: Trace) -> Memory {
        let fill = if let Sink::Filled(fill) = self.sink { fill } else { 0 };
        Memory::filled(self.size, fill, trace.with(Rule::PackUntouched))
    }
}

fn target_name(direction: Direction) -> &'static str {
    ["GL_PIXEL_UNPACK_BUFFER", "GL_PIXEL_PACK_BUFFER"][direction as usize]
}

pub(crate) fn pointer_as_offset(direction: Direction) -> Refusal {
    let target = target_name(direction);
    Refusal::Unsafe(format!("a buffer is bound to {target}, so the pointer must be an offset"))
}

pub(crate) fn offset_as_pointer(direction: Direction) -> Refusal {
    let target = target_name(direction);
    Refusal::Unsafe(format!("the pointer is an offset, and no buffer is bound to {target}"))
}

/// The fill byte of an output that cannot go to a pixel buffer.
pub(crate) fn client_only(sink: Sink) -> Result<u8, Refusal> {
    match sink {
        Sink::Filled(fill) => Ok(fill),
        Sink::Offset(_) => Err(Refusal::Unsafe("this pointer cannot be an offset".into())),
    }
}

/// The caller's memory, if there are `needed` bytes of it.
pub(crate) fn client_bytes(source: &Source, needed: usize) -> Result<&[u8], Refusal> {
    let bytes = match source {
        Source::Client(data) => data.bytes(),
        Source::Offset(0) => &[],
        Source::Offset(_) => {
            return Err(Refusal::Unsafe("this pointer cannot be an offset".into()));
        }
    };
    if bytes.len() < needed {
        let given = bytes.len();
        return Err(Refusal::Unsafe(format!("the call reads {needed} bytes and is given {given}")));
    }
    Ok(bytes)
}

/// The numbers that a call reads from the caller's memory.
pub(crate) fn client_values(
    source: &Source,
    element: Element,
    count: usize,
) -> Result<Vec<f64>, Refusal> {
    let size = count * element.size();
    Ok(Data::from_bytes(element, &client_bytes(source, size)?[..size]).values().collect())
}

pub(crate) fn check_range(
    buffer: &Buffer,
    offset: usize,
    layout: &Layout,
) -> Result<Checks, Refusal> {
    let mut checks = Checks::default();
    let fits = offset as u128 + layout.extent() <= buffer.memory.bytes.len() as u128;
    let aligned = offset.is_multiple_of(layout.encoding.ty.element().size());
    checks.require(fits, gl::INVALID_OPERATION, Rule::BufferBounds);
    checks.require(aligned, gl::INVALID_OPERATION, Rule::BufferAlignment);
    if buffer.is_mapped {
        // No pixel command describes an error for it, and without one the GL may terminate (6.3.2).
        return Err(Refusal::Unsafe("pixel data in a buffer that is mapped".into()));
    }
    if layout.extent() == 0 && checks.raised().is_some() {
        return Err(Refusal::unmodelled("an empty image at a bad offset in a pixel buffer"));
    }
    Ok(checks)
}

/// Changes a buffer's contents, and accounts for the memory.
pub(crate) fn change_buffer(
    scope: &mut Scope,
    buffers: &mut Buffers,
    name: u32,
    change: impl FnOnce(&mut Memory),
) -> Step {
    let Some(Buffer { memory, .. }) = buffers.objects.get_mut(&name) else { return Ok(()) };
    buffers.undecided.take_if(|undecided| undecided.name == name);
    let before = memory.weight();
    change(memory);
    Ok(scope.hold(before, memory.weight())?)
}

/// A call's output pointer, and the state that says where it leads.
pub(crate) struct Output<'a> {
    pub sink: Sink,
    pub limit: BufSize,
    pub stores: &'a Stores,
    pub buffers: &'a mut Buffers,
}

impl Output<'_> {
    fn buffer(&self) -> Option<&Buffer> {
        self.buffers.bound(self.stores.of(Direction::Pack))
    }

    /// Checks the pointer. `layout` is absent when other arguments are in error.
    pub fn aim(
        &self,
        scope: &mut Scope,
        layout: Option<Layout>,
        checks: &mut Checks,
    ) -> Result<Option<Destination>, Refusal> {
        let Self { sink, limit, .. } = *self;
        let buffer = match (sink, self.buffer()) {
            (Sink::Filled(_), Some(_)) => return Err(pointer_as_offset(Direction::Pack)),
            (Sink::Offset(_), None) => return Err(offset_as_pointer(Direction::Pack)),
            (Sink::Offset(offset), Some(buffer)) => Some((offset, buffer)),
            (Sink::Filled(_), None) => None,
        };
        let room = match limit {
            BufSize::None => i128::MAX,
            BufSize::Core(size) | BufSize::Arb(size) => size.into(),
        };
        checks.require(room >= 0, gl::INVALID_VALUE, Rule::RobustSize);
        let Some(layout) = layout else { return Ok(None) };
        let fits = layout.extent() as i128 <= room;
        let mut doubt = None;
        if let Some((offset, buffer)) = buffer {
            if let Some(raised) = check_range(buffer, offset, &layout)?.raised() {
                checks.add(raised);
                return Ok(None);
            }
            // For a pixel buffer, 4.6 demands the error and the extension both demands and forbids it.
            let need =
                if matches!(limit, BufSize::Core(_)) { Need::Disputed } else { Need::Optional };
            doubt = (!fits).then(|| Raised::new(gl::INVALID_OPERATION, Rule::RobustSize, need));
        }
        if buffer.is_none() || checks.raised().is_some() {
            checks.require(fits, gl::INVALID_OPERATION, Rule::RobustSize);
        }
        let size = layout.checked_extent()?;
        scope.room = size;
        Ok(Some(Destination { layout, sink, size, doubt }))
    }

    /// Hands packed data to the caller or to the bound buffer.
    pub fn deliver(
        self,
        scope: &mut Scope,
        target: Destination,
        mut memory: Memory,
    ) -> Step<Answer> {
        let (layout, element) = (Some(target.layout), target.element());
        let offset = match target.sink {
            Sink::Filled(fill) => return Ok(Answer::Written { memory, layout, element, fill }),
            Sink::Offset(offset) => offset,
        };
        let packing = scope.here.with(Rule::BufferPack);
        memory.traces.iter_mut().for_each(|(_, trace)| *trace = trace.and(packing));
        let (name, mut undecided) = (self.stores.of(Direction::Pack).buffer, None);
        if let Some((raised, buffer)) = target.doubt.zip(self.buffer()) {
            scope.raise(raised);
            let (mut if_refused, mut if_written) = (buffer.memory.clone(), buffer.memory.clone());
            if_refused.rest = if_refused.rest.and(scope.here.with(Rule::ErrorMemory));
            if_written.overlay(offset, memory.clone());
            undecided = Some(Undecided { name, if_refused, if_written });
            memory.forget(true);
            if raised.is_preferred(scope.driver.choices) {
                memory.bytes.copy_from_slice(&buffer.memory.bytes[offset..offset + target.size]);
            }
        }
        change_buffer(scope, self.buffers, name, |buffer| buffer.overlay(offset, memory))?;
        self.buffers.undecided = undecided.or(self.buffers.undecided.take());
        Ok(Answer::Nothing)
    }
}
