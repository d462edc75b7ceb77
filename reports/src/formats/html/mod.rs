//! `index.html`: one file that needs no network. The templates escape all that they are given.

mod budget;
mod cases;
mod comparison;
mod finding;
mod grid;
mod page;
mod plot;
mod report;

pub(super) use comparison::comparison;
pub(super) use report::report;
