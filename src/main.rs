//! The `rasterlab` command.

fn main() -> std::process::ExitCode {
    rasterlab::run_command_line()
}
