//! The draws as CSV. Columns may be added at the end, and never renamed or removed.

use std::io::{self, Write};

use crate::compute::sample::{FIELDS, Sample};

/// How the file begins.
pub(crate) const CSV_START: &str = "chain,draw,";

impl Sample {
    /// Writes a row for each draw. Numbers have all the digits that it takes to read them back.
    pub(crate) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{CSV_START}{}", FIELDS.map(|(name, _)| name).join(","))?;
        for (chain, draws) in (1..).zip(&self.chains) {
            for (number, draw) in (1..).zip(draws) {
                write!(out, "{chain},{number}")?;
                for (_, value) in FIELDS {
                    write!(out, ",{:?}", value(draw))?;
                }
                writeln!(out)?;
            }
        }
        Ok(())
    }
}
