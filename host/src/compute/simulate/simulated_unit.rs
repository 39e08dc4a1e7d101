//! A unit that fails as the truth says.

use wearout_core::{Error, Event, Evidence, Policy, bisect};

use super::truth::Truth;

/// The least age above 0 that the core takes.
const EARLIEST: f64 = 1e-18;

/// A unit's age and maintenance, from which the core gives the failures that it expects.
pub(super) struct SimulatedUnit<'a> {
    truth: &'a Truth,
    history: Evidence<f64, 1>,
}

impl<'a> SimulatedUnit<'a> {
    pub(super) fn new(truth: &'a Truth, policy: &Policy<f64>) -> Result<Self, Error> {
        let mut history = Evidence::new(truth.shapes)?;
        history.set_restoration(policy.restoration())?;
        Ok(Self { truth, history })
    }

    pub(super) fn state(&self) -> wearout_core::Unit<f64> {
        self.history.unit()
    }

    pub(super) fn age(&self) -> f64 {
        self.state().age()
    }

    pub(super) fn record(&mut self, event: Event<f64>) -> Result<(), Error> {
        self.history.record(event)
    }

    /// The failures expected from now until `age`.
    pub(super) fn failures_until(&self, age: f64) -> Result<f64, Error> {
        let horizon = age - self.age();
        if horizon < EARLIEST {
            return Ok(0.0);
        }
        let forecast = self.truth.belief.forecast(&self.history, horizon)?;
        Ok(forecast.expected_failures())
    }

    /// The age at which this many more `failures` are expected. It must come by `latest`.
    pub(super) fn age_after(&self, failures: f64, latest: f64) -> Result<f64, Error> {
        let age = if self.state().last_maintenance().is_none() {
            let so_far = self.truth.belief.expected_failures(self.age())?;
            self.truth.age_at(so_far + failures)
        } else {
            let surplus = |age| self.failures_until(age).unwrap_or(f64::NAN) - failures;
            bisect(surplus, self.age(), latest, 1e-9 * self.age())?
        };
        Ok(age.max(self.age()).max(EARLIEST).min(latest))
    }
}
