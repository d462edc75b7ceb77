//! From memory to groups: unpacking, conversion to floating point and expansion to RGBA (8.4.4).

use crate::errors::{Checks, Raised};
use crate::format::{Encoding, Group, LUMINANCE, Type};
use crate::image::{Image, Pixel};
use crate::maps::table_layout;
use crate::refusal::limit_pixels;
use crate::slot::{Kind, Slot};
use crate::store::{Direction, Layout};
use crate::trace::Trace;
use crate::value::Value;
use crate::{Call, Oracle, Refusal, Rule, Source, gl, index};

/// What a call took from memory when it was issued. A display list keeps this (21.4).
#[derive(Clone, Debug)]
pub(crate) enum Fetched {
    /// The call has no data, or arguments that leave its size undefined.
    Nothing,
    /// The pixel buffer could not be read.
    Denied(Raised),
    Pixels(Image),
}

impl Fetched {
    /// The image; the error that prevented it goes into `checks`.
    pub fn image(&self, checks: &mut Checks) -> Option<&Image> {
        match self {
            Self::Pixels(image) => return Some(image),
            Self::Denied(raised) => checks.add(*raised),
            Self::Nothing => {}
        }
        None
    }
}

/// How a call treats the elements that it reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Table,
    Bits,
    Pixels,
    /// Pixels, where NULL stands for unspecified ones.
    NewTexture,
}

impl Oracle {
    pub(crate) fn fetch(&self, call: &Call) -> Result<Fetched, Refusal> {
        use Call::*;
        let bits = (gl::COLOR_INDEX, gl::BITMAP);
        let (source, (width, height), (format, ty), usage) = match call {
            PixelMapfv { size, values, .. } => {
                (values, (*size, 1), (gl::RED, gl::FLOAT), Use::Table)
            }
            PixelMapuiv { size, values, .. } => {
                (values, (*size, 1), (gl::RED, gl::UNSIGNED_INT), Use::Table)
            }
            PixelMapusv { size, values, .. } => {
                (values, (*size, 1), (gl::RED, gl::UNSIGNED_SHORT), Use::Table)
            }
            PolygonStipple { mask } => (mask, (32, 32), bits, Use::Bits),
            Bitmap { width, height, bitmap, .. } => (bitmap, (*width, *height), bits, Use::Bits),
            DrawPixels { width, height, format, ty, pixels }
            | TexSubImage2D { width, height, format, ty, pixels, .. } => {
                (pixels, (*width, *height), (*format, *ty), Use::Pixels)
            }
            TexSubImage1D { width, format, ty, pixels, .. } => {
                (pixels, (*width, 1), (*format, *ty), Use::Pixels)
            }
            TexImage1D { width, format, ty, pixels, .. } => {
                (pixels, (*width, 1), (*format, *ty), Use::NewTexture)
            }
            TexImage2D { width, height, format, ty, pixels, .. } => {
                (pixels, (*width, *height), (*format, *ty), Use::NewTexture)
            }
            _ => return Ok(Fetched::Nothing),
        };
        let buffer = self.bound_buffer(Direction::Unpack);
        match (source, buffer) {
            (Source::Client(_), Some(_)) => return Err(Self::pointer_as_offset(Direction::Unpack)),
            (Source::Offset(1..), None) => return Err(Self::offset_as_pointer(Direction::Unpack)),
            _ => {}
        }
        let encoding = Encoding::check((format, ty), &self.profile, &mut Checks::default())?;
        let (Some(encoding), Ok(width), Ok(height)) =
            (encoding, width.try_into(), height.try_into())
        else {
            return Ok(Fetched::Nothing);
        };
        if usage == Use::NewTexture && *source == Source::Offset(0) && buffer.is_none() {
            let nothing = Pixel::unspecified(self.here);
            return Ok(Fetched::Pixels(Image::uniform(
                encoding.format.group,
                (width, height),
                nothing,
            )));
        }
        let (layout, mut trace) = match usage {
            Use::Table => (table_layout(width, ty), self.here),
            _ => self.layout(Direction::Unpack, (width, height), encoding)?,
        };

        let read: Box<dyn Fn(Slot) -> Value> = match (source, buffer) {
            (Source::Offset(offset), Some(buffer)) => {
                if let Some(raised) = Self::check_range(buffer, *offset, &layout)?.raised() {
                    return Ok(Fetched::Denied(raised));
                }
                trace = trace.with(Rule::BufferUnpack).and(buffer.whole_trace());
                Box::new(move |slot| buffer.get(slot.moved(*offset)))
            }
            _ => {
                let bytes = Self::client_bytes(source, layout.checked_extent()?)?;
                Box::new(|slot| Value::exact(slot.read(bytes)))
            }
        };
        if usage == Use::Table && width > self.profile.largest_map() as usize {
            return Ok(Fetched::Nothing);
        }
        limit_pixels(width, height)?;
        Ok(Fetched::Pixels(self.unpack(&layout, usage, trace, &read)))
    }

    /// The caller's memory, if there are `needed` bytes of it.
    pub(crate) fn client_bytes(source: &Source, needed: usize) -> Result<&[u8], Refusal> {
        let bytes = match source {
            Source::Client(data) => data.bytes(),
            Source::Offset(0) => &[],
            Source::Offset(_) => {
                return Err(Refusal::Unsafe("this pointer cannot be an offset".into()));
            }
        };
        if bytes.len() < needed {
            let given = bytes.len();
            return Err(Refusal::Unsafe(format!(
                "the call reads {needed} bytes and is given {given}"
            )));
        }
        Ok(bytes)
    }

    fn unpack(
        &self,
        layout: &Layout,
        usage: Use,
        mut trace: Trace,
        read: &dyn Fn(Slot) -> Value,
    ) -> Image {
        let Layout { width, height, encoding: Encoding { format, ty }, .. } = *layout;
        let groups = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        if ty == Type::BITMAP {
            trace.note_if(usage != Use::Bits, Rule::UnpackBitmap);
            let values = [Value::exact(0.0), Value::exact(1.0), Value::between(0.0, 1.0, 0.0)];
            let palette = values.map(|value| Pixel::scalar(value, trace)).to_vec();
            let cells = groups
                .map(|(x, y)| read(layout.slot(x, y, 0)).single().map_or(2, |bit| bit as u32));
            return Image::new(format.group, (width, height), palette, cells.collect());
        }
        if usage != Use::Table {
            let signed = ty.element().kind() == Kind::Signed && !format.is_index();
            trace
                .note_if(format.group == Group::Color && format.gl != gl::RGBA, Rule::UnpackFormat);
            let usual = if format.group == Group::Depth { gl::FLOAT } else { gl::UNSIGNED_BYTE };
            trace.note_if(ty.gl != usual, Rule::UnpackType);
            trace.note_if(signed, Rule::UnpackSigned);
            trace.note_if(ty.widths().is_some(), Rule::UnpackPacked);
        }
        let pixel = |(x, y): (usize, usize)| {
            let mut components = [0.0, 0.0, 0.0, 1.0].map(Value::exact);
            for (nth, component) in format.components.iter().enumerate() {
                let slot = layout.slot(x, y, nth);
                let value = match usage {
                    Use::Table => read(slot),
                    _ if format.is_index() => self.unpacked_index(read(slot), slot),
                    _ => self.unpacked_component(&read(slot), slot),
                };
                match *component {
                    LUMINANCE => components[..3].fill(value),
                    component => components[component] = value,
                }
            }
            Pixel { components, trace }
        };
        let cells = (0..(width * height) as u32).collect();
        Image::new(format.group, (width, height), groups.map(pixel).collect(), cells)
    }

    fn unpacked_component(&self, element: &Value, slot: Slot) -> Value {
        match slot.kind {
            Kind::Unsigned => self.choices.unsigned_to_float(element, slot.bits),
            Kind::Signed => {
                self.choices.signed_to_float(element, slot.bits, self.has_symmetric_signed())
            }
            Kind::Float => self.choices.float(element),
        }
    }

    fn unpacked_index(&self, element: Value, slot: Slot) -> Value {
        let limit = (1u64 << self.least_index_bits()) as f64;
        match (slot.kind, element.hull()) {
            // The fixed-point format need have no sign, nor more integer bits than address a map.
            (Kind::Float, Some((low, high))) if low < 0.0 || high.ceil() >= limit => {
                Value::unspecified()
            }
            (Kind::Float, _) => index::to_fixed(&element, self.choices),
            _ => element,
        }
    }

    /// The fewest bits that an index has left of the binary point (8.4.5.1).
    pub(crate) fn least_index_bits(&self) -> u8 {
        (self.profile.largest_map() as u32).next_power_of_two().ilog2() as u8
    }

    /// OpenGL 4.2 changed signed conversion (2.3.5.1).
    pub(crate) fn has_symmetric_signed(&self) -> bool {
        self.profile.version >= (4, 2)
    }
}
