//! Where the effect of a call can be seen.

use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::{Sink, Visual, gl};

/// The closing check that shows what a call did. A query needs none.
pub(super) fn view(call: &Call, visual: Visual) -> Option<Call> {
    let pixels = Sink::FRESH;
    let read = |format: u32| {
        let ty = if format == gl::DEPTH_COMPONENT { gl::UNSIGNED_INT } else { gl::UNSIGNED_BYTE };
        ReadPixels { x: 0, y: 0, width: 64, height: 64, format, ty, pixels }
    };
    let color = read(if visual == Visual::Rgba { gl::RGBA } else { gl::COLOR_INDEX });
    let state = |pname: u32| GetFloatv { pname, values: Sink::FRESH };
    Some(match *call {
        PixelMapfv { map, .. } | PixelMapuiv { map, .. } | PixelMapusv { map, .. } => {
            GetPixelMapfv { map, values: Sink::FRESH }
        }
        PolygonStipple { .. } => GetPolygonStipple { mask: Sink::FRESH },
        PixelStorei { pname, .. }
        | PixelStoref { pname, .. }
        | PixelTransferi { pname, .. }
        | PixelTransferf { pname, .. } => state(pname),
        PixelZoom { .. } => state(gl::ZOOM_X),
        Enable { cap } | Disable { cap } => IsEnabled { cap },
        DrawPixels { format: format @ (gl::DEPTH_COMPONENT | gl::STENCIL_INDEX), .. } => {
            read(format)
        }
        CopyPixels { buffer: gl::DEPTH, .. } => read(gl::DEPTH_COMPONENT),
        CopyPixels { buffer: gl::STENCIL, .. } => read(gl::STENCIL_INDEX),
        _ if draws(call) => color,
        _ if matches!(call.sink(), Some((_, Sink::Offset(_)))) => {
            GetBufferSubData { target: gl::PIXEL_PACK_BUFFER, offset: 0, size: 1, data: pixels }
        }
        _ if call.sink().is_none() && call.transfers_pixels() => {
            let (target, format, ty) = (gl::TEXTURE_2D, gl::RGBA, gl::UNSIGNED_BYTE);
            GetTexImage { target, level: 0, format, ty, pixels }
        }
        _ => return None,
    })
}

pub(super) fn draws(call: &Call) -> bool {
    matches!(call, DrawPixels { .. } | CopyPixels { .. } | Bitmap { .. } | Clear { .. })
        || matches!(call, Rectf { .. } | Recti { .. } | Begin { .. } | End {})
}
