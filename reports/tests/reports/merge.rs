//! Merging the shards of a run.

use crate::sample;
use pixelproof_reports::Status::*;
use pixelproof_reports::internal::*;
use rstest::rstest;

/// A shard with one failing case, of a finding that all shards share.
fn shard(index: usize, count: usize) -> Results {
    let case = format!("case_{index}");
    Results {
        shards: vec![Shard { index, count }],
        findings: vec![sample::finding("shared", Fail, &[&case])],
        ..sample::run(&[(&case, Fail)])
    }
}

fn merged(runs: impl IntoIterator<Item = Results>) -> Results {
    let [merged] = merge(runs.into_iter().collect()).try_into().unwrap();
    merged
}

#[test]
fn shards_add_up_in_any_order() {
    let whole = merged([shard(2, 2), shard(1, 2)]);
    assert_eq!(whole, merged([shard(1, 2), shard(2, 2)]));
    assert_eq!(whole.cases, sample::run(&[("case_1", Fail), ("case_2", Fail)]).cases);
    assert_eq!(whole.findings, [sample::finding("shared", Fail, &["case_1", "case_2"])]);
    assert_eq!((whole.rules[0].coverage.cases, whole.functions[0].failures), (6, 2));
    assert_eq!((whole.complete, whole.notes.len(), whole.seconds), (true, 0, 3.0));
}

#[rstest]
#[case(&[(1, 3), (3, 3)], false, &["Missing: shard 2 of 3."])]
#[case(&[(3, 9)], false, &["Missing: shards 1, 2 and 4 to 9 of 9."])]
#[case(&[(1, 4_000_000_000)], false, &["Missing: shards 2 to 4000000000 of 4000000000."])]
#[case(&[(1, 2), (2, 2), (1, 2)], true, &["Doubled, and counted once: shard 1 of 2."])]
#[case(&[(1, 2), (2, 2), (1, 3)], true, &["Shard counts disagree (2 and 3), so totals may overlap."])]
#[case(&[(1, 2), (2, 3)], false, &[
    "Shard counts disagree (2 and 3), so totals may overlap.",
    "Missing: shard 2 of 2.",
    "Missing: shards 1 and 3 of 3.",
])]
fn notes_say_what_is_amiss(
    #[case] shards: &[(usize, usize)],
    #[case] complete: bool,
    #[case] notes: &[&str],
) {
    let once = merged(shards.iter().map(|(index, count)| shard(*index, *count)));
    assert_eq!(once.notes, notes);
    assert_eq!(once.complete, complete);
    assert_eq!(merged([once.clone()]), once);
}

#[test]
fn a_doubled_shard_counts_once_but_its_worse_result_stands() {
    let crashed = Results { cases: vec![sample::case("case_1", Crash)], ..shard(1, 1) };
    let whole = merged([shard(1, 1), crashed.clone()]);
    assert_eq!((whole.rules[0].coverage.cases, whole.cases), (3, crashed.cases));
}

#[test]
fn merged_results_are_completed_by_the_missing_shard() {
    let partial = merged([shard(1, 3), shard(3, 3)]);
    assert_eq!(merged([partial, shard(2, 3)]), merged((1..=3).map(|index| shard(index, 3))));
}

#[test]
fn merged_results_that_overlap_say_so() {
    let whole = merged([merged([shard(1, 3), shard(2, 3)]), merged([shard(2, 3), shard(3, 3)])]);
    assert!(whole.complete && whole.cases.len() == 3);
    assert!(whole.notes[0].starts_with("Doubled in part: shards 2/3, 3/3."), "{:?}", whole.notes);
}

#[test]
fn an_interrupted_shard_keeps_later_merges_incomplete() {
    let partial = merged([Results { complete: false, ..shard(1, 3) }, shard(2, 3)]);
    let whole = merged([partial, shard(3, 3)]);
    assert!(!whole.complete);
    assert_eq!(whole.notes, ["Unfinished: shard 1 of 3 did not give a full result."]);
}

#[test]
fn a_finished_retry_replaces_an_interrupted_shard() {
    let interrupted =
        Results { complete: false, notes: vec!["Interrupted.".into()], ..shard(1, 2) };
    let whole = merged([interrupted, shard(1, 2), shard(2, 2)]);
    assert!(whole.complete);
    assert_eq!(whole.notes, ["Doubled, and counted once: shard 1 of 2."]);
}

#[test]
fn shards_of_different_filters_make_no_whole() {
    let mixed = merged([Results { filters: vec!["*.map.*".into()], ..shard(1, 2) }, shard(2, 2)]);
    assert_eq!(mixed.notes[0], "Filters disagree: `*.map.*` and `*`.");
    assert!(!mixed.complete && !merged([mixed]).complete);
}

#[test]
fn drivers_and_commands_stay_apart() {
    let run = sample::everything();
    let mut newer = run.clone();
    newer.driver.version.push('1');
    let runs = vec![run.clone(), newer, Results { command: Command::Fuzz, ..run }];
    assert_eq!(merge(runs.clone()), runs);
}

fn sweep_run(input: &str, errors: &[f64], shards: Vec<Shard>) -> Results {
    let sweeps = vec![sample::sweep(input, errors)];
    let status = if sweeps[0].violations > 0 { Fail } else { Pass };
    Results { command: Command::Sweep, shards, sweeps, ..sample::run(&[(input, status)]) }
}

#[test]
fn shards_of_a_sweep_are_summed_and_their_case_takes_the_worst_status() {
    let part = |index, errors| sweep_run("uint", errors, vec![Shard { index, count: 2 }]);
    let whole = merged([part(1, &[0.5, 0.25]), part(2, &[0.25, 2.0])]);
    let [sweep] = whole.sweeps.try_into().unwrap();
    assert_eq!((sweep.inputs, sweep.violations, sweep.examples.len()), (65536, 1, 1));
    assert_eq!(sweep.readbacks[0].bins, sample::sweep("uint", &[0.5, 2.0]).readbacks[0].bins);
    assert_eq!(
        sweep.readbacks[0].rounding,
        Rounding { samples: 200, nearest: 200, down: 80, up: 120 }
    );
    assert_eq!(whole.cases, [CaseResult { seconds: 0.5, ..sample::case("uint", Fail) }]);
}

#[test]
fn sweeps_of_different_inputs_neither_double_nor_complete_each_other() {
    let part = |input, index| sweep_run(input, &[0.5], vec![Shard { index, count: 2 }]);
    let whole = merged([part("uint", 1), part("uint", 2), part("float", 1)]);
    assert_eq!(whole.notes, ["Missing: shard 2 of 2 (float)."]);
    assert_eq!(whole.sweeps.iter().map(|sweep| sweep.inputs).collect::<Vec<_>>(), [65536, 32768]);
}

#[test]
fn fuzz_runs_add_up_once_for_each_seed() {
    let fuzz = |seed, sequences| Some(Fuzz { seed, sequences, calls: sequences * 10 });
    let run = |seed, n| Results { command: Command::Fuzz, fuzz: fuzz(seed, n), ..sample::run(&[]) };
    let whole = merged([run(1, 100), run(2, 5), run(2, 20)]);
    assert_eq!(whole.fuzz, fuzz(1, 120));
    assert_eq!(
        whole.notes,
        ["Doubled, and counted once: a run.", "The totals are of seeds 1 and 2."]
    );
}

#[test]
fn a_missing_shard_is_an_error_in_junit() {
    let xml = sample::file(&merged([Results { cases: Vec::new(), ..shard(1, 2) }]), "junit.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    assert_eq!(document.root_element().attribute("errors"), Some("1"));
    let error = document.descendants().find(|node| node.has_tag_name("error")).unwrap();
    assert_eq!(error.attribute("message"), Some("The run is incomplete. Missing: shard 2 of 2."));
}

#[test]
fn of_64_shards_the_least_origin_stands_for_a_finding_and_the_lists_are_united() {
    let part = |index: usize| {
        let mut run = shard(index, 64);
        run.driver.remarks = vec![format!("Remark {}.", index % 2)];
        let finding = &mut run.findings[0];
        finding.origin = format!("{:02}", (index + 24) % 64);
        finding.title = format!("From shard {index}");
        finding.functions = vec![format!("gl{}", index % 3)];
        finding.severity = if index == 9 { Severity::Damage } else { Severity::RareWrongData };
        run
    };
    let whole = merged((1..=64).rev().map(part));
    let [finding] = &whole.findings[..] else { panic!("{:?}", whole.findings) };
    assert_eq!((finding.title.as_str(), finding.severity), ("From shard 40", Severity::Damage));
    assert_eq!((finding.functions.join(" ").as_str(), finding.cases.len()), ("gl0 gl1 gl2", 64));
    assert_eq!(whole.driver.remarks, ["Remark 1.", "Remark 0."]);
    assert!(whole.complete && summary(&whole).contains("Shards: all 64\n"));
}

#[rstest]
#[case(Results { excludes: vec!["a".into()], ..shard(1, 2) })]
#[case(Results { only_functions: vec!["glBitmap".into()], ..shard(1, 2) })]
#[case(Results { thorough: true, ..shard(1, 2) })]
fn shards_of_different_selections_make_no_whole(#[case] odd: Results) {
    assert!(!merged([odd, shard(2, 2)]).complete);
}
