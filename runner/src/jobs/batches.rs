//! Cuts a selection of cases into the batches that share a context.

use crate::execution::case_at;
use pixelproof_reports::internal::Shard;
use std::ops::Range;

/// The most weight that shares a context.
const HEAVIEST: usize = 1000;
/// A batch pays for a new context and its shaders, so it is not cut below this without need.
const WORTHWHILE: usize = 100;
/// Any selection is cut into this many, so that it can be spread and sharded.
const FEWEST: usize = 16;
/// A large one is cut into this many, for as many cores.
const USUAL: usize = 64;

/// The families that seldom draw.
#[rustfmt::skip]
const PLAIN: [&str; 10] = [
    "error", "get_tex_image", "helper", "imaging", "index_mode", "map", "stack", "store", "tex",
    "transfer",
];

/// A case's family, and the rest of its name. Functions that need the same shaders are one family.
fn family(name: &str) -> (&str, &str) {
    let name = name.trim_start_matches("pixelproof.");
    let (first, rest) = name.split_once('.').unwrap_or((name, ""));
    let family = match first {
        _ if rest.starts_with("mipmap.") => "mipmap",
        _ if first.starts_with("copy_tex_") => "copy_tex",
        _ if first.starts_with("tex_") => "tex",
        _ => first,
    };
    (family, rest)
}

/// What a case's shaders are likely to depend on. A driver builds them again in each context.
fn likeness(name: &str) -> (&str, bool, &str) {
    let (family, rest) = family(name);
    // The topics of applications have windows and framebuffers of their own.
    (family, family != "application" && (rest.contains("depth") || rest.contains("stencil")), rest)
}

/// Cases that draw are packed more tightly, so that fewer contexts need shaders.
fn weight(name: &str) -> usize {
    if PLAIN.contains(&family(name).0) { 3 } else { 1 }
}

/// Puts cases in the order in which they are run, with like ones side by side.
pub(crate) fn arrange(selection: &mut [usize]) {
    selection.sort_by_cached_key(|at| (likeness(case_at(*at).name()), *at));
}

/// Runs of about the same weight. Some may be empty.
fn cut(weights: &[usize]) -> Vec<Range<usize>> {
    let (cases, total) = (weights.len(), weights.iter().sum::<usize>());
    let all = (cases / WORTHWHILE).clamp(FEWEST, USUAL).max(total.div_ceil(HEAVIEST)).min(cases);
    let (mut end, mut taken) = (0, 0);
    let run = |nth: usize| {
        let start = end;
        while end < cases && taken + weights[end] <= nth * total / all {
            (taken, end) = (taken + weights[end], end + 1);
        }
        start..end
    };
    (1..=all).map(run).collect()
}

/// The batches of a shard. They depend on nothing but the selection, so a case follows the same
/// cases for any number of jobs or shards.
pub(crate) fn batches(selection: &[usize], shard: Option<Shard>) -> Vec<&[usize]> {
    let weights: Vec<usize> = selection.iter().map(|at| weight(case_at(*at).name())).collect();
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    let all = cut(&weights).into_iter().filter(|run| !run.is_empty());
    all.skip(index - 1).step_by(count).map(|run| &selection[run]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::execution::case_count;
    use rstest::rstest;

    #[test]
    fn one_topic_of_like_functions_is_run_together() {
        let mut names = [
            "pixelproof.copy_tex_image_1d.into.depth_component16.window",
            "pixelproof.copy_tex_image_1d.into.rgb.window",
            "pixelproof.copy_tex_image_1d.zoom.rgba.window",
            "pixelproof.copy_tex_image_2d.into.depth_component16.window",
            "pixelproof.copy_tex_image_2d.into.rgb.window",
        ];
        let expected = [1, 4, 2, 0, 3].map(|at| names[at]);
        names.sort_by_key(|name| likeness(name));
        assert_eq!(names, expected);
    }

    #[rstest]
    #[case(3, 3)]
    #[case(100, 16)]
    #[case(20_000, 64)]
    #[case(100_000, 100)]
    fn like_cases_are_cut_evenly(#[case] cases: usize, #[case] expected: usize) {
        let runs = cut(&vec![1; cases]);
        assert_eq!(runs.len(), expected);
        assert!(runs.iter().all(|run| run.len().abs_diff(cases / expected) <= 1));
    }

    #[rstest]
    fn shards_cover_the_selection_once(#[values(3, 100, 20_000)] cases: usize) {
        let all = case_count(false);
        let selection: Vec<usize> = (0..cases).map(|nth| nth * all / cases).collect();
        let shards =
            (1..=32).flat_map(|index| batches(&selection, Some(Shard { index, count: 32 })));
        let mut covered = shards.flatten().copied().collect::<Vec<_>>();
        covered.sort();
        assert_eq!(covered, selection);
    }

    #[test]
    fn each_of_64_shards_has_a_part_of_the_default_run() {
        let mut selection: Vec<usize> = (0..case_count(false)).collect();
        arrange(&mut selection);
        let shard = |index| batches(&selection, Some(Shard { index, count: 64 })).concat();
        let shards: Vec<Vec<usize>> = (1..=64).map(shard).collect();
        assert!(shards.iter().all(|shard| (WORTHWHILE..=HEAVIEST).contains(&shard.len())));
        assert_eq!(shards.concat(), selection);
    }
}
