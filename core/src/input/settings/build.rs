//! From settings to a prior and a policy. The way back, and the defaults, are in the table of keys.

use super::Settings;
use crate::error::{Error, Fault};
use crate::input::Prior;
use crate::input::key::{GAMMA_BETA, KNOWN, Key, MINIMAL_REPAIR, NON_INFORMATIVE, REPLACE};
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

/// The keys of one section, first to last, and then `None`.
type KeyList = [Option<Key>; 12];

/// Worked out at compile time, this links none of the keys' names.
const fn keys_in(section: &str) -> KeyList {
    let mut list = [None; _];
    let (mut places, mut keys) = (list.as_mut_slice(), Key::ALL);
    while let [key, others @ ..] = keys {
        if let Some((start, [b'.', ..])) = key.name().as_bytes().split_at_checked(section.len())
            && start.eq_ignore_ascii_case(section.as_bytes())
        {
            let (place, later) = places.split_at_mut(1);
            place.copy_from_slice(&[Some(*key)]);
            places = later;
        }
        keys = others;
    }
    list
}

type AddSection<F> = fn(&Settings<F>, &mut Policy<F>) -> Result<(), Error>;

/// How to build each optional section of a policy. A program links only those that it names here.
#[derive(Clone, Copy)]
pub(crate) struct Sections<F: Real> {
    pub(crate) part: Option<AddSection<F>>,
    pub(crate) warranty: Option<AddSection<F>>,
    pub(crate) maintenance: Option<AddSection<F>>,
    pub(crate) downtime: Option<AddSection<F>>,
    pub(crate) discount: Option<AddSection<F>>,
}

impl<F: Real> Sections<F> {
    pub(crate) const PART: AddSection<F> =
        |settings, policy| settings.part().map(|part| *policy = part);
    pub(crate) const WARRANTY: AddSection<F> =
        |settings, policy| settings.warranty().map(|terms| policy.warranty = terms);
    pub(crate) const MAINTENANCE: AddSection<F> =
        |settings, policy| (settings.maintenance()).map(|terms| policy.set_maintenance(terms));
    pub(crate) const DOWNTIME: AddSection<F> =
        |settings, policy| (settings.downtime()).map(|terms| policy.downtime = Some(terms));
    pub(crate) const DISCOUNT: AddSection<F> =
        |settings, policy| settings.discount().map(|terms| policy.set_discount(terms));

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
        self.build_prior().map_err(name_missing)
    }

    #[inline(never)]
    fn build_prior(&self) -> Result<Prior<F>, Error> {
        let without = |keys| self.without(keys, Key::PriorKind);
        let kind = self.count(Key::PriorKind)?;
        if kind != GAMMA_BETA {
            without(GUESS)?;
        }
        if kind == KNOWN {
            without(GRID)?;
            let process = Weibull::new(self.number(Key::Scale), self.number(Key::KnownShape));
            return process.map(Prior::known);
        }
        without(PROCESS)?;
        if kind == NON_INFORMATIVE {
            return Prior::non_informative(self.grid()?);
        }
        let prior = Prior::gamma_beta(
            self.number(Key::ReferenceAge),
            self.number(Key::ExpectedFailures),
            self.number(Key::Strength),
        )?;
        prior.with_shapes(
            self.grid()?,
            self.number(Key::ShapeC),
            self.number(Key::ShapeD),
        )
    }

    /// The policy that the other keys describe. A section is in use if any of its keys is set.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] for a key that is missing, and [`Error::Conflict`] for two that exclude
    /// each other.
    pub fn policy(&self) -> Result<Policy<F>, Error> {
        let mut policy = Policy::UNSET;
        self.fill_policy(&mut policy, &Sections::ALL)?;
        Ok(policy)
    }

    /// The same in place, for a program that links only some `sections`. After an error, `policy`
    /// is of no use.
    pub(crate) fn fill_policy(
        &self,
        policy: &mut Policy<F>,
        sections: &Sections<F>,
    ) -> Result<(), Error> {
        self.build_policy(policy, sections).map_err(name_missing)
    }

    #[inline(never)]
    fn build_policy(&self, policy: &mut Policy<F>, sections: &Sections<F>) -> Result<(), Error> {
        if self.count(Key::OnFailure)? == REPLACE {
            sections.part.ok_or(Error::NotLinked(Key::OnFailure))?(self, policy)?;
        } else {
            *policy = Policy::new(self.costs()?);
        }
        policy.failure_filter = FailureFilter::NONE
            .with_run_in(self.number(Key::RunIn))?
            .with_hold_off(self.number(Key::HoldOff))?;
        let mut add = |keys, section: Option<AddSection<F>>| match self.first_of(keys) {
            Some(key) => section.ok_or(Error::NotLinked(key))?(self, policy),
            None => Ok(()),
        };
        add(&const { keys_in("warranty") }, sections.warranty)?;
        add(&const { keys_in("maintenance") }, sections.maintenance)?;
        add(&const { keys_in("downtime") }, sections.downtime)?;
        add(&const { keys_in("discount") }, sections.discount)?;
        policy.check()?;
        (self.code(Key::MaxAge)).map_or(Ok(()), |age| policy.set_max_age(age))
    }

    fn maintenance(&self) -> Result<Maintenance<F>, Error> {
        Maintenance::new(
            self.required(Key::MaintenanceCost)?,
            self.required(Key::Restoration)?,
            self.count(Key::MaxPeriods)?,
        )
    }

    fn discount(&self) -> Result<Discount<F>, Error> {
        Discount::new(
            self.number(Key::DiscountRate),
            self.number(Key::DiscountPer),
        )
    }

    fn costs(&self) -> Result<Costs<F>, Error> {
        Costs::new(
            self.number(Key::ReplacementCost),
            self.number(Key::RepairCost),
        )?
        .with_repair_per_age(self.number(Key::RepairCostPerAge))?
        .with_failure(self.number(Key::FailureCost))
    }

    /// A section that a part cannot have is refused before any key that it lacks is asked for.
    fn part(&self) -> Result<Policy<F>, Error> {
        let stray = [Key::RepairCost, Key::RepairCostPerAge]
            .into_iter()
            .find(|&key| self.code(key) > Some(F::ZERO))
            .or_else(|| self.first_of(&const { keys_in("warranty") }))
            .or_else(|| self.first_of(&const { keys_in("maintenance") }));
        match stray {
            Some(key) => Err(Error::Conflict(key, Key::OnFailure)),
            None => Policy::for_part(
                self.number(Key::ReplacementCost),
                self.number(Key::FailureCost),
            ),
        }
    }

    fn grid(&self) -> Result<ShapeGrid<F>, Error> {
        ShapeGrid::new(
            self.number(Key::ShapeMin),
            self.number(Key::ShapeMax),
            self.count(Key::Cells)?,
        )
    }

    fn warranty(&self) -> Result<Warranty<F>, Error> {
        let warranty = if self.count(Key::WarrantyKind)? == MINIMAL_REPAIR {
            self.without(RENEWAL, Key::WarrantyKind)?;
            Warranty::minimal_repair(self.number(Key::WarrantyLength))?
        } else {
            self.without(&[Key::WarrantyLength], Key::WarrantyKind)?;
            Warranty::renewing(
                self.number(Key::ReplacementLength),
                self.number(Key::RepairLength),
                self.flag(Key::ProRata),
            )?
        };
        let warranty = warranty
            .with_repair_cost(self.number(Key::CoveredRepairCost))?
            .with_failure_cost(self.number(Key::CoveredFailureCost))?;
        if (self.first_of(&const { keys_in("warranty.extension") })).is_none() {
            return Ok(warranty);
        }
        let length = self.required(Key::ExtensionLength)?;
        let price = self.required(Key::ExtensionPrice)?;
        Ok(
            warranty.with_extension(if self.has(Key::ExtensionMaxCount) {
                self.without(&[Key::ExtensionCount], Key::ExtensionMaxCount)?;
                Extension::up_to(self.count(Key::ExtensionMaxCount)?, length, price)?
            } else {
                Extension::bought(self.count(Key::ExtensionCount)?, length, price)?
            }),
        )
    }

    fn downtime(&self) -> Result<Downtime<F>, Error> {
        Downtime::new(
            self.number(Key::ReplacementDowntime),
            self.number(Key::RepairDowntime),
            self.number(Key::DowntimeWeight),
        )?
        .with_replacement_extending_cycle(self.flag(Key::ReplacementExtendsCycle))
        .with_maintenance(self.number(Key::MaintenanceDowntime))
    }

    #[inline(never)]
    fn first_of(&self, keys: &KeyList) -> Option<Key> {
        keys.iter().flatten().copied().find(|&key| self.has(key))
    }

    /// The code of `key`, or else its default. A key that has neither gives NaN, which every
    /// constructor refuses. That saves firmware a test for each key.
    #[inline(always)]
    fn number(&self, key: Key) -> F {
        self.code(key).unwrap_or(key.default_code())
    }

    #[inline(always)]
    fn required(&self, key: Key) -> Result<F, Error> {
        self.code(key).ok_or(Error::Setting(key, Fault::Missing))
    }

    /// A count, or the position of a word.
    #[inline(always)]
    fn count(&self, key: Key) -> Result<u32, Error> {
        whole(key, self.number(key))
    }

    #[inline(always)]
    fn flag(&self, key: Key) -> bool {
        self.number(key) > F::ZERO
    }

    /// Refuses any of `keys` that is set, `because` of the value of another key.
    #[inline(never)]
    fn without(&self, keys: &[Key], because: Key) -> Result<(), Error> {
        let stray = keys.iter().find(|&&key| self.has(key));
        stray.map_or(Ok(()), |&key| Err(Error::Conflict(key, because)))
    }
}

#[inline(never)]
fn whole<F: Real>(key: Key, code: F) -> Result<u32, Error> {
    if code.is_nan() {
        return Err(Error::Setting(key, Fault::Missing));
    }
    Ok(code.to_count())
}

/// No value that is set can be NaN, so a NaN came from [`Settings::number`].
fn name_missing(error: Error) -> Error {
    match error {
        Error::Setting(key, Fault::NotANumber) => Error::Setting(key, Fault::Missing),
        _ => error,
    }
}
