//! Every setting, declared once: its meaning, name, range and default, and where it is kept.
//!
//! To add a setting:
//!
//! 1. Give the type that holds it a field, a method that checks and sets it, and a getter.
//! 2. Add it to the end of the table below.
//! 3. Call that method in `settings/build.rs`.
//! 4. Describe it in `docs/configuration.md`. A test fails until you do.
//!
//! Configuration files, the console, storage and serde then all know it.

use core::fmt;

use super::domain::{Bounds, Domain};
use super::{Policy, Prior};
use crate::numeric::Real;

// Stored settings hold a word by its position: add new ones at the end.
const PRIOR_KINDS: &[&str] = &["gamma-beta", "non-informative", "known"];
pub(crate) const GAMMA_BETA: u32 = 0;
pub(crate) const NON_INFORMATIVE: u32 = 1;
pub(crate) const KNOWN: u32 = 2;
const WARRANTY_KINDS: &[&str] = &["minimal-repair", "replacement-repair"];
pub(crate) const MINIMAL_REPAIR: u32 = 0;
pub(crate) const REPLACEMENT_REPAIR: u32 = 1;
const ON_FAILURE: &[&str] = &["repair", "replace"];
pub(crate) const REPLACE: u32 = 1;

/// Makes [`Key`] from a table. Each row has this form:
///
/// ```text
/// /// What it means.
/// Variant("dotted.name", Domain, default = 1.0) => its value in a prior or a policy;
/// ```
///
/// The default is optional, and a default word is the first of its list. The value is an expression
/// that leaves by `?` if the key is not in use. It gives a *code*: a number stands for itself, a flag
/// is 0 or 1, and a word is its position in its list.
macro_rules! keys {
    (|$prior:ident, $policy:ident| $(
        $(#[$meaning:meta])+
        $key:ident($name:literal, $domain:expr $(, default = $default:literal)?) => $value:expr;
    )*) => {
        /// A setting, named as in a configuration file. Errors use it to say what was wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[non_exhaustive]
        pub enum Key {
            $(
                #[doc = concat!("`", $name, "`:")]
                $(#[$meaning])+
                $(#[doc = concat!("The default is `", stringify!($default), "`.")])?
                $key,
            )*
        }

        impl Key {
            /// Every key. Later versions add to the end.
            pub const ALL: &[Self] = &[$(Self::$key),*];

            /// Its dotted name, such as `costs.repair`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$key => $name,)* }
            }

            #[inline(always)]
            pub(crate) const fn domain(self) -> Domain {
                use Domain::*;
                match self { $(Self::$key => $domain,)* }
            }

            /// Its domain in a few bytes, for a key that is not known at compile time.
            pub(crate) fn bounds(self) -> Bounds {
                match self { $(Self::$key => const { Self::$key.domain().bounds() },)* }
            }

            /// The code that it has if its section is in use and it is not set, or NaN if it has no
            /// default. For a constant key, this is a constant.
            #[inline(always)]
            pub(crate) fn default_code<F: Real>(self) -> F {
                match self {
                    $($(Self::$key => Literal::code($default),)?)*
                    _ => F::NAN,
                }
            }

            /// Its code in the prior or the policy that holds it, if it is in use there.
            pub(crate) fn read<F: Real>(
                self,
                $prior: Option<&Prior<F>>,
                $policy: Option<&Policy<F>>,
            ) -> Option<F> {
                Some(match self { $(Self::$key => $value,)* })
            }
        }
    };
}

// Stored settings hold a key by its position: add new ones at the end.
//
// A new key must not be in use in a policy that does not ask for it. Otherwise settings that an
// earlier release could read would gain a key that it cannot.
keys! {
    |prior, policy|

    /// The latest replacement age to consider.
    MaxAge("max_age", Positive) => policy?.max_age()?;

    /// `gamma-beta`, `non-informative` or `known`.
    PriorKind("prior.kind", Word(PRIOR_KINDS)) => whole(prior?.kind_code());
    /// The age that the guess is about.
    ReferenceAge("prior.reference_age", Positive) => prior?.guess()?.reference_age;
    /// The failures that are guessed by that age.
    ExpectedFailures("prior.expected_failures", Positive)
        => prior?.guess()?.expected_failures;
    /// How many observed failures the guess is worth.
    Strength("prior.strength", Positive) => prior?.guess()?.strength;
    /// The lower end of the range of shapes.
    ShapeMin("prior.shape_min", ShapeOrZero, default = 0.4)
        => prior?.shape_range()?.shape_min();
    /// The upper end of the range of shapes.
    ShapeMax("prior.shape_max", Shape, default = 5.2) => prior?.shape_range()?.shape_max();
    /// The exponent that favours high shapes.
    ShapeC("prior.shape_c", Positive, default = 2.0) => prior?.shape_guess()?.shape_c;
    /// The exponent that favours low shapes.
    ShapeD("prior.shape_d", Positive, default = 3.0) => prior?.shape_guess()?.shape_d;
    /// The number of cells in the range of shapes.
    Cells("prior.cells", Count { least: 1, most: u16::MAX }, default = 32)
        => whole(prior?.shape_range()?.cells());
    /// The known age by which one failure is expected.
    Scale("prior.scale", Positive) => prior?.known_process()?.scale();
    /// The known shape.
    KnownShape("prior.shape", Shape) => prior?.known_process()?.shape();

    /// The cost of a new unit.
    ReplacementCost("costs.replacement", Positive) => policy?.costs().replacement();
    /// The cost of a repair.
    RepairCost("costs.repair", NonNegative) => repaired(policy?)?.costs().repair();
    /// How much the cost of a repair rises with each unit of age.
    RepairCostPerAge("costs.repair_per_age", NonNegative, default = 0)
        => repaired(policy?)?.costs().repair_per_age();
    /// What a failure costs besides its repair.
    FailureCost("costs.failure", NonNegative, default = 0) => policy?.costs().failure();

    /// `minimal-repair` or `replacement-repair`.
    WarrantyKind("warranty.kind", Word(WARRANTY_KINDS)) => whole(policy?.warranty()?.kind_code());
    /// The length of a minimal-repair warranty.
    WarrantyLength("warranty.length", NonNegative)
        => policy?.warranty().filter(|w| w.renewal.is_none())?.repair_length();
    /// For how long a failure brings a new unit.
    ReplacementLength("warranty.replacement_length", NonNegative)
        => policy?.warranty()?.replacement_terms()?.replacement_length;
    /// For how long repairs are covered after that.
    RepairLength("warranty.repair_length", NonNegative)
        => policy?.warranty()?.replacement_terms()?.repair_length;
    /// Whether the owner pays for the use of a unit that is replaced.
    ProRata("warranty.pro_rata", Flag, default = false)
        => whole(policy?.warranty()?.replacement_terms()?.pro_rata);
    /// The owner's share of a covered repair.
    CoveredRepairCost("warranty.repair_cost", NonNegative, default = 0)
        => policy?.warranty()?.repair_cost();
    /// What a covered failure costs besides its repair.
    CoveredFailureCost("warranty.failure_cost", NonNegative, default = 0)
        => policy?.warranty()?.failure_cost();
    /// The length of one extension.
    ExtensionLength("warranty.extension.length", Positive) => policy?.extension()?.length();
    /// The price of one extension.
    ExtensionPrice("warranty.extension.price", NonNegative) => policy?.extension()?.price();
    /// How many extensions are bought.
    ExtensionCount("warranty.extension.count", Count { least: 0, most: 255 })
        => whole(policy?.extension()?.count()?);
    /// The most extensions that a plan may choose.
    ExtensionMaxCount("warranty.extension.max_count", Count { least: 0, most: 255 })
        => whole(policy?.extension()?.max_count()?);

    /// The cost of one maintenance.
    MaintenanceCost("maintenance.cost", NonNegative) => policy?.maintenance()?.cost();
    /// The share of a period's ageing that a maintenance undoes.
    Restoration("maintenance.restoration", PositiveShare)
        => policy?.maintenance()?.restoration();
    /// The most periods that a plan may have.
    MaxPeriods("maintenance.max_periods", Count { least: 1, most: 255 })
        => whole(policy?.maintenance()?.max_periods());

    /// How long a replacement takes.
    ReplacementDowntime("downtime.replacement", Positive)
        => policy?.downtime()?.replacement();
    /// How long a repair takes.
    RepairDowntime("downtime.repair", NonNegative) => policy?.downtime()?.repair();
    /// How long a maintenance takes.
    MaintenanceDowntime("downtime.maintenance", NonNegative, default = 0)
        => policy?.downtime()?.maintenance();
    /// The weight of downtime against cost.
    DowntimeWeight("downtime.weight", Share) => policy?.downtime()?.weight();
    /// Whether the time that a replacement takes adds to the length of the cycle.
    ReplacementExtendsCycle("downtime.replacement_extends_cycle", Flag, default = false)
        => whole(policy?.downtime()?.replacement_extends_cycle());

    /// The age from which each life is observed. Earlier failures are not learned from.
    RunIn("failures.run_in", NonNegative, default = 0)
        => policy?.failure_filter().in_use()?.run_in();
    /// A failure less than this after the last counted one is taken to be the same failure.
    HoldOff("failures.hold_off", NonNegative, default = 0)
        => policy?.failure_filter().in_use()?.hold_off();

    /// What happens to a unit that fails: `repair`, or `replace` for a part.
    OnFailure("on_failure", Word(ON_FAILURE), default = "repair")
        => whole(policy?.is_part().then_some(REPLACE)?);

    /// The rate of interest, as a share, by which a later cost is worth less.
    DiscountRate("discount.rate", NonNegative) => policy?.discount()?.rate();
    /// The length of age that the rate is for.
    DiscountPer("discount.per", Positive, default = 1) => policy?.discount()?.per();
}

fn repaired<F: Real>(policy: &Policy<F>) -> Option<&Policy<F>> {
    (!policy.is_part()).then_some(policy)
}

fn whole<F: Real>(value: impl Into<u32>) -> F {
    F::count(value.into())
}

/// A default as it is written in the table.
trait Literal {
    fn code<F: Real>(self) -> F;
}

impl Literal for f64 {
    fn code<F: Real>(self) -> F {
        F::of(self)
    }
}

impl Literal for u32 {
    fn code<F: Real>(self) -> F {
        whole(self)
    }
}

impl Literal for bool {
    fn code<F: Real>(self) -> F {
        whole(self)
    }
}

impl Literal for &'static str {
    fn code<F: Real>(self) -> F {
        F::ZERO
    }
}

impl Key {
    /// The key with this dotted name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|key| key.name() == name)
    }

    /// Whether it belongs to a section such as `warranty` or `warranty.extension`.
    pub fn is_in(self, section: &str) -> bool {
        self.name()
            .strip_prefix(section)
            .is_some_and(|rest| rest.starts_with('.'))
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
