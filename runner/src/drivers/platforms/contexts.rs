//! Contexts from a glutin display, whether EGL, GLX or WGL.

use crate::drivers::driver::DriverError;
use crate::drivers::gl::Platform;
use glutin::config::{Api, ColorBufferType, Config, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext,
    Version,
};
use glutin::display::Display;
use glutin::prelude::*;
use glutin::surface::{PbufferSurface, Surface, SurfaceAttributesBuilder, WindowSurface};
use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::Window;
use raw_window_handle::RawWindowHandle;
use std::any::Any;
use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;

/// A window that is never shown, and is destroyed when it is dropped.
pub(super) trait NativeWindow {
    fn handle(&self) -> RawWindowHandle;
}

/// What glutin leaves to the window system.
pub(super) trait WindowSystem {
    fn window(&self, config: &Config, size: [i32; 2])
    -> Result<Box<dyn NativeWindow>, DriverError>;

    /// Makes a colour-index context current, until the result is dropped.
    fn index_context(&self, size: [i32; 2]) -> Result<Box<dyn Any>, DriverError>;

    /// The window through which configurations are found, where one is needed. Each context
    /// then needs one too, even for a pbuffer.
    fn anchor(&self) -> Option<RawWindowHandle> {
        None
    }
}

/// A pbuffer is preferred: the pixels of a hidden window need not belong to the context (14.9.1).
enum Drawable {
    Pbuffer(Surface<PbufferSurface>),
    Window(Surface<WindowSurface>),
    /// EGL has no windows without a display server.
    Absent,
}

/// A default framebuffer, which one context after another uses.
struct Target {
    drawable: Drawable,
    native: Option<Box<dyn NativeWindow>>,
    config: Config,
    window: Window,
}

pub(super) struct Contexts {
    current: Option<PossiblyCurrentContext>,
    indexed: Option<Box<dyn Any>>,
    target: Option<Target>,
    tries_pbuffers: bool,
    display: Display,
    system: Option<Box<dyn WindowSystem>>,
}

/// How far a configuration is from accelerated RGBA8, depth 24, stencil 8, with the fewest samples.
fn distance(config: &Config) -> impl Ord + use<> {
    let red = match config.color_buffer_type() {
        Some(ColorBufferType::Rgb { r_size, .. }) => r_size,
        _ => 0,
    };
    let depths =
        [(red, 8), (config.stencil_size(), 8), (config.depth_size(), 24), (config.alpha_size(), 8)];
    let depths = depths.map(|(has, wanted)| has.abs_diff(wanted));
    (!config.hardware_accelerated(), depths, config.num_samples())
}

impl Contexts {
    pub fn new(display: Display, system: Option<Box<dyn WindowSystem>>) -> Self {
        Self { current: None, indexed: None, target: None, tries_pbuffers: true, display, system }
    }

    fn best_config(
        &self,
        surfaces: ConfigSurfaceTypes,
        window: Window,
    ) -> Result<Config, DriverError> {
        let samples = window.samples;
        let at_least = |(color, alpha, depth, stencil), is_single: bool| {
            let mut template = ConfigTemplateBuilder::new()
                .with_api(Api::OPENGL)
                .with_surface_type(surfaces)
                .with_buffer_type(ColorBufferType::Rgb {
                    r_size: color,
                    g_size: color,
                    b_size: color,
                })
                .with_alpha_size(alpha)
                .with_depth_size(depth)
                .with_stencil_size(stencil)
                .with_single_buffering(is_single);
            if samples > 0 {
                // glutin takes only powers of two. Those with too few are dropped below.
                template = template.with_multisampling(2);
            }
            if let Some(anchor) = self.system.as_ref().and_then(|system| system.anchor()) {
                template = template.compatible_with_native_window(anchor);
            }
            // SAFETY: the window, if there is one, lives as long as the window system.
            unsafe { self.display.find_configs(template.build()) }.into_iter().flatten()
        };
        let best = |is_single: bool| {
            // Without WGL_ARB_pixel_format, as in Microsoft's renderer, only the closest is offered.
            let closest = cfg!(windows).then_some((8, 8, 24, 8));
            let depths = closest.into_iter().chain([(1, 0, 0, 0)]);
            let configs = depths.flat_map(|depths| at_least(depths, is_single));
            let has_samples = |has: u8| if samples > 0 { has >= samples.max(2) } else { has <= 1 };
            configs
                .filter(|config| has_samples(config.num_samples()) && !config.float_pixels())
                .min_by_key(distance)
        };
        best(false).or_else(|| (!window.is_double_buffered).then(|| best(true))?).ok_or_else(|| {
            match window {
                _ if samples > 0 => {
                    format!("the driver gives no framebuffer with {} samples", window.samples)
                }
                _ if window.is_double_buffered => {
                    "the driver gives no double-buffered framebuffer".into()
                }
                _ => "the driver has no framebuffer for desktop OpenGL; it may be OpenGL ES only"
                    .into(),
            }
            .into()
        })
    }

    fn new_target(
        &self,
        surfaces: ConfigSurfaceTypes,
        window: Window,
    ) -> Result<Target, DriverError> {
        let config = self.best_config(surfaces, window)?;
        let size = [window.width, window.height];
        let [width, height] =
            size.map(|side| NonZeroU32::new(side as u32).unwrap_or(NonZeroU32::MIN));
        let is_pbuffer = surfaces == ConfigSurfaceTypes::PBUFFER;
        let system = self.system.as_ref().filter(|system| !is_pbuffer || system.anchor().is_some());
        let native =
            system.map(|system| system.window(&config, if is_pbuffer { [1, 1] } else { size }));
        let native = native.transpose()?;
        // SAFETY: the configuration is the display's own, and the window outlives the surface.
        let drawable = unsafe {
            match &native {
                _ if is_pbuffer => {
                    let attributes =
                        SurfaceAttributesBuilder::<PbufferSurface>::new().build(width, height);
                    let surface = self.display.create_pbuffer_surface(&config, &attributes)?;
                    // glutin looks only for an X error.
                    #[cfg(unix)]
                    if glutin::surface::AsRawSurface::raw_surface(&surface)
                        == glutin::surface::RawSurface::Glx(0)
                    {
                        return Err("the driver gives no pbuffer".into());
                    }
                    Drawable::Pbuffer(surface)
                }
                Some(native) => {
                    let attributes = SurfaceAttributesBuilder::<WindowSurface>::new();
                    let attributes = attributes.build(native.handle(), width, height);
                    Drawable::Window(self.display.create_window_surface(&config, &attributes)?)
                }
                None => Drawable::Absent,
            }
        };
        Ok(Target { drawable, native, config, window })
    }

    /// Makes a new context current on the target, and keeps both.
    fn enter(&mut self, target: Target) -> Result<(), DriverError> {
        // Asked for the oldest version, a driver gives the newest that is compatible with it.
        let attributes = ContextAttributesBuilder::new()
            .with_context_api(ContextApi::OpenGl(Some(Version::new(1, 1))))
            .with_profile(GlProfile::Compatibility)
            .build(target.native.as_ref().map(|native| native.handle()));
        // SAFETY: the configuration is the display's own, and the window outlives the context.
        let context = unsafe { self.display.create_context(&target.config, &attributes) }.map_err(
            |error| {
                format!(
                    "no compatibility context, so the driver may be core-only or ES-only: {error}"
                )
            },
        )?;
        self.current = Some(match (&target.drawable, context) {
            (Drawable::Pbuffer(surface), context) => context.make_current(surface)?,
            (Drawable::Window(surface), context) => context.make_current(surface)?,
            (Drawable::Absent, NotCurrentContext::Egl(context)) => {
                PossiblyCurrentContext::Egl(context.make_current_surfaceless()?)
            }
            (Drawable::Absent, _) => return Err("there is nothing to draw on".into()),
        });
        self.target = Some(target);
        Ok(())
    }

    fn enter_new_target(&mut self, window: Window) -> Result<(), DriverError> {
        let with_pbuffer = self.tries_pbuffers.then(|| {
            self.new_target(ConfigSurfaceTypes::PBUFFER, window)
                .and_then(|target| self.enter(target))
        });
        match with_pbuffer {
            Some(Ok(())) => Ok(()),
            // The front buffer of a hidden window is not the context's.
            _ if window.is_double_buffered => {
                Err("the driver gives no double-buffered pbuffer".into())
            }
            failed => {
                let surfaces = if self.system.is_some() {
                    ConfigSurfaceTypes::WINDOW
                } else {
                    ConfigSurfaceTypes::empty()
                };
                let entered =
                    self.new_target(surfaces, window).and_then(|target| self.enter(target));
                entered.or_else(|error| failed.unwrap_or(Err(error)))
            }
        }
    }
}

// SAFETY: `current` or `indexed` holds the context until the next one replaces it, and glutin
// resolves names.
unsafe impl Platform for Contexts {
    fn new_context(&mut self, window: Window) -> Result<bool, DriverError> {
        self.indexed = None;
        if let Some(old) = self.current.take() {
            // A context that was lost cannot be released, and is in no new one's way.
            old.make_not_current().ok();
        }
        if window.visual == Visual::ColorIndex {
            let system = self.system.as_ref().ok_or("EGL has no colour-index mode")?;
            self.indexed = Some(system.index_context([window.width, window.height])?);
            return Ok(true);
        }
        if window.is_double_buffered && self.system.is_none() {
            return Err("EGL has no front buffer without a window; `--driver glx` has".into());
        }
        let kept = self.target.take().filter(|target| target.window == window);
        if kept.is_none_or(|target| self.enter(target).is_err()) {
            self.enter_new_target(window)?;
        }
        Ok(true)
    }

    fn address(&self, name: &CStr) -> *const c_void {
        self.display.get_proc_address(name)
    }

    fn swap_buffers(&mut self) {
        let (Some(target), Some(context)) = (&self.target, &self.current) else { return };
        // A swap that fails shows in the pixels.
        match &target.drawable {
            Drawable::Pbuffer(surface) => drop(surface.swap_buffers(context)),
            Drawable::Window(surface) => drop(surface.swap_buffers(context)),
            Drawable::Absent => {}
        }
    }

    fn tries_pbuffers(&self) -> bool {
        self.tries_pbuffers
    }

    fn avoid_pbuffers(&mut self) {
        self.tries_pbuffers = false;
    }

    fn remark(&self) -> Option<&'static str> {
        matches!(self.target.as_ref()?.drawable, Drawable::Window(_))
            .then_some("The default framebuffer is a hidden window's, for want of a pbuffer.")
    }
}
