//! One fault gives one finding, with a short reproducer, whichever command finds it.

use crate::drivers::HOSTILE;
use crate::support::{Workplace, lacks_c_toolchain, lacks_driver};
use crate::{trial, workplace};
use libtest_mimic::Trial;
use pixelproof_reports::Status;
use pixelproof_reports::internal::{Results, Severity};

fn is_one_finding(driver: &str, filter: &str, title: &str) {
    let place = workplace();
    let filters = filter.replace(' ', " --filter ");
    place.run(&format!("run --driver osmesa:{driver} --filter {filters} --out out")).exits(1);
    let results = place.results("out");
    assert_eq!(
        results.findings.iter().map(|finding| finding.title.as_str()).collect::<Vec<_>>(),
        [title]
    );
    let finding = &results.findings[0];
    assert_eq!(
        finding.cases.len(),
        results.cases.iter().filter(|case| case.status.is_failure()).count()
    );
    // A copy under two modes needs a source, a texture, and both modes set and set back.
    assert!(finding.script.lines().count() <= 9, "{}", finding.script);

    let script = format!("out/findings/{}.gls", finding.name);
    let checked = place.run(&format!("check --driver osmesa:{driver} {script}")).exits(1);
    assert!(checked.stdout.contains("No file was written"), "{}", checked.stdout);
    place.run(&format!("check --driver oracle {script}")).exits(0);
    // Mesa has none of these faults, so it is the sound driver here.
    if !lacks_driver("llvmpipe") && !lacks_c_toolchain() {
        place.run_c(&format!("out/findings/{}.c", finding.name)).exits(0);
    }
}

/// Cases that each of the four faults of the driver "faulty" fails.
const FOUR_FAULTS: &str = "run --driver osmesa:faulty --filter map.a_to_a.endpoints.* \
    --filter map.r_to_r.endpoints.* --filter map.i_to_i.size_* --filter stipple.pack.* \
    --filter copy_pixels.transfer.*bias*";

fn headings(results: &Results) -> Vec<(&str, &str, &[String])> {
    results.findings.iter().map(|it| (&*it.name, &*it.title, &*it.cases)).collect()
}

fn findings_are_ranked_and_the_same_for_any_jobs_and_shards() {
    let place = workplace();
    place.run(&format!("{FOUR_FAULTS} --jobs 1 --out one")).exits(1);
    let one = place.results("one");
    let ranks: Vec<_> = one.findings.iter().map(|it| (it.severity, it.function.as_str())).collect();
    assert_eq!(ranks.len(), 4, "{:?}", headings(&one));
    assert!(ranks.is_sorted_by_key(|(severity, _)| *severity));
    assert_eq!(ranks[3], (Severity::MissingError, "glPixelMapuiv"));
    assert!(one.findings.iter().all(|finding| !finding.is_cut_short));

    place.run(&format!("{FOUR_FAULTS} --jobs 3 --out three")).exits(1);
    assert_eq!(one.findings, place.results("three").findings);
    assert_eq!(headings(&one), headings(&merged(&place, FOUR_FAULTS, 3)));
}

fn merged(place: &Workplace, run: &str, count: usize) -> Results {
    let shards: Vec<String> = (1..=count).map(|index| index.to_string()).collect();
    for index in &shards {
        place.run(&format!("{run} --shard {index}/{count} --out {index}"));
    }
    place.run(&format!("report {} --out merged", shards.join(" "))).exits(0);
    place.results("merged")
}

/// No shard has all the ways in which these faults show.
fn a_merge_joins_what_shards_see_apart() {
    for run in [
        "run --driver osmesa:unpacking_ignores_skip_rows --filter stipple.unpack.* --filter bitmap.store.*",
        "run --driver osmesa:truncates_store_modes --filter store.*alignment* --filter store.*row*",
    ] {
        let place = workplace();
        place.run(&format!("{run} --out whole")).exits(1);
        let (whole, merged) = (place.results("whole"), merged(&place, run, 16));
        let apart = (1..=16).flat_map(|index| place.results(&index.to_string()).findings);
        assert!(apart.into_iter().any(|it| it.name != whole.findings[0].name));
        assert_eq!(headings(&whole), headings(&merged));
    }
}

/// Another release may describe its causes in other words.
fn a_shard_opens_whole_with_causes_that_are_not_understood() {
    let place = workplace();
    place.run(&format!("{FOUR_FAULTS} --shard 1/2 --out shard")).exits(1);
    let mut shard = place.results("shard");
    assert!(shard.findings.iter().all(|finding| !finding.causes.is_empty()));
    shard.findings.iter_mut().for_each(|it| it.causes = vec![serde_json::json!({"cause": 7})]);
    place.write("other.json", serde_json::to_string(&shard).unwrap());
    place.run("report other.json --out merged").exits(0);
    assert_eq!(place.results("merged").findings, shard.findings);
}

fn listed_failures_are_not_reduced() {
    let place = workplace();
    place.run(&format!("{FOUR_FAULTS} --out first")).exits(1);
    place.run(&format!("{FOUR_FAULTS} --baseline first/known-findings.csv --out again")).exits(0);
    let (first, again) = (place.results("first"), place.results("again"));
    assert!(again.findings.iter().all(|finding| finding.is_cut_short));
    assert_eq!(headings(&first), headings(&again));
}

fn a_long_script_is_abridged_to_its_fault() {
    let place = workplace();
    let idle = "glPixelZoom(2, 2)\n".repeat(1500);
    let fault = "glPixelStoref(GL_PACK_ROW_LENGTH, 2.75)\n";
    place.write("long.gls", format!("{idle}{fault}{idle}glGetIntegerv(GL_PACK_ROW_LENGTH, value)"));
    let finished = place.run("check --driver osmesa:truncates_store_modes long.gls --out out");
    finished.exits(1).says("of its 3002 calls show how");
    let results = place.results("out");
    assert_eq!(results.cases[0].detail.as_ref().unwrap().line, Some(3002));
    assert_eq!(results.findings[0].script.lines().count(), 2);
}

fn a_sweep_finds_one_planted_value() {
    let place = workplace();
    place
        .run("sweep --driver osmesa:has_one_wrong_value --input ushort --map I_TO_G --out out")
        .exits(1);
    let results = place.results("out");
    assert_eq!((results.sweeps[0].inputs, results.sweeps[0].violations), (65536, 1));
    assert!(
        results.sweeps[0].examples[0]
            .starts_with("glPixelMapusv(GL_PIXEL_MAP_I_TO_G, 1, {12345});")
    );
    assert_eq!(results.findings.len(), 1);
}

fn every_run_finds_one_planted_value() {
    workplace()
        .run("run --driver osmesa:has_one_wrong_value --filter map.b_to_b.every_ushort")
        .exits(1)
        .says("map.color_value");
}

fn a_sweep_finds_the_table_that_crashes() {
    let place = workplace();
    place
        .run("sweep --driver osmesa:aborts_on_one_value --input ushort --map R_TO_R --out out")
        .exits(1);
    let finding = &place.results("out").findings[0];
    assert!(finding.status == Status::Crash && finding.script.contains("12345"), "{finding:?}");
}

fn a_sweep_measures_rounding() {
    for (driver, is_down) in [("truncates_coarsely", true), ("rounds_up", false)] {
        let place = workplace();
        place
            .run(&format!("sweep --driver osmesa:{driver} --input ushort --map R_TO_R --out out"))
            .exits(0);
        let rounding = place.results("out").sweeps[0].readbacks[1].rounding;
        assert!(rounding.samples > 60_000);
        assert_eq!(if is_down { rounding.down } else { rounding.up }, rounding.samples);
    }
}

fn fuzzing_finds_a_fault_and_repeats_itself() {
    let place = workplace();
    for (out, jobs) in [("one", 1), ("two", 3)] {
        place.run(&format!("fuzz --driver osmesa:copy_starts_a_column_late --seed 3 --sequences 256 --jobs {jobs} --out {out}")).exits(1);
    }
    let (one, two) = (place.results("one"), place.results("two"));
    assert!(one.findings.iter().all(|finding| finding.script.contains("glCopyPixels")));
    assert_eq!((one.fuzz, one.findings), (two.fuzz, two.findings));
}

fn a_drivers_text_stays_text() {
    let place = workplace();
    let finished =
        place.run("run --driver osmesa:hostile --filter map.a_to_a.endpoints.* --out out").exits(1);
    assert!(
        finished.stdout.contains("alert(1)") && !finished.stdout.contains(['\u{1B}', '\u{202E}'])
    );
    let results = place.results("out");
    assert_eq!(results.driver.renderer, HOSTILE);
    assert!(!place.read("out/index.html").contains("<script>alert"));
    if !lacks_driver("llvmpipe") && !lacks_c_toolchain() {
        place.run_c(&format!("out/findings/{}.c", results.findings[0].name)).exits(0);
    }
}

pub fn trials() -> Vec<Trial> {
    #[rustfmt::skip]
    let faults = [
        ("copy_ignores_alpha_bias", "copy_pixels.transfer.*", "glCopyPixels ignores ALPHA_BIAS"),
        ("stipple_ignores_lsb_first", "stipple.*", "glPolygonStipple ignores UNPACK_LSB_FIRST"),
        ("read_ignores_depth_scale", "read_pixels.transfer.*depth* read_pixels.under.depth_*",
            "glReadPixels ignores DEPTH_SCALE for DEPTH_COMPONENT data"),
        ("read_floats_are_not_swapped", "read_pixels.*swap_bytes.rgba.* read_pixels.*swap_bytes.depth*",
            "glReadPixels ignores PACK_SWAP_BYTES"),
        ("bias_comes_before_scale", "copy_tex_sub_image_1d.transfer.*",
            "glCopyTexSubImage1D applies the bias before the scale under scale and bias"),
        ("bgr_is_unpacked_as_rgb", "tex_image_2d.format.bgr*", "glTexImage2D takes BGR for RGB"),
        ("draw_drops_the_last_row", "draw_pixels.format.rgba.* read_pixels.format.rgb.*",
            "glDrawPixels leaves out the last row"),
        ("sub_image_ignores_its_offset", "tex_sub_image_2d.format.rgb*",
            "glTexSubImage2D ignores its yoffset argument"),
        ("bitmap_does_not_advance_y", "bitmap.advance*",
            "glBitmap ignores its ymove argument as it sets the raster position"),
        ("draw_caches_across_a_scale", "draw_pixels.history.*",
            "glDrawPixels uses the state or data of its previous call under scale and bias"),
        ("setting_green_sets_blue", "map.g_to_g.*", "glPixelMapfv changes B_TO_B_SIZE for G_TO_G"),
        ("pop_keeps_index_offset", "stack.*", "glPopAttrib does not restore INDEX_OFFSET"),
        ("one_is_not_the_largest_uint", "map.a_to_a.*points*",
            "glGetPixelMapuiv does not convert 0.0 and 1.0 exactly for A_TO_A"),
        ("map_query_takes_any_name", "error.map_enum.*",
            "glGetPixelMapusv raises no INVALID_ENUM for an unknown name"),
        // A mode that is cut short gives wrong values, spurious errors and missing ones.
        ("truncates_store_modes", "store.*alignment* store.*row*",
            "glPixelStoref truncates its argument with a fraction"),
        ("stipple_query_is_silent_in_a_primitive", "error.* after.*stipple*",
            "glGetPolygonStipple raises no INVALID_OPERATION for a misplaced call between glBegin and glEnd"),
        ("takes_any_alignment", "store.* list.error.*",
            "glPixelStorei raises no INVALID_VALUE for a value out of range of PACK_ALIGNMENT and others"),
        ("listed_bitmap_ignores_row_length", "bitmap.pair.row_length.*",
            "glBitmap ignores UNPACK_ROW_LENGTH in a display list"),
        ("draw_moves_the_raster_position", "draw_pixels.history.* draw_pixels.list.*",
            "glDrawPixels changes the raster position for the next image"),
        ("unpacking_ignores_skip_rows", "stipple.unpack.* bitmap.store.*",
            "glPolygonStipple ignores UNPACK_SKIP_ROWS"),
        ("texture_query_ignores_skip_images", "get_tex_image.under.volume.*",
            "glGetTexImage ignores PACK_SKIP_IMAGES for TEXTURE_3D"),
        ("list_unbinds_the_buffer", "list.*buffer*", "glCallList changes PIXEL_UNPACK_BUFFER_BINDING"),
        ("map_query_halves", "map.r_to_r.*", "glGetPixelMapuiv halves the values"),
        ("map_query_writes_a_byte_too_many", "map.r_to_r.*", "glGetPixelMapusv writes outside its output"),
    ];
    let mut trials = Vec::from(faults.map(|(driver, filter, title)| {
        trial(format!("one_finding_for_{driver}"), move || is_one_finding(driver, filter, title))
    }));
    trials.extend([
        trial(
            "findings_are_ranked_and_the_same_for_any_jobs_and_shards",
            findings_are_ranked_and_the_same_for_any_jobs_and_shards,
        ),
        trial("a_merge_joins_what_shards_see_apart", a_merge_joins_what_shards_see_apart),
        trial(
            "a_shard_opens_whole_with_causes_that_are_not_understood",
            a_shard_opens_whole_with_causes_that_are_not_understood,
        ),
        trial("listed_failures_are_not_reduced", listed_failures_are_not_reduced),
        trial("a_long_script_is_abridged_to_its_fault", a_long_script_is_abridged_to_its_fault),
        trial("a_sweep_finds_one_planted_value", a_sweep_finds_one_planted_value),
        trial("every_run_finds_one_planted_value", every_run_finds_one_planted_value),
        trial("a_sweep_finds_the_table_that_crashes", a_sweep_finds_the_table_that_crashes),
        trial("a_sweep_measures_rounding", a_sweep_measures_rounding),
        trial("fuzzing_finds_a_fault_and_repeats_itself", fuzzing_finds_a_fault_and_repeats_itself),
        trial("a_drivers_text_stays_text", a_drivers_text_stays_text),
    ]);
    trials
}
