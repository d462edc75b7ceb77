//! Several drivers side by side.

use crate::sample;
use pixelproof_reports::Status::{self, *};
use pixelproof_reports::internal::*;
use rstest::rstest;

#[rstest]
#[case(Some(Pass), "Pass")]
#[case(Some(Crash), "Other finding")]
#[case(Some(Skip), "Not run")]
#[case(None, "Not run")]
fn a_driver_without_a_finding_passes_only_if_its_cases_do(
    #[case] status: Option<Status>,
    #[case] word: &str,
) {
    let findings = vec![sample::finding("f", Fail, &["a"])];
    let faulty = Results { findings, ..sample::run(&[("a", Fail)]) };
    let other = sample::run(status.map(|status| ("a", status)).as_slice());
    let report = sample::comparison_file(&[faulty, other], "report.md");
    assert!(report.ends_with(&format!("| The title of f | **Fail** (1) | {word} |\n")), "{report}");
}

#[test]
fn each_driver_has_a_folder_of_its_own_and_every_link_leads_somewhere() {
    let names = ["egl", "egl", "egl:2", "osmesa:/opt/libOSMesa.so", "../up", "index.html"];
    let runs = names.map(|name| {
        let mut run = sample::everything();
        run.driver.name = name.into();
        run
    });
    let dir = tempfile::tempdir().unwrap();
    save_comparison(&runs, dir.path()).unwrap();
    let folders = ["egl", "egl_2", "egl_2_2", "osmesa"];
    for (folder, run) in folders.iter().zip(&runs) {
        assert_eq!(&load(&dir.path().join(folder)).unwrap(), run);
    }
    assert_eq!(dir.path().read_dir().unwrap().count(), names.len() + 2);

    let read = |path: &str| std::fs::read_to_string(dir.path().join(path)).unwrap();
    let page = read("index.html");
    let links = page.split("<a href=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let links: Vec<_> = links.filter_map(|link| link.split_once("/index.html#")).collect();
    assert_eq!(links.len(), names.len() * runs[0].findings.len());
    for (folder, id) in links {
        assert!(read(&format!("{folder}/index.html")).contains(&format!("id=\"{id}\"")));
    }
}
