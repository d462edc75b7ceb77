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
}

/// The float is compared with the input, and each integer with that float.
#[multiversion::multiversion(targets("x86_64+avx2", "x86_64+sse4.1"))]
fn measure_rounding(tables: &Tables, [of_float, of_uint, of_ushort]: &mut [Rounding; 3]) {
    /// Each sample is whether it counts, the output, the exact value and its two neighbours.
    #[inline(always)]
    fn count(total: &mut Rounding, samples: impl Iterator<Item = (bool, f64, f64, [f64; 2])>) {
        // With no branch and no store, the loop is made of vector instructions.
        let mut rounding = *total;
        for (counts, output, exact, [below, above]) in samples {
            let is_sample = counts & (below < above);
            rounding.samples += u64::from(is_sample);
            rounding.nearest +=
                u64::from(is_sample & ((output - exact).abs() <= (above - below) / 2.0));
            rounding.down += u64::from(is_sample & (output == below));
            rounding.up += u64::from(is_sample & (output == above));
        }
        *total = rounding;
    }
    #[inline(always)]
    fn of_integer(
        (ideal, float): (&f64, &f32),
        output: f64,
        one: f64,
    ) -> (bool, f64, f64, [f64; 2]) {
        let exact = f64::from(*float) * one;
        (is_inside(*ideal), output, exact, [exact.floor(), exact.ceil()])
    }
    #[inline(always)]
    fn is_inside(ideal: f64) -> bool {
        (0.0..=1.0).contains(&ideal)
    }
    let ideals: Vec<f64> = tables.inputs.iter().map(|it| value(tables.element, *it)).collect();
    let floats = || ideals.iter().zip(&tables.floats);
    count(
        of_float,
        floats().map(|(&ideal, &float)| {
            // Floats that are not negative are in the order of their bits.
            let near = (ideal as f32).abs();
            let (is_above, is_below) = (f64::from(near) > ideal, f64::from(near) < ideal);
            let below = f32::from_bits(near.to_bits().wrapping_sub(is_above.into()));
            let above = f32::from_bits(near.to_bits().wrapping_add(is_below.into()));
            (is_inside(ideal), float.into(), ideal, [below.into(), above.into()])
        }),
    );
    count(
        of_uint,
        floats().zip(&tables.uints).map(|(it, uint)| of_integer(it, (*uint).into(), ONES[1])),
    );
    count(
        of_ushort,
        floats().zip(&tables.ushorts).map(|(it, ushort)| of_integer(it, (*ushort).into(), ONES[2])),
    );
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
            measure_rounding(tables, &mut tally.rounding);
        }
    });
    if !tables.guards_hold() {
        tally.violations += 1;
        tally.keep(tables.inputs[0]);
    }
    tally
}
