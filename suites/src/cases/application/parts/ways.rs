//! The ways in which programs hand an image over, or take one.

use super::pictures::{Pair, extent};
use crate::model::routes::{RUN, compile};
use crate::recipe::builder::Builder;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, Aspect, PixelMap};
use pixelproof_oracle::{Sink, Source, gl};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Plain,
    /// Rows have no padding.
    Tight,
    /// The image is part of a larger one, whose rows have an odd length.
    Pitched,
    /// The slices are part of a larger volume.
    Sliced,
    Buffer,
    PitchedBuffer,
    SlicedBuffer,
    List,
    SlicedList,
    Mapped,
    Scaled,
}

/// Where an image starts in its buffer.
const OFFSET: usize = 16;
/// A larger pack buffer is given no data, as programs do.
const LARGEST_FILLED_BUFFER: usize = 1 << 16;

/// Binds a pack buffer for a call that writes `extent` bytes, and returns the call that uses it.
pub fn into_buffer(b: &mut Builder, call: &Call, extent: usize) -> Call {
    let target = gl::PIXEL_PACK_BUFFER;
    let Some((name, _)) = call.sink().filter(|_| extent > LARGEST_FILLED_BUFFER) else {
        return b.through_buffer(call, extent, OFFSET, 0);
    };
    let (size, data) = ((OFFSET + extent) as i32, Source::Offset(0));
    b.calls([
        BindBuffer { target, buffer: 2 },
        BufferData { target, size, data, usage: gl::STREAM_READ },
    ]);
    call.with(name, Arg::Sink(Sink::Offset(OFFSET))).expect("the call has this argument")
}

/// The maps that turn an index into a colour.
pub fn set_palette(b: &mut Builder) {
    for map in [PixelMap::ItoR, PixelMap::ItoG, PixelMap::ItoB, PixelMap::ItoA] {
        b.map(map, 16);
    }
}

fn look_up(b: &mut Builder, pair: Pair) {
    use PixelMap::*;
    let (pname, maps): (u32, &[PixelMap]) = match pair.0 {
        gl::STENCIL_INDEX | gl::DEPTH_STENCIL => (gl::MAP_STENCIL, &[StoS]),
        _ => (gl::MAP_COLOR, &[RtoR, GtoG, BtoB, AtoA]),
    };
    maps.iter().for_each(|map| b.map(*map, 16));
    b.transfer(pname, 1.0);
}

fn scale(b: &mut Builder, pair: Pair) {
    let settings: &[(u32, f32)] = match pair.0 {
        gl::STENCIL_INDEX | gl::COLOR_INDEX => &[(gl::INDEX_OFFSET, 3.0)],
        gl::DEPTH_COMPONENT => &[(gl::DEPTH_SCALE, 0.5), (gl::DEPTH_BIAS, 0.125)],
        gl::DEPTH_STENCIL => &[(gl::DEPTH_SCALE, 0.5), (gl::INDEX_OFFSET, 3.0)],
        _ => &[(gl::RED_SCALE, 0.5), (gl::GREEN_BIAS, 0.25), (gl::ALPHA_SCALE, 0.75)],
    };
    settings.iter().for_each(|(pname, value)| b.transfer(*pname, *value));
}

impl Way {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Tight => "tight",
            Self::Pitched => "pitched",
            Self::Sliced => "sliced",
            Self::Buffer => "buffer",
            Self::PitchedBuffer => "pitched_buffer",
            Self::SlicedBuffer => "sliced_buffer",
            Self::List => "list",
            Self::SlicedList => "sliced_list",
            Self::Mapped => "mapped",
            Self::Scaled => "scaled",
        }
    }

    pub fn aspect(self) -> Aspect {
        match self {
            Self::Plain | Self::List | Self::Mapped | Self::Scaled => Aspect::Values,
            _ => Aspect::Packing,
        }
    }

    fn set_modes(self, b: &mut Builder, pack: bool, [width, height, _]: [i32; 3], pair: Pair) {
        match self {
            Self::Tight => b.store_all(pack, [0, 0, 0, 0, 0, 1]),
            Self::Pitched | Self::PitchedBuffer => {
                b.store_all(pack, [0, 0, (width as u32 + 6) | 1, 2, 3, 1])
            }
            Self::Sliced | Self::SlicedBuffer | Self::SlicedList => {
                b.store(
                    if pack { gl::PACK_IMAGE_HEIGHT } else { gl::UNPACK_IMAGE_HEIGHT },
                    height + 3,
                );
                b.store(if pack { gl::PACK_SKIP_IMAGES } else { gl::UNPACK_SKIP_IMAGES }, 2);
            }
            Self::Mapped => look_up(b, pair),
            Self::Scaled => scale(b, pair),
            Self::Plain | Self::Buffer | Self::List => {}
        }
    }

    fn has_buffer(self) -> bool {
        matches!(self, Self::Buffer | Self::PitchedBuffer | Self::SlicedBuffer)
    }

    /// Makes a call that takes an image, or that copies one.
    pub fn give(
        self,
        b: &mut Builder,
        size: [i32; 3],
        pair: Pair,
        make: impl FnOnce(&mut Builder) -> Call,
    ) {
        if pair.0 == gl::COLOR_INDEX && pair.1 != gl::BITMAP {
            set_palette(b);
        }
        self.set_modes(b, false, size, pair);
        let mut call = make(b);
        if self.has_buffer() {
            call = b.through_buffer(&call, 0, OFFSET, 0);
        } else if matches!(self, Self::List | Self::SlicedList) {
            compile(b, call);
            call = RUN;
        }
        b.call(call);
    }

    /// Makes a call that returns an image.
    pub fn take(self, b: &mut Builder, size: [i32; 3], pair: Pair, mut call: Call) {
        self.set_modes(b, true, size, pair);
        if self.has_buffer() {
            call = into_buffer(b, &call, extent(b, true, size, pair));
        }
        b.call(call);
    }
}
