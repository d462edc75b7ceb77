//! Proof of the suite: it catches a fault of every rule, and raises no false alarm on a legal driver.

mod doubles;

use doubles::tampering::Faulty;
use doubles::{Tampered, faulty, legal};
use libtest_mimic::{Arguments, Failed, Trial};
use pixelproof::internal::{Options, Session};
use pixelproof::oracle::{Profile, Rule};
use pixelproof::{Driver, Reference};
use pixelproof_reports::Status;
use pixelproof_suites::cases;
use pixelproof_suites::internal::sequence;
use std::collections::BTreeSet;

fn is_caught(faulty: Faulty) -> Result<(), Failed> {
    let mut profile = Profile::fullest();
    // Later versions call an overlapping copy undefined.
    if faulty.rule == Rule::CopyOverlap {
        profile.version = (3, 3);
    }
    let mut session = Session::new(Box::new(Tampered::with_profile(profile, faulty.tamper)));
    let mut named = BTreeSet::new();
    for case in cases().iter().filter(|case| case.name().contains(faulty.near)) {
        let script = case.script(session.profile())?;
        let verdict =
            session.run(&script, Options { fresh: true, ..Options::default() }, &mut |_| {})?;
        named.extend(
            verdict
                .failure
                .filter(|_| verdict.status == Status::Fail)
                .map(|failure| failure.detail.rule),
        );
        if named.contains(faulty.rule.id()) {
            return Ok(());
        }
    }
    Err(format!("no case failed under {}; they failed under {named:?}", faulty.rule.id()).into())
}

fn passes_every_case(driver: Reference) -> Result<(), Failed> {
    let mut session = Session::new(Box::new(driver));
    let mut passed = 0;
    for case in cases() {
        let verdict =
            session.run(&case.script(session.profile())?, Options::default(), &mut |_| {})?;
        let detail = verdict.failure.map(|failure| failure.detail);
        assert!(verdict.status <= Status::Skip, "{}: {detail:?}", case.name());
        // A case is skipped for what the driver lacks, never because it is unsafe or not modelled.
        assert!(
            verdict
                .note
                .as_ref()
                .is_none_or(|note| note.contains("needs") || note.contains("has no")),
            "{}: {:?}",
            case.name(),
            verdict.note
        );
        passed += usize::from(verdict.status == Status::Pass);
    }
    assert!(passed > 4000, "only {passed} cases ran");
    Ok(())
}

fn passes_generated_sequences(driver: Reference) -> Result<(), Failed> {
    let profile = std::sync::Arc::<Profile>::new(driver.profile());
    let mut session = Session::new(Box::new(driver));
    for seed in 0..300 {
        let script = sequence(seed, &profile, &[])?;
        let verdict = session.run(&script, Options::default(), &mut |_| {})?;
        assert_eq!(verdict.status, Status::Pass, "{script}{:?}", verdict.failure);
    }
    Ok(())
}

/// The drivers that crash and hang need a process of their own, and are in the command's tests.
fn every_rule_has_a_fault() -> Result<(), Failed> {
    let covered: BTreeSet<Rule> =
        faulty::catalogue().iter().map(|faulty| faulty.rule).chain([Rule::Completes]).collect();
    let missing: Vec<&Rule> = Rule::ALL.iter().filter(|rule| !covered.contains(rule)).collect();
    assert!(missing.is_empty(), "{missing:?}");
    Ok(())
}

fn main() -> std::process::ExitCode {
    let mut trials = vec![Trial::test("every_rule_has_a_fault", every_rule_has_a_fault)];
    for (name, driver) in legal::catalogue() {
        let again = driver.clone();
        trials.push(Trial::test(format!("legal::{name}::passes_every_case"), || {
            passes_every_case(driver)
        }));
        trials.push(Trial::test(format!("legal::{name}::passes_generated_sequences"), || {
            passes_generated_sequences(again)
        }));
    }
    trials.extend(
        faulty::catalogue()
            .into_iter()
            .map(|faulty| Trial::test(format!("faulty::{}", faulty.name), || is_caught(faulty))),
    );
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
