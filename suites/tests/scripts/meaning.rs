//! Expressions and statements mean what they mean in C. The values are worked out from C17.

use pixelproof_oracle::Call;
use pixelproof_suites::Script;
use rstest::rstest;

/// The value of `expression` after `statements`. A double holds every value that is tried.
fn value(statements: &str, expression: &str) -> f64 {
    let text = format!("{statements}\nglClearDepth((double)({expression}));");
    match text.parse::<Script>().unwrap_or_else(|error| panic!("{error}")).steps.pop().unwrap().call
    {
        Call::ClearDepth { depth } => depth,
        other => panic!("{other:?}"),
    }
}

#[rstest]
#[case("(GLushort)~0", 65535.0)]
#[case("(GLbyte)200", -56.0)]
#[case("(GLuint)-1", 4294967295.0)]
#[case("(int)-2.9", -2.0)]
#[case("(bool)0.5", 1.0)]
#[case("~(GLubyte)1", -2.0)]
#[case("(GLubyte)200 + (GLubyte)100", 300.0)]
#[case("0u - 1", 4294967295.0)]
#[case("-1 < 1u", 0.0)]
#[case("-1L < 1u", 1.0)]
#[case("-1 < sizeof(int)", 0.0)]
#[case("0xFFFFFFFF + 1", 0.0)]
#[case("4294967295 + 1", 4294967296.0)]
#[case("-7 / 2 * 10 + -7 % 2", -31.0)]
#[case("1 + 2 * 3 << 1 | 1 ^ 3 & 2", 15.0)]
#[case("10 - 4 - 3", 3.0)]
#[case("1 << 31", -2147483648.0)]
#[case("-8 >> 1", -4.0)]
#[case("16777216.0f + 1", 16777216.0)]
#[case("16777216.0 + 1", 16777217.0)]
#[case("0.1f", 0.100_000_001_490_116_12)]
#[case("(1 ? 1 : 2.0) / 2", 0.5)]
#[case("1 ? -1 : 0u", 4294967295.0)]
#[case("0 ? 1 / 0 : 3", 3.0)]
#[case("0 && 1 / 0 || 2", 1.0)]
#[case("sizeof(GLushort[3][5]) + sizeof 1.0f + sizeof(char *)", 42.0)]
#[case("'A' + '\\n' + \"ab\"[1] + '\\xFF'", 172.0)]
#[case("pow(2, 10) + floorf(1.5f) + abs(-3) + lround(2.5)", 1031.0)]
#[case("static_cast<GLubyte>(257) + GLushort(-1)", 65536.0)]
fn expressions(#[case] expression: &str, #[case] expected: f64) {
    assert_eq!(value("", expression), expected);
}

#[rstest]
#[case::narrowing("GLubyte b = 250; b += 10; GLushort s = 2.9;", "b * 10 + s", 42.0)]
#[case::steps("int i = 5, a = i++, b = --i;", "a * 10 + b", 55.0)]
#[case::rest_is_zero("void f() { int t[4] = {7}; } int t[4] = {1, 2};", "t[1] + t[3]", 2.0)]
#[case::length("short t[] = {1, [5] = 2, 3};", "sizeof t + t[6]", 17.0)]
#[case::rows(
    "int t[][3] = {{1}, 2, 3, 4, {5, 6}};",
    "sizeof t / sizeof *t * 100 + t[1][2] * 10 + t[2][1]",
    346.0
)]
#[case::text("char s[] = \"ab\" \"c\";", "sizeof s + strlen(s)", 7.0)]
#[case::pointers("int t[] = {1, 2, 3}, *p = &t[1]; *p++ = 9;", "t[1] + *p + (p - t)", 14.0)]
#[case::bytes(
    "GLuint w = 0x01010101; ((GLubyte *)&w)[1] = 0;",
    "w == 0x01010001 || w == 0x01000101",
    1.0
)]
#[case::records(
    "typedef struct { char r; short g; } Rgb; Rgb a[] = {{1, 2}, {.g = 4}}, b = a[1], *p = &b;",
    "sizeof a * 100 + p->g * 10 + b.r",
    840.0
)]
#[case::unions("union { float f; GLuint u; } x = {1};", "x.u", 1065353216.0)]
#[case::enumerations("enum { A, B = 5, C };", "A + C", 6.0)]
#[case::loops(
    "int n = 0; for (int i = 0; i < 9; i++) { if (i % 2) continue; if (i > 5) break; n += i; }
     do n++; while (0); while (n < 10) n += 2;",
    "n",
    11.0
)]
#[case::falling_through(
    "int n = 0; switch (2) { case 1: n += 1; case 2: n += 2; default: n += 4; break; case 3: n = 0; }",
    "n",
    6.0
)]
#[case::scopes(
    "int n = 1; int get(void) { return n; } int f(void) { int n = 2; { int n = 3; } return n * 10 + get(); }",
    "f()",
    21.0
)]
#[case::recursion("GLubyte f(int n) { return n ? n * f(n - 1) : 1; }", "f(6)", 208.0)]
#[case::statics("int next(void) { static int n = 3; return n++; } next();", "next()", 4.0)]
#[case::heap(
    "GLushort *t = malloc(4 * sizeof *t); memset(t, 1, 8); memcpy(t, \"\\0\", 2);",
    "t[0] + t[3]",
    257.0
)]
#[case::unevaluated("int i = 0; int n = sizeof(i++);", "i + n", 4.0)]
#[case::textual("#define N 1 + 2", "N * 3", 7.0)]
#[case::nested_macros(
    "#define MAX(a, b) ((a) > (b) ? (a) : (b))\n#define TWO \\\n 2",
    "MAX(MAX(1, TWO), -1)",
    2.0
)]
#[case::own_name("int n = 1;\n#define n (n + 1)", "n", 2.0)]
#[case::conditions(
    "#define A 2\n#if A > 2 || defined(_WIN32)\nit's not C\n#elif defined A && GL_VERSION_1_1\n\
     #ifndef A\nint n = 1;\n#else\nint n = 2;\n#endif\n#else\nint n = 3;\n#endif",
    "n",
    2.0
)]
fn programs(#[case] statements: &str, #[case] expression: &str, #[case] expected: f64) {
    assert_eq!(value(statements, expression), expected);
}
