//! Which internal formats hold which data as it is, so that a driver may copy the bytes.

use super::consumer::Consumer::{self, *};
use super::image_path::{Path, encoding, every_encoding};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::{Encoding, Group, InternalFormat, Type};

/// The internal format that is nearest to an encoding.
pub fn matching_internal_format(Encoding { format, ty }: Encoding) -> u32 {
    let is_wide = ty.element().size() > 1;
    let of_width = |narrow: u32, wide: u32| if is_wide { wide } else { narrow };
    match (ty.widths(), format.gl) {
        (Some(_), gl::DEPTH_STENCIL) => gl::DEPTH24_STENCIL8,
        (None, gl::DEPTH_STENCIL) => gl::DEPTH32F_STENCIL8,
        (Some([3, ..]), _) => gl::R3_G3_B2,
        (Some([4, ..]), _) => gl::RGBA4,
        (Some([5, 6, 5]), _) => gl::RGB5,
        (Some([5, ..]), _) => gl::RGB5_A1,
        (Some([10, ..]), _) => gl::RGB10_A2,
        (Some(_), _) | (_, gl::COLOR_INDEX) => gl::RGBA8,
        (_, gl::DEPTH_COMPONENT) if ty.element().size() == 4 => gl::DEPTH_COMPONENT32,
        (_, gl::DEPTH_COMPONENT) => gl::DEPTH_COMPONENT16,
        (_, gl::ALPHA) => of_width(gl::ALPHA8, gl::ALPHA16),
        (_, gl::LUMINANCE) => of_width(gl::LUMINANCE8, gl::LUMINANCE16),
        (_, gl::LUMINANCE_ALPHA) => of_width(gl::LUMINANCE8_ALPHA8, gl::LUMINANCE16_ALPHA16),
        (_, gl::RGBA | gl::BGRA) => of_width(gl::RGBA8, gl::RGBA16),
        _ => of_width(gl::RGB8, gl::RGB16),
    }
}

/// Whether drivers commonly store the internal format in a way of its own.
pub fn has_own_storage(internal: InternalFormat) -> bool {
    internal.gl == internal.base
        || matches!(internal.gl, gl::INTENSITY8 | gl::RGB4 | gl::RGBA2)
        || every_encoding().any(|encoding| {
            let is_wide_color = encoding.format.group == Group::Color
                && encoding.ty.widths().is_none()
                && encoding.ty.element().size() > 1;
            !is_wide_color && matching_internal_format(encoding) == internal.gl
        })
}

/// The encodings that a driver may copy or shuffle into an internal format, and one that it must
/// convert.
pub fn kindred_encodings(internal: InternalFormat) -> Vec<Encoding> {
    if internal.is_depth() {
        let types = [gl::UNSIGNED_SHORT, gl::UNSIGNED_INT, gl::FLOAT];
        return types.map(|ty| encoding(gl::DEPTH_COMPONENT, ty)).into();
    }
    let (packed_like, own) = match internal.gl {
        gl::RGB4 => (gl::RGB5, gl::RGB),
        gl::RGBA2 => (gl::RGBA4, gl::RGBA),
        gl::RGBA => (gl::RGBA8, gl::BGRA),
        gl::RGB8 => (gl::RGB8, gl::BGR),
        gl::RGBA8 => (gl::RGBA8, gl::BGRA),
        gl::INTENSITY | gl::INTENSITY8 => (internal.gl, gl::LUMINANCE),
        other => (other, internal.base),
    };
    let is_kindred = |encoding: &Encoding| match encoding.ty.gl {
        gl::UNSIGNED_BYTE => [own, internal.base, gl::RGBA].contains(&encoding.format.gl),
        gl::FLOAT => encoding.format.gl == gl::RGBA,
        _ => encoding.ty.widths().is_some() && matching_internal_format(*encoding) == packed_like,
    };
    every_encoding().filter(is_kindred).collect()
}

/// A call of the parameter model, with the smallest image whose rows show padding.
pub fn model_path(consumer: Consumer, encoding: Encoding, offscreen: bool) -> Path {
    let path = Path {
        internal_format: matching_internal_format(encoding),
        ..Path::new(consumer, encoding, offscreen)
    };
    match consumer {
        _ if encoding.ty == Type::BITMAP => path,
        Tex2D | Tex3D | GetTex => path.sized(2, 4),
        Sub3D | CopySub3D => path.sized(3, 2),
        Tex1D | CopyTex1D | CopyTex2D => path,
        _ => path.sized(5, 3),
    }
}
