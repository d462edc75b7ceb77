//! Any file is results that every report can be made from, or an error that is safe to show.
#![no_main]

use pixelproof_reports::internal::{diff, merge, parse, render_all, summary};
use serde_json::{Value, json};

fn assert_printable(text: &str) {
    assert!(text.chars().all(|c| c == '\n' || !c.is_control()), "{text:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let results = match parse(bytes) {
        Ok(results) => results,
        Err(error) => return assert_printable(&error.to_string()),
    };
    for (path, contents) in render_all(&results) {
        match path.as_str() {
            "results.json" => assert_eq!(parse(contents.as_bytes()).unwrap(), results),
            "junit.xml" => drop(roxmltree::Document::parse(&contents).unwrap()),
            _ => {
                let name = path.strip_prefix("findings/").unwrap_or(&path);
                assert!(!name.contains(['/', '\\', ':']) && !name.starts_with('.'), "{path}");
            }
        }
    }
    assert_printable(&summary(&results));
    assert_printable(&diff(&Default::default(), &results).to_string());
    for merged in merge(vec![results.clone(), results]) {
        assert_printable(&summary(&merged));
    }
});

// Few changes to its bytes leave a file readable, so most changes are to one of its values.
libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], size: usize, limit: usize, seed: u32| {
    let mut dice = Dice(seed.into());
    if let (1.., Ok(mut value)) = (dice.roll(4), serde_json::from_slice(&bytes[..size])) {
        change(&mut value, &mut dice);
        let text = value.to_string();
        if text.len() <= limit {
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            return text.len();
        }
    }
    libfuzzer_sys::fuzzer_mutate(bytes, size, limit)
});

/// A linear congruential generator.
struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % sides
    }
}

fn change(value: &mut Value, dice: &mut Dice) {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let at = dice.roll(fields.len());
            change(fields.values_mut().nth(at).unwrap(), dice);
        }
        Value::Array(items) if !items.is_empty() => {
            let at = dice.roll(items.len());
            match dice.roll(8) {
                0 => items.truncate(at),
                1 => items.push(items[at].clone()),
                _ => change(&mut items[at], dice),
            }
        }
        Value::String(text) => {
            let mut bytes = std::mem::take(text).into_bytes();
            let size = bytes.len();
            bytes.resize(size + 16, 0);
            let size = libfuzzer_sys::fuzzer_mutate(&mut bytes, size, size + 16);
            *text = String::from_utf8_lossy(&bytes[..size]).into_owned();
        }
        Value::Number(number) => {
            let edges = match number.is_f64() {
                true => json!([0.0, -1.0, 5e-324, 1e20, f64::MAX, f64::MIN]),
                false => json!([0, 1, 2, u32::MAX, 1u64 << 63, u64::MAX]),
            };
            *value = edges[dice.roll(6)].clone();
        }
        Value::Bool(flag) => *flag = !*flag,
        _ => {}
    }
}
