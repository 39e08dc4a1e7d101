//! Evidence through serde. This is a stored format: add a version, and never change one.
//!
//! Version 2 adds the failure filter. Evidence without one is still written as version 1, so that
//! older programs can read it. `docs/storage.md` specifies both.

use heapless::Vec;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::stored::{self, Scalars};
use super::{Evidence, Unit};
use crate::error::Error;
use crate::input::{FailureFilter, Restoration, ShapeGrid};
use crate::numeric::{Real, Sum};

/// `Sums` and `Lifts` are slices when it is written, and vectors when it is read.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Evidence", rename_all = "lowercase", deny_unknown_fields)]
enum StoredEvidence<F: Real, Sums, Lifts> {
    V1 {
        shape_min: F,
        shape_max: F,
        restoration: Option<(F, F)>,
        maintained: bool,
        failures: u32,
        oldest_age: F,
        log_ages: Sum<F>,
        exposures: Sums,
        reliefs: Sums,
        age: F,
        open_from: F,
        maintained_at: F,
        restored_to: F,
        lifts: Lifts,
    },
    V2 {
        shape_min: F,
        shape_max: F,
        restoration: Option<(F, F)>,
        maintained: bool,
        failures: u32,
        oldest_age: F,
        log_ages: Sum<F>,
        exposures: Sums,
        reliefs: Sums,
        age: F,
        open_from: F,
        maintained_at: F,
        restored_to: F,
        lifts: Lifts,
        run_in: F,
        hold_off: F,
        last_failure: F,
    },
}

impl<F: Serialize> Serialize for Sum<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.value, &self.rest).serialize(serializer)
    }
}

impl<'de, F: Deserialize<'de>> Deserialize<'de> for Sum<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Deserialize::deserialize(deserializer).map(|(value, rest)| Self { value, rest })
    }
}

impl<F: Real + Serialize, const CELLS: usize> Serialize for Evidence<F, CELLS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        macro_rules! version {
            ($version:ident { $($more:tt)* }) => {
                StoredEvidence::$version {
                    shape_min: self.grid.shape_min(),
                    shape_max: self.grid.shape_max(),
                    restoration: self.restoration.map(|r| (r.share, r.warranty_end)),
                    maintained: self.maintained,
                    failures: self.failures,
                    oldest_age: self.oldest,
                    log_ages: self.log_ages,
                    exposures: self.exposures.as_slice(),
                    reliefs: self.reliefs.as_slice(),
                    age: self.unit.age,
                    open_from: self.unit.open_from,
                    maintained_at: self.unit.maintained_at,
                    restored_to: self.unit.restored_to,
                    lifts: self.lifts.as_slice(),
                    $($more)*
                }
            };
        }
        let stored = match self.filter.in_use() {
            None => version!(V1 {}),
            Some(filter) => version!(V2 {
                run_in: filter.run_in(),
                hold_off: filter.hold_off(),
                last_failure: self.unit.last_failure,
            }),
        };
        stored.serialize(serializer)
    }
}

impl<'de, F: Real + Deserialize<'de>, const CELLS: usize> Deserialize<'de> for Evidence<F, CELLS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::load(StoredEvidence::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl<F: Real, const CELLS: usize> Evidence<F, CELLS> {
    fn load(form: StoredEvidence<F, Vec<Sum<F>, CELLS>, Vec<F, CELLS>>) -> Result<Self, Error> {
        let (run_in, hold_off, last_failure) = match form {
            StoredEvidence::V1 { .. } => (F::ZERO, F::ZERO, F::ZERO),
            StoredEvidence::V2 {
                run_in,
                hold_off,
                last_failure,
                ..
            } => (run_in, hold_off, last_failure),
        };
        let (StoredEvidence::V1 {
            shape_min,
            shape_max,
            restoration,
            maintained,
            failures,
            oldest_age,
            log_ages,
            exposures,
            reliefs,
            age,
            open_from,
            maintained_at,
            restored_to,
            lifts,
        }
        | StoredEvidence::V2 {
            shape_min,
            shape_max,
            restoration,
            maintained,
            failures,
            oldest_age,
            log_ages,
            exposures,
            reliefs,
            age,
            open_from,
            maintained_at,
            restored_to,
            lifts,
            ..
        }) = form;
        let scalars = Scalars {
            has_restoration: restoration.is_some(),
            maintained,
            failures,
            oldest: oldest_age,
            log_ages,
            reliefs: reliefs.len(),
            lifts: lifts.len(),
            unit: Unit {
                age,
                open_from,
                maintained_at,
                restored_to,
                last_failure,
            },
            hold_off,
        };
        let grid = match exposures.len() {
            1 if shape_min == shape_max => ShapeGrid::point(shape_min)?,
            cells => ShapeGrid::new(shape_min, shape_max, cells as u32)?,
        };
        scalars.check(&grid)?;
        let cells_are_sound = exposures
            .iter()
            .all(|sum| stored::is_exposure(sum, failures))
            && reliefs.iter().all(|sum| stored::is_relief(sum, failures))
            && lifts.iter().all(|&lift| stored::is_lift(lift));
        if !cells_are_sound {
            return Err(Error::Inconsistent);
        }
        Ok(Self {
            grid,
            restoration: restoration
                .map(|(share, end)| Restoration::new(share, end))
                .transpose()?,
            filter: FailureFilter::NONE
                .with_run_in(run_in)?
                .with_hold_off(hold_off)?,
            maintained,
            failures,
            oldest: oldest_age,
            log_ages,
            exposures,
            reliefs,
            unit: scalars.unit,
            lifts,
        })
    }
}
