use pixelproof_oracle::internal::MAX_BYTES;
use pixelproof_oracle::{Call, Data, Element, Sink, Source, gl};
use pixelproof_suites::Script;
use rstest::rstest;

const CLEAN: &str =
    "glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, {0, -1, 7.5});\nglGetError() => GL_NO_ERROR;\n";

fn parse(text: &str) -> Script {
    text.parse().unwrap()
}

fn only_call(text: &str) -> Call {
    parse(text).steps.remove(0).call
}

#[test]
fn arguments_come_in_the_order_of_c() {
    let values = Data::new(Element::Float, [0.0, -1.0, 7.5]).into();
    assert_eq!(only_call(CLEAN), Call::PixelMapfv { map: 0x0C76, size: 3, values });
    assert_eq!(
        only_call("glGetPolygonStipple(filled(0xFF))"),
        Call::GetPolygonStipple { mask: Sink::Filled(255) }
    );
    assert_eq!(
        only_call("glGetPolygonStipple((void *) 16)"),
        Call::GetPolygonStipple { mask: Sink::Offset(16) }
    );
    assert_eq!(
        only_call("glPolygonStipple(NULL)"),
        Call::PolygonStipple { mask: Source::Offset(0) }
    );
    assert_eq!(
        only_call("glClear(GL_COLOR_BUFFER_BIT | 0x100)"),
        Call::Clear { mask: gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT }
    );
}

#[rstest]
#[case::no_semicolons("glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, {0, -1, 7.5}) glGetError() => 0")]
#[case::any_case("GLPIXELMAPFV(gl_pixel_map_r_to_r, 3, {0, -1, 7.5}); glgeterror() => Gl_No_Error")]
#[case::wrapped(
    "glPixelMapfv(\r\n\tGL_PIXEL_MAP_R_TO_R,\r3,\n{0,\n-1, 7.5,}\n);;\nglGetError()\n=>\n{0}"
)]
#[case::comments(
    "#include <GL/gl.h>\n/* a\nb */ glPixelMapfv(0xC76/**/, 3, {0, -1, 7.5}); // c\rglGetError() => 0 //"
)]
#[case::suffixes(
    "glPixelMapfv(3190U, 03L, (const GLfloat[]){0.f, -1.0F, 0x1.Ep2}); glGetError() => 0ul"
)]
#[case::pasted(
    "\u{FEFF}glPixelMapfv(GL_PIXEL_MAP_R_TO_R,\u{A0}3,\u{202F}{0, \u{2212}1, .75e1});\u{200B}glGetError() => 0\u{1A}"
)]
fn as_people_type_it(#[case] text: &str) {
    assert_eq!(parse(text), parse(CLEAN));
}

#[rstest]
#[case::utf8_bom([&[0xEF, 0xBB, 0xBF], CLEAN.as_bytes()].concat())]
#[case::utf16_le(format!("\u{FEFF}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::utf16_be(format!("\u{FEFF}{CLEAN}").encode_utf16().flat_map(u16::to_be_bytes).collect())]
#[case::utf16_without_bom(CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::utf32(format!("\u{FEFF}{CLEAN}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect())]
#[case::shift_jis_comment([b"// \x95\x5C\n".as_slice(), CLEAN.as_bytes()].concat())]
#[case::latin1_no_break_space([b"\xA0".as_slice(), CLEAN.as_bytes()].concat())]
fn as_people_save_it(#[case] bytes: Vec<u8>) {
    assert_eq!(Script::from_bytes(&bytes).unwrap(), parse(CLEAN));
}

#[rstest]
#[case("GL_UNSIGNED_BYTE, {repeat({1, 2}, 2), 010}", Element::Ubyte, &[1.0, 2.0, 1.0, 2.0, 8.0])]
#[case("GL_BYTE, {-128, 0xFF, 127}", Element::Byte, &[-128.0, -1.0, 127.0])]
#[case("GL_UNSIGNED_SHORT_5_6_5, {0b101, ~0}", Element::Ushort, &[5.0, 65535.0])]
#[case("GL_UNSIGNED_INT, {UINT_MAX}", Element::Uint, &[4_294_967_295.0])]
#[case("GL_FLOAT, (GLushort[]){1, 2}", Element::Ushort, &[1.0, 2.0])]
fn data_has_the_type_that_the_call_reads(
    #[case] tail: &str,
    #[case] element: Element,
    #[case] values: &[f64],
) {
    let Call::DrawPixels { pixels, .. } = only_call(&format!("glDrawPixels(1, 1, GL_RGB, {tail})"))
    else {
        panic!()
    };
    assert_eq!(pixels, Data::new(element, values.to_vec()).into());
}

#[rstest]
#[case("#pragma window 70 50\n#pragma samples 4")]
#[case("#PRAGMA Window 70x50 // odd\n# pragma samples 4 /* at least */")]
#[case("#pragma samples 4\n#pragma window 70 \u{D7} 50")]
fn pragmas_give_the_window(#[case] pragmas: &str) {
    let script = parse(&format!("{pragmas}\nglFlush()"));
    assert_eq!((script.width, script.height, script.samples), (70, 50, 4));
    assert_eq!(script.to_string(), "#pragma window 70 50\n#pragma samples 4\nglFlush();\n");
}

#[rstest]
fn a_swap_has_the_name_of_any_window_system(
    #[values(
        "SwapBuffers()",
        "SwapBuffers(hdc)",
        "glXSwapBuffers(display, window)",
        "glXSwapBuffers()",
        "eglSwapBuffers(app->display, app->surface)",
        "wglSwapBuffers(dc)"
    )]
    text: &str,
) {
    assert_eq!(only_call(text), Call::SwapBuffers {});
}

#[test]
fn steps_know_their_lines() {
    let lines: Vec<usize> = parse("/*\n*/ glFlush(\n)\r\n\r\nglFinish() glFlush()")
        .steps
        .iter()
        .map(|step| step.line)
        .collect();
    assert_eq!(lines, [2, 5, 5]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let scripts = [
        "",
        "glFlush();\nglPixelMapvf(GL_PIXEL_MAP_R_TO_R, 1, {0});",
        "glEnable(GL_POLYGON_STIPLE);",
        "glEnable(POLYGON_STIPPLE);",
        "glPixelStorei(GL_PACK_ALIGNMENT);",
        "glFlush(1);",
        "glPixelStorei(GL_PACK_ALIGNMENT, 1.5);",
        "glPolygonStipple({256});",
        "glPolygonStipple({1 2});",
        "glPolygonStipple(mask);",
        "glPixelZoom(1e39, 1);",
        "glPixelZoom(1.2.3, 1);",
        "glGetError() => {0, 0};",
        "glFlush() => 0;",
        "glFlush(); /* never closed",
        "glPolygonStipple({1,",
        "# a comment",
        "#pragma window 0 50",
        "#pragma samples many",
        "glRotatef(90, 0, 0, 1);",
        "glFlush(\u{1B}[2J);",
    ];
    let messages = scripts.map(|text| text.parse::<Script>().unwrap_err().render("a.gls"));
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[rstest]
#[case(format!("glPolygonStipple({{repeat(0, {MAX_BYTES} + 1)}})"), "makes the array larger")]
#[case("glPolygonStipple({repeat(repeat(repeat(0, 65536), 65536), 65536)})".into(), "makes the array larger")]
#[case("glPolygonStipple({repeat(0, 1e18)})".into(), "repeat count")]
#[case("glPolygonStipple({repeat(0, 16777216)})".repeat(17), "arrays together are larger")]
#[case(format!("glPolygonStipple({})", "{".repeat(100_000)), "limit of 32")]
#[case(format!("glClear({})", "-(".repeat(100_000)), "limit of 32")]
#[case("glEnd()".repeat(500_001), "limit of 500000 calls")]
#[case(" ".repeat((16 << 20) + 1), "limit of 16 MiB")]
fn limits_are_stated(#[case] text: String, #[case] limit: &str) {
    let message = Script::from_bytes(text.as_bytes()).unwrap_err().to_string();
    assert!(message.contains(limit), "{message}");
}
