//! Each way to reach a driver, and drivers that are old, partial or of the wrong kind.

use crate::suite::baseline;
use crate::support::{Finished, Workplace, lacks_driver, lacks_tool, repository};
use pixelproof_reports::Status;
use rstest::rstest;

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
        command.args(["-s", "-screen 0 640x480x24", env!("CARGO_BIN_EXE_pixelproof")]);
    }
    Finished::of(command.args(args.split(' ')).arg(baseline)).exits(0).says("ExpectedFail");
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
        [Status::Pass, Status::Skip]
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

#[rstest]
#[case("es", 2, "OpenGL ES 3.2, which has no pixel maps")]
#[case("no_version", 2, "does not begin with a version")]
#[case("odd_version", 0, "4.5 \u{FFFD} ES WebGL")]
#[case("lacks_function", 0, "the driver has no glPixelMapusv")]
#[case("bare_framebuffer", 0, "the framebuffer has no stencil buffer")]
#[case("reads_too_far", 1, "glPolygonStipple crashes")]
#[case("writes_too_far", 1, "glGetPolygonStipple writes outside its output")]
fn a_library_with_a_quirk(#[case] quirk: &str, #[case] code: i32, #[case] message: &str) {
    if lacks_driver("osmesa") || lacks_tool("gcc") {
        return;
    }
    // llvmpipe draws wrongly into the three-byte pixels of the bare framebuffer.
    let place = Workplace::new().with("SHIM_QUIRK", quirk).with("GALLIUM_DRIVER", "softpipe");
    Finished::of(
        place
            .tool("gcc", "-shared -fPIC -o shim.so")
            .arg(repository("runner/tests/mesa/shim.c"))
            .arg("-ldl"),
    )
    .exits(0);
    let cases = "--filter stipple.replace.* --filter map.r_to_r.size_2.* --filter draw_pixels.format.*.unsigned_byte.window";
    place.run(&format!("run --driver osmesa:shim.so {cases}")).exits(code).says(message);
}
