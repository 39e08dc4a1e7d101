//! The answer to `wearout advise`.

mod comparison;
mod differences;
mod groups;
mod offer;
mod plan_keys;
mod question;
mod units;

use wearout_core::Plan;

pub use comparison::Comparison;
pub(crate) use differences::{CLASS_EDGES, Differences};
pub(crate) use groups::Group;
pub(crate) use offer::Offer;
pub(crate) use plan_keys::PlanKeys;
pub use question::{Question, advise};
pub use units::UnitAdvice;
pub(crate) use units::by_urgency;

use crate::Config;
use crate::compute::trust::{Trust, Warning};
use crate::input::log::{Reading, Uncounted};

/// A fleet's plan, each unit's next action, and how far to trust them.
///
/// It displays as the text of `wearout advise`, and serialises as its JSON.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) config: Config,
    pub(crate) plan: Plan<f64>,
    pub(crate) failures: u32,
    pub(crate) uncounted: Option<Uncounted>,
    pub(crate) shape_mean: f64,
    pub(crate) wear_out_probability: f64,
    pub(crate) offer: Option<Offer>,
    pub(crate) comparison: Option<Comparison>,
    pub(crate) horizon: Option<f64>,
    pub(crate) units: Vec<UnitAdvice>,
    pub(crate) differences: Option<Differences>,
    pub(crate) trust: Trust,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) readings: Vec<Reading>,
    pub(crate) groups: Vec<Group>,
}

impl Answer {
    /// The schedule for every unit, and its rates. Under `[fleet]` it is that of the average unit,
    /// and each unit has [its own](UnitAdvice::plan).
    pub fn plan(&self) -> &Plan<f64> {
        &self.plan
    }

    /// The number of failures that it has learned from.
    pub fn failures(&self) -> u32 {
        self.failures
    }

    /// The mean of the Weibull shape. Above 1, failures come faster with age.
    pub fn shape_mean(&self) -> f64 {
        self.shape_mean
    }

    /// The probability that the shape is above 1.
    pub fn wear_out_probability(&self) -> f64 {
        self.wear_out_probability
    }

    /// Under `[fleet]`, the standard deviation of the units' rates as a share of their mean.
    pub fn variation(&self) -> Option<f64> {
        self.differences
            .as_ref()
            .map(|differences| differences.variation)
    }

    /// The total price at which the plan's extensions, or one if it has none, pay for themselves.
    /// `None` if the warranty cannot be extended.
    pub fn extension_break_even(&self) -> Option<f64> {
        self.offer.as_ref().map(|offer| offer.extension_break_even)
    }

    /// Whether their price is below that.
    pub fn extension_pays(&self) -> Option<bool> {
        self.offer.as_ref().map(|offer| offer.extension_pays)
    }

    /// The schedule that was [asked about](Question::with_comparison).
    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref()
    }

    /// The units that are still running, in the log's order. Under `[fleet]`, the controllers
    /// follow.
    pub fn units(&self) -> &[UnitAdvice] {
        &self.units
    }

    /// Credible intervals, and the maximum-likelihood fit.
    pub fn trust(&self) -> &Trust {
        &self.trust
    }

    /// Reasons for doubt.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
