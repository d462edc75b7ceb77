//! What the OpenGL specification permits for pixel maps, polygon stipple and the pixel paths.
//!
//! An [`Oracle`] models one context. For each [`Call`] it gives an [`Expectation`]: the set of
//! permitted answers, and among them the preferred one. It then judges a driver's
//! [`Observation`], and a [`Mismatch`] names the [`Rule`] that was broken.
//!
//! ```
//! use pixelproof_oracle::{Call, Data, Element, Oracle, Profile, Rule, Sink, Visual, gl};
//!
//! let mut oracle = Oracle::new(Profile::default(), Visual::Rgba)?;
//! let map = gl::PIXEL_MAP_R_TO_R;
//! oracle.expect(&Call::PixelMapfv { map, size: 1, values: Data::new(Element::Float, [1]).into() })?;
//! let expectation = oracle.expect(&Call::GetPixelMapuiv { map, values: Sink::FRESH })?;
//! assert_eq!(expectation.preferred().output(), u32::MAX.to_ne_bytes());
//!
//! let mut observation = expectation.blank();
//! observation.output_mut()[..4].copy_from_slice(&0xFFFF_FF00_u32.to_ne_bytes());
//! assert_eq!(oracle.judge(&expectation, &observation).unwrap().rule, Rule::MapEndpoints);
//! # Ok::<(), pixelproof_oracle::Refusal>(())
//! ```
//!
//! Section numbers in this crate are those of OpenGL 4.6, compatibility profile.
#![forbid(unsafe_code)]

mod arithmetic;
mod aspect;
mod buffers;
mod call;
mod closing;
mod data;
mod declarations;
mod dispatch;
mod errors;
mod expectation;
mod feature;
mod format;
mod framebuffer;
pub mod gl;
mod image;
mod index;
mod internal_format;
mod lists;
mod maps;
mod memory;
mod observation;
mod oracle;
mod pack;
mod pixels;
mod primitives;
mod profile;
mod refusal;
mod render;
mod rule;
mod sets;
mod signature;
mod slot;
mod stacks;
mod state;
mod stipple;
mod store;
mod texture;
mod trace;
mod transfer;
mod unpack;
mod value;
mod window;

pub use call::Call;
pub use data::{Data, Element, Sink, Source};
pub use expectation::{Expectation, Mismatch, Symptom};
pub use observation::{GUARD, Observation};
pub use oracle::Oracle;
pub use profile::{Bits, Profile};
pub use refusal::Refusal;
pub use rule::Rule;
pub use window::{FRAMEBUFFER_SIZE, Visual};

/// What the other pixelproof crates share with this one. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::arithmetic::{Choices, OPERATION_ERROR, Rounding, UNDERFLOW};
    pub use crate::aspect::Aspect;
    pub use crate::call::{PASS_THROUGH_SHADER, SIGNATURES};
    pub use crate::feature::Feature;
    pub use crate::format::{Encoding, Format, Group, Packing, Type};
    pub use crate::internal_format::InternalFormat;
    pub use crate::maps::{PixelMap, round_trip};
    pub use crate::memory::{Field, Memory};
    pub use crate::refusal::{MAX_BYTES, MAX_PIXELS};
    pub use crate::sets::{Functions, Rules};
    pub use crate::signature::{Arg, Param, Signature};
    pub use crate::slot::{Kind, Slot};
    pub use crate::store::Layout;
    pub use crate::value::{Span, Standing, Value};
    pub use crate::window::Window;
}
