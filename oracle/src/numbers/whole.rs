//! Rounding of numbers below 2^51. The standard functions are calls into a library on most x86-64
//! builds, and each component of each pixel needs several.

/// A sum with this has no fraction bits.
const WHOLE: f64 = (3u64 << 51) as f64;

#[inline(always)]
pub(crate) fn floor(number: f64) -> f64 {
    let nearest = number + WHOLE - WHOLE;
    nearest - if nearest > number { 1.0 } else { 0.0 }
}

#[inline(always)]
pub(crate) fn ceil(number: f64) -> f64 {
    let nearest = number + WHOLE - WHOLE;
    nearest + if nearest < number { 1.0 } else { 0.0 }
}

/// A half goes away from zero.
#[inline(always)]
pub(crate) fn round(number: f64) -> f64 {
    let below = floor(number.abs());
    (below + if number.abs() - below >= 0.5 { 1.0 } else { 0.0 }).copysign(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_functions() {
        fn agrees(whole: i64, quarters: u8) -> bool {
            let near = (whole % (1 << 40)) as f64 + f64::from(quarters % 4) / 4.0;
            [near.next_down(), near, near.next_up()]
                .into_iter()
                .all(|it| [floor(it), ceil(it), round(it)] == [it.floor(), it.ceil(), it.round()])
        }
        assert!((-3..3).all(|whole| (0..4).all(|quarters| agrees(whole, quarters))));
        quickcheck::quickcheck(agrees as fn(i64, u8) -> bool);
    }
}
