//! A driver's limits: as it reports them, or else by trial, or else not at all.

use super::context::Context;
use super::queries::{element, integer};
use crate::drivers::opening::{Opening, Step};
use pixelproof_oracle::{Call, Data, Element, Profile, Source, gl};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

struct Limit {
    pname: u32,
    /// From the specification's minimum to more than any driver has.
    plausible: RangeInclusive<i32>,
    field: fn(&mut Profile) -> &mut i32,
    /// Makes the calls that a limit below this number refuses, if the driver has them.
    trial: fn(&mut Context, i32) -> bool,
    most_tried: i32,
}

pub(super) const NAMES: [u32; 8] = [
    gl::MAX_PIXEL_MAP_TABLE,
    gl::MAX_TEXTURE_SIZE,
    gl::MAX_ATTRIB_STACK_DEPTH,
    gl::MAX_CLIENT_ATTRIB_STACK_DEPTH,
    gl::MAX_3D_TEXTURE_SIZE,
    gl::MAX_CUBE_MAP_TEXTURE_SIZE,
    gl::MAX_RECTANGLE_TEXTURE_SIZE,
    gl::MAX_VIEWPORT_DIMS,
];

const LIMITS: [Limit; 4] = [
    Limit {
        pname: NAMES[0],
        plausible: 32..=1 << 24,
        field: |profile| &mut profile.max_pixel_map_table,
        trial: |context, size| {
            let values = Data::from_bytes(Element::Float, &vec![0; size as usize * 4]).into();
            context.make(&[Call::PixelMapfv { map: gl::PIXEL_MAP_R_TO_R, size, values }])
        },
        most_tried: 1 << 17,
    },
    Limit {
        pname: NAMES[1],
        plausible: 64..=1 << 20,
        field: |profile| &mut profile.max_texture_size,
        // Before 2.0 a width must be a power of two.
        trial: |context, size| {
            [(size as u32).next_power_of_two() as i32, 0].into_iter().all(|width| {
                context.make(&[Call::TexImage2D {
                    target: gl::TEXTURE_2D,
                    level: 0,
                    internal_format: 4,
                    width,
                    height: width.min(1),
                    border: 0,
                    format: gl::RGBA,
                    ty: gl::UNSIGNED_BYTE,
                    pixels: match width {
                        0 => Source::Offset(0),
                        _ => Data::from_bytes(Element::Ubyte, &vec![0; width as usize * 4]).into(),
                    },
                }])
            })
        },
        most_tried: 1 << 17,
    },
    Limit {
        pname: NAMES[2],
        plausible: 16..=1 << 16,
        field: |profile| &mut profile.max_attrib_stack_depth,
        trial: |context, depth| {
            nest(context, depth, Call::PushAttrib { mask: gl::CURRENT_BIT }, Call::PopAttrib {})
        },
        most_tried: 1 << 10,
    },
    Limit {
        pname: NAMES[3],
        plausible: 16..=1 << 16,
        field: |profile| &mut profile.max_client_attrib_stack_depth,
        trial: |context, depth| {
            let push = Call::PushClientAttrib { mask: gl::CLIENT_PIXEL_STORE_BIT };
            nest(context, depth, push, Call::PopClientAttrib {})
        },
        most_tried: 1 << 10,
    },
];

fn nest(context: &mut Context, depth: i32, push: Call, pop: Call) -> bool {
    context.make(&[vec![push; depth as usize], vec![pop; depth as usize]].concat())
}

/// The largest number from `least` on that is accepted, if `least` is and `most` is not.
fn largest(least: i32, most: i32, mut is_accepted: impl FnMut(i32) -> bool) -> Option<i32> {
    let mut good = Some(least).filter(|least| is_accepted(*least))?;
    while is_accepted(good * 2) {
        good = Some(good * 2).filter(|good| *good < most)?;
    }
    let mut bad = good * 2;
    while bad - good > 1 {
        let middle = good.midpoint(bad);
        *(if is_accepted(middle) { &mut good } else { &mut bad }) = middle;
    }
    Some(good)
}

pub(super) fn measure(
    context: &mut Context,
    opening: &Opening,
    profile: &mut Profile,
    remarks: &mut Vec<String>,
) {
    let mut unknown = BTreeSet::new();
    let mut or_least = |pname: u32, at: usize, least: i32| {
        let reported = element(context, pname, at, least..=1 << 20);
        unknown.extend(reported.is_none().then_some(pname));
        reported.unwrap_or(least)
    };
    profile.max_3d_texture_size = or_least(gl::MAX_3D_TEXTURE_SIZE, 0, 16);
    profile.max_cube_map_texture_size = or_least(gl::MAX_CUBE_MAP_TEXTURE_SIZE, 0, 16);
    profile.max_rectangle_texture_size = or_least(gl::MAX_RECTANGLE_TEXTURE_SIZE, 0, 64);
    profile.max_viewport_dims = [0, 1].map(|at| or_least(gl::MAX_VIEWPORT_DIMS, at, 64));
    for limit in LIMITS {
        let least = *limit.plausible.start();
        let reported = integer(context, limit.pname, limit.plausible);
        *(limit.field)(profile) = reported.unwrap_or_else(|| {
            context.drain_errors();
            let is_accepted = |size| (limit.trial)(context, size) && !context.drain_errors();
            let found =
                opening.attempt(Step::Limits, || largest(least, limit.most_tried, is_accepted));
            let name = gl::describe(limit.pname);
            remarks.push(match found.flatten() {
                Some(found) => format!("No query gives a legal {name}; by trial it is {found}."),
                None => format!("No query gives a legal {name}, so no call goes past {least}."),
            });
            unknown.extend(found.flatten().is_none().then_some(limit.pname));
            found.flatten().unwrap_or(least)
        });
    }
    profile.unknown_limits = unknown;
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case(32, Some(32))]
    #[case(100, Some(100))]
    #[case(256, Some(256))]
    #[case(31, None)]
    #[case(i32::MAX, None)]
    fn a_limit_is_found_by_trial(#[case] limit: i32, #[case] expected: Option<i32>) {
        assert_eq!(super::largest(32, 1 << 17, |size| size <= limit), expected);
    }
}
