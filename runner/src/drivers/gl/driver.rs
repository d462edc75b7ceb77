//! The driver that calls an OpenGL library's entry points.

use super::context::Context;
use super::furnishing::{self, Claim};
use super::platform::{Borrowed, Platform};
use super::survey::{self, has_multisampling};
use crate::drivers::driver::{Driver, DriverError};
use crate::drivers::opening::{Opening, Step, Survey, Tenure};
use crate::drivers::tables::Tables;
use pixelproof_oracle::internal::{Functions, Signature, Window};
use pixelproof_oracle::{Call, Element, Observation, Oracle, Profile, Visual, gl};
use std::collections::HashMap;
use std::ffi::{CStr, c_void};
use std::sync::LazyLock;

static FOR_SWEEPS: LazyLock<Functions> = LazyLock::new(|| {
    [
        "glPixelMapfv",
        "glPixelMapuiv",
        "glPixelMapusv",
        "glGetPixelMapfv",
        "glGetPixelMapuiv",
        "glGetPixelMapusv",
    ]
    .into_iter()
    .filter_map(Signature::find)
    .collect()
});

/// An OpenGL library, called through its entry points.
pub struct GlDriver {
    survey: Survey,
    /// There is none before the first restart, nor after one that failed.
    current: Option<Window>,
    /// The entry points, and the visual for which they were loaded: on Windows it chooses the driver.
    context: Option<(Context, Visual)>,
    claim: Claim,
    /// What serves as each default framebuffer that has been asked for, or why nothing can.
    tenures: HashMap<Window, Result<Tenure, String>>,
    platform: Box<dyn Platform>,
}

impl GlDriver {
    /// A driver for the context that is current on this thread. It cannot be replaced, so between
    /// cases it is set back to its initial state by calls.
    ///
    /// # Safety
    ///
    /// A compatibility context in its initial state must be current, and stay so for as long as the
    /// driver is used; `get_proc_address` may own it to that end. `get_proc_address` must return
    /// null or the function of that name. [`Driver::call`] must be given only calls that an oracle
    /// accepts, with the observation that it made for them, as pixelproof itself does.
    pub unsafe fn from_current(
        get_proc_address: impl Fn(&CStr) -> *const c_void + 'static,
    ) -> Result<Self, DriverError> {
        let mut driver = Self::open(Box::new(Borrowed(get_proc_address)), &Opening::default())?;
        driver.restart(Visual::Rgba)?;
        Ok(driver)
    }

    pub(in crate::drivers) fn open(
        mut platform: Box<dyn Platform>,
        opening: &Opening,
    ) -> Result<Self, DriverError> {
        let without = opening.known.as_ref().map_or(&opening.without, |known| &known.without);
        if without.contains(&Step::Pbuffer) {
            platform.avoid_pbuffers();
        }
        let (survey, context, claim) = match &opening.known {
            Some(known) => (known.clone(), None, Claim::default()),
            None => {
                let (survey, context, claim) = survey::take(&mut *platform, opening)?;
                (survey, Some((context, Visual::Rgba)), claim)
            }
        };
        let indexed =
            survey.profile.color_index.map(|_| (Visual::ColorIndex.into(), Ok(Tenure::Owned)));
        let tenures = indexed.into_iter().chain([(Window::default(), Ok(survey.tenure))]).collect();
        Ok(Self { survey, current: None, context, claim, tenures, platform })
    }

    fn context(&mut self) -> Option<&mut Context> {
        self.current.and(self.context.as_mut()).map(|(context, _)| context)
    }
}

impl Driver for GlDriver {
    fn profile(&self) -> Profile {
        self.survey.profile.clone()
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.restart_with(visual.into())
    }

    fn restart_with(&mut self, window: Window) -> Result<(), DriverError> {
        if let Some(Err(reason)) = self.tenures.get(&window) {
            return Err(reason.as_str().into());
        }
        let previous = self.current.take();
        let is_new = self.platform.new_context(window)?;
        let Survey { profile, without, wiped_buffers, .. } = &self.survey;
        let (context, _) = match self.context.take().filter(|(_, visual)| *visual == window.visual)
        {
            Some(loaded) => self.context.insert(loaded),
            None => {
                let context = Context::load(&*self.platform, profile, without)?;
                self.context.insert((context, window.visual))
            }
        };
        context.arena.move_on();
        if is_new {
            context.set_framebuffers([None; 2]);
        } else {
            for call in Oracle::new(profile.clone(), window.visual)?.restoring_calls(true) {
                context.make(&[call]);
            }
        }
        if is_new || previous != Some(window) {
            let tenure = self.tenures.entry(window).or_insert_with(|| {
                if is_new {
                    self.claim = Claim::of(context, has_multisampling(profile));
                }
                furnishing::approve(
                    context,
                    window,
                    self.claim,
                    &self.survey,
                    self.platform.owns_every_pixel(),
                )
                .map_err(|error| error.to_string())
            });
            let has_objects = profile.offscreen.is_some() && window.visual == Visual::Rgba;
            furnishing::make_framebuffers(context, window, tenure.clone()?, has_objects)?;
        }
        furnishing::clear_framebuffers(context, window, *wiped_buffers);
        self.current = Some(window);
        Ok(())
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        let Some(context) = self.context() else { return };
        context.call(call, observation);
        if matches!(call, Call::SwapBuffers {})
            && (self.survey.profile.window_buffer == gl::BACK
                || self.current.is_some_and(|window| window.is_double_buffered))
        {
            self.platform.swap_buffers();
        }
    }

    fn remarks(&self) -> Vec<String> {
        self.survey.remarks.clone()
    }

    fn survey(&self) -> Option<Survey> {
        Some(self.survey.clone())
    }

    fn next_script(&mut self) {
        if let Some(context) = self.context() {
            context.arena.move_on();
        }
    }

    fn round_trip(&mut self, tables: &mut Tables) {
        let Some(context) = self.context() else { return };
        if context.missing.intersects(*FOR_SWEEPS) {
            return tables.exchange(|call, observation| context.call(call, observation));
        }
        let (legacy, map, size) = (&context.functions.legacy, tables.map, tables.size as i32);
        // SAFETY: each array has room for the largest table that a sweep sets.
        unsafe {
            match tables.element {
                Element::Ushort => legacy.PixelMapusv(map, size, tables.short_inputs.as_ptr()),
                Element::Uint => legacy.PixelMapuiv(map, size, tables.inputs.as_ptr()),
                _ => legacy.PixelMapfv(map, size, tables.inputs.as_ptr().cast()),
            }
            legacy.GetPixelMapfv(map, tables.floats.as_mut_ptr());
            legacy.GetPixelMapuiv(map, tables.uints.as_mut_ptr());
            legacy.GetPixelMapusv(map, tables.ushorts.as_mut_ptr());
        }
    }
}
