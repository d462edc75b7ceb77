//! Saving and loading results folders.

use crate::sample;
use pixelproof_reports::Status::Fail;
use pixelproof_reports::internal::*;
use rstest::rstest;
use serde_json::Value;
use std::fs;
use std::path::Path;
use tempfile::tempdir;

fn names_in(dir: &Path) -> Vec<String> {
    let entries = fs::read_dir(dir).unwrap();
    let mut names: Vec<_> =
        entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn with_findings(names: &[&str]) -> Results {
    let findings = names.iter().map(|name| sample::finding(name, Fail, &[])).collect();
    Results { findings, ..sample::run(&[]) }
}

#[test]
fn what_is_saved_is_what_is_rendered_and_loads_again() {
    let (root, results) = (tempdir().unwrap(), sample::everything());
    let dir = root.path().join("new/folder");
    save(&results, &dir).unwrap();
    assert_eq!(
        names_in(&dir).join(" "),
        "failures.csv findings index.html junit.xml known-findings.csv report.md results.csv results.json"
    );
    for (path, contents) in render_all(&results) {
        assert_eq!(fs::read_to_string(dir.join(path)).unwrap(), contents);
    }
    assert_eq!(load(&dir).unwrap(), results);
    assert_eq!(load(&dir.join("results.json")).unwrap(), results);
}

#[test]
fn files_have_ordinary_permissions() {
    let dir = tempdir().unwrap();
    save(&sample::everything(), dir.path()).unwrap();
    fs::write(dir.path().join("ordinary"), "").unwrap();
    let permissions = |name| fs::metadata(dir.path().join(name)).unwrap().permissions();
    assert_eq!(permissions("index.html"), permissions("ordinary"));
}

#[test]
fn only_an_earlier_runs_reproducers_are_removed() {
    let dir = tempdir().unwrap();
    let mut earlier = with_findings(&["fixed", "kept", "script_only", "deleted"]);
    earlier.findings[2].c_program = None;
    save(&earlier, dir.path()).unwrap();
    let findings = dir.path().join("findings");
    fs::write(findings.join("mine.gls"), "").unwrap();
    fs::write(findings.join("script_only.c"), "").unwrap();
    fs::remove_file(findings.join("deleted.c")).unwrap();
    save(&with_findings(&["kept"]), dir.path()).unwrap();
    assert_eq!(
        names_in(&findings),
        ["kept.c", "kept.gls", "kept.txt", "mine.gls", "script_only.c"]
    );
}

#[rstest]
fn a_findings_name_cannot_reach_outside_its_folder(
    #[values("../mine", "../../mine", "..\\mine", "ROOT/mine", "..", "", "a\0b", "nul", "LONG")]
    name: &str,
) {
    let root = tempdir().unwrap();
    let dir = root.path().join("out");
    let name =
        name.replace("ROOT", root.path().to_str().unwrap()).replace("LONG", &"a".repeat(300));
    fs::create_dir(&dir).unwrap();
    let own_files = [root.path().join("mine.gls"), dir.join("mine.gls")];
    own_files.iter().for_each(|path| fs::write(path, "mine").unwrap());
    save(&with_findings(&[&name, &format!("{name}/")]), &dir).unwrap();
    assert_eq!(names_in(&dir.join("findings")).len(), 6);
    save(&with_findings(&[]), &dir).unwrap();
    assert_eq!(names_in(&dir.join("findings")).len(), 0);
    own_files.iter().for_each(|path| assert_eq!(fs::read_to_string(path).unwrap(), "mine"));
}

#[test]
fn a_file_that_cannot_be_written_is_named_and_results_json_is_already_safe() {
    let dir = tempdir().unwrap();
    let folder = OutFolder::claim(dir.path(), &[]).unwrap();
    fs::create_dir(dir.path().join("results.csv")).unwrap();
    let error = folder.save(&sample::run(&[])).unwrap_err().to_string();
    assert!(error.contains("results.csv cannot be written: "), "{error}");
    assert_eq!(names_in(dir.path()), ["results.csv", "results.json"]);
}

#[rstest]
#[case::missing(None, "was not found")]
#[case::empty(Some(""), "is truncated")]
#[case::csv(Some("a,Fail\n"), "does not hold pixelproof results")]
#[case::other_json(
    Some(r#"{"tests": []}"#),
    "does not hold pixelproof results: missing field `format`"
)]
#[case::format_0(Some(r#"{"format": 0}"#), "does not hold pixelproof results")]
#[case::damaged(Some(r#"{"format": 1, "cases": 3}"#), "is damaged: invalid type")]
#[case::newer(
    Some(r#"{"cases": 3, "format": 99}"#),
    "has format 99, but this pixelproof reads up to format 2"
)]
fn a_load_error_names_the_file_and_the_cause(#[case] contents: Option<&str>, #[case] cause: &str) {
    let dir = tempdir().unwrap();
    let path = dir.path().join("results.json");
    contents.inspect(|contents| fs::write(&path, contents).unwrap());
    let error = load(dir.path()).unwrap_err().to_string();
    assert!(error.starts_with(&format!("{} {cause}", path.display())), "{error}");
}

#[test]
fn results_cut_anywhere_are_called_truncated() {
    let json = sample::file(&sample::everything(), "results.json");
    for end in 0..json.trim_end().len() {
        let error = parse(&json.as_bytes()[..end]).unwrap_err().to_string();
        assert!(error.starts_with("the file is truncated"), "at {end}: {error}");
    }
}

#[test]
fn a_byte_order_mark_is_ignored() {
    let json = format!("\u{FEFF}{}", sample::file(&sample::everything(), "results.json"));
    assert_eq!(parse(json.as_bytes()).unwrap(), sample::everything());
}

/// Whether `whole` has every field of `part`, with the same value. It may have gained others.
fn holds(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (Value::Object(_), Value::Object(fields)) => {
            fields.iter().all(|(key, field)| holds(&whole[key], field))
        }
        (Value::Array(all), Value::Array(items)) => {
            all.len() == items.len() && all.iter().zip(items).all(|(a, b)| holds(a, b))
        }
        _ => whole == part,
    }
}

fn stored(name: &str) -> (Value, Results) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/results").join(name);
    (serde_json::from_slice(&fs::read(&path).unwrap()).unwrap(), load(&path).unwrap())
}

/// The file stands for those that users have stored, so it must never be made again.
#[test]
fn a_file_of_format_1_opens_whole_with_its_findings_ranked() {
    let (mut stored, mut results) = stored("format-1.json");
    let severities: Vec<Severity> = results.findings.iter().map(|it| it.severity).collect();
    use Severity::*;
    assert_eq!(severities, [Damage, Damage, WrongData, WrongData, MissingError]);
    assert!(results.findings.iter().all(|it| it.functions == [it.function.clone()]));
    assert_eq!(sample::file(&results, "results.csv").lines().count(), 17);

    stored["format"] = FORMAT.into();
    results.findings.sort_by(|a, b| a.name.cmp(&b.name));
    assert!(holds(&serde_json::to_value(&results).unwrap(), &stored));
}

/// Like the file of format 1, it must never be made again.
#[test]
fn a_file_of_format_2_opens_whole() {
    let (stored, results) = stored("format-2.json");
    assert!(holds(&serde_json::to_value(&results).unwrap(), &stored));
    let text = summary(&results);
    for part in ["2 new findings, 0 changed, 1 fixed", "1 Flake", "blocked by #1", "--exclude"] {
        assert!(text.contains(part), "{text}");
    }
}
