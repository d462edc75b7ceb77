//! Numbers: as they are written, and as C computes with them.

mod numeral;
mod operator;
mod scalar;
mod written;

pub(super) use numeral::Numeral;
pub(super) use operator::{Operator, Prefix};
pub(super) use scalar::{Arithmetic, Scalar};
pub(super) use written::Written;
