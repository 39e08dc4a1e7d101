//! Why there is no answer.

use core::fmt;

use crate::input::Key;
use crate::input::domain::Domain;
use crate::numeric::SearchError;
use crate::text::Plain;

/// What is wrong with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// It is NaN.
    NotANumber,
    /// It is infinite.
    Infinite,
    /// It is below 0.
    Negative,
    /// It is 0, or too close to it.
    TooSmall,
    /// It is above its limit.
    TooLarge,
    /// It is a fraction where a count belongs, an unknown word, or of another type.
    WrongKind,
    /// It is needed and was not given.
    Missing,
}

/// Why an input was refused or there is no answer. Whatever returns one has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
// One aligned word. At alignment 1, every `?` on a large value compiles to an unaligned copy.
#[repr(align(4))]
pub enum Error {
    /// A setting has no valid value.
    Setting(Key, Fault),
    /// The first setting is not allowed with the value of the second.
    Conflict(Key, Key),
    /// The range of shapes is empty.
    EmptyShapeRange,
    /// The grid has more cells than the `CELLS` parameter has room for.
    TooManyCells,
    /// An age or a length of time is not 0 or between 1e-18 and 1e18.
    Age(Fault),
    /// An event is earlier than the previous one in the unit's life.
    TimeRanBackwards,
    /// A failure happened at age 0, which the model cannot learn from. A run-in allows it.
    DeadOnArrival,
    /// A maintenance was recorded, but its effect is not configured.
    NoRestoration,
    /// The evidence would hold more than `u32::MAX` failures.
    TooManyFailures,
    /// The evidence was gathered on another grid of shapes.
    GridMismatch,
    /// The evidence holds maintenance under another restoration or warranty end.
    RestorationMismatch,
    /// The parts of stored evidence or of a belief do not fit together.
    Inconsistent,
    /// A non-informative prior has no answer before the first failure in observed time.
    NoFailureYet,
    /// The warranty ends after the latest replacement age.
    WarrantyPastMaxAge,
    /// The expected number of replacements under the warranty is infinite, or nearly so.
    EndlessWarranty,
    /// A schedule ends at age 0 or inside the warranty, or needs a part that the policy lacks.
    ImpossibleSchedule,
    /// The caller's repair cost is negative, not finite, decreasing, or too rough to integrate.
    BadRepairCost,
    /// The number type has too little range or too few digits for a sound answer.
    Precision,
    /// A search of the caller's own failed. This lets `?` be used on [`bisect`](crate::bisect).
    Search(SearchError),
    /// The number of periods given to a [`Schedule`](crate::Schedule) is not 1 to 255.
    SchedulePeriods,
    /// The number of extensions given to a [`Schedule`](crate::Schedule) is more than 255.
    ScheduleExtensions,
    /// The evidence was gathered under another run-in or hold-off.
    FilterMismatch,
    /// The setting needs a part of the model that this firmware has left out.
    NotLinked(Key),
}

impl From<SearchError> for Error {
    fn from(error: SearchError) -> Self {
        Self::Search(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotANumber => "not a number",
            Self::Infinite => "infinite",
            Self::Negative => "negative",
            Self::TooSmall => "too small",
            Self::TooLarge => "too large",
            Self::WrongKind => "not valid",
            Self::Missing => "missing",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Setting(key, fault) => {
                return write!(f, "{key} is {fault}; give {}", key.domain());
            }
            Self::Conflict(key, Key::OnFailure) => {
                let (what, why) = match key {
                    Key::RepairCost | Key::RepairCostPerAge => (
                        key.name(),
                        "a part is never repaired. Put what a failure costs besides the new part in costs.failure",
                    ),
                    Key::ReplacementExtendsCycle => {
                        (key.name(), "a part's downtime is counted per unit of running time")
                    }
                    _ if key.is_in("warranty") => (
                        "[warranty]",
                        "the model's warranties cover repairs, and a part is never repaired",
                    ),
                    _ => (
                        "[maintenance]",
                        "the model's maintenance is for a unit that runs on after a failure",
                    ),
                };
                let (what, why) = (Plain(what), Plain(why));
                return write!(f, "{what} does not go with on_failure = \"replace\": {why}");
            }
            Self::Conflict(Key::DiscountRate, Key::WarrantyKind) => {
                "[discount] does not go with a replacement-repair warranty: the model does not say \
                 when the replacements under warranty happen, so it cannot discount what follows them"
            }
            Self::Conflict(Key::RepairCost, Key::DiscountRate) => {
                "a repair cost of your own cannot be discounted; use costs.repair_per_age"
            }
            Self::Conflict(key, other) => {
                return write!(f, "{key} does not go with this {other}; change one of them");
            }
            Self::Age(fault) => {
                return write!(f, "the age is {fault}; give {}", Domain::NonNegative);
            }
            Self::SchedulePeriods => "a schedule must have from 1 to 255 periods",
            Self::ScheduleExtensions => "a schedule can have at most 255 extensions",
            Self::NotLinked(key) => {
                return write!(f, "this firmware was built without the policy that {key} needs");
            }
            Self::Search(error) => return error.fmt(f),
            Self::EmptyShapeRange => "prior.shape_min must be below prior.shape_max",
            Self::TooManyCells => "prior.cells is more than there is room for; use fewer",
            Self::TimeRanBackwards => "time ran backwards: the unit is already older than that",
            Self::DeadOnArrival => "a failure at age 0 says nothing of wear; leave it out",
            Self::NoRestoration => "a maintenance needs maintenance.restoration to be set",
            Self::TooManyFailures => "there are too many failures to count",
            Self::GridMismatch => "the evidence was gathered on another grid of shapes",
            Self::RestorationMismatch => {
                "the evidence holds maintenance under another restoration or warranty end"
            }
            Self::FilterMismatch => {
                "the evidence was gathered under another failures.run_in or failures.hold_off"
            }
            Self::Inconsistent => "the data is damaged: its parts do not fit together",
            Self::NoFailureYet => {
                "a non-informative prior has no answer before the first failure in observed \
                 time; a gamma-beta prior has"
            }
            Self::WarrantyPastMaxAge => "the warranty ends after max_age; raise max_age",
            Self::EndlessWarranty => {
                "the expected number of replacements under warranty is infinite, or nearly so; \
                 shorten warranty.replacement_length, raise prior.strength or add evidence"
            }
            Self::ImpossibleSchedule => {
                "the schedule ends at age 0 or inside the warranty, or needs extensions or \
                 maintenance that are not configured"
            }
            Self::BadRepairCost => {
                "the repair cost must be finite, not negative, not decreasing, and smooth between \
                 a few jumps"
            }
            Self::Precision => {
                "the numbers are too extreme for a sound answer at this precision; check the \
                 prior and max_age"
            }
        })
    }
}

impl core::error::Error for Error {}
