//! `wearout init`.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::output;
use crate::Error;
use crate::input::config::TEMPLATE;

/// Write a commented configuration that works as it is
#[derive(Args)]
#[command(
    after_help = "Examples:\n  wearout init\n  wearout init compressors.toml\n  wearout init - | less"
)]
pub(super) struct Init {
    /// Where to write it, or - for standard output; an existing file is left alone
    #[arg(value_name = "FILE", default_value = "wearout.toml")]
    path: PathBuf,
}

impl Init {
    pub(super) fn run(&self) -> Result<(), Error> {
        if output::is_standard(&self.path) {
            return output::print(|out| out.write_all(TEMPLATE.as_bytes()));
        }
        let name = self.path.display();
        match File::create_new(&self.path).and_then(|mut file| file.write_all(TEMPLATE.as_bytes()))
        {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => Err(Error::input(
                format!("{name}: exists already; name another file, or remove it first"),
            )),
            Err(cause) => Err(output::unwritable(&self.path, &cause)),
            Ok(()) => {
                let next = format!("wearout advise --config {name} LOG.csv");
                let _ = writeln!(
                    io::stderr(),
                    "Wrote {name}. Put in your own figures, then run: {next}"
                );
                Ok(())
            }
        }
    }
}
