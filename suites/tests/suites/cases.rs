use pixelproof_oracle::Profile;
use pixelproof_oracle::internal::Aspect::{self, *};
use pixelproof_suites::{Script, cases};
use rstest::rstest;
use std::collections::BTreeMap;

#[test]
fn names_are_sorted_unique_and_plain() {
    assert!(cases().is_sorted_by(|a, b| a.name() < b.name()));
    for name in cases().iter().map(|case| case.name()) {
        let is_plain =
            name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'.'));
        assert!(is_plain && name.starts_with("pixelproof.") && !name.contains(".."), "{name}");
    }
}

/// Users' baselines name cases, so a name that has been released must stay. A changed line here
/// is fine where a group has only gained cases.
#[test]
fn each_group_keeps_its_names() {
    let mut groups = BTreeMap::<&str, (usize, u32)>::new();
    for name in cases().iter().map(|case| case.name()) {
        let (count, digest) = groups.entry(name.split('.').nth(1).unwrap()).or_default();
        *count += 1;
        *digest = name
            .bytes()
            .fold(*digest, |digest, byte| digest.wrapping_mul(31).wrapping_add(byte.into()));
    }
    let lines: Vec<String> = groups
        .iter()
        .map(|(group, (count, digest))| format!("{group}: {count} cases, names {digest:08x}"))
        .collect();
    insta::assert_snapshot!(lines.join("\n"));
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
    for case in cases() {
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
