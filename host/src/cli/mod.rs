//! The `wearout` command. Each subcommand has a file.

mod advise;
mod asking;
pub mod binding;
mod device;
mod init;
mod inputs;
mod output;
mod report;
mod sample;
mod simulate;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::{Error, ErrorKind};

const EXAMPLES: &str = "\
Examples:
  wearout init pumps.csv     draft wearout.toml from a log, to review
  wearout advise pumps.csv   what to do, and when

A plain log has the columns unit,age,event, with the events failure, maintenance,
replacement and end. For an export or a spreadsheet, `wearout init` works out how to read it.

Exit status: 0 with an answer, 2 for bad input, 1 for anything else.";

/// When to service or replace machines, learned from their failure logs
#[derive(Parser)]
#[command(name = "wearout", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Init),
    Advise(advise::Advise),
    Report(report::Report),
    Device(device::Device),
    Sample(sample::Sampling),
    Simulate(simulate::Simulate),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(wearout completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

/// Runs the `wearout` command. It is public for the binary's sake, and no part of the API.
#[doc(hidden)]
pub fn run_command() -> ExitCode {
    run_with(std::env::args_os()).into()
}

/// Runs the command with these `arguments`, of which its name is the first. Gives the exit status.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    // With standard error closed too, the status is all that is left to say it with.
    match Cli::try_parse_from(arguments).map(|cli| run(cli.command)) {
        Ok(Ok(())) => 0,
        Ok(Err(error)) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            match error.kind() {
                ErrorKind::Input => 2,
                ErrorKind::Other => 1,
            }
        }
        // It may also be the help or the version.
        Err(usage) => {
            let _ = usage.print();
            if usage.use_stderr() { 2 } else { 0 }
        }
    }
}

fn run(command: Command) -> Result<(), Error> {
    match command {
        Command::Init(command) => command.run(),
        Command::Advise(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Device(command) => command.run(),
        Command::Sample(command) => command.run(),
        Command::Simulate(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wearout", &mut script);
            output::print(|out| out.write_all(&script))
        }
    }
}
