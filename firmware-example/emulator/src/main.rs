//! Boots the example firmware in QEMU and carries its bytes. `firmware-example/run` calls it.
//!
//! It decides nothing: commands go to the UART as they are, and every figure comes from the chip.

mod board;
mod image;
mod log;
mod qemu;
mod session;
mod story;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{fmt, fs};

use anyhow::{Context, Result};
use clap::Parser;

use crate::log::Showing;
use crate::session::Session;

#[derive(Parser)]
struct Options {
    /// The firmware's ELF file
    firmware: PathBuf,
    /// The file that keeps the storage pages between runs
    #[arg(long)]
    flash: Option<PathBuf>,
    /// A file of commands that configure the controller
    #[arg(long)]
    setup: PathBuf,
    /// The set-up is only a default, made from this file: skip it if the flash holds a history
    #[arg(long)]
    default_from: Option<PathBuf>,
    /// A file of commands to send and show, in place of standard input
    #[arg(long)]
    replay: Option<PathBuf>,
    /// Show the replies to those commands in plain words, for a pump in hours
    #[arg(long, requires = "replay")]
    story: bool,
    /// Take lines that start with `!` as orders for the pins
    #[arg(long)]
    pins: bool,
    /// Report the most stack used
    #[arg(long)]
    stack: bool,
}

/// An error that is the user's to correct.
#[derive(Debug)]
struct BadInput(String);

impl fmt::Display for BadInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BadInput {}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(if error.is::<BadInput>() { 2 } else { 1 })
        }
    }
}

fn run(options: &Options) -> Result<()> {
    let read =
        |path: &PathBuf| fs::read_to_string(path).with_context(|| path.display().to_string());
    let setup = read(&options.setup)?;
    let replay = options.replay.as_ref().map(read).transpose()?;

    let showing = match replay {
        Some(_) if options.story => Showing::Problems,
        Some(_) => Showing::AtTheEnd,
        None => Showing::Live,
    };
    let mut session = Session::boot(&options.firmware, options.flash.as_deref(), showing)?;
    session.set_up(&setup, options.default_from.as_deref())?;
    match replay {
        Some(commands) if options.story => session.tell(&commands)?,
        Some(commands) => session.replay(&commands)?,
        None => session.converse(options.pins)?,
    }
    if options.stack {
        eprintln!("stack.bytes: {}", session.stack_used()?);
    }
    Ok(())
}
