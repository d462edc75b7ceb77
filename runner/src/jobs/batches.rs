//! Cuts a selection of cases into the batches that share a context.

use pixelproof_reports::internal::Shard;

/// The most cases that share a context.
const LARGEST: usize = 1000;
/// A batch pays for a new context and its shaders, so it is not cut below this without need.
const WORTHWHILE: usize = 100;
/// Any selection is cut into this many, so that it can be spread and sharded.
const FEWEST: usize = 16;
/// A large one is cut into this many, for as many cores.
const USUAL: usize = 64;

/// The batches of a shard. They depend on nothing but the selection, so a case follows the same
/// cases for any number of jobs or shards.
pub(crate) fn batches(selection: &[usize], shard: Option<Shard>) -> Vec<&[usize]> {
    let cases = selection.len();
    let all = (cases / WORTHWHILE).clamp(FEWEST, USUAL).max(cases.div_ceil(LARGEST)).min(cases);
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    (index - 1..all)
        .step_by(count)
        .map(|at| &selection[at * cases / all..(at + 1) * cases / all])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case(3, 3)]
    #[case(100, 16)]
    #[case(20_000, 64)]
    #[case(100_000, 100)]
    fn shards_cover_the_selection_once(#[case] cases: usize, #[case] expected: usize) {
        let selection: Vec<usize> = (0..cases).collect();
        assert_eq!(batches(&selection, None).len(), expected);
        let shards =
            (1..=32).flat_map(|index| batches(&selection, Some(Shard { index, count: 32 })));
        let mut covered = shards.flatten().copied().collect::<Vec<_>>();
        covered.sort();
        assert_eq!(covered, selection);
    }
}
