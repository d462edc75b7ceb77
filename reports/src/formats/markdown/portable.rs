//! Leaves out what differs from machine to machine.

use crate::results::{Command, Results};

/// A checked script's name without its directories, or any other case's name as it is.
pub(super) fn portable_case<'a>(results: &Results, name: &'a str) -> &'a str {
    match results.command {
        Command::Check => name.rsplit(['/', '\\']).next().unwrap_or(name),
        _ => name,
    }
}

/// The run's notices, without the driver's library path should one of them quote it.
pub(super) fn portable_notices(results: &Results) -> impl Iterator<Item = String> {
    let driver = &results.driver;
    let portable = |notice: &str| notice.replace(&driver.name, driver.portable_name());
    results.notices().into_iter().map(portable)
}
