//! The script's variables and allocations, with which of their bytes are known.

use super::value::{Address, Cause};
use pixelproof_oracle::internal::MAX_BYTES;
use std::ops::Range;

/// An object's number is its slot, and above that how often the slot was used before, which tells
/// a pointer to an object that is gone.
const SLOT_BITS: u32 = 18;
const MAX_OBJECTS: usize = 200_000;

#[derive(Default)]
pub struct Object {
    /// 0 while the slot is free.
    number: u32,
    pub bytes: Vec<u8>,
    pub is_known: Vec<bool>,
    /// Why some bytes are not known, if it is not that they were never set.
    pub cause: Option<Cause>,
    /// It came from `malloc`.
    pub is_allocated: bool,
}

/// Its errors finish a sentence about the expression at fault.
#[derive(Default)]
pub struct Memory {
    objects: Vec<Object>,
    free: Vec<u32>,
    held: usize,
}

fn slot(object: u32) -> usize {
    (object as usize & ((1 << SLOT_BITS) - 1)).wrapping_sub(1)
}

impl Memory {
    /// A new object with no bytes.
    pub fn create(&mut self) -> Result<Address, String> {
        let object = match self.free.pop() {
            Some(old) => old.wrapping_add(1 << SLOT_BITS),
            None if self.objects.len() == MAX_OBJECTS => {
                return Err(format!("passes the limit of {MAX_OBJECTS} variables and allocations"));
            }
            None => {
                self.objects.push(Object::default());
                self.objects.len() as u32
            }
        };
        self.objects[slot(object)].number = object;
        Ok(Address { object, offset: 0 })
    }

    /// Makes an object at least `size` bytes long, with zeros or with bytes that are not set.
    /// Returns how many it added.
    pub fn grow(&mut self, address: Address, size: usize, is_zero: bool) -> Result<usize, String> {
        let added = size.saturating_sub(self.object(address)?.bytes.len());
        if added > MAX_BYTES - self.held {
            return Err(format!("takes the variables past the limit of {} MiB", MAX_BYTES >> 20));
        }
        self.held += added;
        let object = self.object(address)?;
        object.bytes.resize(object.bytes.len() + added, 0);
        object.is_known.resize(object.bytes.len(), is_zero);
        Ok(added)
    }

    pub fn release(&mut self, address: Address) {
        if let Ok(object) = self.object(address) {
            self.held -= std::mem::take(object).bytes.len();
            self.free.push(address.object);
        }
    }

    pub fn object(&mut self, address: Address) -> Result<&mut Object, String> {
        match self.objects.get_mut(slot(address.object)) {
            Some(object) if object.number == address.object => Ok(object),
            _ if address.object == 0 => Err("goes through NULL, or an offset from it".into()),
            _ => Err("is in memory that was freed, or whose block has ended".into()),
        }
    }

    /// The object, and where in it the `size` bytes at `address` lie.
    pub fn range(
        &mut self,
        address: Address,
        size: usize,
    ) -> Result<(&mut Object, Range<usize>), String> {
        let (object, offset) = (self.object(address)?, address.offset);
        let length = object.bytes.len();
        match usize::try_from(offset) {
            Ok(start) if start <= length && size <= length - start => {
                Ok((object, start..start + size))
            }
            _ => Err(format!("is out of bounds: {size} bytes at offset {offset}, of {length}")),
        }
    }

    /// The object, and the part of it from `address` on.
    pub fn tail(&mut self, address: Address) -> Result<(&mut Object, Range<usize>), String> {
        let (object, range) = self.range(address, 0)?;
        let end = object.bytes.len();
        Ok((object, range.start..end))
    }

    /// Gives bytes to be set, and counts them as known.
    pub fn set(&mut self, address: Address, size: usize) -> Result<&mut [u8], String> {
        let (object, range) = self.range(address, size)?;
        object.is_known[range.clone()].fill(true);
        Ok(&mut object.bytes[range])
    }

    pub fn forget(&mut self, address: Address, size: usize, cause: Cause) -> Result<(), String> {
        let (object, range) = self.range(address, size)?;
        object.is_known[range].fill(false);
        object.cause = Some(cause);
        Ok(())
    }

    pub fn copy(&mut self, to: Address, from: Address, size: usize) -> Result<(), String> {
        let (source, range) = self.range(from, size)?;
        let (bytes, is_known) =
            (source.bytes[range.clone()].to_vec(), source.is_known[range].to_vec());
        let cause = source.cause.clone().filter(|_| is_known.contains(&false));
        let (target, range) = self.range(to, size)?;
        target.bytes[range.clone()].copy_from_slice(&bytes);
        target.is_known[range].copy_from_slice(&is_known);
        target.cause = cause.or(target.cause.take());
        Ok(())
    }
}
