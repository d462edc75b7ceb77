//! The real deqp-runner, with the command as its dEQP binary.

use crate::support::{Finished, Workplace, lacks_driver, lacks_tool};

/// Among them are a Warn, a Skip, a Fail, a Crash and a Timeout.
const CASES: &str = "--filter map.i_to_i.* --filter list.error.* --filter read_pixels.format.stencil_index.* --filter index_mode.bitmap";

fn prepared() -> Option<Workplace> {
    let place = (!lacks_driver("llvmpipe") && !lacks_tool("deqp-runner")).then(Workplace::new)?;
    place.write("cases.txt", place.run(&format!("list {CASES}")).exits(0).stdout);
    place.run(&format!("run --driver llvmpipe {CASES} --out own"));
    Some(place)
}

fn deqp_runner(place: &Workplace, args: &str) -> Finished {
    let mut command = place.tool("deqp-runner", "run --caselist cases.txt --deqp");
    command
        .arg(env!("CARGO_BIN_EXE_pixelproof"))
        .args(args.split(' '))
        .args(["--", "--driver", "llvmpipe"]);
    Finished::of(&mut command)
}

fn sorted(mut verdicts: Vec<String>) -> Vec<String> {
    verdicts.sort();
    verdicts
}

#[test]
fn verdicts_are_the_same_and_baselines_are_interchangeable() {
    let Some(place) = prepared() else { return };
    deqp_runner(&place, "--output theirs");
    assert_eq!(sorted(place.verdicts("theirs")), sorted(place.verdicts("own")));
    deqp_runner(&place, "--output again --baseline own/failures.csv").exits(0);
    place.run(&format!("run --driver llvmpipe {CASES} --baseline theirs/failures.csv")).exits(0);
}

#[test]
fn fractions_cover_the_list() {
    let Some(place) = prepared() else { return };
    let parts = (1..=2).flat_map(|start| {
        deqp_runner(&place, &format!("--output part{start} --fraction 2 --fraction-start {start}"));
        place.verdicts(&format!("part{start}"))
    });
    assert_eq!(sorted(parts.collect()), sorted(place.verdicts("own")));
}

#[test]
fn the_renderer_is_checked() {
    let Some(place) = prepared() else { return };
    deqp_runner(&place, "--output right --baseline own/failures.csv --renderer-check llvmpipe")
        .exits(0);
    assert_ne!(
        deqp_runner(&place, "--output wrong --baseline own/failures.csv --renderer-check radeon")
            .code,
        0
    );
}
