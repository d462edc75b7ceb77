//! Taking a call's data from memory, at the time when the call is issued (8.4.4, 21.4).

use crate::commands::pixel_formats::check_encoding;
use crate::commands::pointers::{check_range, client_bytes, offset_as_pointer, pointer_as_offset};
use crate::commands::scope::Scope;
use crate::images::image::Image;
use crate::images::layout::Layout;
use crate::images::pixel::Pixel;
use crate::numbers::trace::Trace;
use crate::pipeline::unpacking;
use crate::pipeline::unpacking::{Input, Usage};
use crate::state::buffer_objects::Buffers;
use crate::state::errors::Checks;
use crate::state::lists::Fetched;
use crate::state::storage_modes::{Direction, Stores};
use crate::vocabulary::call::Call;
use crate::vocabulary::data::Source;
use crate::vocabulary::format::Encoding;
use crate::vocabulary::gl;
use crate::vocabulary::profile::Profile;
use crate::vocabulary::refusal::{MAX_PIXELS, Refusal, limit_variety};
use crate::vocabulary::rule::Rule;

/// The image or the table that a call reads.
struct Request<'a> {
    source: &'a Source,
    /// Width and height, and the depth of a three-dimensional image.
    size: (i32, i32, Option<i32>),
    pair: (u32, u32),
    usage: Usage,
    /// NULL stands for unspecified pixels.
    takes_null: bool,
}

impl<'a> Request<'a> {
    #[rustfmt::skip]
    fn of(call: &'a Call) -> Option<Self> {
        use Call::*;
        let bits = (gl::COLOR_INDEX, gl::BITMAP);
        let (source, size, pair, usage) = match *call {
            PixelMapfv { size, ref values, .. } => (values, (size, 1, None), (gl::RED, gl::FLOAT), Usage::Table),
            PixelMapuiv { size, ref values, .. } => (values, (size, 1, None), (gl::RED, gl::UNSIGNED_INT), Usage::Table),
            PixelMapusv { size, ref values, .. } => (values, (size, 1, None), (gl::RED, gl::UNSIGNED_SHORT), Usage::Table),
            PolygonStipple { ref mask } => (mask, (32, 32, None), bits, Usage::Bits),
            Bitmap { width, height, ref bitmap, .. } => (bitmap, (width, height, None), bits, Usage::Bits),
            TexImage1D { width, format, ty, ref pixels, .. }
            | ColorTable { width, format, ty, ref pixels, .. }
            | ConvolutionFilter1D { width, format, ty, ref pixels, .. }
            | TexSubImage1D { width, format, ty, ref pixels, .. } => (pixels, (width, 1, None), (format, ty), Usage::Pixels),
            DrawPixels { width, height, format, ty, ref pixels }
            | ConvolutionFilter2D { width, height, format, ty, ref pixels, .. }
            | TexImage2D { width, height, format, ty, ref pixels, .. }
            | TexSubImage2D { width, height, format, ty, ref pixels, .. } => (pixels, (width, height, None), (format, ty), Usage::Pixels),
            TexImage3D { width, height, depth, format, ty, ref pixels, .. }
            | TexSubImage3D { width, height, depth, format, ty, ref pixels, .. } => (pixels, (width, height, Some(depth)), (format, ty), Usage::Pixels),
            _ => return None,
        };
        let takes_null = matches!(call, TexImage1D { .. } | TexImage2D { .. } | TexImage3D { .. });
        Some(Self { source, size, pair, usage, takes_null })
    }

    /// The encoding, the width and height, and the depth; `None` if one of them is in error.
    fn shape(&self, profile: &Profile) -> Result<Option<ImageShape>, Refusal> {
        let encoding = check_encoding(self.pair, profile, &mut Checks::default())?;
        let (width, height, depth) = self.size;
        let is_sized = width >= 0 && height >= 0 && depth.is_none_or(|depth| depth >= 0);
        let sizes = ((width as usize, height as usize), depth.map(|depth| depth as usize));
        Ok(encoding.filter(|_| is_sized).map(|encoding| (encoding, sizes.0, sizes.1)))
    }

    fn layout(
        &self,
        stores: &Stores,
        (encoding, size, depth): ImageShape,
        here: Trace,
    ) -> Result<(Layout, Trace), Refusal> {
        match self.usage {
            Usage::Table => Ok((Layout::of_table(size.0, self.pair.1), here)),
            _ => stores.layout(Direction::Unpack, size, depth, encoding, here),
        }
    }
}

type ImageShape = (Encoding, (usize, usize), Option<usize>);

pub(crate) fn fetch_data(
    scope: &Scope,
    stores: &Stores,
    buffers: &Buffers,
    call: &Call,
) -> Result<Fetched, Refusal> {
    let Some(request) = Request::of(call) else { return Ok(Fetched::Nothing) };
    let (source, buffer) = (request.source, buffers.bound(stores.of(Direction::Unpack)));
    match (source, buffer) {
        (Source::Client(_), Some(_)) => return Err(pointer_as_offset(Direction::Unpack)),
        (Source::Offset(1..), None) => return Err(offset_as_pointer(Direction::Unpack)),
        _ => {}
    }
    let Some(shape @ (encoding, (width, height), depth)) = request.shape(&scope.profile)? else {
        return Ok(Fetched::Nothing);
    };
    if request.takes_null && *source == Source::Offset(0) && buffer.is_none() {
        // Capped so that its weight cannot overflow; such a size is an error or is refused.
        let size = (width, (height * depth.unwrap_or(1)).min(MAX_PIXELS + 1));
        return Ok(Fetched::Pixels(Image::uniform(
            encoding.format.group,
            size,
            Pixel::unspecified(scope.here),
        )));
    }
    let (layout, mut trace) = request.layout(stores, shape, scope.here)?;
    let input = match (source, buffer) {
        (Source::Offset(offset), Some(buffer)) => {
            if let Some(raised) = check_range(buffer, *offset, &layout)?.raised() {
                return Ok(Fetched::Denied(raised));
            }
            trace = trace.with(Rule::BufferUnpack).and(buffer.memory.whole_trace());
            Input::Buffer(&buffer.memory, *offset)
        }
        _ => Input::Client(client_bytes(source, layout.checked_extent()?)?),
    };
    if request.usage == Usage::Table {
        if width > scope.profile.largest_map() as usize {
            scope.profile.knows_limit(gl::MAX_PIXEL_MAP_TABLE, true)?;
            return Ok(Fetched::Nothing);
        }
        limit_variety(width)?;
    }
    Ok(Fetched::Pixels(unpacking::unpack(scope.driver, &layout, request.usage, input, trace)?))
}

/// How many bytes of the caller's memory a call would read; `None` if its pointer is an offset.
pub(crate) fn bytes_read(profile: &Profile, stores: &Stores, call: &Call) -> Option<usize> {
    use Call::*;
    let is_bound = |direction: Direction| stores.of(direction).buffer != 0;
    if let Some(request) = Request::of(call) {
        let shape = request.shape(profile).ok().flatten();
        let layout = shape.and_then(|shape| request.layout(stores, shape, Trace::at(0)).ok());
        let extent = layout.and_then(|(layout, _)| layout.checked_extent().ok());
        return (!is_bound(Direction::Unpack)).then(|| extent.unwrap_or_default());
    }
    match *call {
        BufferData { size, .. } | BufferSubData { size, .. } => Some(size.max(0) as usize),
        DeleteBuffers { count, .. } | DeleteTextures { count, .. } => {
            Some(4 * count.max(0) as usize)
        }
        Fogfv { pname, .. }
        | TexEnvfv { pname, .. }
        | ColorTableParameterfv { pname, .. }
        | ConvolutionParameterfv { pname, .. } => Some(4 * parameter_count(pname)),
        GetBooleanv { .. }
        | GetIntegerv { .. }
        | GetFloatv { .. }
        | GetDoublev { .. }
        | GetBufferSubData { .. } => Some(0),
        _ => (call.sink().is_none() || !is_bound(Direction::Pack)).then_some(0),
    }
}

/// How many numbers a call such as glFogfv reads.
pub(crate) fn parameter_count(pname: u32) -> usize {
    match pname {
        gl::FOG_COLOR | gl::TEXTURE_ENV_COLOR | gl::CONVOLUTION_BORDER_COLOR => 4,
        gl::COLOR_TABLE_SCALE | gl::COLOR_TABLE_BIAS => 4,
        gl::CONVOLUTION_FILTER_SCALE | gl::CONVOLUTION_FILTER_BIAS => 4,
        _ => 1,
    }
}
