//! `report.md`. It holds no times, paths or stray memory, so one driver always gives one text.

mod comparison;
mod findings;
mod portable;
mod report;
mod syntax;

pub(super) use comparison::comparison;
pub(super) use report::report;
