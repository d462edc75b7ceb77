//! The imaging subset, the extensions' formats, generated mipmaps and other framebuffers.

use crate::context::{Context, Question, Verdict, wrong};
use crate::notation::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::{Call, Profile, Refusal, Rule};
use rstest::rstest;

fn profile(change: impl FnOnce(&mut Profile)) -> Profile {
    let mut profile = Profile::fullest();
    change(&mut profile);
    profile
}

fn version(major: u32, minor: u32) -> Profile {
    profile(|profile| profile.version = (major, minor))
}

fn fullest() -> Context {
    Context::of(Profile::fullest())
}

fn ask(calls: Vec<Call>) -> Question {
    fullest().ask(calls)
}

/// A row of colours, as a floating-point texture keeps it after `set_up`.
fn stored(set_up: Vec<Call>, row: &[[f64; 4]]) -> Question {
    let (width, pixels) = (row.len() as i32, floats(row.concat()));
    let rest = calls![
        TexImage1D(TEXTURE_1D, 0, RGBA32F, width, 0, RGBA, FLOAT, pixels),
        GetTexImage(TEXTURE_1D, 0, RGBA, FLOAT, OUT),
    ];
    ask([set_up, rest].concat())
}

/// Table 8.16. Each component addresses the second entry, which is red 1, green 0, blue 1, alpha 0.
#[rstest]
#[case(ALPHA, [0.75, 0.75, 0.75, 0.0])]
#[case(LUMINANCE, [1.0, 1.0, 1.0, 0.75])]
#[case(LUMINANCE_ALPHA, [1.0, 1.0, 1.0, 0.0])]
#[case(INTENSITY, [1.0; 4])]
#[case(RGB, [1.0, 0.0, 1.0, 0.75])]
#[case(RGBA, [1.0, 0.0, 1.0, 0.0])]
fn a_table_replaces_the_components_of_its_format(#[case] format: u32, #[case] result: [f64; 4]) {
    let entries = floats([0, 1, 0, 1, 1, 0, 1, 0]);
    let set_up =
        calls![ColorTable(COLOR_TABLE, format, 2, RGBA, FLOAT, entries), Enable(COLOR_TABLE)];
    assert_eq!(stored(set_up, &[[0.75; 4]]).preferred(), result);
}

#[test]
fn a_table_may_have_any_resolution() {
    let red = |entry: f64| {
        let table = call!(ColorTable(COLOR_TABLE, RGB8, 1, RED, FLOAT, floats([entry])));
        stored(vec![table, call!(Enable(COLOR_TABLE))], &[[0.0; 4]]).permitted([0.0, 0.5, 1.0, 1.5])
    };
    assert_eq!((red(0.25), red(1.0), red(-2.0)), (vec![0.0, 0.5, 1.0], vec![1.0], vec![0.0]));
}

/// 8.4.5.7 to 8.4.5.9, with the filter (1, 2, 4), the row (1, 10, 100, 1000) and a border of 5.
#[rstest]
#[case(REDUCE, &[421.0, 4210.0])]
#[case(CONSTANT_BORDER, &[47.0, 421.0, 4210.0, 2120.0])]
#[case(REPLICATE_BORDER, &[43.0, 421.0, 4210.0, 6100.0])]
fn a_border_mode_gives_the_edges(#[case] mode: u32, #[case] reds: &[f64]) {
    let set_up = calls![
        ConvolutionFilter1D(CONVOLUTION_1D, LUMINANCE, 3, RED, FLOAT, floats([1, 2, 4])),
        ConvolutionParameteri(CONVOLUTION_1D, CONVOLUTION_BORDER_MODE, mode),
        ConvolutionParameterfv(CONVOLUTION_1D, CONVOLUTION_BORDER_COLOR, floats([5; 4])),
        Enable(CONVOLUTION_1D),
    ];
    let question = stored(set_up, &[1.0, 10.0, 100.0, 1000.0].map(|value| [value; 4]));
    assert_eq!(question.preferred().into_iter().step_by(4).collect::<Vec<_>>(), reds);
    assert_eq!(question.verdict(reds[0] * 1.00005), Verdict::Pass);
    assert_eq!(question.verdict(reds[0] * 1.001), wrong(Rule::ImagingConvolution));
}

#[rstest]
#[case(CONVOLUTION_1D, 2.5)]
#[case(CONVOLUTION_2D, 0.75)]
fn only_a_convolution_brings_its_scale_and_bias(#[case] enabled: u32, #[case] red: f64) {
    let set_up = calls![
        ConvolutionFilter1D(CONVOLUTION_1D, RGBA, 1, RED, FLOAT, floats([2])),
        Enable(enabled),
        PixelTransferf(POST_CONVOLUTION_RED_SCALE, 3),
        PixelTransferf(POST_CONVOLUTION_RED_BIAS, 1),
        PixelTransferf(POST_COLOR_MATRIX_RED_SCALE, 0.5),
        PixelTransferf(POST_COLOR_MATRIX_RED_BIAS, 0.5),
    ];
    assert_eq!(stored(set_up, &[[0.5; 4]]).preferred()[0], red);
}

#[test]
fn a_counter_is_known_until_it_may_overflow() {
    // With four entries the addresses are 0.3, 0.6 and 1.2, rounded.
    let counts = ask(calls![
        Histogram(HISTOGRAM, 4, RGB, 0),
        Enable(HISTOGRAM),
        DrawPixels(3, 1, RED, FLOAT, floats([0.1, 0.2, 0.4])),
        GetHistogram(HISTOGRAM, 0, RED, UNSIGNED_INT, OUT),
    ]);
    assert_eq!(counts.preferred(), [1.0, 2.0, 0.0, 0.0]);
    assert_eq!(counts.verdict(0), wrong(Rule::ImagingStatistics));
    assert_eq!(counts.mismatch_at(1, 0.0), None);
}

#[test]
fn a_sink_keeps_the_extremes_and_draws_nothing() {
    let sunk = fullest().after(calls![
        Minmax(MINMAX, RGB, 1),
        Enable(MINMAX),
        DrawPixels(3, 1, RED, FLOAT, floats([0.5, 0.75, 0.25])),
        Disable(MINMAX),
    ]);
    let extremes = sunk.clone().ask(calls![GetMinmax(MINMAX, 0, RED, UNSIGNED_BYTE, OUT)]);
    assert_eq!(extremes.preferred(), [64.0, 191.0]);
    let reset = calls![ResetMinmax(MINMAX), GetMinmax(MINMAX, 0, RED, UNSIGNED_BYTE, OUT)];
    assert_eq!(sunk.clone().ask(reset).preferred(), [255.0, 0.0]);
    let window = sunk.ask(calls![ReadPixels(0, 0, 1, 1, RED, UNSIGNED_BYTE, OUT)]);
    assert_eq!(window.permitted(0..=255), [0]);
}

#[rstest]
#[case(call!(Enable(COLOR_TABLE)), "GL_ARB_imaging")]
#[case(call!(PixelTransferf(POST_CONVOLUTION_RED_BIAS, 1)), "GL_ARB_imaging")]
#[case(call!(ResetMinmax(MINMAX)), "GL_ARB_imaging")]
#[case(call!(ReadPixels(0, 0, 1, 1, ABGR_EXT, FLOAT, OUT)), "GL_EXT_abgr")]
#[case(call!(CopyTexImage1D(TEXTURE_1D, 0, ALPHA16F_ARB, 0, 0, 1, 0)), "GL_ARB_texture_float")]
fn no_version_stands_in_for_the_extension(#[case] call: Call, #[case] extension: &str) {
    let refusal = Context::new().try_call(&call).err();
    assert!(matches!(refusal, Some(Refusal::Lacking(text)) if text.contains(extension)));
}

#[rstest]
#[case(version(2, 1), &[1.0, 1.5])]
#[case(version(3, 0), &[1.5])]
fn a_float_texture_may_be_read_clamped_before_3_0(
    #[case] profile: Profile,
    #[case] permitted: &[f64],
) {
    let texel = Context::of(profile).ask(calls![
        TexImage1D(TEXTURE_1D, 0, INTENSITY32F_ARB, 1, 0, RED, FLOAT, floats([1.5])),
        GetTexImage(TEXTURE_1D, 0, RED, FLOAT, OUT),
    ]);
    assert_eq!(texel.permitted([1.0, 1.25, 1.5]), permitted);
}

#[rstest]
#[case([100, 100], 97..=103)]
#[case([100, 102], 0..=255)]
fn only_a_uniform_image_has_known_mipmaps(
    #[case] reds: [u8; 2],
    #[case] permitted: std::ops::RangeInclusive<u8>,
) {
    let level = ask(calls![
        TexParameteri(TEXTURE_1D, GENERATE_MIPMAP, 1),
        TexImage1D(TEXTURE_1D, 0, RGB8, 2, 0, RED, UNSIGNED_BYTE, bytes(reds)),
        GetTexImage(TEXTURE_1D, 1, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(level.preferred().len(), 1);
    assert!(permitted.clone().all(|red| level.verdict(red) == Verdict::Pass));
    assert_eq!(level.verdict(110) == Verdict::Pass, permitted.contains(&110));
}

#[test]
fn a_framebuffer_of_other_depths_is_undefined_until_it_is_cleared() {
    let bound = fullest().after(calls![BindFramebuffer(FRAMEBUFFER, 4)]);
    let read = call!(ReadPixels(0, 0, 1, 1, RED, UNSIGNED_SHORT, OUT));
    assert_eq!(bound.clone().ask(vec![read.clone()]).verdict(12345), Verdict::Pass);
    // Half of 65535, with a step for each of the two conversions and the arithmetic's error.
    let cleared = bound.after(calls![ClearColor(0.5, 0, 0, 0), Clear(COLOR_BUFFER_BIT)]);
    assert_eq!(cleared.ask(vec![read]).permitted([32760, 32767, 32768, 32775]), [32767, 32768]);

    let mut without = Context::of(profile(|it| it.other_depths[1] = None));
    let refusal = without.try_call(&call!(BindFramebuffer(FRAMEBUFFER, 5))).err();
    assert!(matches!(refusal, Some(Refusal::Lacking(text)) if text.contains("COMPONENT16")));
}

#[rstest]
#[case(2, true)]
#[case(3, false)]
fn attached_depths_may_be_unsupported_before_3_0(#[case] major: u32, #[case] is_permitted: bool) {
    let mut context = Context::of(version(major, 1)).after(calls![
        BindFramebuffer(FRAMEBUFFER, 2),
        BindTexture(TEXTURE_2D, 1),
        TexImage2D(TEXTURE_2D, 0, RGBA8, 1, 1, 0, RED, FLOAT, NULL),
        FramebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, 1, 0),
        BindTexture(TEXTURE_2D, 2),
        TexImage2D(TEXTURE_2D, 0, DEPTH_COMPONENT16, 1, 1, 0, DEPTH_COMPONENT, FLOAT, NULL),
        FramebufferTexture2D(FRAMEBUFFER, DEPTH_ATTACHMENT, TEXTURE_2D, 2, 0),
    ]);
    let status = call!(CheckFramebufferStatus(FRAMEBUFFER));
    let mismatch = context.judge(&status, |answer| answer.returned = FRAMEBUFFER_UNSUPPORTED);
    assert_eq!((mismatch.is_none(), context.0.is_undefined()), (is_permitted, true));
}

#[test]
fn an_incomplete_framebuffer_refuses_a_raster_position() {
    let bound = fullest().after(calls![WindowPos2i(9, 5), BindFramebuffer(FRAMEBUFFER, 2)]);
    let mut refused = bound.clone().after(calls![RasterPos2i(0, 0)]);
    assert_eq!(refused.permitted_errors(), []);
    assert_eq!(refused.report(INVALID_FRAMEBUFFER_OPERATION), Verdict::Pass);

    let undoing = bound.0.restoring_calls(false);
    assert_eq!(bound.after(undoing).permitted_errors(), [NO_ERROR]);
}

#[test]
fn the_driver_decides_which_packed_types_take_abgr() {
    let choosy = profile(|it| it.types_without_abgr = [UNSIGNED_SHORT_5_5_5_1].into());
    let refusal = |format: u32, ty: u32| {
        Context::of(choosy.clone()).ask(calls![ReadPixels(0, 0, 1, 1, format, ty, OUT)]).refusal()
    };
    assert!(matches!(refusal(ABGR_EXT, UNSIGNED_SHORT_5_5_5_1), Some(Refusal::Lacking(_))));
    assert_eq!(refusal(ABGR_EXT, UNSIGNED_SHORT_4_4_4_4), None);
    assert_eq!(refusal(RGBA, UNSIGNED_SHORT_5_5_5_1), None);
}

#[rstest]
#[case(calls![ColorTable(COLOR_TABLE, RGB, 64, RED, BYTE, bytes([0; 64]))], "more than 32 entries")]
#[case(calls![ConvolutionFilter1D(CONVOLUTION_1D, RGB, 4, RED, BYTE, bytes([0; 4]))], "larger than 3 by 3")]
#[case(calls![Enable(SEPARABLE_2D), DrawPixels(1, 1, RED, BYTE, bytes([0]))], "a filter that is empty")]
#[case(calls![ConvolutionFilter2D(CONVOLUTION_2D, RGB, 2, 1, RED, BYTE, bytes([0; 2])), Enable(CONVOLUTION_2D), ReadPixels(0, 0, 2, 1, RED, BYTE, OUT)], "convolution reduces")]
#[case(calls![GetMinmax(MINMAX, 0, RED, FLOAT, OUT)], "read as floats")]
#[case(calls![GetHistogram(HISTOGRAM, 0, ABGR_EXT, BYTE, OUT)], "or ABGR")]
#[case(calls![Histogram(HISTOGRAM, 4, INTENSITY8, 0)], "histogram of intensities")]
#[case(calls![ConvolutionFilter1D(CONVOLUTION_1D, RGB, 0, RED, BYTE, bytes([0]))], "empty filter that is not RGBA")]
fn what_the_text_leaves_open_is_not_modelled(#[case] calls: Vec<Call>, #[case] reason: &str) {
    let refusal = ask(calls).refusal();
    assert!(
        matches!(&refusal, Some(Refusal::Unmodelled(it)) if it.contains(reason)),
        "{refusal:?}"
    );
}
