//! Writes a script call by call, and makes up the data for it.

use super::map_type::MapType;
use super::state_names::{IMAGE_MODES, INITIAL_MODES, PACK_MODES, UNPACK_MODES};
use crate::script::Script;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::{
    Arg, Encoding, Group, Kind, Layout, PixelMap, Slot, Type, Window,
};
use pixelproof_oracle::{
    Data, Element, FRAMEBUFFER_SIZE, Profile, Refusal, Sink, Source, Visual, gl,
};

const LARGEST_FILLED_MAP: i32 = 1 << 17;

pub const OUT: Sink = Sink::FRESH;

/// The kind of values in an image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Levels {
    /// Components over the whole of [0, 1], both ends among them; any index that the type holds.
    Any,
    /// Also negative values, and components above 1, where the type has them.
    Wide,
    /// Components on the addresses of a table of this size; indices below this.
    Steps(u32),
    /// Components that are neither 0 nor 1.
    Inner,
    /// Components below 0 or above 1, as far as the type goes.
    Outer,
    /// Nothing but zeros.
    Zero,
    /// Components in the top thirty-second of the range.
    Bright,
    /// Indices with a fraction, where the type has one.
    Fractions,
    /// Each address of a table of 256 in turn, in another order for each component.
    Every,
}

pub struct Builder<'a> {
    pub profile: &'a Profile,
    pub visual: Visual,
    /// The size and the samples of the window; its visual is `visual`.
    pub window: Window,
    /// The size of the viewport, for cases that leave the usual one.
    pub viewport: (i32, i32),
    /// The unpack and the pack modes that the calls so far have set.
    pub modes: [[u32; 6]; 2],
    /// IMAGE_HEIGHT and SKIP_IMAGES, likewise.
    pub image_modes: [[i32; 2]; 2],
    /// The framebuffer that [`Self::offscreen`] has selected.
    pub framebuffer: u32,
    calls: Vec<Call>,
    random: u64,
    refusal: Option<Refusal>,
}

/// What `make` gives for the oracle's own profile, to learn the shape of a call.
pub fn sample<T>(make: impl FnOnce(&mut Builder) -> T) -> T {
    make(&mut Builder::new(&Profile::default(), 0))
}

/// The bit pattern of the next half float towards zero, for a number within their range.
fn half(number: f64) -> f64 {
    let bits = (number as f32).to_bits();
    let magnitude = ((bits & 0x7FFF_FFFF) >> 13).saturating_sub((127 - 15) << 10);
    f64::from(bits >> 31 << 15 | magnitude)
}

/// The coordinate that lands on a window position.
pub fn ndc(window: f32) -> f32 {
    2.0 * window / FRAMEBUFFER_SIZE as f32 - 1.0
}

pub fn rect([x1, y1, x2, y2]: [i32; 4]) -> Call {
    let [x1, y1, x2, y2] = [x1, y1, x2, y2].map(|edge| ndc(edge as f32));
    Rectf { x1, y1, x2, y2 }
}

impl<'a> Builder<'a> {
    pub fn new(profile: &'a Profile, seed: u64) -> Self {
        let modes = [INITIAL_MODES; 2];
        Self {
            profile,
            visual: Visual::Rgba,
            window: Window::default(),
            viewport: (FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE),
            modes,
            framebuffer: 0,
            image_modes: [[0; 2]; 2],
            calls: Vec::new(),
            random: seed,
            refusal: None,
        }
    }

    pub fn finish(self) -> Result<Script, Refusal> {
        let window = Window { visual: self.visual, ..self.window };
        self.refusal.map_or_else(|| Ok(Script::in_window(window, self.calls)), Err)
    }

    pub fn has_call(&self, function: &str) -> bool {
        self.calls.iter().any(|call| call.name() == function)
    }

    pub fn take_calls(&mut self) -> Vec<Call> {
        std::mem::take(&mut self.calls)
    }

    /// SplitMix64, written out because stored baselines rely on its sequence never changing.
    fn next(&mut self) -> u64 {
        self.random = self.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.random ^ self.random >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, limit: u64) -> u64 {
        self.next() % limit
    }

    fn fraction(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.next() as u8).collect()
    }

    /// The driver's largest map, for a case that sends about that many entries.
    pub fn largest_map(&mut self) -> i32 {
        let largest = self.profile.largest_map();
        if largest > LARGEST_FILLED_MAP {
            self.refusal =
                Some(Refusal::Lacking(format!("maps of {largest} entries are too large to fill")));
            return 32;
        }
        largest
    }

    /// A stack's depth, for a case that fills it.
    pub fn stack_depth(&mut self, reported: i32) -> i32 {
        if reported > 1024 {
            self.refusal =
                Some(Refusal::Lacking(format!("a stack of {reported} is too deep to fill")));
        }
        reported.clamp(16, 1024)
    }

    pub fn call(&mut self, call: Call) {
        self.calls.push(call);
    }

    pub fn calls(&mut self, calls: impl IntoIterator<Item = Call>) {
        self.calls.extend(calls);
    }

    /// A call, and the glGetError that shows what it raised.
    pub fn checked(&mut self, call: Call) {
        self.calls([call, GetError {}]);
    }

    /// Makes list 1 of the calls.
    pub fn list(&mut self, mode: u32, calls: impl IntoIterator<Item = Call>) {
        self.call(NewList { list: 1, mode });
        self.calls(calls);
        self.call(EndList {});
    }

    pub fn store(&mut self, pname: u32, param: i32) {
        for (names, modes) in [UNPACK_MODES, PACK_MODES].iter().zip(&mut self.modes) {
            if let Some(at) = names.iter().position(|name| *name == pname) {
                modes[at] = param as u32;
            }
        }
        for (names, modes) in IMAGE_MODES.iter().zip(&mut self.image_modes) {
            if let Some(at) = names.iter().position(|name| *name == pname) {
                modes[at] = param;
            }
        }
        self.call(PixelStorei { pname, param });
    }

    /// Sets those of a direction's six modes that differ from `modes`.
    pub fn store_all(&mut self, pack: bool, modes: [u32; 6]) {
        let names = if pack { PACK_MODES } else { UNPACK_MODES };
        for (at, pname) in names.into_iter().enumerate() {
            if self.modes[usize::from(pack)][at] != modes[at] {
                self.store(pname, modes[at] as i32);
            }
        }
    }

    pub fn transfer(&mut self, pname: u32, param: f32) {
        let integer = (gl::MAP_COLOR..=gl::INDEX_OFFSET).contains(&pname);
        self.call(if integer {
            PixelTransferi { pname, param: param as i32 }
        } else {
            PixelTransferf { pname, param }
        });
    }

    pub fn offscreen(&mut self, offscreen: bool) {
        if offscreen {
            self.framebuffer = 1;
            self.call(BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 1 });
        }
    }

    pub fn raster(&mut self, x: i32, y: i32) {
        self.call(RasterPos2f { x: ndc(x as f32), y: ndc(y as f32) });
    }

    pub fn write_depth(&mut self) {
        self.calls([Enable { cap: gl::DEPTH_TEST }, DepthFunc { func: gl::ALWAYS }]);
    }

    /// The numbers below `count`, in an order in which a neighbour is easy to tell apart.
    fn shuffled(&mut self, count: i32) -> Vec<f64> {
        let mut order: Vec<f64> = (0..count).map(f64::from).collect();
        (1..order.len()).rev().for_each(|at| order.swap(at, self.below(at as u64 + 1) as usize));
        order
    }

    /// The call that gives a map distinct entries, none of them zero.
    pub fn table(&mut self, map: PixelMap, ty: MapType, size: i32) -> Call {
        let order = self.shuffled(size.max(1));
        let (count, first) = (order.len() as f64, self.below(40) as f64 + 2.0);
        let entry = |rank: f64| match map.holds_indices() {
            true => (first + 5.0 * rank) % 251.0 + 2.0,
            false if ty == MapType::Fv => (rank + 0.3 + 0.5 * self.fraction()) / count,
            false => ((rank + 0.3 + 0.5 * self.fraction()) / count * ty.one()).ceil(),
        };
        let values: Vec<f64> = order.into_iter().map(entry).collect();
        ty.set(map.gl(), size, values)
    }

    pub fn map(&mut self, map: PixelMap, size: i32) {
        let call = self.table(map, MapType::Fv, size);
        self.call(call);
    }

    fn component(&mut self, levels: Levels, group: usize, nth: usize) -> f64 {
        match levels {
            Levels::Every => ((group + 67 * nth) % 256) as f64 / 255.0,
            Levels::Inner => 0.05 + 0.9 * self.fraction(),
            Levels::Outer if self.below(2) == 0 => -0.05 - 0.9 * self.fraction(),
            Levels::Outer => 1.05 + self.fraction(),
            Levels::Zero => 0.0,
            Levels::Bright => 1.0 - self.fraction() / 32.0,
            _ if group < 2 => ((group + nth) % 2) as f64,
            Levels::Steps(steps) => self.below(steps.into()) as f64 / f64::from(steps.max(2) - 1),
            Levels::Wide if group == 2 => -1.0,
            Levels::Wide => 2.25 * self.fraction() - 0.75,
            Levels::Any | Levels::Fractions => self.fraction(),
        }
    }

    fn index(&mut self, levels: Levels, element: Element, group: usize) -> f64 {
        // A float index need have no more integer bits than the least table size has.
        let (least, greatest) = element.range().unwrap_or((0.0, 30.0));
        match levels {
            Levels::Steps(steps) => self.below(steps.into()) as f64,
            Levels::Every => (group % 256) as f64,
            Levels::Zero => 0.0,
            Levels::Wide => least + self.below((greatest - least) as u64 + 1) as f64,
            Levels::Fractions if element == Element::Float => self.below(120) as f64 / 4.0,
            _ => self.below(greatest as u64 + 1) as f64,
        }
    }

    fn code(&mut self, slot: Slot, element: Element, level: f64) -> f64 {
        match element.range().filter(|_| slot.kind != Kind::Float) {
            None => level,
            Some((0.0, _)) => (level.clamp(0.0, 1.0) * ((1u64 << slot.bits) - 1) as f64).round(),
            Some((least, _)) if level <= -1.0 => least,
            Some((_, greatest)) => (level.min(1.0) * greatest).round(),
        }
    }

    pub fn layout(&self, pack: bool, (width, height): (i32, i32), encoding: Encoding) -> Layout {
        Layout::new(width as usize, height as usize, encoding, self.modes[usize::from(pack)])
    }

    /// An image for the current unpack modes, with noise in its padding and not a byte to spare.
    pub fn image(&mut self, size: (i32, i32), encoding: Encoding, levels: Levels) -> Source {
        let (layout, element) = (self.layout(false, size, encoding), encoding.ty.element());
        let mut bytes = self.bytes(layout.extent() as usize);
        let (swapped, is_half) = (self.modes[0][0] != 0, encoding.ty.gl == gl::HALF_FLOAT);
        if element == Element::Float && !swapped {
            let noise = (0..bytes.len() / 4).map(|_| self.below(64) as f64 / 64.0);
            bytes = Data::new(element, noise.collect::<Vec<f64>>()).bytes().to_vec();
        }
        for group in (0..layout.width * layout.height).filter(|_| encoding.ty != Type::BITMAP) {
            for nth in 0..encoding.format.components.len() {
                let slot = layout.slot(group % layout.width, group / layout.width, nth);
                let is_stencil = encoding.format.group == Group::DepthStencil && nth == 1;
                let value = match encoding.format.is_index() {
                    _ if is_stencil => self.below(256) as f64,
                    true if is_half => half(self.index(levels, Element::Float, group)),
                    false if is_half => half(self.component(levels, group, nth)),
                    true => self.index(levels, element, group),
                    false => {
                        let level = self.component(levels, group, nth);
                        self.code(slot, element, level)
                    }
                };
                slot.write(&mut bytes, value);
            }
        }
        // Swapped floats may read as NaNs, whose bits a script cannot spell.
        let element = if element == Element::Float && swapped { Element::Uint } else { element };
        Data::from_bytes(element, &bytes).into()
    }

    /// The call that sets a new stipple, under the current unpack modes.
    pub fn pattern(&mut self) -> Call {
        PolygonStipple { mask: self.image((32, 32), Encoding::BITS, Levels::Any) }
    }

    pub fn stipple(&mut self) {
        let call = self.pattern();
        self.call(call);
    }

    /// The call that draws a new bitmap. Its origin puts it clear of any rounding of the position.
    pub fn bitmap(&mut self, width: i32, height: i32) -> Call {
        let bitmap = self.image((width, height), Encoding::BITS, Levels::Any);
        Bitmap { width, height, xorig: -0.5, yorig: -0.5, xmove: 0.0, ymove: 0.0, bitmap }
    }

    /// Binds a buffer of `size` bytes that holds noise, with `data` at `offset` as far as it fits.
    pub fn buffer(&mut self, target: u32, size: usize, offset: usize, data: &[u8]) {
        let mut bytes = self.bytes(size);
        bytes.iter_mut().skip(offset).zip(data).for_each(|(byte, new)| *byte = *new);
        let (data, buffer) = (Data::from_bytes(Element::Ubyte, &bytes).into(), 1 + target % 2);
        self.call(BindBuffer { target, buffer });
        self.call(BufferData { target, size: size as i32, data, usage: gl::STATIC_DRAW });
    }

    /// Moves a call's data, or its output of `extent` bytes, to `offset` in a new pixel buffer that
    /// ends `slack` bytes after it. Returns the call that uses the buffer.
    pub fn through_buffer(
        &mut self,
        call: &Call,
        extent: usize,
        offset: usize,
        slack: isize,
    ) -> Call {
        let size = |extent: usize| (offset + extent).saturating_add_signed(slack);
        let moved = match (call.source(), call.sink()) {
            (Some((name, Source::Client(data))), _) => {
                self.buffer(
                    gl::PIXEL_UNPACK_BUFFER,
                    size(data.bytes().len()),
                    offset,
                    data.bytes(),
                );
                call.with(name, Arg::Source(Source::Offset(offset)))
            }
            (_, Some((name, _))) => {
                self.buffer(gl::PIXEL_PACK_BUFFER, size(extent), 0, &[]);
                call.with(name, Arg::Sink(Sink::Offset(offset)))
            }
            _ => None,
        };
        moved.unwrap_or_else(|| call.clone())
    }
}

/// Reads the stipple into memory that holds `fill` in each byte.
pub fn get_stipple(fill: u8) -> Call {
    GetPolygonStipple { mask: Sink::Filled(fill) }
}
