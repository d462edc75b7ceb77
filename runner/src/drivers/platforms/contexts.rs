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
use pixelproof_oracle::{FRAMEBUFFER_SIZE, Visual};
use raw_window_handle::RawWindowHandle;
use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;

const SIDE: NonZeroU32 = NonZeroU32::new(FRAMEBUFFER_SIZE as u32).unwrap();

/// A pbuffer is preferred: the pixels of a hidden window need not belong to the context (14.9.1).
enum Drawable {
    Pbuffer(Surface<PbufferSurface>),
    Window(Surface<WindowSurface>),
}

pub(super) struct Contexts {
    current: Option<PossiblyCurrentContext>,
    drawable: Drawable,
    config: Config,
    display: Display,
    window: Option<RawWindowHandle>,
}

/// The single-sampled fixed-point configuration nearest to RGBA8, depth 24, stencil 8.
fn best_config(
    display: &Display,
    surfaces: ConfigSurfaceTypes,
    window: Option<RawWindowHandle>,
) -> Result<Config, DriverError> {
    let at_least = |(color, alpha, depth, stencil)| {
        let template = ConfigTemplateBuilder::new()
            .with_api(Api::OPENGL)
            .with_surface_type(surfaces)
            .with_buffer_type(ColorBufferType::Rgb { r_size: color, g_size: color, b_size: color })
            .with_alpha_size(alpha)
            .with_depth_size(depth)
            .with_stencil_size(stencil);
        let template =
            window.into_iter().fold(template, ConfigTemplateBuilder::compatible_with_native_window);
        // SAFETY: the window, if there is one, lives as long as the process.
        unsafe { display.find_configs(template.build()) }.into_iter().flatten()
    };
    let distance = |config: &Config| {
        let red = match config.color_buffer_type() {
            Some(ColorBufferType::Rgb { r_size, .. }) => r_size,
            _ => 0,
        };
        let depths = [
            (red, 8),
            (config.stencil_size(), 8),
            (config.depth_size(), 24),
            (config.alpha_size(), 8),
        ];
        (!config.hardware_accelerated(), depths.map(|(has, wanted)| has.abs_diff(wanted)))
    };
    // Without WGL_ARB_pixel_format, as in Microsoft's own renderer, only the closest is offered.
    let closest = cfg!(windows).then_some((8, 8, 24, 8));
    let configs = closest.into_iter().chain([(1, 0, 0, 0)]).flat_map(at_least);
    let usable = configs.filter(|config| config.num_samples() <= 1 && !config.float_pixels());
    usable.min_by_key(distance).ok_or_else(|| {
        "the driver has no framebuffer for desktop OpenGL; it may be OpenGL ES only".into()
    })
}

impl Contexts {
    pub fn new(display: Display, window: Option<RawWindowHandle>) -> Result<Self, DriverError> {
        let pbuffer =
            best_config(&display, ConfigSurfaceTypes::PBUFFER, window).and_then(|config| {
                let attributes =
                    SurfaceAttributesBuilder::<PbufferSurface>::new().build(SIDE, SIDE);
                // SAFETY: the configuration is the display's own.
                Ok((
                    Drawable::Pbuffer(unsafe {
                        display.create_pbuffer_surface(&config, &attributes)
                    }?),
                    config,
                ))
            });
        let (drawable, config) = match (pbuffer, window) {
            (Err(_), Some(handle)) => {
                let config = best_config(&display, ConfigSurfaceTypes::WINDOW, window)?;
                let attributes =
                    SurfaceAttributesBuilder::<WindowSurface>::new().build(handle, SIDE, SIDE);
                // SAFETY: as above, and the window lives as long as the process.
                (
                    Drawable::Window(unsafe {
                        display.create_window_surface(&config, &attributes)
                    }?),
                    config,
                )
            }
            (pbuffer, _) => pbuffer?,
        };
        Ok(Self { current: None, drawable, config, display, window })
    }

    fn create(&self) -> Result<NotCurrentContext, DriverError> {
        // Asked for the oldest version, a driver gives the newest that is compatible with it.
        let attributes = ContextAttributesBuilder::new()
            .with_context_api(ContextApi::OpenGl(Some(Version::new(1, 1))))
            .with_profile(GlProfile::Compatibility)
            .build(self.window);
        // SAFETY: the configuration is the display's own, and the window outlives the context.
        unsafe { self.display.create_context(&self.config, &attributes) }.map_err(|error| {
            format!("no compatibility context, so the driver may be core-only or ES-only: {error}")
                .into()
        })
    }
}

// SAFETY: `current` holds the context until the next one replaces it, and glutin resolves names.
unsafe impl Platform for Contexts {
    fn new_context(&mut self, visual: Visual) -> Result<bool, DriverError> {
        if visual != Visual::Rgba {
            return Err("glutin has no colour-index configurations".into());
        }
        if let Some(old) = self.current.take() {
            old.make_not_current()?;
        }
        let context = self.create()?;
        self.current = Some(match &self.drawable {
            Drawable::Pbuffer(surface) => context.make_current(surface)?,
            Drawable::Window(surface) => context.make_current(surface)?,
        });
        Ok(true)
    }

    fn address(&self, name: &CStr) -> *const c_void {
        self.display.get_proc_address(name)
    }
}
