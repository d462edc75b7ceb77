//! From a call to the command that models it, with the state that the command needs.

use crate::commands::answer::Answer;
use crate::commands::buffer_objects::{BufferCalls, deleted_names};
use crate::commands::canvas::{Canvas, Reader};
use crate::commands::fetching::parameter_count;
use crate::commands::imaging_statistics::Request;
use crate::commands::imaging_tables::{Given, TableCalls};
use crate::commands::pointers::{BufSize, Output, client_values};
use crate::commands::rendering_state::{RenderCalls, given_component};
use crate::commands::scope::Scope;
use crate::commands::texture_images::{Texels, TextureCalls};
use crate::commands::texture_objects::Place;
use crate::commands::{
    attribute_stacks, capabilities, display_lists, drawing_pixels, framebuffers,
    imaging_statistics, pixel_maps, pixel_modes, primitives, queries, reading_pixels, stipple,
    texture_objects, texture_queries,
};
use crate::numbers::value::Value;
use crate::state::context::State;
use crate::state::errors::Step;
use crate::state::lists::Fetched;
use crate::state::setting::StateType;
use crate::vocabulary::call::Call;
use crate::vocabulary::data::Source;
use crate::vocabulary::element::Element;
use crate::vocabulary::gl;
use crate::vocabulary::refusal::Refusal;

/// The numbers that a call such as glFogfv is given.
fn floats(pname: u32, params: &Source) -> Result<Vec<f64>, Refusal> {
    client_values(params, Element::Float, parameter_count(pname))
}

/// Runs any call but glGetError and glCallList, which concern the running of calls itself.
#[rustfmt::skip]
pub(crate) fn run_command(scope: &mut Scope, state: &mut State, call: &Call, fetched: &Fetched) -> Step<Answer> {
    use BufSize::{Arb, Core};
    use Call::*;
    const UINT: u32 = gl::UNSIGNED_INT;
    const USHORT: u32 = gl::UNSIGNED_SHORT;
    let State { stores, path, stipple: pattern, render, framebuffers, textures, buffers, .. } = state;
    let stores_now = &*stores;
    macro_rules! output {
        ($sink:expr) => { output!($sink, BufSize::None) };
        ($sink:expr, $limit:expr) => { Output { sink: $sink, limit: $limit, stores: stores_now, buffers } };
    }
    match *call {
        GetPixelMapfv { map, values } => pixel_maps::get(scope, path, map, gl::FLOAT, output!(values)),
        GetPixelMapuiv { map, values } => pixel_maps::get(scope, path, map, UINT, output!(values)),
        GetPixelMapusv { map, values } => pixel_maps::get(scope, path, map, USHORT, output!(values)),
        GetnPixelMapfv { map, buf_size, values } => pixel_maps::get(scope, path, map, gl::FLOAT, output!(values, Core(buf_size))),
        GetnPixelMapuiv { map, buf_size, values } => pixel_maps::get(scope, path, map, UINT, output!(values, Core(buf_size))),
        GetnPixelMapusv { map, buf_size, values } => pixel_maps::get(scope, path, map, USHORT, output!(values, Core(buf_size))),
        GetnPixelMapfvARB { map, buf_size, values } => pixel_maps::get(scope, path, map, gl::FLOAT, output!(values, Arb(buf_size))),
        GetnPixelMapuivARB { map, buf_size, values } => pixel_maps::get(scope, path, map, UINT, output!(values, Arb(buf_size))),
        GetnPixelMapusvARB { map, buf_size, values } => pixel_maps::get(scope, path, map, USHORT, output!(values, Arb(buf_size))),
        GetPolygonStipple { mask } => stipple::get(scope, path, pattern, output!(mask)),
        GetnPolygonStipple { buf_size, mask } => stipple::get(scope, path, pattern, output!(mask, Core(buf_size))),
        GetnPolygonStippleARB { buf_size, mask } => stipple::get(scope, path, pattern, output!(mask, Arb(buf_size))),
        GetBooleanv { pname, values } => queries::get(scope, state, pname, Element::Ubyte, values),
        GetIntegerv { pname, values } => queries::get(scope, state, pname, Element::Int, values),
        GetFloatv { pname, values } => queries::get(scope, state, pname, Element::Float, values),
        GetDoublev { pname, values } => queries::get(scope, state, pname, Element::Double, values),
        IsEnabled { cap } => capabilities::get(scope, render.enabled, cap),
        ReadPixels { x, y, width, height, format, ty, pixels } => {
            let reader = (!framebuffers.is_bare(framebuffers.read)).then(|| Reader::new(&scope.profile, framebuffers, textures)).transpose()?;
            reading_pixels::read(scope, (path, render.enabled), reader.as_ref(), [x, y, width, height], (format, ty), output!(pixels))
        }
        GetHistogram { target, reset, format, ty, pixels } => imaging_statistics::get_histogram(scope, path, Request { target, resets: reset != 0, pair: (format, ty) }, output!(pixels)),
        GetMinmax { target, reset, format, ty, pixels } => imaging_statistics::get_minmax(scope, path, Request { target, resets: reset != 0, pair: (format, ty) }, output!(pixels)),
        GetTexImage { target, level, format, ty, pixels } => texture_queries::image(scope, path, textures, Place { dimensions: None, target, level }, (format, ty), output!(pixels)),
        CheckFramebufferStatus { target } => framebuffers::status(scope, framebuffers, textures, target),
        GetBufferSubData { target, offset, size, data } => BufferCalls { scope, stores, buffers }.get_sub_data(target, offset, size, data),
        MapBuffer { target, access } => BufferCalls { scope, stores, buffers }.map(target, access),
        UnmapBuffer { target } => BufferCalls { scope, stores, buffers }.unmap(target),
        _ => command(scope, state, call, fetched).map(|()| Answer::Nothing),
    }
}

/// The calls that give nothing back.
#[rustfmt::skip]
fn command(scope: &mut Scope, state: &mut State, call: &Call, fetched: &Fetched) -> Step {
    use Call::*;
    use StateType::{Float, Integer};
    let State { stores, path, stipple: pattern, render, primitive, framebuffers, textures, buffers, lists, stacks } = state;
    macro_rules! canvas { () => { Canvas { scope, render, framebuffers, textures } }; }
    macro_rules! texture { () => { TextureCalls { scope, path, enabled: render.enabled, framebuffers, textures } }; }
    let place = |dimensions: usize, target: u32, level: i32| Place { dimensions: Some(dimensions), target, level };
    let memory = |format: u32, ty: u32| Texels::Memory((format, ty), fetched);
    let given = |internal_format: u32, format: u32, ty: u32| Given { internal_format, pair: (format, ty), data: fetched };
    match *call {
        PixelMapfv { map, size, .. } => pixel_maps::set(scope, stores, path, (map, size), Element::Float, fetched),
        PixelMapuiv { map, size, .. } => pixel_maps::set(scope, stores, path, (map, size), Element::Uint, fetched),
        PixelMapusv { map, size, .. } => pixel_maps::set(scope, stores, path, (map, size), Element::Ushort, fetched),
        PolygonStipple { .. } => stipple::set(scope, path, pattern, fetched),
        PixelStorei { pname, param } => pixel_modes::store(scope, stores, pname, param.into(), Integer),
        PixelStoref { pname, param } => pixel_modes::store(scope, stores, pname, param.into(), Float),
        PixelTransferi { pname, param } => pixel_modes::transfer(scope, path, pname, param.into(), Integer),
        PixelTransferf { pname, param } => pixel_modes::transfer(scope, path, pname, param.into(), Float),
        PixelZoom { x, y } => pixel_modes::zoom(scope, &mut path.transfer, [x, y].map(f64::from)),
        Enable { cap } => capabilities::set(scope, render, cap, true),
        Disable { cap } => capabilities::set(scope, render, cap, false),
        Flush {} | Finish {} => scope.checks().finish(),

        ColorTable { target, internal_format, width, format, ty, .. } => TableCalls { scope, path }.color_table(target, width, given(internal_format, format, ty)),
        ConvolutionFilter1D { target, internal_format, width, format, ty, .. } => TableCalls { scope, path }.filter(target, &[width], given(internal_format, format, ty)),
        ConvolutionFilter2D { target, internal_format, width, height, format, ty, .. } => TableCalls { scope, path }.filter(target, &[width, height], given(internal_format, format, ty)),
        ColorTableParameterfv { target, pname, ref params } => TableCalls { scope, path }.table_parameter(target, pname, &floats(pname, params)?),
        ConvolutionParameterfv { target, pname, ref params } => TableCalls { scope, path }.filter_parameter(target, pname, &floats(pname, params)?),
        ConvolutionParameteri { target, pname, param } => TableCalls { scope, path }.filter_parameter(target, pname, &[param.into()]),
        Histogram { target, width, internal_format, is_sink } => imaging_statistics::histogram(scope, path, (target, width), internal_format, is_sink),
        Minmax { target, internal_format, is_sink } => imaging_statistics::minmax(scope, path, target, internal_format, is_sink),
        ResetMinmax { target } => imaging_statistics::reset_minmax(scope, path, target),

        DrawPixels { width, height, format, ty, .. } => drawing_pixels::draw(canvas!(), path, [width, height], (format, ty), fetched),
        CopyPixels { x, y, width, height, buffer } => drawing_pixels::copy(canvas!(), path, [x, y, width, height], buffer),
        Bitmap { width, height, xorig, yorig, xmove, ymove, .. } => {
            let moved = drawing_pixels::bitmap(canvas!(), path, [width, height], [xorig, yorig, xmove, ymove].map(f64::from), fetched);
            moved.map(|by| drawing_pixels::advance(&mut render.raster, by))
        }

        TexImage1D { target, level, internal_format, width, border, format, ty, .. } => texture!().image(place(1, target, level), internal_format, [width, 1, 1], border, memory(format, ty)),
        TexImage2D { target, level, internal_format, width, height, border, format, ty, .. } => texture!().image(place(2, target, level), internal_format, [width, height, 1], border, memory(format, ty)),
        TexImage3D { target, level, internal_format, width, height, depth, border, format, ty, .. } => texture!().image(place(3, target, level), internal_format, [width, height, depth], border, memory(format, ty)),
        CopyTexImage1D { target, level, internal_format, x, y, width, border } => texture!().image(place(1, target, level), internal_format, [width, 1, 1], border, Texels::Framebuffer(x, y)),
        CopyTexImage2D { target, level, internal_format, x, y, width, height, border } => texture!().image(place(2, target, level), internal_format, [width, height, 1], border, Texels::Framebuffer(x, y)),
        TexSubImage1D { target, level, xoffset, width, format, ty, .. } => texture!().sub_image(place(1, target, level), [xoffset, 0, 0], [width, 1, 1], memory(format, ty)),
        TexSubImage2D { target, level, xoffset, yoffset, width, height, format, ty, .. } => texture!().sub_image(place(2, target, level), [xoffset, yoffset, 0], [width, height, 1], memory(format, ty)),
        TexSubImage3D { target, level, xoffset, yoffset, zoffset, width, height, depth, format, ty, .. } => texture!().sub_image(place(3, target, level), [xoffset, yoffset, zoffset], [width, height, depth], memory(format, ty)),
        CopyTexSubImage1D { target, level, xoffset, x, y, width } => texture!().sub_image(place(1, target, level), [xoffset, 0, 0], [width, 1, 1], Texels::Framebuffer(x, y)),
        CopyTexSubImage2D { target, level, xoffset, yoffset, x, y, width, height } => texture!().sub_image(place(2, target, level), [xoffset, yoffset, 0], [width, height, 1], Texels::Framebuffer(x, y)),
        CopyTexSubImage3D { target, level, xoffset, yoffset, zoffset, x, y, width, height } => texture!().sub_image(place(3, target, level), [xoffset, yoffset, zoffset], [width, height, 1], Texels::Framebuffer(x, y)),
        BindTexture { target, texture } => texture_objects::bind(scope, textures, target, texture),
        TexParameteri { target, pname, param } => texture_objects::parameter(scope, textures, target, pname, param.into()),
        TexParameterf { target, pname, param } => texture_objects::parameter(scope, textures, target, pname, param.into()),
        DeleteTextures { count, textures: ref names } => {
            let names = deleted_names(scope, stacks, count, names)?;
            texture_objects::delete(scope, textures, framebuffers, &names)
        }

        Begin { mode } => primitives::begin(scope, primitive, mode),
        End {} => primitives::end(canvas!(), pattern, primitive.take()),
        Vertex2f { x, y } => primitives::vertex(render, primitive, [x, y, 0.0].map(f64::from)),
        Vertex2i { x, y } => primitives::vertex(render, primitive, [x, y, 0].map(f64::from)),
        Vertex3f { x, y, z } => primitives::vertex(render, primitive, [x, y, z].map(f64::from)),
        Rectf { x1, y1, x2, y2 } => primitives::rect(canvas!(), pattern, [x1, y1, x2, y2].map(f64::from)),
        Recti { x1, y1, x2, y2 } => primitives::rect(canvas!(), pattern, [x1, y1, x2, y2].map(f64::from)),

        Clear { mask } => framebuffers::clear(canvas!(), mask),
        BindFramebuffer { target, framebuffer } => framebuffers::bind(scope, framebuffers, target, framebuffer),
        FramebufferTexture2D { target, attachment, texture_target, texture, level } => framebuffers::attach(scope, framebuffers, textures, [target, attachment, texture_target, texture], level),
        DrawBuffer { buffer } => framebuffers::draw_buffer(scope, framebuffers, buffer),
        ReadBuffer { buffer } => framebuffers::read_buffer(scope, framebuffers, buffer),
        SwapBuffers {} => framebuffers::swap(scope, &mut framebuffers.surfaces[0]),

        BindBuffer { target, buffer } => BufferCalls { scope, stores, buffers }.bind(target, buffer),
        BufferData { target, size, ref data, usage } => BufferCalls { scope, stores, buffers }.data(target, size, data, usage),
        BufferSubData { target, offset, size, ref data } => BufferCalls { scope, stores, buffers }.sub_data(target, offset, size, data),
        DeleteBuffers { count, buffers: ref names } => {
            let names = deleted_names(scope, stacks, count, names)?;
            BufferCalls { scope, stores, buffers }.delete(&names)
        }

        NewList { list, mode } => display_lists::open(scope, lists, list, mode),
        EndList {} => display_lists::close(scope, lists),
        DeleteLists { list, range } => display_lists::delete(scope, lists, list, range),
        PushAttrib { mask } => attribute_stacks::push(scope, state, mask),
        PopAttrib {} => attribute_stacks::pop(scope, state),
        PushClientAttrib { mask } => attribute_stacks::push_client(scope, stacks, stores, mask),
        PopClientAttrib {} => attribute_stacks::pop_client(scope, stacks, stores),
        RasterPos2f { .. } | RasterPos2i { .. } | RasterPos3f { .. } if !canvas!().is_complete() => framebuffers::refuse_incomplete(scope),
        _ => rendering(RenderCalls { scope, render }, call),
    }
}

/// The calls that only set the state of rendering.
#[rustfmt::skip]
fn rendering(calls: RenderCalls, call: &Call) -> Step {
    use Call::*;
    let choices = calls.scope.driver.choices;
    match *call {
        RasterPos2f { x, y } => calls.raster_pos([x, y, 0.0].map(f64::from)),
        RasterPos2i { x, y } => calls.raster_pos([x, y, 0].map(f64::from)),
        RasterPos3f { x, y, z } => calls.raster_pos([x, y, z].map(f64::from)),
        WindowPos2f { x, y } => calls.window_pos([x, y, 0.0].map(f64::from)),
        WindowPos2i { x, y } => calls.window_pos([x, y, 0].map(f64::from)),
        WindowPos3f { x, y, z } => calls.window_pos([x, y, z].map(f64::from)),
        Color3f { red, green, blue } => calls.color([red, green, blue, 1.0]),
        Color4f { red, green, blue, alpha } => calls.color([red, green, blue, alpha]),
        Color3ub { red, green, blue } => calls.color_bytes([red, green, blue, 255]),
        Color4ub { red, green, blue, alpha } => calls.color_bytes([red, green, blue, alpha]),
        Indexi { index } => calls.index(index),
        TexCoord2f { s, t } => calls.tex_coord([s, t, 0.0]),
        TexCoord3f { s, t, r } => calls.tex_coord([s, t, r]),

        Viewport { x, y, width, height } => calls.viewport([x, y, width, height]),
        ShadeModel { mode } => calls.shade_model(mode),
        PolygonMode { face, mode } => calls.polygon_mode(face, mode),
        CullFace { face } => calls.cull_face(face),
        FrontFace { mode } => calls.front_face(mode),
        TexEnvi { target, pname, param } => calls.tex_env(target, pname, &[param.into()]),
        TexEnvf { target, pname, param } => calls.tex_env(target, pname, &[param.into()]),
        TexEnvfv { target, pname, ref params } => calls.tex_env(target, pname, &floats(pname, params)?),
        Fogi { pname, param } => calls.fog(pname, &[param.into()]),
        Fogf { pname, param } => calls.fog(pname, &[param.into()]),
        Fogfv { pname, ref params } => calls.fog(pname, &floats(pname, params)?),
        UseProgram { program } => calls.use_program(program),

        Scissor { x, y, width, height } => calls.scissor([x, y, width, height]),
        AlphaFunc { func, reference } => calls.alpha_func(func, reference.into()),
        StencilFunc { func, reference, mask } => calls.stencil_func(func, reference, mask),
        StencilOp { fail, depth_fail, depth_pass } => calls.stencil_op([fail, depth_fail, depth_pass]),
        DepthFunc { func } => calls.depth_func(func),
        BlendFunc { source, destination } => calls.blend_func([source, destination]),
        LogicOp { op } => calls.logic_op(op),
        ColorMask { red, green, blue, alpha } => calls.set(|render| render.color.mask = [red, green, blue, alpha].map(|flag| flag != 0)),
        DepthMask { flag } => calls.set(|render| render.depth.mask = flag != 0),
        StencilMask { mask } => calls.set(|render| render.stencil.mask = mask),
        ClearColor { red, green, blue, alpha } => calls.set(|render| render.color.clear.color = [red, green, blue, alpha].map(|given| given_component(choices, given.into()))),
        ClearIndex { index } => calls.set(|render| render.color.clear.index = Value::exact(index.into())),
        ClearDepth { depth } => calls.set(|render| render.depth.clear = given_component(choices, depth)),
        ClearStencil { stencil } => calls.set(|render| render.stencil.clear = stencil),
        _ => Err(Refusal::unmodelled(call.name()).into()),
    }
}
