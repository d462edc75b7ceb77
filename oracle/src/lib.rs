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

// Each layer imports only from those before it.
mod vocabulary;

mod numbers;

mod images;

mod state;

mod pipeline;

mod raster;

mod fragment;

mod commands;

mod judging;

pub use judging::expectation::{Expectation, Mismatch, Symptom};
pub use judging::observation::{GUARD, Observation};
pub use judging::oracle::Oracle;
pub use vocabulary::call::Call;
pub use vocabulary::data::{Data, Sink, Source};
pub use vocabulary::element::Element;
pub use vocabulary::gl;
pub use vocabulary::profile::{Bits, Profile};
pub use vocabulary::refusal::Refusal;
pub use vocabulary::rule::Rule;
pub use vocabulary::window::{FRAMEBUFFER_SIZE, Visual};

/// What the other pixelproof crates share with this one. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::images::layout::Layout;
    pub use crate::images::memory::{Field, Memory};
    pub use crate::numbers::arithmetic::{Choices, OPERATION_ERROR, Rounding, UNDERFLOW};
    pub use crate::numbers::value::{Span, Standing, Value};
    pub use crate::pipeline::map_entries::round_trip;
    pub use crate::vocabulary::aspect::Aspect;
    pub use crate::vocabulary::call::{PASS_THROUGH_SHADER, SIGNATURES, Signature};
    pub use crate::vocabulary::element::Kind;
    pub use crate::vocabulary::feature::Feature;
    pub use crate::vocabulary::format::{Encoding, Format, Group, Packing, Type};
    pub use crate::vocabulary::internal_format::InternalFormat;
    pub use crate::vocabulary::other_depths::{
        FIRST_OF_OTHER_DEPTHS, OTHER_DEPTHS, other_depths_position,
    };
    pub use crate::vocabulary::param::{Arg, Param};
    pub use crate::vocabulary::pixel_map::PixelMap;
    pub use crate::vocabulary::refusal::{MAX_BYTES, MAX_PIXELS, MAX_VARIETY};
    pub use crate::vocabulary::sets::{Functions, Rules};
    pub use crate::vocabulary::slot::Slot;
    pub use crate::vocabulary::window::Window;
}
