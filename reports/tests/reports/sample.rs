//! Results that are built by hand, for what the test drivers' results do not happen to hold.

use pixelproof_oracle::internal::Aspect;
use pixelproof_reports::internal::*;
use pixelproof_reports::{Baseline, Status};

pub fn detail() -> Detail {
    let cell = |expected: &str, observed: &str| Cell {
        expected: expected.into(),
        observed: observed.into(),
        wrong: expected != observed,
    };
    Detail {
        rule: "map.clamp".into(),
        call: "glGetPixelMapfv(GL_PIXEL_MAP_R_TO_R, values)".into(),
        line: None,
        place: "entry 2".into(),
        expected: "1".into(),
        observed: "7.5".into(),
        is_repeatable: true,
        rows: Some(Rows { first: 1, cells: vec![cell("0.25", "0.25"), cell("1", "7.5")] }),
        stderr: None,
    }
}

pub fn case(name: &str, status: Status) -> CaseResult {
    CaseResult {
        name: name.into(),
        status,
        against_baseline: None,
        seconds: 0.25,
        note: (status == Status::Skip).then(|| "needs GL_ARB_robustness".into()),
        detail: (status >= Status::Warn).then(detail),
        ..CaseResult::default()
    }
}

pub fn flake(name: &str) -> CaseResult {
    let note = Some("crashed once".into());
    CaseResult { is_flaky: true, note, detail: Some(detail()), ..case(name, Status::Pass) }
}

pub fn about(subject: &str, aspect: Aspect, case: CaseResult) -> CaseResult {
    CaseResult { subject: Some(subject.into()), aspect: Some(aspect), ..case }
}

pub fn finding(name: &str, status: Status, cases: &[&str]) -> Finding {
    Finding {
        name: name.into(),
        title: format!("The title of {name}"),
        status,
        severity: match status {
            Status::Crash => Severity::Damage,
            Status::Timeout => Severity::Hang,
            Status::Warn => Severity::Warning,
            _ => Severity::WrongData,
        },
        function: "glPixelMapfv".into(),
        detail: detail(),
        script: "glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, {0, 0.25, 7.5});\n".into(),
        c_program: Some("int main(void) { return 1; }\n".into()),
        needs_predecessors: false,
        picture: None,
        cases: cases.iter().map(|case| (*case).into()).collect(),
        ..Finding::default()
    }
}

pub fn sweep(input: &str, errors: &[f64]) -> Sweep {
    let bins: Vec<Bin> = errors.iter().map(|&error| Bin { error, permitted: 1.0 }).collect();
    let violations = errors.iter().filter(|error| **error > 1.0).count();
    let rounding = Rounding { samples: 100, nearest: 100, down: 40, up: 60 };
    Sweep {
        input: input.into(),
        map: "GL_PIXEL_MAP_R_TO_R".into(),
        inputs: 32768,
        violations: violations as u64,
        examples: vec!["glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 1, {9});\n".into(); violations],
        readbacks: vec![Readback { output: "ushort".into(), bins, rounding }],
    }
}

/// A complete run of these cases, with no findings.
pub fn run(cases: &[(&str, Status)]) -> Results {
    let coverage = |name: &str| Coverage { name: name.into(), cases: 3, failures: 1 };
    Results {
        format: FORMAT,
        version: "0.1.0".into(),
        driver: DriverInfo {
            name: "egl".into(),
            vendor: "Acme".into(),
            renderer: "Acme Raster 9".into(),
            version: "4.6 (Compatibility Profile)".into(),
            ..DriverInfo::default()
        },
        complete: true,
        seconds: 1.5,
        cases: cases.iter().map(|(name, status)| case(name, *status)).collect(),
        rules: vec![RuleInfo {
            statement: "A colour map's entries are clamped to [0, 1] when they are set.".into(),
            sources: vec!["OpenGL 4.6 (compatibility), section 8.4.3".into()],
            coverage: coverage("map.clamp"),
        }],
        functions: vec![coverage("glPixelMapfv")],
        ..Results::default()
    }
}

/// A run with each status, each kind of picture, a sweep and generated sequences.
pub fn everything() -> Results {
    let mut results = run(&[
        ("pixelproof.draw.crash", Status::Crash),
        ("pixelproof.draw.hang", Status::Timeout),
        ("pixelproof.map.clamp", Status::Fail),
        ("pixelproof.map.fraction", Status::Warn),
        ("pixelproof.map.initial", Status::Pass),
        ("pixelproof.map.robust", Status::Skip),
        ("pixelproof.stipple.pack", Status::Fail),
    ]);
    let crash = Detail {
        place: String::new(),
        expected: "a return".into(),
        observed: "SIGSEGV".into(),
        rows: None,
        stderr: Some("assertion failed\n\tin draw.c\n".into()),
        ..detail()
    };
    results.cases[0].detail = Some(crash.clone());
    let rows = |rows: [&str; 2]| rows.map(String::from).into();
    let bits = Picture::Bits {
        expected: rows(["1100?000", "00110000"]),
        observed: rows(["10001000", "00110001"]),
        owned: rows(["11111100", "11111100"]),
    };
    let swatch = |observed, wrong| Swatch { expected: [255, 128, 0, 255], observed, wrong };
    let pixels = vec![swatch([255, 128, 0, 255], false), swatch([0, 128, 0, 0], true)];
    let entry = |exact, observed| Entry {
        permitted: vec![[exact, exact]],
        observed: Some(observed),
        wrong: exact != observed,
    };
    let table =
        Picture::Table { entries: vec![entry(0.0, 0.0), entry(0.25, 0.25), entry(1.0, 7.5)] };
    let pictured = |picture, finding| Finding { picture: Some(picture), ..finding };
    results.findings = vec![
        Finding {
            detail: crash,
            c_program: None,
            needs_predecessors: true,
            ..finding("draw.crash", Status::Crash, &["pixelproof.draw.crash"])
        },
        pictured(table, finding("map.clamp", Status::Fail, &["pixelproof.map.clamp"])),
        pictured(bits, finding("stipple.pack", Status::Fail, &["pixelproof.stipple.pack"])),
        pictured(
            Picture::Pixels { width: 2, pixels },
            finding("map.fraction", Status::Warn, &["pixelproof.map.fraction"]),
        ),
    ];
    results.findings[1].functions = vec!["glPixelMapuiv".into(), "glPixelMapusv".into()];
    results.findings[2].types = vec!["GL_BITMAP".into()];
    results.findings[2].is_cut_short = true;
    results.cases[5].blocked_by = Some("map.clamp".into());
    for (at, subject, aspect) in [
        (2, "glPixelMapusv", Aspect::Values),
        (3, "glGetPixelMapuiv", Aspect::Rounding),
        (4, "glGetPixelMapusv", Aspect::Values),
        (5, "glGetPixelMapusv", Aspect::Errors),
        (6, "glGetPolygonStipple", Aspect::Packing),
    ] {
        results.cases[at] = about(subject, aspect, results.cases[at].clone());
    }
    results.sweeps = vec![sweep("ushort", &[0.25, 0.5, 1.5, 0.5])];
    results.fuzz = Some(Fuzz { seed: 7, sequences: 1200, calls: 48000 });
    results
}

pub fn with_baseline(mut results: Results, baseline: &str) -> Results {
    let baseline: Baseline = baseline.parse().unwrap();
    apply_baseline(&mut results, &baseline);
    results
}

/// One of the files of a results folder.
pub fn file(results: &Results, path: &str) -> String {
    let found = render_all(results).into_iter().find(|(each, _)| each == path);
    found.unwrap_or_else(|| panic!("there is no {path}")).1
}

/// One of the files of a comparison.
pub fn comparison_file(runs: &[Results], path: &str) -> String {
    let dir = tempfile::tempdir().unwrap();
    save_comparison(runs, dir.path()).unwrap();
    std::fs::read_to_string(dir.path().join(path)).unwrap()
}

/// The results with each of their free texts replaced.
pub fn with_every_text(results: &Results, text: &str) -> Results {
    fn replace(value: &mut serde_json::Value, text: &str) {
        use serde_json::Value::{Array, Object, String};
        match value {
            String(old) => *old = text.into(),
            Array(items) => items.iter_mut().for_each(|item| replace(item, text)),
            Object(fields) => fields
                .iter_mut()
                .filter(|(key, _)| {
                    !["status", "command", "against_baseline", "severity", "aspect"]
                        .contains(&key.as_str())
                })
                .for_each(|(_, field)| replace(field, text)),
            _ => {}
        }
    }
    let mut value = serde_json::to_value(results).unwrap();
    replace(&mut value, text);
    serde_json::from_value(value).unwrap()
}
