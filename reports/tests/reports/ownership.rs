//! Writing a results folder loses nothing that is the user's.

use crate::sample;
use pixelproof_reports::Status::{Fail, Pass};
use pixelproof_reports::internal::*;
use rstest::rstest;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::{TempDir, tempdir};

fn contents(dir: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    let files = |path: PathBuf| match path.is_dir() {
        true => contents(&path),
        false => [(path.clone(), fs::read(path).unwrap())].into(),
    };
    entries.flat_map(files).collect()
}

fn saved(results: &Results) -> TempDir {
    let dir = tempdir().unwrap();
    save(results, dir.path()).unwrap();
    dir
}

#[rstest]
#[case("index.html", "<!DOCTYPE html>\n<title>Notes on pixelproof on our driver</title>")]
#[case("report.md", "# pixelproof run on our driver\n\nMy notes.\n")]
#[case("report.md", "")]
#[case("results.json", r#"{"format": 1, "tests": []}"#)]
#[case("junit.xml", "<testsuites name=\"ours\"/>")]
#[case("results.csv", "size,time\n1,2\n")]
#[case("failures.csv", "# since 24.1\na,Fail\n")]
#[case("known-findings.csv", "a,Fail\n")]
fn a_file_of_the_users_is_refused_and_nothing_is_touched(
    #[case] name: &str,
    #[case] text: &str,
    #[values(false, true)] is_among_ours: bool,
) {
    let dir = if is_among_ours { saved(&sample::everything()) } else { tempdir().unwrap() };
    fs::write(dir.path().join(name), text).unwrap();
    let before = contents(dir.path());
    let error = save(&sample::run(&[]), dir.path()).unwrap_err().to_string();
    assert!(error.contains(&format!("{name} was not written by pixelproof")), "{error}");
    assert_eq!(contents(dir.path()), before);
}

#[test]
fn deqp_runners_tables_are_not_taken_for_ours() {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("failures.csv"), "a,Fail\n").unwrap();
    assert!(OutFolder::claim(dir.path(), &[]).is_err());
}

#[test]
fn every_folder_that_pixelproof_wrote_can_be_written_again() {
    let hostile = sample::with_every_text(&sample::everything(), "<\"a\",\n b>");
    let against = sample::with_baseline(sample::everything(), "pixelproof.map.initial,Fail");
    let long = sample::with_every_text(&sample::everything(), &"é<".repeat(3000));
    for results in [sample::everything(), sample::run(&[]), hostile, against, long] {
        let dir = saved(&results);
        OutFolder::claim(dir.path(), &[]).unwrap();
        for _ in 0..2 {
            save_comparison(&[results.clone(), sample::run(&[])], dir.path()).unwrap();
        }
        save(&results, dir.path()).unwrap();
    }
}

#[test]
fn the_first_releases_folder_is_ours_and_its_reproducers_are_removed() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/results/folder-1");
    let dir = tempdir().unwrap();
    fs::create_dir(dir.path().join("findings")).unwrap();
    for (path, bytes) in contents(&source) {
        fs::write(dir.path().join(path.strip_prefix(&source).unwrap()), bytes).unwrap();
    }
    assert_eq!(contents(&dir.path().join("findings")).len(), 2);
    save(&sample::run(&[]), dir.path()).unwrap();
    assert!(contents(&dir.path().join("findings")).is_empty());
}

#[rstest]
fn an_edited_reproducer_stays(#[values("gls", "c", "txt")] extension: &str) {
    let dir = saved(&sample::everything());
    let file = |stem: &str| dir.path().join(format!("findings/{stem}.{extension}"));
    let fresh = fs::read(file("map.clamp")).unwrap();
    fs::write(file("map.clamp"), "mine").unwrap();
    for _ in 0..2 {
        let notices = OutFolder::claim(dir.path(), &[]).unwrap().save(&sample::everything());
        let [notice] = notices.unwrap().try_into().unwrap();
        assert!(notice.contains("was edited, so it stays"), "{notice}");
        assert_eq!(fs::read(file("map.clamp-2")).unwrap(), fresh);
    }
    save(&sample::run(&[]), dir.path()).unwrap();
    assert_eq!(
        contents(&dir.path().join("findings")),
        [(file("map.clamp"), b"mine".into())].into()
    );
}

#[rstest]
fn a_reproducer_that_is_an_input_stays(#[values(false, true)] is_found_again: bool) {
    let dir = saved(&sample::everything());
    let input = dir.path().join("findings/../findings/map.clamp.gls");
    let before = fs::read(&input).unwrap();
    let mut results = sample::run(&[]);
    let shorter =
        Finding { script: "glFlush();\n".into(), ..sample::finding("map.clamp", Fail, &[]) };
    results.findings.extend(is_found_again.then_some(shorter));
    OutFolder::claim(dir.path(), std::slice::from_ref(&input)).unwrap().save(&results).unwrap();
    assert_eq!(fs::read(&input).unwrap(), before);
}

#[rstest]
fn a_baseline_in_the_folder_is_refused(
    #[values("failures.csv", "results.csv", "known-findings.csv")] name: &str,
) {
    let dir = saved(&sample::everything());
    let error = OutFolder::claim(dir.path(), &[dir.path().join(".").join(name)]).unwrap_err();
    assert!(error.to_string().contains(&format!("{name} is an input")), "{error}");
}

#[test]
fn reports_are_made_again_in_place_but_a_merge_does_not_replace_one_of_its_shards() {
    let shard = |index, case| Results {
        shards: vec![Shard { index, count: 2 }],
        ..sample::run(&[(case, Pass)])
    };
    let dirs = [saved(&shard(1, "a")), saved(&shard(2, "b"))];
    let inputs = dirs.each_ref().map(|dir| dir.path().to_owned());
    let (out, before) = (&inputs[0], contents(&inputs[0]));
    let whole = merge(vec![shard(1, "a"), shard(2, "b")]);
    let error = OutFolder::save_merged(&whole, out, &inputs).unwrap_err().to_string();
    assert!(error.contains("results.json is an input"), "{error}");
    assert_eq!(contents(out), before);

    fs::remove_file(out.join("report.md")).unwrap();
    OutFolder::save_merged(&merge(vec![shard(1, "a")]), out, &inputs[..1]).unwrap();
    assert!(out.join("report.md").exists());
    assert_eq!(contents(out)[&out.join("results.json")], before[&out.join("results.json")]);
}

#[test]
fn a_comparison_writes_nothing_if_a_folder_below_has_a_file_of_the_users() {
    let dir = tempdir().unwrap();
    fs::create_dir(dir.path().join("egl_2")).unwrap();
    fs::write(dir.path().join("egl_2/index.html"), "mine").unwrap();
    assert!(save_comparison(&[sample::run(&[]), sample::run(&[])], dir.path()).is_err());
    assert_eq!(contents(dir.path()).len(), 1);
}
