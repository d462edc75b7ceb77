//! The smallest scripts that show whether each helper call works. Each is also a named case.

mod images;
mod objects;
mod offsets;
mod order;
mod probe;
mod settings;

pub use order::probes;
pub use probe::Probe;
