//! Memory that ends at an inaccessible page, so that a driver that goes too far is stopped.

use pixelproof_oracle::{Call, Element, GUARD, Observation, Sink, Source};
use region::{Allocation, Protection};
use std::ffi::c_void;

/// Large enough for all but unusual calls, which get a block of their own.
const USUAL_SIZE: usize = 20 << 10;
/// Scripts take turns at this many input blocks. Drivers cache by pointer, and a cache entry from
/// one case must not answer for another.
const INPUT_BLOCKS: usize = 64;

struct Block {
    memory: Allocation,
    size: usize,
}

impl Block {
    fn new(least: usize) -> region::Result<Self> {
        let page = region::page::size();
        let size = least.next_multiple_of(page);
        let memory = region::alloc(size + page, Protection::READ_WRITE)?;
        // SAFETY: the last page belongs to this allocation, and nothing refers to it.
        unsafe { region::protect(memory.as_ptr::<u8>().add(size), page, Protection::NONE)? };
        Ok(Self { memory, size })
    }

    /// Copies `bytes` to as near the guard page as their alignment lets them go.
    fn place(&mut self, bytes: &[u8], alignment: usize) -> *mut u8 {
        assert!(bytes.len() <= self.size);
        let offset = (self.size - bytes.len()) / alignment * alignment;
        // SAFETY: the range lies in the block's accessible pages, which `bytes` is not part of.
        unsafe {
            let start = self.memory.as_mut_ptr::<u8>().add(offset);
            start.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            start
        }
    }
}

pub(super) struct Arena {
    /// Each is made when it is first needed, as many a worker runs only one script.
    inputs: [Option<Block>; INPUT_BLOCKS],
    current: usize,
    output: Block,
    /// For the latest call that fitted no other block. It lasts no longer than its script.
    large: Option<Block>,
}

/// A call's pointer argument, valid until the arena is next used.
pub(super) struct Pointer {
    /// An address, or an offset into a pixel buffer.
    pub raw: *mut c_void,
    /// The number of bytes there; `None` for an offset.
    pub size: Option<usize>,
}

impl Arena {
    pub fn new() -> region::Result<Self> {
        let inputs = [const { None }; INPUT_BLOCKS];
        Ok(Self { inputs, current: 0, output: Block::new(USUAL_SIZE)?, large: None })
    }

    pub fn move_on(&mut self) {
        self.current = (self.current + 1) % INPUT_BLOCKS;
        self.large = None;
    }

    fn block(&mut self, size: usize, is_output: bool) -> &mut Block {
        let place = match size {
            ..=USUAL_SIZE if is_output => return &mut self.output,
            ..=USUAL_SIZE => &mut self.inputs[self.current],
            _ => &mut self.large,
        };
        place.take_if(|block| block.size < size);
        place.get_or_insert_with(|| {
            Block::new(size.max(USUAL_SIZE)).expect("memory for a call within the oracle's limits")
        })
    }

    pub fn lend(&mut self, call: &Call, observation: &mut Observation) -> Pointer {
        let offset =
            |offset: usize| Pointer { raw: std::ptr::without_provenance_mut(offset), size: None };
        match (call.source(), call.sink()) {
            (Some((_, Source::Client(data))), _) => {
                let alignment = call.element().map_or(1, Element::size);
                let start = self.block(data.bytes().len(), false).place(data.bytes(), alignment);
                Pointer { raw: start.cast(), size: Some(data.bytes().len()) }
            }
            (_, Some((_, Sink::Filled(_)))) => {
                let bytes = observation.guarded_mut();
                let start = self.block(bytes.len(), true).place(bytes, size_of::<f64>());
                Pointer {
                    raw: start.wrapping_add(GUARD).cast(),
                    size: Some(observation.output_mut().len()),
                }
            }
            (Some((_, Source::Offset(at))), _) | (_, Some((_, Sink::Offset(at)))) => offset(at),
            (None, None) => offset(0),
        }
    }
}

impl Pointer {
    /// Copies what the driver left, guards and all, back into the observation that was lent.
    pub fn collect(&self, observation: &mut Observation) {
        let guarded = observation.guarded_mut();
        if !guarded.is_empty() && self.size.is_some() {
            // SAFETY: `lend` copied exactly these bytes to `GUARD` bytes before the pointer.
            unsafe {
                guarded
                    .as_mut_ptr()
                    .copy_from_nonoverlapping(self.raw.cast::<u8>().sub(GUARD), guarded.len())
            };
        }
    }
}
