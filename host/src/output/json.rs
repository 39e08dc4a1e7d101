//! The answer's JSON. Keys may be added, and never renamed or removed.

use std::io::{self, Write};

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::compute::answer::{Answer, Comparison, Differences, Offer, PlanKeys, UnitAdvice};
use crate::compute::trust::{Trust, Warning};
use crate::input::log::{Reading, Uncounted};

/// Units that a thread turns into text at a time.
const BATCH: usize = 256;
/// Units whose text is prepared while that of as many others is written.
const WAVE: usize = 16 * BATCH;

#[derive(Serialize)]
struct Json<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<&'a str>,
    #[serde(flatten)]
    plan: PlanKeys,
    #[serde(flatten)]
    offer: &'a Option<Offer>,
    failures: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    uncounted_failures: Option<Uncounted>,
    shape_mean: f64,
    wear_out_probability: f64,
    #[serde(flatten)]
    differences: &'a Option<Differences>,
    time_unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comparison: &'a Option<Comparison>,
    #[serde(skip_serializing_if = "Option::is_none")]
    horizon: Option<f64>,
    warnings: &'a [Warning],
    trust: &'a Trust,
    logs: &'a [Reading],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    groups: Vec<Json<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    units: Option<&'a [UnitAdvice]>,
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json(Some(&self.units)).serialize(serializer)
    }
}

impl Answer {
    /// Writes what it serialises as, indented, but with each unit on one line.
    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let Some((first, others)) = self.units.split_first() else {
            return Ok(serde_json::to_writer_pretty(out, self)?);
        };
        let head = serde_json::to_string_pretty(&self.json(None))?;
        let unclosed = head.trim_end_matches('}').trim_end();
        write!(out, "{unclosed},\n  \"units\": [\n    ")?;
        serde_json::to_writer(&mut *out, first)?;
        write_lines(others, out)?;
        out.write_all(b"\n  ]\n}")
    }

    fn json<'a>(&'a self, units: Option<&'a [UnitAdvice]>) -> Json<'a> {
        let group = |(name, answer): (&'a str, &'a Self)| Json {
            group: Some(name),
            ..answer.json(Some(&answer.units))
        };
        Json {
            group: None,
            groups: self.groups().map(group).collect(),
            plan: PlanKeys::new(&self.config, &self.plan),
            offer: &self.offer,
            failures: self.failures,
            uncounted_failures: self.uncounted,
            shape_mean: self.shape_mean,
            wear_out_probability: self.wear_out_probability,
            differences: &self.differences,
            time_unit: self.config.time_unit(),
            comparison: &self.comparison,
            horizon: self.horizon,
            warnings: &self.warnings,
            trust: &self.trust,
            logs: &self.readings,
            units,
        }
    }
}

/// Writes the [`lines`] of `units`, which other threads prepare if there are many.
fn write_lines(units: &[UnitAdvice], out: &mut impl Write) -> io::Result<()> {
    if units.len() <= WAVE {
        return out.write_all(&lines(units)?);
    }
    let mut write = |texts: Vec<io::Result<Vec<u8>>>| {
        texts.into_iter().try_for_each(|text| out.write_all(&text?))
    };
    let mut ready = Vec::new();
    for wave in units.chunks(WAVE) {
        let due = std::mem::take(&mut ready);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| ready = wave.par_chunks(BATCH).map(lines).collect());
            write(due)
        })?;
    }
    write(ready)
}

/// Each of `units` on a new line, after the comma that ends the one before.
fn lines(units: &[UnitAdvice]) -> io::Result<Vec<u8>> {
    let mut text = Vec::with_capacity(128 * units.len());
    for unit in units {
        text.extend_from_slice(b",\n    ");
        serde_json::to_writer(&mut text, unit)?;
    }
    Ok(text)
}
