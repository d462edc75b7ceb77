//! Pixel buffer objects, which may hold numbers that are known only to an interval.

use crate::context::Verdict::{Fail, Pass, Warn};
use crate::context::{Context, Verdict, wrong};
use crate::notation::*;
use pixelproof_oracle::Rule::*;
use pixelproof_oracle::Symptom::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::Choices;
use pixelproof_oracle::{Call, Sink, Source};
use rstest::rstest;

const PACK: u32 = PIXEL_PACK_BUFFER;
const UNPACK: u32 = PIXEL_UNPACK_BUFFER;

/// A buffer of eight nines, bound to both targets.
fn bound() -> Context {
    Context::new().after(calls![
        BindBuffer(PACK, 1),
        BindBuffer(UNPACK, 1),
        BufferData(PACK, 8, bytes([9; 8]), STREAM_READ),
    ])
}

/// The same with 76 or 77 (0.3 * 255) in bytes 2 and 3.
fn holding_intervals() -> Context {
    bound().after(calls![
        PixelTransferf(RED_BIAS, 0.3),
        ReadPixels(0, 0, 2, 1, RED, UNSIGNED_BYTE, Sink::Offset(2)),
        PixelTransferf(RED_BIAS, 0),
    ])
}

#[rstest]
#[case::before(calls![GetBufferSubData(PACK, 1, 3, OUT)], vec![9])]
#[case::first(calls![GetBufferSubData(PACK, 2, 1, OUT)], vec![76, 77])]
#[case::second(calls![GetBufferSubData(PACK, 3, 5, OUT)], vec![76, 77])]
#[case::overwritten(calls![BufferSubData(PACK, 2, 1, bytes([78])), GetBufferSubData(PACK, 2, 2, OUT)], vec![78])]
#[case::beside_that(calls![BufferSubData(PACK, 2, 1, bytes([78])), GetBufferSubData(PACK, 3, 1, OUT)], vec![76, 77])]
#[case::in_the_padding_of_another_image(
    calls![ReadPixels(0, 0, 1, 2, RED, UNSIGNED_BYTE, Sink::Offset(1)), GetBufferSubData(PACK, 2, 1, OUT)],
    vec![76, 77]
)]
#[case::unpacked(
    calls![
        BindBuffer(PACK, 0),
        DrawPixels(1, 1, STENCIL_INDEX, UNSIGNED_BYTE, Source::Offset(3)),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_BYTE, OUT),
    ],
    vec![76, 77]
)]
#[case::swapped_bytes_are_the_same(
    calls![
        BindBuffer(PACK, 0),
        PixelStorei(UNPACK_SWAP_BYTES, 1),
        DrawPixels(1, 1, STENCIL_INDEX, UNSIGNED_BYTE, Source::Offset(2)),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_BYTE, OUT),
    ],
    vec![76, 77]
)]
#[case::as_another_type(
    calls![
        BindBuffer(PACK, 0),
        DrawPixels(1, 1, STENCIL_INDEX, UNSIGNED_SHORT, Source::Offset(2)),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_BYTE, OUT),
    ],
    vec![9, 75, 76, 77, 78]
)]
// 6.2: a store made from NULL is undefined.
#[case::never_given(calls![BufferData(PACK, 4, NULL, STATIC_DRAW), GetBufferSubData(PACK, 0, 4, OUT)], vec![9, 75, 76, 77, 78])]
fn an_interval_is_followed_through_a_buffer(#[case] calls: Vec<Call>, #[case] permitted: Vec<u8>) {
    assert_eq!(holding_intervals().ask(calls).permitted([9, 75, 76, 77, 78]), permitted);
}

#[rstest]
#[case::same_order(1, vec![0.3])]
#[case::other_order(0, vec![0.3, 0.9])]
fn a_swapped_interval_is_known_only_in_its_own_order(
    #[case] swap: i32,
    #[case] permitted: Vec<f64>,
) {
    let question = bound().ask(calls![
        PixelStorei(PACK_SWAP_BYTES, 1),
        PixelStorei(UNPACK_SWAP_BYTES, swap),
        PixelTransferf(RED_BIAS, 0.3),
        ReadPixels(0, 0, 1, 1, RED, FLOAT, Sink::Offset(4)),
        PixelTransferf(RED_BIAS, 0),
        PixelStorei(PACK_SWAP_BYTES, 0),
        BindBuffer(PACK, 0),
        DrawPixels(1, 1, RED, FLOAT, Source::Offset(4)),
        ReadPixels(0, 0, 1, 1, RED, FLOAT, OUT),
    ]);
    assert_eq!(question.permitted([0.3, 0.9]), permitted);
}

#[test]
fn undefined_bits_may_or_may_not_be_drawn() {
    let question = bound().ask(calls![
        BufferData(UNPACK, 1, NULL, STATIC_DRAW),
        BindBuffer(PACK, 0),
        Bitmap(2, 1, 0, 0, 0, 0, NULL),
        ReadPixels(0, 0, 3, 1, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.picture(), "--.");
}

#[rstest]
#[case::given_data(bound(), 1, wrong(BufferContents))]
#[case::beside_packed_data(holding_intervals(), 1, Fail(PackUntouched, StrayWrite))]
#[case::packed_data(holding_intervals(), 2, wrong(BufferPack))]
#[case::after_packed_data(holding_intervals(), 4, Fail(PackUntouched, StrayWrite))]
fn a_wrong_byte_is_charged_to_what_wrote_it(
    #[case] context: Context,
    #[case] offset: usize,
    #[case] verdict: Verdict,
) {
    let question = context.ask(calls![GetBufferSubData(PACK, 1, 7, OUT)]);
    assert_eq!(Verdict::from(question.mismatch_at(offset - 1, 0.0)), verdict);
}

#[rstest]
// Chapter 6.
#[case(calls![BindBuffer(RGBA, 1)], &[INVALID_ENUM])]
#[case(calls![BufferData(PACK, -1, NULL, STATIC_DRAW)], &[INVALID_VALUE])]
#[case(calls![BufferData(PACK, 0, NULL, DYNAMIC_COPY)], &[0])]
#[case(calls![BufferData(PACK, 1, NULL, STREAM_COPY + 1)], &[INVALID_ENUM])]
#[case(calls![BufferData(PACK, 1, NULL, DYNAMIC_COPY + 2)], &[INVALID_ENUM])]
#[case(calls![BufferData(RGBA, 1, NULL, STATIC_DRAW)], &[INVALID_ENUM])]
#[case(calls![BindBuffer(PACK, 0), BufferData(PACK, 1, NULL, STATIC_DRAW)], &[INVALID_OPERATION])]
#[case(calls![BufferSubData(PACK, 6, 2, bytes([1, 2]))], &[0])]
#[case(calls![BufferSubData(PACK, 7, 2, bytes([1, 2]))], &[INVALID_VALUE])]
#[case(calls![GetBufferSubData(PACK, -1, 1, OUT)], &[INVALID_VALUE])]
// The offset must not wrap around.
#[case(calls![GetPixelMapfv(PIXEL_MAP_R_TO_R, Sink::Offset(usize::MAX - 3))], &[INVALID_OPERATION])]
// 18.1.2: an ignored call may never look at its buffer.
#[case(calls![RasterPos2i(2, 2), DrawPixels(9, 1, RED, BYTE, NULL)], &[0, INVALID_OPERATION])]
#[case(calls![RasterPos2i(2, 2), DrawPixels(-1, 1, RED, BYTE, NULL)], &[INVALID_VALUE])]
// 21.4.1 reads the buffer when the list is compiled, and does not say when the error comes.
#[case(calls![NewList(1, COMPILE), PolygonStipple(NULL), EndList()], &[0, INVALID_OPERATION])]
#[case(calls![NewList(1, COMPILE), PolygonStipple(NULL), EndList(), GetError(), GetError(), CallList(1)], &[0, INVALID_OPERATION])]
#[case(calls![NewList(1, COMPILE_AND_EXECUTE), PolygonStipple(NULL), EndList()], &[INVALID_OPERATION])]
fn the_errors_that_apply(#[case] calls: Vec<Call>, #[case] codes: &[u32]) {
    assert_eq!(bound().after(calls).permitted_errors(), codes);
}

#[rstest]
#[case::core(call!(GetnPixelMapfv(PIXEL_MAP_R_TO_R, 3, Sink::Offset(0))), Warn(RobustSize, MissingError))]
#[case::extension(call!(GetnPixelMapfvARB(PIXEL_MAP_R_TO_R, 3, Sink::Offset(0))), Pass)]
fn a_small_buf_size_with_a_pack_buffer_is_disputed(
    #[case] query: Call,
    #[case] if_missing: Verdict,
) {
    let context = bound().after([query]);
    assert_eq!([INVALID_OPERATION, 0].map(|code| context.clone().report(code)), [Pass, if_missing]);
}

#[rstest]
#[case::raising(true, 9.0)]
#[case::not_raising(false, 0.0)]
fn the_reference_writes_only_if_it_raises_no_error(
    #[case] optional_errors: bool,
    #[case] byte: f64,
) {
    let question = bound().choosing(Choices { optional_errors, ..Choices::default() }).ask(calls![
        GetnPixelMapusvARB(PIXEL_MAP_R_TO_R, 1, Sink::Offset(4)),
        GetBufferSubData(PACK, 3, 4, OUT),
    ]);
    assert_eq!(question.preferred(), [9.0, byte, byte, 9.0]);
    assert_eq!([0, 1].map(|nth| question.mismatch_at(nth, 5.0).is_some()), [true, false]);
}

#[test]
fn each_part_of_a_buffer_is_charged_to_the_last_call_that_wrote_it() {
    let read = |offset| call!(ReadPixels(0, 0, 3, 1, RED, UNSIGNED_BYTE, Sink::Offset(offset)));
    let question =
        bound().after([0, 5, 3].map(read)).ask(calls![GetBufferSubData(PACK, 0, 8, OUT)]);
    let charges = [2, 3, 5, 6].map(|offset| question.mismatch_at(offset, 1.0).unwrap());
    // The three reads are calls 3, 4 and 5.
    assert_eq!(charges.map(|mismatch| mismatch.culprit), [3, 5, 5, 4]);
    assert_eq!(charges.map(|mismatch| mismatch.symptom), [WrongValue; 4]);
}

#[test]
fn a_disputed_error_does_not_excuse_a_later_one() {
    let mut context =
        bound().after(calls![GetnPixelMapfv(PIXEL_MAP_R_TO_R, 3, Sink::Offset(0)), DepthFunc(0)]);
    assert!(matches!(context.report(NO_ERROR), Fail(_, MissingError)));
}
