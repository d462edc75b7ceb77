//! Fixed-point indices, whose width and fraction the specification leaves open (8.4.5.1).

use crate::context::Verdict::Pass;
use crate::context::{Context, Verdict, ask, disputed, profile, wrong};
use crate::notation::*;
use pixelproof_oracle::Rule::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::Choices;
use pixelproof_oracle::{Call, Data, Element};
use rstest::rstest;

fn draw(format: u32, ty: u32, data: Data, shift: i32, offset: i32) -> Vec<Call> {
    calls![
        PixelTransferi(INDEX_SHIFT, shift),
        PixelTransferi(INDEX_OFFSET, offset),
        DrawPixels(1, 1, format, ty, data),
        PixelTransferi(INDEX_SHIFT, 0),
        PixelTransferi(INDEX_OFFSET, 0),
        ReadPixels(0, 0, 1, 1, format, UNSIGNED_BYTE, OUT),
    ]
}

#[rstest]
#[case::whole_float(FLOAT, floats([5]), 0, 0, vec![5])]
#[case::float_zero(FLOAT, floats([0]), 0, 0, vec![0])]
#[case::fraction_above_zero(FLOAT, floats([0.5]), 0, 0, vec![0, 1])]
#[case::fraction(FLOAT, floats([5.5]), 0, 0, vec![5, 6])]
// From 5 to 6, doubled.
#[case::shifted_fraction(FLOAT, floats([5.5]), 1, 0, vec![10, 11, 12])]
// 5 + 250 and 6 + 250, in 8 bits.
#[case::across_the_mask(FLOAT, floats([5.5]), 0, 250, vec![0, 255])]
#[case::right_shift(UNSIGNED_BYTE, bytes([7]), -1, 0, vec![3])]
#[case::high_bits(UNSIGNED_INT, uints([0xAB00_0000]), -24, 0, vec![0xAB])]
#[case::all_shifted_out_left(UNSIGNED_INT, uints([u32::MAX]), 1000, 9, vec![9])]
#[case::all_shifted_out_right(UNSIGNED_INT, uints([u32::MAX]), i32::MIN, 9, vec![9])]
#[case::negative(BYTE, Data::new(Element::Byte, [-2]), 1, 0, vec![252])]
#[case::negative_unshifted(BYTE, Data::new(Element::Byte, [-2]), 0, 1, vec![255])]
#[case::the_largest_float(FLOAT, floats([255]), 0, 0, vec![255])]
fn a_stencil_index_is_drawn_as(
    #[case] ty: u32,
    #[case] data: Data,
    #[case] shift: i32,
    #[case] offset: i32,
    #[case] permitted: Vec<u8>,
) {
    let question = ask(draw(STENCIL_INDEX, ty, data, shift, offset));
    let near =
        permitted.iter().flat_map(|value| [value.wrapping_sub(1), *value, value.wrapping_add(1)]);
    let candidates: std::collections::BTreeSet<u8> = near.chain([128]).collect();
    assert_eq!(question.permitted(candidates), permitted);
}

#[rstest]
// The fixed-point format need have no sign, and only log2(256) bits before the point.
#[case::negative_float(FLOAT, floats([-1]), 0)]
#[case::large_float(FLOAT, floats([255.5]), 0)]
// Zeros come in from the left, at an unknown width.
#[case::negative_shifted_right(BYTE, Data::new(Element::Byte, [-2]), -1)]
// From 0 to 256.
#[case::wider_than_the_buffer(FLOAT, floats([0.5]), 8)]
fn a_stencil_index_is_unspecified(#[case] ty: u32, #[case] data: Data, #[case] shift: i32) {
    let question = ask(draw(STENCIL_INDEX, ty, data, shift, 0));
    assert_eq!(question.permitted([0, 77, 255]), [0, 77, 255]);
}

#[rstest]
#[case::larger_tables_mean_wider_indices(1000, 1023, vec![255])]
#[case::up_to_the_next_power_of_two(1000, 1024, vec![0, 255])]
fn a_float_index_has_the_bits_of_an_address(
    #[case] limit: i32,
    #[case] index: i32,
    #[case] permitted: Vec<u8>,
) {
    let context = Context::of(profile(|profile| profile.max_pixel_map_table = limit));
    let question = context.ask(draw(STENCIL_INDEX, FLOAT, floats([index]), 0, 0));
    assert_eq!(question.permitted([0, 255]), permitted);
}

#[rstest]
// 17.3.8: dithering takes either neighbour of 7 >> 1 = 3.5.
#[case(7, vec![3, 4])]
#[case(6, vec![3])]
fn a_color_index_is_drawn_as_either_neighbour(#[case] index: u8, #[case] permitted: Vec<u8>) {
    let question =
        Context::color_index().ask(draw(COLOR_INDEX, UNSIGNED_BYTE, bytes([index]), -1, 0));
    assert_eq!(question.permitted(2..6), permitted);
}

#[rstest]
// 8.4.5.3 names both the integer part and the nearest integer. The index is shifted right by 2.
#[case::a_quarter(5, vec![1.0], [1.0, 1.0])]
#[case::three_quarters(7, vec![0.0, 1.0], [1.0, 0.0])]
fn a_fractional_index_addresses_either_entry(
    #[case] index: u8,
    #[case] permitted: Vec<f64>,
    #[case] without_and_with_fractions: [f64; 2],
) {
    let question = |index_fractions| {
        Context::new().choosing(Choices { index_fractions, ..Choices::default() }).ask(calls![
            PixelMapfv(PIXEL_MAP_I_TO_R, 4, floats([0, 1, 0, 1])),
            PixelTransferi(INDEX_SHIFT, -2),
            DrawPixels(1, 1, COLOR_INDEX, UNSIGNED_BYTE, bytes([index])),
            ReadPixels(0, 0, 1, 1, RED, FLOAT, OUT),
        ])
    };
    assert_eq!(question(false).permitted([0.0, 1.0]), permitted);
    assert_eq!(
        [false, true].map(|fractions| question(fractions).preferred()[0]),
        without_and_with_fractions
    );
}

#[test]
fn a_stencil_lookup_takes_the_integer_part() {
    let question = ask(calls![
        DrawPixels(1, 1, STENCIL_INDEX, UNSIGNED_BYTE, bytes([7])),
        PixelMapusv(PIXEL_MAP_S_TO_S, 4, ushorts([10, 20, 30, 40])),
        PixelTransferi(INDEX_SHIFT, -2),
        PixelTransferi(MAP_STENCIL, 1),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.permitted([20, 30]), [20]);
}

#[rstest]
#[case::in_full(0x345, UNSIGNED_SHORT, 0x345, Pass)]
#[case::in_eight_bits(0x345, UNSIGNED_SHORT, 0x45, disputed(ShiftOffset))]
#[case::in_nine_bits(0x345, UNSIGNED_SHORT, 0x145, disputed(ShiftOffset))]
#[case::in_seven_bits(0x3C5, UNSIGNED_SHORT, 0x45, wrong(ShiftOffset))]
#[case::just_past_eight_bits(256, UNSIGNED_SHORT, 0, disputed(ShiftOffset))]
#[case::as_a_float(0x345, FLOAT, 0x345, Pass)]
#[case::negative_in_31_bits(-1, INT, i32::MAX, Pass)]
#[case::negative_in_eight_bits(-1, FLOAT, 255, disputed(ShiftOffset))]
fn an_index_wider_than_promised_may_be_cut_with_a_warning(
    #[case] offset: i32,
    #[case] ty: u32,
    #[case] observed: i32,
    #[case] verdict: Verdict,
) {
    let question = ask(calls![
        PixelTransferi(INDEX_OFFSET, offset),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, ty, OUT)
    ]);
    assert_eq!(question.verdict(observed), verdict);
}

#[rstest]
// Only results of up to 32 bits are judged.
#[case(31, wrong(ShiftOffset))]
#[case(32, Pass)]
fn an_index_read_as_a_float(#[case] shift: i32, #[case] verdict: Verdict) {
    let question = ask(calls![
        DrawPixels(1, 1, STENCIL_INDEX, UNSIGNED_BYTE, bytes([1])),
        PixelTransferi(INDEX_SHIFT, shift),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, FLOAT, OUT),
    ]);
    assert_eq!(question.verdict(77), verdict);
}

#[rstest]
#[case::whole_mask(0xFF, vec![5, 6])]
#[case::part_of_it(0x0F, vec![4, 5, 6, 255])]
fn an_uncertain_index_under_a_write_mask_is_not_followed(
    #[case] mask: u32,
    #[case] permitted: Vec<u8>,
) {
    let context = Context::new().after(calls![StencilMask(mask)]);
    let question = context.ask(draw(STENCIL_INDEX, FLOAT, floats([5.5]), 0, 0));
    assert_eq!(question.permitted([4, 5, 6, 255]), permitted);
}

#[test]
fn a_long_shift_keeps_the_low_bits() {
    let question = Context::of(profile(|profile| profile.window.stencil = 32)).ask(calls![
        DrawPixels(1, 1, STENCIL_INDEX, UNSIGNED_INT, uints([0x8000_0001])),
        PixelTransferi(INDEX_SHIFT, 10),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_INT, OUT),
    ]);
    assert_eq!(question.permitted([0, 0x400]), [0x400]);
}

#[test]
fn an_uncertain_address_wraps_around_the_table() {
    let question = ask(calls![
        PixelMapusv(PIXEL_MAP_S_TO_S, 4, ushorts([10, 20, 30, 40])),
        PixelTransferi(MAP_STENCIL, 1),
        DrawPixels(1, 1, STENCIL_INDEX, FLOAT, floats([3.5])),
        PixelTransferi(MAP_STENCIL, 0),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.permitted([10, 20, 30, 40]), [10, 40]);
}

#[rstest]
// 7 >> 1 = 3.5. A stencil index is an integer (8.4.5.4), and a colour index may be rounded.
#[case(STENCIL_INDEX, vec![3])]
#[case(COLOR_INDEX, vec![3, 4])]
fn a_fraction_is_read_as(#[case] format: u32, #[case] permitted: Vec<u8>) {
    let question = Context::color_index().ask(calls![
        DrawPixels(1, 1, format, UNSIGNED_BYTE, bytes([7])),
        PixelTransferi(INDEX_SHIFT, -1),
        ReadPixels(0, 0, 1, 1, format, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.permitted(2..6), permitted);
}

#[test]
fn an_uncertain_index_packs_to_either_bit() {
    let question = ask(calls![
        DrawPixels(1, 1, STENCIL_INDEX, FLOAT, floats([5.5])),
        ReadPixels(0, 0, 8, 1, STENCIL_INDEX, BITMAP, OUT),
    ]);
    assert_eq!(question.permitted([0, 0x40, 0x80]), [0, 0x80]);
}
