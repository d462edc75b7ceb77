//! A number written out as an argument. It has no type, and must fit the one that it is for.

use pixelproof_oracle::Element;

#[derive(Clone, Copy, Debug)]
pub struct Written {
    value: f64,
    /// The nearest `GLfloat`. Going through `value` would round twice.
    single: f32,
    /// Written in hexadecimal or binary, or made with `~` or `|`, so its sign is not meant.
    is_pattern: bool,
}

impl Written {
    pub fn plain(value: f64) -> Self {
        Self::decimal(value, value as f32)
    }

    pub fn decimal(value: f64, single: f32) -> Self {
        Self { value, single, is_pattern: false }
    }

    pub fn pattern(bits: f64) -> Self {
        Self { is_pattern: true, ..Self::plain(bits) }
    }

    pub fn negated(self) -> Self {
        Self::decimal(-self.value, -self.single)
    }

    fn integer(self) -> Option<i64> {
        (self.value.fract() == 0.0 && self.value.abs() < 2f64.powi(53)).then_some(self.value as i64)
    }

    pub fn inverted(self) -> Option<Self> {
        Some(Self::pattern(!self.integer()? as f64))
    }

    pub fn or(self, other: Self) -> Option<Self> {
        Some(Self::pattern((self.integer()? | other.integer()?) as f64))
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
