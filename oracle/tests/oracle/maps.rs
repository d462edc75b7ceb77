//! What a map may give back (8.4.3, 8.4.3.1). Below, e is the error of one operation, 10^-5.

use crate::context::Verdict::Pass;
use crate::context::{Context, Verdict, ask, disputed, profile, wrong};
use crate::notation::*;
use pixelproof_oracle::Rule::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::{Choices, Standing, round_trip};
use pixelproof_oracle::{Call, Element, Rule};
use rstest::rstest;

const COLOR: u32 = PIXEL_MAP_R_TO_R;
const INDEX: u32 = PIXEL_MAP_I_TO_I;
const STENCIL: u32 = PIXEL_MAP_S_TO_S;

#[rstest]
// 0.5 (1 ± e).
#[case::float(calls![PixelMapfv(COLOR, 1, floats([0.5])), GetPixelMapfv(COLOR, OUT)], [0.499995, 0.500005], 2e-7)]
// 0.2 (1 ± e), and twice that where 2^32 - 1 is the divisor.
#[case::from_ushort(calls![PixelMapusv(COLOR, 1, ushorts([0x3333])), GetPixelMapfv(COLOR, OUT)], [0.199998, 0.200002], 1e-7)]
#[case::from_uint(calls![PixelMapuiv(COLOR, 1, uints([0x3333_3333])), GetPixelMapfv(COLOR, OUT)], [0.199996, 0.200004], 1e-7)]
// 16383.75 (1 ± 2 e) is 16383.42 to 16384.08, and either neighbour will do.
#[case::to_ushort(calls![PixelMapfv(COLOR, 1, floats([0.25])), GetPixelMapusv(COLOR, OUT)], [16383.0, 16385.0], 1.0)]
// 4095.94 (1 ± 2 e) is 4095.86 to 4096.02.
#[case::to_ushort_small(calls![PixelMapfv(COLOR, 1, floats([0.0625])), GetPixelMapusv(COLOR, OUT)], [4095.0, 4097.0], 1.0)]
// 1073741823.75 (1 ± e)^3 is 1073709611.8 to 1073774036.3.
#[case::to_uint(calls![PixelMapfv(COLOR, 1, floats([0.25])), GetPixelMapuiv(COLOR, OUT)], [1073709611.0, 1073774037.0], 1.0)]
// Below 2^-32 = 2.33e-10 a number may underflow.
#[case::tiny(calls![PixelMapfv(COLOR, 1, floats([1e-20])), GetPixelMapfv(COLOR, OUT)], [0.0, 2.32e-10], 2e-12)]
fn a_color_entry_has_the_error_of_its_operations(
    #[case] calls: Vec<Call>,
    #[case] bounds: [f64; 2],
    #[case] margin: f64,
) {
    ask(calls).assert_bounds(bounds, margin, MapColor);
}

#[rstest]
#[case(1.0, call!(GetPixelMapuiv(COLOR, OUT)), 4294967295.0, 4294967294.0, MapEndpoints)]
#[case(0.0, call!(GetPixelMapuiv(COLOR, OUT)), 0.0, 1.0, MapEndpoints)]
#[case(1.0, call!(GetPixelMapusv(COLOR, OUT)), 65535.0, 65534.0, MapEndpoints)]
#[case(1.0, call!(GetPixelMapfv(COLOR, OUT)), 1.0, 0.99999994, MapEndpoints)]
#[case(0.0, call!(GetPixelMapfv(COLOR, OUT)), -0.0, 1e-40, MapEndpoints)]
#[case(1.5, call!(GetPixelMapfv(COLOR, OUT)), 1.0, 1.0000001, MapClamp)]
#[case(-1e-20, call!(GetPixelMapfv(COLOR, OUT)), 0.0, -1e-20, MapColor)]
#[case(-2.0, call!(GetPixelMapusv(COLOR, OUT)), 0.0, 1.0, MapClamp)]
fn the_ends_of_the_range_have_no_tolerance(
    #[case] entry: f64,
    #[case] query: Call,
    #[case] exact: f64,
    #[case] near: f64,
    #[case] rule: Rule,
) {
    let question = ask(vec![call!(PixelMapfv(COLOR, 1, floats([entry]))), query]);
    assert_eq!([question.verdict(exact), question.verdict(near)], [Pass, wrong(rule)]);
}

#[rstest]
fn an_entry_that_is_no_number_may_be_anything(
    #[values(COLOR, INDEX, STENCIL)] map: u32,
    #[values(f64::NAN, f64::INFINITY)] entry: f64,
) {
    let question = ask(calls![PixelMapfv(map, 1, floats([entry])), GetPixelMapfv(map, OUT)]);
    assert_eq!([question.verdict(-7.0), question.verdict(f64::NAN)], [Pass; 2]);
}

#[rstest]
#[case::whole(INDEX, 100000.0, 100000.0, Pass)]
#[case::whole_is_exact(INDEX, 100000.0, 100000.5, wrong(MapIndex))]
// 10^6 (1 ± e).
#[case::large(INDEX, 1e6, 1000010.0, Pass)]
#[case::large_past_bound(INDEX, 1e6, 999989.0, wrong(MapIndex))]
#[case::negative(INDEX, -3.0, 0.0, wrong(MapIndex))]
#[case::fraction(INDEX, 2.3, 2.30002, Pass)]
// Microsoft's fixed point: 2.3 lies between 2 and 3, 2 and 2.5, 2.25 and 2.375.
#[case::no_fraction_bits(INDEX, 2.3, 3.0, disputed(MapFraction))]
#[case::one_fraction_bit(INDEX, 2.3, 2.5, disputed(MapFraction))]
#[case::two_fraction_bits(INDEX, 2.3, 2.25, disputed(MapFraction))]
#[case::no_neighbour(INDEX, 2.3, 2.75, wrong(MapFraction))]
#[case::rounded(STENCIL, 2.75, 3.0, Pass)]
#[case::truncated(STENCIL, 2.75, 2.0, disputed(MapFraction))]
#[case::tie_down(STENCIL, 2.5, 2.0, Pass)]
#[case::tie_up(STENCIL, 2.5, 3.0, Pass)]
// More than 17 fraction bits come within 2^-17 = 7.6e-6, and 0.3 is 39321.6 of those steps.
#[case::fine_above(STENCIL, 0.3, 0.300007, disputed(MapFraction))]
#[case::fine_below(STENCIL, 0.3, 0.299993, disputed(MapFraction))]
#[case::not_fine_above(STENCIL, 0.3, 0.300009, wrong(MapFraction))]
#[case::not_fine_below(STENCIL, 0.3, 0.299991, wrong(MapFraction))]
fn an_index_entry_read_as_a_float(
    #[case] map: u32,
    #[case] entry: f64,
    #[case] observed: f64,
    #[case] verdict: Verdict,
) {
    let question = ask(calls![PixelMapfv(map, 1, floats([entry])), GetPixelMapfv(map, OUT)]);
    assert_eq!(question.verdict(observed), verdict);
}

#[rstest]
#[case::index(1.0, 1, Pass)]
#[case::scaled(1.0, 65535, Pass)]
#[case::neither(1.0, 2, wrong(MapIndexQuery))]
#[case::zero(0.0, 1, wrong(MapIndexQuery))]
#[case::outside_index(7.0, 7, Pass)]
#[case::outside_scaled(7.0, 65535, Pass)]
#[case::outside_neither(7.0, 8, disputed(MapIndexQuery))]
// 2.2.2: the nearest value that the type has.
#[case::negative(-7.0, 0, Pass)]
fn an_index_entry_read_as_an_integer(
    #[values(INDEX, STENCIL)] map: u32,
    #[case] entry: f64,
    #[case] observed: u16,
    #[case] verdict: Verdict,
) {
    let question = ask(calls![PixelMapfv(map, 1, floats([entry])), GetPixelMapusv(map, OUT)]);
    assert_eq!(question.verdict(observed), verdict);
}

#[test]
fn the_reference_scales_an_index_only_by_choice() {
    let read = |scaled_index_queries| {
        let context =
            Context::new().choosing(Choices { scaled_index_queries, ..Choices::default() });
        context
            .ask(calls![PixelMapusv(INDEX, 1, ushorts([1])), GetPixelMapusv(INDEX, OUT)])
            .preferred()
    };
    assert_eq!([read(false), read(true)], [[1.0], [65535.0]]);
}

#[rstest]
// A stencil entry is an integer, which only a driver that keeps floats moves: 10^6 (1 ± e).
#[case(1000000, Pass)]
#[case(999990, disputed(LookupStencil))]
#[case(1000010, disputed(LookupStencil))]
#[case(999989, wrong(LookupStencil))]
#[case(1000011, wrong(LookupStencil))]
fn a_large_stencil_entry(#[case] observed: u32, #[case] verdict: Verdict) {
    let wide = profile(|profile| profile.window.stencil = 32);
    let question = Context::of(wide).ask(calls![
        PixelMapuiv(STENCIL, 1, uints([1_000_000])),
        PixelTransferi(MAP_STENCIL, 1),
        ReadPixels(0, 0, 1, 1, STENCIL_INDEX, UNSIGNED_INT, OUT),
    ]);
    assert_eq!(question.verdict(observed), verdict);
}

#[rstest]
#[case::the_limit(100, 100, vec![NO_ERROR])]
#[case::past_it(100, 101, vec![INVALID_VALUE])]
#[case::the_least_limit(8, 32, vec![NO_ERROR])]
#[case::past_the_least(8, 33, vec![INVALID_VALUE])]
fn the_size_limit_is_the_drivers_own(
    #[case] limit: i32,
    #[case] size: i32,
    #[case] errors: Vec<u32>,
) {
    let context = Context::of(profile(|profile| profile.max_pixel_map_table = limit));
    let context = context.after(calls![PixelMapfv(COLOR, size, floats([0; 101]))]);
    assert_eq!(context.permitted_errors(), errors);
}

#[test]
fn a_limit_below_32_is_a_fault() {
    let context = Context::of(profile(|profile| profile.max_pixel_map_table = 16));
    let question = context.ask(calls![GetIntegerv(MAX_PIXEL_MAP_TABLE, OUT)]);
    assert_eq!(question.verdict(16), wrong(MapLimit));
}

#[test]
fn a_round_trip_gives_float_uint_and_ushort() {
    let values = round_trip(Element::Ushort, 65535.0);
    let ends = [1.0, 4294967295.0, 65535.0];
    assert_eq!(values.each_ref().map(|value| value.hull()), ends.map(|end| Some((end, end))));
    assert_eq!(values.each_ref().map(|value| value.preferred()), ends);
    assert_eq!(values[2].judge(65534.0), Standing::Forbidden);
}
