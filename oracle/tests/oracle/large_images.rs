//! Images of real sizes, in which equal pixels and equal components are kept once.

use crate::context::Context;
use crate::notation::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::internal::Window;
use pixelproof_oracle::{Oracle, Profile, Refusal, Sink, Source};
use rstest::rstest;

/// More pixels than the oracle would keep apart, were they not told component by component.
const SIZE: (i32, i32) = (1031, 523);

/// Bytes with no period, so that nearly every pixel differs.
fn noise() -> Vec<u8> {
    let next = |state: &u32| Some(state.wrapping_mul(1664525).wrapping_add(1013904223));
    let states = std::iter::successors(Some(1), next);
    states.map(|state| (state >> 24) as u8).take((4 * SIZE.0 * SIZE.1) as usize).collect()
}

fn drawn() -> Context {
    Context::in_window(SIZE.0, SIZE.1, 0).after(calls![DrawPixels(
        SIZE.0,
        SIZE.1,
        RGBA,
        UNSIGNED_BYTE,
        bytes(noise())
    )])
}

#[rstest]
#[case(UNSIGNED_BYTE)]
#[case(UNSIGNED_INT_8_8_8_8_REV)]
fn noise_comes_back_and_one_wrong_byte_is_found(#[case] ty: u32) {
    let (mut context, noise) = (drawn(), noise());
    let expectation =
        context.0.expect(&call!(ReadPixels(0, 0, SIZE.0, SIZE.1, RGBA, ty, OUT))).unwrap();
    let mut observation = expectation.preferred();
    assert!(observation.output() == noise || cfg!(target_endian = "big"));
    assert_eq!(context.0.judge(&expectation, &observation), None);
    let last = noise.len() - 4;
    observation.output_mut()[last] ^= 0x10;
    assert_eq!(context.0.judge(&expectation, &observation).unwrap().offset, last as isize);
}

#[test]
fn noise_goes_through_a_buffer_into_a_texture() {
    let mut context = drawn().after(calls![
        BindBuffer(PIXEL_PACK_BUFFER, 1),
        BufferData(PIXEL_PACK_BUFFER, 4 * SIZE.0 * SIZE.1, NULL, STREAM_COPY),
        ReadPixels(0, 0, SIZE.0, SIZE.1, BGRA, UNSIGNED_BYTE, Sink::Offset(0)),
        BindBuffer(PIXEL_PACK_BUFFER, 0),
        BindBuffer(PIXEL_UNPACK_BUFFER, 1),
        TexImage2D(TEXTURE_2D, 0, RGBA8, SIZE.0, SIZE.1, 0, BGRA, UNSIGNED_BYTE, Source::Offset(0)),
    ]);
    let texels =
        context.try_call(&call!(GetTexImage(TEXTURE_2D, 0, RGBA, UNSIGNED_BYTE, OUT))).unwrap();
    assert!(texels.output() == noise());
}

#[test]
fn the_luminance_of_noise_is_refused() {
    let refusal =
        drawn().try_call(&call!(ReadPixels(0, 0, SIZE.0, SIZE.1, LUMINANCE, UNSIGNED_BYTE, OUT)));
    assert!(matches!(refusal, Err(Refusal::TooLarge(text)) if text.contains("different values")));
}

#[rstest]
#[case(3840, 2160, true)]
#[case(4097, 1, false)]
#[case(4096, 4096, false)]
#[case(0, 64, false)]
#[case(i32::MAX, i32::MAX, false)]
fn a_window_has_limits(#[case] width: i32, #[case] height: i32, #[case] is_accepted: bool) {
    let oracle =
        Oracle::with_window(Profile::default(), Window { width, height, ..Window::default() });
    assert_eq!(oracle.is_ok(), is_accepted);
}
