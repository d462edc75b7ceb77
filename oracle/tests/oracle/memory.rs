//! The bytes that a call must leave alone, and where a mismatch is said to be.

use crate::context::Verdict::{Fail, Pass};
use crate::context::{Verdict, ask, wrong};
use crate::notation::*;
use pixelproof_oracle::Rule::*;
use pixelproof_oracle::Symptom::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::{Call, GUARD, Observation};
use rstest::rstest;

#[rstest]
// Two rows of one byte at alignment 4: bytes 0 and 4.
#[case::first_guard_byte(-128, Fail(MemoryBounds, StrayWrite))]
#[case::just_before(-1, Fail(MemoryBounds, StrayWrite))]
#[case::first_row(0, wrong(PackFormat))]
#[case::padding(3, Fail(PackUntouched, StrayWrite))]
#[case::last_row(4, wrong(PackFormat))]
#[case::padding_after_it(5, Fail(MemoryBounds, StrayWrite))]
#[case::last_guard_byte(132, Fail(MemoryBounds, StrayWrite))]
fn one_flipped_bit_is_found(#[case] offset: isize, #[case] verdict: Verdict) {
    let question = ask(calls![ReadPixels(0, 0, 1, 2, RED, UNSIGNED_BYTE, OUT)]);
    let mismatch =
        question.mismatch(|seen| seen.guarded_mut()[GUARD.wrapping_add_signed(offset)] ^= 1);
    assert_eq!((mismatch.into(), mismatch.unwrap().offset), (verdict, offset));
}

#[test]
fn no_run_of_one_value_passes_for_a_guard() {
    let question = ask(calls![GetIntegerv(PACK_ALIGNMENT, OUT)]);
    for value in 0..=255 {
        let mismatch = question.mismatch(|seen| seen.output_mut()[4..6].fill(value));
        assert_eq!(Verdict::from(mismatch), Fail(MemoryBounds, StrayWrite));
    }
}

#[rstest]
// Skipping three bits, each row starts in the low five bits of a byte.
#[case(0x10, wrong(PackSkipPixels))]
#[case(0x20, Fail(PackUntouched, StrayWrite))]
fn a_shared_byte_is_judged_bit_by_bit(#[case] bit: u8, #[case] verdict: Verdict) {
    let question = ask(calls![PixelStorei(PACK_SKIP_PIXELS, 3), GetPolygonStipple(OUT)]);
    assert_eq!(Verdict::from(question.mismatch(|seen| seen.output_mut()[0] ^= bit)), verdict);
}

#[rstest]
#[case::no_size(calls![GetPixelMapfv(0, OUT)], 1023)]
#[case::known_size(calls![GetnPolygonStipple(127, OUT)], 127)]
fn a_refused_call_writes_nothing(#[case] calls: Vec<Call>, #[case] last: usize) {
    let mismatch = ask(calls).mismatch(|seen| {
        assert_eq!(seen.output().len(), last + 1);
        seen.output_mut()[last] = 0;
    });
    assert_eq!(Verdict::from(mismatch), Fail(ErrorMemory, StrayWrite));
}

#[rstest]
#[case(calls![IsEnabled(DITHER)], 0, StateQuery)]
#[case(calls![IsEnabled(RGBA)], 1, ErrorMemory)]
fn a_returned_value_is_judged(
    #[case] calls: Vec<Call>,
    #[case] value: u32,
    #[case] rule: pixelproof_oracle::Rule,
) {
    assert_eq!(Verdict::from(ask(calls).mismatch(|seen| seen.returned = value)), wrong(rule));
}

#[test]
fn two_equal_faults_do_not_cancel() {
    let question = ask(calls![GetPolygonStipple(OUT)]);
    let mismatch = question.mismatch(|seen| seen.output_mut()[..2].fill(0));
    assert_eq!(Verdict::from(mismatch), wrong(StippleInitial));
}

#[test]
fn a_failure_outranks_a_warning() {
    let question = ask(calls![
        PixelMapfv(PIXEL_MAP_I_TO_I, 1, floats([7])),
        GetPixelMapusv(PIXEL_MAP_I_TO_I, OUT)
    ]);
    let mismatch = question.mismatch(|seen| seen.output_mut()[..4].fill(1));
    assert_eq!(Verdict::from(mismatch), Fail(MemoryBounds, StrayWrite));
}

#[test]
fn a_wrong_value_outranks_a_stray_write() {
    let question = ask(calls![ReadPixels(0, 0, 1, 2, RED, UNSIGNED_BYTE, OUT)]);
    let mismatch = question.mismatch(|seen| seen.output_mut()[1..6].fill(1)).unwrap();
    assert_eq!((mismatch.symptom, mismatch.offset), (WrongValue, 4));
}

#[test]
fn each_pixel_of_a_run_is_judged() {
    let question = ask(calls![
        PixelTransferf(GREEN_BIAS, 0.3),
        ReadPixels(0, 0, 5, 2, RGBA, UNSIGNED_BYTE, OUT)
    ]);
    for green in (1..40).step_by(4) {
        // 0.3 * 255 = 76.5.
        assert_eq!(question.mismatch_at(green, 76.0), None);
        assert_eq!(question.mismatch_at(green, 78.0).unwrap().offset, green as isize);
    }
}

#[rstest]
// 0.3 * 63 = 18.9 in the middle field; the other two are exactly 0.
#[case(18 << 5, true)]
#[case(19 << 5, true)]
#[case(20 << 5, false)]
#[case(19 << 5 | 1, false)]
fn each_field_of_a_packed_element_is_judged(#[case] element: u16, #[case] permitted: bool) {
    let question = ask(calls![
        PixelTransferf(GREEN_BIAS, 0.3),
        ReadPixels(0, 0, 1, 1, RGB, UNSIGNED_SHORT_5_6_5, OUT)
    ]);
    assert_eq!(question.verdict(element) == Pass, permitted);
}

#[test]
fn an_answer_without_its_buffer_is_a_mismatch() {
    let question = ask(calls![GetFloatv(ZOOM_X, OUT)]);
    assert_eq!(
        Verdict::from(question.mismatch(|seen| *seen = Observation::default())),
        wrong(MemoryBounds)
    );
}
