//! From all verdicts of a run to its findings.

use super::cause::Cause;
use super::experiments::budget::Budget;
use super::experiments::investigate::investigate;
use super::experiments::lab::Lab;
use super::failures::judged::{Blame, Judged};
use super::failures::reproducer::Reproducer;
use super::failures::specimen::Specimen;
use super::finishing::finish;
use super::grouping::fault::{Fault, file};
use super::grouping::folding::fold;
use super::grouping::gist::Gist;
use super::grouping::guessing::guessed;
use super::grouping::sorting::Sorter;
use super::grouping::suspect::Suspect;
use super::write_up::write_up;
use crate::workers::{Pool, Worker};
use anyhow::Result;
use pixelproof_reports::internal::{Finding, rank};

/// The findings, by rank. Each failure is left with its blame. If the driver cannot be asked any
/// more, as after Ctrl-C, what is not yet explained is written up as it is.
pub(crate) fn gather(
    pool: &mut Pool,
    judged: &mut [Judged],
    driver: &str,
) -> (Vec<Finding>, Result<()>) {
    let profile = pool.profile();
    let failed = (0..judged.len()).filter(|case| judged[*case].reproducer.is_some());
    let (expected, new): (Vec<usize>, Vec<usize>) =
        failed.partition(|case| judged[*case].is_expected);
    let listed = guessed(&expected, judged, &profile);
    let causes = listed.iter().map(|fault| &fault.diagnosis.cause);
    let deadly: Vec<Cause> = causes.filter(|cause| cause.symptom.is_death()).cloned().collect();

    let (suspects, _) = pool.each(new.chunks(64), |_, cases, out| {
        out.extend(cases.iter().filter_map(|case| Suspect::new(*case, &judged[*case], &profile)));
        Ok(())
    });
    let mut sorter = Sorter::new(&suspects, deadly);
    let outcome = sorter.sort(pool);
    let left = sorter.unexplained();
    let (gists, _) = pool.each(sorter.faults.iter(), |_, fault, out| {
        out.push(Gist::of(&fault.diagnosis, &fault.origin, fault.members.len(), &profile));
        Ok(())
    });
    let mut unjoined: Vec<Option<Fault>> = sorter.faults.into_iter().map(Some).collect();
    let knots = fold(&gists).into_iter();
    let mut faults: Vec<Fault> =
        knots.filter_map(|knot| Fault::of_knot(knot, &mut unjoined, &gists)).collect();
    faults.sort_by_key(|fault| fault.diagnosis.cause.severity());
    let outcome = outcome.and_then(|()| finish(pool, &mut faults, judged, &sorter.deadly));

    let guesses = guessed(&left, judged, &profile).into_iter().chain(listed);
    for fault in std::mem::take(&mut faults).into_iter().chain(guesses) {
        file(&mut faults, fault);
    }
    let (mut findings, _) = pool.each(faults.iter(), |_, fault, out| {
        out.push(write_up(fault, judged, &profile, driver));
        Ok(())
    });
    rank(&mut findings);
    for fault in faults {
        let Some(finding) = findings.iter().position(|it| it.name == fault.name) else { continue };
        for (case, function) in fault.members {
            // Reducing may have brought in a rule that this case does not depend on.
            let (found, own) = (fault.diagnosis.cause.rule, judged[case].reproducer.as_ref());
            let rule =
                own.filter(|it| !it.failure.rules.contains(found)).map_or(found, Reproducer::rule);
            judged[case].blame = Some(Blame { rule, function, finding });
        }
    }
    (findings, outcome)
}

/// Replaces a failure's reproducer by one with only what it needs, and names its cause.
pub(crate) fn simplify(judged: &mut Judged, worker: &mut Worker) -> Result<Option<String>> {
    let Some(reproducer) = judged.reproducer.clone() else { return Ok(None) };
    let specimen = Specimen::of(reproducer, &worker.profile);
    let diagnosis = investigate(&mut Lab::new(worker, Budget::FAILURE, &[]), &specimen, None)?;
    judged.reproducer = Some(diagnosis.specimen.reproducer);
    Ok(Some(diagnosis.cause.name()))
}
