//! Numbers as a reader wants them.

use std::fmt::Display;

/// A whole number with its thousands separated.
pub(crate) fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Such as "1 case" or "1,024 cases".
pub(crate) fn counted(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    let plural = match () {
        () if number == "1" => "",
        () if noun.ends_with('x') || noun.ends_with("sh") => "es",
        () => "s",
    };
    format!("{number} {noun}{plural}")
}

/// A measurement to three significant digits, or to the unit if it has more before the point.
pub(crate) fn measured(value: f64) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".into();
    }
    if !(1e-3..1e6).contains(&size) {
        return format!("{value:.2e}").replace(".00e", "e");
    }
    let decimals = [100.0, 10.0, 1.0, 0.1, 0.01].iter().filter(|step| size < **step).count();
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// A share as a percentage, which is 0% or 100% only if it is exactly that.
pub(crate) fn share(part: u64, whole: u64) -> String {
    let percent = 100.0 * part as f64 / whole as f64;
    match part {
        0 => "0%".into(),
        _ if part >= whole => "100%".into(),
        _ if percent < 0.1 => "<0.1%".into(),
        _ if percent > 99.9 => ">99.9%".into(),
        _ => format!("{percent:.1}%"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case(0, "0 cases")]
    #[case(1, "1 case")]
    #[case(999, "999 cases")]
    #[case(1000, "1,000 cases")]
    #[case(1 << 32, "4,294,967,296 cases")]
    fn counts(#[case] number: u64, #[case] text: &str) {
        assert_eq!(counted(number, "case"), text);
    }

    #[rstest]
    #[case(-0.0, "0")]
    #[case(0.5, "0.5")]
    #[case(0.012345, "0.0123")]
    #[case(10.0, "10")]
    #[case(-12.345, "-12.3")]
    #[case(42950.4, "42950")]
    #[case(2.98e-8, "2.98e-8")]
    #[case(1e9, "1e9")]
    fn measurements(#[case] value: f64, #[case] text: &str) {
        assert_eq!(measured(value), text);
    }

    #[rstest]
    #[case(0, "0%")]
    #[case(1, "<0.1%")]
    #[case(5_000, "50.0%")]
    #[case(9_999, ">99.9%")]
    #[case(10_000, "100%")]
    fn shares(#[case] part: u64, #[case] text: &str) {
        assert_eq!(share(part, 10_000), text);
    }
}
