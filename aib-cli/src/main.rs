//! The `aib` command.

fn main() -> std::process::ExitCode {
    aib_cli::main(std::env::args_os(), aib_backends::by_name)
}
