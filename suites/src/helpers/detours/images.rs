//! Other ways to put pixels in a framebuffer or a texture, and to see them.

use crate::helpers::scene::Scene;
use crate::helpers::tool::plane;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{Arg, Encoding, Format, Group, Layout};
use pixelproof_oracle::{Data, Element, Sink, Source, Visual, gl};

/// An image of more pixels than this is not painted one pixel at a time.
const MOST_PAINTED: usize = 1024;
/// A window of more pixels than this is not cleared by drawing.
const MOST_DRAWN: i32 = 1 << 18;
/// No case has a texture of this name.
const SPARE_TEXTURE: u32 = 9001;

/// The plain encodings of a kind of group, the best first.
fn encodings(format: Format) -> Vec<Encoding> {
    let (formats, types) = match format.group {
        Group::Color => ([gl::RGBA, gl::RGB], [gl::UNSIGNED_BYTE, gl::FLOAT, gl::UNSIGNED_SHORT]),
        Group::Depth => ([format.gl, 0], [gl::UNSIGNED_INT, gl::FLOAT, gl::UNSIGNED_SHORT]),
        _ => ([format.gl, 0], [gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT, gl::UNSIGNED_INT]),
    };
    formats
        .into_iter()
        .flat_map(|format| types.map(|ty| Encoding::new(format, ty)))
        .flatten()
        .collect()
}

/// What stands for 1.0 in an element of this encoding.
fn one(encoding: Encoding) -> f64 {
    encoding.ty.element().range().filter(|_| !encoding.format.is_index()).map_or(1.0, |it| it.1)
}

/// The groups of a call's image: red, green, blue and alpha, or a depth or an index first.
struct Picture {
    width: usize,
    height: usize,
    groups: Vec<[f64; 4]>,
}

impl Picture {
    /// The image of a call in a plain encoding.
    fn of(call: &Call, encoding: Encoding, scene: &Scene) -> Option<Self> {
        let Some((_, Source::Client(data))) = call.source() else { return None };
        let side = |name: &str| usize::try_from(call.number(name).unwrap_or(1.0) as i64).ok();
        let (width, height) = (side("width")?, side("height")?);
        let layout = Layout::new(width, height, encoding, scene.unpack_modes());
        let is_plain = encodings(encoding.format).contains(&encoding);
        if !is_plain || layout.extent() > data.bytes().len() as u128 {
            return None;
        }
        let group = |at: usize| {
            std::array::from_fn(|nth| match nth < encoding.format.components.len() {
                true => layout.slot(at % width, at / width, nth).read(data.bytes()) / one(encoding),
                false => 1.0,
            })
        };
        Some(Self { width, height, groups: (0..width * height).map(group).collect() })
    }

    fn encoded(&self, encoding: Encoding, scene: &Scene) -> Source {
        let layout = Layout::new(self.width, self.height, encoding, scene.unpack_modes());
        let (mut bytes, element) = (vec![0; layout.extent() as usize], encoding.ty.element());
        for (at, group) in self.groups.iter().enumerate() {
            for (nth, level) in group.iter().enumerate().take(encoding.format.components.len()) {
                let slot = layout.slot(at % self.width, at / self.width, nth);
                let value = element.range().map_or(*level, |(least, greatest)| {
                    (level * one(encoding)).round().clamp(least, greatest)
                });
                slot.write(&mut bytes, value);
            }
        }
        // Swapped floats may read as NaNs, whose bits a script cannot spell.
        let is_swapped = scene.unpack_modes()[0] != 0 && element == Element::Float;
        Data::from_bytes(if is_swapped { Element::Uint } else { element }, &bytes).into()
    }
}

fn encoding_of(call: &Call) -> Option<Encoding> {
    Encoding::new(call.number("format")? as u32, call.number("ty")? as u32)
}

/// The same image call in another format or type.
pub(super) fn other_types(call: &Call, scene: &Scene) -> Vec<Call> {
    let Some(old) = encoding_of(call) else { return Vec::new() };
    let picture = Picture::of(call, old, scene);
    let recoded = |new: Encoding| {
        let call = call.with("format", Arg::Number(new.format.gl.into()))?;
        let call = call.with("ty", Arg::Number(new.ty.gl.into()))?;
        match call.source() {
            Some((_, Source::Offset(0))) | None => Some(call),
            Some((name, _)) => call.with(name, Arg::Source(picture.as_ref()?.encoded(new, scene))),
        }
    };
    encodings(old.format).into_iter().filter_map(recoded).collect()
}

/// An image of one group all over. Where rows start at whole groups, it is one repeated.
fn uniform(group: [f64; 4], size: [i32; 2], encoding: Encoding, scene: &Scene) -> Source {
    let [width, height] = size.map(|side| side as usize);
    let layout = Layout::new(width, height, encoding, scene.unpack_modes());
    let (one, bytes) =
        (Picture { width: 1, height: 1, groups: vec![group] }, encoding.group_bits() / 8);
    match one.encoded(encoding, scene) {
        Source::Client(data)
            if layout.slot(0, 1, 0).offset.is_multiple_of(bytes) && data.bytes().len() == bytes =>
        {
            let repeated = data.bytes().repeat((layout.extent() as usize).div_ceil(bytes));
            Data::from_bytes(data.element(), &repeated).into()
        }
        _ => {
            Picture { width, height, groups: vec![group; width * height] }.encoded(encoding, scene)
        }
    }
}

/// A glClear of one buffer, as a glDrawPixels of the whole window.
fn drawn_clear(mask: u32, scene: &Scene) -> Vec<Vec<Call>> {
    let (format, group) = match mask {
        gl::DEPTH_BUFFER_BIT => (gl::DEPTH_COMPONENT, [scene.clear_depth; 4]),
        gl::STENCIL_BUFFER_BIT => (gl::STENCIL_INDEX, [(scene.clear_stencil & 0xFF).into(); 4]),
        _ if scene.window.visual == Visual::Rgba => (gl::RGBA, scene.clear_color.map(f64::from)),
        _ => (gl::COLOR_INDEX, [scene.clear_index.into(); 4]),
    };
    let [width, height] = scene.size();
    if width * height > MOST_DRAWN {
        return Vec::new();
    }
    let way = |encoding: Encoding| {
        let (format, ty) = (encoding.format.gl, encoding.ty.gl);
        let pixels = uniform(group, [width, height], encoding, scene);
        let mut calls = vec![DrawPixels { width, height, format, ty, pixels }];
        let mut enclose = |before: Call, after: Call| {
            calls.insert(0, before);
            calls.push(after);
        };
        if mask == gl::DEPTH_BUFFER_BIT {
            let colors = |flag: u8| ColorMask { red: flag, green: flag, blue: flag, alpha: flag };
            enclose(Enable { cap: gl::DEPTH_TEST }, Disable { cap: gl::DEPTH_TEST });
            enclose(DepthFunc { func: gl::ALWAYS }, DepthFunc { func: gl::LESS });
            enclose(colors(0), colors(1));
        }
        for [neutral, setting] in scene.effects.iter().cloned() {
            enclose(neutral, setting);
        }
        if scene.raster != [0.0; 2] {
            let [x, y] = scene.raster;
            enclose(WindowPos2f { x: 0.0, y: 0.0 }, WindowPos2f { x, y });
        }
        calls
    };
    Format::from_gl(format).into_iter().flat_map(encodings).map(way).collect()
}

/// A small glDrawPixels, as a scissored clear or a rectangle for each pixel.
fn painted(call: &Call, scene: &Scene) -> Option<Vec<Vec<Call>>> {
    let encoding = encoding_of(call).filter(|it| it.format.group != Group::ColorIndex)?;
    let picture =
        Picture::of(call, encoding, scene).filter(|it| it.groups.len() <= MOST_PAINTED)?;
    let mask = plane(encoding.format.gl);
    let (mut clears, mut rectangles) = (vec![Enable { cap: gl::SCISSOR_TEST }], Vec::new());
    for (at, group) in picture.groups.iter().enumerate() {
        let x = scene.raster[0].round() + (at % picture.width) as f32;
        let y = scene.raster[1].round() + (at / picture.width) as f32;
        let [red, green, blue, alpha] = group.map(|level| level as f32);
        let value = match mask {
            gl::DEPTH_BUFFER_BIT => ClearDepth { depth: group[0] },
            gl::STENCIL_BUFFER_BIT => ClearStencil { stencil: group[0] as i32 },
            _ => ClearColor { red, green, blue, alpha },
        };
        clears.extend([
            Scissor { x: x as i32, y: y as i32, width: 1, height: 1 },
            value,
            Clear { mask },
        ]);
        let ([x1, y1], [x2, y2]) = (scene.to_device([x, y]), scene.to_device([x + 1.0, y + 1.0]));
        rectangles.extend([Color4f { red, green, blue, alpha }, Rectf { x1, y1, x2, y2 }]);
    }
    clears.push(Disable { cap: gl::SCISSOR_TEST });
    Some([clears].into_iter().chain((mask == gl::COLOR_BUFFER_BIT).then_some(rectangles)).collect())
}

fn rectangles([x1, y1, x2, y2]: [f32; 4]) -> Vec<Vec<Call>> {
    let corners = [(x1, y1), (x2, y1), (x2, y2), (x1, y2)].map(|(x, y)| Vertex2f { x, y });
    let quad = [Begin { mode: gl::QUADS }].into_iter().chain(corners).chain([End {}]);
    vec![vec![Rectf { x1, y1, x2, y2 }], quad.collect()]
}

/// The same pixels by way of other functions.
pub(super) fn other_means(call: &Call, scene: &Scene) -> Vec<Vec<Call>> {
    match *call {
        Clear { mask } if mask.is_power_of_two() => drawn_clear(mask, scene),
        DrawPixels { .. } => painted(call, scene).unwrap_or_default(),
        Rectf { x1, y1, x2, y2 } => rectangles([x1, y1, x2, y2]),
        Recti { x1, y1, x2, y2 } => rectangles([x1, y1, x2, y2].map(|edge| edge as f32)),
        ReadPixels {
            x,
            y,
            width,
            height,
            format: format @ gl::RGBA,
            ty,
            pixels: Sink::Filled(_),
        } if [width, height].iter().all(|side| side.count_ones() == 1) => {
            let (target, level, internal_format) = (gl::TEXTURE_2D, 0, gl::RGBA8);
            let textures = Data::new(Element::Uint, [SPARE_TEXTURE]).into();
            vec![vec![
                BindTexture { target, texture: SPARE_TEXTURE },
                CopyTexImage2D { target, level, internal_format, x, y, width, height, border: 0 },
                GetTexImage { target, level, format, ty, pixels: Sink::FRESH },
                DeleteTextures { count: 1, textures },
            ]]
        }
        _ => Vec::new(),
    }
}
