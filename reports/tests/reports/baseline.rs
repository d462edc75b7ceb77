//! Baselines as people and spreadsheets write them, and outcomes against them.

use crate::sample;
use pixelproof_reports::Status::*;
use pixelproof_reports::internal::{Results, parse};
use pixelproof_reports::{Baseline, Outcome, Status};
use rstest::rstest;

#[rstest]
#[case::plain("a.b,Fail\nc.d,Crash\n")]
#[case::no_final_line_end("a.b,Fail\nc.d,Crash")]
#[case::bom("\u{FEFF}a.b,Fail\nc.d,Crash\n")]
#[case::crlf("a.b,Fail\r\nc.d,Crash\r\n")]
#[case::cr("a.b,Fail\rc.d,Crash\r")]
#[case::semicolons("sep=;\na.b;Fail\nc.d;Crash\n")]
#[case::tabs("a.b\tFail\nc.d\tCrash\n")]
#[case::quotes("\"a.b\",\"Fail\"\n\u{201C}c.d\u{201D},'Crash'\n")]
#[case::header_row("Name,Status\na.b,Fail\nc.d,Crash\n")]
#[case::status_first("Status,Name\nFail,a.b\nCrash,c.d\n")]
#[case::any_case("A.B,FAIL\nc.d,crash\n")]
#[case::spaces_and_comments("# known\n\n a.b , Fail # since 24.1\nc.d,Crash\n,,\n")]
#[case::each_line_in_one_cell("\"a.b,Fail\";\n\"c.d,Crash\";\n")]
#[case::remarks_in_quotes("a.b,Fail,\"see 1, 2;\ne.f,Fail\"\nc.d,Crash,it's \"new\n")]
#[case::stray_quote("\"a.b,Fail\n\"c.d\",Crash\n")]
#[case::results_csv("a.b,Fail,0.25\nc.d,Crash,1.5\n")]
fn a_baseline_is_read(#[case] text: &str) {
    let baseline: Baseline = text.parse().unwrap();
    assert_eq!(baseline.cases().map(|(name, _)| name).collect::<Vec<_>>(), ["a.b", "c.d"]);
    assert_eq!(baseline.outcome("a.b", Fail), Outcome::ExpectedFail);
    assert_eq!(baseline.outcome("c.d", Crash), Outcome::ExpectedFail);
    assert_eq!(baseline.outcome("e.f", Fail), Outcome::Plain(Fail));
}

#[rstest]
#[case(r#""a,b;c|d#e",Fail"#, "a,b;c|d#e")]
#[case(r#" "say ""a"", b" ; "Fail" # why"#, r#"say "a", b"#)]
#[case("'a,b'\tFail", "a,b")]
#[case("\u{201C}a;b\u{201D};Fail", "a;b")]
fn a_separator_in_quotes_is_part_of_the_name(#[case] text: &str, #[case] name: &str) {
    let baseline: Baseline = text.parse().unwrap();
    assert_eq!(baseline.cases().collect::<Vec<_>>(), [(name, 1)]);
    assert_eq!(baseline.outcome(name, Fail), Outcome::ExpectedFail);
}

#[rstest]
fn a_flake_fails_no_run(#[values("", "a,Fail", "a,Crash", "a,Flake")] baseline: &str) {
    let run = Results { cases: vec![sample::flake("a")], ..sample::run(&[]) };
    let run = sample::with_baseline(run, baseline);
    assert!(!run.cases[0].outcome().is_unexpected());
    assert_eq!(sample::file(&run, "results.csv"), "a,Flake,0.250000\n");
    assert_eq!(sample::file(&run, "failures.csv"), "");
    assert!(sample::file(&run, "junit.xml").contains(r#"failures="0" errors="0""#));
    let json = sample::file(&run, "results.json");
    assert!(json.contains(r#""status":"Flake""#));
    assert_eq!(parse(json.as_bytes()).unwrap(), run);
}

#[rstest]
#[case("a,Fail,\"x\ny\"\nb", "line 3: expected `name,Status`, found `b`")]
#[case("a.b", "line 1: expected `name,Status`, found `a.b`")]
#[case("\r\na.b,Fial", "line 2: `Fial` is not a status; did you mean Fail?")]
#[case("a.b,timed out", "line 1: `timed out` is not a status; did you mean Timeout?")]
#[case(
    "a.b,unsupported",
    "line 1: `unsupported` is not a status; a baseline lists Fail, Crash or Timeout"
)]
#[case("a.b,Fail\nA.B,Crash", "line 2: `a.b` is listed already, on line 1")]
#[case("a\x1B[2J", "line 1: expected `name,Status`, found `a\\x1B[2J`")]
fn a_bad_line_is_explained(#[case] text: &str, #[case] message: &str) {
    assert_eq!(text.parse::<Baseline>().unwrap_err().to_string(), message);
}

/// Each row is what deqp-runner 0.24's `RunnerStatus::with_baseline` gives for Pass, Skip, Warn,
/// Fail, Timeout and Crash: `.` the status itself, `x` ExpectedFail, `+` UnexpectedImprovement.
#[rstest]
#[case("Pass", "......")]
#[case("Skip", "......")]
#[case("Warn", "..x...")]
#[case("Fail", "+++x..")]
#[case("Timeout", "++.+x.")]
#[case("Crash", "++++.x")]
#[case("ExpectedFail", "...x.x")]
#[case("UnexpectedImprovement(Pass)", "......")]
#[case("Flake", "......")]
#[case("KnownFlake", "......")]
fn outcomes_are_those_of_deqp_runner(#[case] listed: &str, #[case] row: &str) {
    let baseline: Baseline = format!("a,{listed}").parse().unwrap();
    for (status, mark) in Status::ALL.into_iter().zip(row.chars()) {
        let expected = match mark {
            'x' => Outcome::ExpectedFail,
            '+' => Outcome::UnexpectedImprovement(status),
            _ => Outcome::Plain(status),
        };
        assert_eq!(baseline.outcome("a", status), expected, "{status} against {listed}");
    }
}

#[rstest]
#[case(Outcome::Plain(Pass), "Pass", false)]
#[case(Outcome::Plain(Skip), "Skip", false)]
#[case(Outcome::Plain(Warn), "Warn", false)]
#[case(Outcome::Plain(Fail), "Fail", true)]
#[case(Outcome::Plain(Timeout), "Timeout", true)]
#[case(Outcome::Plain(Crash), "Crash", true)]
#[case(Outcome::ExpectedFail, "ExpectedFail", false)]
#[case(Outcome::UnexpectedImprovement(Pass), "UnexpectedImprovement(Pass)", true)]
fn outcome_words(#[case] outcome: Outcome, #[case] word: &str, #[case] is_unexpected: bool) {
    assert_eq!((outcome.to_string().as_str(), outcome.is_unexpected()), (word, is_unexpected));
}

#[test]
fn failures_csv_is_a_baseline_that_expects_every_failure() {
    let failures = sample::file(&sample::everything(), "failures.csv");
    assert_eq!(failures.lines().count(), 4);
    let again = sample::with_baseline(sample::everything(), &failures);
    assert_eq!(sample::file(&again, "failures.csv"), "");
}
