//! Judges a table much faster than the oracle can, with the same verdicts.
//!
//! A screen in vector instructions passes a table whose worst errors are well inside the bounds.
//! Any other table is judged input by input, with the oracle's own bounds in plain numbers.

use crate::drivers::Tables;
use pixelproof_oracle::Element;
use pixelproof_oracle::internal::{OPERATION_ERROR, UNDERFLOW};

/// What 1.0 is as a float, a uint and a ushort.
pub(crate) const ONES: [f64; 3] = [1.0, u32::MAX as f64, u16::MAX as f64];
const TWO_32: f32 = 4_294_967_296.0;

/// The value in [0, 1] that an input stands for, before clamping; not finite for NaN and infinity.
pub(crate) fn value(element: Element, input: u32) -> f64 {
    match element {
        Element::Ushort => f64::from(input) / ONES[2],
        Element::Uint => f64::from(input) / ONES[1],
        _ => f32::from_bits(input).into(),
    }
}

fn blur([low, high]: [f64; 2]) -> [f64; 2] {
    let down = |number: f64| match number {
        _ if number.abs() >= UNDERFLOW => number - number.abs() * OPERATION_ERROR,
        _ if number < 0.0 => (number + number * OPERATION_ERROR).min(-UNDERFLOW),
        _ => 0.0,
    };
    if low == high && (low == 0.0 || low.abs() == 1.0) {
        [low, high]
    } else {
        [down(low), -down(-high)]
    }
}

/// The least and the greatest permitted float, uint and ushort for a finite input.
pub(crate) fn bounds(element: Element, input: u32) -> [[f64; 2]; 3] {
    let once = blur([value(element, input); 2]);
    let entry =
        if element == Element::Uint { blur(once) } else { once }.map(|end| end.clamp(0.0, 1.0));
    let integer = |one: f64, operations: usize| {
        let product = entry.map(|end| end * one);
        let [low, high] =
            (0..if entry == [1.0; 2] { 0 } else { operations }).fold(product, |ends, _| blur(ends));
        [low.floor(), high.ceil().min(one)]
    };
    let [low, high] = entry.map(|end| end as f32);
    let low = if f64::from(low) > entry[0] { low.next_down() } else { low };
    let high = if f64::from(high) < entry[1] { high.next_up() } else { high };
    [[low.into(), high.into()], integer(ONES[1], 2), integer(ONES[2], 1)]
}

impl Tables {
    pub(crate) fn outputs(&self, at: usize) -> [f64; 3] {
        [self.floats[at].into(), self.uints[at].into(), self.ushorts[at].into()]
    }

    fn is_permitted(&self, at: usize) -> bool {
        let ranges = bounds(self.element, self.inputs[at]);
        ranges
            .iter()
            .zip(self.outputs(at))
            .all(|([low, high], output)| (*low..=*high).contains(&output))
    }

    /// Reports each input with a readback that is not permitted, and returns the worst errors.
    pub(crate) fn judge(&self, mut violation: impl FnMut(u32)) -> [f64; 3] {
        screen(self).unwrap_or_else(|| {
            let mut worst = [0.0f64; 3];
            for (at, input) in self.inputs.iter().enumerate() {
                let ideal = value(self.element, *input);
                if !ideal.is_finite() {
                    continue;
                }
                if !self.is_permitted(at) {
                    violation(*input);
                }
                for ((worst, output), one) in worst.iter_mut().zip(self.outputs(at)).zip(ONES) {
                    *worst = worst
                        .max((output - ideal.clamp(0.0, 1.0) * one).abs().min(f32::MAX.into()));
                }
            }
            worst
        })
    }
}

/// A uint as two floats whose sum it is exactly.
#[inline(always)]
fn split(uint: u32) -> (f32, f32) {
    ((uint >> 8) as i32 as f32 * 256.0, (uint & 255) as i32 as f32)
}

/// The worst errors in uints, uints and ushorts, and the greatest float. `ideal` gives an input's
/// exact value as a uint, in two parts. `uint_error` is given an input and its uint.
#[inline(always)]
fn worst_errors(
    tables: &Tables,
    ideal: impl Fn(u32) -> (f32, f32),
    uint_error: impl Fn(u32, u32) -> u32,
) -> [u32; 4] {
    // Positive floats order as their bits do, and NaN above all, so integer maxima serve.
    let mut worst = [0u32; 4];
    let outputs = tables.floats.iter().zip(&tables.uints).zip(&tables.ushorts);
    for (input, ((float, uint), ushort)) in tables.inputs.iter().zip(outputs) {
        let (high, low) = ideal(*input);
        let float_error = (float * TWO_32 - high) - (float + low);
        let ushort_error = f32::from(*ushort) - (high + low) * (1.0 / 65537.0);
        worst[0] = worst[0].max(float_error.abs().to_bits());
        worst[1] = worst[1].max(uint_error(*input, *uint));
        worst[2] = worst[2].max(ushort_error.abs().to_bits());
        worst[3] = worst[3].max(float.to_bits());
    }
    worst
}

/// For inputs that are this many uints each.
#[inline(always)]
fn worst_of_integers(tables: &Tables, unit: u32) -> [f64; 4] {
    let [float, uint, ushort, greatest] = worst_errors(
        tables,
        |input| split(input * unit),
        |input, uint| uint.abs_diff(input * unit),
    );
    let number = |bits: u32| f64::from(f32::from_bits(bits));
    [number(float), uint.into(), number(ushort), number(greatest)]
}

#[inline(always)]
fn worst_of_floats(tables: &Tables) -> [f64; 4] {
    let ideal = |input: u32| (f32::from_bits(input) * TWO_32, -f32::from_bits(input));
    let uint_error = |input: u32, uint: u32| {
        let ((high, low), (uint_high, uint_low)) = (ideal(input), split(uint));
        ((uint_high - high) + (uint_low - low)).abs().to_bits()
    };
    worst_errors(tables, ideal, uint_error).map(|bits| f32::from_bits(bits).into())
}

/// Whether every float has the bits that `float` gives for its input, and every integer is the same.
#[inline(always)]
fn all_equal(tables: &Tables, float: impl Fn(u32) -> u32, uint: u32) -> bool {
    let outputs = tables.floats.iter().zip(&tables.uints).zip(&tables.ushorts);
    let differences = tables.inputs.iter().zip(outputs).map(|(input, ((f, u), s))| {
        (f.to_bits() ^ float(*input)) | (u ^ uint) | u32::from(s ^ uint as u16)
    });
    differences.fold(0, |all, bits| all | bits) == 0
}

/// The worst errors of a table that is surely permitted; `None` if it may not be.
#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512vl",
    "x86_64+avx2",
    "x86_64+sse4.1"
))]
pub(crate) fn screen(tables: &Tables) -> Option<[f64; 3]> {
    let [first, last] = [0, tables.size - 1].map(|at| value(tables.element, tables.inputs[at]));
    let exact = |holds: bool| holds.then_some([0.0; 3]);
    // A table never holds floats of two signs or exponents, since its size divides 2^23.
    match first {
        _ if !first.is_finite() => return exact(true),
        _ if first.is_sign_negative() => return exact(all_equal(tables, |_| 0, 0)),
        _ if first >= 1.0 => return exact(all_equal(tables, |_| 1f32.to_bits(), u32::MAX)),
        _ if last < UNDERFLOW / 2.0 => return exact(all_equal(tables, |input| input, 0)),
        _ if first == 0.0 || last == 1.0 => return None,
        _ => {}
    }
    let [float, uint, ushort, greatest] = match tables.element {
        Element::Ushort => worst_of_integers(tables, 65537),
        Element::Uint => worst_of_integers(tables, 1),
        _ => worst_of_floats(tables),
    };
    // A tenth of each allowance is left for the screen's own rounding.
    let allowance = 0.9 * OPERATION_ERROR * first * ONES[1];
    let sure = float <= allowance
        && uint <= 2.0 * allowance + 0.9
        && ushort <= 0.9
        && (0.0..=1.0).contains(&greatest)
        && greatest.is_sign_positive();
    sure.then_some([float / ONES[1], uint, ushort])
}

#[cfg(test)]
mod tests {
    use super::*;
    use pixelproof_oracle::internal::{Standing, round_trip};
    use quickcheck::{Gen, QuickCheck};

    const SIZE: usize = 32;

    fn permitted(element: Element, input: u32) -> [pixelproof_oracle::internal::Value; 3] {
        round_trip(
            element,
            if element == Element::Float { f32::from_bits(input).into() } else { input.into() },
        )
    }

    /// A table of the oracle's preferred answers, with one output moved to or just past a bound.
    fn agrees(kind: u8, place: u8, random: u32, at: u8, output: u8, step: u8) -> bool {
        let element = [Element::Float, Element::Uint, Element::Ushort][usize::from(kind % 3)];
        let landmarks = [
            0,
            u32::MAX,
            1f32.to_bits(),
            1f32.to_bits() - 1,
            (UNDERFLOW as f32).to_bits() - 1,
            (UNDERFLOW as f32 / 2.0).to_bits(),
            1 << 31,
            f32::INFINITY.to_bits() - 1,
        ];
        let spread = random.wrapping_mul(0x9E37_79B1);
        let near = match usize::from(place % 16) {
            at @ 0..8 => landmarks[at],
            8..12 => spread,
            12 | 13 => spread >> (spread % 32),
            _ => 1f32.to_bits() - spread % (1 << 28),
        };
        let mut tables = Tables::new(0, element, SIZE);
        tables.fill(
            if element == Element::Ushort { near & 0xFFFF } else { near } / SIZE as u32
                * SIZE as u32,
        );
        for at in 0..SIZE {
            let [float, uint, ushort] =
                permitted(element, tables.inputs[at]).map(|value| value.preferred());
            (tables.floats[at], tables.uints[at], tables.ushorts[at]) =
                (float as f32, uint as u32, ushort as u16);
        }
        let (at, output) =
            ([0, SIZE - 1, usize::from(at) % SIZE][usize::from(at % 3)], usize::from(output % 3));
        let (low, high) =
            permitted(element, tables.inputs[at])[output].hull().unwrap_or((0.0, 1.0));
        let (bound, outwards) = if step.is_multiple_of(2) { (low, -1) } else { (high, 1) };
        let steps = outwards * (i32::from(step / 2 % 4) - 1);
        match output {
            0 if step > 250 => tables.floats[at] = f32::NAN,
            0 => {
                tables.floats[at] = (0..steps.abs()).fold(bound as f32, |float, _| {
                    if steps < 0 { float.next_down() } else { float.next_up() }
                })
            }
            1 => tables.uints[at] = (bound as u32).saturating_add_signed(steps),
            _ => tables.ushorts[at] = (bound as u16).saturating_add_signed(steps as i16),
        }

        let forbidden = |at: &usize| {
            permitted(element, tables.inputs[*at])
                .iter()
                .zip(tables.outputs(*at))
                .any(|(value, output)| value.judge(output) == Standing::Forbidden)
        };
        let by_oracle: Vec<u32> = (0..SIZE).filter(forbidden).map(|at| tables.inputs[at]).collect();
        let mut by_judge = Vec::new();
        tables.judge(|input| by_judge.push(input));
        by_judge == by_oracle
    }

    #[test]
    fn the_fast_judge_agrees_with_the_oracle_at_every_bound() {
        let property: fn(u8, u8, u32, u8, u8, u8) -> bool = agrees;
        QuickCheck::new()
            .rng(Gen::from_size_and_seed(100, 1))
            .tests(30_000)
            .max_tests(30_000)
            .quickcheck(property);
    }

    #[test]
    fn the_screen_passes_an_exact_table_and_measures_its_error() {
        let mut tables = Tables::new(0, Element::Uint, SIZE);
        tables.fill(0x8000_0000);
        tables.floats.fill(0.5);
        tables.uints.fill(0x8000_0000);
        tables.ushorts.fill(0x8000);
        let [float, uint, ushort] = screen(&tables).expect("well inside the bounds");
        assert_eq!((float * ONES[1], uint), (31.5, 31.0));
        assert!((ushort - 0.5).abs() < 0.01, "{ushort}");
    }
}
