//! Other calls that serve the purpose of a helper call. They need not have just its effect, since
//! the oracle judges what is really sent.

mod images;
mod state;
mod ways;

pub(super) use ways::{detours, is_dispensable};
