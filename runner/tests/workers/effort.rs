//! Contexts and processes are spent only where they tell something.

use crate::support::Workplace;
use crate::workplace;
use libtest_mimic::Trial;
use pixelproof::oracle::{Call, Observation, Profile, Visual, gl};
use pixelproof::{Driver, DriverError, Reference};
use pixelproof_reports::Status;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;

/// Logs its contexts, and ignores and logs each texture of shorts. It cannot delete a
/// texture, so a case that makes one leaves a context that no other can use.
struct Logged(Reference);

fn log(file: &str, line: impl std::fmt::Display) {
    let mut file = std::fs::File::options().create(true).append(true).open(file).unwrap();
    file.write_all(format!("{line}\n").as_bytes()).unwrap();
}

impl Driver for Logged {
    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        log("contexts", "new");
        self.0.restart(visual)
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        let Call::TexImage2D { ty: gl::SHORT, pixels, .. } = call else {
            return self.0.call(call, observation);
        };
        let mut hasher = DefaultHasher::new();
        pixels.hash(&mut hasher);
        log("images", hasher.finish());
    }
}

pub fn open(name: &str) -> Option<Box<dyn Driver>> {
    let mut profile = Profile::default();
    profile.extensions.remove("GL_ARB_imaging");
    profile.missing_functions.insert("glDeleteTextures".into());
    (name == "logged").then(|| Box::new(Logged(Reference::new(profile))) as _)
}

/// How often each different line of a log stands there.
fn tallies(place: &Workplace, file: &str) -> Vec<usize> {
    let mut tallies = BTreeMap::<String, usize>::new();
    place.read(file).lines().for_each(|line| *tallies.entry(line.into()).or_default() += 1);
    tallies.into_values().collect()
}

/// The number of cases, which must all have this status.
fn run(place: &Workplace, args: &str, status: Status) -> usize {
    place.run(&format!("run --driver osmesa:logged --jobs 1 --out out {args}"));
    let cases = place.results("out").cases;
    assert_eq!(cases.iter().find(|case| case.status != status), None);
    cases.len()
}

fn a_skipped_case_costs_no_context() {
    let contexts = |args: &str, status| {
        let place = workplace();
        run(&place, args, status);
        place.read("contexts").lines().count()
    };
    let of_probes = contexts("--filter map.r_to_r.size_3.fv", Status::Pass);
    let filters = "--filter imaging.scale_bias.*draw_pixels* --filter imaging.under.*draw_pixels*";
    // Each of the 16 batches may take one.
    assert!(contexts(filters, Status::Skip) <= of_probes + 16);
}

fn failures_that_each_had_a_context_are_not_all_repeated() {
    let place = workplace();
    let cases = run(&place, "--filter tex_image_2d.into.*.short", Status::Fail);
    let images = tallies(&place, "images");
    let [once, again] =
        [1..2, 2..usize::MAX].map(|times| images.iter().filter(|it| times.contains(it)).count());
    // Four in each of the 16 batches are.
    assert!(cases > 100 && once > 0 && again >= 64, "{cases}: {once} and {again}");
}

pub fn trials() -> Vec<Trial> {
    crate::named_trials![
        a_skipped_case_costs_no_context,
        failures_that_each_had_a_context_are_not_all_repeated,
    ]
    .into()
}
