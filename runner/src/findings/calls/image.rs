//! Rewrites a call's image for other store modes, another encoding or a smaller size.

use crate::execution::one;
use pixelproof_oracle::internal::{Arg, Encoding, Kind, Layout};
use pixelproof_oracle::{Call, Data, Element, Source, gl};

/// SWAP_BYTES, LSB_FIRST, ROW_LENGTH, SKIP_ROWS, SKIP_PIXELS and ALIGNMENT for unpacking.
pub(crate) type Modes = [u32; 6];
pub(crate) const INITIAL_MODES: Modes = [0, 0, 0, 0, 0, 4];

/// Larger images are left as they are.
const LARGEST: u128 = 1 << 20;

/// The size and the encoding of the image that a call reads or writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub width: usize,
    pub height: usize,
    pub encoding: Encoding,
}

impl Shape {
    pub fn of(call: &Call) -> Option<Self> {
        Self::of_first_image(call).filter(|_| call.number("depth").is_none())
    }

    /// The same for a call that may have several images, which cannot be rewritten.
    pub fn of_first_image(call: &Call) -> Option<Self> {
        let size = |name: &str, fixed: f64| {
            usize::try_from(call.number(name).unwrap_or(fixed) as i64).ok()
        };
        match call {
            Call::PolygonStipple { .. } => {
                Some(Self { width: 32, height: 32, encoding: Encoding::BITS })
            }
            Call::Bitmap { .. } => Some(Self {
                width: size("width", 0.0)?,
                height: size("height", 0.0)?,
                encoding: Encoding::BITS,
            }),

            _ => {
                let encoding =
                    Encoding::new(call.number("format")? as u32, call.number("ty")? as u32)?;
                Some(Self { width: size("width", 0.0)?, height: size("height", 1.0)?, encoding })
            }
        }
    }

    pub fn layout(self, modes: Modes) -> Layout {
        Layout::new(self.width, self.height, self.encoding, modes)
    }

    /// Whether the alignment puts bytes between the rows.
    pub fn is_padded(self, mut modes: Modes) -> bool {
        let aligned = self.layout(modes).extent();
        modes[5] = 1;
        aligned != self.layout(modes).extent()
    }
}

/// A change to a call's image.
#[derive(Clone, Copy)]
pub(crate) struct Rewrite<'a> {
    pub shape: Shape,
    pub modes: Modes,
    /// The old column and row of the new first group.
    pub corner: (usize, usize),
    /// Applied to each group: red, green, blue and alpha in [0, 1], or an index first.
    pub change: &'a dyn Fn([f64; 4]) -> [f64; 4],
}

impl Rewrite<'_> {
    pub fn to(shape: Shape, modes: Modes) -> Self {
        Self { shape, modes, corner: (0, 0), change: &|group| group }
    }

    /// The call with its image, which is laid out for `old_modes`, rewritten.
    pub fn apply(&self, call: &Call, old_modes: Modes) -> Option<Call> {
        let Shape { width, height, encoding } = self.shape;
        let arguments = [
            ("width", width as u32),
            ("height", height as u32),
            ("format", encoding.format.gl),
            ("ty", encoding.ty.gl),
        ];
        let set = |call: Call, (name, value): (&str, u32)| {
            call.with(name, Arg::Number(value.into())).unwrap_or(call)
        };
        let resized = arguments.into_iter().fold(call.clone(), set);
        let (name, data) = match call.source() {
            Some((name, Source::Client(data))) => (name, data),
            Some(_) => return None,
            None => return Some(resized),
        };
        let (old, new) = (Shape::of(call)?.layout(old_modes), self.shape.layout(self.modes));
        if self.corner.0 + width > old.width || self.corner.1 + height > old.height {
            return None;
        }
        if old.extent() > data.bytes().len() as u128 || new.extent() > LARGEST {
            return None;
        }
        let mut bytes = vec![0; new.extent() as usize];
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            let group =
                (self.change)(read(&old, data.bytes(), x + self.corner.0, y + self.corner.1));
            for (nth, component) in encoding.format.components.iter().enumerate() {
                let (slot, level) = (new.slot(x, y, nth), group[component % 4]);
                let value = match slot.kind {
                    _ if encoding.format.is_index() => level,
                    Kind::Float => level,
                    Kind::Unsigned => (level.clamp(0.0, 1.0) * one(slot)).round(),
                    Kind::Signed => (level * one(slot)).round().clamp(-one(slot) - 1.0, one(slot)),
                };
                slot.write(&mut bytes, value);
            }
        }
        // Swapped floats may read as NaNs, whose bits a script cannot spell.
        let element = if encoding.ty.gl == gl::FLOAT && self.modes[0] != 0 {
            Element::Uint
        } else {
            encoding.ty.element()
        };
        resized.with(name, Arg::Source(Data::from_bytes(element, &bytes).into()))
    }
}

fn read(layout: &Layout, bytes: &[u8], x: usize, y: usize) -> [f64; 4] {
    let format = layout.encoding.format;
    let mut group = [0.0, 0.0, 0.0, 1.0];
    for (nth, component) in format.components.iter().enumerate() {
        let slot = layout.slot(x, y, nth);
        let level = slot.read(bytes) / if format.is_index() { 1.0 } else { one(slot) };
        match group.get_mut(*component) {
            Some(place) => *place = level,
            None => group[..3].fill(level),
        }
    }
    group
}
