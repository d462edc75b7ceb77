//! Says what is wrong in a finding.

mod account;
mod deed;
mod rules;

pub use account::Account;
pub use deed::Deed;
