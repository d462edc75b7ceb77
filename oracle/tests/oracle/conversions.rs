//! The error that each step of the colour path may add. Below, e is that of one operation, 10^-5.

use crate::context::Verdict::Pass;
use crate::context::{Context, Question, ask, profile, version, wrong};
use crate::notation::*;
use pixelproof_oracle::Rule::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::{Choices, Rounding};
use pixelproof_oracle::{Call, Data, Element, Profile, Rule};
use rstest::rstest;

/// Reads the cleared red of 0 with a bias, which puts any number into the pack path.
fn biased(profile: Profile, bias: f64, ty: u32) -> Question {
    Context::of(profile)
        .ask(calls![PixelTransferf(RED_BIAS, bias), ReadPixels(0, 0, 1, 1, RED, ty, OUT)])
}

#[rstest]
// 0.3 * 255 = 76.5.
#[case((4, 6), 0.3, UNSIGNED_BYTE, [76.0, 77.0])]
// 0.2 * 255 = 51, and the error may carry it to either side.
#[case((4, 6), 0.2, UNSIGNED_BYTE, [50.0, 52.0])]
// Equation 2.4: 0.3 * 127 = 38.1 and 0.3 * 32767 = 9830.1 (1 ± 2 e).
#[case((4, 2), 0.3, BYTE, [38.0, 39.0])]
#[case((4, 2), 0.3, SHORT, [9829.0, 9831.0])]
#[case((4, 2), 1.0, BYTE, [127.0, 127.0])]
// OpenGL 2.1, table 4.7: (0.3 * 255 - 1) / 2 = 37.75, and (255 - 1) / 2 = 127.
#[case((4, 1), 0.3, BYTE, [37.0, 38.0])]
#[case((4, 1), 1.0, BYTE, [127.0, 127.0])]
// The clamp to 0 comes first (18.2.8), and the old formula makes -0.5 of that.
#[case((4, 2), -0.3, BYTE, [0.0, 0.0])]
#[case((4, 1), -0.3, BYTE, [-1.0, 0.0])]
fn a_component_packs_to_either_neighbour(
    #[case] since: (u32, u32),
    #[case] value: f64,
    #[case] ty: u32,
    #[case] bounds: [f64; 2],
) {
    let question = biased(version(since.0, since.1), value, ty);
    let [low, high] = bounds;
    assert_eq!(question.permitted([low - 1.0, low, high, high + 1.0]), bounds);
}

#[rstest]
// Equation 2.2: 10 / 127 * 65535 = 5160.24, which six operations take down to 5159.93.
#[case((4, 2), 10, 0.0, [5159.0, 5161.0])]
// -128 is exactly -1, and -1 + 1.5 (1 ± e) comes out as 32767.5 (1 ± 9 e).
#[case((4, 2), -128, 1.5, [32764.0, 32771.0])]
// OpenGL 2.1, table 2.9: 21 / 255 * 65535 = 5397 and 1 / 255 * 65535 = 257.
#[case((4, 1), 10, 0.0, [5396.0, 5398.0])]
#[case((4, 1), 0, 0.0, [256.0, 258.0])]
fn a_signed_component_follows_the_drivers_version(
    #[case] since: (u32, u32),
    #[case] code: i8,
    #[case] bias: f64,
    #[case] bounds: [f64; 2],
) {
    let mut deep = version(since.0, since.1);
    deep.window.color = [32; 4];
    let question = Context::of(deep).ask(calls![
        PixelTransferf(RED_BIAS, bias),
        DrawPixels(1, 1, RED, BYTE, Data::new(Element::Byte, [code])),
        PixelTransferf(RED_BIAS, 0),
        ReadPixels(0, 0, 1, 1, RED, UNSIGNED_SHORT, OUT),
    ]);
    let [low, high] = bounds;
    assert_eq!(question.permitted([low - 1.0, low, high, high + 1.0]), bounds);
}

#[rstest]
// The bias is held to 0.5 (1 ± e), and 0 + x = x.
#[case::bias_alone(0.0, 1.0, 0.5, [0.499995, 0.500005])]
// 1 * x = x, and x + 0 = x.
#[case::scale_alone(1.0, 0.5, 0.0, [0.499995, 0.500005])]
// 0.5 (1 ± e) + 0.25 (1 ± e) is 0.75 (1 ± e), and the sum costs another e.
#[case::both(1.0, 0.5, 0.25, [0.749985, 0.750015])]
// -8 (1 ± e) + 8.5 (1 ± e) is 0.5 ± 16.5 e, and then 0.5 e more.
#[case::cancelling(1.0, -8.0, 8.5, [0.49983, 0.50017])]
fn scale_and_bias_add_their_errors(
    #[case] red: f64,
    #[case] scale: f64,
    #[case] bias: f64,
    #[case] bounds: [f64; 2],
) {
    let question = ask(calls![
        DrawPixels(1, 1, RED, FLOAT, floats([red])),
        PixelTransferf(RED_SCALE, scale),
        PixelTransferf(RED_BIAS, bias),
        ReadPixels(0, 0, 1, 1, RED, FLOAT, OUT),
    ]);
    question.assert_bounds(bounds, 3e-7, ScaleBias);
}

#[rstest]
// 0.3 is stored as 76 or 77 of 255. Times the scale, with three errors: storage, scale, product.
#[case(2.0, 0.0, [0.5960607, 0.6039396], 5e-7)]
// 1 less that, and the sum costs 0.4 e.
#[case(-2.0, 1.0, [0.3960564, 0.4039434], 5e-7)]
fn a_product_of_two_intervals_spans_its_corners(
    #[case] scale: f64,
    #[case] bias: f64,
    #[case] bounds: [f64; 2],
    #[case] margin: f64,
) {
    let question = ask(calls![
        DrawPixels(1, 1, RED, FLOAT, floats([0.3])),
        PixelTransferf(RED_SCALE, scale),
        PixelTransferf(RED_BIAS, bias),
        ReadPixels(0, 0, 1, 1, RED, FLOAT, OUT),
    ]);
    question.assert_bounds(bounds, margin, ScaleBias);
}

#[rstest]
// 8.4.5.2 with three entries: the address is 2 c.
#[case::below(0.2499, vec![0.25])]
#[case::on_the_boundary(0.25, vec![0.25, 0.75])]
#[case::above(0.2501, vec![0.75])]
fn an_address_near_a_boundary_permits_both_entries(#[case] value: f64, #[case] entries: Vec<f64>) {
    let question = ask(calls![
        PixelMapfv(PIXEL_MAP_R_TO_R, 3, floats([0.25, 0.75, 1.0])),
        PixelTransferi(MAP_COLOR, 1),
        PixelTransferf(RED_BIAS, value),
        ReadPixels(0, 0, 1, 1, RED, FLOAT, OUT),
    ]);
    assert_eq!(question.permitted([0.25, 0.5, 0.75, 1.0]), entries);
}

#[rstest]
#[case::few(8, vec![0.25, 0.75])]
#[case::many(9, vec![0.25, 0.5, 0.75])]
fn a_lookup_that_may_reach_many_entries_keeps_one_interval(
    #[case] size: i32,
    #[case] permitted: Vec<f64>,
) {
    // 10^6 (1 ± e) - 999999.5 (1 ± e) is 0.5 ± 20, which may be any address.
    let question = ask(calls![
        DrawPixels(1, 1, RED, FLOAT, floats([1])),
        PixelMapfv(PIXEL_MAP_R_TO_R, size, floats([0.75, 0.25].repeat(5))),
        PixelTransferi(MAP_COLOR, 1),
        PixelTransferf(RED_SCALE, 1e6),
        PixelTransferf(RED_BIAS, -999999.5),
        ReadPixels(0, 0, 1, 1, RED, FLOAT, OUT),
    ]);
    assert_eq!(question.permitted([0.24, 0.25, 0.5, 0.75, 0.76]), permitted);
}

#[rstest]
// 0.3 * 31 = 9.3, so 9 or 10 of 31, which read back as 74.03 and 82.26 of 255.
#[case([5, 6, 5, 0], RED, [74.0, 83.0])]
// 0.3 * 1023 = 306.9: 76.28 to 76.52 of 255.
#[case([10, 10, 10, 2], RED, [76.0, 77.0])]
// 18.2.3: a buffer without alpha reads as 1.
#[case([8, 8, 8, 0], ALPHA, [255.0, 255.0])]
fn the_framebuffer_has_the_drivers_depths(
    #[case] bits: [u8; 4],
    #[case] format: u32,
    #[case] bounds: [f64; 2],
) {
    let context = Context::of(profile(|profile| profile.window.color = bits));
    let question = context.ask(calls![
        DrawPixels(1, 1, RGBA, FLOAT, floats([0.3; 4])),
        ReadPixels(0, 0, 1, 1, format, UNSIGNED_BYTE, OUT),
    ]);
    let [low, high] = bounds;
    assert_eq!(question.permitted([low - 1.0, low, high, (high + 1.0) % 256.0]), bounds);
}

#[rstest]
// OpenGL 1.1 clamps every component that is read; later texts name only colours.
#[case((1, 1), vec![1.0])]
#[case((1, 2), vec![1.0, 2.0])]
fn depth_past_one_may_be_clamped(#[case] since: (u32, u32), #[case] permitted: Vec<f64>) {
    let question = Context::of(version(since.0, since.1)).ask(calls![
        PixelTransferf(DEPTH_BIAS, 1),
        ReadPixels(0, 0, 1, 1, DEPTH_COMPONENT, FLOAT, OUT)
    ]);
    assert_eq!(question.permitted([1.0, 1.5, 2.0]), permitted);
}

#[test]
fn a_color_past_one_must_be_clamped() {
    assert_eq!(biased(Profile::default(), 2.0, FLOAT).permitted([1.0, 2.0]), [1.0]);
}

#[rstest]
// 2.2.1 and 2.2.2 say "nearest", and do not break ties.
#[case(calls![PixelTransferf(INDEX_SHIFT, 2.5), GetIntegerv(INDEX_SHIFT, OUT)], [2.0, 3.0], 1.0, SetConversion)]
#[case(calls![PixelTransferf(RED_BIAS, -2.5), GetIntegerv(RED_BIAS, OUT)], [-3.0, -2.0], 1.0, QueryConversion)]
#[case(calls![PixelTransferi(INDEX_OFFSET, 16777217), GetIntegerv(INDEX_OFFSET, OUT)], [16777217.0; 2], 1.0, TransferState)]
// An integer past 10^5 need not survive becoming a float: 10^6 (1 ± e).
#[case(calls![PixelStorei(PACK_ROW_LENGTH, 100000), GetFloatv(PACK_ROW_LENGTH, OUT)], [1e5; 2], 0.01, QueryConversion)]
#[case(calls![PixelStorei(PACK_ROW_LENGTH, 1000000), GetDoublev(PACK_ROW_LENGTH, OUT)], [999990.0, 1000010.0], 0.2, QueryConversion)]
#[case(calls![PixelTransferi(RED_SCALE, 3), GetFloatv(RED_SCALE, OUT)], [3.0; 2], 1e-6, TransferState)]
#[case(calls![PixelTransferf(RED_SCALE, 3), GetFloatv(RED_SCALE, OUT)], [2.99997, 3.00003], 1e-6, TransferState)]
// 2.3.4.1: the range need reach only 2^32 and, by that, 2^-32.
#[case(calls![PixelTransferf(RED_SCALE, 1e30), GetFloatv(RED_SCALE, OUT)], [4294967296.0, 1e30], 1e26, TransferState)]
#[case(calls![PixelTransferf(RED_SCALE, -1e-20), GetFloatv(RED_SCALE, OUT)], [-2.32e-10, 0.0], 2e-12, TransferState)]
#[case(calls![PixelTransferf(MAP_COLOR, 1e-20), GetIntegerv(MAP_COLOR, OUT)], [0.0, 1.0], 1.0, QueryConversion)]
#[case(calls![PixelTransferf(MAP_COLOR, 2f64.powi(-31)), GetIntegerv(MAP_COLOR, OUT)], [1.0; 2], 1.0, QueryConversion)]
fn state_converts_between_types(
    #[case] calls: Vec<Call>,
    #[case] bounds: [f64; 2],
    #[case] margin: f64,
    #[case] rule: Rule,
) {
    ask(calls).assert_bounds(bounds, margin, rule);
}

#[test]
fn a_float_too_large_for_the_query_gives_the_nearest_integer() {
    let question = ask(calls![PixelTransferf(RED_SCALE, -1e12), GetIntegerv(RED_SCALE, OUT)]);
    assert_eq!(
        [question.verdict(i32::MIN), question.verdict(i32::MIN + 1)],
        [Pass, wrong(QueryConversion)]
    );
}

#[rstest]
// 2.2.1: a float too large for integer state leaves it undefined. 2.3.4.1: so does a NaN.
#[case(calls![PixelTransferf(INDEX_OFFSET, 3e9), GetIntegerv(INDEX_OFFSET, OUT)])]
#[case(calls![PixelTransferf(RED_SCALE, f64::NAN), ReadPixels(0, 0, 1, 1, RED, UNSIGNED_BYTE, OUT)])]
#[case(calls![PixelTransferf(RED_BIAS, f64::INFINITY), ReadPixels(0, 0, 1, 1, RED, UNSIGNED_BYTE, OUT)])]
#[case(calls![PixelTransferf(MAP_COLOR, f64::NAN), ReadPixels(0, 0, 1, 1, RED, UNSIGNED_BYTE, OUT)])]
#[case(calls![PixelTransferf(INDEX_SHIFT, 0.5), ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_BYTE, OUT)])]
fn undefined_state_permits_anything(#[case] calls: Vec<Call>) {
    assert_eq!(ask(calls).permitted([0, 77, 255]), [0, 77, 255]);
}

#[rstest]
// 0.31 * 255 = 79.05 and 0.305 * 255 = 77.775.
#[case(Rounding::Nearest, [79.0, 78.0])]
#[case(Rounding::Down, [79.0, 77.0])]
#[case(Rounding::Up, [80.0, 78.0])]
fn the_reference_rounds_as_it_is_told(#[case] rounding: Rounding, #[case] expected: [f64; 2]) {
    let context = Context::new().choosing(Choices { rounding, ..Choices::default() });
    let question = context.ask(calls![
        PixelTransferf(RED_BIAS, 0.31),
        PixelTransferf(GREEN_BIAS, 0.305),
        ReadPixels(0, 0, 1, 1, RGB, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.preferred()[..2], expected);
}

#[test]
fn the_reference_drops_the_mantissa_bits_that_it_is_told_to() {
    let context = Context::new().choosing(Choices { lost_mantissa_bits: 6, ..Choices::default() });
    let given = f32::from_bits(0x3F00_00FF);
    let question =
        context.ask(calls![PixelTransferf(RED_BIAS, f64::from(given)), GetFloatv(RED_BIAS, OUT)]);
    assert_eq!(question.preferred(), [f64::from(f32::from_bits(0x3F00_00C0))]);
}

#[rstest]
// Equation 2.4 stops at -127; OpenGL 2.1's table 4.7 gives (-255 - 1) / 2.
#[case((4, 2), -127)]
#[case((4, 1), -128)]
fn unclamped_depth_stops_at_minus_one(#[case] since: (u32, u32), #[case] least: i32) {
    let question = Context::of(version(since.0, since.1)).ask(calls![
        PixelTransferf(DEPTH_BIAS, -3),
        ReadPixels(0, 0, 1, 1, DEPTH_COMPONENT, BYTE, OUT),
    ]);
    assert_eq!(question.permitted([-128, -127, -126]), [least]);
}

#[rstest]
// 0.75 (2^32 - 1) = 3221225471.25, which single precision would make 3221225472.
#[case(0, 0.75, UNSIGNED_INT, 3221225471.0)]
// A driver made too coarse on purpose still gets 1.0 right, and keeps 11 bits of 49151.25.
#[case(13, 1.0, UNSIGNED_SHORT, 65535.0)]
#[case(13, 0.75, UNSIGNED_SHORT, 49120.0)]
fn the_reference_scales_to_an_integer(
    #[case] lost_mantissa_bits: u32,
    #[case] value: f64,
    #[case] ty: u32,
    #[case] expected: f64,
) {
    let context = Context::new().choosing(Choices { lost_mantissa_bits, ..Choices::default() });
    let mut context = context.after(calls![PixelTransferf(RED_BIAS, value)]);
    let expectation = context.0.expect(&call!(ReadPixels(0, 0, 1, 1, RED, ty, OUT))).unwrap();
    let answer = Data::from_bytes(expectation.element(), expectation.preferred().output());
    assert_eq!(answer.values().next(), Some(expected));
}
