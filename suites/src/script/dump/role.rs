//! What a function of any version or extension has to do with the things that are judged.

use crate::script::harmless::{changes_matrix, is_harmless, is_of_family};
use crate::script::spelling::core_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It changes nothing, or nothing that is judged.
    Query,
    MatrixMode,
    PushMatrix,
    PopMatrix,
    LoadIdentity,
    ChangeMatrix,
    Begin,
    Vertex,
    End,
    /// It draws a whole primitive, or many.
    Draw,
    RasterPos,
    WindowPos,
    DrawPixels,
    Bitmap,
    CopyPixels,
    ReadPixels,
    Clear,
    BindFramebuffer,
    /// It is about the framebuffer that is bound.
    OfFramebuffer,
    ActiveTexture,
    BindTexture,
    /// It gives a texture all or some of its contents.
    FillTexture {
        is_whole: bool,
        is_copy: bool,
    },
    ReadTexture,
    BindBuffer,
    FillBuffer {
        is_whole: bool,
    },
    MapBuffer,
    ReadBuffer,
    SetMap,
    GetMap,
    SetStipple,
    GetStipple,
    /// It sets how images are stored or transferred.
    PixelMode,
    Enable,
    Disable,
    PushAttrib,
    PopAttrib,
    NewList,
    EndList,
    CallLists,
    /// Anything else, which is taken to change what is drawn.
    State,
}

#[rustfmt::skip]
const DRAWING: [&str; 13] = [
    "glDrawArrays", "glDrawElements", "glDrawRange", "glDrawTransform", "glMultiDraw", "glEvalMesh",
    "glRect", "glAccum", "glBlit", "glClearBuffer", "glDispatch", "glInvalidate", "glDiscard",
];

#[rustfmt::skip]
const WITHOUT_EFFECT: [&str; 27] = [
    "glGet", "glIs", "glAre", "glGen", "glCreate", "glDelete", "glCheck", "glFlush", "glFinish",
    "glUniform", "glProgram", "glShader", "glVertexAttrib", "glVertexArray", "glVertexBinding",
    "glRenderbuffer", "glBindRenderbuffer", "glSampler", "glObject", "glLabel", "glListBase",
    "glLock", "glUnlock", "glColorTable", "glConvolution", "glHistogram", "glMinmax",
];

impl Role {
    pub fn of(name: &str) -> Self {
        let core = core_name(name);
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| core.starts_with(prefix));
        let has = |part: &str| core.contains(part);
        let is_among = |families: &[&str]| families.iter().any(|family| is_of_family(core, family));
        match core {
            "glMatrixMode" => Self::MatrixMode,
            "glPushMatrix" => Self::PushMatrix,
            "glPopMatrix" => Self::PopMatrix,
            "glLoadIdentity" => Self::LoadIdentity,
            "glBegin" => Self::Begin,
            "glEnd" => Self::End,
            "glDrawPixels" => Self::DrawPixels,
            "glBitmap" => Self::Bitmap,
            "glCopyPixels" => Self::CopyPixels,
            "glReadPixels" | "glReadnPixels" => Self::ReadPixels,
            "glClear" => Self::Clear,
            "glBindFramebuffer" => Self::BindFramebuffer,
            "glDrawBuffer" | "glDrawBuffers" | "glReadBuffer" | "glCheckFramebufferStatus" => {
                Self::OfFramebuffer
            }
            "glActiveTexture" => Self::ActiveTexture,
            "glBindTexture" => Self::BindTexture,
            "glGetTexImage" | "glGetnTexImage" | "glGetTextureImage" => Self::ReadTexture,
            "glGenerateMipmap" => Self::FillTexture { is_whole: false, is_copy: false },
            "glBindBuffer" => Self::BindBuffer,
            "glBufferData" | "glBufferStorage" => Self::FillBuffer { is_whole: true },
            "glBufferSubData" | "glCopyBufferSubData" => Self::FillBuffer { is_whole: false },
            "glMapBuffer" | "glMapBufferRange" => Self::MapBuffer,
            "glUnmapBuffer" | "glGetBufferSubData" => Self::ReadBuffer,
            "glPolygonStipple" => Self::SetStipple,
            "glGetPolygonStipple" | "glGetnPolygonStipple" => Self::GetStipple,
            "glEnable" => Self::Enable,
            "glDisable" => Self::Disable,
            "glPushAttrib" => Self::PushAttrib,
            "glPopAttrib" => Self::PopAttrib,
            "glNewList" => Self::NewList,
            "glEndList" => Self::EndList,
            "glCallList" | "glCallLists" => Self::CallLists,
            // The writes to a mapped buffer, which has been given up by then.
            "memcpy" => Self::Query,
            _ if changes_matrix(name) => Self::ChangeMatrix,
            _ if is_among(&["glVertex", "glArrayElement", "glEvalCoord", "glEvalPoint"]) => {
                Self::Vertex
            }
            _ if starts(&["glRasterPos"]) => Self::RasterPos,
            _ if starts(&["glWindowPos"]) => Self::WindowPos,
            _ if starts(&["glPixelMap"]) => Self::SetMap,
            _ if starts(&["glGetPixelMap", "glGetnPixelMap"]) => Self::GetMap,
            _ if starts(&["glPixel", "glClampColor"]) => Self::PixelMode,
            _ if starts(&["glFramebuffer"]) => Self::OfFramebuffer,
            _ if starts(&DRAWING) => Self::Draw,
            _ if starts(&WITHOUT_EFFECT) || is_harmless(name) => Self::Query,
            _ if has("Tex") && (has("Image") || has("Storage")) => {
                Self::FillTexture { is_whole: !has("Sub"), is_copy: has("Copy") }
            }
            _ => Self::State,
        }
    }
}
