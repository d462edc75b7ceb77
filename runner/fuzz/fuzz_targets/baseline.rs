//! Any file is a baseline whose cases can be looked up, or an error that is safe to show.
#![no_main]

use pixelproof_reports::{Baseline, Status};
use pixelproof_suites::internal::decode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes);
    let parsed = text.parse::<Baseline>();
    let with_line_feeds = text.replace("\r\n", "\n").replace('\r', "\n");
    assert_eq!(with_line_feeds.parse(), parsed);

    let lines = 1..=with_line_feeds.lines().count();
    match parsed {
        Ok(baseline) => {
            for (case, line) in baseline.cases() {
                assert!(!case.is_empty() && lines.contains(&line), "{case:?} on line {line}");
                std::hint::black_box(baseline.outcome(case, Status::Fail));
            }
        }
        Err(error) => {
            assert!(lines.contains(&error.line), "{error}");
            assert!(!error.cause.contains(char::is_control), "{error:?}");
        }
    }
});
