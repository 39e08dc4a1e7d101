//! Every pointer to code that is linked only if a program asks for it.
//!
//! One `Policy` type and one planner serve every configuration, but firmware should pay flash only
//! for the parts of the model that it uses. So the planner and the evidence never call the formulas
//! of an optional part by name. The part's constructor stores a pointer to them, and they are
//! called through that pointer. If a program never calls the constructor, nothing names the
//! formulas, and the linker leaves them out.
//!
//! This makes an input point to the calculation that uses it, against the flow of the crate. All
//! such pointers are declared here, so that `input` imports nothing from `learn` or `plan`.
//!
//! To add one, give it a type and a constant below, and name that constant in one constructor only.
//! `firmware-example/bench` shows whether the smallest firmware has grown.

use core::fmt;

use crate::error::Error;
use crate::input::{Discount, Downtime};
use crate::learn::belief::{BeliefView, Mixture};
use crate::learn::evidence::MaintenanceFormulas;
use crate::numeric::{Evaluation, Real, slope_scan};
use crate::plan::Rates;
use crate::plan::cycle::{self, Curve, Cycle, Periods, Renewals, Stretch, Surcharge, Terms, Wear};
use crate::plan::part::{self, DiscountedLife};
use crate::plan::search::{Best, Scan, Search};

/// How the best plan is found.
#[derive(Clone, Copy)]
pub(crate) struct Planning<F: Real>(&'static Method<F>);

pub(crate) enum Method<F: Real> {
    /// For a unit that is repaired: the search for the lowest cost rate.
    Repair(Search<F>),
    /// For a part: its best plan, and its rates at any age.
    Part {
        best: fn(&Terms<'_, F>) -> Result<Best<F>, Error>,
        rates: fn(&Terms<'_, F>, F) -> Result<Rates<F>, Error>,
    },
}

impl<F: Real> Planning<F> {
    /// Newton's method alone. `Policy::new` links it.
    pub(crate) const SIMPLE: Self = Self(&Method::Repair(Search::SIMPLE));
    /// `Policy::for_part` links it.
    pub(crate) const PART: Self = Self(&Method::Part {
        best: part::best,
        rates: part::rates,
    });

    pub(crate) fn get(self) -> &'static Method<F> {
        self.0
    }

    pub(crate) fn is_for_part(self) -> bool {
        matches!(self.0, Method::Part { .. })
    }

    /// With the global search besides Newton's method, if it is for a unit that is repaired.
    /// Maintenance, a discount and the caller's own repair cost link that.
    pub(crate) fn general(self) -> Self {
        match self.0 {
            Method::Repair(_) => Self(&Method::Repair(Search::GENERAL)),
            Method::Part { .. } => self,
        }
    }
}

/// Only whether it is for a part does not follow from the rest of a policy.
impl<F: Real> PartialEq for Planning<F> {
    fn eq(&self, other: &Self) -> bool {
        self.is_for_part() == other.is_for_part()
    }
}

impl<F: Real> fmt::Debug for Planning<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_for_part() { "Part" } else { "Repair" })
    }
}

/// The search that weighs downtime against cost. `Downtime::new` links it.
pub(crate) type DowntimeSearch<F> =
    Linked<fn(&Downtime<F>, &Terms<'_, F>) -> Result<Best<F>, Error>>;

impl<F: Real> DowntimeSearch<F> {
    pub(crate) const LINK: Self = Self(Downtime::search_best_value);
}

/// All that maintenance needs, behind one pointer to keep the advisor small. `Maintenance::new`
/// links it.
pub(crate) type MaintenanceCode<F> = Linked<&'static MaintenancePointers<F>>;

pub(crate) struct MaintenancePointers<F: Real> {
    /// The failures that a plan with maintenance expects.
    pub(crate) wear: MaintainedWear<F>,
    pub(crate) likelihood: MaintainedLikelihood<F>,
}

type MaintainedWear<F> = fn(&Mixture<'_, F>, &Surcharge<'_, F>, &Periods<F>, F) -> Wear<F>;

impl<F: Real> MaintenanceCode<F> {
    pub(crate) const LINK: Self = Self(&MaintenancePointers {
        wear: cycle::maintained,
        likelihood: MaintainedLikelihood::LINK,
    });
}

/// What past maintenance does to the evidence. `Restoration::new` links it too, for
/// evidence that is read without a policy.
pub(crate) type MaintainedLikelihood<F> = Linked<&'static MaintenanceFormulas<F>>;

impl<F: Real> MaintainedLikelihood<F> {
    pub(crate) const LINK: Self = Self(MaintenanceFormulas::ALL);
}

/// The replacements that a renewing warranty pays for. `Warranty::renewing` links it.
pub(crate) type WarrantyRenewals<F> =
    Linked<fn(&BeliefView<'_, F>, F) -> Result<Renewals<F>, Error>>;

impl<F: Real> WarrantyRenewals<F> {
    pub(crate) const LINK: Self = Self(Renewals::new);
}

/// The integral of the caller's own repair cost. `Planner::with_repair_cost` links it.
pub(crate) type RepairCostIntegral<F> =
    Linked<fn(&Curve<'_, F>, &Mixture<'_, F>, &Stretch<F>, F) -> F>;

impl<F: Real> RepairCostIntegral<F> {
    pub(crate) const LINK: Self = Self(cycle::curve_integral);
}

/// All that a discount changes. `Discount::new` links it.
pub(crate) type Discounting<F> = Linked<&'static DiscountFormulas<F>>;

type DiscountedSaving<F> = fn(&Terms<'_, F>, &Discount<F>, (F, F)) -> F;

pub(crate) struct DiscountFormulas<F: Real> {
    pub(crate) check: fn(&Terms<'_, F>) -> Result<(), Error>,
    pub(crate) rate: fn(&Cycle<'_, F>, &Discount<F>, F) -> Evaluation<F>,
    pub(crate) saving: DiscountedSaving<F>,
    pub(crate) scan: Scan<F>,
    pub(crate) life: DiscountedLife<F>,
}

impl<F: Real> Discounting<F> {
    pub(crate) const LINK: Self = Self(&DiscountFormulas {
        check: |terms| terms.check(),
        rate: cycle::discounted_rate,
        saving: cycle::discounted_saving,
        scan: slope_scan,
        life: part::discounted_life,
    });
}

/// A pointer to the formulas of an optional part of the model. Only this module can make one.
#[derive(Clone, Copy)]
pub(crate) struct Linked<T>(T);

impl<T> Linked<T> {
    pub(crate) fn get(self) -> T {
        self.0
    }
}

/// The pointer follows from the other fields of the value that holds it, so it is not compared.
impl<T> PartialEq for Linked<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> fmt::Debug for Linked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
