//! C reproducers build as their first comment says, and judge the driver of their own platform.

use crate::support::{
    Finished, Workplace, lacks_c_toolchain, lacks_driver, lacks_tool, repository,
};
use pixelproof_oracle::{Profile, Rule};
use pixelproof_suites::Script;
use pixelproof_suites::internal::{Interface, Misbehaviour, Platform, Reproduction, c_program};
use rstest::rstest;
use std::sync::Arc;

/// The name of a call on which the answer depends, and a script.
const MAP: (&str, &str) = (
    "glPixelMapusv",
    "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 2, {9, 65535}); glGetPixelMapfv(GL_PIXEL_MAP_R_TO_R, v);",
);
const ERROR: (&str, &str) = ("glPixelStorei", "glPixelStorei(GL_PACK_ALIGNMENT, 3); glGetError();");
const OFFSCREEN: (&str, &str) = (
    "glClearColor",
    "glClearColor(1, 0, 1, 1); glBindFramebuffer(GL_FRAMEBUFFER, 1); glClear(GL_COLOR_BUFFER_BIT);
     glReadPixels(63, 63, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, v);",
);
const LARGE: (&str, &str) = (
    "glDrawPixels",
    "#pragma window 301 203
     glDisable(GL_DITHER); glWindowPos2i(0, 0);
     glDrawPixels(301, 203, GL_RGBA, GL_UNSIGNED_BYTE, {repeat(255, 100000), 0, repeat(255, 144411)});
     glReadPixels(0, 0, 301, 203, GL_RGBA, GL_FLOAT, v);",
);
const MAPPED: (&str, &str) = (
    "glPixelMapusv",
    "glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 1, {65535}); glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
     glBufferData(GL_PIXEL_PACK_BUFFER, 4, {1, 2, 3, 4}, GL_STREAM_READ);
     glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, 2); glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);",
);
const SHADED: (&str, &str) = (
    "glRectf",
    "#pragma samples 4
     glUseProgram(1); glRectf(-1, -1, 1, 1); glReadPixels(5, 9, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, v);",
);
const ATTACHED: (&str, &str) = (
    "glTexSubImage2D",
    "glBindTexture(GL_TEXTURE_2D, 1);
     glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, {0, 0, 0, 0});
     glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, {255, 0, 255, 255});
     glBindFramebuffer(GL_FRAMEBUFFER, 2);
     glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
     glReadPixels(0, 0, 1, 1, GL_RGBA, GL_HALF_FLOAT, v);",
);
const FRONT: (&str, &str) = (
    "glDrawBuffer",
    "SwapBuffers(); glDrawBuffer(GL_FRONT); glClearColor(1, 0, 1, 1); glClear(GL_COLOR_BUFFER_BIT);
     glReadBuffer(GL_FRONT); glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, v);",
);

fn program(script: &str, platform: &Platform, misbehaviour: Misbehaviour) -> Option<String> {
    c_program(&Reproduction {
        script: &script.parse::<Script>().unwrap(),
        errors: &[],
        misbehaviour,
        wrong_at: Some(400_000),
        may_keep_pointer: false,
        rule: Rule::Completes,
        title: "A title */ with \u{1B} and ??/",
        profile: &Arc::new(Profile::default()),
        platform,
    })
}

fn on(interface: Interface) -> Platform {
    let environment = [("LIBGL_ALWAYS_SOFTWARE", "1"), ("GALLIUM_DRIVER", "llvmpipe")];
    let environment = environment.map(|(name, value)| (name.into(), value.into())).into();
    Platform {
        is_windows: interface == Interface::Wgl,
        interface,
        environment,
        ..Platform::default()
    }
}

/// Builds the program with the command in its first comment, and with warnings as errors.
fn build(place: &Workplace, compiler: &str, source: &str) {
    place.write("THIS_FILE.c", source);
    let command = source.split_once("gcc ").unwrap().1.split_once(" &&").unwrap().0;
    Finished::of(&mut place.tool(compiler, &format!("-Wall -Wextra -Werror {command}"))).exits(0);
}

fn run(place: &Workplace, source: &str, arguments: &str) -> Finished {
    build(place, "gcc", source);
    let mut command = place.tool(place.path("a.out"), arguments);
    if source.contains("GL/glx.h") {
        command = place.tool("xvfb-run", "-a -s");
        command.args(["-screen 0 640x480x24", "./a.out"]);
    }
    Finished::of(&mut command)
}

fn build_library(place: &Workplace, source: &str, name: &str) {
    let mut gcc = place.tool("gcc", &format!("-shared -fPIC -o {name} -I"));
    gcc.args([repository("runner/include"), repository(source)]);
    Finished::of(gcc.args(["-l:libOSMesa.so.8", "-ldl"])).exits(0);
}

#[rstest]
#[case::map(Interface::Egl(None), MAP)]
#[case::error(Interface::Egl(None), ERROR)]
#[case::offscreen(Interface::Egl(None), OFFSCREEN)]
#[case::large(Interface::Egl(None), LARGE)]
#[case::mapped(Interface::Egl(None), MAPPED)]
#[case::shaded(Interface::Egl(None), SHADED)]
#[case::attached(Interface::Egl(None), ATTACHED)]
#[case::glx(Interface::Glx, FRONT)]
#[case::osmesa(Interface::OsMesa(None), LARGE)]
#[case::plugin(Interface::Plugin("./a \"b\".so".into()), LARGE)]
fn a_program_passes_on_mesa_and_fails_without_one_of_its_calls(
    #[case] interface: Interface,
    #[case] script: (&str, &str),
) {
    let place = Workplace::new();
    let is_lacking = match interface {
        Interface::Glx => lacks_tool("xvfb-run"),
        Interface::Egl(_) => lacks_driver("llvmpipe"),
        _ => lacks_driver("osmesa"),
    };
    if is_lacking || lacks_c_toolchain() {
        return;
    }
    if let Interface::Plugin(name) = &interface {
        build_library(&place, "runner/examples/plugin.c", "plugin.so");
        std::fs::rename(place.path("plugin.so"), place.path(name)).unwrap();
    }
    let (call, script) = script;
    let source = program(script, &on(interface), Misbehaviour::WrongAnswer).unwrap();
    assert!(source.len() < 40_000, "{} bytes", source.len());
    run(&place, &source, "").exits(0).says("renderer: llvmpipe");
    let (start, end) = source.rsplit_once(&format!("    {call}(")).unwrap();
    run(&place, &format!("{start}    if (!WIDTH) {call}({end}"), "").exits(1);
}

#[rstest]
#[case("reads_too_far", -1)]
#[case("writes_too_far", 1)]
fn a_findings_program_loads_the_library_that_had_the_fault(#[case] quirk: &str, #[case] code: i32) {
    if lacks_driver("osmesa") || lacks_tool("gcc") {
        return;
    }
    let place = Workplace::new().with("SHIM_QUIRKS", quirk);
    build_library(&place, "runner/tests/mesa/shim.c", "shim.so");
    place.write("a.gls", "glPolygonStipple({repeat(0x55, 128)}); glGetPolygonStipple(mask);");
    place.run("check --driver plugin:shim.so a.gls --out out").exits(1);
    let source = place.results("out").findings.remove(0).c_program.unwrap();
    let elsewhere = Workplace::new().with("SHIM_QUIRKS", quirk);
    run(&elsewhere, &source, "").exits(code);
    build_library(&elsewhere, "runner/examples/plugin.c", "sound.so");
    run(&elsewhere, &source, "./sound.so").exits(0);
    run(&elsewhere, &source, "absent.so").exits(2).says("absent.so");
}

#[test]
fn a_program_for_egl_runs_on_a_plugin_that_is_preloaded() {
    if lacks_driver("osmesa") || lacks_c_toolchain() {
        return;
    }
    let place = Workplace::new().with("SHIM_QUIRKS", "writes_too_far");
    build_library(&place, "runner/tests/mesa/shim.c", "shim.so");
    let source =
        program("glGetPolygonStipple(v);", &on(Interface::Egl(None)), Misbehaviour::WrongAnswer);
    build(&place, "gcc", &source.unwrap());
    let mut command = place.tool(place.path("a.out"), "");
    Finished::of(command.env("LD_PRELOAD", "./shim.so")).exits(1).says("outside the output");
}

#[rstest]
#[case(Interface::Wgl, Misbehaviour::Hang)]
#[case(Interface::Plugin("C:\\a.dll".into()), Misbehaviour::Crash)]
#[case(Interface::OsMesa(None), Misbehaviour::WrongAnswer)]
fn a_program_for_windows_builds(#[case] interface: Interface, #[case] misbehaviour: Misbehaviour) {
    let compiler = "x86_64-w64-mingw32-gcc";
    // Only the job that tests Windows has it.
    if std::process::Command::new(compiler).arg("--version").output().is_err() {
        return;
    }
    let platform = Platform { is_windows: true, ..on(interface) };
    build(&Workplace::new(), compiler, &program(LARGE.1, &platform, misbehaviour).unwrap());
}

#[test]
fn a_program_for_macos_builds_and_says_that_it_cannot_run_here() {
    if !lacks_tool("gcc") {
        let source = program(ERROR.1, &on(Interface::Cgl), Misbehaviour::WrongAnswer).unwrap();
        let source = source.replacen(" &&", " -ldl &&", 1);
        run(&Workplace::new(), &source, "").exits(2).says("OpenGL.framework");
    }
}

#[rstest]
#[case(Interface::Egl(None), false)]
#[case(Interface::Glx, true)]
#[case(Interface::OsMesa(None), true)]
fn colour_indices_need_a_platform_that_has_them(#[case] interface: Interface, #[case] has: bool) {
    let script = "#pragma color_index\nglGetError();";
    let source = program(script, &on(interface), Misbehaviour::WrongAnswer);
    assert_eq!(source.is_some_and(|source| source.contains("IS_INDEXED = 1")), has);
}

#[test]
fn two_images_of_one_size_lie_at_one_address_as_in_the_run() {
    let script =
        "glPolygonStipple({repeat(1, 128)}); glPolygonStipple({repeat(2, 128)}); glGetError();";
    let source = program(script, &on(Interface::Glx), Misbehaviour::WrongAnswer).unwrap();
    assert_eq!(source.matches("glPolygonStipple(at_page_end(").count(), 2);
}
