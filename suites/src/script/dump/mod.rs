//! Reads the text that `apitrace dump` prints, and keeps the calls that can be judged.

mod contexts;
mod record;
mod role;
mod sieve;
mod unknowns;
mod values;

pub use contexts::{MAX_DUMP_BYTES, is_dump, read_dump};
