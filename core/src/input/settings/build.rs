//! From settings to a prior and a policy. The way back, and the defaults, are in the table of keys.

use super::{Settings, Value};
use crate::error::{Error, Fault};
use crate::input::Prior;
use crate::input::key::{GAMMA_BETA, Key, MINIMAL_REPAIR, NON_INFORMATIVE, REPLACE};
use crate::input::{
    Costs, Discount, Downtime, Extension, FailureFilter, Maintenance, Policy, ShapeGrid, Warranty,
    Weibull,
};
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

/// A bit for each key of `section`. Worked out at compile time, it links none of their names.
const fn keys_in(section: &str) -> u64 {
    let (mut bits, mut keys) = (0, Key::ALL);
    while let [key, others @ ..] = keys {
        if let Some((start, [b'.', ..])) = key.name().as_bytes().split_at_checked(section.len())
            && start.eq_ignore_ascii_case(section.as_bytes())
        {
            bits |= 1 << *key as u32;
        }
        keys = others;
    }
    bits
}

type BuildPart<F> = fn(&Settings<F>) -> Result<Policy<F>, Error>;
type AddSection<F> = fn(&Settings<F>, &mut Policy<F>) -> Result<(), Error>;

/// How to build each optional section of a policy. A program links only those that it names here.
#[derive(Clone, Copy)]
pub(crate) struct Sections<F: Real> {
    pub(crate) part: Option<BuildPart<F>>,
    pub(crate) warranty: Option<AddSection<F>>,
    pub(crate) maintenance: Option<AddSection<F>>,
    pub(crate) downtime: Option<AddSection<F>>,
    pub(crate) discount: Option<AddSection<F>>,
}

impl<F: Real> Sections<F> {
    pub(crate) const PART: BuildPart<F> = Settings::part;
    pub(crate) const WARRANTY: AddSection<F> = |settings, policy| {
        settings
            .warranty()
            .map(|terms| *policy = policy.with_warranty(terms))
    };
    pub(crate) const MAINTENANCE: AddSection<F> = |settings, policy| {
        settings
            .maintenance()
            .map(|terms| *policy = policy.with_maintenance(terms))
    };
    pub(crate) const DOWNTIME: AddSection<F> = |settings, policy| {
        settings
            .downtime()
            .map(|terms| *policy = policy.with_downtime(terms))
    };
    pub(crate) const DISCOUNT: AddSection<F> = |settings, policy| {
        settings
            .discount()
            .map(|terms| *policy = policy.with_discount(terms))
    };

    #[cfg(feature = "storage")]
    pub(crate) const NONE: Self = Self {
        part: None,
        warranty: None,
        maintenance: None,
        downtime: None,
        discount: None,
    };
    pub(crate) const ALL: Self = Self {
        part: Some(Self::PART),
        warranty: Some(Self::WARRANTY),
        maintenance: Some(Self::MAINTENANCE),
        downtime: Some(Self::DOWNTIME),
        discount: Some(Self::DISCOUNT),
    };
}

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
                    self.number(Key::ReferenceAge)?,
                    self.number(Key::ExpectedFailures)?,
                );
                let c = self.number(Key::ShapeC)?;
                let d = self.number(Key::ShapeD)?;
                Prior::gamma_beta(age, failures, self.number(Key::Strength)?)?.with_shapes(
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
                Weibull::new(self.number(Key::Scale)?, self.number(Key::KnownShape)?)
                    .map(Prior::known)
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
        self.policy_from(&Sections::ALL)
    }

    /// The same, for a program that links only some `sections`.
    pub(crate) fn policy_from(&self, sections: &Sections<F>) -> Result<Policy<F>, Error> {
        let mut policy = if self.word(Key::OnFailure)? == REPLACE {
            sections.part.ok_or(Error::NotLinked(Key::OnFailure))?(self)?
        } else {
            Policy::new(self.costs()?)
        };
        let filter = FailureFilter::NONE
            .with_run_in(self.number(Key::RunIn)?)?
            .with_hold_off(self.number(Key::HoldOff)?)?;
        policy = policy.with_failure_filter(filter);
        for (keys, add) in [
            (const { keys_in("warranty") }, sections.warranty),
            (const { keys_in("maintenance") }, sections.maintenance),
            (const { keys_in("downtime") }, sections.downtime),
            (const { keys_in("discount") }, sections.discount),
        ] {
            if let Some(key) = self.first_of(keys) {
                add.ok_or(Error::NotLinked(key))?(self, &mut policy)?;
            }
        }
        policy.check()?;
        self.code(Key::MaxAge)
            .map_or(Ok(policy), |age| policy.with_max_age(age))
    }

    fn maintenance(&self) -> Result<Maintenance<F>, Error> {
        Maintenance::new(
            self.number(Key::MaintenanceCost)?,
            self.number(Key::Restoration)?,
            self.number(Key::MaxPeriods)?.to_count(),
        )
    }

    fn discount(&self) -> Result<Discount<F>, Error> {
        Discount::new(
            self.number(Key::DiscountRate)?,
            self.number(Key::DiscountPer)?,
        )
    }

    fn costs(&self) -> Result<Costs<F>, Error> {
        Costs::new(
            self.number(Key::ReplacementCost)?,
            self.number(Key::RepairCost)?,
        )?
        .with_repair_per_age(self.number(Key::RepairCostPerAge)?)?
        .with_failure(self.number(Key::FailureCost)?)
    }

    /// A section that a part cannot have is refused before any key that it lacks is asked for.
    fn part(&self) -> Result<Policy<F>, Error> {
        let stray = Key::ALL.iter().find(|&&key| match (key, self.code(key)) {
            (_, None) => false,
            (Key::RepairCost | Key::RepairCostPerAge, Some(cost)) => cost > F::ZERO,
            _ => key.is_in("warranty") || key.is_in("maintenance"),
        });
        match stray {
            Some(&key) => Err(Error::Conflict(key, Key::OnFailure)),
            None => Policy::for_part(
                self.number(Key::ReplacementCost)?,
                self.number(Key::FailureCost)?,
            ),
        }
    }

    fn grid(&self) -> Result<ShapeGrid<F>, Error> {
        ShapeGrid::new(
            self.number(Key::ShapeMin)?,
            self.number(Key::ShapeMax)?,
            self.number(Key::Cells)?.to_count(),
        )
    }

    fn warranty(&self) -> Result<Warranty<F>, Error> {
        let warranty = if self.word(Key::WarrantyKind)? == MINIMAL_REPAIR {
            self.without(RENEWAL, Key::WarrantyKind)?;
            Warranty::minimal_repair(self.number(Key::WarrantyLength)?)?
        } else {
            self.without(&[Key::WarrantyLength], Key::WarrantyKind)?;
            let lengths = (
                self.number(Key::ReplacementLength)?,
                self.number(Key::RepairLength)?,
            );
            Warranty::renewing(lengths.0, lengths.1, self.flag(Key::ProRata)?)?
        };
        let warranty = warranty
            .with_repair_cost(self.number(Key::CoveredRepairCost)?)?
            .with_failure_cost(self.number(Key::CoveredFailureCost)?)?;
        if self
            .first_of(const { keys_in("warranty.extension") })
            .is_none()
        {
            return Ok(warranty);
        }
        let (length, price) = (
            self.number(Key::ExtensionLength)?,
            self.number(Key::ExtensionPrice)?,
        );
        Ok(
            warranty.with_extension(match self.code(Key::ExtensionMaxCount) {
                Some(most) => {
                    self.without(&[Key::ExtensionCount], Key::ExtensionMaxCount)?;
                    Extension::up_to(most.to_count(), length, price)?
                }
                None => {
                    Extension::bought(self.number(Key::ExtensionCount)?.to_count(), length, price)?
                }
            }),
        )
    }

    fn downtime(&self) -> Result<Downtime<F>, Error> {
        let (replacement, repair) = (
            self.number(Key::ReplacementDowntime)?,
            self.number(Key::RepairDowntime)?,
        );
        Downtime::new(replacement, repair, self.number(Key::DowntimeWeight)?)?
            .with_replacement_extending_cycle(self.flag(Key::ReplacementExtendsCycle)?)
            .with_maintenance(self.number(Key::MaintenanceDowntime)?)
    }

    /// The first key that is set, of those with a bit in `keys`.
    fn first_of(&self, keys: u64) -> Option<Key> {
        let is_set = |&key: &Key| self.present & keys & 1 << key as u32 != 0;
        Key::ALL.iter().copied().find(is_set)
    }

    /// The value of `key`, or else its default.
    fn value(&self, key: Key) -> Result<Value<'static, F>, Error> {
        let value = self.get(key).or_else(|| key.default_value());
        value.ok_or(Error::Setting(key, Fault::Missing))
    }

    fn number(&self, key: Key) -> Result<F, Error> {
        match self.value(key)? {
            Value::Number(number) => Ok(number),
            _ => Err(Error::Setting(key, Fault::WrongKind)),
        }
    }

    fn flag(&self, key: Key) -> Result<bool, Error> {
        Ok(matches!(self.value(key)?, Value::Flag(true)))
    }

    fn word(&self, key: Key) -> Result<&'static str, Error> {
        match self.value(key)? {
            Value::Word(word) => Ok(word),
            _ => Err(Error::Setting(key, Fault::WrongKind)),
        }
    }

    /// Refuses any of `keys` that is set, `because` of the value of another key.
    fn without(&self, keys: &[Key], because: Key) -> Result<(), Error> {
        let stray = keys.iter().find(|&&key| self.code(key).is_some());
        stray.map_or(Ok(()), |&key| Err(Error::Conflict(key, because)))
    }
}
