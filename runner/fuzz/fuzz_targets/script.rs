//! Any file, C included, is a script that prints and reads back the same, or an error that is safe to show.
#![no_main]

use pixelproof_suites::Script;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Script::from_bytes(bytes) {
        Ok(script) => {
            let text = script.to_string();
            let again: Script = text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}"));
            // NaN is unequal to itself, so a script that holds one is compared as text only.
            assert!(again == script || text.contains("NAN"), "{script:?}\nbecame\n{again:?}");
            assert_eq!(again.to_string(), text);
        }
        Err(error) => {
            let message = error.render("input.gls");
            assert!(message.contains(&format!("input.gls:{}: ", error.line())), "{message}");
            assert!(message.chars().all(|c| c == '\n' || !c.is_control()), "{message:?}");
        }
    }
});
