//! Keeps the inputs of the reports' snapshots equal to what the test drivers really give.

use crate::support::repository;
use crate::{trial, workplace};
use libtest_mimic::Trial;

const CASES: &str = "--filter map.a_to_a.endpoints.set_fv.* --filter map.i_to_i.size_3.* --filter map.r_to_r.size_3.* \
    --filter map.i_to_i.fractions.set_fv.get_fv --filter stipple.pack.msb.alignment_8.row_length_0.skip_0_* \
    --filter copy_pixels.transfer.*_bias.rgba.window";

fn is_current(name: &str, args: &str) {
    let place = workplace();
    place.run(&format!("{args} --out out"));
    let mut results = place.results("out");
    results.seconds = 1.5;
    results.version = "0.1.0".into();
    results.cases.iter_mut().for_each(|case| case.seconds = 0.001);
    let (fresh, path) = (
        serde_json::to_string_pretty(&results).unwrap() + "\n",
        repository(&format!("reports/tests/data/{name}.json")),
    );
    if std::env::var_os("PIXELPROOF_UPDATE").is_some() {
        std::fs::write(&path, &fresh).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap();
    assert!(
        stored == fresh,
        "{name}.json is out of date: run this test with PIXELPROOF_UPDATE=1, then `cargo insta review`"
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
            trial(format!("snapshot_input_{name}_is_current"), move || is_current(name, &args))
        })
        .collect()
}
