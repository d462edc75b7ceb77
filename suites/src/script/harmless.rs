//! The functions outside the model that cannot change anything that is judged.

use super::spelling::core_name;

/// Each is followed by a capital letter.
const WINDOW_SYSTEMS: [&str; 10] =
    ["glX", "egl", "wgl", "CGL", "glut", "glfw", "glew", "SDL_", "OSMesa", "X"];

/// Functions of those libraries that do draw.
const DRAWING: [&str; 7] = [
    "glutSolid",
    "glutWire",
    "glutBitmapChar",
    "glutBitmapString",
    "glutStroke",
    "glXUseXFont",
    "wglUseFont",
];

/// Without the letters that give the count and type of their arguments. What some of them set
/// takes effect only through a capability or a call that is itself outside the model.
#[rustfmt::skip]
const FAMILIES: &[&str] = &[
    "glHint", "glMatrixMode", "glLoadIdentity", "glPushMatrix", "glPopMatrix",
    "glNormal", "glMaterial", "glLight", "glLightModel", "glColorMaterial", "glTexGen",
    "glClipPlane", "glLineStipple", "glPolygonOffset", "glSampleCoverage", "glSecondaryColor",
    "glClearAccum", "glMap", "glMapGrid", "glPrioritizeTextures",
    "glVertexPointer", "glColorPointer", "glNormalPointer", "glTexCoordPointer", "glIndexPointer",
    "glInterleavedArrays", "glEnableClientState", "glDisableClientState", "glClientActiveTexture",
    "glVertexAttribPointer", "glEnableVertexAttribArray", "glDisableVertexAttribArray",
    "glGenVertexArrays", "glBindVertexArray", "glDeleteVertexArrays",
    "glCreateShader", "glShaderSource", "glCompileShader", "glDeleteShader", "glCreateProgram",
    "glAttachShader", "glDetachShader", "glLinkProgram", "glValidateProgram", "glDeleteProgram",
    "glBindAttribLocation", "glBindFragDataLocation", "glUniform", "glUniformMatrix",
    "glGenQueries", "glBeginQuery", "glEndQuery", "glDeleteQueries", "glQueryCounter",
    "glFenceSync", "glClientWaitSync", "glWaitSync", "glDeleteSync", "glMemoryBarrier",
    "glDebugMessageCallback", "glDebugMessageControl", "glDebugMessageInsert", "glObjectLabel",
    "glPushDebugGroup", "glPopDebugGroup", "glInsertEventMarker", "glPushGroupMarker",
    "glPopGroupMarker", "glStringMarkerGREMEDY", "glFrameTerminatorGREMEDY",
    "glInitNames", "glPushName", "glPopName", "glLoadName", "glSelectBuffer", "glFeedbackBuffer",
    "glGetString", "glGetTexParameter", "glGetTexLevelParameter", "glGetBufferParameter",
    "glGetShader", "glGetProgram", "glGetShaderInfoLog", "glGetProgramInfoLog",
    "glGetUniformLocation", "glGetAttribLocation", "glIsTexture", "glIsBuffer", "glIsList",
    "gluErrorString", "gluGetString",
];

#[rustfmt::skip]
const MATRIX_CHANGES: [&str; 13] = [
    "glOrtho", "glFrustum", "glTranslate", "glRotate", "glScale", "glLoadMatrix", "glMultMatrix",
    "glLoadTransposeMatrix", "glMultTransposeMatrix", "gluOrtho2D", "gluPerspective", "gluLookAt",
    "gluPickMatrix",
];

/// The calls that keep glMatrixMode and its like from being harmless.
pub(super) fn changes_matrix(name: &str) -> bool {
    MATRIX_CHANGES.iter().any(|family| is_of_family(name, family))
}

pub(super) fn is_window_system(name: &str) -> bool {
    let is_of = |prefix: &&str| {
        name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(char::is_uppercase))
    };
    // `XYZ(...)` is more likely a macro that was not pasted than a function of Xlib.
    WINDOW_SYSTEMS.iter().any(is_of)
        && name.contains(char::is_lowercase)
        && !DRAWING.iter().any(|prefix| name.starts_with(prefix))
}

/// Whether `name` is `family`, or that with the count and type of its arguments, as in `3fv`.
pub(super) fn is_of_family(name: &str, family: &str) -> bool {
    let is_suffix = |rest: &str| rest.bytes().all(|byte| b"1234xbsifduv".contains(&byte));
    core_name(name).strip_prefix(family).is_some_and(is_suffix)
}

pub(super) fn is_harmless(name: &str) -> bool {
    is_window_system(name) || FAMILIES.iter().any(|family| is_of_family(name, family))
}
