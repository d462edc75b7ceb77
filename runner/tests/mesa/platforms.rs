//! Each way to reach a driver, and drivers that are old, partial or of the wrong kind.

use crate::suite::baseline;
use crate::support::{
    Finished, Workplace, lacks_c_toolchain, lacks_driver, lacks_tool, repository,
};
use pixelproof_reports::Status::{self, Pass, Skip};
use rstest::rstest;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Cases of both framebuffers, with some of Mesa's failures among them.
const SAMPLE: &str = "--filter stipple.draw.* --filter *.transfer.scale_bias.rgba.unsigned_byte* --filter map.i_to_i.size_*";

#[rstest]
#[case("egl:0")]
#[case("osmesa")]
#[case("glx")]
fn llvmpipe_gives_the_same_verdicts_through(#[case] driver: &str) {
    let is_glx = driver == "glx";
    let Some(baseline) = baseline("llvmpipe")
        .filter(|_| if is_glx { !lacks_tool("xvfb-run") } else { !lacks_driver(driver) })
    else {
        return;
    };
    let place =
        Workplace::new().with("LIBGL_ALWAYS_SOFTWARE", "1").with("GALLIUM_DRIVER", "llvmpipe");
    let args = format!("run --driver {driver} {SAMPLE} --out out --baseline");
    let mut command = if is_glx { place.tool("xvfb-run", "-a") } else { place.command("") };
    if is_glx {
        command.args(["-s", "-noreset -screen 0 640x480x24", env!("CARGO_BIN_EXE_pixelproof")]);
    }
    Finished::of(command.args(args.split(' ')).arg(baseline)).exits(0).says("ExpectedFail");
}

#[rstest]
#[case("__builtin_trap();", "crashed or hung on making a context with a pbuffer")]
#[case("return 0;", "a hidden window's")]
fn glx_uses_a_window_where_pbuffers_do_not_work(#[case] body: &str, #[case] remark: &str) {
    if lacks_tool("xvfb-run") || lacks_c_toolchain() {
        return;
    }
    let place = Workplace::new().with("LD_LIBRARY_PATH", ".");
    place.write("gl.c", format!("long glXCreatePbuffer(void) {{ {body} }}"));
    let build = "-shared -fPIC gl.c -o libGL.so.1 -Wl,--no-as-needed -l:libGLX.so.0";
    Finished::of(&mut place.tool("gcc", build)).exits(0);
    let mut command = place.tool("xvfb-run", "-a");
    command.args(["-s", "-noreset -screen 0 640x480x24", env!("CARGO_BIN_EXE_pixelproof")]);
    let args = ["run", "--driver", "glx", "--out", "out", "--filter", WINDOW];
    Finished::of(command.args(args)).exits(0).says("1 Pass");
    let remarks = place.results("out").driver.remarks.join(" ");
    assert!(remarks.contains(remark), "{remarks}");
}

#[test]
fn opengl_1_1_runs_what_it_can() {
    if lacks_driver("llvmpipe") {
        return;
    }
    let place = Workplace::new()
        .with("MESA_GL_VERSION_OVERRIDE", "1.1")
        .with("MESA_EXTENSION_MAX_YEAR", "1996");
    place.run(&format!("run --driver llvmpipe {SAMPLE} --filter buffer.set_map.* --filter draw_pixels.format.rgb.* --out out")).says("needs OpenGL 1.2").says("framebuffer objects").says("GL_ARB_pixel_buffer_object");
    let cases = place.results("out").cases;
    let status = |name: &str| cases.iter().find(|case| case.name.ends_with(name)).unwrap().status;
    assert_eq!(
        [status("stipple.draw.whole.window"), status("stipple.draw.whole.fbo")],
        [Pass, Skip]
    );
}

#[test]
fn a_core_only_driver_cannot_run() {
    if !lacks_driver("llvmpipe") {
        Workplace::new()
            .with("MESA_GL_VERSION_OVERRIDE", "4.5FC")
            .run("run --driver llvmpipe")
            .exits(2)
            .says("core");
    }
}

#[test]
fn a_preset_never_runs_on_another_renderer() {
    if !lacks_driver("llvmpipe") {
        Workplace::new()
            .with("VK_ICD_FILENAMES", "/none")
            .run("run --driver zink")
            .exits(2)
            .says("cannot open the driver zink");
    }
}

/// Builds a plugin that needs OSMesa.
fn build_plugin(source: &str, library: &str) -> Option<PathBuf> {
    if lacks_driver("osmesa") || lacks_c_toolchain() {
        return None;
    }
    let source = repository(source);
    let built =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(source.file_name()?).with_extension("so");
    let mut gcc = Command::new("gcc");
    gcc.args(["-Wall", "-Werror", "-shared", "-fPIC", "-o"]).arg(&built);
    Finished::of(gcc.arg("-I").args([repository("runner/include"), source]).arg(library)).exits(0);
    Some(built)
}

/// A place where the library is `plugin.so`.
fn with_plugin(library: &Path) -> Workplace {
    // llvmpipe draws wrongly into the three-byte pixels of the bare framebuffer.
    let place = Workplace::new().with("GALLIUM_DRIVER", "softpipe");
    place.write("plugin.so", std::fs::read(library).unwrap());
    place
}

fn with_quirks(quirks: &str) -> Option<Workplace> {
    static SHIM: LazyLock<Option<PathBuf>> =
        LazyLock::new(|| build_plugin("runner/tests/mesa/shim.c", "-ldl"));
    Some(with_plugin(SHIM.as_ref()?).with("SHIM_QUIRKS", quirks))
}

const RUN: &str = "run --driver plugin:plugin.so --jobs 1 --out out";
const WINDOW: &str = "stipple.draw.whole.window";
const OBJECT: &str = "stipple.draw.whole.fbo";
const MAP: &str = "map.r_to_r.size_max_plus_1.fv";

/// The statuses of a case in each framebuffer and of one that needs the true limit, and the remarks.
fn sample(place: &Workplace) -> ([Status; 3], String) {
    let finished = place.run(&format!("{RUN} --filter {WINDOW} --filter {OBJECT} --filter {MAP}"));
    assert!(finished.code < 2, "{finished:?}");
    let results = place.results("out");
    let status =
        |name: &str| results.cases.iter().find(|case| case.name.ends_with(name)).unwrap().status;
    ([WINDOW, OBJECT, MAP].map(status), results.driver.remarks.join("\n"))
}

#[test]
fn the_example_plugin_runs() {
    if let Some(library) = build_plugin("runner/examples/plugin.c", "-l:libOSMesa.so.8") {
        assert_eq!(sample(&with_plugin(&library)), ([Pass; 3], String::new()));
    }
}

#[rstest]
#[case("later_interface", "version 2 of the interface, and this pixelproof has version 1")]
#[case("refuses", "the plugin gives no context: not today")]
#[case("empty", "none of the entry points")]
#[case("es", "OpenGL ES 3.2, which has no pixel maps")]
fn a_plugin_that_cannot_be_used(#[case] quirks: &str, #[case] message: &str) {
    if let Some(place) = with_quirks(quirks) {
        place.run(RUN).exits(2).says(message);
    }
}

#[rstest]
#[case("libm.so.6", "no pixelproof_plugin_version, so it is no plugin")]
#[case("text.so", "cannot be loaded")]
#[case("absent.so", "absent.so: cannot open")]
#[case("", "comes the library's path")]
fn a_library_that_is_no_plugin(#[case] library: &str, #[case] message: &str) {
    let place = Workplace::new();
    place.write("text.so", "words");
    place.run(&format!("run --driver plugin:{library}")).exits(2).says(message);
}

#[rstest]
#[case("no_version", [Pass, Skip, Pass], "does not begin with a version")]
#[case("version_1_0", [Pass, Skip, Pass], "")]
#[case("lacks:glGetString", [Pass, Skip, Pass], "does not begin with a version")]
#[case("suffixed", [Pass; 3], "")]
#[case("lacks:glScissor lacks:glViewport lacks:glNewList lacks:glPushAttrib", [Pass; 3], "has no glViewport, glScissor")]
#[case("lacks:glClear", [Pass; 3], "has no glClear")]
#[case("ignores:glClear", [Pass; 3], "cleared by drawing")]
#[case("lacks:glGetError", [Pass; 3], "has no glGetError")]
#[case("lacks:glGetIntegerv", [Pass; 3], "has no glGetIntegerv")]
#[case("doubles:glGetIntegerv", [Pass; 3], "")]
#[case("absurd_limits", [Pass; 3], "GL_MAX_PIXEL_MAP_TABLE; by trial it is 256")]
#[case("no_depths", [Pass; 3], "the rest were measured")]
#[case("small", [Pass; 3], "stands in")]
#[case("unowned", [Pass; 3], "stands in")]
#[case("small old", [Skip, Skip, Pass], "the cases that read it are skipped")]
#[case("unowned old", [Skip, Skip, Pass], "the cases that read it are skipped")]
#[case("crashes_on_indices", [Pass; 3], "making a colour-index context")]
#[case("crashes:glRenderbufferStorage", [Pass, Skip, Pass], "making a framebuffer object")]
#[case("crashes:glGetTexLevelParameteriv", [Pass; 3], "measuring the depths of textures")]
#[case("crashes_on_limit:glGetDoublev", [Pass; 3], "calling glGetDoublev")]
fn a_partial_driver_gets_the_most_that_can_be_had(
    #[case] quirks: &str,
    #[case] expected: [Status; 3],
    #[case] remark: &str,
) {
    let Some(place) = with_quirks(quirks) else { return };
    let (statuses, remarks) = sample(&place);
    assert_eq!(statuses, expected, "{remarks}");
    assert!(remarks.contains(remark) && remarks.is_empty() == remark.is_empty(), "{remarks}");
}

#[rstest]
fn a_broken_call_is_not_taken_for_unowned_pixels(
    #[values("glReadPixels", "glClear")] function: &str,
    #[values("", "old")] age: &str,
) {
    if let Some(place) = with_quirks(&format!("ignores:{function} {age}")) {
        let (_, remarks) = sample(&place);
        assert!(!remarks.contains("not owned"), "{remarks}");
    }
}

#[rstest]
#[case("", "1 Pass")]
#[case("unowned", "1 Pass")]
#[case("fixed_size", "1 Skip")]
fn a_window_of_another_size(#[case] quirks: &str, #[case] message: &str) {
    let Some(place) = with_quirks(quirks) else { return };
    place.write(
        "corner.gls",
        "#pragma window 301 203\nglRectf(0, 0, 1, 1);\n\
         glReadPixels(300, 202, 1, 1, GL_RED, GL_UNSIGNED_BYTE, out) => {255};",
    );
    place.run("check --driver plugin:plugin.so corner.gls").exits(0).says(message);
}

#[rstest]
#[case("odd_version", 0, "4.5 \u{FFFD} ES WebGL")]
#[case("lacks:glPixelMapusv", 0, "the driver has no glPixelMapusv")]
#[case("bare_framebuffer", 0, "the framebuffer has no stencil buffer")]
#[case("reads_too_far", 1, "glPolygonStipple reads past the end of its data")]
#[case("writes_too_far", 1, "glGetPolygonStipple writes outside its output")]
fn a_library_with_a_quirk(#[case] quirks: &str, #[case] code: i32, #[case] message: &str) {
    let Some(place) = with_quirks(quirks) else { return };
    let cases = "--filter stipple.replace.* --filter map.r_to_r.size_2.* --filter draw_pixels.format.*.unsigned_byte.window";
    place.run(&format!("{RUN} {cases}")).exits(code).says(message);
}

#[test]
fn a_query_that_gives_an_unset_variable_does_not_pass_by_chance() {
    let Some(place) = with_quirks("gives_unset_variable") else { return };
    let probe = "helper.get_floatv.red_bias";
    place.run(&format!("{RUN} --filter {probe} --filter {WINDOW}")).exits(1).says("1 Pass");
    let cases = place.results("out").cases;
    let detail = cases.into_iter().find(|case| case.name.ends_with(probe)).unwrap().detail.unwrap();
    assert_eq!(detail.observed.parse(), Ok(f32::from_bits(0xC5C5_C5C5)));
}
