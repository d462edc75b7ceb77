//! The `report.md` of several drivers.

use super::portable::portable_notices;
use super::syntax::{MOST_FINDINGS, blocks, code, prose, remainder, section, table};
use crate::analysis::{Column, Matrix, Row, Standing};
use crate::text::{counted, grouped};

pub(crate) fn comparison(matrix: &Matrix) -> String {
    let labels: Vec<String> = matrix.columns.iter().map(|column| code(&column.label)).collect();
    let notices = matrix.columns.iter().zip(&labels).flat_map(|(column, label)| {
        let notices = portable_notices(column.overview.results);
        notices.map(move |notice| format!("> **Note** on {label}: {}", prose(&notice)))
    });
    let headings: Vec<&str> =
        std::iter::once("Finding").chain(labels.iter().map(String::as_str)).collect();
    let findings = [
        table(&headings, matrix.rows.iter().take(MOST_FINDINGS).map(finding_row)),
        remainder(matrix.rows.len(), MOST_FINDINGS),
    ];
    blocks(&[
        format!("# pixelproof on {}", counted(matrix.columns.len(), "driver")),
        format!("{}, {} on every driver.", counted(matrix.rows.len(), "finding"), matrix.shared()),
        table(
            &["Driver", "Renderer", "Version", "Verdict", "Results"],
            matrix.columns.iter().map(driver_row),
        ),
        blocks(&notices.collect::<Vec<_>>()),
        section("Findings", &findings),
    ]) + "\n"
}

fn driver_row(column: &Column) -> Vec<String> {
    let overview = &column.overview;
    vec![
        format!("[{}]({}/report.md)", code(&column.label), column.folder),
        code(&overview.results.driver.renderer),
        code(&overview.results.driver.version),
        overview.verdict(),
        format!("{}. {}", overview.finding_tally(), overview.tally()),
    ]
}

fn finding_row(row: &Row) -> Vec<String> {
    let cells = row.cells.iter().map(|cell| match cell {
        Standing::Found(finding) => {
            format!("**{}** ({})", finding.status, grouped(finding.cases.len()))
        }
        _ => cell.word(),
    });
    std::iter::once(prose(&row.finding.title)).chain(cells).collect()
}
