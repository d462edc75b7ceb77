//! The families of functions, and the part that each plays in a script.

use pixelproof_oracle::internal::{Format, Group, SIGNATURES, Signature};
use pixelproof_oracle::{Call, Call::*, Sink, gl};
use std::sync::LazyLock;

/// The name that a function shares with its forms for other types and dimensions.
pub(crate) fn family(function: &'static str) -> &'static str {
    const STEMS: [&str; 16] = [
        "glPixelMap",
        "glGetPixelMap",
        "glPixelStore",
        "glPixelTransfer",
        "glRasterPos",
        "glWindowPos",
        "glVertex",
        "glTexCoord",
        "glTexEnv",
        "glTexParameter",
        "glFog",
        "glColorMask",
        "glColor",
        "glTexImage",
        "glCopyTexImage",
        "glRect",
    ];
    match function {
        "glEnd" => "glRect",
        "glGetBooleanv" | "glGetIntegerv" | "glGetFloatv" | "glGetDoublev" => "glGet",
        _ if function.starts_with("glTexSubImage") => "glTexImage",
        _ if function.starts_with("glCopyTexSubImage") => "glCopyTexImage",
        _ if function.starts_with("glGetnPixelMap") && function.ends_with("ARB") => {
            "glGetnPixelMapARB"
        }
        _ if function.starts_with("glGetnPixelMap") => "glGetnPixelMap",
        _ => STEMS.into_iter().find(|stem| function.starts_with(stem)).unwrap_or(function),
    }
}

/// The part that a call plays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Reads or writes pixels, a map or the stipple, or restores state.
    Action,
    /// Returns one piece of state.
    Query,
    /// Opens or closes a list, a primitive or a push, or binds or fills an object.
    Structure,
    /// Says where or in what colour something is drawn.
    Scenery,
    /// Sets state that changes what actions do.
    Setting,
}

pub(crate) fn role(call: &Call) -> Role {
    static ROLES: LazyLock<Vec<Role>> = LazyLock::new(|| SIGNATURES.iter().map(role_of).collect());
    ROLES[call.signature().number]
}

fn role_of(function: &Signature) -> Role {
    match family(function.name) {
        "glGet" | "glGetError" | "glIsEnabled" | "glCheckFramebufferStatus" => Role::Query,
        "glNewList" | "glEndList" | "glCallList" | "glDeleteLists" | "glBegin" | "glPushAttrib"
        | "glPushClientAttrib" | "glBindBuffer" | "glBufferData" | "glBufferSubData"
        | "glDeleteBuffers" | "glUnmapBuffer" | "glBindTexture" | "glDeleteTextures"
        | "glBindFramebuffer" | "glFlush" | "glFinish" => Role::Structure,
        "glRasterPos" | "glWindowPos" | "glVertex" | "glTexCoord" | "glColor" | "glIndexi"
        | "glClearColor" | "glClearDepth" | "glClearStencil" | "glClearIndex" | "glScissor"
        | "glViewport" | "glDepthFunc" | "glAlphaFunc" | "glStencilFunc" | "glStencilOp"
        | "glBlendFunc" | "glLogicOp" | "glFog" | "glTexEnv" | "glTexParameter" | "glCullFace" => {
            Role::Scenery
        }
        "glRect" | "glClear" | "glCopyPixels" | "glCopyTexImage" | "glPopAttrib"
        | "glPopClientAttrib" | "glMapBuffer" | "SwapBuffers" => Role::Action,
        _ if has_pointer(function) => Role::Action,
        _ => Role::Setting,
    }
}

fn has_pointer(function: &Signature) -> bool {
    function.params.iter().any(|(_, param)| param.is_input() || param.is_output())
}

/// Whether a call only gives something back, and so should change nothing.
pub(crate) fn only_observes(call: &Call) -> bool {
    role(call) == Role::Query || matches!(call.sink(), Some((_, Sink::Filled(_))))
}

/// Whether the call reads an image, a map or the stipple through a pointer.
pub(crate) fn unpacks(call: &Call) -> bool {
    role(call) == Role::Action && call.signature().params.iter().any(|(_, param)| param.is_input())
}

/// Whether the call writes one through a pointer.
pub(crate) fn packs(call: &Call) -> bool {
    role(call) == Role::Action && call.signature().params.iter().any(|(_, param)| param.is_output())
}

/// Whether the call draws at the raster position.
pub(crate) fn uses_raster(call: &Call) -> bool {
    matches!(call, DrawPixels { .. } | CopyPixels { .. } | Bitmap { .. })
}

/// Whether the call sets or moves the raster position.
pub(crate) fn moves_raster(call: &Call) -> bool {
    match *call {
        Bitmap { xmove, ymove, .. } => (xmove, ymove) != (0.0, 0.0),
        _ => matches!(family(call.name()), "glRasterPos" | "glWindowPos"),
    }
}

pub(crate) fn argument(call: &Call, param: &str) -> Option<u32> {
    call.number(param).map(|value| value as u32)
}

/// The kind of pixels that a call handles.
pub(crate) fn group(call: &Call) -> Option<Group> {
    let is_depth = |format: u32| gl::describe(format).contains("DEPTH");
    match call {
        CopyPixels { buffer: gl::DEPTH, .. } => Some(Group::Depth),
        CopyPixels { buffer: gl::STENCIL, .. } => Some(Group::Stencil),
        CopyPixels { buffer: gl::DEPTH_STENCIL, .. } => Some(Group::DepthStencil),
        CopyPixels { .. } => Some(Group::Color),
        _ if family(call.name()) == "glCopyTexImage" => {
            let is_depth = argument(call, "internal_format").is_some_and(is_depth);
            Some(if is_depth { Group::Depth } else { Group::Color })
        }
        _ => Some(Format::from_gl(argument(call, "format")?)?.group),
    }
}

/// The most ordinary format of a kind of pixels, and its ordinary types, the first preferred.
pub(crate) fn ordinary(group: Group) -> (u32, &'static [u32]) {
    match group {
        Group::Color => (gl::RGBA, &[gl::UNSIGNED_BYTE]),
        Group::ColorIndex => (gl::COLOR_INDEX, &[gl::UNSIGNED_BYTE]),
        Group::Stencil => (gl::STENCIL_INDEX, &[gl::UNSIGNED_BYTE]),
        Group::Depth => (gl::DEPTH_COMPONENT, &[gl::UNSIGNED_INT, gl::FLOAT]),
        _ => (gl::DEPTH_STENCIL, &[gl::UNSIGNED_INT_24_8]),
    }
}
