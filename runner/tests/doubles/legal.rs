//! Drivers that take other choices than the oracle prefers, all of which the specification permits.

use pixelproof::Reference;
use pixelproof::oracle::internal::{Choices, InternalFormat, Rounding};
use pixelproof::oracle::{Bits, Profile};

pub fn catalogue() -> Vec<(&'static str, Reference)> {
    let usual = Choices::default();
    let choosing = |choices| Reference::default().with_choices(choices);
    let limited = |change: fn(&mut Profile)| {
        let mut profile = Profile::fullest();
        change(&mut profile);
        Reference::new(profile)
    };
    // Seventeen bits of mantissa err by up to 7.6 parts in a million.
    let coarse = Choices { lost_mantissa_bits: 6, ..usual };
    vec![
        (
            "truncates_coarsely",
            choosing(Choices { rounding: Rounding::Down, inexact_one: true, ..coarse }),
        ),
        (
            "rounds_up",
            choosing(Choices {
                rounding: Rounding::Up,
                index_fractions: true,
                scaled_index_queries: true,
                ..usual
            }),
        ),
        (
            "has_many_error_flags",
            choosing(Choices {
                error_flags: 8,
                last_error_first: true,
                optional_errors: false,
                ..coarse
            }),
        ),
        (
            "has_tables_of_32_and_dithers_down",
            limited(|profile| {
                (profile.max_pixel_map_table, profile.version, profile.max_attrib_stack_depth) =
                    (32, (2, 1), 20);
            })
            .with_choices(Choices { dithers_down: true, inexact_one: true, ..usual }),
        ),
        (
            "is_opengl_1_1",
            limited(|profile| {
                (profile.version, profile.max_pixel_map_table, profile.max_texture_size) =
                    ((1, 1), 1000, 64);
                (profile.offscreen, profile.color_index) = (None, None);
                profile.extensions.clear();
                profile.window = Bits { color: [5, 6, 5, 0], depth: 16, stencil: 0 };
                profile.texture_bits =
                    InternalFormat::ALL.iter().map(|format| (format.gl, [4; 4])).collect();
            }),
        ),
    ]
}
