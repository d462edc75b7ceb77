//! Every two circumstances together. A driver leaves its fast path for each of them, and a slow
//! path written for one tends to forget another.

use super::Suite;
use super::builder::Builder;
use super::path::Consumer::*;
use super::path::{DESTINATION, Path, encoding};
use super::presets::{self, Preset};
use super::stipple::FRAMEBUFFERS;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Group};
use pixelproof_oracle::{Source, gl};

/// Circumstances of one kind exclude each other. Those of a pair are applied in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Format,
    Size,
    Level,
    Clipping,
    Layout,
    Buffer,
    List,
    Transfer,
    Zoom,
    Fragments,
    Offset,
}

#[derive(Clone, Copy)]
struct Circumstance {
    name: &'static str,
    kind: Kind,
    applies: fn(&Path) -> bool,
    shape: fn(Path) -> Path,
    set: fn(&mut Builder, &Path),
}

const fn when(name: &'static str, kind: Kind, applies: fn(&Path) -> bool) -> Circumstance {
    Circumstance { name, kind, applies, shape: |path| path, set: |_, _| {} }
}

impl Circumstance {
    const fn shapes(self, shape: fn(Path) -> Path) -> Self {
        Self { shape, ..self }
    }

    const fn sets(self, set: fn(&mut Builder, &Path)) -> Self {
        Self { set, ..self }
    }
}

fn has_memory(path: &Path) -> bool {
    !path.consumer.copies()
}

/// Colour indices are laid out wrongly often enough to hide whatever they were paired with.
fn has_layout(path: &Path) -> bool {
    has_memory(path) && path.group() != Group::ColorIndex
}

fn is_color(path: &Path) -> bool {
    path.group() == Group::Color
}

fn draws(path: &Path) -> bool {
    path.consumer.draws()
}

fn can_be_clipped(path: &Path) -> bool {
    (draws(path) || path.consumer.reads_framebuffer()) && path.group() != Group::ColorIndex
}

fn store(b: &mut Builder, path: &Path, at: usize, value: i32) {
    let pack = path.consumer.packs();
    let mut modes = b.modes[usize::from(pack)];
    modes[at] = value as u32;
    b.store_all(pack, modes);
}

/// A format of memory, and for a texture the internal format that lets a driver copy it as it is.
fn formatted(path: Path, format: u32, ty: u32, internal_format: u32) -> Path {
    Path { encoding: encoding(format, ty), internal_format, ..path }
}

/// Wider than a span of 32 or 64, as far as the call's source and OpenGL 1.1 allow.
fn wide(path: Path) -> Path {
    let width = match path.consumer {
        Draw | Sub1D | Sub2D => 100,
        Tex1D | Tex2D | GetTex => 128,
        CopyTex1D | CopyTex2D => 64,
        Read | Copy | CopySub1D | CopySub2D => 52,
    };
    Path { origin: (0, path.origin.1), ..path.sized(width, 2) }
}

/// Moves the raster position to where glRasterPos cannot put it.
pub(super) fn raster_outside(b: &mut Builder, x: i32, y: i32) {
    let (xmove, ymove, bitmap) = (x as f32, y as f32, Source::Offset(0));
    b.raster(0, 0);
    b.call(Bitmap { width: 0, height: 0, xorig: 0.0, yorig: 0.0, xmove, ymove, bitmap });
}

fn step(path: &Path, nth: usize) -> Option<Preset> {
    presets::steps(path.group()).nth(nth).filter(|_| path.consumer != GetTex)
}

/// Those that are tried with every kind of data.
#[rustfmt::skip]
const COMMON: [Circumstance; 12] = {
    use Kind::*;
    [
        when("one_pixel", Size, |_| true).shapes(|path| path.sized(1, 1)),
        when("wide", Size, |path| path.group() != Group::ColorIndex || !draws(path)).shapes(wide),
        when("past_bottom_left", Clipping, can_be_clipped)
            .shapes(|path| if draws(&path) { path } else { Path { origin: (-2, (1 - path.size.1).max(-1)), ..path } })
            .sets(|b, path| if draws(path) { raster_outside(b, -2, -1) }),
        when("row_length", Layout, |path| has_layout(path) && !path.consumer.is_1d()).sets(|b, path| store(b, path, 2, path.size.0 + 4)),
        when("skip_pixels", Layout, has_layout).sets(|b, path| store(b, path, 4, 3)),
        when("buffer", Buffer, has_memory),
        when("list", List, |path| !path.consumer.packs()),
        when("arithmetic", Transfer, |path| step(path, 0).is_some()),
        when("map", Transfer, |path| step(path, 1).is_some()),
        when("zoom", Zoom, draws).sets(|b, _| b.call(PixelZoom { x: 2.0, y: 3.0 })),
        when("scissor", Fragments, |path| draws(path) && path.group() != Group::ColorIndex)
            .sets(|b, _| b.calls([Enable { cap: gl::SCISSOR_TEST }, Scissor { x: 1, y: 1, width: 11, height: 6 }])),
        when("write_mask", Fragments, draws).sets(|b, path| b.call(match path.group() {
            Group::Stencil => StencilMask { mask: 0x3C },
            Group::Depth => DepthMask { flag: 0 },
            _ => ColorMask { red: 0, green: 1, blue: 0, alpha: 0 },
        })),
    ]
};

#[rustfmt::skip]
const FOR_COLORS: [Circumstance; 15] = {
    use Kind::*;
    [
        when("bgra_packed", Format, has_memory).shapes(|path| formatted(path, gl::BGRA, gl::UNSIGNED_INT_8_8_8_8_REV, gl::RGBA8)),
        when("rgb", Format, has_memory).shapes(|path| formatted(path, gl::RGB, gl::UNSIGNED_BYTE, gl::RGB8)),
        when("luminance_alpha", Format, |path| path.consumer.unpacks()).shapes(|path| formatted(path, gl::LUMINANCE_ALPHA, gl::UNSIGNED_BYTE, gl::LUMINANCE8_ALPHA8)),
        when("swapped", Format, has_memory).shapes(|path| formatted(path, gl::RGBA, gl::UNSIGNED_SHORT, gl::RGBA8)).sets(|b, path| store(b, path, 0, 1)),
        when("one_row", Size, |path| !path.consumer.is_1d()).shapes(|path| path.sized(path.size.0, 1)),
        when("one_column", Size, |path| !path.consumer.is_1d()).shapes(|path| path.sized(1, 8)),
        when("odd_size", Size, |path| path.consumer.has_texture() && !path.consumer.is_sub_image()).shapes(|path| path.sized(5, 3)),
        when("whole_texture", Size, |path| path.consumer.is_sub_image()).shapes(|path| Path { fills_texture: true, ..path.sized(8, 2) }),
        when("level_1", Level, |path| path.consumer.has_texture())
            // OpenGL 1.1 promises level 1 only 32 texels.
            .shapes(|path| Path { level: 1, ..path.sized(path.size.0.min(16), path.size.1) }),
        when("past_top_right", Clipping, can_be_clipped)
            .shapes(|path| if draws(&path) { path } else { Path { origin: (61, 62), ..path } })
            .sets(|b, path| if draws(path) { b.raster(61, 62) }),
        when("skip_rows", Layout, has_layout).sets(|b, path| store(b, path, 3, 2)),
        when("alignment", Layout, |path| has_layout(path) && !path.consumer.is_1d())
            .shapes(|path| if path.size.0 % 2 == 0 && path.size.0 <= 8 && !path.fills_texture { path.sized(1, path.size.1) } else { path })
            .sets(|b, path| store(b, path, 5, 8)),
        when("short_row_length", Layout, |path| path.consumer.unpacks() && !path.consumer.is_1d()).sets(|b, path| store(b, path, 2, 3)),
        when("mirror", Zoom, draws).sets(|b, _| b.call(PixelZoom { x: -1.0, y: -2.0 })),
        when("half_zoom", Zoom, draws).shapes(|path| path.sized(path.size.0, 2 * path.size.1.min(2))).sets(|b, _| b.call(PixelZoom { x: 0.5, y: 0.5 })),
    ]
};

#[rustfmt::skip]
const FOR_BITMAPS: [Circumstance; 14] = {
    use Kind::*;
    const ALWAYS: fn(&Path) -> bool = |_| true;
    [
        when("wide", Size, ALWAYS).shapes(|path| path.sized(100, 3)).sets(|b, _| raster_outside(b, -50, 5)),
        when("tall", Size, ALWAYS).shapes(|path| path.sized(9, 100)).sets(|b, _| raster_outside(b, 9, -50)),
        when("past_bottom_left", Size, ALWAYS).sets(|b, _| raster_outside(b, -11, -2)),
        when("past_top_right", Size, ALWAYS).sets(|b, _| b.raster(53, 61)),
        when("lsb_first", Format, ALWAYS).sets(|b, path| store(b, path, 1, 1)),
        when("row_length", Layout, ALWAYS).sets(|b, path| store(b, path, 2, path.size.0 + 37)),
        when("skip_rows", Layout, ALWAYS).sets(|b, path| store(b, path, 3, 2)),
        when("skip_pixels", Layout, ALWAYS).sets(|b, path| store(b, path, 4, 3)),
        when("alignment", Layout, ALWAYS).sets(|b, path| store(b, path, 5, 1)),
        when("buffer", Buffer, ALWAYS),
        when("list", List, ALWAYS),
        when("zoom", Zoom, ALWAYS).sets(|b, _| b.call(PixelZoom { x: 2.0, y: 3.0 })),
        when("scissor", Fragments, ALWAYS).sets(|b, _| b.calls([Enable { cap: gl::SCISSOR_TEST }, Scissor { x: 3, y: 1, width: 57, height: 61 }])),
        when("origin", Offset, ALWAYS),
    ]
};

/// Each two of different kinds that apply to the path, in the order of their kinds.
fn pairs(all: &[Circumstance], path: &Path) -> Vec<[Circumstance; 2]> {
    let usable = || all.iter().filter(|circumstance| (circumstance.applies)(path));
    let pairs = usable().flat_map(|first| usable().map(|second| [*first, *second]));
    // Mesa overruns its heap for this pair, and the damage would fall on other cases by chance.
    let corrupts =
        |pair: &[Circumstance; 2]| pair.map(|it| it.name) == ["swapped", "short_row_length"];
    pairs.filter(|pair| pair[0].kind < pair[1].kind && !corrupts(pair)).collect()
}

fn has(pair: [Circumstance; 2], kind: Kind) -> bool {
    pair.iter().any(|circumstance| circumstance.kind == kind)
}

/// Sets the circumstances and makes the call. A list is compiled before all that applies when it runs.
fn issue(
    b: &mut Builder,
    pair: [Circumstance; 2],
    path: &Path,
    make: impl FnOnce(&mut Builder) -> Call,
) -> Call {
    let set = |b: &mut Builder, shapes_data: bool| {
        let chosen =
            |it: &&Circumstance| matches!(it.kind, Kind::Format | Kind::Layout) == shapes_data;
        pair.iter().filter(chosen).for_each(|circumstance| (circumstance.set)(b, path));
    };
    set(b, true);
    let mut call = make(b);
    if has(pair, Kind::List) && !has(pair, Kind::Buffer) {
        call = compiled(b, call);
    }
    set(b, false);
    if has(pair, Kind::Buffer) {
        call = b.through_buffer(&call, path.extent(b), 24, 9);
        if has(pair, Kind::List) {
            call = compiled(b, call);
        }
    }
    call
}

fn compiled(b: &mut Builder, call: Call) -> Call {
    b.list(gl::COMPILE, [call]);
    CallList { list: 1 }
}

pub(super) fn add(suite: &mut Suite) {
    let for_colors = [&COMMON[..], &FOR_COLORS].concat();
    let is_wanted =
        |path: &Path| is_color(path) || matches!(path.consumer, Draw | Read | Copy | Tex2D);
    for plain in Path::all_transferred().filter(is_wanted) {
        for pair in pairs(if is_color(&plain) { &for_colors } else { &COMMON }, &plain) {
            let topic = format_args!("pair.{}.{}", pair[0].name, pair[1].name);
            let label = plain.label_of_group();
            suite.add(
                format_args!("{}.{topic}.{label}", plain.consumer.name()),
                (plain.function(), Values),
                move |b| image(b, pair, plain),
            );
        }
    }
    for (framebuffer, offscreen) in FRAMEBUFFERS {
        let plain = Path::new(Draw, encoding(gl::COLOR_INDEX, gl::BITMAP), offscreen).sized(19, 5);
        for pair in pairs(&FOR_BITMAPS, &plain) {
            let name = format_args!("bitmap.pair.{}.{}.{framebuffer}", pair[0].name, pair[1].name);
            suite.add(name, ("glBitmap", Values), move |b| bitmap(b, pair, plain));
        }
    }
}

fn shaped(pair: [Circumstance; 2], plain: Path) -> Path {
    pair.iter().fold(plain, |path, circumstance| (circumstance.shape)(path))
}

fn image(b: &mut Builder, pair: [Circumstance; 2], plain: Path) {
    let transfer = pair.iter().find(|circumstance| circumstance.kind == Kind::Transfer);
    let preset = transfer.and_then(|it| step(&plain, usize::from(it.name == "map")));
    let preset = preset.unwrap_or(presets::base(plain.group()));
    let path = preset.suit(shaped(pair, plain));
    path.prepare(b);
    preset.apply(b, &path);
    let call = issue(b, pair, &path, |b| path.call(b));
    b.call(call);
}

/// The bitmap is drawn twice, so that its advance shows.
fn bitmap(b: &mut Builder, pair: [Circumstance; 2], plain: Path) {
    let path = shaped(pair, plain);
    b.offscreen(path.offscreen);
    b.raster(DESTINATION.0, DESTINATION.1);
    let origin =
        if has(pair, Kind::Offset) { [("xorig", 3.5), ("yorig", -1.5)].as_slice() } else { &[] };
    let call = issue(b, pair, &path, |b| {
        let numbers = [("xmove", 3.0), ("ymove", 6.0)].iter().chain(origin);
        numbers.fold(b.bitmap(path.size.0, path.size.1), |call, (name, value)| {
            call.with(name, Arg::Number(*value)).expect("a parameter of glBitmap")
        })
    });
    b.calls([call.clone(), call]);
}
