//! Pixel buffer objects (6, 8.4.1), and the choice between them and the caller's memory.

use crate::errors::{Checks, Need, Raised, Step};
use crate::expectation::Answer;
use crate::memory::Memory;
use crate::refusal::limit_bytes;
use crate::store::{Direction, Layout};
use crate::trace::Trace;
use crate::{Element, Oracle, Refusal, Rule, Sink, Source, gl};

/// The `bufSize` argument of a query.
#[derive(Clone, Copy, Debug)]
pub(crate) enum BufSize {
    None,
    Core(i32),
    Arb(i32),
}

/// Where packed data goes.
pub(crate) struct Target {
    pub layout: Layout,
    sink: Sink,
    size: usize,
    /// An error that the driver may raise in place of writing.
    doubt: Option<Raised>,
}

impl Target {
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

/// About how many bytes the oracle spends on a buffer.
fn weight(buffer: &Memory) -> usize {
    3 * buffer.bytes.len() + size_of_val(&buffer.fields[..])
}

impl Oracle {
    pub(crate) fn bound_buffer(&self, direction: Direction) -> Option<&Memory> {
        self.buffers.get(&self.stores[direction as usize].buffer)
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

    pub(crate) fn check_range(
        buffer: &Memory,
        offset: usize,
        layout: &Layout,
    ) -> Result<Checks, Refusal> {
        let mut checks = Checks::default();
        let fits = offset as u128 + layout.extent() <= buffer.bytes.len() as u128;
        let aligned = offset.is_multiple_of(layout.encoding.ty.element().size());
        checks.require(fits, gl::INVALID_OPERATION, Rule::BufferBounds);
        checks.require(aligned, gl::INVALID_OPERATION, Rule::BufferAlignment);
        if layout.extent() == 0 && checks.raised().is_some() {
            return Err(Refusal::Unmodelled(
                "an empty image at a bad offset in a pixel buffer".into(),
            ));
        }
        Ok(checks)
    }

    /// Checks a call's output pointer. `layout` is absent when other arguments are in error.
    pub(crate) fn aim(
        &mut self,
        sink: Sink,
        layout: Option<Layout>,
        limit: BufSize,
        checks: &mut Checks,
    ) -> Result<Option<Target>, Refusal> {
        let buffer = match (sink, self.bound_buffer(Direction::Pack)) {
            (Sink::Filled(_), Some(_)) => return Err(Self::pointer_as_offset(Direction::Pack)),
            (Sink::Offset(_), None) => return Err(Self::offset_as_pointer(Direction::Pack)),
            (Sink::Offset(offset), Some(buffer)) => Some((offset, buffer)),
            (Sink::Filled(_), None) => None,
        };
        let room = match limit {
            BufSize::None => i128::MAX,
            BufSize::Core(size) | BufSize::Arb(size) => size.into(),
        };
        checks.require(room >= 0, gl::INVALID_VALUE, Rule::RobustSize);
        let Some(layout) = layout else { return Ok(None) };
        if layout.rows_overlap() {
            return Err(Refusal::Unmodelled(
                "a GL_PACK_ROW_LENGTH so short that rows overlap".into(),
            ));
        }
        let fits = layout.extent() as i128 <= room;
        let mut doubt = None;
        if let Some((offset, buffer)) = buffer {
            if let Some(raised) = Self::check_range(buffer, offset, &layout)?.raised() {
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
        self.room = size;
        Ok(Some(Target { layout, sink, size, doubt }))
    }

    /// Hands packed data to the caller or to the bound buffer.
    pub(crate) fn deliver(&mut self, target: Target, mut memory: Memory) -> Step<Answer> {
        let (layout, element) = (Some(target.layout), target.element());
        let offset = match target.sink {
            Sink::Filled(fill) => return Ok(Answer::Written { memory, layout, element, fill }),
            Sink::Offset(offset) => offset,
        };
        if let Some(raised) = target.doubt {
            self.raise(raised);
            memory.forget(true);
            // The reference implementation does not both raise the error and write.
            if let Some(buffer) = self.bound_buffer(Direction::Pack)
                && raised.is_preferred(self.choices)
            {
                memory.bytes.copy_from_slice(&buffer.bytes[offset..offset + target.size]);
            }
        }
        let packing = self.here.with(Rule::BufferPack);
        memory.traces.iter_mut().for_each(|(_, trace)| *trace = trace.and(packing));
        self.change_buffer(Direction::Pack, |buffer| buffer.overlay(offset, memory))?;
        Ok(Answer::Nothing)
    }

    fn change_buffer(&mut self, direction: Direction, change: impl FnOnce(&mut Memory)) -> Step {
        let name = self.stores[direction as usize].buffer;
        let Some(buffer) = self.buffers.get_mut(&name) else { return Ok(()) };
        let before = weight(buffer);
        change(buffer);
        let after = weight(buffer);
        Ok(self.hold(before, after)?)
    }

    fn buffer_target(
        &self,
        target: u32,
        checks: &mut Checks,
    ) -> Result<Option<Direction>, Refusal> {
        match target {
            gl::PIXEL_UNPACK_BUFFER => Ok(Some(Direction::Unpack)),
            gl::PIXEL_PACK_BUFFER => Ok(Some(Direction::Pack)),
            _ if crate::state::names_no_state(target) => {
                Ok(checks.known(None, Rule::ArgumentErrors))
            }
            _ => Err(Refusal::unmodelled_enum(target, "a buffer target")),
        }
    }

    /// Checks a call on `size` bytes at `offset` in the bound buffer, or on a new store of that size.
    fn check_part(
        &self,
        target: u32,
        offset: Option<i32>,
        size: i32,
        mut checks: Checks,
    ) -> Step<Direction> {
        let direction = self.buffer_target(target, &mut checks)?;
        let buffer = direction.and_then(|direction| self.bound_buffer(direction));
        checks.require(
            direction.is_none() || buffer.is_some(),
            gl::INVALID_OPERATION,
            Rule::ArgumentErrors,
        );
        let inside = offset.is_none_or(|offset| {
            let length = buffer.map_or(0, |buffer| buffer.bytes.len());
            offset >= 0 && i64::from(offset) + i64::from(size) <= length as i64
        });
        checks.require(size >= 0 && inside, gl::INVALID_VALUE, Rule::ArgumentErrors);
        checks.finish_with(direction)
    }

    pub(crate) fn bind_buffer(&mut self, target: u32, name: u32) -> Step {
        let mut checks = self.checks();
        let direction = self.buffer_target(target, &mut checks)?;
        let direction = checks.finish_with(direction)?;
        if name != 0 {
            self.buffers.entry(name).or_insert_with(|| Memory::filled(0, 0, Trace::at(0)));
        }
        self.stores[direction as usize].buffer = name;
        Ok(())
    }

    pub(crate) fn buffer_data(
        &mut self,
        target: u32,
        size: i32,
        data: &Source,
        usage: u32,
    ) -> Step {
        let length = limit_bytes(size.max(0) as u128)?;
        let bytes = match data {
            Source::Offset(0) => None,
            _ => Some(&Self::client_bytes(data, length)?[..length]),
        };
        let mut checks = self.checks();
        // The nine usages lie in three rows of four, the last of each unused.
        let known = (gl::STREAM_DRAW..=gl::DYNAMIC_COPY).contains(&usage) && usage % 4 != 3;
        checks.require(known, gl::INVALID_ENUM, Rule::ArgumentErrors);
        let direction = self.check_part(target, None, size, checks)?;

        let trace = self.here.with(Rule::BufferContents);
        let mut contents =
            Memory::holding(bytes.map_or_else(|| vec![0; length], <[u8]>::to_vec), trace);
        if bytes.is_none() {
            contents.forget(false);
        }
        self.change_buffer(direction, |buffer| *buffer = contents)
    }

    pub(crate) fn buffer_sub_data(
        &mut self,
        target: u32,
        offset: i32,
        size: i32,
        data: &Source,
    ) -> Step {
        let length = size.max(0) as usize;
        let bytes = &Self::client_bytes(data, length)?[..length];
        let direction = self.check_part(target, Some(offset), size, self.checks())?;
        let trace = self.here.with(Rule::BufferContents);
        let mut part = Memory::holding(bytes.to_vec(), trace);
        part.written.fill(0xFF);
        part.explain(0..length, trace);
        self.change_buffer(direction, |buffer| buffer.overlay(offset as usize, part))
    }

    pub(crate) fn get_buffer_sub_data(
        &mut self,
        target: u32,
        offset: i32,
        size: i32,
        sink: Sink,
    ) -> Step<Answer> {
        let fill = Self::client_only(sink)?;
        self.room = limit_bytes(size.max(0) as u128)?;
        let direction = self.check_part(target, Some(offset), size, self.checks())?;
        let range = offset as usize..offset as usize + self.room;
        let memory = self.bound_buffer(direction).expect("checked to be bound").slice(range);
        Ok(Answer::Copied { memory, fill })
    }

    /// The names that a glDelete call is given.
    pub(crate) fn deleted_names(&self, count: i32, names: &Source) -> Step<Vec<u32>> {
        let bytes = Self::client_bytes(names, 4 * count.max(0) as usize)?;
        let mut checks = self.checks();
        checks.require(count >= 0, gl::INVALID_VALUE, Rule::ArgumentErrors);
        checks.finish()?;
        if !self.stacks.server.is_empty() || !self.stacks.client.is_empty() {
            return Err(
                Refusal::Unmodelled("deleting objects while attributes are pushed".into()).into()
            );
        }
        let names = crate::Data::from_bytes(Element::Uint, &bytes[..4 * count as usize]);
        Ok(names.values().map(|name| name as u32).filter(|name| *name != 0).collect())
    }

    pub(crate) fn delete_buffers(&mut self, count: i32, names: &Source) -> Step {
        for name in self.deleted_names(count, names)? {
            let freed = self.buffers.remove(&name).as_ref().map_or(0, weight);
            self.hold(freed, 0)?;
            self.stores
                .iter_mut()
                .filter(|store| store.buffer == name)
                .for_each(|store| store.buffer = 0);
        }
        Ok(())
    }
}
