//! What a pointer argument stands for.

use crate::vocabulary::element::Element;
use crate::vocabulary::slot::Slot;
use std::sync::Arc;

/// A typed array, in the machine's byte order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    element: Element,
    bytes: Arc<[u8]>,
}

impl Data {
    /// An array of `values`, each converted to `element` as a C cast does.
    pub fn new<T: Into<f64>>(element: Element, values: impl IntoIterator<Item = T>) -> Self {
        let values = values.into_iter();
        let mut bytes = Vec::with_capacity(values.size_hint().0 * element.size());
        for value in values {
            let slot = Slot::whole(element, bytes.len());
            bytes.resize(slot.end(), 0);
            slot.write(&mut bytes, value.into());
        }
        Self { element, bytes: bytes.into() }
    }

    /// An array over raw memory. Bytes past the last whole element are dropped.
    pub fn from_bytes(element: Element, bytes: &[u8]) -> Self {
        Self { element, bytes: bytes[..bytes.len() - bytes.len() % element.size()].into() }
    }

    /// The type of the elements.
    pub fn element(&self) -> Element {
        self.element
    }

    /// The array as memory.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The elements. An `f64` holds every element type exactly.
    pub fn values(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        let offsets = (0..self.bytes.len()).step_by(self.element.size());
        offsets.map(|offset| Slot::whole(self.element, offset).read(&self.bytes))
    }
}

/// Where a call reads from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The caller's memory.
    Client(Data),
    /// An offset into the bound pixel unpack buffer. With no buffer bound, 0 is `NULL`.
    Offset(usize),
}

impl From<Data> for Source {
    fn from(data: Data) -> Self {
        Self::Client(data)
    }
}

/// Where a call writes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sink {
    /// A guarded buffer of the right size, every byte of which starts as this value.
    Filled(u8),
    /// An offset into the bound pixel pack buffer.
    Offset(usize),
}

impl Sink {
    /// A buffer filled with both zeros and ones, so that a stray write of either shows.
    pub const FRESH: Self = Self::Filled(0xA5);
}
