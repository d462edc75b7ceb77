//! A driver with one broken helper call gets a finding for that call, and keeps its other verdicts.

use crate::doubles::tampering::On;
use crate::doubles::{Tamper, Tampered};
use crate::{trial, workplace};
use libtest_mimic::Trial;
use pixelproof::oracle::Call::*;
use pixelproof::oracle::{Profile, Source, gl};
use pixelproof::{Driver, Reference};
use pixelproof_reports::Status;
use pixelproof_reports::internal::{CaseResult, Results};

/// A few cases of each kind of subject, and every probe.
const CASES: &str = "--filter map.r_to_r.size_?.* --filter map.r_to_r.size_query.* --filter map.i_to_i.values.* --filter helper.* \
    --filter stipple.draw.*.window --filter read_pixels.format.*.unsigned_short.* \
    --filter copy_pixels.zoom.clipped.* --filter draw_pixels.placement.*.rgba.unsigned_byte.* \
    --filter tex_image_2d.format.rgb.* --filter initial.map.r_to_r.* --jobs 1 --out out";

const RAISE: pixelproof::oracle::Call = Scissor { x: 0, y: 0, width: -1, height: 0 };

/// The driver `HOW.CALL`, with `+` for each space in the call's description.
pub fn open(name: &str) -> Option<Box<dyn Driver>> {
    let (how, what) = name.split_once('.')?;
    let on = On(what.replace('+', " ").leak());
    let tamper: Tamper = match how {
        "ignores" => on.when(|_| true, |_, _, _| {}),
        "refuses" => on.does(|gl, _, _| drop(gl.send(&RAISE))),
        "leaks" => on.also(|_| Some(RAISE)),
        "garbles" => on.returns(|value| value + 3.0),
        "aborts" => on.does(|_, _, _| std::process::abort()),
        "dereferences" => on.does(|gl, call, observation| {
            assert!(!matches!(call.source(), Some((_, Source::Offset(1..)))));
            gl.pass(call, observation);
        }),
        "disturbs" => on.also(|_| Some(PixelTransferf { pname: gl::DEPTH_BIAS, param: 0.5 })),
        "maps_stencil" => on.also(|_| Some(PixelTransferf { pname: gl::MAP_STENCIL, param: 1.0 })),
        "lacks" => {
            let mut profile = Profile::default();
            profile.missing_functions.extend(what.split('+').map(str::to_owned));
            return Some(Box::new(Reference::new(profile)));
        }
        _ => return None,
    };
    Some(Box::new(Tampered::new(tamper)))
}

fn run(driver: &str, code: i32) -> Results {
    let place = workplace();
    place.run(&format!("run --driver osmesa:{driver} {CASES}")).exits(code);
    place.results("out")
}

fn others<'a>(results: &'a Results, function: &'a str) -> impl Iterator<Item = &'a CaseResult> {
    let cases = results.cases.iter().filter(|case| !case.name.contains(".helper."));
    cases.filter(move |case| case.subject.as_deref() != Some(function))
}

fn is_gone_round(driver: &str) {
    let results = run(driver, 1);
    let function = driver.split(['.', '+']).nth(1).unwrap();
    let titles: Vec<_> = results.findings.iter().map(|finding| &finding.title).collect();
    assert!((1..=3).contains(&titles.len()), "{titles:#?}");
    assert!(results.findings.iter().all(|finding| finding.function == function), "{titles:#?}");
    let changed: Vec<_> = others(&results, function)
        .filter(|case| case.status != Status::Pass || case.is_flaky)
        .collect();
    assert!(changed.is_empty(), "{:#?}", changed.first());
    assert!(others(&results, function).count() > 80);
}

fn a_case_with_no_way_left_is_skipped_for_the_finding() {
    let results = run("ignores.glGetTexImage", 1);
    let [finding] = &results.findings[..] else { panic!("{:#?}", results.findings) };
    let (textures, rest): (Vec<_>, Vec<_>) =
        others(&results, "glGetTexImage").partition(|case| case.name.contains(".tex_image_2d."));
    assert!(!textures.is_empty() && rest.iter().all(|case| case.status == Status::Pass));
    for case in textures {
        assert_eq!((case.status, case.blocked_by.as_ref()), (Status::Skip, Some(&finding.name)));
    }
}

fn a_helper_that_was_gone_round_is_reported_though_its_case_is_not_chosen() {
    // With one job, the process that ran the probes runs every case.
    for jobs in [1, 2] {
        let (place, cases) = (workplace(), "--filter map.r_to_r.size_2.* --out out");
        place
            .run(&format!("run --driver osmesa:refuses.glGetBooleanv --jobs {jobs} {cases}"))
            .exits(0);
        let results = place.results("out");
        assert!(
            results
                .cases
                .iter()
                .all(|case| case.status == Status::Pass && case.name.contains(".size_2."))
        );
        assert_eq!(results.findings[0].function, "glGetBooleanv");
    }
}

fn one_death_on_an_offset_stands_for_all() {
    let place = workplace();
    place.run("run --driver osmesa:dereferences.glPixelMapusv --function glPixelMapusv --filter buffer.* --out out").exits(1);
    let results = place.results("out");
    let crashed = results.cases.iter().filter(|case| case.status == Status::Crash);
    assert_eq!(
        Vec::from_iter(crashed.map(|case| &case.name)),
        ["pixelproof.helper.pixel_mapusv.buffer"]
    );
    assert!(
        results
            .cases
            .iter()
            .any(|case| case.blocked_by.as_ref() == Some(&results.findings[0].name))
    );
}

fn a_script_does_not_fail_for_a_closing_check() {
    let place = workplace();
    place.write("set.gls", "glPixelStorei(GL_PACK_ALIGNMENT, 2)");
    place.write("ask.gls", "glGetBooleanv(GL_MAP_COLOR, value)");
    place.run("check --driver osmesa:refuses.glGetBooleanv set.gls").exits(0);
    place.run("check --driver osmesa:refuses.glGetBooleanv ask.gls").exits(1);
}

fn a_wrong_initial_state_fails_only_the_cases_about_it() {
    let results = run("starts_with_a_red_map", 1);
    let wrong: Vec<_> = results.cases.iter().filter(|case| case.status != Status::Pass).collect();
    assert!(wrong.iter().any(|case| case.name.contains(".initial.map.r_to_r.")));
    assert!(
        wrong
            .iter()
            .all(|case| case.name.contains(".initial.") || case.name.contains(".helper.get_")),
        "{wrong:#?}"
    );
}

fn the_way_round_a_clear_is_under_no_transfer_mode() {
    let place = workplace();
    // glDrawPixels has a fault of its own here, which these cases would not meet with a glClear.
    let run = "run --driver osmesa:ignores_clear_and_draw_maps --filter read_pixels.after_clear.*";
    place.run(&format!("{run} --out out")).exits(0);
    assert!(place.results("out").cases.iter().all(|case| case.status == Status::Pass));
}

fn cases_get_new_contexts_where_undoing_them_does_harm() {
    let results = run("loses_reused_textures", 1);
    let wrong = results.cases.iter().filter(|case| case.status.is_failure() || case.is_flaky);
    assert_eq!(
        Vec::from_iter(wrong.map(|case| &case.name)),
        ["pixelproof.helper.delete_textures.name_reused"]
    );
    assert_eq!(results.findings[0].function, "glDeleteTextures");
}

fn a_missing_function_skips_only_what_cannot_do_without_it() {
    let missing = "glNewList glEndList glCallList glDeleteLists glPushAttrib glPopAttrib glClear \
        glGetFloatv glGetBooleanv glRasterPos2f glRectf glRecti glPixelMapfv \
        glDeleteTextures glWindowPos2i glPixelStorei";
    let results =
        run(&format!("lacks.{}", missing.split_whitespace().collect::<Vec<_>>().join("+")), 0);
    for case in results.cases.iter().filter(|case| !case.name.contains(".helper.")) {
        // A case about what a display list does cannot do without one.
        let is_lacking = [".compile", ".list."].iter().any(|part| case.name.contains(part))
            || missing.split_whitespace().any(|name| case.subject.as_deref() == Some(name));
        assert_eq!(case.status, if is_lacking { Status::Skip } else { Status::Pass }, "{case:?}");
    }
}

pub fn trials() -> Vec<Trial> {
    let drivers = [
        "refuses.glGetBooleanv+UNPACK_SWAP_BYTES",
        "ignores.glGetIntegerv",
        "garbles.glGetFloatv",
        "aborts.glGetDoublev",
        "ignores.glGetError",
        "ignores.glClear",
        "ignores.glWindowPos2i",
        "disturbs.glRasterPos2f",
        "disturbs.glGetPolygonStipple",
        "maps_stencil.glPixelMapfv+PIXEL_MAP_S_TO_S",
        "garbles.glReadPixels+RGBA+UNSIGNED_BYTE",
        "leaks.glDrawPixels",
        "ignores.glDrawPixels",
        "ignores.glPixelStorei",
    ];
    let mut trials = Vec::from(
        drivers.map(|driver| trial(format!("helper::{driver}"), move || is_gone_round(driver))),
    );
    trials.extend(crate::named_trials![
        a_case_with_no_way_left_is_skipped_for_the_finding,
        a_helper_that_was_gone_round_is_reported_though_its_case_is_not_chosen,
        one_death_on_an_offset_stands_for_all,
        a_script_does_not_fail_for_a_closing_check,
        a_wrong_initial_state_fails_only_the_cases_about_it,
        cases_get_new_contexts_where_undoing_them_does_harm,
        the_way_round_a_clear_is_under_no_transfer_mode,
        a_missing_function_skips_only_what_cannot_do_without_it,
    ]);
    trials
}
