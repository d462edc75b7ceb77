//! Any results that parse can be reported, and the largest stay a size that can be opened.

use crate::sample::{self, file};
use pixelproof_reports::Status;
use pixelproof_reports::internal::*;
use rstest::rstest;
use serde_json::{Value, json};

fn assert_reportable(results: &Results) {
    let merged = merge(vec![results.clone(), results.clone(), sample::everything()]);
    for results in merged.iter().chain([results]) {
        let files = render_all(results);
        assert_eq!(&parse(files[0].1.as_bytes()).unwrap(), results);
        let page = &files.iter().find(|(path, _)| path == "index.html").unwrap().1;
        assert!(!page.contains("NaN ") || page.contains("NaN and infinity"));
        assert!(summary(results).ends_with(".\n"));
        assert!(summary(results).lines().count() < 50, "{}", summary(results));
        assert!(!diff(results, results).has_regression());
    }
}

/// The JSON pointer of every value.
fn pointers(value: &Value, at: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(n, item)| pointers(item, format!("{at}/{n}"), all));
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(key, field)| pointers(field, format!("{at}/{key}"), all));
        }
        _ => {}
    }
    all.push(at);
}

#[rstest]
#[case(json!(0))]
#[case(json!(u64::MAX))]
#[case(json!(f64::MAX))]
#[case(json!(f64::MIN))]
#[case(json!(5e-324))]
#[case(json!(""))]
#[case(json!("1é?0"))]
#[case(json!([]))]
#[case(json!(null))]
fn any_one_value_may_be_extreme(#[case] extreme: Value) {
    let results = Results { shards: vec![Shard { index: 2, count: 3 }], ..sample::everything() };
    let results = sample::with_baseline(results, "# finding a: b\npixelproof.map.initial,Fail");
    let whole = serde_json::to_value(results).unwrap();
    let mut all = Vec::new();
    pointers(&whole, String::new(), &mut all);
    let mut reported = 0;
    for pointer in all {
        let mut changed = whole.clone();
        *changed.pointer_mut(&pointer).unwrap() = extreme.clone();
        if let Ok(results) = parse(changed.to_string().as_bytes()) {
            assert_reportable(&results);
            reported += 1;
        }
    }
    assert!(reported >= 10, "only {reported} variants parse");
}

#[test]
fn every_text_may_be_wider_than_a_format_width() {
    assert_reportable(&sample::with_every_text(&sample::everything(), &"é".repeat(70_000)));
}

#[test]
fn a_ragged_picture_is_cropped_around_its_first_fault() {
    let mut expected = vec![String::new(); 100_000];
    expected[70_000] = "0".repeat(100_000);
    let mut observed = expected.clone();
    observed[70_000].replace_range(500..501, "1");
    let mut results = sample::everything();
    results.findings[0].picture = Some(Picture::Bits { expected, observed, owned: Vec::new() });
    assert!(file(&results, "index.html").contains("Shown: (452, 69968) to (547, 70031)."));
}

#[test]
fn a_driver_that_fails_everything_gets_reports_of_bounded_size() {
    let mut results = sample::run(&[]);
    let noise = |seed: u64| -> Vec<String> {
        (1..=32).map(|row| format!("{:032b}", (seed * row * 2_654_435_761) as u32)).collect()
    };
    for number in 0..10_000 {
        let name =
            format!("pixelproof.draw.unpack.rgba.unsigned_int_8_8_8_8_rev.row_length.n{number}");
        let mut case = sample::case(&name, Status::Crash);
        case.detail.as_mut().unwrap().stderr = Some(format!("<frame {number}>\n").repeat(40));
        if number % 20 == 0 {
            results.findings.push(Finding {
                title: format!(
                    "glDrawPixels unpacks GL_UNSIGNED_INT_8_8_8_8_REV wrongly, {number}"
                ),
                detail: case.detail.clone().unwrap(),
                script: "glPixelStorei(GL_UNPACK_ALIGNMENT, 1);\n".repeat(60),
                c_program: Some("if (a < b && c > d) puts(\"wrong\");\n".repeat(300)),
                picture: Some(Picture::Bits {
                    expected: noise(number),
                    observed: noise(7),
                    owned: noise(9),
                }),
                ..sample::finding(&format!("draw.unpack.fault_{number}"), Status::Crash, &[])
            });
        }
        results.findings.last_mut().unwrap().cases.push(name);
        results.cases.push(case);
    }
    let files = render_all(&results);
    let size = |path| files.iter().find(|(each, _)| each == path).unwrap().1.len();
    assert!(size("index.html") < 5_000_000, "{}", size("index.html"));
    assert!(size("report.md") < 65_536, "{}", size("report.md"));
    assert!(summary(&results).lines().count() < 50);
}
