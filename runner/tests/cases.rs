//! Every named case against the oracle, a test for each, through the harness that users get.

fn main() -> std::process::ExitCode {
    pixelproof::test_main(|| Ok(pixelproof::Reference::default()), "")
}
