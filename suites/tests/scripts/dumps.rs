//! A dump gives the calls that can be judged, and says what is no longer judged.

use pixelproof_suites::Script;
use pixelproof_suites::internal::{Reading, is_dump, read_dump};
use rstest::rstest;
use std::sync::Arc;

const OPENING: &str = "\
// process.name = \"demo\"
0 glXCreateContext(dpy = 0x55d0, vis = &{visualid = 949, depth = 24}, shareList = NULL, direct = True) = 0x90d0
1 glXMakeCurrent(dpy = 0x55d0, drawable = 2097154, ctx = 0x90d0) = True
2 glViewport(x = 0, y = 0, width = 64, height = 64) // fake
3 glScissor(x = 0, y = 0, width = 64, height = 64) // fake
";
const SET_MAP: &str = "glPixelMapusv(map = GL_PIXEL_MAP_R_TO_R, mapsize = 2, values = {0, 65535})";
const READ: &str = "glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, 0x7ffd3b778ab0)";

fn try_read(bytes: &[u8]) -> Result<Vec<Reading>, String> {
    assert!(is_dump(bytes));
    let mut blobs = |name: &str| match name {
        "blob_call7.bin" => Ok(vec![1, 2, 3, 4]),
        _ => Err(format!("{name} is missing")),
    };
    read_dump(bytes, &Arc::default(), &mut blobs).map_err(|error| error.to_string())
}

fn read(calls: &str) -> Reading {
    let [reading] = try_read(format!("{OPENING}{calls}").as_bytes()).unwrap().try_into().unwrap();
    reading
}

fn names(reading: &Reading) -> String {
    Vec::from_iter(reading.script.calls().map(|call| call.name())).join(" ")
}

#[test]
fn values_are_read_as_apitrace_prints_them() {
    let reading = read(
        "4 glPixelMapuiv(map = GL_PIXEL_MAP_I_TO_I, mapsize = 1, values = &4294967295)
         5 glPixelMapfv(map = 4660, mapsize = 3, values = {1e-10, -inf, -0.5})
         6 glGetPixelMapusv(map = GL_PIXEL_MAP_R_TO_R, values = &77)
         7 glDrawPixels(width = 1, height = 1, format = GL_RGBA, type = GL_UNSIGNED_BYTE, pixels = blob(\"blob_call7.bin\"))
         8 glShaderSource(shader = 1, count = 1, string = &\"\\\" ), //\n9 glEnd()\n\", length = NULL)
         9 glGetError() = GL_INVALID_ENUM
         10 glClear(mask = GL_DEPTH_BUFFER_BIT | 0x4000)
         11 glColor3ubv(v = {1, 2, 3})
         12 glBindBufferARB(target = GL_PIXEL_PACK_BUFFER, buffer = 1)
         13 glGetPolygonStipple(mask = 0x4)
         14 glXSwapBuffers(dpy = 0x55d0, drawable = 2097154)

         15 glFinish() // incomplete",
    );
    let plain = "glPixelMapuiv(GL_PIXEL_MAP_I_TO_I, 1, {4294967295})
        glPixelMapfv(4660, 3, {1e-10, -INFINITY, -0.5}) glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, out)
        glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, {1, 2, 3, 4}) glGetError() glClear(0x4100)
        glColor3ub(1, 2, 3) glBindBuffer(GL_PIXEL_PACK_BUFFER, 1) glGetPolygonStipple(4)
        SwapBuffers() glFinish()";
    assert_eq!(reading.script, plain.parse::<Script>().unwrap());
    assert_eq!(reading.script.steps[4].line, 13);
    assert_eq!(reading.notes, [""; 0]);
}

#[rstest]
#[case::plain(format!("5 {SET_MAP}\n").into_bytes())]
#[case::no_numbers(format!("{SET_MAP}\n").into_bytes())]
#[case::no_names(b"5 @1 glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 2, {0, 65535})".into())]
#[case::coloured(format!("5 \u{1B}[1m{}\n", SET_MAP.replace('(', "\u{1B}[0m(")).into_bytes())]
#[case::backtrace(format!("5 {SET_MAP}\nBacktrace:\n./a: main+0x12: a.c:3\n?\n").into_bytes())]
#[case::powershell(format!("\u{FEFF}5 {SET_MAP}\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect())]
fn every_form_of_dump_is_read(#[case] bytes: Vec<u8>) {
    let printed = try_read(&bytes).unwrap()[0].script.to_string();
    assert_eq!(printed, "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 2, {0, 65535});\n");
}

#[rstest]
#[case("// process.name = \"demo\"\nglFlush()")]
#[case("glGetError() => 0")]
#[case("glClear(mask = 1);")]
#[case("")]
fn a_script_is_no_dump(#[case] text: &str) {
    assert!(!is_dump(text.as_bytes()));
}

#[rstest]
#[case::matrix(
    "glPushMatrix()\nglRotatef(9, 0, 0, 1)\nglRectf(0, 0, 1, 1)\nREAD\nglPopMatrix()\nglClear(0x4000)\nglRecti(0, 0, 1, 1)\nREAD",
    "glClear glRecti glReadPixels",
    "line 7: no longer judged: what vertices and glRasterPos place while that is in effect. Outside the model: glRotatef."
)]
#[case::window_position(
    "glOrtho(0, 9, 0, 9, 0, 1)\nglRasterPos2i(1, 1)\nglBitmap(0, 0, 0, 0, 1, 1, NULL)\nglWindowPos2i(1, 1)\nglBitmap(0, 0, 0, 0, 1, 1, NULL)",
    "glWindowPos2i glBitmap",
    "until the raster position is set again"
)]
#[case::capability(
    "glPushAttrib(GL_ENABLE_BIT)\nglEnable(GL_LIGHTING)\nglBegin(GL_QUADS)\nglVertex2f(0, 0)\nglEnd()\nglPopAttrib()\nglRecti(0, 0, 1, 1)",
    "glPushAttrib glPopAttrib glRecti",
    "Refused: GL_LIGHTING (not modelled"
)]
#[case::refused_primitive(
    "glBegin(GL_LINES)\nglVertex2f(0, 0)\nglColor3f(1, 1, 1)\nglVertex2f(0.3, 0.9)\nglEnd()\nREAD\nglGetError()",
    "glColor3f glGetError",
    "not modelled"
)]
#[case::own_shader(
    "glUseProgram(1)\nglRecti(0, 0, 1, 1)\nglUseProgram(0)",
    "glUseProgram",
    "glUseProgram"
)]
#[case::own_framebuffer(
    "glBindFramebuffer(GL_FRAMEBUFFER, 1)\nglDrawArrays(GL_POINTS, 0, 1)\nREAD\nglBindFramebuffer(GL_FRAMEBUFFER, 0)\nREAD",
    "glBindFramebuffer glReadPixels",
    "that framebuffer"
)]
#[case::left_out(
    "glDrawPixels(1, 1, GL_RED, GL_FLOAT, blob(4))\nREAD",
    "",
    "leaves out the data of glDrawPixels. To include it, make the dump with `apitrace dump --blobs`"
)]
#[case::missing_file(
    "glDrawPixels(1, 1, GL_RED, GL_FLOAT, blob(\"blob_call9.bin\"))",
    "",
    "blob_call9.bin is missing"
)]
#[case::other_file(
    "glDrawPixels(1, 1, GL_RED, GL_FLOAT, blob(\"../notes.txt\"))",
    "",
    "would not name so"
)]
#[case::stipple_from_an_unknown_buffer(
    "glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1)\nglBufferData(GL_PIXEL_UNPACK_BUFFER, 128, blob(128), GL_STATIC_DRAW)
     glPolygonStipple(NULL)\nglBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0)\nglGetPolygonStipple(0x7ffd3b778ab0)",
    "glBindBuffer glBindBuffer",
    "the stipple, until it is set again"
)]
#[case::extension_mode(
    "glPixelStorei(GL_PACK_INVERT_MESA, 1)\nREAD\nglPixelStorei(GL_PACK_INVERT_MESA, 0)\nREAD",
    "glReadPixels",
    "under that mode"
)]
fn the_rest_is_still_judged(#[case] calls: &str, #[case] sent: &str, #[case] note: &str) {
    let reading = read(&format!("{}\n{SET_MAP}", calls.replace("READ", READ)));
    assert_eq!(names(&reading), format!("{sent} glPixelMapusv").trim_start());
    assert!(reading.notes.iter().any(|it| it.contains(note)), "{:#?}", reading.notes);
}

#[test]
fn each_context_is_a_script_in_its_own_window() {
    let text = format!(
        "{OPENING}4 glFlush()
         5 glXMakeCurrent(dpy = 0x55d0, drawable = 7, ctx = 0xa0) = True
         6 glViewport(x = 0, y = 0, width = 70, height = 50) // fake
         7 {SET_MAP}
         8 glXMakeCurrent(dpy = 0x55d0, drawable = 2097154, ctx = 0x90d0) = True
         9 glFinish()"
    );
    let readings = try_read(text.as_bytes()).unwrap();
    let seen = readings.iter().map(|reading| (names(reading), reading.script.height));
    assert_eq!(
        Vec::from_iter(seen),
        [("glFlush glFinish".into(), 64), ("glPixelMapusv".into(), 50)]
    );
}

#[test]
fn the_limit_on_a_scripts_calls_does_not_apply() {
    assert_eq!(read(&"4 glFlush()\n".repeat(500_001)).script.steps.len(), 500_001);
}

#[rstest]
#[case(
    "4 glPixelMapusv(map = GL_PIXEL_MAP_R_TO_R, mapsize = 2, values = {0, 6",
    "line 6: this call is never closed"
)]
#[case("4 glPixelZoom(xfactor = 1)", "line 6: `glPixelZoom` does not have the arguments")]
#[case("4 glPixelZoom(xfactor = 1, yfactor = 1.2.3)", "line 6: `1.2.3` is not a value")]
#[case("...", "line 6: expected a call")]
#[case("4 glDrawArrays(GL_POINTS, 0, 1)", "no call that can be judged")]
fn a_damaged_dump_is_refused(#[case] calls: &str, #[case] cause: &str) {
    let message = try_read(format!("{OPENING}{calls}").as_bytes()).unwrap_err();
    assert!(message.contains(cause), "{message}");
}
