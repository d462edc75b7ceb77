//! From a call to the code that models it.

use crate::buffers::BufSize;
use crate::errors::Step;
use crate::expectation::Answer;
use crate::state::StateType;
use crate::texture::{Place, Texels};
use crate::unpack::Fetched;
use crate::value::Value;
use crate::{Call, Element, Oracle, gl};

impl Call {
    /// Whether the call is one of the eleven that apply the transfer modes and the maps.
    #[doc(hidden)]
    #[rustfmt::skip]
    pub fn transfers_pixels(&self) -> bool {
        use Call::*;
        matches!(
            self,
            DrawPixels { .. } | ReadPixels { .. } | CopyPixels { .. }
                | TexImage1D { .. } | TexImage2D { .. } | TexSubImage1D { .. } | TexSubImage2D { .. }
                | CopyTexImage1D { .. } | CopyTexImage2D { .. }
                | CopyTexSubImage1D { .. } | CopyTexSubImage2D { .. }
        )
    }

    pub(crate) fn uses_bits(&self) -> bool {
        matches!(self, Self::Bitmap { .. } | Self::PolygonStipple { .. } | Self::Rectf { .. })
    }

    pub(crate) fn sets_client_state(&self) -> bool {
        use Call::*;
        matches!(
            self,
            PixelStorei { .. } | PixelStoref { .. } | PushClientAttrib { .. } | PopClientAttrib {}
        )
    }
}

impl Oracle {
    #[rustfmt::skip]
    pub(crate) fn dispatch(&mut self, call: &Call, data: &Fetched) -> Step<Answer> {
        use BufSize::{Arb, Core};
        use Call::*;
        const UINT: u32 = gl::UNSIGNED_INT;
        const USHORT: u32 = gl::UNSIGNED_SHORT;
        match *call {
            GetPixelMapfv { map, values } => self.get_pixel_map(map, gl::FLOAT, BufSize::None, values),
            GetPixelMapuiv { map, values } => self.get_pixel_map(map, UINT, BufSize::None, values),
            GetPixelMapusv { map, values } => self.get_pixel_map(map, USHORT, BufSize::None, values),
            GetnPixelMapfv { map, buf_size, values } => self.get_pixel_map(map, gl::FLOAT, Core(buf_size), values),
            GetnPixelMapuiv { map, buf_size, values } => self.get_pixel_map(map, UINT, Core(buf_size), values),
            GetnPixelMapusv { map, buf_size, values } => self.get_pixel_map(map, USHORT, Core(buf_size), values),
            GetnPixelMapfvARB { map, buf_size, values } => self.get_pixel_map(map, gl::FLOAT, Arb(buf_size), values),
            GetnPixelMapuivARB { map, buf_size, values } => self.get_pixel_map(map, UINT, Arb(buf_size), values),
            GetnPixelMapusvARB { map, buf_size, values } => self.get_pixel_map(map, USHORT, Arb(buf_size), values),
            GetPolygonStipple { mask } => self.get_polygon_stipple(BufSize::None, mask),
            GetnPolygonStipple { buf_size, mask } => self.get_polygon_stipple(Core(buf_size), mask),
            GetnPolygonStippleARB { buf_size, mask } => self.get_polygon_stipple(Arb(buf_size), mask),
            GetError {} => self.get_error(),
            GetBooleanv { pname, values } => self.get(pname, Element::Ubyte, values),
            GetIntegerv { pname, values } => self.get(pname, Element::Int, values),
            GetFloatv { pname, values } => self.get(pname, Element::Float, values),
            GetDoublev { pname, values } => self.get(pname, Element::Double, values),
            IsEnabled { cap } => self.is_enabled(cap),
            ReadPixels { x, y, width, height, format, ty, pixels } => self.read_pixels([x, y, width, height], (format, ty), pixels),
            GetTexImage { target, level, format, ty, pixels } => self.get_tex_image(Place { wanted: None, target, level }, (format, ty), pixels),
            GetBufferSubData { target, offset, size, data } => self.get_buffer_sub_data(target, offset, size, data),
            _ => self.command(call, data).map(|()| Answer::Nothing),
        }
    }

    /// The calls that give nothing back.
    #[rustfmt::skip]
    fn command(&mut self, call: &Call, fetched: &Fetched) -> Step {
        use Call::*;
        use StateType::{Float, Integer};
        let line = |target: u32, level: i32| Place { wanted: Some(gl::TEXTURE_1D), target, level };
        let plane = |target: u32, level: i32| Place { wanted: Some(gl::TEXTURE_2D), target, level };
        let memory = |format: u32, ty: u32| Texels::Memory((format, ty), fetched);
        match *call {
            PixelMapfv { map, size, .. } => self.pixel_map(map, size, Element::Float, fetched),
            PixelMapuiv { map, size, .. } => self.pixel_map(map, size, Element::Uint, fetched),
            PixelMapusv { map, size, .. } => self.pixel_map(map, size, Element::Ushort, fetched),
            PolygonStipple { .. } => self.polygon_stipple(fetched),
            PixelStorei { pname, param } => self.pixel_store(pname, param.into(), Integer),
            PixelStoref { pname, param } => self.pixel_store(pname, param.into(), Float),
            PixelTransferi { pname, param } => self.pixel_transfer(pname, param.into(), Integer),
            PixelTransferf { pname, param } => self.pixel_transfer(pname, param.into(), Float),
            PixelZoom { x, y } => self.pixel_zoom([x, y].map(f64::from)),
            Enable { cap } => self.enable(cap, true),
            Disable { cap } => self.enable(cap, false),
            Flush {} | Finish {} => self.checks().finish(),

            DrawPixels { width, height, format, ty, .. } => self.draw_pixels(width, height, (format, ty), fetched),
            CopyPixels { x, y, width, height, buffer } => self.copy_pixels(x, y, width, height, buffer),
            Bitmap { width, height, xorig, yorig, xmove, ymove, .. } => self.bitmap(width, height, [xorig, yorig, xmove, ymove].map(f64::from), fetched),
            RasterPos2f { x, y } => self.raster_pos([x, y, 0.0].map(f64::from)),
            RasterPos2i { x, y } => self.raster_pos([x, y, 0].map(f64::from)),
            RasterPos3f { x, y, z } => self.raster_pos([x, y, z].map(f64::from)),
            WindowPos2f { x, y } => self.window_pos([x, y].map(f64::from)),
            WindowPos2i { x, y } => self.window_pos([x, y].map(f64::from)),

            TexImage1D { target, level, internal_format, width, border, format, ty, .. } => self.tex_image(line(target, level), internal_format, (width, 1), border, memory(format, ty)),
            TexImage2D { target, level, internal_format, width, height, border, format, ty, .. } => self.tex_image(plane(target, level), internal_format, (width, height), border, memory(format, ty)),
            CopyTexImage1D { target, level, internal_format, x, y, width, border } => self.tex_image(line(target, level), internal_format, (width, 1), border, Texels::Framebuffer(x, y)),
            CopyTexImage2D { target, level, internal_format, x, y, width, height, border } => self.tex_image(plane(target, level), internal_format, (width, height), border, Texels::Framebuffer(x, y)),
            TexSubImage1D { target, level, xoffset, width, format, ty, .. } => self.tex_sub_image(line(target, level), (xoffset, 0), (width, 1), memory(format, ty)),
            TexSubImage2D { target, level, xoffset, yoffset, width, height, format, ty, .. } => self.tex_sub_image(plane(target, level), (xoffset, yoffset), (width, height), memory(format, ty)),
            CopyTexSubImage1D { target, level, xoffset, x, y, width } => self.tex_sub_image(line(target, level), (xoffset, 0), (width, 1), Texels::Framebuffer(x, y)),
            CopyTexSubImage2D { target, level, xoffset, yoffset, x, y, width, height } => self.tex_sub_image(plane(target, level), (xoffset, yoffset), (width, height), Texels::Framebuffer(x, y)),
            BindTexture { target, texture } => self.bind_texture(target, texture),
            DeleteTextures { count, ref textures } => self.delete_textures(count, textures),

            Begin { mode } => self.begin(mode),
            End {} => self.end(),
            Vertex2f { x, y } => self.vertex([x, y].map(f64::from)),
            Vertex2i { x, y } => self.vertex([x, y].map(f64::from)),
            Rectf { x1, y1, x2, y2 } => self.rect([x1, y1, x2, y2].map(f64::from)),
            Recti { x1, y1, x2, y2 } => self.rect([x1, y1, x2, y2].map(f64::from)),
            PolygonMode { face, mode } => self.polygon_mode(face, mode),
            Color3f { red, green, blue } => self.color([red, green, blue, 1.0]),
            Color4f { red, green, blue, alpha } => self.color([red, green, blue, alpha]),
            Color3ub { red, green, blue } => self.color_bytes([red, green, blue, 255]),
            Color4ub { red, green, blue, alpha } => self.color_bytes([red, green, blue, alpha]),
            Indexi { index } => self.index(index),

            Clear { mask } => self.clear(mask),
            ClearColor { red, green, blue, alpha } => {
                let color = [red, green, blue, alpha].map(|given| self.component(given));
                self.set(|render| render.clear.color = color)
            }
            ClearDepth { depth } => {
                let depth = self.component(depth);
                self.set(|render| render.clear_depth = depth)
            }
            ClearStencil { stencil } => self.set(|render| render.clear_stencil = stencil),
            ClearIndex { index } => self.set(|render| render.clear.index = Value::exact(index.into())),
            ColorMask { red, green, blue, alpha } => self.set(|render| render.color_mask = [red, green, blue, alpha].map(|flag| flag != 0)),
            DepthMask { flag } => self.set(|render| render.depth_mask = flag != 0),
            StencilMask { mask } => self.set(|render| render.stencil_mask = mask),
            DepthFunc { func } => self.depth_func(func),
            Scissor { x, y, width, height } => self.scissor(x, y, width, height),
            BindFramebuffer { target, framebuffer } => self.bind_framebuffer(target, framebuffer),

            BindBuffer { target, buffer } => self.bind_buffer(target, buffer),
            BufferData { target, size, ref data, usage } => self.buffer_data(target, size, data, usage),
            BufferSubData { target, offset, size, ref data } => self.buffer_sub_data(target, offset, size, data),
            DeleteBuffers { count, ref buffers } => self.delete_buffers(count, buffers),

            NewList { list, mode } => self.new_list(list, mode),
            EndList {} => self.end_list(),
            CallList { list } => self.call_list(list),
            DeleteLists { list, range } => self.delete_lists(list, range),
            PushAttrib { mask } => self.push_attrib(mask),
            PopAttrib {} => self.pop_attrib(),
            PushClientAttrib { mask } => self.push_client_attrib(mask),
            PopClientAttrib {} => self.pop_client_attrib(),
            _ => Err(crate::Refusal::Unmodelled(call.name().into()).into()),
        }
    }
}
