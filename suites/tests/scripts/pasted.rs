//! C as it is pasted makes the calls that it would make when compiled, or is refused.

use pixelproof_suites::Script;
use pixelproof_suites::internal::read_script;
use rstest::rstest;

fn parse(text: &str) -> Script {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

#[rstest]
#[case::table(
    "#define N 4
     static GLushort ramp[N];
     for (int i = 0; i < N; i++) ramp[i] = i * 65535 / (N - 1);
     glPixelMapusv(GL_PIXEL_MAP_R_TO_R, sizeof ramp / sizeof ramp[0], &ramp[0]);
     ramp[2] = 1;
     glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 2, ramp + 2);",
    "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 4, {0, 21845, 43690, 65535})
     glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 2, {1, 65535})"
)]
#[case::scalar_cast(
    "glPixelMapuiv(GL_PIXEL_MAP_I_TO_I, 3, {(GLushort)~0, (int)2.5, -1u})",
    "glPixelMapuiv(GL_PIXEL_MAP_I_TO_I, 3, {65535, 2, 4294967295})"
)]
#[case::computed_arguments(
    "float half = 0.5f; glPixelStorei(GL_PACK_ALIGNMENT, 5 * half); glColor3ub(255 + 2, 0, 0);",
    "glPixelStorei(GL_PACK_ALIGNMENT, 2) glColor3ub(1, 0, 0)"
)]
#[case::functions_in_order(
    "static int twice(int n) { return 2 * n; }
     void init(Display *display) { glClearStencil(twice(2)); }
     void draw(void) { glFlush(); }",
    "glClearStencil(4) glFlush()"
)]
#[case::main_alone(
    "void unused(void) { glFinish(); } void set(int);
     int main(int argc, char **argv) { set(3); return 0; glFinish(); }
     void set(int n) { glClearStencil(n); }",
    "glClearStencil(3)"
)]
#[case::no_arguments(
    "int main(int argc, char *argv[]) {
         GLushort one = 1; puts(FOLDER \"a.rgb\");
         if (argc > 1 || argv[1]) glFinish();
         glPixelMapusv(GL_PIXEL_MAP_R_TO_R, argc, (const u16 *)&one);
     }",
    "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 1, {1})"
)]
#[case::a_mapped_buffer(
    "glBindBuffer(GL_PIXEL_PACK_BUFFER, 1); glBufferData(GL_PIXEL_PACK_BUFFER, 1, {7}, GL_STREAM_READ);
     GLubyte *bytes = glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY); glClearStencil(bytes[0]);",
    "glBindBuffer(GL_PIXEL_PACK_BUFFER, 1) glBufferData(GL_PIXEL_PACK_BUFFER, 1, {7}, GL_STREAM_READ)
     glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY) glClearStencil(7)"
)]
#[case::glut(
    "void show(void) { glFlush(); glutSwapBuffers(); }
     void size(int w, int h) { glMatrixMode(GL_PROJECTION); glScissor(0, 0, w, h); }
     int main(int argc, char **argv) {
         glutInit(&argc, argv); glutInitDisplayMode(GLUT_RGB); glutInitWindowSize(70, 50);
         glutCreateWindow(argv[0]); glutDisplayFunc(show); glutReshapeFunc(size); glutMainLoop();
     }",
    "#pragma window 70 50\nglScissor(0, 0, 70, 50) glFlush() SwapBuffers()"
)]
#[case::made_names(
    "glBindTexture(GL_TEXTURE_2D, 1); GLuint t[2]; glGenTextures(2, t);
     glBindTexture(GL_TEXTURE_2D, t[1]); glDeleteTextures(2, t);
     glGenBuffersARB(1, &pbo); glBindBufferARB(GL_PIXEL_PACK_BUFFER_ARB, pbo);
     glGetPolygonStipple((char *)NULL + 8);
     GLuint first = glGenLists(3); second = glGenLists(1); glCallList(first); glCallList(second);",
    "glBindTexture(GL_TEXTURE_2D, 1) glBindTexture(GL_TEXTURE_2D, 3) glDeleteTextures(2, {2, 3})
     glBindBuffer(GL_PIXEL_PACK_BUFFER, 1) glGetPolygonStipple(8) glCallList(1) glCallList(4)"
)]
#[case::other_types(
    "GLfloat red[] = {1, 0, 0}; glColor3fv(red); glVertex2d(0.5, 1); glRasterPos3i(1, 0, 0);",
    "glColor3f(1, 0, 0) glVertex2f(0.5, 1) glRasterPos3f(1, 0, 0)"
)]
#[case::saved_and_restored(
    "GLint old; glGetIntegerv(GL_PACK_ALIGNMENT, &old); glPixelStorei(GL_UNPACK_ALIGNMENT, old * 2);",
    "glGetIntegerv(GL_PACK_ALIGNMENT, out) glPixelStorei(GL_UNPACK_ALIGNMENT, 8)"
)]
#[case::errors_drained(
    "glPixelStorei(GL_PACK_ALIGNMENT, 3); GLenum error;
     while ((error = glGetError()) != GL_NO_ERROR) fprintf(stderr, \"%s\", gluErrorString(error));",
    "glPixelStorei(GL_PACK_ALIGNMENT, 3) glGetError() glGetError()"
)]
#[case::a_check_of_what_drivers_may_round(
    "void test(void) {
         GLfloat half = 0.5f; GLushort back; bool passes = true;
         glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 1, &half); glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, &back);
         if (back != 32768) { printf(\"%d\", back); passes = false; }
         if (!passes) exit(1);
         glFlush();
     }",
    "glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 1, {0.5}) glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, out) glFlush()"
)]
#[case::a_filled_output(
    "GLubyte mask[128]; memset(mask, 0xFF, sizeof mask); glGetPolygonStipple(mask) => {0xFF};",
    "glGetPolygonStipple(filled(0xFF)) => {0xFF}"
)]
#[case::only_what_is_read(
    "void f(void) { GLushort t[256]; t[0] = 7; glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 1, t); }",
    "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 1, {7})"
)]
#[case::a_checking_macro(
    "#define GL(call, ...) do { call; if (glGetError()) printf(#call \"\\n\", ##__VA_ARGS__); } while (0)
     GL(glPixelZoom(2, 3));",
    "glPixelZoom(2, 3) glGetError()"
)]
fn it_makes_these_calls(#[case] c: &str, #[case] plain: &str) {
    assert_eq!(parse(c), parse(plain));
}

/// Numbers that are written out as arguments keep the meaning that they have always had.
#[rstest]
#[case("glPixelZoom(-1u, ~0u)", "glPixelZoom(-1, -1);\n")]
#[case("glPixelZoom(-0, --2)", "glPixelZoom(-0.0, 2);\n")]
#[case("glClearDepth(0.1f)", "glClearDepth(0.1);\n")]
#[case("glStencilMask(-1)", "glStencilMask(4294967295);\n")]
#[case("glClearStencil(1.0 | 2e0)", "glClearStencil(3);\n")]
#[case("glPolygonStipple((CONST glubyte *){1, {2}})", "glPolygonStipple({0x01, 0x02});\n")]
#[case("glGetFloatv(GL_ZOOM_X, (void *)&float)", "glGetFloatv(GL_ZOOM_X, values);\n")]
fn plain_scripts_are_not_reread_as_c(#[case] text: &str, #[case] printed: &str) {
    assert_eq!(parse(text).to_string(), printed);
}

#[test]
fn a_call_has_the_line_on_which_it_is_written() {
    let text = "#define END glEnd()\nvoid f(void) {\n glFlush();\n}\nf();\nEND;";
    assert_eq!(parse(text).steps.iter().map(|step| step.line).collect::<Vec<_>>(), [3, 6]);
}

#[test]
fn what_is_left_out_is_said() {
    let text = b"void f(void) { glFinish(); } glHint(GL_FOG_HINT, GL_NICEST); glFlush();";
    let notes = read_script(text, None).unwrap().notes;
    assert_eq!(
        notes,
        [
            "not run, since nothing calls them: f",
            "not sent, since they change nothing that is judged: glHint"
        ]
    );
}

#[rstest]
#[case("int t[2];\nt[2] = 1;", "line 2: `t[2] = 1` is out of bounds")]
#[case(
    "void f() { int n;\nglClearStencil(n + 1); }",
    "line 2: `n` is used before it is given a value"
)]
#[case("int n = 0;\nglClearStencil(1 / n);", "line 2: `1 / n` divides by zero")]
#[case("glClearStencil(INT_MAX + 1);", "overflows an int")]
#[case("glClearStencil(1 << 32);", "shifts an int by 32")]
#[case("GLubyte b = 256.0;", "gives 256 to an unsigned char")]
#[case("int t[2] = {1, 2, 3};", "more values than there is room for")]
#[case("int size; glClearStencil(sise);", "`sise` is not declared (did you mean size?)")]
#[case("void f(int n) { glClearStencil(n); }", "depends on the parameter `n`: add a call of f")]
#[case("extern GLubyte mask[]; glPolygonStipple(mask);", "defined in another file")]
#[case("pixel_t t[2] = {1, 2}; glPolygonStipple(t);", "whose type is not defined here")]
#[case(
    "GLubyte t[128]; fill(t); glPolygonStipple(t);",
    "`fill` is not a call that pixelproof knows"
)]
#[case("glClearStencil(rand());", "depends on rand")]
#[case("if (rand()) glFlush();", "`rand()` depends on rand")]
#[case("int n = 0; if (rand()) n = 1; glClearStencil(n);", "`n` depends on rand")]
#[case("int i; for (i = 0; i < 9; i++) if (rand()) break; glClearStencil(i);", "depends on rand")]
#[case("GLubyte t[64]; glGetPolygonStipple(t);", "has room for 64 bytes, and the call writes 128")]
#[case("GLubyte *t = calloc(128, 1); free(t); glPolygonStipple(t);", "memory that was freed")]
#[case(
    "glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 1, {0.5}); GLushort t;
     glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, &t); glClearStencil(t);",
    "what glGetPixelMapusv gives on line 2, but correct drivers differ there"
)]
#[case(
    "void *p = glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_WRITE_ONLY);",
    "writing to a mapped buffer is not followed"
)]
#[case("void f() { again: goto again; }", "`goto` is not followed")]
#[case("#define JOIN(a, b) a##b\nJOIN(gl, Flush)();", "line 2: `JOIN(gl, Flush)` joins tokens")]
#[case("#ifdef A\nglFlush();", "line 1: `#ifdef A` has no #endif")]
#[case(
    "glFlush();\nfor (;;) { char t[1 << 20]; }",
    "line 2: the script takes more than the limit of 30000000 steps"
)]
#[case("while (1) glFlush();", "limit of 500000 calls (does this loop end?)")]
#[case("int f(int n) { return f(n) + 1; } f(0);", "deeper than the limit of 200")]
#[case("char t[1 << 30];", "takes the variables past the limit")]
#[case("for (;;) malloc(1);", "limit of 200000 variables and allocations")]
#[case("#define D(x) x x x x x x x x\nD(D(D(D(D(D(D(D(;))))))))", "limit of 1000000 tokens")]
fn it_is_refused_with_its_cause(#[case] text: &str, #[case] cause: &str) {
    let message = text.parse::<Script>().unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}
