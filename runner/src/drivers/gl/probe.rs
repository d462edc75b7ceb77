//! Asks a context what it is and what it has.

use super::Functions;
use crate::drivers::driver::DriverError;
use glow::HasContext;
use pixelproof_oracle::internal::{InternalFormat, SIGNATURES};
use pixelproof_oracle::{Bits, FRAMEBUFFER_SIZE, Profile, gl};
use std::ffi::CStr;

/// Without these nothing can be set up or judged.
const ESSENTIAL: [&str; 6] =
    ["glGetString", "glGetIntegerv", "glGetError", "glViewport", "glScissor", "glClear"];
const FOR_FRAMEBUFFERS: [&str; 7] = [
    "glGenFramebuffers",
    "glBindFramebuffer",
    "glGenRenderbuffers",
    "glBindRenderbuffer",
    "glRenderbufferStorage",
    "glFramebufferRenderbuffer",
    "glCheckFramebufferStatus",
];
const FOR_TEXTURES: [&str; 2] = ["glTexImage2D", "glGetTexLevelParameteriv"];
/// Longer strings of a driver's are cut.
const LONGEST_NAME: usize = 512;

/// The `major.minor` that a version string must begin with.
fn version(text: &str) -> Option<(u32, u32)> {
    let (major, rest) = text.trim_start().split_once('.')?;
    let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}

impl Functions {
    fn string(&self, name: u32) -> String {
        // SAFETY: the context is current, and glGetString gives null or a C string.
        let text = unsafe {
            self.legacy
                .GetString(name)
                .as_ref()
                .map(|first| CStr::from_ptr(std::ptr::from_ref(first).cast()))
        };
        text.map(|text| text.to_string_lossy().into_owned()).unwrap_or_default()
    }

    fn integers(&self, pname: u32) -> [i32; 16] {
        let mut values = [0; 16];
        // SAFETY: the context is current, and no query has more than 16 values.
        unsafe { self.core.get_parameter_i32_slice(pname, &mut values) };
        values
    }

    fn integer(&self, pname: u32) -> i32 {
        self.integers(pname)[0]
    }

    pub(super) fn drain_errors(&self) {
        // SAFETY: the context is current. The loop is bounded, since a flag may never clear.
        (0..32).take_while(|_| unsafe { self.core.get_error() } != gl::NO_ERROR).for_each(drop);
    }

    /// All of the profile but its depths. `has` says whether a function has an address.
    pub(super) fn identify(&self, has: impl Fn(&str) -> bool) -> Result<Profile, DriverError> {
        if let Some(name) = ESSENTIAL.into_iter().find(|name| !has(name)) {
            return Err(format!("the library has no {name}").into());
        }
        let name = |name: u32| self.string(name).chars().take(LONGEST_NAME).collect::<String>();
        let mut profile = Profile::default();
        (profile.vendor, profile.renderer, profile.version_text) =
            (name(gl::VENDOR), name(gl::RENDERER), name(gl::VERSION));
        let text = &profile.version_text;
        if text.starts_with("OpenGL ES") {
            return Err(format!("the context is {text}, which has no pixel maps or stipple").into());
        }
        profile.version = version(text).ok_or_else(|| {
            format!("GL_VERSION is \"{text}\", which does not begin with a version")
        })?;
        if profile.version < (1, 1) {
            return Err(format!("the context is OpenGL {text}, and pixelproof needs 1.1").into());
        }
        let is_core = profile.version >= (3, 2)
            && self.integer(gl::CONTEXT_PROFILE_MASK) as u32 & gl::CONTEXT_CORE_PROFILE_BIT != 0
            || profile.version >= (3, 0)
                && self.integer(gl::CONTEXT_FLAGS) as u32 & gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT
                    != 0;
        let extensions = if is_core { String::new() } else { self.string(gl::EXTENSIONS) };
        profile.extensions = extensions.split_whitespace().map(str::to_owned).collect();
        if is_core
            || profile.version == (3, 1) && !profile.extensions.contains("GL_ARB_compatibility")
        {
            return Err(format!(
                "the context is a core profile ({text}), which has no pixel maps or stipple"
            )
            .into());
        }

        let others = SIGNATURES.iter().map(|signature| signature.name).chain(FOR_TEXTURES);
        profile.missing_functions = others.filter(|name| !has(name)).map(str::to_owned).collect();
        profile.max_pixel_map_table = self.integer(gl::MAX_PIXEL_MAP_TABLE);
        profile.max_texture_size = self.integer(gl::MAX_TEXTURE_SIZE);
        profile.max_attrib_stack_depth = self.integer(gl::MAX_ATTRIB_STACK_DEPTH);
        profile.max_client_attrib_stack_depth = self.integer(gl::MAX_CLIENT_ATTRIB_STACK_DEPTH);
        let advertised =
            profile.version >= (3, 0) || profile.extensions.contains("GL_ARB_framebuffer_object");
        profile.offscreen =
            profile.offscreen.filter(|_| advertised && FOR_FRAMEBUFFERS.into_iter().all(&has));
        Ok(profile)
    }

    /// A new context's viewport is its window.
    pub(super) fn has_window(&self) -> bool {
        self.integers(gl::VIEWPORT)[2..4].iter().all(|size| *size >= FRAMEBUFFER_SIZE)
    }

    /// An RGBA8, depth 24, stencil 8 framebuffer object, if the driver finds it complete.
    pub(super) fn new_framebuffer(&self) -> Option<glow::Framebuffer> {
        let parts = [
            (gl::RGBA8, gl::COLOR_ATTACHMENT0),
            (gl::DEPTH24_STENCIL8, gl::DEPTH_STENCIL_ATTACHMENT),
        ];
        // SAFETY: the context is current, and `identify` found these functions.
        unsafe {
            let framebuffer = self.core.create_framebuffer().ok()?;
            self.core.bind_framebuffer(gl::FRAMEBUFFER, Some(framebuffer));
            for (format, attachment) in parts {
                let storage = self.core.create_renderbuffer().ok();
                self.core.bind_renderbuffer(gl::RENDERBUFFER, storage);
                self.core.renderbuffer_storage(
                    gl::RENDERBUFFER,
                    format,
                    FRAMEBUFFER_SIZE,
                    FRAMEBUFFER_SIZE,
                );
                self.core.framebuffer_renderbuffer(
                    gl::FRAMEBUFFER,
                    attachment,
                    gl::RENDERBUFFER,
                    storage,
                );
            }
            let complete =
                self.core.check_framebuffer_status(gl::FRAMEBUFFER) == gl::FRAMEBUFFER_COMPLETE;
            self.drain_errors();
            complete.then_some(framebuffer)
        }
    }

    fn bits(&self, color: [u32; 4]) -> Bits {
        let depth =
            |pname: u32| if pname == 0 { 0 } else { self.integer(pname).clamp(0, 255) as u8 };
        Bits {
            color: color.map(depth),
            depth: depth(gl::DEPTH_BITS),
            stencil: depth(gl::STENCIL_BITS),
        }
    }

    /// The depths of a colour-index context. Some libraries give an RGBA one when asked for it.
    pub(super) fn index_bits(&self) -> Option<Bits> {
        Some(self.bits([gl::INDEX_BITS, 0, 0, 0]))
            .filter(|bits| bits.color[0] > 0 && self.integer(gl::INDEX_MODE) != 0)
    }

    /// Fills in the depths of the framebuffers and of textures, and leaves the context as it was.
    pub(super) fn measure(
        &self,
        profile: &mut Profile,
        framebuffers: [Option<glow::Framebuffer>; 2],
    ) {
        let rgba = || self.bits([gl::RED_BITS, gl::GREEN_BITS, gl::BLUE_BITS, gl::ALPHA_BITS]);
        profile.window = rgba();
        // SAFETY: the context is current, and has framebuffer objects since one was made.
        profile.offscreen = framebuffers[1].map(|_| unsafe {
            self.core.bind_framebuffer(gl::FRAMEBUFFER, framebuffers[1]);
            let bits = rgba();
            self.core.bind_framebuffer(gl::FRAMEBUFFER, framebuffers[0]);
            bits
        });
        if FOR_TEXTURES.iter().all(|name| !profile.missing_functions.contains(*name)) {
            let formats = InternalFormat::ALL
                .iter()
                .filter(|format| !format.is_depth() || profile.version >= (1, 4));
            profile.texture_bits =
                formats.map(|format| (format.gl, self.texture_bits(*format))).collect();
        }
        self.drain_errors();
    }

    /// A proxy has the resolution that a real texture would get (8.22).
    fn texture_bits(&self, internal: InternalFormat) -> [u8; 4] {
        let (target, nothing) = (gl::PROXY_TEXTURE_2D, glow::PixelUnpackData::Slice(None));
        let format = if internal.is_depth() { gl::DEPTH_COMPONENT } else { gl::RGBA };
        let first = match internal.base {
            gl::LUMINANCE | gl::LUMINANCE_ALPHA => gl::TEXTURE_LUMINANCE_SIZE,
            gl::INTENSITY => gl::TEXTURE_INTENSITY_SIZE,
            gl::DEPTH_COMPONENT => gl::TEXTURE_DEPTH_SIZE,
            _ => gl::TEXTURE_RED_SIZE,
        };
        // SAFETY: the context is current, and a proxy reads no memory.
        unsafe {
            self.core.tex_image_2d(
                target,
                0,
                internal.gl as i32,
                8,
                2,
                0,
                format,
                gl::UNSIGNED_BYTE,
                nothing,
            );
            [first, gl::TEXTURE_GREEN_SIZE, gl::TEXTURE_BLUE_SIZE, gl::TEXTURE_ALPHA_SIZE].map(
                |pname| self.core.get_tex_level_parameter_i32(target, 0, pname).clamp(0, 32) as u8,
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("1.1.0", Some((1, 1)))]
    #[case("4.5 (Compatibility Profile) Mesa 22.3.6", Some((4, 5)))]
    #[case("2.1 ATI-4.14.1", Some((2, 1)))]
    #[case("4.6.0 NVIDIA 550.54", Some((4, 6)))]
    #[case("", None)]
    #[case("four.five", None)]
    fn versions_are_read_from_the_start(#[case] text: &str, #[case] expected: Option<(u32, u32)>) {
        assert_eq!(super::version(text), expected);
    }
}
