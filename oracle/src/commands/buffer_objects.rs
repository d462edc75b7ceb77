//! Creating, filling, mapping and deleting pixel buffer objects (6).

use crate::commands::answer::Answer;
use crate::commands::pointers::{change_buffer, client_bytes, client_only, client_values};
use crate::commands::scope::{Scope, check_enum};
use crate::images::memory::Memory;
use crate::numbers::trace::Trace;
use crate::state::buffer_objects::{Buffer, Buffers};
use crate::state::context::Stacks;
use crate::state::errors::{Checks, Step};
use crate::state::storage_modes::{Direction, Stores};
use crate::vocabulary::data::{Sink, Source};
use crate::vocabulary::element::Element;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::{Refusal, limit_bytes};
use crate::vocabulary::rule::Rule;

fn buffer_target(target: u32, checks: &mut Checks) -> Result<Option<Direction>, Refusal> {
    let targets = [gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_PACK_BUFFER];
    check_enum(target, &targets, "a buffer target", checks)?;
    Ok([Direction::Unpack, Direction::Pack].into_iter().find(|at| targets[*at as usize] == target))
}

/// The names that a glDelete call is given.
pub(crate) fn deleted_names(
    scope: &Scope,
    stacks: &Stacks,
    count: i32,
    names: &Source,
) -> Step<Vec<u32>> {
    let names = client_values(names, Element::Uint, count.max(0) as usize)?;
    let mut checks = scope.checks();
    checks.require(count >= 0, gl::INVALID_VALUE, Rule::ArgumentErrors);
    checks.finish()?;
    if !stacks.is_empty() {
        return Err(Refusal::unmodelled("deleting objects while attributes are pushed").into());
    }
    Ok(names.into_iter().map(|name| name as u32).filter(|name| *name != 0).collect())
}

/// The buffer objects, and the modes that hold their bindings.
pub(crate) struct BufferCalls<'a> {
    pub scope: &'a mut Scope,
    pub stores: &'a mut Stores,
    pub buffers: &'a mut Buffers,
}

impl BufferCalls<'_> {
    /// The name of the buffer that a call is about, and the buffer.
    fn bound(&self, target: u32, checks: &mut Checks) -> Result<Option<(u32, &Buffer)>, Refusal> {
        let Some(direction) = buffer_target(target, checks)? else { return Ok(None) };
        let store = self.stores.of(direction);
        checks.require(store.buffer != 0, gl::INVALID_OPERATION, Rule::ArgumentErrors);
        Ok(self.buffers.bound(store).map(|buffer| (store.buffer, buffer)))
    }

    /// Checks a call on `size` bytes at `offset` in the bound buffer.
    fn part(&self, target: u32, offset: i32, size: i32) -> Step<(u32, &Buffer)> {
        let mut checks = self.scope.checks();
        let bound = self.bound(target, &mut checks)?;
        let length = bound.map_or(0, |(_, buffer)| buffer.memory.bytes.len());
        let inside = offset >= 0 && i64::from(offset) + i64::from(size) <= length as i64;
        checks.require(size >= 0 && inside, gl::INVALID_VALUE, Rule::ArgumentErrors);
        let is_mapped = bound.is_some_and(|(_, buffer)| buffer.is_mapped);
        if is_mapped && size == 0 {
            return Err(Refusal::unmodelled("an empty part of a mapped buffer").into());
        }
        checks.require(!is_mapped, gl::INVALID_OPERATION, Rule::BufferMapped);
        checks.finish_with(bound)
    }

    fn set_mapped(&mut self, name: u32, is_mapped: bool) {
        self.buffers.objects.entry(name).and_modify(|buffer| buffer.is_mapped = is_mapped);
    }

    pub fn bind(self, target: u32, name: u32) -> Step {
        let mut checks = self.scope.checks();
        let direction = buffer_target(target, &mut checks)?;
        let direction = checks.finish_with(direction)?;
        if name != 0 {
            let empty = || Buffer { memory: Memory::filled(0, 0, Trace::at(0)), is_mapped: false };
            self.buffers.objects.entry(name).or_insert_with(empty);
        }
        self.stores.0[direction as usize].buffer = name;
        Ok(())
    }

    pub fn data(mut self, target: u32, size: i32, data: &Source, usage: u32) -> Step {
        let length = limit_bytes(size.max(0) as u128)?;
        let bytes = match data {
            Source::Offset(0) => None,
            _ => Some(&client_bytes(data, length)?[..length]),
        };
        let mut checks = self.scope.checks();
        // The nine usages lie in three rows of four, the last of each unused.
        let known = (gl::STREAM_DRAW..=gl::DYNAMIC_COPY).contains(&usage) && usage % 4 != 3;
        checks.require(known, gl::INVALID_ENUM, Rule::ArgumentErrors);
        checks.require(size >= 0, gl::INVALID_VALUE, Rule::ArgumentErrors);
        let bound = self.bound(target, &mut checks)?;
        let (name, _) = checks.finish_with(bound)?;

        let trace = self.scope.here.with(Rule::BufferContents);
        let mut contents =
            Memory::holding(bytes.map_or_else(|| vec![0; length], <[u8]>::to_vec), trace);
        if bytes.is_none() {
            contents.forget(false);
        }
        self.set_mapped(name, false);
        change_buffer(self.scope, self.buffers, name, |buffer| *buffer = contents)
    }

    pub fn sub_data(self, target: u32, offset: i32, size: i32, data: &Source) -> Step {
        let length = size.max(0) as usize;
        let bytes = &client_bytes(data, length)?[..length];
        let (name, _) = self.part(target, offset, size)?;
        let trace = self.scope.here.with(Rule::BufferContents);
        let mut part = Memory::holding(bytes.to_vec(), trace);
        part.written.fill(0xFF);
        part.explain(0..length, trace);
        change_buffer(self.scope, self.buffers, name, |buffer| {
            buffer.overlay(offset as usize, part)
        })
    }

    pub fn get_sub_data(self, target: u32, offset: i32, size: i32, sink: Sink) -> Step<Answer> {
        let fill = client_only(sink)?;
        self.scope.room = limit_bytes(size.max(0) as u128)?;
        let (_, buffer) = self.part(target, offset, size)?;
        let memory = buffer.memory.slice(offset as usize..offset as usize + self.scope.room);
        Ok(Answer::Copied { memory, fill })
    }

    /// A script can read through the pointer, but not write.
    pub fn map(mut self, target: u32, access: u32) -> Step<Answer> {
        let mut checks = self.scope.checks();
        checks.require(
            (gl::READ_ONLY..=gl::READ_WRITE).contains(&access),
            gl::INVALID_ENUM,
            Rule::ArgumentErrors,
        );
        let bound = self.bound(target, &mut checks)?;
        checks.require(
            bound.is_none_or(|(_, buffer)| !buffer.is_mapped),
            gl::INVALID_OPERATION,
            Rule::BufferMapped,
        );
        let (name, Buffer { memory, .. }) = checks.finish_with(bound)?;
        if memory.bytes.is_empty() || access == gl::WRITE_ONLY {
            return Err(
                Refusal::unmodelled("mapping an empty buffer, or one only for writing").into()
            );
        }
        let (mut memory, mapping) = (memory.clone(), self.scope.here.with(Rule::BufferMap));
        memory.traces.iter_mut().for_each(|(_, trace)| *trace = trace.and(mapping));
        memory.rest = memory.rest.and(mapping);
        self.set_mapped(name, true);
        Ok(Answer::Copied { memory, fill: UNMAPPED })
    }

    pub fn unmap(mut self, target: u32) -> Step<Answer> {
        let mut checks = self.scope.checks();
        let bound = self.bound(target, &mut checks)?;
        checks.require(
            bound.is_none_or(|(_, buffer)| buffer.is_mapped),
            gl::INVALID_OPERATION,
            Rule::BufferMapped,
        );
        let (name, _) = checks.finish_with(bound)?;
        self.set_mapped(name, false);
        Ok(Answer::returning(1, self.scope.here.with(Rule::BufferMap)))
    }

    pub fn delete(self, names: &[u32]) -> Step {
        self.buffers.undecided.take_if(|undecided| names.contains(&undecided.name));
        for name in names {
            let freed =
                self.buffers.objects.remove(name).map_or(0, |buffer| buffer.memory.weight());
            self.scope.hold(freed, 0)?;
            self.stores
                .0
                .iter_mut()
                .filter(|store| store.buffer == *name)
                .for_each(|store| store.buffer = 0);
        }
        Ok(())
    }
}

/// What the observation of a buffer holds if the driver gives no pointer to it.
const UNMAPPED: u8 = 0xA5;
