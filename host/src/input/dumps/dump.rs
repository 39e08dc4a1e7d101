//! What one controller has seen, from its reply to `dump` or from a snapshot.

use std::fmt;

use serde_json::json;
use wearout_core::snapshot::Stamp;
use wearout_core::{Event, Evidence, Key};

use super::CRC;
use crate::input::config::MAX_CELLS;
use crate::input::log::printable;
use crate::{Config, Error, compute::analysis};

const VERSION: &str = "1";

/// The line of a file on which a dump stands.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub(super) file: String,
    /// A binary file has none.
    pub(super) line: Option<u32>,
}

impl Origin {
    pub(super) fn error(&self, problem: impl fmt::Display) -> Error {
        Error::in_file(&self.file, self.line, problem)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", printable(&self.file))?;
        self.line.map_or(Ok(()), |line| write!(f, ", line {line}"))
    }
}

/// A dump whose checksum and contents have been checked.
#[derive(Clone, Debug)]
pub(crate) struct Dump {
    pub(super) origin: Origin,
    /// Its line in an evidence file: from `dump=` to the end of the checksum, or a snapshot.
    pub(super) text: String,
    pub(crate) device: u64,
    pub(super) revision: u64,
    pub(super) failures: u32,
    /// Those of the grid that its evidence was gathered on.
    cells: u32,
    /// How often the controller has taken an `undo` or a `strike`.
    corrections: u32,
    /// Every event of the device's history, if its log still had them all.
    events: Option<Vec<Event<f64>>>,
    /// In postcard: decoded, it has room for the largest grid, and a fleet has many.
    evidence: Vec<u8>,
}

impl Dump {
    /// Whether `line` is a dump, or what is left of one.
    pub(super) fn is_in(line: &str) -> bool {
        ["ok dump=", " revision=", " evidence=", " events="]
            .iter()
            .any(|mark| line.contains(mark))
    }

    /// Reads a line that may have other text around the dump, such as a terminal's time stamp.
    pub(super) fn parse(origin: Origin, line: &str) -> Result<Self, Error> {
        let refuse = |problem: &str| origin.error(problem);
        let text = checked(line).ok_or_else(|| {
            refuse("the dump is cut short or garbled; send `dump` again and save the reply as one line")
        })?;
        if field(text, "dump") != Some(VERSION) {
            return Err(refuse(
                "the dump is in a later format; use a later version of wearout",
            ));
        }
        Self::decode(&origin, text).ok_or_else(|| {
            refuse(&format!(
                "the dump's checksum is right, but its contents are not valid or have over \
                 {MAX_CELLS} cells; try a later version of wearout"
            ))
        })
    }

    fn decode(origin: &Origin, text: &str) -> Option<Self> {
        let event = |pair: &str| {
            let (name, age) = pair.split_once(':')?;
            serde_json::from_value(json!({ name: age.parse::<f64>().ok()? })).ok()
        };
        let events = field(text, "events")?
            .split_terminator(',')
            .map(event)
            .collect::<Option<_>>()?;
        let evidence = hex::decode(field(text, "evidence")?).ok()?;
        let stored = postcard::from_bytes::<Evidence<f32, MAX_CELLS>>(&evidence).ok()?;
        Some(Self {
            origin: origin.clone(),
            text: text.to_owned(),
            device: u64::from_str_radix(field(text, "device")?, 16).ok()?,
            revision: field(text, "revision")?.parse().ok()?,
            failures: stored.failures(),
            cells: stored.grid().cells(),
            corrections: field(text, "corrections").map_or(Ok(0), str::parse).ok()?,
            events: (field(text, "log")? == "whole").then_some(events),
            evidence,
        })
    }

    /// For a snapshot with this `stamp` and all of this `evidence`.
    pub(super) fn of_snapshot(
        origin: &Origin,
        text: String,
        stamp: Stamp,
        evidence: &Evidence<f32, MAX_CELLS>,
    ) -> Option<Self> {
        Some(Self {
            origin: origin.clone(),
            text,
            device: stamp.device,
            revision: stamp.revision,
            failures: evidence.failures(),
            cells: evidence.grid().cells(),
            corrections: 0,
            events: None,
            evidence: postcard::to_extend(evidence, Vec::new()).ok()?,
        })
    }

    pub(super) fn is_snapshot(&self) -> bool {
        self.text.starts_with(super::snapshots::KEY)
    }

    /// Whether this dump can be `earlier`'s controller at the same or a later revision.
    ///
    /// The evidence is not compared, since other firmware may round it differently.
    pub(super) fn continues(&self, earlier: &Self) -> bool {
        if self.is_snapshot() || earlier.is_snapshot() {
            // Only the latest event can be taken back, so the count falls by one at most.
            let is_later = self.revision > earlier.revision
                && self.failures.saturating_add(1) >= earlier.failures;
            return self.text == earlier.text
                || (is_later && self.is_snapshot() == earlier.is_snapshot());
        }
        if self.revision == earlier.revision {
            return self.failures == earlier.failures
                && field(&self.text, "events") == field(&earlier.text, "events");
        }
        let Some(corrections) = self.corrections.checked_sub(earlier.corrections) else {
            return false;
        };
        match (&earlier.events, &self.events) {
            (Some(earlier), Some(later)) if corrections == 0 => extends(later, earlier),
            (Some(earlier), Some(later)) => extends_but_for(corrections, later, earlier),
            // A log that has lost events never becomes whole again.
            (None, Some(_)) => false,
            (_, None) => {
                // Another run-in or hold-off counts the same events differently.
                let recounted = [Key::RunIn, Key::HoldOff]
                    .iter()
                    .any(|key| field(&self.text, key.name()) != field(&earlier.text, key.name()));
                recounted || self.failures.saturating_add(corrections) >= earlier.failures
            }
        }
    }

    /// The cells of the only grid that it suits. A whole log suits any.
    pub(crate) fn cells(&self) -> Option<u32> {
        self.events.is_none().then_some(self.cells)
    }

    /// Every event of the device's history, if its log still had them all.
    pub(crate) fn whole_log(&self) -> Option<&[Event<f64>]> {
        self.events.as_deref()
    }

    /// What the device has seen itself, under the terms of `blank`.
    pub(crate) fn evidence<const CELLS: usize>(
        &self,
        blank: &Evidence<f64, CELLS>,
    ) -> Result<Box<Evidence<f64, CELLS>>, wearout_core::Error> {
        let mut own = Box::new(blank.clone());
        if let Some(events) = &self.events {
            return events
                .iter()
                .try_for_each(|&event| own.record(event))
                .map(|()| own);
        }
        let stored = self.stored()?.convert().map(Box::new)?;
        // The merge checks the terms, but only `stored` has the running unit.
        own.merge(&stored).map(|()| stored)
    }

    fn stored(&self) -> Result<Box<Evidence<f32, MAX_CELLS>>, wearout_core::Error> {
        let stored = postcard::from_bytes(&self.evidence).map(Box::new);
        stored.map_err(|_| wearout_core::Error::Inconsistent)
    }

    /// Adds what the device has seen itself.
    pub(super) fn teach(
        &self,
        config: &Config,
        fleet: &mut Evidence<f64, MAX_CELLS>,
    ) -> Result<(), Error> {
        let gathered = self.evidence(&*analysis::blank_boxed(config)?);
        let remedy = match self.events {
            Some(_) => "",
            None if self.is_snapshot() => {
                ", and a snapshot has no log; use the settings of its firmware"
            }
            None => ", and its log no longer has every event; use the settings that its dump shows",
        };
        gathered.and_then(|own| fleet.merge(&own)).map_err(|error| {
            let problem = format!("device {:016x}: {error}{remedy}", self.device);
            self.origin.error(problem)
        })
    }
}

/// Whether the whole log `later` begins with all of the whole log `earlier`.
///
/// A log that ends in an age loses that age to the next event, which cannot be at a lower one.
fn extends(later: &[Event<f64>], earlier: &[Event<f64>]) -> bool {
    match earlier.split_last() {
        Some((&Event::Age(reached), before)) => {
            let next = later.strip_prefix(before).and_then(<[_]>::first);
            next.is_some_and(|event| event.age() >= reached)
        }
        _ => later.starts_with(earlier),
    }
}

/// Whether `later` begins with what so many `corrections` can have left of `earlier`.
///
/// Each takes out one event, or a part's failure together with its replacement. It can move the
/// ages at which observation ended, so those are not compared.
fn extends_but_for(corrections: u32, later: &[Event<f64>], earlier: &[Event<f64>]) -> bool {
    let happened = |event: &&Event<f64>| !matches!(event, Event::Age(_));
    let mut later = later.iter().filter(happened).peekable();
    let (mut missing, mut just_missed) = (0, None);
    for event in earlier.iter().filter(happened) {
        let previous = just_missed.take();
        if later.next_if_eq(&event).is_none() {
            let goes_with_it =
                matches!(event, Event::Replacement(age) if previous == Some(Event::Failure(*age)));
            missing += u32::from(!goes_with_it);
            just_missed = Some(*event);
        }
    }
    missing <= corrections
}

/// The dump in `line`, if its checksum is right and nothing of a dump is left over.
fn checked(line: &str) -> Option<&str> {
    let text = line.get(line.find("dump=")?..)?;
    let (summed, rest) = text.split_once(" crc=")?;
    let (crc, after) = rest.split_at_checked(8)?;
    let sound = u32::from_str_radix(crc, 16) == Ok(CRC.checksum(summed.as_bytes()));
    text.strip_suffix(after)
        .filter(|_| sound && !Dump::is_in(after))
}

/// The value of one of the `key=value` pairs in `text`.
pub(super) fn field<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.split_whitespace()
        .find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='))
}
