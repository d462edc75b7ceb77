//! What a command gives back.

use crate::images::layout::Layout;
use crate::images::memory::Memory;
use crate::numbers::trace::Trace;
use crate::numbers::value::Value;
use crate::vocabulary::element::Element;

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Nothing,
    Returned {
        value: Value,
        trace: Trace,
        is_error: bool,
    },
    Written {
        memory: Memory,
        layout: Option<Layout>,
        element: Element,
        fill: u8,
    },
    /// A buffer object's bytes. Those that packing left alone are copied out too.
    Copied {
        memory: Memory,
        fill: u8,
    },
}

impl Answer {
    pub fn returning(value: u32, trace: Trace) -> Self {
        Self::Returned { value: Value::exact(value.into()), trace, is_error: false }
    }
}
