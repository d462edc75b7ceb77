use pixelproof_oracle::Profile;
use pixelproof_oracle::internal::Aspect::{self, *};
use pixelproof_suites::internal::all_cases;
use pixelproof_suites::{Case, Script, cases};
use rstest::rstest;

#[test]
fn names_are_sorted_unique_and_plain() {
    assert!(all_cases().is_sorted_by(|a, b| a.name() < b.name()));
    for name in all_cases().iter().map(|case| case.name()) {
        let is_plain =
            name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'.'));
        assert!(is_plain && name.starts_with("pixelproof.") && !name.contains(".."), "{name}");
    }
}

/// Users' baselines name cases, so a name that has been released must stay in the default run. A
/// line of the file stands for each choice of one word between each two dots.
#[test]
fn no_released_name_goes() {
    let mut count = 0;
    for line in include_str!("released_names.txt").lines() {
        let names = line.split('.').fold(vec!["pixelproof".to_owned()], |names, words| {
            let longer = |name| words.split('|').map(move |word| format!("{name}.{word}"));
            names.iter().flat_map(longer).collect()
        });
        count += names.len();
        for name in names {
            assert!(cases().binary_search_by(|case| case.name().cmp(&name)).is_ok(), "{name}");
        }
    }
    assert_eq!(count, 31_144);
}

#[test]
fn the_thorough_cases_are_those_beyond_the_default_run() {
    let default = all_cases().iter().filter(|case| !case.is_thorough());
    assert!(default.map(Case::name).eq(cases().iter().map(Case::name)));
    assert!(all_cases().len() > 2 * cases().len());
}

#[test]
fn a_name_leads_to_its_file() {
    let is_image_call = |word: &str| word.ends_with("_pixels") || word.contains("tex_");
    for case in all_cases() {
        let words: Vec<&str> = case.name().split('.').skip(1).collect();
        let file = case.source_file().replace('\\', "/");
        let file = file.rsplit_once("src/cases/").unwrap().1.trim_end_matches(".rs");
        let leads = match file.split_once('/') {
            None => file == words[0],
            Some((folder, topic)) => {
                (folder == words[0] || folder == "image" && is_image_call(words[0]))
                    && (words[1].starts_with(topic) || topic == "assorted")
            }
        };
        assert!(leads, "{} is made in {file}.rs", case.name());
    }
}

#[test]
fn every_case_prints_as_a_script_that_parses_back() {
    let profile = Profile::default();
    for case in cases() {
        let script = case.script(&profile).unwrap();
        let parsed: Script = script.to_string().parse().unwrap();
        // NaN is not equal to itself, so the calls are compared by their bits.
        assert!(
            parsed == script
                || format!("{:?}", parsed.calls().collect::<Vec<_>>())
                    == format!("{:?}", script.calls().collect::<Vec<_>>()),
            "{}",
            case.name()
        );
    }
}

#[test]
fn sizes_follow_the_drivers_limit() {
    let case = cases()
        .iter()
        .find(|case| case.name() == "pixelproof.map.r_to_r.size_max_plus_1.usv")
        .unwrap();
    let mut profile = Profile::default();
    profile.max_pixel_map_table = 65536;
    assert!(
        case.script(&profile)
            .unwrap()
            .to_string()
            .contains("glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 65537, {")
    );
    profile.max_pixel_map_table = i32::MAX;
    assert!(case.script(&profile).unwrap_err().to_string().contains("too large to fill"));
}

#[test]
fn each_subject_is_among_its_cases_calls() {
    let profile = Profile::default();
    for case in cases().iter().chain(all_cases().iter().step_by(7)) {
        let script = case.script(&profile).unwrap();
        assert!(script.calls().any(|call| call.name() == case.subject()), "{}", case.name());
    }
}

#[rstest]
#[case("map.i_to_i.size_3.usv", "glPixelMapusv", Errors)]
#[case("map.i_to_i.size_3.uiv", "glPixelMapuiv", Errors)]
#[case("map.r_to_r.size_3.fv", "glPixelMapfv", Values)]
#[case("map.r_to_r.endpoints.set_usv.get_fv", "glPixelMapusv", Rounding)]
#[case("map.r_to_r.values.set_usv.get_uiv", "glGetPixelMapuiv", Values)]
#[case("list.map.g_to_g.run.usv", "glPixelMapusv", Values)]
#[case("buffer.get_stipple.tight.offset", "glGetPolygonStipple", Packing)]
#[case("read_pixels.format.rgb.float.fbo", "glReadPixels", Values)]
fn a_case_has_the_subject(#[case] name: &str, #[case] subject: &str, #[case] aspect: Aspect) {
    let name = format!("pixelproof.{name}");
    let case = cases().iter().find(|case| case.name() == name).unwrap();
    assert_eq!((case.subject(), case.aspect()), (subject, aspect));
}

#[test]
fn each_cell_of_the_scorecard_has_cases() {
    let maps = ["glPixelMapusv", "glPixelMapuiv", "glGetPixelMapusv", "glGetPixelMapuiv"];
    let cells = maps.into_iter().flat_map(|function| Aspect::ALL.map(|aspect| (function, aspect)));
    // Bits are not rounded.
    for cell in cells.chain([Values, Packing, Errors].map(|it| ("glGetPolygonStipple", it))) {
        assert!(cases().iter().any(|case| (case.subject(), case.aspect()) == cell), "{cell:?}");
    }
}
