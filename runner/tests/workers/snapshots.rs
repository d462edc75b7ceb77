//! Keeps the inputs of the reports' snapshots in the shape that the test drivers really give.
//!
//! Their values stay as they were stored, so that new cases and titles change no snapshot.

use crate::support::repository;
use crate::{trial, workplace};
use libtest_mimic::Trial;
use serde_json::Value;
use std::collections::BTreeSet;

const CASES: &str = "--filter map.a_to_a.endpoints.set_fv.* --filter map.i_to_i.size_3.* --filter map.r_to_r.size_3.* \
    --filter map.i_to_i.fractions.set_fv.get_fv --filter stipple.pack.msb.alignment_8.row_length_0.skip_0_* \
    --filter copy_pixels.transfer.*_bias.rgba.window";

/// The path of each field that holds something, such as `.findings.detail.rule`.
fn filled_fields(value: &Value, path: &str) -> BTreeSet<String> {
    match value {
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, it)| filled_fields(it, &format!("{path}.{key}")))
            .collect(),
        Value::Array(items) => items.iter().flat_map(|item| filled_fields(item, path)).collect(),
        Value::Null => BTreeSet::new(),
        Value::String(text) if text.is_empty() => BTreeSet::new(),
        _ => [path.to_owned()].into(),
    }
}

fn stored_fields() -> BTreeSet<String> {
    let files = repository("reports/tests/data").read_dir().unwrap();
    let texts = files.map(|file| std::fs::read(file.unwrap().path()).unwrap());
    texts.flat_map(|text| filled_fields(&serde_json::from_slice(&text).unwrap(), "")).collect()
}

fn has_no_new_field(name: &str, args: &str) {
    let place = workplace();
    place.run(&format!("{args} --out out"));
    let mut results = place.results("out");
    let fields = filled_fields(&serde_json::to_value(&results).unwrap(), "");
    if std::env::var_os("PIXELPROOF_UPDATE").is_some() {
        results.seconds = 1.5;
        results.cases.iter_mut().for_each(|case| case.seconds = 0.001);
        let path = repository(&format!("reports/tests/data/{name}.json"));
        return std::fs::write(path, serde_json::to_string_pretty(&results).unwrap() + "\n")
            .unwrap();
    }
    let new: Vec<String> = fields.difference(&stored_fields()).cloned().collect();
    assert!(
        new.is_empty(),
        "no snapshot shows {new:?}: run this test with PIXELPROOF_UPDATE=1, then `cargo insta review`"
    );
}

pub fn trials() -> Vec<Trial> {
    let runs = ["sound", "faulty", "crashing"]
        .map(|name| (name, format!("run --driver osmesa:{name} {CASES}")));
    let others = [
        (
            "sweep",
            "sweep --driver osmesa:has_one_wrong_value --input ushort --map R_TO_R".to_owned(),
        ),
        (
            "fuzz",
            "fuzz --driver osmesa:one_wraps_to_zero_as_ushort --seed 1 --sequences 640".to_owned(),
        ),
    ];
    runs.into_iter()
        .chain(others)
        .map(|(name, args)| {
            trial(format!("snapshot_input_{name}_has_every_field"), move || {
                has_no_new_field(name, &args)
            })
        })
        .collect()
}
