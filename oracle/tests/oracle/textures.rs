//! Textures, whose resolution is partly the driver's choice (8.5).

use crate::context::{Context, ask, profile, version};
use crate::notation::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::{Call, Profile};
use rstest::rstest;

const ENUM: u32 = INVALID_ENUM;
const VALUE: u32 = INVALID_VALUE;
const OPERATION: u32 = INVALID_OPERATION;

fn from_float(internal: u32, value: f64) -> Vec<Call> {
    calls![TexImage1D(TEXTURE_1D, 0, internal, 1, 0, RGBA, FLOAT, floats([value; 4]))]
}

/// 0.3 in every component, given as zeros of a type of 5, 5, 5 and 1 bits.
fn from_packed(internal: u32) -> Vec<Call> {
    calls![
        PixelTransferf(RED_BIAS, 0.3),
        PixelTransferf(ALPHA_BIAS, 0.3),
        TexImage1D(TEXTURE_1D, 0, internal, 1, 0, RGBA, UNSIGNED_SHORT_5_5_5_1, ushorts([0])),
    ]
}

fn from_framebuffer(internal: u32) -> Vec<Call> {
    calls![PixelTransferf(RED_BIAS, 0.3), CopyTexImage1D(TEXTURE_1D, 0, internal, 0, 0, 1, 0)]
}

#[rstest]
// 0.3 is between 76 and 77 of 255.
#[case::eight_bits(Profile::default(), from_float(RGBA8, 0.3), RED, [0.29803, 0.30198])]
#[case::unsized_format(Profile::default(), from_float(RGBA, 0.3), ALPHA, [0.29803, 0.30198])]
// 0.21 is between 3 and 4 of 15, and with more bits within half of that step: 0.21 - 1 / 30.
#[case::four_bits_or_more(Profile::default(), from_float(RGBA4, 0.21), RED, [0.17665, 0.26666])]
// 0.26 + 1 / 30 on the other side.
#[case::more_bits_above(Profile::default(), from_float(RGBA4, 0.26), RED, [0.2, 0.29335])]
#[case::fewer_reported(profile(|p| p.texture_bits = [(RGBA8, [4; 4])].into()), from_float(RGBA8, 0.26), RED, [0.2, 0.29335])]
#[case::one_is_as_good_as_a_float(Profile::default(), from_float(RGBA4, 1.0), RED, [0.99999, 1.00001])]
#[case::zero_is_exact(Profile::default(), from_float(RGBA4, 0.0), RED, [0.0, 0.0])]
// An unsized format may follow the data: 9 or 10 of 31, which widens to 83 of 255, or 0.3 - 1 / 62.
#[case::as_the_data(Profile::default(), from_packed(RGBA), RED, [0.28386, 0.32549])]
#[case::one_bit_of_alpha(Profile::default(), from_packed(RGBA), ALPHA, [0.0, 1.00001])]
#[case::as_the_framebuffer(profile(|p| p.window.color = [5, 6, 5, 0]), from_framebuffer(RGB), RED, [0.28386, 0.32549])]
// 8.5.1: OpenGL 3.0 first promised a sized format its bits.
#[case::sized(version(3, 0), from_packed(RGBA8), RED, [0.29803, 0.30198])]
#[case::sized_before_that(version(2, 1), from_packed(RGBA8), RED, [0.28386, 0.32549])]
fn a_texel_has_at_least_these_bits(
    #[case] profile: Profile,
    #[case] calls: Vec<Call>,
    #[case] format: u32,
    #[case] bounds: [f64; 2],
) {
    let question = Context::of(profile)
        .after(calls)
        .ask(calls![GetTexImage(TEXTURE_1D, 0, format, FLOAT, OUT)]);
    let [low, high] = bounds;
    assert_eq!(question.permitted([low - 2e-5, low, high, high + 2e-5]), bounds);
}

#[test]
fn a_depth_texture_has_16_bits_whatever_the_color_buffer_has() {
    let question = ask(calls![
        PixelTransferf(DEPTH_SCALE, 0.3),
        CopyTexImage1D(TEXTURE_1D, 0, DEPTH_COMPONENT, 0, 0, 1, 0),
        GetTexImage(TEXTURE_1D, 0, DEPTH_COMPONENT, FLOAT, OUT),
    ]);
    // One step is 1.5e-5, and the operations add 3e-5.
    assert_eq!(question.permitted([0.29995, 0.29998, 0.30002, 0.30005]), [0.29998, 0.30002]);
}

#[test]
fn luminance_from_a_texture_is_red_or_the_sum() {
    let question = ask(calls![
        TexImage1D(TEXTURE_1D, 0, RGB, 1, 0, RGB, FLOAT, floats([0, 1, 0])),
        GetTexImage(TEXTURE_1D, 0, LUMINANCE, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.picture(), "-");
}

#[test]
fn texels_from_null_are_unspecified_until_they_are_given() {
    let question = ask(calls![
        TexImage1D(TEXTURE_1D, 0, RGB, 4, 0, RGB, FLOAT, NULL),
        TexSubImage1D(TEXTURE_1D, 0, 1, 2, RED, FLOAT, floats([1, 0])),
        GetTexImage(TEXTURE_1D, 0, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.picture(), "?#.?");
}

#[test]
fn a_texel_outlasts_many_changes_to_its_neighbour() {
    let change =
        |round: i32| call!(TexSubImage1D(TEXTURE_1D, 0, 0, 1, RED, FLOAT, floats([round % 2])));
    let context = Context::new().after(calls![TexImage1D(
        TEXTURE_1D,
        0,
        RGB,
        2,
        0,
        RED,
        FLOAT,
        floats([1, 1])
    )]);
    let question = context.after((0..9).map(change)).ask(calls![GetTexImage(
        TEXTURE_1D,
        0,
        RED,
        UNSIGNED_BYTE,
        OUT
    )]);
    assert_eq!(question.picture(), ".#");
}

#[rstest]
// 8.5.3, for a largest texture of 64, whose last level is 6.
#[case(call!(TexImage1D(TEXTURE_1D, 0, RGB, 64, 0, RGB, FLOAT, NULL)), &[0])]
#[case(call!(TexImage2D(TEXTURE_2D, 0, RGB, 1, 128, 0, RGB, FLOAT, NULL)), &[VALUE])]
#[case(call!(TexImage1D(TEXTURE_1D, 6, RGB, 1, 0, RGB, FLOAT, NULL)), &[0])]
#[case(call!(GetTexImage(TEXTURE_2D, 7, RGB, FLOAT, OUT)), &[VALUE])]
#[case(call!(TexImage1D(TEXTURE_1D, 0, BGRA, 1, 0, RGB, FLOAT, NULL)), &[VALUE])]
#[case(call!(TexImage1D(RGB, 0, RGB, 1, 0, RGB, FLOAT, NULL)), &[ENUM])]
#[case(call!(TexImage1D(TEXTURE_1D, 0, DEPTH_COMPONENT, 1, 0, RGB, FLOAT, NULL)), &[OPERATION])]
#[case(call!(TexImage1D(TEXTURE_1D, 0, RGB, 1, 0, STENCIL_INDEX, FLOAT, NULL)), &[ENUM, OPERATION])]
// 8.6, and OpenGL 2.1, 3.8.2.
#[case(call!(CopyTexImage1D(TEXTURE_1D, 0, 4, 0, 0, 1, 0)), &[ENUM, VALUE])]
#[case(call!(CopyTexImage1D(TEXTURE_1D, 0, 5, 0, 0, 1, 0)), &[ENUM, VALUE])]
// The 2D texture is 4 by 2, and there is no 1D one.
#[case(call!(CopyTexSubImage2D(TEXTURE_2D, 0, 1, 1, 0, 0, 3, 1)), &[0])]
#[case(call!(CopyTexSubImage2D(TEXTURE_2D, 0, 1, 1, 0, 0, 3, 2)), &[VALUE])]
#[case(call!(CopyTexSubImage2D(TEXTURE_2D, 0, 4, 2, 0, 0, 0, 0)), &[0])]
#[case(call!(CopyTexSubImage1D(TEXTURE_1D, 0, 0, 0, 0, 1)), &[VALUE, OPERATION])]
#[case(call!(CopyTexSubImage1D(TEXTURE_2D, 0, 0, 0, 0, 0)), &[ENUM])]
#[case(call!(CopyTexSubImage2D(TEXTURE_2D, -1, 0, 0, 0, 0, 1, 1)), &[VALUE])]
#[case(call!(GetTexImage(RGB, 0, RGB, FLOAT, OUT)), &[ENUM])]
#[case(call!(BindTexture(RGB, 1)), &[ENUM])]
// 8.11.4, with the initial internal format of 8.22.
#[case(call!(GetTexImage(TEXTURE_1D, 0, STENCIL_INDEX, FLOAT, OUT)), &[OPERATION])]
fn the_errors_that_apply(#[case] call: Call, #[case] codes: &[u32]) {
    let context = Context::of(profile(|profile| profile.max_texture_size = 1));
    let context =
        context.after([call!(TexImage2D(TEXTURE_2D, 0, RGB, 4, 2, 0, RGB, FLOAT, NULL)), call]);
    assert_eq!(context.permitted_errors(), codes);
}

#[test]
fn reading_an_emptied_level_may_be_an_error() {
    let context = Context::new().after(calls![
        TexImage1D(TEXTURE_1D, 0, RGB, 0, 0, RGB, FLOAT, NULL),
        GetTexImage(TEXTURE_1D, 0, DEPTH_COMPONENT, FLOAT, OUT),
    ]);
    assert_eq!(context.permitted_errors(), [0, OPERATION]);
}

#[rstest]
#[case::the_default_texture(calls![BindTexture(TEXTURE_1D, 0), BindTexture(TEXTURE_2D, 0)])]
#[case::the_same_target(calls![BindTexture(TEXTURE_1D, 1), BindTexture(TEXTURE_1D, 1)])]
#[case::a_deleted_name(calls![BindTexture(TEXTURE_1D, 1), DeleteTextures(1, uints([1])), BindTexture(TEXTURE_2D, 1)])]
fn a_name_can_be_bound_again(#[case] calls: Vec<Call>) {
    assert_eq!(Context::new().after(calls).permitted_errors(), [0]);
}

#[rstest]
#[case::deleted(calls![DeleteTextures(1, uints([1, 2])), BindTexture(TEXTURE_1D, 1)], 0)]
#[case::another_deleted(calls![DeleteTextures(1, uints([2, 1]))], 1)]
#[case::emptied(calls![TexImage1D(TEXTURE_1D, 0, RGB, 0, 0, RGB, FLOAT, NULL)], 0)]
fn only_a_level_that_exists_is_written_out(#[case] calls: Vec<Call>, #[case] texels: usize) {
    let context =
        Context::new().after(calls![BindTexture(TEXTURE_1D, 2), BindTexture(TEXTURE_1D, 1)]);
    let context = context.after(from_float(RGB, 1.0)).after(calls);
    assert_eq!(
        context.ask(calls![GetTexImage(TEXTURE_1D, 0, RED, FLOAT, OUT)]).preferred().len(),
        texels
    );
}
