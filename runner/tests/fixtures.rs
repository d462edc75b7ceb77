//! Every script in `fixtures/scripts` against the oracle, a test for each. Their `=>` values were
//! worked out from the documents, so these tests, unlike the cases, can find the oracle wrong.

use libtest_mimic::{Arguments, Failed, Trial};
use pixelproof::Reference;
use pixelproof::internal::{Options, Session};
use pixelproof_reports::Status;
use pixelproof_suites::Script;
use std::path::Path;

fn check(path: &Path) -> Result<(), Failed> {
    let script = Script::from_bytes(&std::fs::read(path)?)?;
    assert!(script.steps.iter().any(|step| step.literal.is_some()), "the script expects nothing");
    let mut session = Session::new(Box::new(Reference::default()));
    let verdict = session.run(&script, Options::default(), &mut |_| {})?;
    let line = verdict
        .failure
        .as_ref()
        .and_then(|failure| script.steps.get(failure.position))
        .map(|step| step.line);
    assert_eq!(
        verdict.status,
        Status::Pass,
        "line {line:?}: {:?} {:?}",
        verdict.failure.map(|failure| failure.detail),
        verdict.note
    );
    Ok(())
}

fn main() -> std::process::ExitCode {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/scripts");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    let trials = paths.into_iter().map(|path| {
        Trial::test(format!("fixture::{}", path.file_stem().unwrap().display()), move || {
            check(&path)
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
