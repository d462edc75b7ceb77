//! The readers of pasted C and of apitrace dumps.

mod dumps;
mod meaning;
mod pasted;
