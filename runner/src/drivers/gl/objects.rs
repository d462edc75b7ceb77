//! Framebuffer objects: the one that scripts call 1, and one that stands in for a window.

use super::context::Context;
use glow::HasContext;
use pixelproof_oracle::{Profile, gl};

const ENTRY_POINTS: [&str; 8] = [
    "glGenFramebuffers",
    "glBindFramebuffer",
    "glDeleteFramebuffers",
    "glGenRenderbuffers",
    "glBindRenderbuffer",
    "glRenderbufferStorage",
    "glFramebufferRenderbuffer",
    "glCheckFramebufferStatus",
];

/// A renderbuffer's format, and where it is attached.
type Part = (u32, &'static [u32]);

const COLOR: Part = (gl::RGBA8, &[gl::COLOR_ATTACHMENT0]);
const DEPTH: &[u32] = &[gl::DEPTH_ATTACHMENT];

/// Best first. A driver may call any of them unsupported.
const LAYOUTS: [&[Part]; 5] = [
    &[COLOR, (gl::DEPTH24_STENCIL8, &[gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT])],
    &[COLOR, (gl::DEPTH_COMPONENT24, DEPTH), (gl::STENCIL_INDEX8, &[gl::STENCIL_ATTACHMENT])],
    &[COLOR, (gl::DEPTH_COMPONENT24, DEPTH)],
    &[COLOR, (gl::DEPTH_COMPONENT16, DEPTH)],
    &[COLOR],
];

pub(super) fn are_offered(context: &Context, profile: &Profile) -> bool {
    let extensions = ["GL_ARB_framebuffer_object", "GL_EXT_framebuffer_object"];
    (profile.version >= (3, 0) || extensions.iter().any(|name| profile.extensions.contains(*name)))
        && context.has(&ENTRY_POINTS)
}

/// A complete framebuffer object, which is left bound. They must be offered.
pub(super) fn create(
    context: &mut Context,
    [width, height]: [i32; 2],
) -> Option<glow::Framebuffer> {
    let core = &context.functions.core;
    // SAFETY: the context is current, and has these functions.
    let framebuffer = LAYOUTS.into_iter().find_map(|parts| unsafe {
        let framebuffer = core.create_framebuffer().ok()?;
        core.bind_framebuffer(gl::FRAMEBUFFER, Some(framebuffer));
        for (format, attachments) in parts {
            let storage = core.create_renderbuffer().ok();
            core.bind_renderbuffer(gl::RENDERBUFFER, storage);
            core.renderbuffer_storage(gl::RENDERBUFFER, *format, width, height);
            for attachment in *attachments {
                core.framebuffer_renderbuffer(
                    gl::FRAMEBUFFER,
                    *attachment,
                    gl::RENDERBUFFER,
                    storage,
                );
            }
        }
        if core.check_framebuffer_status(gl::FRAMEBUFFER) == gl::FRAMEBUFFER_COMPLETE {
            return Some(framebuffer);
        }
        core.bind_framebuffer(gl::FRAMEBUFFER, None);
        core.delete_framebuffer(framebuffer);
        None
    });
    context.drain_errors();
    framebuffer
}
