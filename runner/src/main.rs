//! The `pixelproof` command.

fn main() -> std::process::ExitCode {
    pixelproof::internal::main()
}
