//! Runs generated sequences, and steers later ones away from what earlier ones found.

use crate::execution::Options;
use crate::findings::{self, Judged, Reproducer};
use crate::jobs::judged::{judged, repeated};
use crate::jobs::progress::Progress;
use crate::jobs::record::Coverage;
use crate::workers::{Pool, Worker};
use anyhow::Result;
use pixelproof_oracle::internal::Rules;
use pixelproof_oracle::{Call, Profile, Rule};
use pixelproof_reports::internal::Fuzz;
use pixelproof_suites::internal::{Avoid, sequence};
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Findings steer only later rounds, so that the sequences do not depend on the number of jobs.
const ROUND: u64 = 64;
/// How many failing sequences of one cause are kept as cases.
const KEPT_FOR_EACH_CAUSE: usize = 20;

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Time(Duration),
    Sequences(u64),
}

pub(crate) struct Campaign {
    pub summary: Fuzz,
    /// The sequences that did not pass.
    pub judged: Vec<Judged>,
    pub coverage: Coverage,
}

/// What a sequence must not do if it is to get past this fault.
fn avoid(reproducer: &Reproducer, profile: &Arc<Profile>) -> Avoid {
    let mut rules = reproducer.failure.rules;
    if rules == Rules::default() {
        // A call that did not return has no observation, so take what it or its error would have had.
        let last = &reproducer.calls[reproducer.last()];
        let error = last.sink().is_none().then_some(Call::GetError {});
        let calls: Vec<Call> = reproducer.calls.iter().cloned().chain(error).collect();
        rules = reproducer.replay(&calls, profile).map(|(_, it)| it.rules()).unwrap_or_default();
    }
    // The most general rules say only which data the reproducer happens to have.
    let mut specific = Rules::default();
    rules
        .iter()
        .filter(|rule| {
            *rule > Rule::MapEndpoints && !matches!(rule, Rule::UnpackType | Rule::PackType)
        })
        .for_each(|rule| specific.insert(rule));
    Avoid {
        function: reproducer.calls[reproducer.suspect()].name().into(),
        rules: if specific == Rules::default() { rules } else { specific },
    }
}

/// A sequence that has been run, and the name of its failure's cause.
struct Tried {
    calls: usize,
    judged: Judged,
    cause: Option<String>,
}

fn try_sequence(worker: &mut Worker, seed: u64, number: u64, known: &[Avoid]) -> Result<Tried> {
    let script = sequence(
        seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(number),
        &worker.profile,
        known,
    )?;
    let mut verdict = worker.script(&script, Options::default(), false)?;
    if !verdict.was_alone {
        verdict = repeated(worker, &script, verdict)?;
    }
    let name = format!("pixelproof.fuzz.seed_{seed}.sequence_{number}");
    let mut judged = judged(name, &script, verdict);
    let cause = findings::simplify(&mut judged, worker)?;
    Ok(Tried { calls: script.steps.len(), judged, cause })
}

pub(crate) fn campaign(pool: &mut Pool, seed: u64, limit: Limit) -> (Campaign, Result<()>) {
    let mut campaign = Campaign {
        summary: Fuzz { seed, sequences: 0, calls: 0 },
        judged: Vec::new(),
        coverage: Coverage::default(),
    };
    let (mut known, mut causes) = (Vec::<Avoid>::new(), BTreeMap::<String, usize>::new());
    let (start, profile) = (Instant::now(), pool.profile());
    let (progress, last) = match limit {
        Limit::Time(time) => (Progress::new(time.as_secs() as usize, "seconds"), u64::MAX),
        Limit::Sequences(count) => (Progress::new(count as usize, "sequences"), count),
    };
    let in_time = || !matches!(limit, Limit::Time(time) if start.elapsed() >= time);
    while campaign.summary.sequences < last && in_time() {
        let first = campaign.summary.sequences;
        let numbers = (first..last.min(first + ROUND)).take_while(|_| in_time());
        let (round, outcome) = pool.each(numbers, |worker, number, out| {
            try_sequence(worker, seed, number, &known).map(|tried| out.push(tried))
        });
        for Tried { calls, judged, cause } in round {
            campaign.summary.sequences += 1;
            campaign.summary.calls += calls as u64;
            campaign.coverage.add(&judged);
            let Some((reproducer, cause)) = judged.reproducer.as_ref().zip(cause) else {
                campaign.judged.extend(judged.verdict.is_flaky.then_some(judged));
                continue;
            };
            let (seen, pattern) = (causes.entry(cause).or_default(), avoid(reproducer, &profile));
            *seen += 1;
            if !known.contains(&pattern) {
                known.push(pattern);
            }
            campaign.judged.extend((*seen <= KEPT_FOR_EACH_CAUSE).then_some(judged));
        }
        if outcome.is_err() {
            return (campaign, outcome);
        }
        progress.advance_to(if last == u64::MAX {
            start.elapsed().as_secs()
        } else {
            campaign.summary.sequences
        } as usize);
    }
    (campaign, Ok(()))
}
