//! The name and the valid values of every setting.

use core::fmt;

/// The values that a quantity can take.
///
/// The limits on size keep every ratio of two quantities inside the range of `f32`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Domain {
    Positive,
    NonNegative,
    Shape,
    /// The lower end of a range of shapes.
    ShapeOrZero,
    Share,
    PositiveShare,
    Count {
        least: u16,
        most: u16,
    },
    Flag,
    Word(&'static [&'static str]),
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Positive => f.write_str("a positive number, from 1e-18 to 1e18"),
            Self::NonNegative => f.write_str("0 or a positive number, from 1e-18 to 1e18"),
            Self::Shape => f.write_str("a number above 0, up to 50"),
            Self::ShapeOrZero => f.write_str("a number from 0 to 50"),
            Self::Share => f.write_str("a number from 0 to 1"),
            Self::PositiveShare => f.write_str("a number above 0, up to 1"),
            Self::Count { least, most } => write!(f, "a whole number from {least} to {most}"),
            Self::Flag => f.write_str("true or false"),
            Self::Word(words) => {
                f.write_str("one of")?;
                let mut separator = "";
                words.iter().try_for_each(|word| {
                    write!(f, "{} {word}", core::mem::replace(&mut separator, ","))
                })
            }
        }
    }
}

// Stored settings hold a word by its position: add new ones at the end.
pub(crate) const GAMMA_BETA: &str = "gamma-beta";
pub(crate) const NON_INFORMATIVE: &str = "non-informative";
pub(crate) const KNOWN: &str = "known";
const PRIOR_KINDS: &[&str] = &[GAMMA_BETA, NON_INFORMATIVE, KNOWN];
pub(crate) const MINIMAL_REPAIR: &str = "minimal-repair";
pub(crate) const REPLACEMENT_REPAIR: &str = "replacement-repair";
const WARRANTY_KINDS: &[&str] = &[MINIMAL_REPAIR, REPLACEMENT_REPAIR];

macro_rules! keys {
    ($($key:ident $name:literal $domain:expr, $meaning:literal;)*) => {
        /// A setting, named as in a configuration file. Errors use it to say what was wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[non_exhaustive]
        pub enum Key {
            $(#[doc = concat!("`", $name, "`: ", $meaning)] $key,)*
        }

        impl Key {
            /// Every key. Later versions add to the end.
            pub const ALL: &[Self] = &[$(Self::$key),*];

            /// Its dotted name, such as `costs.repair`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$key => $name,)* }
            }

            #[inline]
            pub(crate) const fn domain(self) -> Domain {
                use Domain::*;
                match self { $(Self::$key => $domain,)* }
            }
        }
    };
}

// Stored settings hold a key by its position: add new ones at the end.
keys! {
    MaxAge "max_age" Positive, "the latest replacement age to consider.";
    PriorKind "prior.kind" Word(PRIOR_KINDS), "`gamma-beta`, `non-informative` or `known`.";
    ReferenceAge "prior.reference_age" Positive, "the age that the guess is about.";
    ExpectedFailures "prior.expected_failures" Positive, "the failures guessed by that age.";
    Strength "prior.strength" Positive, "how many observed failures the guess is worth.";
    ShapeMin "prior.shape_min" ShapeOrZero, "the lower end of the range of shapes.";
    ShapeMax "prior.shape_max" Shape, "the upper end of the range of shapes.";
    ShapeC "prior.shape_c" Positive, "the beta exponent that favours high shapes.";
    ShapeD "prior.shape_d" Positive, "the beta exponent that favours low shapes.";
    Cells "prior.cells" Count { least: 1, most: u16::MAX }, "the cells in the range of shapes.";
    Scale "prior.scale" Positive, "the known age by which one failure is expected.";
    KnownShape "prior.shape" Shape, "the known shape.";
    ReplacementCost "costs.replacement" Positive, "the cost of a new unit.";
    RepairCost "costs.repair" NonNegative, "the cost of a repair.";
    RepairCostPerAge "costs.repair_per_age" NonNegative, "its rise per unit of age.";
    FailureCost "costs.failure" NonNegative, "what a failure costs besides its repair.";
    WarrantyKind "warranty.kind" Word(WARRANTY_KINDS), "`minimal-repair` or `replacement-repair`.";
    WarrantyLength "warranty.length" NonNegative, "the length of a minimal-repair warranty.";
    ReplacementLength "warranty.replacement_length" NonNegative, "how long failures bring a new unit.";
    RepairLength "warranty.repair_length" NonNegative, "how long repairs are covered after that.";
    ProRata "warranty.pro_rata" Flag, "whether the owner pays for the use of a replaced unit.";
    CoveredRepairCost "warranty.repair_cost" NonNegative, "the owner's share of a covered repair.";
    CoveredFailureCost "warranty.failure_cost" NonNegative, "a covered failure's other costs.";
    ExtensionLength "warranty.extension.length" Positive, "the length of one extension.";
    ExtensionPrice "warranty.extension.price" NonNegative, "the price of one extension.";
    ExtensionCount "warranty.extension.count" Count { least: 0, most: 255 }, "how many are bought.";
    ExtensionMaxCount "warranty.extension.max_count" Count { least: 0, most: 255 }, "the most to consider.";
    MaintenanceCost "maintenance.cost" NonNegative, "the cost of one maintenance.";
    Restoration "maintenance.restoration" PositiveShare, "the share of a period's ageing that it undoes.";
    MaxPeriods "maintenance.max_periods" Count { least: 1, most: 255 }, "the most periods to consider.";
    ReplacementDowntime "downtime.replacement" Positive, "how long a replacement takes.";
    RepairDowntime "downtime.repair" NonNegative, "how long a repair takes.";
    MaintenanceDowntime "downtime.maintenance" NonNegative, "how long a maintenance takes.";
    DowntimeWeight "downtime.weight" Share, "the weight of downtime against cost.";
    ReplacementExtendsCycle "downtime.replacement_extends_cycle" Flag, "whether a replacement's time adds to the cycle.";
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
