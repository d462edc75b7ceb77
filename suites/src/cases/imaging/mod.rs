//! `imaging.*`: the imaging subset, on each call that transfers colours.

pub mod color_table;
pub mod convolution;
pub mod error;
pub mod history;
pub mod scale_bias;
pub mod statistics;
pub mod under;
