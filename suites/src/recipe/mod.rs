//! The machinery that makes a case: its name and subject, its calls, and their data.

pub mod builder;
pub mod case;
pub mod map_type;
pub mod state_names;
