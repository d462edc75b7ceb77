//! Reads C's constants (C17 6.4.4), and the names that headers give to numbers.

use super::scalar::Arithmetic::{self, Double, Float};
use super::scalar::Scalar;
use super::written::Written;
use pixelproof_oracle::gl;
use std::f64::consts;

const INT: Arithmetic = Arithmetic::INT;
const UINT: Arithmetic = Arithmetic::UINT;

/// These are known in any letter case.
const LIMITS: &[(&str, Arithmetic, f64)] = &[
    ("NULL", INT, 0.0),
    ("NULLPTR", INT, 0.0),
    ("FALSE", INT, 0.0),
    ("TRUE", INT, 1.0),
    ("NAN", Float, f64::NAN),
    ("INFINITY", Float, f64::INFINITY),
    ("UCHAR_MAX", INT, u8::MAX as f64),
    ("USHRT_MAX", INT, u16::MAX as f64),
    ("UINT_MAX", UINT, u32::MAX as f64),
    ("INT_MAX", INT, i32::MAX as f64),
    ("INT_MIN", INT, i32::MIN as f64),
    ("FLT_MAX", Float, f32::MAX as f64),
    ("FLT_MIN", Float, f32::MIN_POSITIVE as f64),
];

const OTHERS: &[(&str, Arithmetic, f64)] = &[
    ("CHAR_BIT", INT, 8.0),
    ("SCHAR_MAX", INT, i8::MAX as f64),
    ("SCHAR_MIN", INT, i8::MIN as f64),
    ("SHRT_MAX", INT, i16::MAX as f64),
    ("SHRT_MIN", INT, i16::MIN as f64),
    ("INT8_MAX", INT, i8::MAX as f64),
    ("INT16_MAX", INT, i16::MAX as f64),
    ("INT32_MAX", INT, i32::MAX as f64),
    ("INT32_MIN", INT, i32::MIN as f64),
    ("UINT8_MAX", INT, u8::MAX as f64),
    ("UINT16_MAX", INT, u16::MAX as f64),
    ("UINT32_MAX", UINT, u32::MAX as f64),
    ("FLT_EPSILON", Float, f32::EPSILON as f64),
    ("DBL_EPSILON", Double, f64::EPSILON),
    ("DBL_MAX", Double, f64::MAX),
    ("M_E", Double, consts::E),
    ("M_PI", Double, consts::PI),
    ("M_PI_2", Double, consts::FRAC_PI_2),
    ("M_SQRT2", Double, consts::SQRT_2),
    ("GLUT_RGB", INT, 0.0),
    ("GLUT_RGBA", INT, 0.0),
    ("GLUT_SINGLE", INT, 0.0),
    ("GLUT_INDEX", INT, 1.0),
    ("GLUT_DOUBLE", INT, 2.0),
    ("GLUT_ACCUM", INT, 4.0),
    ("GLUT_ALPHA", INT, 8.0),
    ("GLUT_DEPTH", INT, 16.0),
    ("GLUT_STENCIL", INT, 32.0),
    ("EXIT_SUCCESS", INT, 0.0),
    ("EXIT_FAILURE", INT, 1.0),
];

/// A constant, with both of the meanings that it can have.
#[derive(Clone, Copy, Debug)]
pub struct Numeral {
    /// As an argument by itself.
    pub written: Written,
    /// In an expression.
    pub typed: Scalar,
}

/// The first type that holds an integer constant, of those that its form allows.
fn typed_integer(value: u64, suffix: &str, is_decimal: bool) -> Scalar {
    let has = |letter: u8| suffix.bytes().any(|byte| byte.to_ascii_lowercase() == letter);
    let allowed = |ty: &Arithmetic| match *ty {
        _ if has(b'l') && ty.size() < 8 => false,
        Arithmetic::Signed(_) => !has(b'u'),
        _ => has(b'u') || !is_decimal,
    };
    let mut types = [INT, UINT, Arithmetic::LONG].into_iter().filter(allowed);
    let fitting = types.find_map(|ty| Scalar::exact(ty, value.into()));
    fitting.unwrap_or_else(|| Scalar::wrapped(Arithmetic::SIZE, value.into()))
}

impl Numeral {
    /// Every name that stands for a number.
    pub fn names() -> impl Iterator<Item = &'static str> {
        // Ranking thousands of names for each misspelling would take nearly all of a fuzzer's time.
        let count = if cfg!(fuzzing) { 10 } else { usize::MAX };
        gl::names().take(count).chain(LIMITS.iter().chain(OTHERS).map(|(name, ..)| *name))
    }

    fn of_gl(value: u32) -> Self {
        let typed = typed_integer(value.into(), "", false);
        Self { written: Written::pattern(value.into()), typed }
    }

    pub fn named(word: &str) -> Option<Self> {
        if word.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("GL_")) {
            let loosely = || {
                let upper = word.to_ascii_uppercase();
                // Extensions that became core kept their values.
                gl::value(
                    upper.strip_suffix("_ARB").or(upper.strip_suffix("_EXT")).unwrap_or(&upper),
                )
            };
            return gl::value(word).or_else(loosely).map(Self::of_gl);
        }
        let limit = LIMITS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(word));
        let &(_, ty, value) = limit.or_else(|| OTHERS.iter().find(|(name, ..)| *name == word))?;
        let typed = Scalar::rounded(Double, value).cast(ty).ok()?;
        Some(Self { written: Written::plain(value), typed })
    }

    pub fn parse(text: &str) -> Option<Self> {
        let integer = text.trim_end_matches(['u', 'U', 'l', 'L']);
        let in_radix = |digits: &str, radix: u32| {
            let value = u64::from_str_radix(digits, radix).ok()?;
            let written = match radix {
                2 | 16 => Written::pattern(value as f64),
                _ => Written::decimal(value as f64, value as f32),
            };
            Some(Self { written, typed: typed_integer(value, &text[integer.len()..], radix == 10) })
        };
        let fraction = text.strip_suffix(['f', 'F', 'l', 'L']).unwrap_or(text);
        let ty = if text.ends_with(['f', 'F']) { Float } else { Double };
        let decimal = |digits: &str| {
            let value = digits.parse().ok().filter(|value: &f64| value.is_finite())?;
            let single: f32 = digits.parse().ok()?;
            let typed = Scalar::rounded(ty, if ty == Float { single.into() } else { value });
            Some(Self { written: Written::decimal(value, single), typed })
        };
        match integer.as_bytes() {
            [b'0', b'x' | b'X', ..] if text.contains(['p', 'P']) => {
                let (mantissa, exponent) = fraction.split_once(['p', 'P'])?;
                let point = if mantissa.contains('.') { "" } else { ".0" };
                let text = format!("{mantissa}{point}p{exponent}").to_ascii_lowercase();
                let value = hexf_parse::parse_hexf64(&text, false).ok()?;
                Some(Self { written: Written::plain(value), typed: Scalar::rounded(ty, value) })
            }
            [b'0', b'x' | b'X', ..] => in_radix(&integer[2..], 16),
            [b'0', b'b' | b'B', ..] => in_radix(&integer[2..], 2),
            digits if !digits.iter().all(u8::is_ascii_digit) => decimal(fraction),
            [b'0', ..] => in_radix(integer, 8),
            _ => in_radix(integer, 10).or_else(|| decimal(integer)),
        }
    }
}
