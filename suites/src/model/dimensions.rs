//! The values of each dimension of an image call, and the calls to which each applies.

use super::buffer_fits::Fit;
use super::circumstance::{Circumstance, Dimension, set_store_mode, when};
use super::consumer::Consumer::{self, *};
use super::image_path::{DESTINATION, Path, Side};
use super::placements::raster_outside;
use super::transfer_presets::{MAGNIFIED, MAP_PAST_RANGE, arithmetic, lookup};
use crate::recipe::builder::{Builder, ndc};
use crate::recipe::state_names::IMAGE_MODES;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::{Group, InternalFormat, PixelMap};

/// The circumstance of this name.
pub fn named(name: &str) -> &'static Circumstance {
    CIRCUMSTANCES.iter().find(|it| it.name == name).expect("a circumstance of the table")
}

/// The names of all values of a dimension.
pub fn along(dimension: Dimension) -> Vec<&'static str> {
    CIRCUMSTANCES.iter().filter(|it| it.dimension == dimension).map(|it| it.name).collect()
}

fn always(_: &Path) -> bool {
    true
}

fn has_memory(path: &Path) -> bool {
    !path.consumer.copies()
}

fn has_rows(path: &Path) -> bool {
    !path.consumer.is_1d()
}

fn has_rows_in_memory(path: &Path) -> bool {
    has_memory(path) && has_rows(path)
}

fn draws(path: &Path) -> bool {
    path.consumer.draws()
}

fn colors_fragments(path: &Path) -> bool {
    draws(path) && !matches!(path.group(), Group::Stencil | Group::DepthStencil)
}

/// Puts the raster position part of the way into linear fog, whichever way its distance is taken.
fn half_fog(b: &mut Builder, _: &Path) {
    let [x, y] = [DESTINATION.0, DESTINATION.1].map(|at| ndc(at as f32));
    b.calls([Fogi { pname: gl::FOG_MODE, param: gl::LINEAR as i32 }, Enable { cap: gl::FOG }]);
    b.calls([Fogf { pname: gl::FOG_END, param: 2.5 }, RasterPos3f { x, y, z: -0.5 }]);
}

fn meets_framebuffer(path: &Path) -> bool {
    draws(path) || path.consumer.reads_framebuffer()
}

fn is_copy(path: &Path) -> bool {
    path.consumer == Consumer::Copy
}

/// Wider than a span of 32 or 64, as far as the call's source and OpenGL 1.1 allow.
fn wide(path: Path) -> Path {
    let width = match path.consumer {
        Draw | Sub1D | Sub2D | Sub3D => 100,
        Tex1D | Tex2D | Tex3D | GetTex => 128,
        CopyTex1D | CopyTex2D => 64,
        Read | Consumer::Copy | CopySub1D | CopySub2D | CopySub3D => 52,
    };
    Path { origin: (0, path.origin.1), ..path.sized(width, 2) }
}

/// Makes a row of four-byte groups as long as a whole row of a texture with fewer components.
fn equal_pitch(path: Path) -> Path {
    let width = match InternalFormat::from_gl(path.internal_format).map(|it| it.base) {
        Some(gl::RGB) => 6,
        Some(gl::LUMINANCE_ALPHA) => 4,
        _ => 1,
    };
    path.sized(width, 3)
}

/// The next level of the texture, which the call must leave as it is.
fn define_level_1(b: &mut Builder, path: &Path) {
    let whole = path.whole_texture();
    let half = whole.sized((whole.size.0 / 2).max(1), (whole.size.1 / 2).max(1));
    let call = Path { level: 1, layers: (whole.layers + 1) / 2, ..half }.call(b);
    b.call(call);
}

fn set_image_mode(b: &mut Builder, path: &Path, at: usize, value: i32) {
    b.store(IMAGE_MODES[usize::from(path.consumer.packs())][at], value);
}

/// Puts the image against the window's edges: where it is drawn, or else where it is read.
fn placed(path: Path, sides: [Side; 2]) -> Path {
    if draws(&path) { Path { sides, ..path } } else { read_at(path, sides) }
}

fn read_at(path: Path, [x, y]: [Side; 2]) -> Path {
    let origin = (
        x.start(path.size.0).unwrap_or(path.origin.0),
        y.start(path.size.1).unwrap_or(path.origin.1),
    );
    Path { origin, ..path }
}

/// Puts a copy's source this far from its destination.
fn read_beside(path: Path, x: i32, y: i32) -> Path {
    Path { origin: (DESTINATION.0 + x, DESTINATION.1 + y), ..path }
}

/// Sets the raster position at which the zoomed image lies as the path says.
fn place(b: &mut Builder, path: &Path) {
    if draws(path) {
        let [(left, width), (bottom, height)] = path.drawn_extents();
        let from = |start, length, zoom: f32| if zoom < 0.0 { start + length } else { start };
        raster_outside(b, from(left, width, path.zoom.0), from(bottom, height, path.zoom.1));
    }
}

const fn clipping(name: &'static str, shape: fn(Path) -> Path) -> Circumstance {
    when(name, Dimension::Clipping, meets_framebuffer).shapes(shape).sets(place)
}

const fn source(name: &'static str, shape: fn(Path) -> Path) -> Circumstance {
    when(name, Dimension::Source, is_copy).shapes(shape)
}

const fn zoom(name: &'static str, shape: fn(Path) -> Path) -> Circumstance {
    when(name, Dimension::Zoom, draws)
        .shapes(shape)
        .sets(|b, path| b.call(PixelZoom { x: path.zoom.0, y: path.zoom.1 }))
}

/// One transfer mode, whether or not it concerns the kind of data.
const fn mode_alone(name: &'static str, set: fn(&mut Builder, &Path)) -> Circumstance {
    when(name, Dimension::Transfer, always).shapes(Path::for_transfer).sets(set)
}

/// Cuts a pixel off each side of what is drawn.
fn cut_each_side(b: &mut Builder, path: &Path) {
    let inside = |(start, length): (i32, i32)| {
        if length > 2 { (start + 1, length - 2) } else { (start, length) }
    };
    let [(x, width), (y, height)] = path.drawn_extents().map(inside);
    b.calls([Enable { cap: gl::SCISSOR_TEST }, Scissor { x, y, width, height }]);
}

fn look_up(b: &mut Builder, pname: u32, maps: &[PixelMap]) {
    maps.iter().for_each(|map| b.map(*map, 4));
    b.transfer(pname, 1.0);
}

const fn buffer(name: &'static str, offset: usize, slack: isize) -> Circumstance {
    when(name, Dimension::Buffer, has_memory).fits(Fit { name, offset, slack })
}

#[rustfmt::skip]
pub static CIRCUMSTANCES: &[Circumstance] = {
    use {Dimension::*, Side::*};
    &[
        when("one_pixel", Size, always).shapes(|path| path.sized(1, 1)),
        when("wide", Size, always).shapes(wide),
        when("one_row", Size, has_rows).shapes(|path| path.sized(path.size.0, 1)),
        when("one_column", Size, has_rows).shapes(|path| path.sized(1, 8)),
        when("tall", Size, has_rows).shapes(|path| path.sized(2, 8)),
        when("very_tall", Size, |path| has_rows(path) && path.layers == 0).shapes(|path| Path { origin: (path.origin.0, 30), ..path.sized(2, 32) }),
        when("odd_size", Size, |path| path.consumer.has_texture() && !path.consumer.is_sub_image()).shapes(|path| path.sized(5, 3)),
        when("whole_texture", Size, |path| path.consumer.is_sub_image()).shapes(|path| Path { fills_texture: [true; 2], ..path.sized(8, 2) }),
        when("whole_rows", Size, |path| path.consumer.is_sub_image() && has_rows(path)).shapes(|path| Path { fills_texture: [true, false], ..path.sized(4, 2) }),
        when("equal_pitch", Size, |path| path.consumer == Sub2D && path.encoding.group_bits() == 32).shapes(equal_pitch),
        when("volume", Size, |path| path.consumer == GetTex && path.group() == Group::Color).shapes(|path| Path { layers: 2, ..path }),
        // Drivers cut an image into spans of up to 4,096 pixels. The window shows the cut.
        when("very_wide", Size, |path| path.consumer == Draw).shapes(|path| path.sized(4100, 2)).sets(|b, _| raster_outside(b, -4060, 5)),

        // OpenGL 1.1 promises level 1 only 32 texels.
        when("level_1", Level, |path| path.consumer.has_texture()).shapes(|path| Path { level: 1, ..path.sized(path.size.0.min(16), path.size.1) }),
        when("beside_level_1", Level, |path| path.consumer.has_texture()).sets(define_level_1),

        clipping("past_left", |path| placed(path, [PastLow, Within])),
        clipping("past_right", |path| placed(path, [PastHigh, Within])),
        clipping("past_bottom", |path| placed(path, [Within, PastLow])),
        clipping("past_top", |path| placed(path, [Within, PastHigh])),
        clipping("at_bottom_left", |path| placed(path, [AtLow, AtLow])),
        clipping("at_top_right", |path| placed(path, [AtHigh, AtHigh])),
        clipping("beyond_left", |path| placed(path, [BeyondLow, Within])),
        clipping("beyond_right", |path| placed(path, [BeyondHigh, Within])),
        clipping("beyond_bottom", |path| placed(path, [Within, BeyondLow])),
        clipping("beyond_top", |path| placed(path, [Within, BeyondHigh])),
        clipping("past_bottom_left", |path| if draws(&path) { path } else { Path { origin: (-2, (1 - path.size.1).max(-1)), ..path } })
            .sets(|b, path| if draws(path) { raster_outside(b, -2, -1) }),
        clipping("past_top_right", |path| if draws(&path) { path } else { Path { origin: (61, 62), ..path } })
            .sets(|b, path| if draws(path) { b.raster(61, 62) }),

        source("from_past_left", |path| read_at(path, [PastLow, Within])),
        source("from_past_right", |path| read_at(path, [PastHigh, Within])),
        source("from_past_bottom", |path| read_at(path, [Within, PastLow])),
        source("from_past_top", |path| read_at(path, [Within, PastHigh])),
        source("from_below", |path| read_beside(path, 0, -4)),
        source("from_above", |path| read_beside(path, 0, 12)),
        source("from_left", |path| read_beside(path, -8, 0)),
        when("from_other_framebuffer", Source, |path| is_copy(path) && !path.is_indexed).sets(|b, path| {
            b.call(BindFramebuffer { target: gl::DRAW_FRAMEBUFFER, framebuffer: u32::from(!path.offscreen) });
        }),
        source("onto_source_far_left", |path| read_beside(path, -4, 1)),
        source("onto_source_far_right", |path| read_beside(path, 4, 1)),
        source("onto_source_when_zoomed", |path| read_beside(path, 9, 1)),
        source("onto_source_high_above", |path| read_beside(path, 1, 6)),
        source("onto_source_above", |path| read_beside(path, 1, 1)),
        source("onto_source_below", |path| read_beside(path, -1, -1)),
        source("onto_source_left", |path| read_beside(path, -2, 0)),
        source("onto_source_right", |path| read_beside(path, 2, 0)),

        when("swap_bytes", SwapBytes, has_memory).sets(|b, path| set_store_mode(b, path, 0, 1)),
        when("lsb_first", LsbFirst, has_memory).sets(|b, path| set_store_mode(b, path, 1, 1)),
        when("row_length", RowLength, has_rows_in_memory).sets(|b, path| set_store_mode(b, path, 2, path.size.0 + 4)),
        when("short_row_length", RowLength, |path| path.consumer.unpacks() && has_rows(path)).sets(|b, path| set_store_mode(b, path, 2, 3)),
        when("texture_row_length", RowLength, |path| has_rows_in_memory(path) && path.consumer.is_sub_image())
            .sets(|b, path| set_store_mode(b, path, 2, path.whole_texture().size.0)),
        when("skip_rows", Skips, has_memory).sets(|b, path| set_store_mode(b, path, 3, 2)),
        when("skip_pixels", Skips, has_memory).sets(|b, path| set_store_mode(b, path, 4, 3)),
        when("skips", Skips, has_memory).sets(|b, path| { set_store_mode(b, path, 3, 2); set_store_mode(b, path, 4, 3); }),
        when("alignment_1", Alignment, has_memory).sets(|b, path| set_store_mode(b, path, 5, 1)),
        when("alignment_2", Alignment, has_rows_in_memory).sets(|b, path| set_store_mode(b, path, 5, 2)),
        when("alignment_8", Alignment, has_rows_in_memory).sets(|b, path| set_store_mode(b, path, 5, 8)),
        when("image_height", Images, has_memory).sets(|b, path| set_image_mode(b, path, 0, path.size.1 + 3)),
        when("skip_images", Images, has_memory).sets(|b, path| set_image_mode(b, path, 1, 2)),
        when("image_modes", Images, has_memory).sets(|b, path| { set_image_mode(b, path, 0, path.size.1 + 1); set_image_mode(b, path, 1, 1); }),

        // The image ends where the buffer does, so that a size that is overestimated shows.
        buffer("buffer", 24, 0),
        // A driver may take an offset of 0 for a null pointer.
        buffer("buffer_start", 0, 8),
        buffer("short_buffer", 24, -1),

        when("list", List, |path| !path.consumer.packs()),

        when("arithmetic", Transfer, |path| path.consumer != GetTex).takes(|group| Some(arithmetic(group))),
        when("map", Transfer, |path| path.consumer != GetTex && lookup(path.group()).is_some()).takes(lookup),
        when("magnified", Transfer, |path| path.consumer.unpacks() && path.group() == Group::Color).takes(|_| Some(MAGNIFIED)),
        when("map_past_range", Transfer, |path| path.consumer != GetTex && path.group() == Group::Color).takes(|_| Some(MAP_PAST_RANGE)),
        mode_alone("map_color", |b, _| look_up(b, gl::MAP_COLOR, &[PixelMap::ItoI, PixelMap::RtoR, PixelMap::GtoG, PixelMap::BtoB, PixelMap::AtoA])),
        mode_alone("map_stencil", |b, _| look_up(b, gl::MAP_STENCIL, &[PixelMap::StoS])),
        mode_alone("index_shift", |b, _| b.transfer(gl::INDEX_SHIFT, -1.0)),
        mode_alone("index_offset", |b, _| b.transfer(gl::INDEX_OFFSET, 1.0)),
        mode_alone("red_scale", |b, _| b.transfer(gl::RED_SCALE, 0.5)),
        mode_alone("green_scale", |b, _| b.transfer(gl::GREEN_SCALE, 0.5)),
        mode_alone("blue_scale", |b, _| b.transfer(gl::BLUE_SCALE, 0.5)),
        mode_alone("alpha_scale", |b, _| b.transfer(gl::ALPHA_SCALE, 0.5)),
        mode_alone("depth_scale", |b, _| b.transfer(gl::DEPTH_SCALE, 0.5)),
        mode_alone("red_bias", |b, _| b.transfer(gl::RED_BIAS, 0.25)),
        mode_alone("green_bias", |b, _| b.transfer(gl::GREEN_BIAS, 0.25)),
        mode_alone("blue_bias", |b, _| b.transfer(gl::BLUE_BIAS, 0.25)),
        mode_alone("alpha_bias", |b, _| b.transfer(gl::ALPHA_BIAS, -0.25)),
        mode_alone("depth_bias", |b, _| b.transfer(gl::DEPTH_BIAS, -0.25)),

        zoom("zoom", |path| Path { zoom: (2.0, 3.0), ..path }),
        zoom("zoom_x", |path| Path { zoom: (2.0, 1.0), ..path }),
        zoom("zoom_y", |path| Path { zoom: (1.0, 2.0), ..path }),
        zoom("flip", |path| Path { zoom: (1.0, -1.0), ..path }),
        zoom("mirror", |path| Path { zoom: (-1.0, -2.0), ..path }),
        zoom("half_zoom", |path| Path { zoom: (0.5, 0.5), ..path.sized(path.size.0, 2 * path.size.1.min(2)) }),

        when("scissor", ScissorTest, draws).shapes(|path| path.sized(path.size.0, path.size.1.max(4))).sets(cut_each_side),
        when("depth_test", DepthTest, draws).sets(|b, path| b.call(match path.group() {
            // The test is on already, so that depths are written.
            Group::Depth => DepthFunc { func: gl::LEQUAL },
            _ => Enable { cap: gl::DEPTH_TEST },
        })),
        when("blend", Operation, |path| colors_fragments(path) && !path.is_indexed)
            .sets(|b, _| b.calls([BlendFunc { source: gl::SRC_ALPHA, destination: gl::ZERO }, Enable { cap: gl::BLEND }])),
        when("logic_op", Operation, colors_fragments).sets(|b, path| {
            let cap = if path.is_indexed { gl::INDEX_LOGIC_OP } else { gl::COLOR_LOGIC_OP };
            b.calls([LogicOp { op: gl::COPY_INVERTED }, Enable { cap }]);
        }),
        when("fog", Operation, |path| colors_fragments(path) && !path.is_indexed).sets(half_fog),
        when("write_mask", WriteMask, draws).sets(|b, path| b.call(match path.group() {
            Group::Stencil | Group::DepthStencil => StencilMask { mask: 0x3C },
            Group::Depth => DepthMask { flag: 0 },
            _ => ColorMask { red: 0, green: 1, blue: 0, alpha: 0 },
        })),
        when("no_depth_writes", WriteMask, |path| draws(path) && path.group() == Group::DepthStencil).sets(|b, _| b.call(DepthMask { flag: 0 })),
        when("no_stencil_writes", WriteMask, |path| draws(path) && path.group() == Group::DepthStencil).sets(|b, _| b.call(StencilMask { mask: 0 })),
    ]
};

/// The transfer modes one at a time.
pub fn single_modes() -> Vec<&'static str> {
    let is_one = |it: &&Circumstance| {
        it.dimension == Dimension::Transfer && (it.preset)(Group::Color).is_none()
    };
    CIRCUMSTANCES.iter().filter(is_one).map(|it| it.name).collect()
}

/// Each circumstance that takes some driver off a fast path, with one value for its dimension.
#[rustfmt::skip]
pub const PRINCIPAL: [&str; 10] = [
    "swap_bytes", "row_length", "skips", "alignment_1", "buffer", "list", "arithmetic", "zoom", "scissor", "depth_test",
];
