//! The `andor` command.

fn main() -> std::process::ExitCode {
    andor::__run_command()
}
