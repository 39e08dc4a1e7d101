//! The maximum-likelihood fit to one machine's events, as an owner without a prior would make it.

use wearout_core::{Error, Event, Evidence, Policy, ShapeGrid, golden_section};

use super::truth::Truth;

/// The shapes searched. Maintenance acts only above 1, so the likelihood can have a peak on each
/// side of that.
const RANGES: [(f64, f64); 2] = [(0.1, 1.0), (1.0, 20.0)];

/// Of the logarithm of the shape.
const TOLERANCE: f64 = 1e-3;

#[derive(Clone, Default)]
pub(super) struct Logbook {
    events: Vec<Event<f64>>,
    /// The failures that count, and the age of the last of them in the present life.
    failures: u32,
    last_failure: Option<f64>,
}

/// The likeliest rate for one shape.
struct Profile {
    shape: f64,
    reference_age: f64,
    failures: f64,
    log_likelihood: f64,
}

impl Logbook {
    pub(super) fn record(&mut self, event: Event<f64>, policy: &Policy<f64>) {
        match event {
            Event::Failure(age) if policy.failure_filter().counts(age, self.last_failure) => {
                (self.failures, self.last_failure) = (self.failures + 1, Some(age));
            }
            Event::Replacement(_) => self.last_failure = None,
            _ => {}
        }
        self.events.push(event);
    }

    pub(super) fn failures(&self) -> u32 {
        self.failures
    }

    /// The fit, which its owner takes for the truth.
    pub(super) fn fit(&self, policy: &Policy<f64>) -> Result<Truth, Error> {
        let peak = |(least, most): (f64, f64)| {
            let misfit = |log_shape: f64| {
                let profile = self.profile(log_shape.exp(), policy);
                profile.map_or(f64::INFINITY, |profile| -profile.log_likelihood)
            };
            let log_shape = golden_section(misfit, least.ln(), most.ln(), TOLERANCE)?;
            self.profile(log_shape.exp(), policy)
        };
        let [steady, wearing] = RANGES.map(peak);
        let (steady, wearing) = (steady?, wearing?);
        let best = if wearing.log_likelihood > steady.log_likelihood {
            wearing
        } else {
            steady
        };
        Truth::new(best.shape, best.reference_age, best.failures)
    }

    fn profile(&self, shape: f64, policy: &Policy<f64>) -> Result<Profile, Error> {
        let mut evidence = Evidence::<f64, 1>::for_policy(ShapeGrid::point(shape)?, policy)?;
        for &event in &self.events {
            evidence.record(event)?;
        }
        let (reference_age, count) = (evidence.oldest_age(), f64::from(self.failures));
        let likelihood = evidence.likelihood(reference_age)?.next();
        let likelihood = likelihood.ok_or(Error::Inconsistent)?;
        let failures = count / likelihood.exposure();
        Ok(Profile {
            shape,
            reference_age,
            failures,
            log_likelihood: count * failures.ln() + likelihood.log_hazard(),
        })
    }
}
