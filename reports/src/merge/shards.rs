//! Takes stock of one driver's runs: which shards are present, missing or doubled.

use crate::results::{Command, Results, Shard};
use crate::text::listed;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A later merge knows these two notes by how they begin, and so why a run is incomplete.
const MISSING: &str = "Missing: ";
const UNFINISHED: &str = "Unfinished: ";
const WHOLE: Shard = Shard { index: 1, count: 1 };

/// The shards that are present of each task.
type Tasks = BTreeMap<String, BTreeSet<Shard>>;

pub(super) struct Census {
    /// The positions of the runs that count towards the totals.
    pub counted: BTreeSet<usize>,
    pub shards: Vec<Shard>,
    pub is_complete: bool,
    pub notes: Vec<String>,
}

impl Census {
    pub fn take(runs: &[Results]) -> Self {
        let mut notes = Vec::new();
        let (counted, tasks) = count_once(runs, &mut notes);
        let earlier = counted.iter().flat_map(|at| &runs[*at].notes);
        notes.splice(0..0, earlier.filter(|note| !note.starts_with(MISSING)).cloned());
        let mut is_complete = true;
        for run in counted.iter().map(|at| &runs[*at]).filter(|run| is_unfinished(run)) {
            is_complete = false;
            if !has_note(run, UNFINISHED) {
                notes.push(format!("{UNFINISHED}{} did not give a full result.", named(run)));
            }
        }
        for (task, shards) in &tasks {
            let counts: BTreeSet<usize> = shards.iter().map(|shard| shard.count).collect();
            if counts.len() > 1 {
                let counts = listed(counts.iter());
                notes.push(format!("Shard counts disagree ({counts}), so totals may overlap."));
            }
            let task = if tasks.len() > 1 { format!(" ({task})") } else { String::new() };
            for gap in gaps(shards) {
                is_complete = false;
                notes.push(format!("{MISSING}{gap}{task}."));
            }
        }
        let filters = distinct(runs, |run| format!("`{}`", patterns(run).join(" ")));
        if filters.len() > 1 {
            notes.push(format!("Filters disagree: {}.", listed(filters.iter())));
            // Shards of different selections add up to neither.
            if runs.iter().any(|run| !run.shards.is_empty()) {
                is_complete = false;
                notes.push(format!("{UNFINISHED}no one filter has all its shards."));
            }
        }
        notes.extend(other_disagreements(runs));
        let mut seen = BTreeSet::new();
        notes.retain(|note| seen.insert(note.clone()));
        Self { counted, shards: recorded_shards(&tasks), is_complete, notes }
    }
}

fn has_note(run: &Results, beginning: &str) -> bool {
    run.notes.iter().any(|note| note.starts_with(beginning))
}

/// Whether the run is incomplete for a reason that another shard cannot mend.
fn is_unfinished(run: &Results) -> bool {
    !run.complete && (has_note(run, UNFINISHED) || !has_note(run, MISSING))
}

/// Each `--filter` pattern, with the other options that choose cases.
fn patterns(run: &Results) -> Vec<String> {
    let sorted = |words: &[String]| words.iter().cloned().collect::<BTreeSet<String>>();
    let mut options = String::new();
    for (option, values) in [("--exclude", &run.excludes), ("--function", &run.only_functions)] {
        options.extend(sorted(values).iter().map(|value| format!(" {option} {value}")));
    }
    options.extend(run.thorough.then_some(" --thorough"));
    let patterns = if run.filters.is_empty() { ["*".into()].into() } else { sorted(&run.filters) };
    patterns.into_iter().map(|pattern| pattern + &options).collect()
}

/// What the run set out to do. Two runs double each other only if they share a task and a shard.
fn tasks_of(run: &Results) -> BTreeSet<String> {
    let tasks: BTreeSet<String> = match run.command {
        Command::Run if run.shards.is_empty() => patterns(run).into_iter().collect(),
        Command::Run => BTreeSet::new(),
        Command::Check => run.cases.iter().map(|case| case.name.clone()).collect(),
        Command::Sweep => run.sweeps.iter().map(|sweep| sweep.input.clone()).collect(),
        Command::Fuzz => run.fuzz.iter().map(|fuzz| format!("seed {}", fuzz.seed)).collect(),
    };
    if tasks.is_empty() { ["*".into()].into() } else { tasks }
}

fn shards_of(run: &Results) -> &[Shard] {
    if run.shards.is_empty() { &[WHOLE] } else { &run.shards }
}

/// Chooses the runs that count, preferring those that are finished and those that hold more.
fn count_once(runs: &[Results], notes: &mut Vec<String>) -> (BTreeSet<usize>, Tasks) {
    let mut waiting: Vec<(usize, &Results)> = runs.iter().enumerate().collect();
    waiting.sort_by_key(|(_, run)| {
        let size = (run.shards.len(), run.cases.len(), run.fuzz.map(|fuzz| fuzz.sequences));
        (is_unfinished(run), Reverse(size))
    });
    let (mut counted, mut tasks) = (BTreeSet::new(), Tasks::new());
    // A run that overlaps another in part cannot be split, so it is the last resort.
    for accept_overlap in [false, true] {
        waiting.retain(|(at, run)| {
            let (own_tasks, shards) = (tasks_of(run), shards_of(run));
            let present = own_tasks.iter().filter_map(|task| tasks.get(task));
            let doubled: usize =
                present.map(|have| shards.iter().filter(|s| have.contains(s)).count()).sum();
            if doubled == own_tasks.len().saturating_mul(shards.len()) {
                notes.push(format!("Doubled, and counted once: {}.", named(run)));
                return false;
            }
            if doubled > 0 && !accept_overlap {
                return true;
            }
            if doubled > 0 {
                let totals =
                    "Cases are counted once, but coverage and sweeps count the overlap twice";
                notes.push(format!("Doubled in part: {}. {totals}.", named(run)));
            }
            for task in own_tasks {
                tasks.entry(task).or_default().extend(shards);
            }
            counted.insert(*at);
            false
        });
    }
    (counted, tasks)
}

fn named(run: &Results) -> String {
    match run.shards.as_slice() {
        [] => "a run".into(),
        [shard] => format!("shard {} of {}", shard.index, shard.count),
        shards => {
            let shards = shards.iter().map(|shard| format!("{}/{}", shard.index, shard.count));
            format!("shards {}", shards.collect::<Vec<_>>().join(", "))
        }
    }
}

/// What each way of sharding lacks, or nothing if one of them is whole.
fn gaps(shards: &BTreeSet<Shard>) -> Vec<String> {
    let mut by_count: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for shard in shards {
        by_count.entry(shard.count).or_default().push(shard.index);
    }
    let gaps = by_count.iter().map(|(count, present)| missing_indices(*count, present));
    gaps.collect::<Option<_>>().unwrap_or_default()
}

/// Such as "shards 2 and 5 to 8 of 8". Ranges keep the work independent of the count.
fn missing_indices(count: usize, sorted_present: &[usize]) -> Option<String> {
    let present = || sorted_present.iter().copied().filter(|index| (1..=count).contains(index));
    let befores = std::iter::once(0).chain(present());
    let lasts = present().map(|index| index - 1).chain([count]);
    let mut ranges = Vec::new();
    for (before, last) in befores.zip(lasts) {
        match last.saturating_sub(before) {
            0 => {}
            1 => ranges.push(last.to_string()),
            2 => ranges.extend([last - 1, last].map(|index| index.to_string())),
            _ => ranges.push(format!("{} to {last}", before + 1)),
        }
    }
    let noun = if count - present().count() == 1 { "shard" } else { "shards" };
    (!ranges.is_empty()).then(|| format!("{noun} {} of {count}", listed(ranges.iter())))
}

/// Results have one list for all their tasks, so it holds only what every unfinished task has.
fn recorded_shards(tasks: &Tasks) -> Vec<Shard> {
    let lacking: Vec<_> = tasks.values().filter(|shards| !gaps(shards).is_empty()).collect();
    let mut shards: BTreeSet<Shard> = tasks.values().flatten().copied().collect();
    shards.retain(|shard| lacking.iter().all(|present| present.contains(shard)));
    match lacking.first() {
        Some(first) if shards.is_empty() => first.iter().copied().collect(),
        _ if shards.iter().all(|shard| *shard == WHOLE) => Vec::new(),
        _ => shards.into_iter().collect(),
    }
}

fn other_disagreements(runs: &[Results]) -> Vec<String> {
    let mut notes = Vec::new();
    let versions = distinct(runs, |run| run.version.clone());
    if versions.len() > 1 {
        notes.push(format!("Versions of pixelproof disagree: {}.", listed(versions.iter())));
    }
    if distinct(runs, |run| run.has_baseline).len() > 1 {
        notes.push("Only some of the runs had a baseline.".into());
    }
    let seeds = distinct(runs, |run| run.fuzz.map(|fuzz| fuzz.seed));
    if seeds.len() > 1 {
        notes.push(format!("The totals are of seeds {}.", listed(seeds.iter().flatten())));
    }
    notes
}

fn distinct<T: Ord>(runs: &[Results], property: impl Fn(&Results) -> T) -> BTreeSet<T> {
    runs.iter().map(property).collect()
}
