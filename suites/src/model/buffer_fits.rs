//! Where data lies in a pixel buffer.

use crate::recipe::builder::Builder;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Aspect::{self, *};

/// Where the data lies: its offset, and how many bytes the buffer has after it.
#[derive(Clone, Copy)]
pub struct Fit {
    pub name: &'static str,
    pub offset: usize,
    pub slack: isize,
}

pub const INSIDE: Fit = Fit { name: "offset", offset: 24, slack: 9 };

/// An offset that does not fit in 16 bits.
pub const FAR: Fit = Fit { name: "far_offset", offset: 65_560, slack: 0 };

pub const FITS: [Fit; 7] = [
    Fit { name: "whole_buffer", offset: 0, slack: 0 },
    INSIDE,
    Fit { name: "ends_at_end", offset: 12, slack: 0 },
    Fit { name: "one_byte_short", offset: 0, slack: -1 },
    Fit { name: "offset_one_byte_short", offset: 12, slack: -1 },
    Fit { name: "odd_offset", offset: 5, slack: 8 },
    Fit { name: "offset_2", offset: 2, slack: 8 },
];

impl Fit {
    pub fn aspect(self) -> Aspect {
        if self.slack < 0 { Errors } else { Packing }
    }

    pub fn run(self, b: &mut Builder, call: &Call, extent: usize) {
        let call = b.through_buffer(call, extent, self.offset, self.slack);
        b.checked(call);
    }
}

/// Whether the buffer that must not catch a call's data has been unbound, or is the other direction's.
pub const IDLE_BUFFERS: [(&str, bool); 2] = [("other_direction", false), ("unbound_again", true)];

/// Makes a buffer that a call which `packs`, or else unpacks, must leave alone.
pub fn idle_buffer(b: &mut Builder, unbind: bool, packs: bool) {
    let target = if packs == unbind { gl::PIXEL_PACK_BUFFER } else { gl::PIXEL_UNPACK_BUFFER };
    b.buffer(target, 160, 0, &[]);
    b.calls(unbind.then_some(BindBuffer { target, buffer: 0 }));
}
