//! A real OpenGL library as a [`Driver`].
#![allow(unsafe_code)]

mod dispatch;
mod guarded;
mod probe;

#[allow(
    clippy::all,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    missing_docs,
    unsafe_op_in_unsafe_fn
)]
mod legacy {
    include!(concat!(env!("OUT_DIR"), "/legacy.rs"));
}

use crate::drivers::driver::{Driver, DriverError};
use crate::drivers::tables::Tables;
use glow::HasContext;
use guarded::Arena;
use pixelproof_oracle::{
    Call, Element, FRAMEBUFFER_SIZE, Observation, Oracle, Profile, Visual, gl,
};
use std::ffi::{CStr, CString, c_void};

/// A way to make OpenGL contexts.
///
/// # Safety
///
/// After `new_context` succeeds a context must be current on this thread until the next call, and
/// `address` must give null or the function of that name.
pub(crate) unsafe trait Platform {
    /// Makes a compatibility context current. Returns whether it is a new one.
    fn new_context(&mut self, visual: Visual) -> Result<bool, DriverError>;

    fn address(&self, name: &CStr) -> *const c_void;
}

/// A context that the caller made, and that cannot be replaced.
struct Borrowed<F>(F);

// SAFETY: the caller of `GlDriver::from_current` promises both.
unsafe impl<F: Fn(&CStr) -> *const c_void> Platform for Borrowed<F> {
    fn new_context(&mut self, visual: Visual) -> Result<bool, DriverError> {
        if visual == Visual::Rgba { Ok(false) } else { Err("the context is an RGBA one".into()) }
    }

    fn address(&self, name: &CStr) -> *const c_void {
        self.0(name)
    }
}

/// The entry points: glow's, and the generated ones for what glow lacks.
struct Functions {
    core: glow::Context,
    legacy: legacy::Gl,
}

/// What glow is told in place of the driver's strings, since it panics on any that it cannot parse.
extern "system" fn harmless_string(name: u32) -> *const u8 {
    if name == gl::VERSION { c"1.1" } else { c"" }.as_ptr().cast()
}

fn address(platform: &dyn Platform, name: &str) -> *const c_void {
    let address = CString::new(name).map_or(std::ptr::null(), |name| platform.address(&name));
    // Some implementations of wglGetProcAddress fail with these instead of null.
    if matches!(address as isize, -1..=3) { std::ptr::null() } else { address }
}

/// An OpenGL library, called through its entry points.
pub struct GlDriver {
    functions: Functions,
    profile: Profile,
    /// What scripts call framebuffers 0 and 1.
    framebuffers: [Option<glow::Framebuffer>; 2],
    arena: Arena,
    /// The context has not been used since it was set up.
    is_unused: bool,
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
        Self::open(Box::new(Borrowed(get_proc_address)))
    }

    pub(crate) fn open(mut platform: Box<dyn Platform>) -> Result<Self, DriverError> {
        let color_index = platform.new_context(Visual::ColorIndex).is_ok();
        let color_index = color_index.then(|| Functions::load(&*platform).index_bits()).flatten();
        platform.new_context(Visual::Rgba)?;
        let functions = Functions::load(&*platform);
        let mut profile = functions.identify(|name| !address(&*platform, name).is_null())?;
        profile.color_index = color_index;
        let mut driver = Self {
            functions,
            profile,
            framebuffers: [None; 2],
            arena: Arena::new()?,
            is_unused: true,
            platform,
        };
        driver.set_up(Visual::Rgba)?;
        driver.functions.measure(&mut driver.profile, driver.framebuffers);
        Ok(driver)
    }

    /// Gives a new context its framebuffers, cleared.
    fn set_up(&mut self, visual: Visual) -> Result<(), DriverError> {
        let has_objects = self.profile.offscreen.is_some() && visual == Visual::Rgba;
        let offscreen = || has_objects.then(|| self.functions.new_framebuffer()).flatten();
        // A context without a large enough window has a second framebuffer object stand in for it.
        let stand_in = match self.functions.has_window() {
            true => None,
            false => Some(
                offscreen()
                    .ok_or("the context has neither a 64 by 64 window nor framebuffer objects")?,
            ),
        };
        self.framebuffers = [stand_in, offscreen()];
        let core = &self.functions.core;
        // SAFETY: the context is current, and `identify` found these functions.
        unsafe {
            core.viewport(0, 0, FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE);
            core.scissor(0, 0, FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE);
            for at in (0..2).rev().filter(|at| *at == 0 || self.framebuffers[1].is_some()) {
                if has_objects {
                    core.bind_framebuffer(gl::FRAMEBUFFER, self.framebuffers[at]);
                }
                core.clear(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT);
            }
        }
        Ok(())
    }
}

impl Functions {
    fn load(platform: &dyn Platform) -> Self {
        let for_glow = |name: &str| match name {
            "glGetString" => harmless_string as *const c_void,
            _ => address(platform, name),
        };
        // SAFETY: the platform gives true addresses, and glow calls only `harmless_string` here.
        let core = unsafe { glow::Context::from_loader_function(for_glow) };
        Self { core, legacy: legacy::Gl::load_with(|name| address(platform, name)) }
    }
}

impl Driver for GlDriver {
    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        if std::mem::take(&mut self.is_unused) && visual == Visual::Rgba {
            return Ok(());
        }
        if self.platform.new_context(visual)? {
            return self.set_up(visual);
        }
        for call in Oracle::new(self.profile.clone(), visual)?.restoring_calls(true) {
            self.call(&call, &mut Observation::default());
        }
        self.functions.drain_errors();
        Ok(())
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        self.is_unused = false;
        let pointers = self.arena.lend(call, observation);
        // SAFETY: the oracle accepted the call, so the driver has the function and the pointers
        // lead to as much memory as the specification lets it touch. Guard pages catch the rest.
        observation.returned = unsafe { self.functions.send(call, &pointers, self.framebuffers) };
        pointers.collect(observation);
    }

    fn next_script(&mut self) {
        self.arena.move_on();
    }

    fn round_trip(&mut self, tables: &mut Tables) {
        self.is_unused = false;
        let (legacy, map, size) = (&self.functions.legacy, tables.map, tables.size as i32);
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
