//! Calls that must not be sent: unsafe, not modelled, too large, or beyond what the driver has.

use crate::context::{Context, ask, profile, version};
use crate::notation::*;
use pixelproof_oracle::gl::*;
use pixelproof_oracle::{Call, Oracle, Profile, Refusal, Sink, Source, Visual};
use rstest::rstest;

const MAP: u32 = PIXEL_MAP_R_TO_R;
const PACK: u32 = PIXEL_PACK_BUFFER;
const UNPACK: u32 = PIXEL_UNPACK_BUFFER;
/// GL_CMYK_EXT, GL_POST_TEXTURE_FILTER_BIAS_SGIX and GL_PACK_INVERT_MESA.
const EXTENSIONS: [u32; 3] = [0x800C, 0x8179, 0x8758];

#[rstest]
#[case(calls![PixelMapfv(MAP, 2, floats([1]))], "reads 8 bytes and is given 4")]
#[case(calls![PolygonStipple(bytes([0; 127]))], "reads 128 bytes and is given 127")]
#[case(calls![PixelStorei(UNPACK_SKIP_PIXELS, 1), PolygonStipple(bytes([0; 128]))], "reads 129 bytes")]
#[case(calls![DrawPixels(1, 1, RED, BYTE, NULL)], "is given 0")]
#[case(calls![DeleteBuffers(2, uints([1]))], "reads 8 bytes")]
#[case(calls![PolygonStipple(Source::Offset(1))], "no buffer is bound to GL_PIXEL_UNPACK_BUFFER")]
#[case(calls![GetPolygonStipple(Sink::Offset(0))], "no buffer is bound to GL_PIXEL_PACK_BUFFER")]
#[case(calls![BindBuffer(UNPACK, 1), PixelMapfv(MAP, 1, floats([1]))], "must be an offset")]
#[case(calls![BindBuffer(PACK, 1), GetPixelMapfv(MAP, OUT)], "must be an offset")]
#[case(calls![GetIntegerv(ZOOM_X, Sink::Offset(0))], "cannot be an offset")]
#[case(calls![BufferData(PACK, 1, Source::Offset(4), STATIC_DRAW)], "cannot be an offset")]
#[case(calls![BindBuffer(PACK, 1), BufferData(PACK, 4, NULL, STATIC_READ), MapBuffer(PACK, READ_ONLY), GetPixelMapfv(MAP, Sink::Offset(0))], "is mapped")]
#[case(calls![Vertex2i(0, 0)], "outside glBegin")]
#[case(calls![PixelStoref(PACK_ALIGNMENT, 2.5)], "no one nearest integer")]
#[case(calls![PixelStoref(PACK_ROW_LENGTH, f64::NAN)], "no one nearest integer")]
#[case(calls![PixelStoref(PACK_ROW_LENGTH, 40.5), GetPolygonStipple(OUT)], "GL_PACK_ROW_LENGTH was set to a tie")]
fn unsafe_to_send(#[case] calls: Vec<Call>, #[case] reason: &str) {
    let refusal = ask(calls).refusal();
    assert!(
        matches!(&refusal, Some(Refusal::Unsafe(text)) if text.contains(reason)),
        "{refusal:?}"
    );
}

#[rstest]
#[case(calls![Enable(LIGHTING)], "GL_LIGHTING as an enabled capability")]
#[case(calls![Disable(NORMALIZE)], "GL_NORMALIZE as a capability")]
#[case(calls![GetIntegerv(VIEWPORT, OUT)], "GL_VIEWPORT as a state variable")]
#[case(calls![GetIntegerv(EXTENSIONS[2], OUT)], "0x8758 as a state variable")]
#[case(calls![PixelStorei(EXTENSIONS[2], 1)], "a store mode")]
#[case(calls![PixelTransferf(EXTENSIONS[1], 1)], "a transfer mode")]
#[case(calls![ReadPixels(0, 0, 1, 1, EXTENSIONS[0], FLOAT, OUT)], "a pixel format or type")]
#[case(calls![DrawPixels(0, 0, RG, FLOAT, NULL)], "a pixel format or type")]
#[case(calls![CopyPixels(0, 0, 1, 1, EXTENSIONS[0])], "what is copied")]
#[case(calls![BindTexture(TEXTURE_2D_ARRAY, 1)], "a texture target")]
#[case(calls![CopyTexImage1D(TEXTURE_1D, 0, RGBA8UI, 0, 0, 1, 0)], "an internal format")]
#[case(calls![CopyTexImage1D(TEXTURE_1D, 0, RED, 0, 0, 1, 0)], "an internal format")]
#[case(calls![CopyTexImage1D(TEXTURE_1D, 0, RGB, 0, 0, 2, 1)], "border")]
#[case(calls![CopyTexImage1D(TEXTURE_1D, 11, RGB, 0, 0, 4, 0)], "larger than its share")]
#[case(calls![CopyTexSubImage1D(TEXTURE_1D, 0, 0, 0, 0, 0)], "an empty sub-image")]
#[case(calls![CopyTexImage1D(TEXTURE_1D, 0, RGB, 0, 0, 0, 0), CopyTexSubImage1D(TEXTURE_1D, 0, 0, 0, 0, 0)], "an empty sub-image")]
#[case(calls![BindBuffer(ARRAY_BUFFER, 1)], "a buffer target")]
#[case(calls![BindBuffer(UNPACK, 1), DrawPixels(0, 1, RED, BYTE, Source::Offset(1))], "an empty image")]
#[case(calls![BindFramebuffer(FRAMEBUFFER, 7)], "a framebuffer other than")]
#[case(calls![BindFramebuffer(FRAMEBUFFER, 2), Clear(0)], "an incomplete framebuffer")]
#[case(calls![FramebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, 0, 0)], "other than 2 and 3")]
#[case(calls![PushAttrib(0), DeleteTextures(0, NULL)], "while attributes are pushed")]
#[case(calls![PushClientAttrib(0), DeleteBuffers(0, NULL)], "while attributes are pushed")]
#[case(calls![PushAttrib(PIXEL_MODE_BIT), BindFramebuffer(FRAMEBUFFER, 1), PopAttrib()], "another framebuffer")]
#[case(calls![PushAttrib(COLOR_BUFFER_BIT), BindFramebuffer(FRAMEBUFFER, 1), PopAttrib()], "another framebuffer")]
#[case(calls![CallList(0)], "list 0")]
#[case(calls![DrawBuffer(RIGHT)], "a colour buffer")]
#[case(calls![BlendFunc(CONSTANT_COLOR, ONE)], "a blend factor")]
#[case(calls![UseProgram(2)], "a program other than")]
#[case(calls![TexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, COMBINE)], "a texture function")]
#[case(calls![BindBuffer(PACK, 1), MapBuffer(PACK, READ_ONLY)], "an empty buffer")]
#[case(calls![RasterPos2f(1.0005, 0)], "barely outside")]
#[case(calls![WindowPos2f(f64::NAN, 0)], "not a number within")]
#[case(calls![PixelZoom(5000, 1), DrawPixels(0, 0, RED, BYTE, NULL)], "not a number within")]
#[case(calls![WindowPos2i(4000, 0), Bitmap(0, 0, 0, 0, 97, 0, NULL)], "not a number within")]
#[case(calls![WindowPos2i(0, 4000), Bitmap(0, 0, 0, 0, 0, 97, NULL)], "not a number within")]
#[case(calls![WindowPos2f(2.95, 0), Bitmap(0, 0, 0, 0, 0, 0, NULL)], "almost, but not exactly")]
#[case(calls![Begin(PATCHES)], "14 as a primitive")]
#[case(calls![Begin(POINTS), Vertex2i(0, 0), End()], "not at the centre")]
#[case(calls![Begin(POINTS), Vertex2f(window(64.5), window(0.5)), End()], "not at the centre")]
#[case(calls![Begin(LINES), Vertex2f(window(0.5), window(0.5)), Vertex2f(window(1.5), window(1.5)), End()], "slanted")]
#[case(calls![Begin(LINES), Vertex2i(0, 0), Color3f(1, 0, 0), Vertex2i(0, 0), End()], "different colours")]
#[case(calls![Enable(TEXTURE_2D), Begin(LINES), Vertex2i(0, 0), TexCoord2f(1, 0), Vertex2i(0, 0), End()], "different coordinates")]
#[case(calls![Enable(CULL_FACE), Rectf(0, 0, 1, 0.001)], "too thin")]
#[case(calls![Begin(QUADS), Vertex2i(0, 0), Vertex2i(1, 0), Vertex2i(0, 1), Vertex2i(1, 1), End()], "not convex")]
fn not_modelled(#[case] calls: Vec<Call>, #[case] reason: &str) {
    let refusal = ask(calls).refusal();
    assert!(
        matches!(&refusal, Some(Refusal::Unmodelled(text)) if text.contains(reason)),
        "{refusal:?}"
    );
}

#[rstest]
#[case::no_pixels_far_away(calls![PixelStorei(PACK_SKIP_ROWS, i32::MAX), ReadPixels(0, 0, 9, 0, RED, INT, OUT)])]
#[case::an_empty_image_in_a_buffer(calls![BindBuffer(UNPACK, 1), DrawPixels(0, 1, RED, BYTE, NULL)])]
#[case::a_group_of_no_framebuffer(calls![PushAttrib(ENABLE_BIT), BindFramebuffer(FRAMEBUFFER, 1), PopAttrib()])]
#[case::the_most_pixels(calls![TexImage2D(TEXTURE_2D, 0, RGB, 4096, 2160, 0, RGB, BYTE, NULL)])]
#[case::a_long_move(calls![WindowPos2i(96, 96), Bitmap(0, 0, 0, 0, 4000, 4000, NULL)])]
#[case::a_levels_share(calls![CopyTexImage1D(TEXTURE_1D, 11, RGB, 0, 0, 2, 0)])]
fn just_within_reach(#[case] calls: Vec<Call>) {
    assert_eq!(ask(calls).refusal(), None);
}

/// A texture that is counted as 64 MiB, and costs nothing to make.
fn large_texture(name: u32) -> Vec<Call> {
    calls![
        BindTexture(TEXTURE_2D, name),
        TexImage2D(TEXTURE_2D, 0, RGB, 4096, 2048, 0, RGB, BYTE, NULL)
    ]
}

/// A list that is counted as 256 MiB, and costs nothing to make.
fn large_list(name: u32) -> Vec<Call> {
    calls![
        NewList(name, COMPILE),
        TexImage2D(TEXTURE_2D, 0, RGB, 8192, 4096, 0, RGB, BYTE, NULL),
        EndList()
    ]
}

/// List `name`, which makes the call `count` times.
fn repeating(name: u32, call: Call, count: usize) -> Vec<Call> {
    [calls![NewList(name, COMPILE)], vec![call; count], calls![EndList()]].concat()
}

/// Lists that call each other `depth` deep, and a call of the outermost.
fn nested(depth: u32) -> Vec<Call> {
    let lists = (1..=depth).flat_map(|name| repeating(name, call!(CallList(name + 1)), 1));
    lists.chain([call!(CallList(1))]).collect()
}

/// Runs a list of `count` large copies, which an invalid raster position makes free.
fn large_copies(count: usize) -> Vec<Call> {
    let list = repeating(1, call!(CopyPixels(0, 0, 1024, 512, COLOR)), count);
    [list, calls![RasterPos2i(2, 2), CallList(1)]].concat()
}

/// Runs 512 calls, each of a list of `count` calls.
fn replays(count: usize) -> Vec<Call> {
    let lists = [repeating(2, call!(CallList(9)), count), repeating(1, call!(CallList(2)), 512)];
    [lists.concat(), calls![CallList(1)]].concat()
}

fn vertices(count: usize) -> Vec<Call> {
    [calls![Begin(QUAD_STRIP)], vec![call!(Vertex2i(0, 0)); count]].concat()
}

fn first_refusal(calls: &[Call]) -> Option<Refusal> {
    let mut context = Context::new();
    calls.iter().find_map(|call| context.try_call(call).err())
}

#[rstest]
#[case::pixels(calls![ReadPixels(0, 0, 4097, 2160, RED, BYTE, OUT)], "4097 by 2160")]
#[case::empty_rows(calls![ReadPixels(0, 0, 0, i32::MAX, RED, BYTE, OUT)], "0 by 2147483647")]
#[case::copied_pixels(calls![CopyPixels(0, 0, i32::MAX, i32::MAX, COLOR)], "2147483647 by")]
#[case::texels(calls![TexImage2D(TEXTURE_2D, 0, RGB, 4096, 4096, 0, RGB, BYTE, NULL)], "4096 by 4096")]
#[case::copied_texels(calls![CopyTexImage2D(TEXTURE_2D, 0, RGB, 0, 0, 4096, 4096, 0)], "4096 by 4096")]
#[case::skipped_bytes(calls![PixelStorei(PACK_SKIP_PIXELS, 160 << 20), ReadPixels(0, 0, 1, 1, RED, BYTE, OUT)], "167772161 bytes")]
#[case::far_rows(calls![PixelStorei(PACK_SKIP_ROWS, i32::MAX), PixelStorei(PACK_ROW_LENGTH, i32::MAX), GetPolygonStipple(OUT)], "bytes")]
#[case::buffer(calls![BufferData(PACK, i32::MAX, NULL, STATIC_DRAW)], "2147483647 bytes")]
#[case::textures([1, 2, 3, 4, 5, 6, 7, 8].map(large_texture).concat(), "512 MiB")]
#[case::lists([1, 2].map(large_list).concat(), "512 MiB")]
#[case::buffers([large_list(1), large_texture(1), calls![BindBuffer(PACK, 1), BufferData(PACK, 65 << 20, NULL, STATIC_DRAW)]].concat(), "512 MiB")]
#[case::nesting(nested(65), "64 deep")]
#[case::recursion([repeating(1, call!(CallList(1)), 1), calls![CallList(1)]].concat(), "64 deep")]
#[case::replays(replays(600), "262144 calls")]
#[case::replayed_pixels(large_copies(65), "33554432 pixels")]
#[case::replayed_images([repeating(1, call!(TexImage2D(TEXTURE_2D, 0, RGB, 1024, 512, 0, RGB, BYTE, NULL)), 65), calls![CallList(1)]].concat(), "33554432 pixels")]
#[case::replayed_bits([large_copies(64), repeating(1, call!(PolygonStipple(bytes([0; 128]))), 1), calls![CallList(1)]].concat(), "33554432 pixels")]
#[case::vertices(vertices(4097), "4096 vertices")]
fn too_large(#[case] calls: Vec<Call>, #[case] reason: &str) {
    let refusal = first_refusal(&calls);
    assert!(
        matches!(&refusal, Some(Refusal::TooLarge(text)) if text.contains(reason)),
        "{refusal:?}"
    );
}

#[rstest]
#[case::replaced_textures([1, 2, 1, 2, 1, 2, 1, 2, 1].map(large_texture).concat())]
#[case::deleted_textures([[1, 2, 3, 4, 5, 6, 7].map(large_texture).concat(), calls![DeleteTextures(1, uints([1]))], large_texture(8)].concat())]
#[case::replaced_lists([large_list(1), repeating(1, call!(Flush()), 0), large_list(2)].concat())]
#[case::deleted_lists([large_list(3), calls![DeleteLists(2, 2)], large_list(1)].concat())]
#[case::nesting([nested(64), calls![CallList(1)]].concat())]
#[case::one_list_after_another([nested(1), vec![call!(CallList(1)); 100]].concat())]
#[case::replays(replays(511))]
#[case::sizes_of_no_image([repeating(1, call!(Scissor(0, 0, 1024, 256)), 65), calls![CallList(1)]].concat())]
#[case::replayed_pixels(large_copies(64))]
#[case::vertices(vertices(4096))]
fn just_small_enough(#[case] calls: Vec<Call>) {
    assert_eq!(first_refusal(&calls), None);
}

#[test]
fn deleting_lists_stops_at_the_end_of_the_range() {
    let calls = [large_list(4), calls![DeleteLists(2, 2)], large_list(1)].concat();
    assert!(matches!(first_refusal(&calls), Some(Refusal::TooLarge(_))));
}

#[test]
fn a_bottomless_stack_is_refused_in_the_end() {
    let context = Context::of(profile(|profile| profile.max_client_attrib_stack_depth = i32::MAX));
    let refusal = context.ask(vec![call!(PushClientAttrib(0)); 4097]).refusal();
    assert!(matches!(refusal, Some(Refusal::TooLarge(_))));
}

#[rstest]
#[case(call!(ReadPixels(0, 0, 1, 1, RGB, UNSIGNED_BYTE_3_3_2, OUT)), (1, 1), (1, 2))]
#[case(call!(ReadPixels(0, 0, 1, 1, BGR, FLOAT, OUT)), (1, 1), (1, 2))]
#[case(call!(PixelStorei(UNPACK_SKIP_IMAGES, 1)), (1, 1), (1, 2))]
#[case(call!(BindTexture(TEXTURE_2D, 1)), (1, 0), (1, 1))]
#[case(call!(TexImage1D(TEXTURE_1D, 0, RGB8, 1, 0, RGB, BYTE, NULL)), (1, 0), (1, 1))]
#[case(call!(TexImage3D(TEXTURE_3D, 0, RGB, 1, 1, 1, 0, RGB, BYTE, NULL)), (1, 1), (1, 2))]
#[case(call!(BindTexture(TEXTURE_CUBE_MAP, 1)), (1, 2), (1, 3))]
#[case(call!(IsEnabled(MULTISAMPLE)), (1, 2), (1, 3))]
#[case(call!(BlendFunc(SRC_COLOR, ZERO)), (1, 3), (1, 4))]
#[case(call!(StencilOp(KEEP, KEEP, INCR_WRAP)), (1, 3), (1, 4))]
#[case(call!(UseProgram(1)), (1, 5), (2, 0))]
#[case(call!(ReadPixels(0, 0, 1, 1, RED, HALF_FLOAT, OUT)), (2, 1), (3, 0))]
#[case(call!(CopyPixels(0, 0, 1, 1, DEPTH_STENCIL)), (2, 1), (3, 0))]
#[case(call!(CopyTexImage1D(TEXTURE_1D, 0, RGBA32F, 0, 0, 1, 0)), (2, 1), (3, 0))]
#[case(call!(BindTexture(TEXTURE_RECTANGLE, 1)), (3, 0), (3, 1))]
#[case(call!(WindowPos2i(0, 0)), (1, 3), (1, 4))]
#[case(call!(CopyTexImage1D(TEXTURE_1D, 0, DEPTH_COMPONENT, 0, 0, 1, 0)), (1, 3), (1, 4))]
#[case(call!(GetTexImage(TEXTURE_1D, 0, DEPTH_COMPONENT, FLOAT, OUT)), (1, 3), (1, 4))]
#[case(call!(CopyTexImage2D(TEXTURE_2D, 0, RGB, 0, 0, 3, 2, 0)), (1, 5), (2, 0))]
#[case(call!(CopyTexImage2D(TEXTURE_2D, 0, RGB, 0, 0, 2, 3, 0)), (1, 5), (2, 0))]
#[case(call!(BindBuffer(PACK, 1)), (2, 0), (2, 1))]
#[case(call!(GetIntegerv(PIXEL_PACK_BUFFER_BINDING, OUT)), (2, 0), (2, 1))]
#[case(call!(GetIntegerv(PACK_COMPRESSED_BLOCK_SIZE, OUT)), (4, 1), (4, 2))]
#[case(call!(GetnPolygonStipple(128, OUT)), (4, 4), (4, 5))]
fn a_feature_needs_its_version(
    #[case] call: Call,
    #[case] before: (u32, u32),
    #[case] since: (u32, u32),
) {
    let attempt = |(major, minor)| Context::of(version(major, minor)).try_call(&call).err();
    let needs = format!("needs OpenGL {}.{}", since.0, since.1);
    assert!(matches!(attempt(before), Some(Refusal::Lacking(text)) if text.contains(&needs)));
    assert_eq!(attempt(since), None);
}

#[rstest]
#[case(call!(CopyTexImage2D(TEXTURE_2D, 0, RGB, 0, 0, 4, 2, 0)))]
#[case(call!(CopyTexImage2D(TEXTURE_2D, 0, RGB, 0, 0, 0, 3, 0)))]
#[case(call!(ReadPixels(0, 0, 1, 1, RGBA, FLOAT, OUT)))]
fn the_first_version_is_enough(#[case] call: Call) {
    assert_eq!(Context::of(version(1, 1)).try_call(&call).err(), None);
}

#[rstest]
#[case(call!(ReadPixels(0, 0, 1, 1, BGRA, FLOAT, OUT)), (1, 1), "GL_EXT_bgra", true)]
#[case(call!(GetnPolygonStippleARB(128, OUT)), (1, 1), "GL_ARB_robustness", true)]
#[case(call!(BindBuffer(PACK, 1)), (1, 5), "GL_ARB_pixel_buffer_object", true)]
#[case(call!(GetIntegerv(PIXEL_PACK_BUFFER_BINDING, OUT)), (1, 5), "GL_ARB_pixel_buffer_object", true)]
// The buffer functions have their plain names from 1.5.
#[case(call!(BindBuffer(PACK, 1)), (1, 4), "GL_ARB_pixel_buffer_object", false)]
fn an_extension_can_stand_in(
    #[case] call: Call,
    #[case] since: (u32, u32),
    #[case] extension: &str,
    #[case] suffices: bool,
) {
    let works = |extensions: &[&str]| {
        let mut profile = version(since.0, since.1);
        profile.extensions = extensions.iter().map(|name| name.to_string()).collect();
        Context::of(profile).try_call(&call).is_ok()
    };
    assert_eq!([works(&[]), works(&[extension])], [false, suffices]);
}

#[rstest]
#[case(profile(|p| p.offscreen = None), call!(BindFramebuffer(FRAMEBUFFER, 0)), "framebuffer objects")]
#[case(profile(|p| p.window_is_owned = false), call!(Recti(0, 0, 1, 1)), "belong to the context")]
#[case(profile(|p| p.window_is_owned = false), call!(ReadPixels(0, 0, 1, 1, RED, BYTE, OUT)), "belong to the context")]
#[case(profile(|p| p.window_buffer = FRONT), call!(DrawBuffer(BACK)), "no buffer GL_BACK")]
#[case(profile(|p| p.window.depth = 0), call!(CopyPixels(0, 0, 1, 1, DEPTH)), "no depth buffer")]
#[case(profile(|p| p.window.stencil = 0), call!(DrawPixels(0, 0, STENCIL_INDEX, BYTE, NULL)), "no stencil buffer")]
#[case(profile(|p| p.missing_functions = ["glFinish".into()].into()), call!(Finish()), "no glFinish")]
fn the_driver_lacks_it(#[case] profile: Profile, #[case] call: Call, #[case] reason: &str) {
    let refusal = Context::of(profile).try_call(&call).err();
    assert!(
        matches!(&refusal, Some(Refusal::Lacking(text)) if text.contains(reason)),
        "{refusal:?}"
    );
}

#[rstest]
#[case(profile(|p| p.color_index = None), Visual::ColorIndex)]
#[case(profile(|p| p.window.depth = 33), Visual::Rgba)]
fn no_context_can_be_modelled(#[case] profile: Profile, #[case] visual: Visual) {
    assert!(matches!(Oracle::new(profile, visual), Err(Refusal::Lacking(_))));
}

#[rstest]
#[case(MAX_PIXEL_MAP_TABLE, |more| calls![PixelMapfv(MAP, 32 + more, floats([0; 33]))])]
#[case(MAX_TEXTURE_SIZE, |more| calls![TexImage1D(TEXTURE_1D, 0, RGBA, 64 << more, 0, RED, BYTE, NULL)])]
#[case(MAX_VIEWPORT_DIMS, |more| calls![Viewport(0, 0, 64 + more, 64)])]
#[case(MAX_ATTRIB_STACK_DEPTH, |more| vec![Call::PushAttrib { mask: 0 }; 16 + more as usize])]
#[case(MAX_CLIENT_ATTRIB_STACK_DEPTH, |more| vec![Call::PushClientAttrib { mask: 0 }; 16 + more as usize])]
fn nothing_is_demanded_past_a_limit_that_is_unknown(
    #[case] limit: u32,
    #[case] calls: fn(i32) -> Vec<Call>,
) {
    let refusal = |is_known: bool, more: i32| {
        let least = profile(|profile| {
            (profile.max_pixel_map_table, profile.max_texture_size) = (32, 64);
            profile.max_viewport_dims = [64; 2];
            profile.unknown_limits.extend((!is_known).then_some(limit));
        });
        Context::of(least).ask(calls(more)).refusal()
    };
    assert_eq!([refusal(false, 0), refusal(true, 1)], [None, None]);
    let reason = format!("the driver gives no {}", describe(limit));
    assert_eq!(refusal(false, 1), Some(Refusal::Lacking(reason)));
}
