//! Text from a driver, a script or a file name stays text in every format.

use crate::sample::{self, file};
use pixelproof_reports::internal::*;
use pulldown_cmark::{Event, Options, Parser, Tag};
use rstest::rstest;

pub const MARKUP: &str =
    "</script></pre><img src=x onerror=console.error(1)><!--<script>\"'&amp;]]>";
const TEXTS: [&str; 9] = [
    MARKUP,
    "a|b \\| c\\",
    "`a` ``b`` \n```\n# c\n~~~",
    "*a* _b_ [c](d) ![e](f) ~~g~~ $h$ <i> &lt;",
    "a\r\n\r\n- b\n\n---\n<div>",
    "\x1B[2J\x07\0\x7F\u{9B}\u{202E}\u{2028}\u{FFFE}\u{FFFF}\u{FFFD}",
    "a */ b\n/* c \\",
    "a,\"b\";c",
    "    a",
];

fn saying(text: &str) -> Results {
    let mut results = sample::everything();
    results.notes.push(String::new());
    results.filters.push(String::new());
    results.driver.remarks.push(String::new());
    sample::with_every_text(&results, text)
}

/// The single driver's file, and the comparison's.
fn both(text: &str, path: &str) -> String {
    file(&saying(text), path) + "\n" + &sample::comparison_file(&[saying(text), saying(text)], path)
}

fn assert_printable(text: &str) {
    assert!(text.split(['\n', '\t']).all(|part| printable(part) == part), "{text:?}");
}

#[test]
fn html_gains_no_element_or_attribute() {
    // The data of the cases is JSON, in which quotes are escaped in JSON's way.
    let markup = |html: &str| -> String {
        let lines = html.lines().filter(|line| !line.starts_with("[\"") || line.contains('<'));
        lines.flat_map(str::chars).filter(|c| "<>\"".contains(*c)).collect()
    };
    for text in TEXTS {
        let html = both(text, "index.html");
        // The digits stay where they are, since a picture is drawn from them.
        let plain: String =
            text.bytes().map(|b| if b.is_ascii_digit() { b.into() } else { 'x' }).collect();
        assert_eq!(markup(&html), markup(&both(&plain, "index.html")), "{text:?}");
        assert_printable(&html);
    }
}

#[test]
fn junit_is_well_formed_and_keeps_the_text() {
    for text in TEXTS {
        let xml = file(&saying(text), "junit.xml");
        let document = roxmltree::Document::parse(&xml).unwrap();
        let tests = document.descendants().filter(|node| node.has_tag_name("testcase"));
        let names: Vec<_> = tests.map(|test| test.attribute("name").unwrap()).collect();
        assert_eq!(names, [printable(text).as_str(); 7]);
        assert_printable(&xml);
    }
}

#[test]
fn markdown_gains_no_structure_and_keeps_the_text() {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
    let read = |markdown: &str| {
        let (mut structure, mut words) = (Vec::new(), String::new());
        for event in Parser::new_ext(markdown, options) {
            match event {
                Event::Text(text) | Event::Code(text) => words += &text,
                Event::Start(Tag::Link { .. }) => structure.push("link".into()),
                other => structure.push(format!("{other:?}")),
            }
        }
        (structure, words)
    };
    for text in TEXTS {
        let markdown = both(text, "report.md");
        let (structure, words) = read(&markdown);
        assert_eq!(structure, read(&both("plain", "report.md")).0, "{markdown}");
        assert!(words.contains(&format!("Renderer: {}", printable(text))), "{words}");
        assert!(words.contains(&format!("Note: {}", printable(text))), "{words}");
        assert_printable(&markdown);
    }
}

#[test]
fn csv_keeps_a_line_and_a_field_for_each_name() {
    for text in TEXTS {
        let table = file(&saying(text), "results.csv");
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(table.as_bytes());
        let names: Vec<String> = reader.records().map(|record| record.unwrap()[0].into()).collect();
        assert_eq!(names, [printable(text).as_str(); 7]);
        assert_eq!(table.lines().count(), 7);
    }
}

#[rstest]
fn csv_holds_no_formula(#[values("=1+1", "+a", "-a", "@a")] name: &str) {
    assert!(file(&saying(name), "failures.csv").starts_with(&format!("'{name},")));
}

#[test]
fn a_reproducer_starts_with_three_comments_that_end_where_they_should() {
    for text in TEXTS {
        let files = render_all(&saying(text));
        let (_, script) = files.iter().find(|(path, _)| path.ends_with(".gls")).unwrap();
        let comments = script.strip_suffix(text).unwrap();
        assert_eq!(comments.lines().count(), 3);
        for line in comments.lines() {
            assert!(
                line.starts_with("// ") && !line.contains("*/") && !line.ends_with('\\'),
                "{line}"
            );
        }
        assert_printable(comments);
    }
}

#[test]
fn the_terminal_gets_no_control_characters() {
    for text in TEXTS {
        let results = saying(text);
        assert_printable(&summary(&results));
        assert_printable(&full_summary(&results));
        render_all(&results)
            .iter()
            .filter(|(path, _)| path.ends_with(".txt"))
            .for_each(|(_, text)| assert_printable(text));
        assert_printable(&detail_text(&results.findings[0].detail, &results.rules));
        assert_printable(&detail_text(&results.findings[1].detail, &results.rules));
        assert_printable(&diff(&sample::run(&[]), &results).to_string());
        assert_printable(&load(text.as_ref()).unwrap_err().to_string());
    }
}
