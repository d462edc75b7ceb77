//! The calls that check what a script left, and those that undo it.

use crate::context::{Context, version};
use crate::notation::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::{Call, Observation};
use rstest::rstest;

/// What the context answers to the closing calls that `judge` asks for.
fn inspect(judge: &Context, context: &Context) -> Vec<Observation> {
    let draining = judge.0.draining_calls();
    let inspecting = judge.clone().after(draining.clone()).0.inspecting_calls();
    let mut context = context.clone();
    draining.iter().chain(&inspecting).map(|call| context.try_call(call).unwrap()).collect()
}

/// What a context gives for calls that depend on the state that no query shows.
fn probe(context: Context) -> Vec<Observation> {
    let calls = calls![
        Enable(DEPTH_TEST),
        Enable(SCISSOR_TEST),
        Clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT),
        Rectf(-1, -1, window(2.0), window(1.0)),
        Bitmap(1, 2, 0, 0, 0, 0, bytes([0x80; 5])),
        DrawPixels(1, 1, STENCIL_INDEX, UNSIGNED_BYTE, bytes([1])),
        CallList(2),
        ReadPixels(0, 0, 3, 2, RGBA, FLOAT, OUT),
        ReadPixels(0, 0, 3, 2, DEPTH_COMPONENT, FLOAT, OUT),
        ReadPixels(0, 0, 3, 2, STENCIL_INDEX, FLOAT, OUT),
        GetIntegerv(TEXTURE_BINDING_1D, OUT),
        GetTexImage(TEXTURE_1D, 0, RED, FLOAT, OUT),
        GetTexImage(TEXTURE_2D, 0, RED, FLOAT, OUT),
    ];
    let mut context = context;
    calls.iter().map(|call| context.try_call(call).unwrap()).collect()
}

fn restored(context: &Context, diverged: bool) -> Context {
    let mut context = context.clone().after(context.0.restoring_calls(diverged));
    while context.try_call(&call!(GetError())).unwrap().returned != NO_ERROR {}
    context
}

#[rstest]
#[case(calls![PopAttrib()])]
#[case(calls![PixelStorei(UNPACK_LSB_FIRST, 1)])]
#[case(calls![PixelStorei(PACK_COMPRESSED_BLOCK_SIZE, 1)])]
#[case(calls![PixelTransferf(DEPTH_BIAS, 1)])]
#[case(calls![PixelZoom(1, 2)])]
#[case(calls![PixelMapfv(PIXEL_MAP_A_TO_A, 1, floats([1]))])]
#[case(calls![PolygonStipple(bytes([1; 128]))])]
#[case(calls![Enable(POLYGON_STIPPLE), Disable(DITHER)])]
#[case(calls![PixelZoom(2, 2), PushAttrib(PIXEL_MODE_BIT), PixelZoom(1, 1)])]
#[case(calls![PixelStorei(PACK_ALIGNMENT, 1), PushClientAttrib(CLIENT_PIXEL_STORE_BIT), PixelStorei(PACK_ALIGNMENT, 4)])]
#[case(calls![BindBuffer(PIXEL_UNPACK_BUFFER, 1)])]
#[case(calls![DrawPixels(1, 1, STENCIL_INDEX, BYTE, bytes([1]))])]
#[case(calls![BindFramebuffer(FRAMEBUFFER, 1), DrawPixels(1, 1, RED, BYTE, bytes([127])), BindFramebuffer(FRAMEBUFFER, 0)])]
fn a_change_is_seen_and_undone(#[case] calls: Vec<Call>) {
    let changed = Context::new().after(calls);
    let initial = inspect(&changed, &Context::new());
    assert!(inspect(&changed, &changed) != initial);
    assert!(inspect(&changed, &restored(&changed, false)) == initial);
}

#[rstest]
#[case(calls![Color3f(1, 0, 0)])]
#[case(calls![WindowPos2i(1, 1)])]
#[case(calls![ClearColor(1, 0, 0, 0), ClearDepth(0.75), ClearStencil(1)])]
#[case(calls![ColorMask(0, 1, 1, 1), DepthMask(0), StencilMask(0)])]
#[case(calls![DepthFunc(NEVER), Scissor(1, 1, 1, 1), PolygonMode(FRONT_AND_BACK, LINE)])]
#[case(calls![CopyTexImage1D(TEXTURE_1D, 0, RGB, 0, 0, 1, 0), CopyTexImage2D(TEXTURE_2D, 0, RGB, 0, 0, 1, 1, 0)])]
#[case(calls![BindTexture(TEXTURE_1D, 1)])]
#[case(calls![NewList(2, COMPILE), Clear(COLOR_BUFFER_BIT)])]
#[case(calls![PushAttrib(PIXEL_MODE_BIT), BindFramebuffer(FRAMEBUFFER, 1)])]
#[case(calls![Enable(BLEND), BlendFunc(ZERO, ZERO), Enable(CULL_FACE), FrontFace(CW)])]
#[case(calls![Enable(FOG), Fogf(FOG_END, 0.5), Viewport(1, 1, 2, 2), UseProgram(1)])]
#[case(calls![Enable(STENCIL_TEST), StencilFunc(NEVER, 0, 0), DrawBuffer(NONE), ReadBuffer(NONE)])]
#[case(calls![DrawBuffer(NONE), PushAttrib(COLOR_BUFFER_BIT), DrawBuffer(BACK)])]
#[case(calls![BindFramebuffer(READ_FRAMEBUFFER, 2), SwapBuffers()])]
#[case(calls![Begin(POINTS)])]
fn hidden_state_is_undone(#[case] calls: Vec<Call>) {
    assert!(probe(restored(&Context::new().after(calls), false)) == probe(Context::new()));
}

#[test]
fn a_driver_that_diverged_is_set_back_in_full() {
    let astray = Context::new().after(calls![
        PixelStorei(PACK_ALIGNMENT, 1),
        PixelTransferi(MAP_COLOR, 1),
        PixelZoom(2, 2),
        PixelMapfv(PIXEL_MAP_I_TO_I, 1, floats([1])),
        PolygonStipple(bytes([1; 128])),
        Disable(DITHER),
        Color3f(1, 0, 0),
        BindFramebuffer(FRAMEBUFFER, 1),
        Begin(POINTS),
    ]);
    let mut context = astray.after(Context::new().0.restoring_calls(true));
    while context.try_call(&call!(GetError())).unwrap().returned != NO_ERROR {}
    assert!(inspect(&Context::new(), &context) == inspect(&Context::new(), &Context::new()));
    assert!(probe(context) == probe(Context::new()));
}

#[rstest]
#[case::buffer(|value| calls![BindBuffer(PIXEL_PACK_BUFFER, 1), BufferData(PIXEL_PACK_BUFFER, 4, floats([value]), STATIC_DRAW)])]
#[case::unbound_texture(|value| calls![
    BindTexture(TEXTURE_1D, 1),
    TexImage1D(TEXTURE_1D, 0, RGB, 1, 0, RED, FLOAT, floats([value])),
    BindTexture(TEXTURE_1D, 0),
])]
#[case::depth_texture(|value| calls![TexImage1D(TEXTURE_1D, 0, DEPTH_COMPONENT, 1, 0, DEPTH_COMPONENT, FLOAT, floats([value]))])]
fn an_objects_contents_are_seen(#[case] fill: fn(u8) -> Vec<Call>) {
    let [zero, one] = [0, 1].map(|value| Context::new().after(fill(value)));
    assert!(inspect(&zero, &zero) != inspect(&zero, &one));
}

#[test]
fn every_pending_error_is_read_and_then_one_more() {
    let context = Context::new().after(calls![PopAttrib(), End(), Begin(POINTS)]);
    assert_eq!(context.0.draining_calls(), calls![End(), GetError(), GetError(), GetError()]);
}

#[test]
fn an_untouched_context_needs_nothing_undone() {
    assert_eq!(Context::new().0.restoring_calls(false), []);
}

#[test]
fn the_closing_calls_need_no_more_than_the_driver_has() {
    let mut profile = version(1, 1);
    profile.offscreen = None;
    let changed =
        Context::of(profile.clone()).after(calls![PushAttrib(ENABLE_BIT), Disable(DITHER)]);
    let initial = inspect(&changed, &Context::of(profile));
    assert!(inspect(&changed, &restored(&changed, true)) == initial);
}

#[test]
fn the_current_and_the_clear_index_are_undone() {
    let changed = Context::color_index().after(calls![Indexi(5), ClearIndex(6)]);
    let question = restored(&changed, false).ask(calls![
        Clear(COLOR_BUFFER_BIT),
        Rectf(-1, -1, window(1.0), 1),
        ReadPixels(0, 0, 2, 1, COLOR_INDEX, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.preferred(), [1.0, 0.0]);
}

#[test]
fn an_empty_texture_is_not_read_since_that_may_be_an_error() {
    let context = Context::new().after(calls![CopyTexImage1D(TEXTURE_1D, 0, RGB, 0, 0, 0, 0)]);
    assert!(context.0.inspecting_calls().iter().all(|call| call.name() != "glGetTexImage"));
}

#[test]
fn a_refused_call_that_draws_all_the_same_is_seen() {
    let refused = Context::new().after(calls![Bitmap(-1, 1, 0, 0, 0, 0, NULL), GetError()]);
    let drawn = Context::new().after(calls![Bitmap(1, 1, 0, 0, 0, 0, bytes([0x80]))]);
    assert!(inspect(&refused, &refused) != inspect(&refused, &drawn));
}
