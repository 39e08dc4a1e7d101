//! `wearout advise`.

use clap::Args;

use super::{asking::Asking, output};
use crate::Error;

const EXAMPLES: &str = "\
Examples:
  wearout advise pumps.csv
  wearout advise --json north.csv south.xlsx
  wearout advise --compare-age 4000 --horizon 500 pumps.csv";

/// Say when to maintain or replace each unit, and whether to extend the warranty
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Advise {
    #[command(flatten)]
    pub(super) asking: Asking,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Advise {
    pub(super) fn run(&self) -> Result<(), Error> {
        let answer = self.asking.read()?.question().answer()?;
        output::show(&answer, self.json)
    }
}
