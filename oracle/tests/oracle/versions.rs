//! Bounds that depend on the version that the driver claims, or on a close reading of it.

use crate::context::Verdict::{Fail, Pass};
use crate::context::{Context, Verdict, ask, disputed, version, wrong};
use crate::notation::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::{Call, Rule, Sink, Symptom};
use rstest::rstest;

fn read(format: u32, ty: u32) -> Call {
    call!(ReadPixels(0, 0, 1, 1, format, ty, OUT))
}

#[rstest]
// Table 18.2 in floating point: 1 part in 10^5 of 2^32 is 42950.
#[case(UNSIGNED_INT, 4294967040.0, true)]
#[case(UNSIGNED_INT, 4294924345.0, true)]
#[case(UNSIGNED_INT, 4294000000.0, false)]
#[case(UNSIGNED_INT, 0.0, false)]
#[case(INT, 2147483520.0, true)]
#[case(INT, -2147483648.0, false)]
#[case(FLOAT, 0.99999, true)]
#[case(FLOAT, 0.9999, false)]
#[case(UNSIGNED_SHORT, 65534.0, false)]
fn one_is_as_good_as_the_arithmetic(#[case] ty: u32, #[case] value: f64, #[case] passes: bool) {
    assert_eq!(ask(vec![read(DEPTH_COMPONENT, ty)]).verdict(value) == Pass, passes);
}

#[test]
fn one_stays_exact_in_a_map() {
    let question = ask(calls![
        PixelMapfv(PIXEL_MAP_R_TO_R, 1, floats([1])),
        GetPixelMapuiv(PIXEL_MAP_R_TO_R, OUT)
    ]);
    assert_eq!(question.verdict(u32::MAX - 1), wrong(Rule::MapEndpoints));
}

#[rstest]
// OpenGL 2.1, 4.1.9: the ceiling or one less. 17.3.8: a representable value stays.
#[case((1, 1), true, true)]
#[case((2, 1), true, true)]
#[case((2, 1), false, false)]
#[case((3, 3), true, false)]
fn dithering_may_lower_white(
    #[case] claimed: (u32, u32),
    #[case] dithers: bool,
    #[case] passes: bool,
) {
    let switch = if dithers { call!(Enable(DITHER)) } else { call!(Disable(DITHER)) };
    let calls = vec![switch, call!(Recti(-1, -1, 1, 1)), read(RED, UNSIGNED_BYTE)];
    let question = Context::of(version(claimed.0, claimed.1)).ask(calls);
    assert_eq!([question.verdict(254) == Pass, question.verdict(250) == Pass], [passes, false]);
}

#[rstest]
#[case((1, 1), 0, disputed(Rule::TextureQueryIgnoresTransfer))]
#[case((1, 1), 99, wrong(Rule::TextureQueryIgnoresTransfer))]
#[case((1, 2), 0, wrong(Rule::TextureQueryIgnoresTransfer))]
fn a_texture_query_that_transfers(
    #[case] claimed: (u32, u32),
    #[case] red: u8,
    #[case] verdict: Verdict,
) {
    let question = Context::of(version(claimed.0, claimed.1)).ask(calls![
        TexImage1D(TEXTURE_1D, 0, RGB, 1, 0, RED, FLOAT, floats([1])),
        PixelTransferf(RED_SCALE, 0),
        GetTexImage(TEXTURE_1D, 0, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!([question.verdict(255), question.verdict(red)], [Pass, verdict]);
}

#[rstest]
#[case((1, 1), wrong(Rule::CopyOverlap))]
#[case((3, 3), wrong(Rule::CopyOverlap))]
#[case((4, 6), disputed(Rule::CopyOverlap))]
fn a_copy_that_smears_its_source(#[case] claimed: (u32, u32), #[case] verdict: Verdict) {
    let question = Context::of(version(claimed.0, claimed.1)).ask(calls![
        DrawPixels(1, 1, RED, FLOAT, floats([1])),
        RasterPos2f(window(1.0), -1),
        CopyPixels(0, 0, 2, 1, COLOR),
        ReadPixels(2, 0, 1, 1, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!([question.verdict(0), question.verdict(255)], [Pass, verdict]);
}

#[test]
fn a_copy_from_outside_may_draw_nothing() {
    let question = ask(vec![call!(CopyPixels(9, -1, 1, 1, DEPTH)), read_red()]);
    assert_eq!(question.picture(), "+");
}

fn read_red() -> Call {
    read(RED, UNSIGNED_BYTE)
}

#[rstest]
// 13.9.
#[case::polygon(calls![Recti(-1, -1, 1, 1)], &[100])]
#[case::bitmap(calls![RasterPos2i(-1, -1), Bitmap(1, 1, 0, 0, 0, 0, bytes([0x80]))], &[100])]
#[case::clipped(calls![Recti(-2, -2, 1, 1)], &[98, 99, 100, 101, 102])]
fn a_byte_of_color_is_kept(#[case] draw: Vec<Call>, #[case] permitted: &[u8]) {
    let context = Context::new().after(calls![Color4ub(100, 0, 0, 0)]).after(draw);
    assert_eq!(context.ask(vec![read_red()]).permitted(95..=105), permitted);
}

#[rstest]
// 2.3.1: the buffer holds 7, and the map's one entry is 0.
#[case(INVALID_OPERATION, 7, Pass)]
#[case(INVALID_OPERATION, 0, Fail(Rule::ErrorMemory, Symptom::StrayWrite))]
#[case(NO_ERROR, 0, Pass)]
#[case(NO_ERROR, 7, wrong(Rule::BufferPack))]
fn an_optional_error_excludes_the_write(
    #[case] code: u32,
    #[case] byte: u8,
    #[case] verdict: Verdict,
) {
    let mut context = Context::new().after(calls![
        BindBuffer(PIXEL_PACK_BUFFER, 1),
        BufferData(PIXEL_PACK_BUFFER, 2, bytes([7, 7]), STATIC_READ),
        GetnPixelMapusvARB(PIXEL_MAP_R_TO_R, 0, Sink::Offset(0)),
    ]);
    assert_eq!(context.report(code), Pass);
    let mismatch = context.judge(&call!(GetBufferSubData(PIXEL_PACK_BUFFER, 0, 2, OUT)), |seen| {
        seen.output_mut()[..2].fill(byte)
    });
    assert_eq!(Verdict::from(mismatch), verdict);
}

#[rstest]
// OpenGL 1.1 and 2.1, 6.1.4; 8.11.4.
#[case((1, 1), RGB, &[NO_ERROR])]
#[case((1, 1), STENCIL_INDEX, &[INVALID_ENUM])]
#[case((4, 6), STENCIL_INDEX, &[INVALID_OPERATION])]
fn reading_an_empty_level(#[case] claimed: (u32, u32), #[case] format: u32, #[case] codes: &[u32]) {
    let context = Context::of(version(claimed.0, claimed.1));
    assert_eq!(
        context.after(calls![GetTexImage(TEXTURE_2D, 0, format, FLOAT, OUT)]).permitted_errors(),
        codes
    );
}

#[rstest]
// OpenGL 2.1, 2.1.1.
#[case((2, 1), 1e9, disputed(Rule::TransferClamp))]
#[case((2, 1), 1000.0, wrong(Rule::TransferClamp))]
#[case((3, 0), 1e9, wrong(Rule::TransferClamp))]
fn a_color_that_overflows(
    #[case] claimed: (u32, u32),
    #[case] bias: f64,
    #[case] verdict: Verdict,
) {
    let question = Context::of(version(claimed.0, claimed.1))
        .ask(vec![call!(PixelTransferf(RED_BIAS, bias)), read_red()]);
    assert_eq!([question.verdict(255), question.verdict(0)], [Pass, verdict]);
}

#[rstest]
// OpenGL 2.1, 3.6.3, against 8.4.3.
#[case((2, 1), disputed(Rule::MapClamp))]
#[case((3, 0), wrong(Rule::MapClamp))]
fn a_map_that_is_not_clamped(#[case] claimed: (u32, u32), #[case] verdict: Verdict) {
    let question = Context::of(version(claimed.0, claimed.1)).ask(calls![
        PixelMapfv(PIXEL_MAP_R_TO_R, 1, floats([2])),
        GetPixelMapfv(PIXEL_MAP_R_TO_R, OUT)
    ]);
    assert_eq!([question.verdict(1), question.verdict(2)], [Pass, verdict]);
}

#[test]
fn palettes_make_indices_a_format() {
    let mut profile = version(2, 0);
    profile.extensions.insert("GL_EXT_paletted_texture".into());
    let context = Context::of(profile).after(calls![
        TexImage1D(TEXTURE_1D, 0, RGB, 1, 0, RGB, FLOAT, NULL),
        GetTexImage(TEXTURE_1D, 0, COLOR_INDEX, FLOAT, OUT),
    ]);
    assert_eq!(context.permitted_errors(), [INVALID_ENUM, INVALID_OPERATION]);
}
