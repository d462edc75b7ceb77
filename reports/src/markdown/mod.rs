//! `report.md`. It holds no times, paths or stray memory, so one driver always gives one text.

mod comparison;
mod report;
mod syntax;

pub(crate) use comparison::comparison;
pub(crate) use report::report;

use crate::numbers::grouped;
use crate::results::{Command, Results};

/// With this and the limit on evidence, a report fits a GitHub comment's 65,536 characters.
const MOST_FINDINGS: usize = 150;

/// Says how many rows a table leaves out, if any.
fn remainder(total: usize, shown: usize) -> String {
    match total.saturating_sub(shown) {
        0 => String::new(),
        more => format!("And {} more, which index.html shows.", grouped(more)),
    }
}

/// A checked script's name without its directories, or any other case's name as it is.
fn portable_case<'a>(results: &Results, name: &'a str) -> &'a str {
    match results.command {
        Command::Check => name.rsplit(['/', '\\']).next().unwrap_or(name),
        _ => name,
    }
}

/// The run's notices, without the driver's library path should one of them quote it.
fn portable_notices(results: &Results) -> impl Iterator<Item = String> {
    let driver = &results.driver;
    let portable = |notice: &str| notice.replace(&driver.name, driver.portable_name());
    results.notices().into_iter().map(portable)
}
