//! Any dump gives scripts that the oracle accepts whole, or an error that is safe to show.
#![no_main]

use pixelproof_suites::internal::{Replay, is_dump, read_dump};
use std::sync::Arc;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::hint::black_box(is_dump(bytes));
    let profile = Arc::default();
    match read_dump(bytes, &profile, &mut |_| Ok(bytes.to_vec())) {
        Ok(readings) => {
            for script in readings.iter().map(|reading| &reading.script) {
                let mut replay = Replay::new(&profile, script.window(), &[]).unwrap();
                replay.steps(script.calls()).unwrap();
            }
        }
        Err(error) => {
            let message = error.render("dump.txt");
            assert!(message.contains(&format!("dump.txt:{}: ", error.line())), "{message}");
            assert!(message.chars().all(|c| c == '\n' || !c.is_control()), "{message:?}");
        }
    }
});
