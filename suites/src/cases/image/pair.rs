//! `CALL.pair.*`: ordinary data through every image call, under each two circumstances of different
//! families. A driver leaves its fast path for each, and a slow path written for one tends to
//! forget another.

use crate::model::buffer_fits::INSIDE;
use crate::model::circumstance::{Circumstance, Dimension, pairs_of_families, when};
use crate::model::consumer::Consumer::{self, *};
use crate::model::dimensions::named;
use crate::model::image_path::{Path, encoding};
use crate::model::point::Point;
use crate::recipe::case::Suite;
use pixelproof_oracle::Call::*;
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::Group;

fn has_memory(path: &Path) -> bool {
    !path.consumer.copies()
}

/// A format of memory, and for a texture the internal format that lets a driver copy it as it is.
fn formatted(path: Path, format: u32, ty: u32, internal_format: u32) -> Path {
    Path { encoding: encoding(format, ty), internal_format, ..path }
}

/// Those that are tried with every kind of data.
fn common() -> Vec<Circumstance> {
    #[rustfmt::skip]
    let names = ["one_pixel", "wide", "past_bottom_left", "row_length", "skip_pixels", "list", "arithmetic", "map", "zoom", "write_mask"];
    let corner_only =
        when("scissor", Dimension::ScissorTest, |path| path.consumer.draws()).sets(|b, _| {
            b.calls([
                Enable { cap: gl::SCISSOR_TEST },
                Scissor { x: 1, y: 1, width: 11, height: 6 },
            ])
        });
    names
        .into_iter()
        .map(|name| *named(name))
        .chain([named("buffer").fits(INSIDE), corner_only])
        .collect()
}

#[rustfmt::skip]
fn for_colors() -> Vec<Circumstance> {
    let names = ["one_row", "one_column", "odd_size", "whole_texture", "level_1", "past_top_right", "skip_rows", "short_row_length", "mirror", "half_zoom"];
    let own = [
        when("bgra_packed", Dimension::Encoding, has_memory).shapes(|path| formatted(path, gl::BGRA, gl::UNSIGNED_INT_8_8_8_8_REV, gl::RGBA8)),
        when("rgb", Dimension::Encoding, has_memory).shapes(|path| formatted(path, gl::RGB, gl::UNSIGNED_BYTE, gl::RGB8)),
        when("luminance_alpha", Dimension::Encoding, |path| path.consumer.unpacks()).shapes(|path| formatted(path, gl::LUMINANCE_ALPHA, gl::UNSIGNED_BYTE, gl::LUMINANCE8_ALPHA8)),
        when("swapped", Dimension::Encoding, has_memory).shapes(|path| formatted(path, gl::RGBA, gl::UNSIGNED_SHORT, gl::RGBA8)).sets(named("swap_bytes").set),
        Circumstance { name: "alignment", ..*named("alignment_8") }
            .shapes(|path| if path.size.0 % 2 == 0 && path.size.0 <= 8 && !path.fills_texture[0] { path.sized(1, path.size.1) } else { path }),
    ];
    names.into_iter().map(|name| *named(name)).chain(own).chain(common()).collect()
}

/// Colour indices are laid out wrongly often enough to hide whatever they were paired with.
fn hides_its_partner(circumstance: &Circumstance, path: &Path) -> bool {
    let moves_rows = match circumstance.dimension {
        Dimension::Clipping | Dimension::ScissorTest => true,
        Dimension::Size => circumstance.name == "wide" && path.consumer.draws(),
        other => other.shapes_memory(),
    };
    moves_rows && path.group() == Group::ColorIndex
}

pub fn add(suite: &mut Suite) {
    for path in Path::all_transferred() {
        let mut circumstances = match path.consumer {
            _ if path.group() == Group::Color => for_colors(),
            Draw | Read | Consumer::Copy | Tex2D => common(),
            _ => continue,
        };
        circumstances.retain(|it| (it.applies)(&path) && !hides_its_partner(it, &path));
        let (consumer, label) = (path.consumer.name(), path.label_of_group());
        for pair in pairs_of_families(&circumstances) {
            let name = format_args!("{consumer}.pair.{}.{}.{label}", pair[0].name, pair[1].name);
            Point::new(path, &pair).add_as(suite, name);
        }
    }
}
