//! From a call to its entry point.

use super::Functions;
use super::guarded::Pointer;
use glow::{HasContext, PixelPackData, PixelUnpackData};
use pixelproof_oracle::Call::{self, *};
use std::num::NonZeroU32;

impl Pointer {
    /// # Safety
    ///
    /// The pointer must be the arena's latest, and only one slice of it may be alive.
    #[allow(clippy::mut_from_ref)]
    unsafe fn slice<T>(&self) -> &mut [T] {
        // SAFETY: the arena aligned this many bytes for any element, and nothing else uses them.
        unsafe {
            std::slice::from_raw_parts_mut(self.raw.cast(), self.size.unwrap_or(0) / size_of::<T>())
        }
    }

    /// # Safety
    ///
    /// As for [`Self::slice`].
    unsafe fn pack(&self) -> PixelPackData<'_> {
        match self.size {
            // SAFETY: passed on to the caller.
            Some(_) => PixelPackData::Slice(Some(unsafe { self.slice() })),
            None => PixelPackData::BufferOffset(self.raw as u32),
        }
    }

    /// # Safety
    ///
    /// As for [`Self::slice`].
    unsafe fn unpack(&self) -> PixelUnpackData<'_> {
        match self.size {
            // SAFETY: passed on to the caller.
            Some(_) => PixelUnpackData::Slice(Some(unsafe { self.slice() })),
            None => PixelUnpackData::BufferOffset(self.raw as u32),
        }
    }
}

impl Functions {
    /// Makes the call, and returns its return value or 0.
    ///
    /// # Safety
    ///
    /// The context must be current and have the function. `pointer` must be the call's own, and
    /// lead to as much memory as the call may touch.
    #[rustfmt::skip]
    pub(super) unsafe fn send(&self, call: &Call, pointer: &Pointer, framebuffers: [Option<glow::Framebuffer>; 2]) -> u32 {
        let (core, old, raw) = (&self.core, &self.legacy, pointer.raw);
        // SAFETY: passed on to the caller.
        unsafe {
            match *call {
                GetError {} => return core.get_error(),
                IsEnabled { cap } => return old.IsEnabled(cap).into(),

                PixelMapfv { map, size, .. } => old.PixelMapfv(map, size, raw.cast()),
                PixelMapuiv { map, size, .. } => old.PixelMapuiv(map, size, raw.cast()),
                PixelMapusv { map, size, .. } => old.PixelMapusv(map, size, raw.cast()),
                GetPixelMapfv { map, .. } => old.GetPixelMapfv(map, raw.cast()),
                GetPixelMapuiv { map, .. } => old.GetPixelMapuiv(map, raw.cast()),
                GetPixelMapusv { map, .. } => old.GetPixelMapusv(map, raw.cast()),
                GetnPixelMapfv { map, buf_size, .. } => old.GetnPixelMapfv(map, buf_size, raw.cast()),
                GetnPixelMapuiv { map, buf_size, .. } => old.GetnPixelMapuiv(map, buf_size, raw.cast()),
                GetnPixelMapusv { map, buf_size, .. } => old.GetnPixelMapusv(map, buf_size, raw.cast()),
                GetnPixelMapfvARB { map, buf_size, .. } => old.GetnPixelMapfvARB(map, buf_size, raw.cast()),
                GetnPixelMapuivARB { map, buf_size, .. } => old.GetnPixelMapuivARB(map, buf_size, raw.cast()),
                GetnPixelMapusvARB { map, buf_size, .. } => old.GetnPixelMapusvARB(map, buf_size, raw.cast()),
                PolygonStipple { .. } => old.PolygonStipple(raw.cast()),
                GetPolygonStipple { .. } => old.GetPolygonStipple(raw.cast()),
                GetnPolygonStipple { buf_size, .. } => old.GetnPolygonStipple(buf_size, raw.cast()),
                GetnPolygonStippleARB { buf_size, .. } => old.GetnPolygonStippleARB(buf_size, raw.cast()),

                PixelStorei { pname, param } => core.pixel_store_i32(pname, param),
                PixelStoref { pname, param } => old.PixelStoref(pname, param),
                PixelTransferi { pname, param } => old.PixelTransferi(pname, param),
                PixelTransferf { pname, param } => old.PixelTransferf(pname, param),
                PixelZoom { x, y } => old.PixelZoom(x, y),
                GetBooleanv { pname, .. } => old.GetBooleanv(pname, raw.cast()),
                GetIntegerv { pname, .. } => core.get_parameter_i32_slice(pname, pointer.slice()),
                GetFloatv { pname, .. } => core.get_parameter_f32_slice(pname, pointer.slice()),
                GetDoublev { pname, .. } => old.GetDoublev(pname, raw.cast()),
                Enable { cap } => core.enable(cap),
                Disable { cap } => core.disable(cap),
                Flush {} => core.flush(),
                Finish {} => core.finish(),

                DrawPixels { width, height, format, ty, .. } => old.DrawPixels(width, height, format, ty, raw),
                ReadPixels { x, y, width, height, format, ty, .. } => core.read_pixels(x, y, width, height, format, ty, pointer.pack()),
                CopyPixels { x, y, width, height, buffer } => old.CopyPixels(x, y, width, height, buffer),
                Bitmap { width, height, xorig, yorig, xmove, ymove, .. } => old.Bitmap(width, height, xorig, yorig, xmove, ymove, raw.cast()),
                RasterPos2f { x, y } => old.RasterPos2f(x, y),
                RasterPos2i { x, y } => old.RasterPos2i(x, y),
                RasterPos3f { x, y, z } => old.RasterPos3f(x, y, z),
                WindowPos2f { x, y } => old.WindowPos2f(x, y),
                WindowPos2i { x, y } => old.WindowPos2i(x, y),

                TexImage1D { target, level, internal_format, width, border, format, ty, .. } => old.TexImage1D(target, level, internal_format as i32, width, border, format, ty, raw),
                TexImage2D { target, level, internal_format, width, height, border, format, ty, .. } => core.tex_image_2d(target, level, internal_format as i32, width, height, border, format, ty, pointer.unpack()),
                TexSubImage1D { target, level, xoffset, width, format, ty, .. } => old.TexSubImage1D(target, level, xoffset, width, format, ty, raw),
                TexSubImage2D { target, level, xoffset, yoffset, width, height, format, ty, .. } => core.tex_sub_image_2d(target, level, xoffset, yoffset, width, height, format, ty, pointer.unpack()),
                CopyTexImage1D { target, level, internal_format, x, y, width, border } => old.CopyTexImage1D(target, level, internal_format, x, y, width, border),
                CopyTexImage2D { target, level, internal_format, x, y, width, height, border } => core.copy_tex_image_2d(target, level, internal_format, x, y, width, height, border),
                CopyTexSubImage1D { target, level, xoffset, x, y, width } => old.CopyTexSubImage1D(target, level, xoffset, x, y, width),
                CopyTexSubImage2D { target, level, xoffset, yoffset, x, y, width, height } => core.copy_tex_sub_image_2d(target, level, xoffset, yoffset, x, y, width, height),
                GetTexImage { target, level, format, ty, .. } => core.get_tex_image(target, level, format, ty, pointer.pack()),
                BindTexture { target, texture } => core.bind_texture(target, NonZeroU32::new(texture).map(glow::NativeTexture)),
                DeleteTextures { count, .. } => old.DeleteTextures(count, raw.cast()),

                Begin { mode } => old.Begin(mode),
                End {} => old.End(),
                Vertex2f { x, y } => old.Vertex2f(x, y),
                Vertex2i { x, y } => old.Vertex2i(x, y),
                Rectf { x1, y1, x2, y2 } => old.Rectf(x1, y1, x2, y2),
                Recti { x1, y1, x2, y2 } => old.Recti(x1, y1, x2, y2),
                PolygonMode { face, mode } => core.polygon_mode(face, mode),
                Color3f { red, green, blue } => old.Color3f(red, green, blue),
                Color4f { red, green, blue, alpha } => old.Color4f(red, green, blue, alpha),
                Color3ub { red, green, blue } => old.Color3ub(red, green, blue),
                Color4ub { red, green, blue, alpha } => old.Color4ub(red, green, blue, alpha),
                Indexi { index } => old.Indexi(index),

                Clear { mask } => core.clear(mask),
                ClearColor { red, green, blue, alpha } => core.clear_color(red, green, blue, alpha),
                ClearDepth { depth } => core.clear_depth_f64(depth),
                ClearStencil { stencil } => core.clear_stencil(stencil),
                ClearIndex { index } => old.ClearIndex(index),
                ColorMask { red, green, blue, alpha } => old.ColorMask(red, green, blue, alpha),
                DepthMask { flag } => old.DepthMask(flag),
                StencilMask { mask } => core.stencil_mask(mask),
                DepthFunc { func } => core.depth_func(func),
                Scissor { x, y, width, height } => core.scissor(x, y, width, height),
                BindFramebuffer { target, framebuffer } => core.bind_framebuffer(target, framebuffers[usize::from(framebuffer != 0)]),

                BindBuffer { target, buffer } => core.bind_buffer(target, NonZeroU32::new(buffer).map(glow::NativeBuffer)),
                BufferData { target, size, usage, .. } => old.BufferData(target, size as isize, raw, usage),
                BufferSubData { target, offset, size, .. } => old.BufferSubData(target, offset as isize, size as isize, raw),
                GetBufferSubData { target, offset, size, .. } => old.GetBufferSubData(target, offset as isize, size as isize, raw),
                DeleteBuffers { count, .. } => old.DeleteBuffers(count, raw.cast()),

                NewList { list, mode } => old.NewList(list, mode),
                EndList {} => old.EndList(),
                CallList { list } => old.CallList(list),
                DeleteLists { list, range } => old.DeleteLists(list, range),
                PushAttrib { mask } => old.PushAttrib(mask),
                PopAttrib {} => old.PopAttrib(),
                PushClientAttrib { mask } => old.PushClientAttrib(mask),
                PopClientAttrib {} => old.PopClientAttrib(),
                _ => unimplemented!("{} has no entry in the runner's dispatch", call.name()),
            }
        }
        0
    }
}
