//! The serialised form of evidence. It is a stored format: add a version, never change one.

use heapless::Vec;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Evidence, Unit};
use crate::error::Error;
use crate::input::{Restoration, ShapeGrid, check};
use crate::numeric::{Real, Sum};

/// `Sums` and `Lifts` are slices on the way out and vectors on the way in.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Evidence", rename_all = "lowercase", deny_unknown_fields)]
enum StoredEvidence<F: Real, Sums, Lifts> {
    V1 {
        shape_min: F,
        shape_max: F,
        /// The share and the warranty's end.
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
        StoredEvidence::V1 {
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
        }
        .serialize(serializer)
    }
}

impl<'de, F: Real + Deserialize<'de>, const CELLS: usize> Deserialize<'de> for Evidence<F, CELLS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::load(StoredEvidence::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl<F: Real, const CELLS: usize> Evidence<F, CELLS> {
    fn load(stored: StoredEvidence<F, Vec<Sum<F>, CELLS>, Vec<F, CELLS>>) -> Result<Self, Error> {
        let StoredEvidence::V1 {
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
        } = stored;
        let evidence = Self {
            grid: match exposures.len() {
                1 if shape_min == shape_max => ShapeGrid::point(shape_min)?,
                cells => ShapeGrid::new(shape_min, shape_max, cells as u32)?,
            },
            restoration: restoration
                .map(|(share, end)| Restoration::new(share, end))
                .transpose()?,
            maintained,
            failures,
            oldest: check::age(oldest_age)?,
            log_ages,
            exposures,
            reliefs,
            unit: Unit {
                age: check::age(age)?,
                open_from: check::age(open_from)?,
                maintained_at: check::age(maintained_at)?,
                restored_to,
            },
            lifts,
        };
        if evidence.sums_are_sound() && evidence.unit_is_sound() {
            Ok(evidence)
        } else {
            Err(Error::Inconsistent)
        }
    }

    /// The bounds are far above what events can produce, and far below overflow.
    fn sums_are_sound(&self) -> bool {
        let limit = F::of(1e18);
        let within = |sum: &Sum<F>, low: F, high: F| {
            let rounding = (sum.value.abs() + F::count(self.failures)) * F::of(1e-4) + F::TINY;
            sum.value >= low && sum.value <= high && sum.rest.abs() <= rounding
        };
        // Each failure's age is below the scale, and at least 1e-37 of it.
        let log_limit = F::count(self.failures) * F::of(100.0);
        within(&self.log_ages, -log_limit, F::ZERO)
            && self.exposures.iter().all(|sum| within(sum, F::ZERO, limit))
            && self.reliefs.iter().all(|sum| within(sum, -limit, limit))
            && self
                .lifts
                .iter()
                .all(|&lift| lift >= F::ZERO && lift <= limit)
            && (self.failures == 0 || self.oldest > F::ZERO)
    }

    fn unit_is_sound(&self) -> bool {
        let Unit {
            age,
            open_from,
            maintained_at,
            restored_to,
        } = self.unit;
        let wearing = self.grid.wearing();
        let unit_maintained = maintained_at > F::ZERO;
        restored_to >= F::ZERO
            && restored_to <= maintained_at * F::of(1.001)
            && maintained_at <= open_from
            && open_from <= age
            && age <= self.oldest
            && (self.restoration.is_some() || !self.maintained)
            && (self.maintained || (!unit_maintained && self.reliefs.is_empty()))
            && self.lifts.len() == if unit_maintained { wearing } else { 0 }
            && (self.reliefs.len() == wearing || (self.reliefs.is_empty() && !unit_maintained))
    }
}
