use pixelproof_oracle::internal::{Rules, SIGNATURES};
use pixelproof_oracle::{Call, Oracle, Profile, Rule};
use pixelproof_suites::Script;
use pixelproof_suites::internal::{Avoid, sequence};
use quickcheck::{Gen, QuickCheck};
use std::collections::BTreeSet;
use std::sync::Arc;

fn generated(seed: u64, known: &[Avoid]) -> Script {
    sequence(seed, &Arc::new(Profile::fullest()), known).unwrap()
}

fn holds(property: fn(u64) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 7)).tests(200).quickcheck(property);
}

#[test]
fn a_sequence_depends_on_its_seed_alone() {
    holds(|seed| generated(seed, &[]) == generated(seed, &[]));
    assert_ne!(generated(1, &[]), generated(2, &[]));
}

#[test]
fn a_sequence_prints_as_a_script_that_parses_back() {
    holds(|seed| generated(seed, &[]).to_string().parse() == Ok(generated(seed, &[])));
}

#[test]
fn no_call_of_a_sequence_is_unsafe() {
    holds(|seed| {
        let script = generated(seed, &[]);
        let mut oracle = Oracle::with_window(Profile::fullest(), script.window()).unwrap();
        script.calls().all(|call| oracle.expect(call).is_ok())
    });
}

#[test]
fn sequences_use_every_call() {
    let used: BTreeSet<&str> = (0..1000)
        .flat_map(|seed| generated(seed, &[]).calls().map(Call::name).collect::<Vec<_>>())
        .collect();
    let unused: Vec<&str> = SIGNATURES
        .iter()
        .map(|signature| signature.name)
        .filter(|name| !used.contains(name))
        .collect();
    assert!(unused.is_empty(), "{unused:?}");
}

#[test]
fn sequences_steer_away_from_a_known_fault() {
    let mut rules = Rules::default();
    rules.insert(Rule::StipplePattern);
    let sets_stipple = |known: &[Avoid]| {
        (0..200)
            .filter(|seed| {
                generated(*seed, known).calls().any(|call| call.name() == "glPolygonStipple")
            })
            .count()
    };
    assert!(
        2 * sets_stipple(&[Avoid { function: "glPolygonStipple".into(), rules }])
            < sets_stipple(&[])
    );
}
