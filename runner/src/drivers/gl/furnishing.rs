//! Gives a new context the framebuffers that scripts expect.

use super::context::Context;
use super::ownership::{Sight, examine};
use super::queries::{element, integer};
use super::{depths, objects, pixels};
use crate::drivers::driver::DriverError;
use crate::drivers::opening::{Step, Survey, Tenure};
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Call, FRAMEBUFFER_SIZE, Visual, gl};

/// What a context says of its default framebuffer before any call has changed its state.
#[derive(Clone, Copy, Default)]
pub(super) struct Claim {
    size: [Option<i32>; 2],
    samples: u8,
    /// The initial `GL_DRAW_BUFFER`.
    pub buffer: u32,
    is_double_buffered: bool,
    is_indexed: bool,
}

impl Claim {
    pub const NAMES: [u32; 4] = [gl::VIEWPORT, gl::DRAW_BUFFER, gl::DOUBLEBUFFER, gl::INDEX_MODE];

    pub fn of(context: &mut Context, has_multisampling: bool) -> Self {
        let is_double_buffered = integer(context, gl::DOUBLEBUFFER, 0..=1) == Some(1);
        let buffer = integer(context, gl::DRAW_BUFFER, gl::FRONT as i32..=gl::BACK as i32);
        let usual = if is_double_buffered { gl::BACK } else { gl::FRONT };
        let samples = has_multisampling.then(|| integer(context, gl::SAMPLES, 0..=255));
        Self {
            // A new context's viewport is its window.
            size: [2, 3].map(|at| element(context, gl::VIEWPORT, at, 0..=1 << 16)),
            samples: samples.flatten().filter(|samples| *samples > 1).unwrap_or(0) as u8,
            buffer: buffer.map_or(usual, |buffer| buffer as u32),
            is_double_buffered,
            is_indexed: integer(context, gl::INDEX_MODE, 0..=1) == Some(1),
        }
    }

    /// Some libraries give what they have, whatever is asked for.
    pub fn require_kind(self, window: Window) -> Result<(), DriverError> {
        let lacking = if window.visual == Visual::ColorIndex && !self.is_indexed {
            "colour-index framebuffer".into()
        } else if self.samples < window.samples {
            format!("framebuffer with {} samples", window.samples)
        } else if window.is_double_buffered && !self.is_double_buffered {
            "double-buffered framebuffer".into()
        } else {
            return Ok(());
        };
        Err(format!("the driver gives no {lacking}").into())
    }

    fn suits(self, window: Window) -> bool {
        let mut sizes = self.size.into_iter().zip([window.width, window.height]);
        sizes.all(|(has, wanted)| has.is_none_or(|has| has >= wanted))
            && (self.samples == 0 || window.samples > 0)
    }
}

/// Decides what is to serve as the default framebuffer, by what is claimed and by experiment.
pub(super) fn find_tenure(
    context: &mut Context,
    window: Window,
    claim: Claim,
    has_objects: bool,
    may_experiment: bool,
) -> Tenure {
    let can_frame = context.has(&["glViewport"]) || claim.size == [Some(FRAMEBUFFER_SIZE); 2];
    let can_stand_in = has_objects && window == Window::default() && can_frame;
    if can_stand_in && !claim.suits(window) {
        return Tenure::StandIn;
    }
    if !may_experiment {
        return if claim.suits(window) { Tenure::Owned } else { Tenure::Unowned };
    }
    pixels::frame(context, window);
    let examination = examine(context, window);
    if examination.sight != Sight::Doubtful {
        return Tenure::Owned;
    }
    let ordinary = Window::default();
    let control = has_objects.then(|| objects::create(context, [FRAMEBUFFER_SIZE; 2])).flatten();
    let is_faulty = control.map_or(examination.suggests_fault && claim.suits(window), |_| {
        pixels::frame(context, ordinary);
        let sight = examine(context, ordinary).sight;
        context.bind(0);
        sight != Sight::Whole
    });
    match is_faulty {
        true => Tenure::Owned,
        false if can_stand_in => Tenure::StandIn,
        false => Tenure::Unowned,
    }
}

/// What serves as a default framebuffer other than the one that was surveyed, in a context that was
/// made for it. The oracle takes it to be like that one in all that was not asked for.
pub(super) fn approve(
    context: &mut Context,
    window: Window,
    claim: Claim,
    survey: &Survey,
    owns_every_pixel: bool,
) -> Result<Tenure, DriverError> {
    claim.require_kind(window)?;
    let Window { visual, width, height, samples, is_double_buffered } = window;
    let profile = &survey.profile;
    let has_objects = profile.offscreen.is_some() && visual == Visual::Rgba;
    if survey.tenure == Tenure::StandIn && has_objects && samples == 0 && !is_double_buffered {
        return Ok(Tenure::StandIn);
    }
    // Without objects there is nothing to compare with, and a broken call would go untested.
    let is_beyond_doubt = owns_every_pixel && !has_objects;
    let may_experiment = !(is_beyond_doubt || survey.without.contains(&Step::Ownership));
    let owns = |context: &mut Context| {
        find_tenure(context, window, claim, has_objects, may_experiment) == Tenure::Owned
    };
    let select = |buffer: u32| [Call::DrawBuffer { buffer }, Call::ReadBuffer { buffer }];
    let is_owned = owns(context)
        && (!is_double_buffered
            || context.make(&select(gl::FRONT))
                && owns(context)
                && context.make(&select(gl::BACK)));
    if !is_owned {
        return Err(format!(
            "the driver gives no such framebuffer of {width} by {height} that its context owns"
        )
        .into());
    }
    let usual = if visual == Visual::Rgba { Some(profile.window) } else { profile.color_index };
    let reported = depths::reported(context, visual);
    let has_other_bits = usual.is_some_and(|usual| {
        let usual = usual.color.into_iter().chain([usual.depth, usual.stencil]);
        !reported.contains(&None) && !usual.map(Some).eq(reported)
    });
    let has_other_buffer = !window.is_plain()
        && !is_double_buffered
        && ![gl::NONE, claim.buffer].contains(&profile.window_buffer);
    if has_other_bits || has_other_buffer {
        return Err(
            "the driver gives such a framebuffer only with other buffers than its usual one".into(),
        );
    }
    Ok(Tenure::Owned)
}

/// Makes framebuffer 1 and any stand-in. What scripts call 0 is left bound.
pub(super) fn make_framebuffers(
    context: &mut Context,
    window: Window,
    tenure: Tenure,
    has_objects: bool,
) -> Result<(), DriverError> {
    let (width, height) = (window.width, window.height);
    let stand_in = (tenure == Tenure::StandIn).then(|| {
        objects::create(context, [width, height])
            .ok_or_else(|| format!("the driver gives no framebuffer of {width} by {height}"))
    });
    let stand_in = stand_in.transpose()?;
    if has_objects {
        let offscreen =
            context.framebuffers()[1].or_else(|| objects::create(context, [FRAMEBUFFER_SIZE; 2]));
        context.set_framebuffers([stand_in, offscreen]);
        context.bind(0);
    }
    pixels::frame(context, window);
    Ok(())
}

/// Clears both framebuffers and the error flags.
pub(super) fn clear_framebuffers(context: &mut Context, window: Window, wiped: u32) {
    if context.framebuffers()[1].is_some() {
        context.bind(1);
        if wiped != 0 {
            pixels::frame(context, Window::default());
        }
        pixels::clear(context, Window::default(), wiped);
        context.bind(0);
        pixels::frame(context, window);
    }
    if window.is_double_buffered {
        context.make(&[Call::DrawBuffer { buffer: gl::FRONT }]);
        pixels::clear(context, window, wiped);
        context.make(&[Call::DrawBuffer { buffer: gl::BACK }]);
    }
    pixels::clear(context, window, wiped);
    context.drain_errors();
}
