//! Drivers that each break one rule, in a way that real drivers do.

use super::tampering::{Faulty, Gl, On, Tamper, values, with_values};
use super::{applications, imaging};
use pixelproof::oracle::Call::{self, *};
use pixelproof::oracle::gl::*;
use pixelproof::oracle::internal::Arg;
use pixelproof::oracle::{Data, Element, GUARD, Rule, Sink, Source};
use std::sync::Arc;

const RAISE_VALUE: Call = Scissor { x: 0, y: 0, width: -1, height: 0 };

fn at_start(calls: Vec<Call>) -> Tamper {
    Arc::new(move |gl, call, observation| {
        if gl.memory.is_empty() {
            calls.iter().for_each(|call| drop(gl.send(call)));
            gl.memory.push(Flush {});
        }
        gl.pass(call, observation);
    })
}

fn pattern(byte: u8) -> Call {
    PolygonStipple { mask: Data::from_bytes(Element::Ubyte, &[byte; 128]).into() }
}

fn at_offset_zero(call: &Call) -> Option<Call> {
    let source = call.source().and_then(|(name, source)| match source {
        Source::Offset(1..) => call.with(name, Arg::Source(Source::Offset(0))),
        _ => None,
    });
    source.or(call
        .sink()
        .filter(|(_, sink)| matches!(sink, Sink::Offset(_)))
        .and_then(|(name, _)| call.with(name, Arg::Sink(Sink::Offset(0)))))
}

fn drops_offset(on: On) -> Tamper {
    on.does(|gl, call, observation| {
        gl.pass(at_offset_zero(call).as_ref().unwrap_or(call), observation)
    })
}

/// A listed call is set aside, and made directly when any list runs.
fn lists_lazily(name: &'static str) -> Tamper {
    Arc::new(move |gl, call, observation| match call {
        _ if gl.compiling && call.name() == name => gl.memory = vec![call.clone()],
        CallList { .. } => {
            gl.memory.clone().iter().chain([call]).for_each(|call| gl.pass(call, observation))
        }
        _ => gl.pass(call, observation),
    })
}

/// A mode is listed with the value that it has when the call is compiled.
fn lists_mode(pname: u32) -> Tamper {
    On("glDrawPixels").when(
        |gl| gl.compiling,
        move |gl, call, _| {
            let param = gl.get(pname);
            [
                PushAttrib { mask: PIXEL_MODE_BIT },
                PixelTransferf { pname, param },
                call.clone(),
                PopAttrib {},
            ]
            .iter()
            .for_each(|call| drop(gl.send(call)));
        },
    )
}

/// The call is made with the modes of the last one like it.
fn caches(on: On, pname: u32) -> Tamper {
    on.does(move |gl, call, observation| {
        let now = gl.get(pname);
        match &gl.memory[..] {
            [same, PixelTransferf { param, .. }] if same == call => gl.set(pname, *param),
            _ => gl.memory = vec![call.clone(), PixelTransferf { pname, param: now }],
        }
        gl.pass(call, observation);
        gl.set(pname, now);
    })
}

fn pop_keeps(on: On, pname: u32) -> Tamper {
    on.does(move |gl, call, observation| {
        let value = gl.get(pname);
        gl.pass(call, observation);
        gl.set(pname, value);
    })
}

/// The output is changed where a mode is not zero.
fn output_heeds(on: On, pname: u32, change: fn(&mut [u8])) -> Tamper {
    on.does(move |gl, call, observation| {
        gl.pass(call, observation);
        let size = observation.output().len();
        if gl.get(pname) != 0.0 {
            change(&mut observation.output_mut()[..size]);
        }
    })
}

/// Before the call, `fill` runs over its guarded output.
fn scribbles(on: On, fill: fn(&mut Gl, &Call, &mut [u8])) -> Tamper {
    on.does(move |gl, call, observation| {
        if !observation.guarded_mut().is_empty() {
            fill(gl, call, observation.guarded_mut());
        }
        gl.pass(call, observation);
    })
}

fn past_end(guarded: &mut [u8]) -> &mut u8 {
    let end = guarded.len() - GUARD;
    &mut guarded[end]
}

pub fn catalogue() -> Vec<Faulty> {
    of_pixel_paths()
        .into_iter()
        .chain(applications::catalogue())
        .chain(imaging::catalogue())
        .collect()
}

#[rustfmt::skip]
fn of_pixel_paths() -> Vec<Faulty> {
    use Rule as R;
    let fault = |name, rule, near, tamper| Faulty { name, rule, near, tamper };
    let red_map = |entries: &[f64]| PixelMapfv { map: PIXEL_MAP_R_TO_R, size: entries.len() as i32, values: Data::new(Element::Float, entries.to_vec()).into() };
    vec![
        // State.
        fault("pack_alignment_starts_at_1", R::StateInitial, "initial", at_start(vec![PixelStorei { pname: PACK_ALIGNMENT, param: 1 }])),
        fault("red_map_starts_as_identity", R::MapInitial, "initial", at_start(vec![red_map(&[0.0, 1.0])])),
        fault("stipple_starts_as_zeros", R::StippleInitial, "initial", at_start(vec![pattern(0)])),
        fault("zoom_y_is_zoom_x", R::StateQuery, "transfer.zoom", On("glGetFloatv ZOOM_Y").takes("pname", ZOOM_X)),
        fault("skip_rows_is_a_short", R::StoreState, "store.pack_skip_rows", On("glPixelStorei PACK_SKIP_ROWS").changes("param", |rows| rows % 65536.0)),
        fault("scale_is_clamped", R::TransferState, "transfer.blue_scale", On("glPixelTransferf BLUE_SCALE").changes("param", |scale| scale.clamp(0.0, 1.0))),
        fault("float_modes_are_truncated", R::SetConversion, "store.unpack_row", On("glPixelStoref").changes("param", f64::trunc)),
        fault("boolean_query_of_a_size_is_false", R::QueryConversion, "size", On("glGetBooleanv PIXEL_MAP_G_TO_G_SIZE").returns(|_| 0.0)),

        // Maps.
        fault("largest_map_is_said_to_be_16", R::MapLimit, "max_pixel_map", On("glGetIntegerv MAX_PIXEL_MAP_TABLE").returns(|_| 16.0)),
        fault("two_size_queries_are_swapped", R::MapSize, "map.i_to_b", On("glGetIntegerv PIXEL_MAP_I_TO_B_SIZE").takes("pname", PIXEL_MAP_I_TO_A_SIZE)),
        fault("setting_green_sets_blue", R::MapIndependent, "map.g_to_g", On("glPixelMap PIXEL_MAP_G_TO_G").also(|call| call.with("map", Arg::Number(PIXEL_MAP_B_TO_B.into())))),
        fault("maps_hold_16_bits", R::MapColor, "map.r_to_r", On("glPixelMapuiv PIXEL_MAP_R_TO_R").reads(|entry| (entry / 65537.0).round() * 65537.0)),
        fault("maps_hold_half_floats", R::MapColor, "map.i_to_g", On("glPixelMapfv PIXEL_MAP_I_TO_G").reads(|entry| f32::from_bits((entry as f32).to_bits() & !0x1FFF).into())),
        fault("one_is_not_the_largest_uint", R::MapEndpoints, "map.a_to_a", On("glGetPixelMapuiv PIXEL_MAP_A_TO_A").returns(|entry| entry.min(4_294_967_040.0))),
        fault("one_wraps_to_zero_as_ushort", R::MapEndpoints, "map.b_to_b", On("glGetPixelMapusv PIXEL_MAP_B_TO_B").returns(|entry| entry % 65535.0)),
        fault("negative_entries_lose_their_sign", R::MapClamp, "map.i_to_r", On("glPixelMapfv PIXEL_MAP_I_TO_R").reads(f64::abs)),
        fault("index_entries_are_clamped", R::MapIndex, "map.i_to_i", On("glPixelMapusv PIXEL_MAP_I_TO_I").reads(|entry| entry.min(1.0))),
        fault("stencil_entries_round_wildly", R::MapFraction, "map.s_to_s", On("glPixelMapfv PIXEL_MAP_S_TO_S").reads(|entry| if entry.fract() == 0.0 { entry } else { entry + 2.0 })),
        fault("stencil_map_gives_float_bits", R::MapIndexQuery, "map.s_to_s", On("glGetPixelMapuiv PIXEL_MAP_S_TO_S").returns(|entry| (entry as f32).to_bits().into())),
        fault("map_query_swaps_bytes", R::MapIgnoresModes, "map.ignores", output_heeds(On("glGetPixelMapusv"), PACK_SWAP_BYTES, |bytes| bytes.chunks_mut(2).for_each(<[u8]>::reverse))),
        fault("map_query_writes_a_byte_too_many", R::MemoryBounds, "map.r_to_r", scribbles(On("glGetPixelMapusv"), |_, _, guarded| *past_end(guarded) = 0)),
        fault("map_query_writes_before_its_pointer", R::MemoryBounds, "map.r_to_r", scribbles(On("glGetPixelMapfv"), |_, _, guarded| guarded[GUARD - 1] = 0)),

        // Stipple.
        fault("pattern_is_inverted", R::StipplePattern, "stipple.unpack", On("glPolygonStipple").reads(|byte| 255.0 - byte)),
        fault("stipple_query_applies_offset", R::BitsIgnoreTransfer, "stipple.pack.ignores", output_heeds(On("glGetPolygonStipple"), INDEX_OFFSET, |bytes| bytes.iter_mut().for_each(|byte| *byte = !*byte))),
        fault("stipple_query_zeroes_padding", R::PackUntouched, "stipple.pack", scribbles(On("glGetPolygonStipple"), |_, _, guarded| { let end = guarded.len() - GUARD; guarded[GUARD..end].fill(0) })),
        fault("stipple_is_always_on", R::PolygonFill, "stipple.draw", On("glRectf").with_state(POLYGON_BIT, vec![Enable { cap: POLYGON_STIPPLE }])),
        fault("stipple_is_not_drawn", R::StippleDraw, "stipple.draw", On("glRectf").with_state(POLYGON_BIT, vec![Disable { cap: POLYGON_STIPPLE }])),
        fault("stippled_bitmaps_vanish", R::StippleOnlyPolygons, "not_applied", On("glBitmap").does(|gl, call, out| if gl.get(POLYGON_STIPPLE) == 0.0 { gl.pass(call, out) })),

        // Store modes, each ignored on one path.
        fault("draw_ignores_alignment", R::UnpackAlignment, "draw_pixels.store", On("glDrawPixels RGB").ignores(UNPACK_ALIGNMENT)),
        fault("sub_image_ignores_row_length", R::UnpackRowLength, "tex_sub_image_2d.store", On("glTexSubImage2D").ignores(UNPACK_ROW_LENGTH)),
        fault("stipple_ignores_skip_rows", R::UnpackSkipRows, "stipple.unpack", On("glPolygonStipple").ignores(UNPACK_SKIP_ROWS)),
        fault("bitmap_skips_whole_bytes", R::UnpackSkipPixels, "bitmap.store", On("glBitmap").with_mode(UNPACK_SKIP_PIXELS, |_, bits| (bits / 8.0).floor() * 8.0)),
        fault("packed_shorts_are_not_swapped", R::UnpackSwap, "tex_image_1d.swap", On("glTexImage1D UNSIGNED_SHORT_4_4_4_4_REV").ignores(UNPACK_SWAP_BYTES)),
        fault("stipple_ignores_lsb_first", R::UnpackLsb, "stipple.unpack", On("glPolygonStipple").ignores(UNPACK_LSB_FIRST)),
        fault("stipple_query_ignores_alignment", R::PackAlignment, "stipple.pack", On("glGetPolygonStipple").ignores(PACK_ALIGNMENT)),
        fault("read_ignores_row_length", R::PackRowLength, "read_pixels.store", On("glReadPixels STENCIL_INDEX").ignores(PACK_ROW_LENGTH)),
        fault("texture_query_ignores_skip_rows", R::PackSkipRows, "get_tex_image.store", On("glGetTexImage").ignores(PACK_SKIP_ROWS)),
        fault("read_ignores_skip_pixels", R::PackSkipPixels, "read_pixels.store", On("glReadPixels DEPTH_COMPONENT").ignores(PACK_SKIP_PIXELS)),
        fault("read_floats_are_not_swapped", R::PackSwap, "read_pixels.swap", On("glReadPixels FLOAT").ignores(PACK_SWAP_BYTES)),
        fault("stipple_query_uses_unpack_order", R::PackLsb, "stipple.pack", On("glGetPolygonStipple").with_mode(PACK_LSB_FIRST, |gl, _| gl.get(UNPACK_LSB_FIRST))),
        fault("draw_heeds_skip_images", R::StoreInapplicable, "draw_pixels.store", On("glDrawPixels").with_mode(UNPACK_SKIP_ROWS, |gl, rows| rows + gl.get(UNPACK_SKIP_IMAGES))),

        // Formats and types.
        fault("shorts_are_drawn_as_signed", R::UnpackType, "draw_pixels.format", On("glDrawPixels UNSIGNED_SHORT").takes("ty", SHORT)),
        fault("read_shorts_end_at_65280", R::PackType, "read_pixels.format", On("glReadPixels UNSIGNED_SHORT").returns(|short| short.min(65280.0))),
        fault("bgr_is_unpacked_as_rgb", R::UnpackFormat, "tex_image_2d.format", On("glTexImage2D BGR").takes("format", RGB)),
        fault("green_is_read_as_red", R::PackFormat, "read_pixels.format", On("glReadPixels GREEN").takes("format", RED)),
        fault("luminance_is_red_alone", R::PackLuminance, "read_pixels.format", On("glReadPixels LUMINANCE").takes("format", RED)),
        fault("signed_zero_is_the_old_one", R::UnpackSigned, "tex_image_2d", On("glTexImage2D BYTE").reads(|byte| (byte + 1.0).min(127.0))),
        fault("signed_output_uses_the_old_formula", R::PackSigned, "read_pixels.format", On("glReadPixels SHORT").returns(|short| if short == 0.0 { -1.0 } else { short })),
        fault("packed_input_is_not_reversed", R::UnpackPacked, "draw_pixels.format", On("glDrawPixels UNSIGNED_BYTE_2_3_3_REV").takes("ty", UNSIGNED_BYTE_3_3_2)),
        fault("packed_output_is_not_reversed", R::PackPacked, "get_tex_image.format", On("glGetTexImage UNSIGNED_INT_2_10_10_10_REV").takes("ty", UNSIGNED_INT_10_10_10_2)),
        fault("drawn_bits_are_inverted", R::UnpackBitmap, "draw_pixels.format", On("glDrawPixels STENCIL_INDEX BITMAP").reads(|byte| 255.0 - byte)),
        fault("read_bits_are_the_high_ones", R::PackBitmap, "read_pixels.format", On("glReadPixels BITMAP").with_mode(INDEX_SHIFT, |_, shift| shift - 7.0)),
        fault("indices_keep_their_sign_bit", R::PackIndex, "read_pixels.format", On("glReadPixels STENCIL_INDEX BYTE").takes("ty", UNSIGNED_BYTE)),

        // Transfer.
        fault("copy_ignores_alpha_bias", R::ScaleBias, "copy_pixels.transfer", On("glCopyPixels").ignores(ALPHA_BIAS)),
        fault("bias_comes_before_scale", R::ScaleBias, "copy_tex_sub_image_1d.transfer", On("glCopyTexSubImage1D").with_mode(RED_BIAS, |gl, bias| bias * gl.get(RED_SCALE))),
        fault("read_ignores_depth_scale", R::DepthScaleBias, "read_pixels.transfer", On("glReadPixels").ignores(DEPTH_SCALE)),
        fault("negative_floats_are_not_clamped", R::TransferClamp, "tex_image_2d.transfer", On("glTexImage2D FLOAT").reads(f64::abs)),
        fault("right_shifts_go_left", R::ShiftOffset, "tex_sub_image_1d.transfer", On("glTexSubImage1D").with_mode(INDEX_SHIFT, |_, shift| shift.abs())),
        fault("texture_copy_ignores_map_color", R::LookupColor, "copy_tex_image_2d.transfer", On("glCopyTexImage2D").ignores(MAP_COLOR)),
        fault("alpha_goes_through_the_red_map", R::LookupColor, "read_pixels.transfer", On("glReadPixels").with_table(PIXEL_MAP_A_TO_A, |gl, _| values(&gl.table(PIXEL_MAP_R_TO_R)))),
        fault("lookup_truncates_its_address", R::LookupColor, "tex_image_2d.transfer", On("glTexImage2D").with_mode(GREEN_BIAS, |gl, bias| bias - gl.get(MAP_COLOR) * 0.49 / (gl.get(PIXEL_MAP_G_TO_G_SIZE) - 1.0).max(1.0))),
        fault("blue_index_map_is_half_as_long", R::LookupIndexToRgba, "tex_image_1d.transfer", On("glTexImage1D").with_table(PIXEL_MAP_I_TO_B, |_, entries| entries[..entries.len().div_ceil(2)].to_vec())),
        fault("index_map_is_never_applied", R::LookupIndex, "index_mode", On("glCopyPixels").ignores(MAP_COLOR)),
        fault("stencil_bytes_skip_their_map", R::LookupStencil, "draw_pixels.transfer.map", On("glDrawPixels UNSIGNED_BYTE").ignores(MAP_STENCIL)),
        fault("map_color_switches_the_stencil_map", R::TransferInapplicable, "read_pixels.transfer", On("glReadPixels").with_mode(MAP_STENCIL, |gl, on| on + gl.get(MAP_COLOR))),
        fault("texture_query_applies_bias", R::TextureQueryIgnoresTransfer, "get_tex_image.transfer", output_heeds(On("glGetTexImage"), RED_BIAS, |bytes| bytes.iter_mut().take(1).for_each(|red| *red ^= 64))),

        // Drawing, reading and textures.
        fault("reads_are_one_too_large", R::ReadPixels, "initial", On("glReadPixels").returns(|byte| byte + 1.0)),
        fault("clear_forgets_the_stencil", R::FramebufferClear, "after_clear", On("glClear").changes("mask", |mask| (mask as u32 & !STENCIL_BUFFER_BIT).into())),
        fault("stencil_draws_touch_the_color", R::DrawPlacement, "draw_pixels.format.stencil", On("glDrawPixels STENCIL_INDEX UNSIGNED_BYTE").also(|_| Some(Rectf { x1: 0.0, y1: 0.0, x2: 0.5, y2: 0.5 }))),
        fault("draw_drops_the_last_row", R::DrawColor, "draw_pixels.format", On("glDrawPixels RGBA").changes("height", |rows| (rows - 1.0).max(0.0))),
        fault("drawn_depth_is_8_bits", R::DrawDepth, "draw_pixels.transfer", On("glDrawPixels DEPTH_COMPONENT").does(|gl, call, out| gl.pass(&with_values(call, |depth| (depth * 255.0).round() / 255.0), out))),
        fault("drawn_stencil_is_7_bits", R::DrawStencil, "draw_pixels.format", On("glDrawPixels STENCIL_INDEX UNSIGNED_BYTE").reads(|index| index % 128.0)),
        fault("drawn_indices_are_4_bits", R::DrawIndex, "index_mode", On("glDrawPixels COLOR_INDEX").reads(|index| index % 16.0)),
        fault("bitmap_origin_is_added", R::BitmapDraw, "bitmap.origin", On("glBitmap").changes("xorig", |origin| if origin > 0.0 { -origin } else { origin })),
        fault("bitmap_does_not_advance_y", R::BitmapAdvance, "bitmap.advance", On("glBitmap").takes("ymove", 0)),
        fault("copy_starts_a_column_late", R::CopyPixels, "copy_pixels.transfer", On("glCopyPixels").changes("x", |x| x + 1.0)),
        fault("copy_ignores_zoom", R::Zoom, "copy_pixels.zoom", On("glCopyPixels").with_state(PIXEL_MODE_BIT, vec![PixelZoom { x: 1.0, y: 1.0 }])),
        fault("invalid_positions_are_clamped", R::RasterInvalid, "placement", On("glRasterPos2f").changes("x", |x| x.max(-1.0))),
        fault("draw_ignores_the_scissor", R::FragmentTests, "draw_pixels.placement", On("glDrawPixels").with_state(SCISSOR_BIT, vec![Disable { cap: SCISSOR_TEST }])),
        fault("texture_query_reads_level_0", R::TextureImage, "level_2", On("glGetTexImage").takes("level", 0)),
        fault("texture_query_writes_nothing", R::TextureImage, "get_tex_image", On("glGetTexImage").does_nothing()),
        fault("sub_image_ignores_its_offset", R::TextureSubImage, "tex_sub_image_2d.format", On("glTexSubImage2D").takes("yoffset", 0)),
        fault("texture_copy_ignores_y", R::TextureCopy, "copy_tex_image_1d.transfer", On("glCopyTexImage1D").takes("y", 0)),
        fault("rgb_textures_keep_alpha", R::TextureBase, "internal_format", On("glTexImage2D RGB8").takes("internal_format", RGBA8)),
        fault("draw_caches_across_a_scale", R::CurrentState, "draw_pixels.history", caches(On("glDrawPixels"), GREEN_SCALE)),
        fault("read_caches_across_an_offset", R::CurrentState, "read_pixels.history", caches(On("glReadPixels"), INDEX_OFFSET)),

        // Buffers, lists and stacks.
        fault("buffer_updates_start_at_zero", R::BufferContents, "buffer.contents", On("glBufferSubData").takes("offset", 0)),
        fault("map_ignores_its_offset", R::BufferUnpack, "buffer.set_map", drops_offset(On("glPixelMapusv"))),
        fault("stipple_query_ignores_its_offset", R::BufferPack, "buffer.get_stipple", drops_offset(On("glGetPolygonStipple"))),
        fault("compiled_maps_run_at_once", R::ListCompile, "list.map", On("glNewList").takes("mode", COMPILE_AND_EXECUTE)),
        fault("store_modes_are_dropped_in_lists", R::ListImmediate, "list.immediate", On("glPixelStorei").when(|gl| gl.compiling, |_, _, _| {})),
        fault("stipple_is_not_listed", R::ListReplay, "list.stipple", On("glPolygonStipple").when(|gl| gl.compiling, |_, _, _| {})),
        fault("listed_stipple_is_unpacked_late", R::ListCapture, "list.stipple", lists_lazily("glPolygonStipple")),
        fault("listed_draw_keeps_its_scale", R::ListRunState, "draw_pixels.list", lists_mode(RED_SCALE)),
        fault("pop_keeps_index_offset", R::StackServer, "stack.pixel_mode", pop_keeps(On("glPopAttrib"), INDEX_OFFSET)),
        fault("pop_resets_a_map", R::StackServer, "stack.pixel_mode", On("glPopAttrib").also(move |_| Some(red_map(&[0.0])))),
        fault("client_pop_keeps_lsb_first", R::StackClient, "stack.client", pop_keeps(On("glPopClientAttrib"), PACK_LSB_FIRST)),

        // Errors.
        fault("colour_maps_need_a_power_of_two", R::ErrorNone, "map.a_to_a.size", On("glPixelMapfv PIXEL_MAP_A_TO_A").does(|gl, call, out| gl.pass(if values(call).len() == 3 { &RAISE_VALUE } else { call }, out))),
        fault("queries_take_any_name", R::ArgumentErrors, "error.query", On("glGetDoublev").swallows(INVALID_ENUM)),
        fault("map_query_takes_any_name", R::MapEnum, "error.map_enum", On("glGetPixelMapusv").swallows(INVALID_ENUM)),
        fault("i_to_i_takes_any_size", R::MapPowerOfTwo, "map.i_to_i.size", On("glPixelMapuiv PIXEL_MAP_I_TO_I").swallows(INVALID_VALUE)),
        fault("size_zero_is_no_error", R::MapSizeRange, "size_0", On("glPixelMapfv ZERO").does_nothing()),
        fault("store_takes_any_name", R::StoreEnum, "error.store", On("glPixelStoref").swallows(INVALID_ENUM)),
        fault("alignment_takes_any_value", R::StoreValue, "store.pack_alignment", On("glPixelStorei PACK_ALIGNMENT").swallows(INVALID_VALUE)),
        fault("transfer_takes_any_name", R::TransferEnum, "error.transfer", On("glPixelTransferi").swallows(INVALID_ENUM)),
        fault("packed_types_take_any_format", R::PixelsMismatch, "read_pixels.error", On("glReadPixels UNSIGNED_SHORT_5_6_5").swallows(INVALID_OPERATION)),
        fault("bitmap_type_takes_any_format", R::PixelsEnum, "draw_pixels.error", On("glDrawPixels BITMAP").swallows(INVALID_ENUM)),
        fault("negative_sizes_are_no_error", R::PixelsSize, "copy_pixels.error", On("glCopyPixels").swallows(INVALID_VALUE)),
        fault("indices_are_read_from_rgba", R::PixelsVisual, "read_pixels.error.kind", On("glReadPixels COLOR_INDEX").swallows(INVALID_OPERATION)),
        fault("sub_images_may_overhang", R::TextureErrors, "tex_sub_image_1d.error", On("glTexSubImage1D").swallows(INVALID_VALUE)),
        fault("offsets_need_no_alignment", R::BufferAlignment, "odd_offset", On("glPixelMapfv").swallows(INVALID_OPERATION)),
        fault("stipple_may_pass_the_buffers_end", R::BufferBounds, "buffer.set_stipple", On("glPolygonStipple").swallows(INVALID_OPERATION)),
        fault("buf_size_is_not_checked", R::RobustSize, "getn_arb", On("glGetnPixelMapuivARB").swallows(INVALID_OPERATION)),
        fault("client_stack_never_overflows", R::StackErrors, "overflow", On("glPushClientAttrib").swallows(STACK_OVERFLOW)),
        fault("list_zero_is_no_error", R::ListErrors, "list.error.new_list", On("glNewList").swallows(INVALID_VALUE)),
        fault("stipple_is_legal_in_begin", R::BeginEnd, "begin_end", On("glPolygonStipple").when(|gl| gl.inside, |_, _, _| {})),
        fault("listed_errors_are_lost", R::ListErrorTime, "list.error", On("glCallList").swallows(INVALID_VALUE)),
        fault("the_last_error_wins", R::ErrorFlags, "error.flags", On("glPopAttrib").does(|gl, call, out| { gl.send(&GetError {}); gl.pass(call, out) })),
        fault("errors_are_never_cleared", R::ErrorFlags, "error.flags", On("glGetError").does(|gl, call, out| { gl.pass(call, out); if out.returned == INVALID_VALUE { gl.send(&RAISE_VALUE); } })),
        fault("a_refused_map_is_reset", R::NoSideEffect, "map.r_to_r.size", On("glPixelMapusv PIXEL_MAP_R_TO_R").does(move |gl, call, out| { gl.send(&red_map(&[0.0])); gl.pass(call, out) })),
        fault("a_refused_query_writes", R::ErrorMemory, "error.map_enum", scribbles(On("glGetPixelMapfv"), |gl, call, guarded| if gl.error_of(call) != NO_ERROR { guarded[GUARD] = 0 })),
    ]
}

pub fn named(name: &str) -> Tamper {
    catalogue().into_iter().find(|faulty| faulty.name == name).expect(name).tamper
}
