//! Which rule and which call a mismatch is charged to.

use crate::context::{Context, ask};
use crate::notation::*;
use pixelproof_oracle::Rule::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::{Call, Rule};
use rstest::rstest;

const MAP: u32 = PIXEL_MAP_R_TO_R;

fn read() -> Call {
    call!(ReadPixels(0, 0, 1, 1, RGBA, UNSIGNED_BYTE, OUT))
}

fn draw() -> Call {
    call!(DrawPixels(1, 1, RGBA, UNSIGNED_BYTE, bytes([0; 4])))
}

/// The rule that a wrong first byte breaks, and the position of the call that applied it.
fn charge(calls: Vec<Call>) -> (Rule, usize) {
    let mismatch = ask(calls)
        .mismatch(|seen| seen.output_mut()[..1].iter_mut().for_each(|byte| *byte ^= 0x80));
    mismatch.map(|mismatch| (mismatch.rule, mismatch.culprit)).unwrap()
}

#[rstest]
#[case(calls![GetPixelMapusv(MAP, OUT), GetPixelMapusv(MAP, OUT)], MapInitial, 1)]
#[case(calls![GetIntegerv(PIXEL_MAP_R_TO_R_SIZE, OUT)], MapInitial, 0)]
#[case(calls![PixelMapfv(MAP, 1, floats([0])), GetIntegerv(PIXEL_MAP_R_TO_R_SIZE, OUT)], MapSize, 0)]
#[case(calls![PixelMapfv(MAP, 1, floats([0])), GetPixelMapusv(PIXEL_MAP_G_TO_G, OUT)], MapIndependent, 0)]
#[case(calls![PixelStorei(PACK_SWAP_BYTES, 1), GetPixelMapusv(MAP, OUT)], MapIgnoresModes, 1)]
#[case(calls![PixelTransferi(MAP_COLOR, 1), GetPixelMapusv(MAP, OUT)], MapIgnoresModes, 1)]
#[case(calls![GetPolygonStipple(OUT)], StippleInitial, 0)]
#[case(calls![PolygonStipple(bytes([0; 128])), GetPolygonStipple(OUT)], StipplePattern, 0)]
#[case(calls![PolygonStipple(bytes([0; 128])), PolygonStipple(bytes([0; 128])), GetPolygonStipple(OUT)], CurrentState, 1)]
#[case(calls![PixelTransferi(INDEX_SHIFT, 1), GetPolygonStipple(OUT)], BitsIgnoreTransfer, 1)]
#[case(calls![PixelMapfv(MAP, 1, floats([0])), GetPolygonStipple(OUT)], BitsIgnoreTransfer, 1)]
#[case(calls![PixelStorei(PACK_LSB_FIRST, 1), GetPolygonStipple(OUT)], PackLsb, 1)]
#[case(calls![PixelStorei(PACK_SWAP_BYTES, 1), GetPolygonStipple(OUT)], StoreInapplicable, 1)]
#[case(calls![GetBooleanv(MAP_COLOR, OUT)], StateInitial, 0)]
#[case(calls![PixelStorei(PACK_ALIGNMENT, 2), GetIntegerv(PACK_ALIGNMENT, OUT)], StoreState, 0)]
#[case(calls![PixelStorei(PACK_ALIGNMENT, 3), GetIntegerv(PACK_ALIGNMENT, OUT)], NoSideEffect, 0)]
#[case(calls![PushAttrib(0), PopAttrib(), GetBooleanv(MAP_COLOR, OUT)], StackServer, 1)]
#[case(calls![NewList(1, COMPILE), PixelZoom(1, 1), EndList(), GetBooleanv(MAP_COLOR, OUT)], ListCompile, 1)]
#[case(calls![NewList(1, COMPILE), Flush(), EndList(), GetBooleanv(MAP_COLOR, OUT)], ListImmediate, 1)]
#[case(calls![ReadPixels(0, 0, 1, 1, RGBA, SHORT, OUT)], PackSigned, 0)]
#[case(calls![ReadPixels(0, 0, 1, 1, RGBA, UNSIGNED_SHORT, OUT)], PackType, 0)]
#[case(calls![ReadPixels(0, 0, 1, 1, RGBA, UNSIGNED_INT_8_8_8_8, OUT)], PackPacked, 0)]
#[case(calls![ReadPixels(0, 0, 1, 1, LUMINANCE, UNSIGNED_BYTE, OUT)], PackLuminance, 0)]
#[case(calls![ReadPixels(0, 0, 1, 1, STENCIL_INDEX, BYTE, OUT)], PackIndex, 0)]
#[case(calls![ReadPixels(0, 0, 1, 1, STENCIL_INDEX, BITMAP, OUT)], PackBitmap, 0)]
#[case(calls![ReadPixels(0, 0, 1, 1, DEPTH_COMPONENT, UNSIGNED_BYTE, OUT)], Rule::ReadPixels, 0)]
#[case(calls![PixelStorei(PACK_SWAP_BYTES, 1), ReadPixels(0, 0, 1, 1, RGBA, SHORT, OUT)], PackSwap, 1)]
#[case(calls![PixelTransferi(MAP_STENCIL, 1), ReadPixels(0, 0, 1, 1, STENCIL_INDEX, BYTE, OUT)], LookupStencil, 1)]
fn a_query_is_charged_to(#[case] calls: Vec<Call>, #[case] rule: Rule, #[case] culprit: usize) {
    assert_eq!(charge(calls), (rule, culprit));
}

#[rstest]
#[case(calls![], Rule::ReadPixels)]
#[case(calls![Clear(COLOR_BUFFER_BIT)], FramebufferClear)]
#[case(vec![draw()], DrawColor)]
#[case(vec![draw(), draw()], CurrentState)]
#[case(calls![WindowPos2i(1, 0), DrawPixels(1, 1, RED, FLOAT, floats([1]))], DrawPlacement)]
#[case(calls![DrawPixels(1, 1, RED, UNSIGNED_BYTE, bytes([0]))], UnpackFormat)]
#[case(calls![DrawPixels(1, 1, RGBA, FLOAT, floats([0; 4]))], UnpackType)]
#[case(calls![DrawPixels(1, 1, RGBA, FLOAT, floats([2; 4]))], TransferClamp)]
#[case(calls![DrawPixels(1, 1, RGBA, BYTE, bytes([0; 4]))], UnpackSigned)]
#[case(calls![DrawPixels(1, 1, RGBA, UNSIGNED_INT_8_8_8_8, bytes([0; 4]))], UnpackPacked)]
#[case(calls![DrawPixels(1, 1, COLOR_INDEX, BITMAP, bytes([0]))], LookupIndexToRgba)]
#[case(calls![DrawPixels(1, 1, DEPTH_COMPONENT, FLOAT, bytes([0; 4]))], DrawDepth)]
#[case(calls![Bitmap(1, 1, 0, 0, 0, 0, bytes([0x80]))], BitmapDraw)]
#[case(vec![call!(Bitmap(0, 0, 0, 0, 1, 0, NULL)), draw()], BitmapAdvance)]
#[case(vec![call!(RasterPos2i(2, 0)), draw()], RasterInvalid)]
#[case(vec![call!(PixelZoom(2, 1)), draw(), call!(PixelZoom(1, 1))], Zoom)]
#[case(vec![call!(Enable(POLYGON_STIPPLE)), draw()], StippleOnlyPolygons)]
#[case(vec![call!(Enable(SCISSOR_TEST)), draw()], FragmentTests)]
#[case(vec![call!(Enable(DEPTH_TEST)), draw()], FragmentTests)]
#[case(vec![call!(Enable(DEPTH_TEST)), call!(DepthFunc(ALWAYS)), draw()], DrawColor)]
#[case(vec![call!(ColorMask(0, 1, 1, 1)), draw()], FragmentTests)]
#[case(vec![call!(DepthMask(0)), draw()], FragmentTests)]
#[case(vec![call!(StencilMask(0)), draw()], FragmentTests)]
#[case(calls![Scissor(0, 0, 64, 63), Enable(SCISSOR_TEST), Clear(COLOR_BUFFER_BIT)], FragmentTests)]
#[case(calls![Recti(-1, -1, 0, 0)], PolygonFill)]
#[case(calls![Enable(POLYGON_STIPPLE), Recti(-1, -1, 0, 0)], StippleDraw)]
#[case(calls![PixelStorei(UNPACK_ALIGNMENT, 1)], StoreInapplicable)]
#[case(calls![PixelStorei(PACK_SKIP_IMAGES, 1)], StoreInapplicable)]
#[case(calls![PixelStorei(PACK_LSB_FIRST, 1)], StoreInapplicable)]
#[case(calls![PixelStorei(PACK_SWAP_BYTES, 1)], StoreInapplicable)]
#[case(calls![PixelTransferi(INDEX_SHIFT, 1)], TransferInapplicable)]
#[case(calls![PixelMapfv(MAP, 1, floats([1]))], TransferInapplicable)]
#[case(calls![PixelTransferi(MAP_COLOR, 1)], LookupColor)]
#[case(calls![PixelTransferf(RED_BIAS, 2)], TransferClamp)]
fn a_pixel_is_charged_to(#[case] calls: Vec<Call>, #[case] rule: Rule) {
    assert_eq!(charge([calls, vec![read()]].concat()).0, rule);
}

#[rstest]
#[case(calls![], ListReplay)]
#[case(calls![PixelTransferi(MAP_STENCIL, 0)], ListRunState)]
#[case(calls![PixelMapfv(MAP, 1, floats([1]))], ListRunState)]
#[case(calls![PushAttrib(PIXEL_MODE_BIT), PopAttrib()], ListRunState)]
#[case(calls![PixelStorei(UNPACK_ALIGNMENT, 1)], ListCapture)]
#[case(calls![BindBuffer(PIXEL_UNPACK_BUFFER, 1)], ListCapture)]
fn a_listed_pixel_is_charged_to_what_changed_since(#[case] between: Vec<Call>, #[case] rule: Rule) {
    let compile = vec![call!(NewList(1, COMPILE)), draw(), call!(EndList())];
    assert_eq!(charge([compile, between, vec![call!(CallList(1)), read()]].concat()), (rule, 1));
}

#[rstest]
#[case(RGBA, calls![], TextureImage)]
#[case(RGB, calls![], TextureBase)]
#[case(RGBA, calls![TexSubImage1D(TEXTURE_1D, 0, 1, 1, RGBA, UNSIGNED_BYTE, bytes([0; 4]))], TextureSubImage)]
#[case(RGBA, calls![CopyTexSubImage1D(TEXTURE_1D, 0, 0, 0, 0, 1)], TextureCopy)]
#[case(RGBA, calls![PixelZoom(2, 2), CopyTexSubImage1D(TEXTURE_1D, 0, 0, 0, 0, 1)], Zoom)]
#[case(RGBA, calls![PixelTransferi(MAP_COLOR, 1)], TextureQueryIgnoresTransfer)]
fn a_texel_is_charged_to(#[case] internal: u32, #[case] between: Vec<Call>, #[case] rule: Rule) {
    let define =
        calls![TexImage1D(TEXTURE_1D, 0, internal, 2, 0, RGBA, UNSIGNED_BYTE, bytes([0; 8]))];
    let query = calls![GetTexImage(TEXTURE_1D, 0, RGBA, UNSIGNED_BYTE, OUT)];
    assert_eq!(charge([define, between, query].concat()).0, rule);
}

#[test]
fn each_entry_is_charged_to_its_own_rule() {
    let question =
        ask(calls![PixelMapfv(MAP, 4, floats([0.5, 0.5, 2.0, 1.0])), GetPixelMapfv(MAP, OUT)]);
    let rules = [0, 1, 2, 3].map(|nth| question.mismatch_at(nth, 0.25).unwrap().rule);
    assert_eq!(rules, [MapColor, MapColor, MapClamp, MapEndpoints]);
}

#[test]
fn an_expectation_lists_the_rules_that_it_tests() {
    let mut context = Context::new().after([draw()]);
    let rules: Vec<Rule> = context.0.expect(&read()).unwrap().rules().iter().collect();
    assert_eq!(rules, [Rule::ReadPixels, DrawPlacement, DrawColor, PackUntouched, MemoryBounds]);
    assert_eq!(context.0.expect(&draw()).unwrap().rules().iter().next(), None);
}

#[rstest]
#[case(RED, call!(PixelTransferf(DEPTH_BIAS, 1)), true)]
#[case(RED, call!(PixelMapfv(PIXEL_MAP_I_TO_A, 1, floats([1]))), false)]
#[case(RED, call!(PixelTransferi(MAP_COLOR, 1)), true)]
#[case(COLOR_INDEX, call!(PixelMapfv(PIXEL_MAP_I_TO_A, 1, floats([1]))), true)]
#[case(COLOR_INDEX, call!(PixelTransferi(MAP_COLOR, 1)), false)]
#[case(STENCIL_INDEX, call!(PixelTransferi(INDEX_OFFSET, 1)), false)]
#[case(STENCIL_INDEX, call!(PixelTransferi(MAP_COLOR, 1)), true)]
#[case(DEPTH_COMPONENT, call!(PixelTransferf(DEPTH_BIAS, 1)), false)]
fn a_mode_for_another_group_is_put_to_the_test(
    #[case] format: u32,
    #[case] setting: Call,
    #[case] inapplicable: bool,
) {
    let mut context = Context::color_index().after([setting]);
    let expectation = context.0.expect(&call!(ReadPixels(0, 0, 1, 1, format, FLOAT, OUT))).unwrap();
    assert_eq!(expectation.rules().contains(TransferInapplicable), inapplicable);
}

#[rstest]
#[case::direct(calls![DepthFunc(0)], ArgumentErrors)]
#[case::listed(calls![NewList(1, COMPILE), DepthFunc(0), EndList(), CallList(1)], ListErrorTime)]
#[case::after_a_list(calls![NewList(1, COMPILE), EndList(), CallList(1), DepthFunc(0)], ArgumentErrors)]
fn a_missing_error_is_charged_to(#[case] calls: Vec<Call>, #[case] rule: Rule) {
    let mismatch =
        Context::new().after(calls).judge(&call!(GetError()), |seen| seen.returned = NO_ERROR);
    assert_eq!(mismatch.unwrap().rule, rule);
}
