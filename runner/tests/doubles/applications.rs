//! Drivers whose one fault shows only when pixels and the stipple are used as applications do.

use super::tampering::{Faulty, Gl, On, Tamper};
use pixelproof::oracle::Call::{self, *};
use pixelproof::oracle::gl::*;
use pixelproof::oracle::internal::Arg;
use pixelproof::oracle::{Data, Element, Rule, Sink, Source};
use std::sync::Arc;

pub fn without(on: On, cap: u32) -> Tamper {
    on.with_state(ENABLE_BIT, vec![Disable { cap }])
}

/// The call's rows are drawn or copied one at a time, from the bottom, with no copy kept aside.
fn copies_row_by_row() -> Tamper {
    On("glCopyPixels").does(|gl, call, _| {
        let &CopyPixels { x, y, width, height, buffer } = call else { return };
        let step = |ymove: f32| {
            let bitmap = Source::Offset(0);
            Bitmap { width: 0, height: 0, xorig: 0.0, yorig: 0.0, xmove: 0.0, ymove, bitmap }
        };
        for row in 0..height {
            gl.send(&CopyPixels { x, y: y + row, width, height: 1, buffer });
            gl.send(&step(1.0));
        }
        gl.send(&step(-height as f32));
    })
}

/// The stipple is turned over as if the window's height were a multiple of 32.
fn stipples_from_the_top() -> Tamper {
    On("glRectf").does(|gl, call, out| {
        let pattern = gl.send(&GetPolygonStipple { mask: Sink::FRESH }).output()[..128].to_vec();
        let mut turned = pattern.clone();
        turned.rotate_right(4 * (gl.window.height as usize % 32));
        let set =
            |rows: &[u8]| PolygonStipple { mask: Data::from_bytes(Element::Ubyte, rows).into() };
        gl.send(&set(&turned));
        gl.pass(call, out);
        gl.send(&set(&pattern));
    })
}

/// The stipple is part of the driver's own shader, and is lost with it.
fn shader_ends_stipple() -> Tamper {
    Arc::new(|gl: &mut Gl, call: &Call, out| {
        let has_program = !gl.memory.is_empty();
        match call {
            UseProgram { program } => gl.memory = vec![call.clone(); *program as usize],
            Begin { .. } if has_program => {
                gl.send(&PushAttrib { mask: ENABLE_BIT });
                gl.send(&Disable { cap: POLYGON_STIPPLE });
            }
            _ => {}
        }
        gl.pass(call, out);
        if has_program && *call == (End {}) {
            gl.send(&PopAttrib {});
        }
    })
}

/// The program is put aside for an image, and not put back.
fn loses_program(on: On) -> Tamper {
    on.also(|_| Some(UseProgram { program: 0 }))
}

/// A mapping shows the buffer as it was before the last read into it.
fn maps_too_early() -> Tamper {
    Arc::new(|gl: &mut Gl, call: &Call, out| match call {
        ReadPixels { pixels: Sink::Offset(_), .. } => gl.memory.push(call.clone()),
        UnmapBuffer { .. } => {
            gl.pass(call, out);
            std::mem::take(&mut gl.memory).iter().for_each(|late| drop(gl.send(late)));
        }
        _ => gl.pass(call, out),
    })
}

/// Green given as a byte is one step too low.
fn dims_byte_colors() -> Tamper {
    On("glColor4ub").changes("green", |green| (green - 1.0).max(0.0))
}

fn cuts_at(on: On, param: &'static str, limit: f64) -> Tamper {
    on.does(move |gl, call, out| {
        let length = call.number(param).unwrap_or(0.0).min(limit);
        gl.pass(&call.with(param, Arg::Number(length)).unwrap(), out);
    })
}

#[rustfmt::skip]
pub fn catalogue() -> Vec<Faulty> {
    use Rule as R;
    let fault = |name, rule, near, tamper| Faulty { name, rule, near, tamper };
    let in_primitive = |gl: &Gl| gl.inside && !gl.compiling;
    let moves_vertices = |param: &'static str, change: fn(f64) -> f64| On("glVertex3f").when(in_primitive, move |gl, call, out| {
        gl.pass(&call.with(param, Arg::Number(change(call.number(param).unwrap()))).unwrap(), out)
    });
    vec![
        // Sizes.
        fault("images_end_at_row_2048", R::DrawColor, "application.size.7x2051.draw", cuts_at(On("glDrawPixels"), "height", 2048.0)),
        fault("reads_end_at_row_1024", R::DrawColor, "application.size.7x2051.read", cuts_at(On("glReadPixels"), "height", 1024.0)),
        fault("stipple_is_counted_from_the_top", R::StippleDraw, "application.surface", stipples_from_the_top()),

        // Polygons.
        fault("vertices_snap_to_a_coarse_grid", R::PolygonCoverage, "application.polygon.plain", moves_vertices("x", |x| (8.0 * x).round() / 8.0)),
        fault("polygons_have_no_slope", R::PolygonDepth, "application.polygon.plain", moves_vertices("z", |_| 0.0)),
        fault("front_face_is_ignored", R::PolygonFacing, "application.polygon.plain", On("glFrontFace").takes("mode", CCW)),
        fault("a_shader_ends_the_stipple", R::StippleDraw, "application.polygon.shader", shader_ends_stipple()),
        fault("byte_colors_are_off_by_one", R::ColorExact, "application.text.exact", dims_byte_colors()),

        // Fragments.
        fault("images_are_not_textured", R::FragmentTexture, "application.fragment.texture", without(On("glDrawPixels"), TEXTURE_2D)),
        fault("bitmaps_are_not_fogged", R::FragmentFog, "application.fragment.fog", without(On("glBitmap"), FOG)),
        fault("images_lose_the_program", R::FragmentShader, "application.fragment.afterwards.program", loses_program(On("glDrawPixels"))),
        fault("copies_skip_the_alpha_test", R::FragmentAlpha, "application.fragment.alpha", without(On("glCopyPixels"), ALPHA_TEST)),
        fault("images_skip_the_stencil_test", R::FragmentStencil, "application.fragment.stencil", without(On("glDrawPixels"), STENCIL_TEST)),
        fault("text_is_not_blended", R::FragmentBlend, "application.fragment.blend", without(On("glBitmap"), BLEND)),
        fault("copies_skip_the_logic_op", R::FragmentLogic, "application.fragment.logic", without(On("glCopyPixels"), COLOR_LOGIC_OP)),

        // Textures.
        fault("slices_ignore_their_offset", R::TextureTarget, "application.texture.3d.sub_image", On("glTexSubImage3D").takes("zoffset", 0)),
        fault("offsets_count_from_the_border", R::TextureBorder, "application.texture.border_1d", On("glTexSubImage1D").changes("xoffset", |offset| offset + 1.0)),
        fault("the_first_face_is_always_attached", R::TextureAttached, "application.attached.cube_map.read", On("glFramebufferTexture2D TEXTURE_CUBE_MAP_NEGATIVE_Y").takes("texture_target", TEXTURE_CUBE_MAP_POSITIVE_X)),
        fault("float_textures_are_clamped", R::TextureFloat, "application.precision.texture", On("glTexImage2D RGBA32F").takes("internal_format", RGBA16)),
        fault("halves_are_read_as_shorts", R::UnpackHalf, "application.precision.draw", On("glDrawPixels HALF_FLOAT").takes("ty", UNSIGNED_SHORT)),
        fault("halves_are_written_as_shorts", R::PackHalf, "application.precision.read", On("glReadPixels HALF_FLOAT").takes("ty", UNSIGNED_SHORT)),
        fault("depth_stencil_reads_a_wrong_stencil", R::DepthStencil, "read_pixels.under.initial_state.depth_stencil", On("glReadPixels UNSIGNED_INT_24_8").returns(|both| f64::from(both as u32 ^ 1))),
        fault("depth_stencil_copies_only_depth", R::DrawPlacement, "application.precision.copy", On("glCopyPixels DEPTH_STENCIL").takes("buffer", DEPTH)),
        fault("volumes_ignore_image_height", R::UnpackImageHeight, "application.overlap.rows", On("glTexImage3D").ignores(UNPACK_IMAGE_HEIGHT)),
        fault("volumes_ignore_skip_images", R::UnpackSkipImages, "application.texture.3d", On("glTexSubImage3D").ignores(UNPACK_SKIP_IMAGES)),
        fault("volume_query_ignores_image_height", R::PackImageHeight, "application.overlap.rows", On("glGetTexImage").ignores(PACK_IMAGE_HEIGHT)),
        fault("volume_query_skips_twice", R::PackSkipImages, "application.texture.3d.get", On("glGetTexImage").with_mode(PACK_SKIP_IMAGES, |_, images| 2.0 * images)),

        // Buffers.
        fault("no_draw_buffer_is_the_back", R::DrawBuffer, "application.color_buffer.double.draw_none", On("glDrawBuffer NONE").takes("buffer", BACK)),
        fault("the_front_is_never_read", R::ReadBuffer, "application.color_buffer.double.read", On("glReadBuffer FRONT").takes("buffer", BACK)),
        fault("a_swap_does_nothing", R::SwapBuffers, "application.color_buffer.double.swap", On("SwapBuffers").does_nothing()),
        fault("an_fbo_takes_the_back_buffer", R::ColorBufferErrors, "application.color_buffer.single", On("glDrawBuffer BACK").swallows(INVALID_OPERATION)),
        fault("a_mapping_does_not_wait_for_the_read", R::BufferMap, "application.mapping.read", maps_too_early()),
        fault("mapped_buffers_may_be_updated", R::BufferMapped, "application.mapping.while_mapped", On("glBufferSubData").swallows(INVALID_OPERATION)),
        fault("copies_read_their_own_rows", R::CopyOverlap, "application.overlap.copy.up", copies_row_by_row()),
    ]
}
