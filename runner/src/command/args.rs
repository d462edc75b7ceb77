//! The command line.

use crate::drivers::Spec;
use crate::execution::sweep::Input;
use clap::{Args, Parser, Subcommand};
use pixelproof_oracle::gl;
use pixelproof_oracle::internal::PixelMap;
use pixelproof_reports::internal::Shard;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  pixelproof                                     first look: judge the first driver found
  pixelproof run --driver egl:0 --out results    judge a driver, and fail if it has faults
  pixelproof run --baseline known.csv            fail only on what is not in the baseline
  pixelproof run --filter 'pixelproof.stipple.*' run some of the cases
  pixelproof run --function glPixelMapusv        run the cases of one entry point
  pixelproof check bug.gls                       judge a script
  pixelproof explain map.endpoints               what a rule demands, and where
  pixelproof sweep --input uint                  send all 2^32 uints through a map
  pixelproof fuzz --seed 7 --seconds 60          generated sequences
  pixelproof report a b --out both               merge shards, or compare drivers
  pixelproof diff old new                        what changed between two runs

Exit codes:
  0  nothing unexpected
  1  an unexpected Fail, Crash or Timeout, or a baselined case that now passes
  2  could not run
130  interrupted";

/// Tells whether an OpenGL driver handles pixel maps, polygon stipple and the pixel paths as the
/// specification requires.
///
/// With no command, runs the suite on the first driver found, prints the findings and writes the
/// reports to pixelproof-results.
#[derive(Parser)]
#[command(name = "pixelproof", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub job: JobArgs,
}

#[derive(Args)]
pub(super) struct JobArgs {
    /// oracle, llvmpipe, softpipe, zink, egl[:N], glx, wgl, cgl, osmesa[:LIBRARY] or plugin:LIBRARY [default: the first real driver found]
    #[arg(long, verbatim_doc_comment)]
    #[allow(rustdoc::broken_intra_doc_links)]
    pub driver: Option<Spec>,
    /// How many workers to use [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// How long a call may take before its case is a Timeout
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    /// The folder for results.json, the reports and the reproducers
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

#[derive(Args, Default)]
pub(super) struct Selection {
    /// Only the cases whose names match; may be given more than once
    #[arg(long, value_name = "GLOB")]
    pub filter: Vec<String>,
    /// Leave out the cases whose names match; may be given more than once
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
    /// Only the cases whose subject is this entry point; may be given more than once
    #[arg(long, value_name = "NAME")]
    pub function: Vec<String>,
    /// Add the deeper combinations
    #[arg(long)]
    pub thorough: bool,
    /// Only part K of N, from 1
    #[arg(long, value_name = "K/N", value_parser = shard)]
    pub shard: Option<Shard>,
}

#[derive(Args, Default)]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub selection: Selection,
    /// Known failures as name,Status lines, such as a copy of an earlier run's known-findings.csv
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Show every finding, and the mismatch of every case that fails unexpectedly
    #[arg(long, short)]
    pub verbose: bool,
    /// Give every case a new context, which is much slower
    #[arg(long)]
    pub isolate: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run the suite, and exit with 1 if anything is unexpected
    #[command(
        after_help = "Examples:\n  pixelproof run --driver llvmpipe --out results\n  pixelproof run --baseline known.csv --shard 2/4 --out shard2"
    )]
    Run {
        #[command(flatten)]
        job: JobArgs,
        #[command(flatten)]
        run: RunArgs,
    },
    /// Judge .gls scripts, pasted C or apitrace dumps
    #[command(after_help = "Example:\n  pixelproof check --driver llvmpipe results/findings/*.gls")]
    Check {
        #[command(flatten)]
        job: JobArgs,
        /// The scripts; - is standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Print the names of the cases, one a line
    #[command(after_help = "Example:\n  pixelproof list --filter '*.stipple.pack.*'")]
    List(Selection),
    /// Print a case as a script, with the limits of the oracle's own driver
    #[command(after_help = "Example:\n  pixelproof show pixelproof.map.i_to_i.size_3.fv")]
    Show {
        /// The case's name
        case: String,
    },
    /// Say which drivers can be reached here, and why the rest cannot
    Drivers,
    /// Describe a rule or a function, and name its cases; with neither, list all rules
    #[command(
        after_help = "Examples:\n  pixelproof explain error.map_power_of_two\n  pixelproof explain glGetPixelMapuiv"
    )]
    Explain {
        /// The rule's id, or the function's name
        #[arg(value_name = "RULE|FUNCTION")]
        rule: Option<String>,
        /// Name all of its cases, and not only the first few
        #[arg(long)]
        all: bool,
    },
    /// Send every input of a type through a colour map, and judge all three readbacks
    #[command(after_help = "Example:\n  pixelproof sweep --input float --map A_TO_A --shard 1/4")]
    Sweep {
        #[command(flatten)]
        job: JobArgs,
        /// The type of the inputs [default: all three]
        #[arg(long, ignore_case = true)]
        input: Vec<Input>,
        /// The colour map [default: all eight for ushort, and R_TO_R for uint and float]
        #[arg(long, value_parser = color_map)]
        map: Option<u32>,
        /// Only part K of N, from 1
        #[arg(long, value_name = "K/N", value_parser = shard)]
        shard: Option<Shard>,
    },
    /// Judge generated sequences of calls
    #[command(
        after_help = "Example:\n  pixelproof fuzz --driver llvmpipe --seed 7 --sequences 10000"
    )]
    Fuzz {
        #[command(flatten)]
        job: JobArgs,
        /// The same seed gives the same sequences
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
        /// How long to go on
        #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
        seconds: Duration,
        /// How many sequences to run, in place of a time
        #[arg(long, value_name = "N", conflicts_with = "seconds", value_parser = clap::value_parser!(u64).range(1..1 << 32))]
        sequences: Option<u64>,
    },
    /// Write reports again from saved results: merges shards, and sets drivers side by side
    #[command(after_help = "Example:\n  pixelproof report llvmpipe softpipe zink --out matrix")]
    Report {
        /// Folders that hold a results.json
        #[arg(required = true, value_name = "DIR")]
        runs: Vec<PathBuf>,
        /// The folder to write to
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Show every finding
        #[arg(long, short)]
        verbose: bool,
    },
    /// List regressions, fixes and new cases, and exit with 1 on a regression
    #[command(after_help = "Example:\n  pixelproof diff results-main results-branch")]
    Diff {
        /// The folder of the earlier results
        old: PathBuf,
        /// The folder of the later results
        new: PathBuf,
    },
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(pixelproof completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| (0.001..=1e7).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "expected a number of seconds from 0.001 to 10000000".into())
}

fn shard(text: &str) -> Result<Shard, String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| index.trim().parse().ok().zip(count.trim().parse().ok()));
    match numbers {
        Some((index, count)) if (1..=count).contains(&index) => Ok(Shard { index, count }),
        _ => Err("expected K/N with K from 1 to N, such as 2/4".into()),
    }
}

fn color_map(text: &str) -> Result<u32, String> {
    let name = text.to_ascii_uppercase();
    let value = gl::value(&format!(
        "GL_PIXEL_MAP_{}",
        name.trim_start_matches("GL_").trim_start_matches("PIXEL_MAP_")
    ));
    let map = value.and_then(PixelMap::from_gl).filter(|map| !map.holds_indices());
    map.map(PixelMap::gl).ok_or_else(|| {
        "the colour maps are I_TO_R, I_TO_G, I_TO_B, I_TO_A, R_TO_R, G_TO_G, B_TO_B and A_TO_A"
            .into()
    })
}
