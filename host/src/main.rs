//! The `wearout` command.

fn main() -> std::process::ExitCode {
    wearout::run_command()
}
