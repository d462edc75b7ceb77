//! The worker's side of a sweep: a portion of the domain, and what was seen in it.

use super::judge::{ONES, value};
use crate::drivers::Driver;
use crate::drivers::Tables;
use crate::execution::link::in_driver;
use pixelproof_oracle::Element;
use pixelproof_reports::internal::Rounding;
use serde::{Deserialize, Serialize};
use std::ops::Range;

pub(crate) const BINS: usize = 64;
/// How many violating inputs are kept.
const EXAMPLES: usize = 5;
/// Rounding is measured on one table in this many.
const SAMPLE_EVERY: u64 = 256;
/// Odd, so that multiplying by it only reorders the tables.
const STRIDE: u64 = 0x9E37_79B1;

/// The type whose every value a sweep sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[allow(missing_docs)]
pub enum Input {
    Ushort,
    Uint,
    Float,
}

impl Input {
    pub(crate) fn element(self) -> Element {
        [Element::Ushort, Element::Uint, Element::Float][self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        ["ushort", "uint", "float"][self as usize]
    }

    pub(crate) fn count(self) -> u64 {
        1 << (8 * self.element().size())
    }
}

/// Some of the tables that a domain is cut into.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Portion {
    pub input: Input,
    pub map: u32,
    /// The entries in a table, a power of two.
    pub size: usize,
    pub tables: Range<u64>,
}

impl Portion {
    /// The first input of a table. One table lies far from the next, so that stale entries show.
    pub fn first_input(&self, table: u64) -> u32 {
        ((table * STRIDE * self.size as u64) & (self.input.count() - 1)) as u32
    }

    /// Makes the four calls for each table, and hands `inspect` the result.
    #[inline(always)]
    pub fn send(&self, driver: &mut dyn Driver, mut inspect: impl FnMut(u64, &Tables)) -> Tables {
        let mut tables = Tables::new(self.map, self.input.element(), self.size);
        for table in self.tables.clone() {
            tables.fill(self.first_input(table));
            in_driver(|| driver.round_trip(&mut tables));
            inspect(table, &tables);
        }
        tables
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub inputs: u64,
    pub violations: u64,
    /// The least violating inputs, as bit patterns.
    pub examples: Vec<u32>,
    /// By input value, the worst error as float, uint and ushort.
    pub errors: Vec<[f64; 3]>,
    pub rounding: [Rounding; 3],
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            inputs: 0,
            violations: 0,
            examples: Vec::new(),
            errors: vec![[0.0; 3]; BINS],
            rounding: Default::default(),
        }
    }
}

impl Tally {
    fn keep(&mut self, input: u32) {
        let at = self.examples.partition_point(|kept| *kept < input);
        if at < EXAMPLES {
            self.examples.insert(at, input);
            self.examples.truncate(EXAMPLES);
        }
    }

    fn widen(&mut self, bin: usize, errors: [f64; 3]) {
        self.errors[bin]
            .iter_mut()
            .zip(errors)
            .for_each(|(worst, error)| *worst = worst.max(error));
    }

    pub fn add(&mut self, other: &Self) {
        self.inputs += other.inputs;
        self.violations += other.violations;
        other.examples.iter().for_each(|input| self.keep(*input));
        other.errors.iter().enumerate().for_each(|(bin, errors)| self.widen(bin, *errors));
        for (sum, part) in self.rounding.iter_mut().zip(other.rounding) {
            *sum = Rounding {
                samples: sum.samples + part.samples,
                nearest: sum.nearest + part.nearest,
                down: sum.down + part.down,
                up: sum.up + part.up,
            };
        }
    }

    /// The float is compared with the input, and each integer with that float.
    fn measure_rounding(&mut self, tables: &Tables) {
        for (at, input) in tables.inputs.iter().enumerate() {
            let (ideal, outputs) = (value(tables.element, *input), tables.outputs(at));
            for (nth, rounding) in
                self.rounding.iter_mut().enumerate().filter(|_| (0.0..=1.0).contains(&ideal))
            {
                let exact = if nth == 0 { ideal } else { outputs[0] * ONES[nth] };
                let (near, output) = (ideal as f32, outputs[nth]);
                let [below, above] = match nth {
                    0 if f64::from(near) < exact => [near, near.next_up()].map(f64::from),
                    0 if f64::from(near) > exact => [near.next_down(), near].map(f64::from),
                    0 => continue,
                    _ => [exact.floor(), exact.ceil()],
                };
                if below < above {
                    rounding.samples += 1;
                    rounding.nearest += u64::from((output - exact).abs() <= (above - below) / 2.0);
                    rounding.down += u64::from(output == below);
                    rounding.up += u64::from(output == above);
                }
            }
        }
    }
}

pub(crate) fn run(driver: &mut dyn Driver, portion: &Portion) -> Tally {
    let mut tally = Tally::default();
    let tables = portion.send(driver, |table, tables| {
        let errors = tables.judge(|input| {
            tally.violations += 1;
            tally.keep(input);
        });
        let place = value(tables.element, tables.inputs[0]) * BINS as f64;
        tally.widen((place as usize).min(BINS - 1), errors);
        tally.inputs += tables.size as u64;
        if table % SAMPLE_EVERY == 0 || portion.input == Input::Ushort {
            tally.measure_rounding(tables);
        }
    });
    if !tables.guards_hold() {
        tally.violations += 1;
        tally.keep(tables.inputs[0]);
    }
    tally
}
