//! `CALL.error.*`: a refused image call raises its error and has no effect.

use crate::model::consumer::Consumer::{self, *};
use crate::model::image_path::{Path, memory_paths, plain};
use crate::model::internal_formats::model_path;
use crate::model::routes::inside;
use crate::recipe::builder::{OUT, sample};
use crate::recipe::case::{Suite, word};
use crate::recipe::state_names::UNASSIGNED;
use pixelproof_oracle::Call::{self, *};
use pixelproof_oracle::internal::Aspect::*;
use pixelproof_oracle::internal::{Arg, Encoding, Format, Group, Type};
use pixelproof_oracle::{Data, Element, Source, gl};

pub fn add(suite: &mut Suite) {
    bad_pairs(suite);
    bad_arguments(suite);
    volumes(suite);
    for path in Path::all(plain(Group::Color)).filter(|path| !path.offscreen) {
        suite.add(
            format_args!("{}.error.begin_end", path.consumer.name()),
            (path.function(), Errors),
            move |b| {
                path.prepare(b);
                let call = path.call(b);
                inside(b, call);
            },
        );
    }
}

/// Adds a case that makes a path's call with some arguments replaced.
fn altered(suite: &mut Suite, name: String, path: Path, changes: Vec<(&'static str, f64)>) {
    altered_after(suite, name, path, None, changes);
}

fn altered_after(
    suite: &mut Suite,
    name: String,
    path: Path,
    before: Option<Call>,
    changes: Vec<(&'static str, f64)>,
) {
    suite.add(name, (path.function(), Errors), move |b| {
        path.prepare(b);
        b.calls(before.clone());
        let mut call = path.call(b);
        // Enough for a driver that wrongly accepts the call to show that it did.
        let ample = Source::from(Data::from_bytes(Element::Ubyte, &[0x3F; 512]));
        call = call.with("pixels", Arg::Source(ample)).unwrap_or(call);
        for (param, value) in &changes {
            call = call.with(param, Arg::Number(*value)).expect("a parameter of the call");
        }
        b.checked(call);
    });
}

fn bad_pairs(suite: &mut Suite) {
    let paths: Vec<Path> = Path::all(plain(Group::Color))
        .filter(|path| !path.consumer.copies() && !path.offscreen)
        .collect();
    let pairs = Format::ALL.iter().flat_map(|format| Type::ALL.iter().map(|ty| (format.gl, ty.gl)));
    let mismatched = pairs.filter(|(format, ty)| Encoding::new(*format, *ty).is_none());
    let unknown = [
        (UNASSIGNED, gl::UNSIGNED_BYTE),
        (gl::RGBA, UNASSIGNED),
        (gl::INTENSITY, gl::UNSIGNED_BYTE),
        (gl::RGBA8, gl::UNSIGNED_BYTE),
        (gl::RGBA, gl::DOUBLE),
        (gl::STENCIL_INDEX, gl::FIXED),
        (gl::UNSIGNED_BYTE, gl::RGBA),
    ];
    for (nth, (format, ty)) in mismatched.chain(unknown).enumerate() {
        for (column, path) in paths.iter().enumerate() {
            // Each pair is tried on two paths in turn; the likeliest mistakes on all.
            let likely = matches!(format, gl::RGB | gl::RGBA)
                || ty == gl::BITMAP
                || unknown.contains(&(format, ty));
            if likely || (nth + column) % paths.len() < 2 {
                let name =
                    format!("{}.error.pair.{}.{}", path.consumer.name(), word(format), word(ty));
                altered(suite, name, *path, vec![("format", format.into()), ("ty", ty.into())]);
            }
        }
    }
    for path in paths.iter().filter(|path| matches!(path.consumer, Draw | Read)) {
        for (format, ty) in
            [(gl::DEPTH_COMPONENT, gl::UNSIGNED_INT_24_8), (gl::DEPTH_STENCIL, gl::UNSIGNED_INT)]
        {
            let name = format!("{}.error.pair.{}.{}", path.consumer.name(), word(format), word(ty));
            altered(suite, name, *path, vec![("format", format.into()), ("ty", ty.into())]);
        }
    }
    let textures = memory_paths(plain(Group::DepthStencil)).filter(|it| it.consumer.has_texture());
    for path in textures {
        let name = format!("{}.error.pair.depth_stencil.unsigned_int", path.consumer.name());
        altered(suite, name, path, vec![("ty", gl::UNSIGNED_INT.into())]);
    }
    for path in paths {
        let wrong_kinds: &[u32] = match path.consumer {
            Draw => &[],
            Read => &[gl::COLOR_INDEX],
            GetTex => &[gl::COLOR_INDEX, gl::STENCIL_INDEX, gl::DEPTH_COMPONENT],
            _ => &[gl::STENCIL_INDEX, gl::DEPTH_COMPONENT],
        };
        for format in wrong_kinds {
            altered(
                suite,
                format!("{}.error.kind.{}", path.consumer.name(), word(*format)),
                path,
                vec![("format", (*format).into())],
            );
        }
    }
}

fn bad_arguments(suite: &mut Suite) {
    let unassigned = f64::from(UNASSIGNED);
    let changes = [
        ("negative_width", "width", -1.0),
        ("negative_height", "height", -1.0),
        ("negative_level", "level", -1.0),
        ("level_too_high", "level", 40.0),
        ("border_2", "border", 2.0),
        ("target", "target", unassigned),
        ("internal_format", "internal_format", 5.0),
        ("negative_offset", "xoffset", -1.0),
        ("negative_y_offset", "yoffset", -1.0),
        ("offset_past_edge", "xoffset", 4.0),
        ("offset_past_top", "yoffset", 2.0),
        ("buffer", "buffer", gl::RGBA.into()),
        ("format", "format", unassigned),
        ("type", "ty", unassigned),
    ];
    for path in Path::all(plain(Group::Color)).filter(|path| !path.offscreen) {
        let call = sample(|b| path.call(b));
        for (name, param, value) in
            changes.into_iter().filter(|(_, param, _)| call.number(param).is_some())
        {
            let name = format!("{}.error.{name}", path.consumer.name());
            let change = (param, value);
            // A driver returns early where there is nothing to do, perhaps before it has checked.
            if param != "width" && !param.ends_with("offset") && path.consumer != GetTex {
                altered(suite, format!("{name}.empty"), path, vec![change, ("width", 0.0)]);
            }
            if path.consumer.draws() {
                let outside = Some(RasterPos2f { x: -2.0, y: 0.0 });
                altered_after(
                    suite,
                    format!("{name}.invalid_position"),
                    path,
                    outside,
                    vec![change],
                );
            }
            // A zoom may turn a negative size into an area.
            if path.consumer.draws() && value < 0.0 {
                let zoom = Some(PixelZoom { x: 2.0, y: 3.0 });
                altered_after(suite, format!("{name}.zoomed"), path, zoom, vec![change]);
            }
            if param.ends_with("offset") {
                // The larger level 0 has room for what level 1 has not.
                let whole = if path.consumer.is_1d() { Tex1D } else { Tex2D };
                let level_0 = Path::new(whole, plain(Group::Color), false).sized(16, 8);
                let before = Some(sample(|b| level_0.call(b)));
                altered_after(
                    suite,
                    format!("{name}.level_1"),
                    Path { level: 1, ..path },
                    before,
                    vec![change],
                );
            }
            altered(suite, name, path, vec![change]);
        }
        if path.consumer.has_texture() && path.consumer != GetTex {
            let other = if path.consumer.is_1d() { gl::TEXTURE_2D } else { gl::TEXTURE_1D };
            let name = format!("{}.error.other_target", path.consumer.name());
            altered(suite, name, path, vec![("target", other.into())]);
        }
        if matches!(path.consumer, CopyTex1D | CopyTex2D) {
            let name = format!("{}.error.numbered_internal_format", path.consumer.name());
            altered(suite, name, path, vec![("internal_format", 4.0)]);
        }
    }
    suite.add("get_tex_image.error.stencil_of_empty_level", ("glGetTexImage", Errors), |b| {
        let (target, format, ty) = (gl::TEXTURE_2D, gl::STENCIL_INDEX, gl::UNSIGNED_BYTE);
        b.checked(GetTexImage { target, level: 0, format, ty, pixels: OUT });
    });
}

fn volumes(suite: &mut Suite) {
    let unassigned = f64::from(UNASSIGNED);
    let changes = [
        ("negative_width", "width", -1.0),
        ("negative_height", "height", -1.0),
        ("negative_depth", "depth", -1.0),
        ("negative_level", "level", -1.0),
        ("other_target", "target", gl::TEXTURE_2D.into()),
        ("negative_z_offset", "zoffset", -1.0),
        ("offset_past_back", "zoffset", 4.0),
        ("type", "ty", unassigned),
    ];
    for path in Consumer::VOLUMES.map(|it| model_path(it, plain(Group::Color), false)) {
        let call = sample(|b| path.call(b));
        for (name, param, value) in changes.into_iter().filter(|it| call.number(it.1).is_some()) {
            altered(
                suite,
                format!("{}.error.{name}", path.consumer.name()),
                path,
                vec![(param, value)],
            );
        }
    }
}
