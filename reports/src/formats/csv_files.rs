//! `results.csv` and `failures.csv`, in deqp-runner's layout.

use crate::results::{CaseResult, Results};
use crate::text::printable;

pub(super) fn results_csv(results: &Results) -> String {
    let record = |case: &CaseResult| {
        [name_field(case), case.outcome().to_string(), format!("{:.6}", case.seconds)]
    };
    to_csv(results.sorted_cases().into_iter().map(record))
}

pub(super) fn failures_csv(results: &Results) -> String {
    let unexpected = results.sorted_cases().into_iter().filter(|c| c.outcome().is_unexpected());
    to_csv(unexpected.map(|case| [name_field(case), case.outcome().to_string()]))
}

/// A spreadsheet would run a file name such as `=1+1.gls` as a formula; an apostrophe stops it.
pub(super) fn name_field(case: &CaseResult) -> String {
    let name = printable(&case.name);
    if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}

pub(super) fn to_csv<const FIELDS: usize>(
    records: impl Iterator<Item = [String; FIELDS]>,
) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("records of one length can be written to memory");
    }
    let bytes = writer.into_inner().expect("memory can be flushed");
    String::from_utf8(bytes).expect("the fields are UTF-8")
}
