//! C's numbers, and whether one fits the type that it is written for.

use pixelproof_oracle::{Element, gl};

#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    value: f64,
    /// The nearest `GLfloat`. Going through `value` would round twice.
    single: f32,
    /// Written in hexadecimal or binary, or made with `~` or `|`, so its sign is not meant.
    is_pattern: bool,
}

const LIMITS: &[(&str, f64)] = &[
    ("NULL", 0.0),
    ("NULLPTR", 0.0),
    ("FALSE", 0.0),
    ("TRUE", 1.0),
    ("NAN", f64::NAN),
    ("INFINITY", f64::INFINITY),
    ("UCHAR_MAX", u8::MAX as f64),
    ("USHRT_MAX", u16::MAX as f64),
    ("UINT_MAX", u32::MAX as f64),
    ("INT_MAX", i32::MAX as f64),
    ("INT_MIN", i32::MIN as f64),
    ("FLT_MAX", f32::MAX as f64),
    ("FLT_MIN", f32::MIN_POSITIVE as f64),
];

impl Number {
    fn plain(value: f64) -> Self {
        Self { value, single: value as f32, is_pattern: false }
    }

    fn pattern(bits: i64) -> Self {
        Self { is_pattern: true, ..Self::plain(bits as f64) }
    }

    /// Every name that stands for a number.
    pub fn names() -> impl Iterator<Item = &'static str> {
        // Ranking thousands of names for each misspelling would take nearly all of a fuzzer's time.
        let count = if cfg!(fuzzing) { 10 } else { usize::MAX };
        gl::names().take(count).chain(LIMITS.iter().map(|(name, _)| *name))
    }

    pub fn named(word: &str) -> Option<Self> {
        let upper = word.to_ascii_uppercase();
        // Extensions that became core kept their values.
        let core = upper.strip_suffix("_ARB").or(upper.strip_suffix("_EXT")).unwrap_or(&upper);
        let limit =
            || LIMITS.iter().find(|(name, _)| *name == upper).map(|(_, value)| Self::plain(*value));
        gl::value(core).map(|value| Self::pattern(value.into())).or_else(limit)
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_lowercase();
        let integer = text.trim_end_matches(['u', 'l']);
        let fraction = text.strip_suffix(['f', 'l']).unwrap_or(&text);
        let in_radix = |digits: &str, radix: u32| i64::from_str_radix(digits, radix).ok();
        match integer.as_bytes() {
            [b'0', b'x', ..] if text.contains('p') => {
                let (mantissa, exponent) = fraction.split_once('p')?;
                let point = if mantissa.contains('.') { "" } else { ".0" };
                hexf_parse::parse_hexf64(&format!("{mantissa}{point}p{exponent}"), false)
                    .ok()
                    .map(Self::plain)
            }
            [b'0', b'x', ..] => in_radix(&integer[2..], 16).map(Self::pattern),
            [b'0', b'b', ..] => in_radix(&integer[2..], 2).map(Self::pattern),
            [b'0', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => {
                in_radix(integer, 8).map(|value| Self::plain(value as f64))
            }
            digits => {
                let text = if digits.iter().all(u8::is_ascii_digit) { integer } else { fraction };
                let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
                Some(Self { value, single: text.parse().ok()?, is_pattern: false })
            }
        }
    }

    pub fn negated(self) -> Self {
        Self { value: -self.value, single: -self.single, is_pattern: false }
    }

    fn integer(self) -> Option<i64> {
        (self.value.fract() == 0.0 && self.value.abs() < 2f64.powi(53)).then_some(self.value as i64)
    }

    pub fn inverted(self) -> Option<Self> {
        Some(Self::pattern(!self.integer()?))
    }

    pub fn or(self, other: Self) -> Option<Self> {
        Some(Self::pattern(self.integer()? | other.integer()?))
    }

    /// The number as a value of `element`, or why it is not one.
    pub fn fit(self, element: Element) -> Result<f64, String> {
        let name = element.c_name();
        let Some((least, greatest)) = element.range() else {
            return match element {
                Element::Double => Ok(self.value),
                _ if self.value.is_finite() && !self.single.is_finite() => {
                    Err(format!("is too large for a {name}"))
                }
                _ => Ok(self.single.into()),
            };
        };
        if self.value.fract() != 0.0 {
            return Err(format!("is not a whole number, which a {name} must be"));
        }
        let count = greatest - least + 1.0;
        match self.value {
            value if (least..=greatest).contains(&value) => Ok(value + 0.0),
            value if self.is_pattern && (-count..count).contains(&value) => {
                Ok((value - least).rem_euclid(count) + least)
            }
            _ => Err(format!("is outside the range of a {name}, {least} to {greatest}")),
        }
    }

    /// The number as a count or an offset.
    pub fn natural(self) -> Option<usize> {
        self.integer()?.try_into().ok()
    }
}
