//! `sweep` and `fuzz`, which go beyond the named cases.

use super::args::JobArgs;
use super::job::{Job, Shown, USUAL_FOLDER};
use crate::execution::sweep::Input;
use crate::jobs::checkup::Checkup;
use crate::jobs::fuzz::{Limit, campaign};
use anyhow::{Result, bail};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::PixelMap;
use pixelproof_reports::internal::{Command, Shard};
use std::path::Path;
use std::time::Duration;

pub(super) fn sweep(
    args: &JobArgs,
    inputs: &[Input],
    map: Option<u32>,
    shard: Option<Shard>,
) -> Result<u8> {
    let mut job =
        Job::open(args, Command::Sweep, Some(Path::new(USUAL_FOLDER).join("sweep")), &[])?;
    if let Some(name) = job
        .pool
        .profile()
        .missing_functions
        .iter()
        .find(|name| name.contains("PixelMap") && !name.contains("Getn"))
    {
        bail!("the driver has no {name}, which a sweep needs");
    }
    job.results.shards.extend(shard);
    let inputs = [Input::Ushort, Input::Uint, Input::Float]
        .into_iter()
        .filter(|input| inputs.is_empty() || inputs.contains(input));
    let maps = |input: Input| match (map, input) {
        (None, Input::Ushort) => {
            PixelMap::ALL.into_iter().filter(|map| !map.holds_indices()).map(PixelMap::gl).collect()
        }
        _ => vec![map.unwrap_or(gl::PIXEL_MAP_R_TO_R)],
    };
    let mut all = Vec::new();
    let outcome = inputs
        .flat_map(|input| maps(input).into_iter().map(move |map| (input, map)))
        .try_for_each(|(input, map)| {
            let (sweep, judged, outcome) =
                crate::jobs::sweep::sweep(&mut job.pool, input, map, shard);
            job.results.sweeps.push(sweep);
            all.extend(judged);
            outcome
        });
    job.finish(all, outcome, Shown::Noted)
}

pub(super) fn fuzz(
    args: &JobArgs,
    seed: u64,
    time: Duration,
    sequences: Option<u64>,
) -> Result<u8> {
    let mut job = Job::open(args, Command::Fuzz, Some(Path::new(USUAL_FOLDER).join("fuzz")), &[])?;
    Checkup::of(job.pool.first())?;
    let (campaign, outcome) =
        campaign(&mut job.pool, seed, sequences.map_or(Limit::Time(time), Limit::Sequences));
    (job.results.fuzz, job.coverage) = (Some(campaign.summary), Some(campaign.coverage));
    job.finish(campaign.judged, outcome, Shown::Nothing)
}
