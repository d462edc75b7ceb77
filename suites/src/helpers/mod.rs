//! The calls that serve a case without being its subject: how to tell which of them work on a
//! driver, and the ways round those that do not.

mod adapt;
mod detours;
mod health;
mod probes;
mod router;
mod scene;
mod tool;
mod view;

pub use adapt::{Adapted, adapt};
pub use health::{Health, Obstacle};
pub use probes::{Probe, probes};
pub use router::Router;
pub use tool::is_query;
