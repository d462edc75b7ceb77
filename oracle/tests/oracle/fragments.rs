//! What polygons cover, and the bounds of the fragment operations. See `Question::picture`.

use crate::context::{Context, ask};
use crate::notation::*;
use pixelproof_oracle::Call;
use pixelproof_oracle::gl::*;
use rstest::rstest;

fn row(y: i32) -> Vec<Call> {
    calls![ReadPixels(0, y, 8, 1, RED, UNSIGNED_BYTE, OUT)]
}

fn polygon(mode: u32, vertices: &[[f64; 3]]) -> Vec<Call> {
    let vertices = vertices.iter().map(|[x, y, z]| call!(Vertex3f(window(*x), window(*y), *z)));
    [calls![Begin(mode)], vertices.collect(), calls![End()]].concat()
}

const TRIANGLE: [[f64; 3]; 3] = [[0.0, 0.0, 0.0], [6.0, 0.0, 0.0], [0.0, 6.0, 0.0]];

#[rstest]
// The edge x + y = 6 runs through the centres (5.5, 0.5) and (2.5, 3.5).
#[case(0, 0, "#####-..")]
#[case(0, 3, "##-.....")]
#[case(0, 6, "........")]
// 14.6.6: a pixel that an edge touches may be partly covered.
#[case(4, 3, "????....")]
fn a_triangle_covers(#[case] samples: u8, #[case] y: i32, #[case] picture: &str) {
    let context = Context::in_window(64, 64, samples).after(polygon(TRIANGLES, &TRIANGLE));
    assert_eq!(context.ask(row(y)).picture(), picture);
}

#[test]
fn a_shared_edge_leaves_no_doubt() {
    let corners = [[0.0, 0.0, 0.0], [6.0, 0.0, 0.0], [0.0, 6.0, 0.0], [6.0, 6.0, 0.0]];
    assert_eq!(
        Context::new().after(polygon(TRIANGLE_STRIP, &corners)).ask(row(3)).picture(),
        "######.."
    );
}

#[test]
fn the_far_plane_cuts_a_polygon() {
    // z reaches 1 at x = 4.
    let corners = [[0.0, 0.0, 0.0], [8.0, 0.0, 2.0], [8.0, 8.0, 2.0], [0.0, 8.0, 0.0]];
    assert_eq!(Context::new().after(polygon(QUADS, &corners)).ask(row(3)).picture(), "####....");
}

#[test]
fn a_sloping_depth_is_good_to_an_eighth_of_a_pixel() {
    // Depth rises by 1/64 a pixel, and is 32.5/64 = 0.5078 at the centre of column 32.
    let corners = [[0.0, 0.0, -1.0], [64.0, 0.0, 1.0], [64.0, 64.0, 1.0], [0.0, 64.0, -1.0]];
    let context = Context::new().after(calls![Enable(DEPTH_TEST)]).after(polygon(QUADS, &corners));
    let question = context.ask(calls![ReadPixels(32, 9, 1, 1, DEPTH_COMPONENT, FLOAT, OUT)]);
    assert_eq!(question.permitted([0.5, 0.506, 0.5096, 0.515]), [0.506, 0.5096]);
}

#[test]
fn a_blend_is_good_to_a_few_steps() {
    // A quarter of white over black is 63.75.
    let question = ask(calls![
        Enable(BLEND),
        BlendFunc(SRC_ALPHA, ONE_MINUS_SRC_ALPHA),
        DrawPixels(1, 1, RGBA, FLOAT, floats([1.0, 1.0, 1.0, 0.25])),
        ReadPixels(0, 0, 1, 1, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.permitted([0, 58, 62, 63, 64, 65, 70, 255]), [62, 63, 64, 65]);
}

#[test]
fn the_alpha_test_is_open_near_its_reference() {
    let question = ask(calls![
        Enable(ALPHA_TEST),
        AlphaFunc(GEQUAL, 0.5),
        DrawPixels(3, 1, LUMINANCE_ALPHA, FLOAT, floats([1.0, 0.48, 1.0, 0.501, 1.0, 0.52])),
        ReadPixels(0, 0, 3, 1, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.picture(), ".+#");
}

#[test]
fn a_fragment_in_doubt_leaves_the_stencil_in_doubt() {
    let context = Context::new().after(calls![
        Enable(STENCIL_TEST),
        StencilFunc(ALWAYS, 9, 255),
        StencilOp(KEEP, KEEP, REPLACE)
    ]);
    let context = context.after(polygon(TRIANGLES, &TRIANGLE));
    let permitted = |x: i32| {
        context
            .clone()
            .ask(calls![ReadPixels(x, 0, 1, 1, STENCIL_INDEX, UNSIGNED_BYTE, OUT)])
            .permitted(0..=10)
    };
    assert_eq!([4, 5, 6].map(permitted), [vec![9], vec![0, 9], vec![0]]);
}

#[test]
fn rows_that_overlap_hold_either_row() {
    let question = ask(calls![
        DrawPixels(2, 1, RED, FLOAT, floats([1, 1])),
        PixelStorei(PACK_ALIGNMENT, 1),
        PixelStorei(PACK_ROW_LENGTH, 1),
        ReadPixels(0, 0, 2, 2, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.picture(), "#-.");
}

#[test]
fn a_half_is_either_neighbour() {
    // 0.3 lies between 0x34CC = 0.299805 and 0x34CD = 0.300049.
    let question =
        ask(calls![PixelTransferf(RED_BIAS, 0.3), ReadPixels(0, 0, 1, 1, RED, HALF_FLOAT, OUT)]);
    assert_eq!(question.permitted(0x34CA..=0x34CF), [0x34CC, 0x34CD]);
}

#[test]
fn a_swap_leaves_the_back_buffer_undefined() {
    assert_eq!(Context::new().after(calls![SwapBuffers()]).ask(row(0)).picture(), "????????");
}
