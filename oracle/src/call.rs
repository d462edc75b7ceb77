//! Every call that the oracle knows, declared once. Parsing, printing and C export follow from it.

use crate::signature::{Arg, Argument, Param, Signature};
use crate::{Sink, Source};

#[rustfmt::skip]
macro_rules! rust_type {
    (Enum) => { u32 }; (Primitive) => { u32 }; (ServerMask) => { u32 }; (ClientMask) => { u32 };
    (Boolean) => { u8 }; (Ubyte) => { u8 }; (Int) => { i32 }; (Uint) => { u32 };
    (Float) => { f32 }; (Double) => { f64 };
    (InBytes) => { Source }; (InUshorts) => { Source }; (InUints) => { Source };
    (InFloats) => { Source }; (InPixels) => { Source };
    ($output:ident) => { Sink };
}

macro_rules! calls {
    ($($function:ident($($param:ident: $kind:ident),*);)*) => {
        /// One OpenGL call. Variants and fields are the C function's name and parameters, with
        /// `ty` for `type`. Enums are raw, since a bad one may be the point of the call.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub enum Call {
            $($function { $($param: rust_type!($kind)),* },)*
        }

        #[allow(clippy::upper_case_acronyms)]
        enum Position { $($function),* }

        /// The signature of every call.
        pub static SIGNATURES: &[Signature] = &[$(Signature {
            name: concat!("gl", stringify!($function)),
            number: Position::$function as usize,
            params: &[$((stringify!($param), Param::$kind)),*],
            build: |args| {
                let mut _args = args.into_iter();
                Some(Call::$function { $($param: Argument::from_arg(_args.next()?)?),* })
            },
        }),*];

        impl Call {
            #[doc(hidden)]
            pub fn signature(&self) -> &'static Signature {
                match self {
                    $(Self::$function { .. } => &SIGNATURES[Position::$function as usize],)*
                }
            }

            #[doc(hidden)]
            pub fn args(&self) -> Vec<Arg> {
                match self {
                    $(Self::$function { $($param),* } => vec![$($param.to_arg()),*],)*
                }
            }
        }
    };
}

calls! {
    PixelMapfv(map: Enum, size: Int, values: InFloats);
    PixelMapuiv(map: Enum, size: Int, values: InUints);
    PixelMapusv(map: Enum, size: Int, values: InUshorts);
    GetPixelMapfv(map: Enum, values: OutFloats);
    GetPixelMapuiv(map: Enum, values: OutUints);
    GetPixelMapusv(map: Enum, values: OutUshorts);
    GetnPixelMapfv(map: Enum, buf_size: Int, values: OutFloats);
    GetnPixelMapuiv(map: Enum, buf_size: Int, values: OutUints);
    GetnPixelMapusv(map: Enum, buf_size: Int, values: OutUshorts);
    GetnPixelMapfvARB(map: Enum, buf_size: Int, values: OutFloats);
    GetnPixelMapuivARB(map: Enum, buf_size: Int, values: OutUints);
    GetnPixelMapusvARB(map: Enum, buf_size: Int, values: OutUshorts);

    PolygonStipple(mask: InBytes);
    GetPolygonStipple(mask: OutBytes);
    GetnPolygonStipple(buf_size: Int, mask: OutBytes);
    GetnPolygonStippleARB(buf_size: Int, mask: OutBytes);

    PixelStorei(pname: Enum, param: Int);
    PixelStoref(pname: Enum, param: Float);
    PixelTransferi(pname: Enum, param: Int);
    PixelTransferf(pname: Enum, param: Float);
    PixelZoom(x: Float, y: Float);

    GetError();
    GetBooleanv(pname: Enum, values: OutBytes);
    GetIntegerv(pname: Enum, values: OutInts);
    GetFloatv(pname: Enum, values: OutFloats);
    GetDoublev(pname: Enum, values: OutDoubles);
    IsEnabled(cap: Enum);
    Enable(cap: Enum);
    Disable(cap: Enum);
    Flush();
    Finish();

    DrawPixels(width: Int, height: Int, format: Enum, ty: Enum, pixels: InPixels);
    ReadPixels(x: Int, y: Int, width: Int, height: Int, format: Enum, ty: Enum, pixels: OutPixels);
    CopyPixels(x: Int, y: Int, width: Int, height: Int, buffer: Enum);
    Bitmap(width: Int, height: Int, xorig: Float, yorig: Float, xmove: Float, ymove: Float,
        bitmap: InBytes);
    RasterPos2f(x: Float, y: Float);
    RasterPos2i(x: Int, y: Int);
    RasterPos3f(x: Float, y: Float, z: Float);
    WindowPos2f(x: Float, y: Float);
    WindowPos2i(x: Int, y: Int);

    TexImage1D(target: Enum, level: Int, internal_format: Enum, width: Int, border: Int,
        format: Enum, ty: Enum, pixels: InPixels);
    TexImage2D(target: Enum, level: Int, internal_format: Enum, width: Int, height: Int,
        border: Int, format: Enum, ty: Enum, pixels: InPixels);
    TexSubImage1D(target: Enum, level: Int, xoffset: Int, width: Int, format: Enum, ty: Enum,
        pixels: InPixels);
    TexSubImage2D(target: Enum, level: Int, xoffset: Int, yoffset: Int, width: Int, height: Int,
        format: Enum, ty: Enum, pixels: InPixels);
    CopyTexImage1D(target: Enum, level: Int, internal_format: Enum, x: Int, y: Int, width: Int,
        border: Int);
    CopyTexImage2D(target: Enum, level: Int, internal_format: Enum, x: Int, y: Int, width: Int,
        height: Int, border: Int);
    CopyTexSubImage1D(target: Enum, level: Int, xoffset: Int, x: Int, y: Int, width: Int);
    CopyTexSubImage2D(target: Enum, level: Int, xoffset: Int, yoffset: Int, x: Int, y: Int,
        width: Int, height: Int);
    GetTexImage(target: Enum, level: Int, format: Enum, ty: Enum, pixels: OutPixels);
    BindTexture(target: Enum, texture: Uint);
    DeleteTextures(count: Int, textures: InUints);

    Begin(mode: Primitive);
    End();
    Vertex2f(x: Float, y: Float);
    Vertex2i(x: Int, y: Int);
    Rectf(x1: Float, y1: Float, x2: Float, y2: Float);
    Recti(x1: Int, y1: Int, x2: Int, y2: Int);
    PolygonMode(face: Enum, mode: Enum);
    Color3f(red: Float, green: Float, blue: Float);
    Color4f(red: Float, green: Float, blue: Float, alpha: Float);
    Color3ub(red: Ubyte, green: Ubyte, blue: Ubyte);
    Color4ub(red: Ubyte, green: Ubyte, blue: Ubyte, alpha: Ubyte);
    Indexi(index: Int);

    Clear(mask: ServerMask);
    ClearColor(red: Float, green: Float, blue: Float, alpha: Float);
    ClearDepth(depth: Double);
    ClearStencil(stencil: Int);
    ClearIndex(index: Float);
    ColorMask(red: Boolean, green: Boolean, blue: Boolean, alpha: Boolean);
    DepthMask(flag: Boolean);
    StencilMask(mask: Uint);
    DepthFunc(func: Enum);
    Scissor(x: Int, y: Int, width: Int, height: Int);
    BindFramebuffer(target: Enum, framebuffer: Uint);

    BindBuffer(target: Enum, buffer: Uint);
    BufferData(target: Enum, size: Int, data: InBytes, usage: Enum);
    BufferSubData(target: Enum, offset: Int, size: Int, data: InBytes);
    GetBufferSubData(target: Enum, offset: Int, size: Int, data: OutBytes);
    DeleteBuffers(count: Int, buffers: InUints);

    NewList(list: Uint, mode: Enum);
    EndList();
    CallList(list: Uint);
    DeleteLists(list: Uint, range: Int);
    PushAttrib(mask: ServerMask);
    PopAttrib();
    PushClientAttrib(mask: ClientMask);
    PopClientAttrib();
}
