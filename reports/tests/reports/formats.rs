//! What each format promises, beyond what the snapshots show.

use crate::sample::{self, file};
use pixelproof_reports::Status::{self, *};
use pixelproof_reports::internal::*;
use rstest::rstest;

#[test]
fn csv_files_are_sorted_and_give_outcomes() {
    let run = sample::run(&[("c", Pass), ("b", Fail), ("a,1", Crash), ("d", Warn)]);
    let run = sample::with_baseline(run, "b,Fail\nc,Fail");
    assert_eq!(
        file(&run, "results.csv"),
        "\"a,1\",Crash,0.250000\nb,ExpectedFail,0.250000\n\
         c,UnexpectedImprovement(Pass),0.250000\nd,Warn,0.250000\n"
    );
    assert_eq!(file(&run, "failures.csv"), "\"a,1\",Crash\nc,UnexpectedImprovement(Pass)\n");
}

#[rstest]
#[case(Pass, "", None)]
#[case(Warn, "", None)]
#[case(Skip, "", Some("skipped"))]
#[case(Fail, "", Some("failure"))]
#[case(Crash, "", Some("error"))]
#[case(Timeout, "", Some("error"))]
#[case(Fail, "a,Fail", Some("skipped"))]
#[case(Crash, "a,Crash", Some("skipped"))]
#[case(Pass, "a,Fail", Some("failure"))]
fn junit_fails_only_what_is_unexpected(
    #[case] status: Status,
    #[case] baseline: &str,
    #[case] element: Option<&str>,
) {
    let xml = file(&sample::with_baseline(sample::run(&[("a", status)]), baseline), "junit.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let test = document.descendants().find(|node| node.has_tag_name("testcase")).unwrap();
    assert_eq!(
        (test.attribute("name"), test.attribute("classname")),
        (Some("a"), Some("pixelproof"))
    );
    for (tag, total) in [("skipped", "skipped"), ("failure", "failures"), ("error", "errors")] {
        let count = test.children().filter(|child| child.has_tag_name(tag)).count();
        assert_eq!(count, usize::from(element == Some(tag)), "{tag}");
        assert_eq!(document.root_element().attribute(total), Some(count.to_string().as_str()));
    }
}

#[test]
fn markdown_is_the_same_whatever_the_times_paths_and_stray_memory() {
    let report = |variant: u8| {
        let mut results = sample::everything();
        results.command = Command::Check;
        results.seconds = variant.into();
        results.driver.name = format!("osmesa:/build{variant}/libOSMesa.so");
        results.notes = vec![format!("{} was slow to start.", results.driver.name)];
        for (at, case) in results.cases.iter_mut().enumerate() {
            case.seconds = variant.into();
            case.name = format!("/home/{}/{at}.gls", at as u8 * variant % 5);
        }
        for finding in &mut results.findings {
            let stray = format!("0x{variant}F");
            let cells = vec![Cell { expected: "0".into(), observed: stray.clone(), wrong: true }];
            finding.detail = Detail {
                place: stray.clone(),
                observed: stray.clone(),
                is_repeatable: false,
                rows: Some(Rows { first: variant.into(), cells }),
                stderr: Some(stray),
                ..sample::detail()
            };
        }
        let compared = sample::comparison_file(&[results.clone(), sample::run(&[])], "report.md");
        (file(&results, "report.md"), compared)
    };
    assert_eq!(report(1), report(2));
}

#[rstest]
#[case(Pass, None, true, "1 case: 1 Pass. Passed.")]
#[case(Warn, None, true, "1 case: 1 Warn. Passed with warnings.")]
#[case(Skip, None, true, "1 case: 1 Skip. Nothing could be tested.")]
#[case(Crash, None, true, "1 case: 1 Crash. Failed.")]
#[case(Fail, None, false, "1 case: 1 Fail. Failed (incomplete).")]
#[case(Pass, None, false, "1 case: 1 Pass. Nothing unexpected so far (incomplete).")]
#[case(Fail, Some("a,Fail"), true, "1 case: 1 ExpectedFail. Matches the baseline.")]
#[case(
    Pass,
    Some("a,Fail"),
    true,
    "1 case: 1 UnexpectedImprovement(Pass). Differs from the baseline."
)]
fn the_summary_ends_with_the_verdict(
    #[case] status: Status,
    #[case] baseline: Option<&str>,
    #[case] complete: bool,
    #[case] line: &str,
) {
    let mut run = Results { complete, ..sample::run(&[("a", status)]) };
    if let Some(baseline) = baseline {
        run = sample::with_baseline(run, baseline);
    }
    assert_eq!(summary(&run).lines().last(), Some(line));
}

#[test]
fn a_finding_without_cases_is_shown_and_like_the_exit_code_fails_no_run() {
    let mut run = sample::run(&[("a", Pass)]);
    run.findings.push(sample::finding("lone", Fail, &[]));
    assert!(summary(&run).ends_with("Passed, but a call that the cases use is faulty.\n"));
    assert!(summary(&sample::with_baseline(run, "")).contains("The title of lone"));
}

#[test]
fn every_report_labels_a_run_on_the_oracle() {
    let mut run = sample::run(&[("a", Pass)]);
    run.driver.is_oracle = true;
    let files = ["report.md", "index.html", "junit.xml"].map(|path| file(&run, path));
    for text in files.into_iter().chain([summary(&run)]) {
        assert!(text.contains("says nothing about a real driver"), "{text}");
    }
}

#[rstest]
#[case([0, 0, 0, 0], "none needed")]
#[case([10, 10, 4, 6], "all nearest")]
#[case([10, 5, 10, 0], "always down")]
#[case([10, 5, 0, 10], "always up")]
#[case([10, 9, 3, 7], "mixed (90.0% nearest; 30.0% down, 70.0% up)")]
fn rounding_is_put_in_words(#[case] counts: [u64; 4], #[case] words: &str) {
    let [samples, nearest, down, up] = counts;
    let mut run = Results { sweeps: vec![sample::sweep("uint", &[0.5])], ..sample::run(&[]) };
    run.sweeps[0].readbacks[0].rounding = Rounding { samples, nearest, down, up };
    assert!(summary(&run).contains(&format!("rounding: {words}\n")), "{}", summary(&run));
}

#[test]
fn long_rows_are_folded_to_fit_a_terminal() {
    let cell = |at| Cell { expected: "4294967295".into(), observed: "0".into(), wrong: at == 11 };
    let rows = Some(Rows { first: 0, cells: (0..12).map(cell).collect() });
    let text =
        detail_text(&Detail { rows, line: Some(4), ..sample::detail() }, &sample::run(&[]).rules);
    insta::assert_snapshot!(text);
}

#[test]
fn junit_explains_the_first_cases_of_a_finding_and_names_it_for_the_others() {
    let names: Vec<String> = (10..60).map(|number| format!("case_{number}")).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let mut run = sample::run(&names.iter().map(|name| (*name, Fail)).collect::<Vec<_>>());
    run.findings.push(sample::finding("shared", Fail, &names));
    let xml = file(&run, "junit.xml");
    let count = |text| xml.matches(text).count();
    assert_eq!([count("expected 1, observed 7.5"), count(" shared"), count("8.4.3")], [50, 50, 20]);
}
