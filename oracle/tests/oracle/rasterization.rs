//! Which pixels must, may and must not be drawn. See `Question::picture` for the signs.

use crate::context::{Context, ask, profile};
use crate::notation::*;
use pixelproof_oracle::Call;
use pixelproof_oracle::gl::*;
use rstest::rstest;

fn row(y: i32) -> Vec<Call> {
    calls![ReadPixels(0, y, 8, 1, RED, UNSIGNED_BYTE, OUT)]
}

fn primitive(mode: u32, vertices: &[[f64; 2]]) -> Vec<Call> {
    let vertices = vertices.iter().map(|[x, y]| call!(Vertex2f(window(*x), window(*y))));
    [calls![Begin(mode)], vertices.collect(), calls![End()]].concat()
}

#[rstest]
// 14.6.1, with the 4 subpixel bits of table 23.64: an edge within 1/16 of a centre may go either way.
#[case::on_boundaries(1.0, 4.0, ".###....")]
#[case::clear_of_centres(1.4, 3.6, ".###....")]
#[case::past_centres(1.6, 3.4, "..#.....")]
#[case::near_centres(1.45, 3.55, ".+#+....")]
#[case::just_past_centres(1.55, 3.45, ".-#-....")]
#[case::backwards(4.0, 1.0, ".###....")]
#[case::empty(2.5, 2.5, "........")]
#[case::sliver_beside_a_centre(2.51, 2.55, "..-.....")]
#[case::sliver_between_centres(2.6, 2.7, "........")]
fn a_rectangle_covers_the_centres_inside_it(
    #[case] left: f64,
    #[case] right: f64,
    #[case] picture: &str,
) {
    let context = Context::new().after(calls![Rectf(window(left), -1, window(right), window(1.0))]);
    assert_eq!(context.ask(row(0)).picture(), picture);
}

#[rstest]
// 14.5.1: a line leaves out its last pixel, and either end may move by one.
#[case::rightwards(LINES, &[[1.5, 0.5], [6.5, 0.5]], "-++##+--")]
#[case::leftwards(LINES, &[[6.5, 0.5], [1.5, 0.5]], "--+##++-")]
#[case::upwards(LINE_STRIP, &[[2.5, 0.5], [2.5, 9.5]], "..+.....")]
#[case::open(LINE_STRIP, &[[1.5, 0.5], [1.5, 9.5], [6.5, 9.5], [6.5, 0.5]], ".+....-.")]
#[case::closed(LINE_LOOP, &[[1.5, 0.5], [1.5, 9.5], [6.5, 9.5], [6.5, 0.5]], "-++##++-")]
#[case::a_loop_of_one(LINE_LOOP, &[[1.5, 0.5]], "........")]
#[case::points(POINTS, &[[0.5, 0.5], [3.55, 0.45]], "#..#....")]
#[case::too_few_vertices(TRIANGLES, &[[0.0, 0.0], [8.0, 8.0]], "........")]
#[case::flat(QUADS, &[[0.0, 0.0], [3.0, 0.0], [5.0, 0.0], [8.0, 0.0]], "........")]
#[case::strip(QUAD_STRIP, &[[1.0, 0.0], [1.0, 2.0], [3.0, 0.0], [3.0, 2.0], [4.0, 0.0], [4.0, 2.0]], ".###....")]
fn a_primitive_covers(#[case] mode: u32, #[case] vertices: &[[f64; 2]], #[case] picture: &str) {
    assert_eq!(Context::new().after(primitive(mode, vertices)).ask(row(0)).picture(), picture);
}

#[test]
fn a_line_may_end_in_the_last_column() {
    let context = Context::new().after(primitive(LINES, &[[57.5, 0.5], [63.5, 0.5]]));
    let question = context.clone().ask(calls![ReadPixels(56, 0, 8, 1, RED, UNSIGNED_BYTE, OUT)]);
    assert_eq!(question.picture(), "-++###+-");
    assert_eq!(context.ask(row(1)).picture(), "........");
}

#[rstest]
// 18.1.2: the groups are 1, 0 and 1.
#[case(1.25, 1.0, ".#.#....")]
#[case(1.75, 1.0, "..#.#...")]
// At an exact position a group owns its left boundary, whichever way the image runs.
#[case(1.5, 2.0, ".##..##.")]
#[case(7.5, -2.0, ".##..##.")]
// Elsewhere a centre near an edge holds what lies on either side, and nothing else.
#[case(1.55, 2.0, ".-#+.-#+")]
#[case(1.0, 0.5, "........")]
#[case(7.0, -2.0, ".##..##.")]
#[case(2.5, 0.0, "........")]
fn a_pixel_rectangle_covers(#[case] x: f64, #[case] zoom: f64, #[case] picture: &str) {
    let draw = calls![
        WindowPos2f(x, 0),
        PixelZoom(zoom, 1),
        DrawPixels(3, 1, RED, FLOAT, floats([1, 0, 1]))
    ];
    assert_eq!(Context::new().after(draw).ask(row(0)).picture(), picture);
}

#[test]
fn a_centre_between_two_groups_gets_one_of_them() {
    let draw =
        calls![RasterPos2f(window(1.5), -1), DrawPixels(3, 1, RED, FLOAT, floats([1, 1, 1]))];
    assert_eq!(Context::new().after(draw).ask(row(0)).picture(), ".+##-...");
}

#[rstest]
// 18.3: an overlapping copy reads first. 18.2.3: what lies outside the window is undefined.
#[case::apart(0, 2, "#.#.....")]
#[case::overlapping(0, 1, "##......")]
#[case::from_outside(-1, 4, "#...?#..")]
#[case::from_past_the_far_edge(63, 4, "#....?..")]
fn a_copy_of_two_pixels(#[case] from: i32, #[case] to: i32, #[case] picture: &str) {
    let copy = calls![
        DrawPixels(1, 1, RED, FLOAT, floats([1])),
        WindowPos2i(to, 0),
        CopyPixels(from, 0, 2, 1, COLOR)
    ];
    assert_eq!(Context::new().after(copy).ask(row(0)).picture(), picture);
}

#[rstest]
#[case(-1, -1, "?????...")]
#[case(61, 63, "...?????")]
#[case(60, 62, "........")]
#[case(61, 0, "...?...?")]
#[case(i32::MAX, i32::MIN, "????????")]
fn pixels_outside_the_window_are_undefined(#[case] x: i32, #[case] y: i32, #[case] picture: &str) {
    assert_eq!(ask(calls![ReadPixels(x, y, 4, 2, RED, UNSIGNED_BYTE, OUT)]).picture(), picture);
}

#[rstest]
// 17.3.4: depths of 0.25, 0.5 and 0.75 against a buffer of 0.5, which rounding may put either side.
#[case(NEVER, "...")]
#[case(LESS, "#-.")]
#[case(EQUAL, ".+.")]
#[case(LEQUAL, "#+.")]
#[case(GREATER, ".-#")]
#[case(NOTEQUAL, "#-#")]
#[case(GEQUAL, ".+#")]
#[case(ALWAYS, "###")]
fn the_depth_test_is_open_where_depths_are_close(#[case] function: u32, #[case] picture: &str) {
    let question = ask(calls![
        ClearDepth(0.5),
        Clear(DEPTH_BUFFER_BIT),
        Enable(DEPTH_TEST),
        DepthFunc(function),
        DrawPixels(3, 1, DEPTH_COMPONENT, FLOAT, floats([0.25, 0.5, 0.75])),
        ReadPixels(0, 0, 3, 1, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.picture(), picture);
}

#[rstest]
// A depth of 1 equals the cleared depth exactly, and a NaN may compare in any way.
#[case(LESS, ".+")]
#[case(EQUAL, "#-")]
#[case(GREATER, ".-")]
fn the_depth_test_is_exact_at_one(#[case] function: u32, #[case] picture: &str) {
    let question = ask(calls![
        Enable(DEPTH_TEST),
        DepthFunc(function),
        DrawPixels(2, 1, DEPTH_COMPONENT, FLOAT, floats([1.0, f64::NAN])),
        ReadPixels(0, 0, 2, 1, RED, UNSIGNED_BYTE, OUT),
    ]);
    assert_eq!(question.picture(), picture);
}

#[test]
fn without_a_depth_buffer_the_depth_test_passes() {
    let context = Context::of(profile(|profile| profile.window.depth = 0));
    let draw = calls![
        Enable(DEPTH_TEST),
        DepthFunc(NEVER),
        Clear(DEPTH_BUFFER_BIT),
        Bitmap(1, 1, 0, 0, 0, 0, bytes([0x80]))
    ];
    assert_eq!(context.after(draw).ask(row(0)).picture(), "#.......");
}

#[rstest]
// 13.8.1: depth is (z + 1) / 2, to 2e-5; storing and reading 24 bits costs 4 parts in 10^5 more.
#[case(0.5, [0.749951, 0.750049], 2e-6)]
#[case(-1.0, [0.0, 0.0], 1e-9)]
#[case(1.0, [0.999981, 1.000019], 2e-6)]
fn pixels_are_drawn_at_the_raster_depth(
    #[case] z: f64,
    #[case] bounds: [f64; 2],
    #[case] margin: f64,
) {
    let question = ask(calls![
        Enable(DEPTH_TEST),
        DepthFunc(ALWAYS),
        RasterPos3f(-1, -1, z),
        DrawPixels(1, 1, RGBA, UNSIGNED_BYTE, bytes([0; 4])),
        ReadPixels(0, 0, 1, 1, DEPTH_COMPONENT, FLOAT, OUT),
    ]);
    let [low, high] = bounds;
    assert_eq!(question.permitted([low - margin, low, high, high + margin]), bounds);
}

#[test]
fn a_clear_changes_only_the_buffers_that_it_names() {
    let context = Context::new().after(calls![
        ClearColor(1, 1, 1, 1),
        ClearStencil(3),
        Clear(STENCIL_BUFFER_BIT)
    ]);
    assert_eq!(context.ask(row(63)).picture(), "........");
}

#[rstest]
#[case::empty(2.5, 0, "........")]
#[case::wider_than_any_map(-298.0, 300, "##......")]
fn a_row_of_ones_covers(#[case] x: f64, #[case] width: i32, #[case] picture: &str) {
    let draw =
        calls![WindowPos2f(x, 0), DrawPixels(width, 1, RED, UNSIGNED_BYTE, bytes([255; 300]))];
    assert_eq!(Context::new().after(draw).ask(row(0)).picture(), picture);
}
