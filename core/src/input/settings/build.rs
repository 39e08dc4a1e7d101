//! From settings to a prior and a policy.

use super::{Settings, Value};
use crate::error::{Error, Fault};
use crate::input::key::{GAMMA_BETA, Key, MINIMAL_REPAIR, NON_INFORMATIVE};
use crate::input::prior::{Prior, SHAPE_C, SHAPE_D};
use crate::input::{Costs, Downtime, Extension, Maintenance, Policy, ShapeGrid, Warranty, Weibull};
use crate::numeric::Real;

const GUESS: &[Key] = &[
    Key::ReferenceAge,
    Key::ExpectedFailures,
    Key::Strength,
    Key::ShapeC,
    Key::ShapeD,
];
const GRID: &[Key] = &[Key::ShapeMin, Key::ShapeMax, Key::Cells];
const PROCESS: &[Key] = &[Key::Scale, Key::KnownShape];
const RENEWAL: &[Key] = &[Key::ReplacementLength, Key::RepairLength, Key::ProRata];

impl<F: Real> Settings<F> {
    /// The prior that the `prior` keys describe.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] for a key that is missing, [`Error::Conflict`] for one that belongs to
    /// another kind of prior, and [`Error::EmptyShapeRange`].
    pub fn prior(&self) -> Result<Prior<F>, Error> {
        let without = |keys| self.without(keys, Key::PriorKind);
        match self.word(Key::PriorKind)? {
            GAMMA_BETA => {
                without(PROCESS)?;
                let (age, failures) = (
                    self.need(Key::ReferenceAge)?,
                    self.need(Key::ExpectedFailures)?,
                );
                let c = self.code(Key::ShapeC).unwrap_or(F::of(SHAPE_C));
                let d = self.code(Key::ShapeD).unwrap_or(F::of(SHAPE_D));
                Prior::gamma_beta(age, failures, self.need(Key::Strength)?)?.with_shapes(
                    self.grid()?,
                    c,
                    d,
                )
            }
            NON_INFORMATIVE => {
                without(GUESS).and(without(PROCESS))?;
                Prior::non_informative(self.grid()?)
            }
            _ => {
                without(GUESS).and(without(GRID))?;
                Weibull::new(self.need(Key::Scale)?, self.need(Key::KnownShape)?).map(Prior::known)
            }
        }
    }

    /// The policy that the other keys describe. A section is in use if any of its keys is set.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] for a key that is missing, and [`Error::Conflict`] for two that exclude
    /// each other.
    pub fn policy(&self) -> Result<Policy<F>, Error> {
        let costs = Costs::new(
            self.need(Key::ReplacementCost)?,
            self.need(Key::RepairCost)?,
        )?
        .with_repair_per_age(self.or_zero(Key::RepairCostPerAge))?
        .with_failure(self.or_zero(Key::FailureCost))?;
        let mut policy = Policy::new(costs);
        if self.uses("warranty") {
            policy = policy.with_warranty(self.warranty()?);
        }
        if self.uses("maintenance") {
            let (cost, restoration) = (
                self.need(Key::MaintenanceCost)?,
                self.need(Key::Restoration)?,
            );
            let max_periods = self.need(Key::MaxPeriods)?.to_count();
            policy = policy.with_maintenance(Maintenance::new(cost, restoration, max_periods)?);
        }
        if self.uses("downtime") {
            policy = policy.with_downtime(self.downtime()?);
        }
        self.code(Key::MaxAge)
            .map_or(Ok(policy), |age| policy.with_max_age(age))
    }

    fn grid(&self) -> Result<ShapeGrid<F>, Error> {
        let default = ShapeGrid::default();
        ShapeGrid::new(
            self.code(Key::ShapeMin).unwrap_or(default.shape_min()),
            self.code(Key::ShapeMax).unwrap_or(default.shape_max()),
            self.code(Key::Cells).map_or(default.cells(), F::to_count),
        )
    }

    fn warranty(&self) -> Result<Warranty<F>, Error> {
        let warranty = if self.word(Key::WarrantyKind)? == MINIMAL_REPAIR {
            self.without(RENEWAL, Key::WarrantyKind)?;
            Warranty::minimal_repair(self.need(Key::WarrantyLength)?)?
        } else {
            self.without(&[Key::WarrantyLength], Key::WarrantyKind)?;
            let lengths = (
                self.need(Key::ReplacementLength)?,
                self.need(Key::RepairLength)?,
            );
            Warranty::renewing(lengths.0, lengths.1, self.flag(Key::ProRata))?
        };
        let warranty = warranty
            .with_repair_cost(self.or_zero(Key::CoveredRepairCost))?
            .with_failure_cost(self.or_zero(Key::CoveredFailureCost))?;
        if !self.uses("warranty.extension") {
            return Ok(warranty);
        }
        let (length, price) = (
            self.need(Key::ExtensionLength)?,
            self.need(Key::ExtensionPrice)?,
        );
        Ok(
            warranty.with_extension(match self.code(Key::ExtensionMaxCount) {
                Some(most) => {
                    self.without(&[Key::ExtensionCount], Key::ExtensionMaxCount)?;
                    Extension::up_to(most.to_count(), length, price)?
                }
                None => {
                    Extension::bought(self.need(Key::ExtensionCount)?.to_count(), length, price)?
                }
            }),
        )
    }

    fn downtime(&self) -> Result<Downtime<F>, Error> {
        let (replacement, repair) = (
            self.need(Key::ReplacementDowntime)?,
            self.need(Key::RepairDowntime)?,
        );
        Downtime::new(replacement, repair, self.need(Key::DowntimeWeight)?)?
            .with_replacement_extending_cycle(self.flag(Key::ReplacementExtendsCycle))
            .with_maintenance(self.or_zero(Key::MaintenanceDowntime))
    }

    fn uses(&self, section: &str) -> bool {
        Key::ALL
            .iter()
            .any(|&key| key.is_in(section) && self.code(key).is_some())
    }

    fn need(&self, key: Key) -> Result<F, Error> {
        self.code(key).ok_or(Error::Setting(key, Fault::Missing))
    }

    fn or_zero(&self, key: Key) -> F {
        self.code(key).unwrap_or(F::ZERO)
    }

    fn flag(&self, key: Key) -> bool {
        self.or_zero(key) > F::ZERO
    }

    fn word(&self, key: Key) -> Result<&'static str, Error> {
        match self.get(key) {
            Some(Value::Word(word)) => Ok(word),
            _ => Err(Error::Setting(key, Fault::Missing)),
        }
    }

    fn without(&self, keys: &[Key], because: Key) -> Result<(), Error> {
        let stray = keys.iter().find(|&&key| self.code(key).is_some());
        stray.map_or(Ok(()), |&key| Err(Error::Conflict(key, because)))
    }
}
