//! The whole chain, from events to advice.

use crate::advice::Advice;
use crate::error::Error;
use crate::input::{Event, Policy, Prior};
use crate::learn::Evidence;
use crate::learn::belief::{Belief, Forecast, PreparedPrior};
use crate::numeric::{Pause, Real};

/// Records one machine's events and says what to do about it. See the [crate's example](crate).
///
/// `CELLS` is the most cells that the prior's grid may have; the default grid has 32. The advisor
/// has a fixed size and holds no references. Its advice depends on the prior, the policy and the
/// evidence alone, and not on when or how often it was asked.
#[derive(Clone, Debug, PartialEq)]
pub struct Advisor<F: Real, const CELLS: usize> {
    prior: PreparedPrior<F, CELLS>,
    policy: Policy<F>,
    evidence: Evidence<F, CELLS>,
}

impl<F: Real, const CELLS: usize> Advisor<F, CELLS> {
    /// An advisor for a new unit, with no evidence yet.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyCells`] if the prior's grid has more than `CELLS`, and those of
    /// [`Prior::log_weights`].
    pub fn new(prior: Prior<F>, policy: Policy<F>) -> Result<Self, Error> {
        let evidence = Evidence::for_policy(prior.grid(), &policy)?;
        Ok(Self {
            prior: PreparedPrior::new(prior)?,
            policy,
            evidence,
        })
    }

    /// An advisor that goes on from stored `evidence` and its running unit. The prior and the
    /// policy need not be those that it was gathered under.
    ///
    /// # Errors
    ///
    /// [`Error::GridMismatch`], [`Error::RestorationMismatch`] or [`Error::FilterMismatch`] for a
    /// change that the evidence cannot follow, and those of [`Prior::log_weights`].
    pub fn with_evidence(
        prior: Prior<F>,
        policy: Policy<F>,
        mut evidence: Evidence<F, CELLS>,
    ) -> Result<Self, Error> {
        if !prior.grid().matches(&evidence.grid()) {
            return Err(Error::GridMismatch);
        }
        evidence.set_restoration(policy.restoration())?;
        evidence.set_failure_filter(policy.failure_filter())?;
        Ok(Self {
            prior: PreparedPrior::new(prior)?,
            policy,
            evidence,
        })
    }

    /// Takes in one event. For a [part](Policy::for_part), a failure also starts the next life, so
    /// no replacement is recorded after it.
    ///
    /// # Errors
    ///
    /// Those of [`Evidence::record`].
    pub fn record(&mut self, event: Event<F>) -> Result<(), Error> {
        self.evidence.record(event)?;
        match event {
            Event::Failure(age) if self.policy.is_part() => {
                self.evidence.record(Event::Replacement(age))
            }
            _ => Ok(()),
        }
    }

    /// Learns from another machine's evidence, or a fleet's.
    ///
    /// # Errors
    ///
    /// Those of [`Evidence::merge`], and [`Error::NoRestoration`] if it holds maintenance and the
    /// policy has none.
    pub fn merge(&mut self, other: &Evidence<F, CELLS>) -> Result<(), Error> {
        if other.holds_maintenance() && self.policy.maintenance.is_none() {
            return Err(Error::NoRestoration);
        }
        self.evidence.merge(other)
    }

    /// The advice as of the latest event. Record [`Event::Age`] first to bring it up to date.
    ///
    /// # Errors
    ///
    /// [`Error::NoFailureYet`] under a non-informative prior, and those of
    /// [`Planner::new`](crate::Planner::new) and [`Planner::best`](crate::Planner::best).
    pub fn advice(&self) -> Result<Advice<F>, Error> {
        self.advice_with(Pause::NONE)
    }

    #[inline(always)]
    fn advice_with(&self, pause: Pause<'_>) -> Result<Advice<F>, Error> {
        let mut belief = Belief::blank(self.prior().grid());
        self.prior.update(&self.evidence, &mut belief)?;
        let (unit, failures) = (self.evidence.unit(), self.evidence.failures());
        Advice::of(&belief, &self.policy, &unit, failures, pause)
    }

    /// The same advice as [`advice`](Self::advice), worked out in short steps with a call of
    /// `between` after each. Feed the watchdog there, and run whatever cannot wait.
    ///
    /// Some policies take a small chip many seconds. Whatever the policy, a step with 32 cells
    /// takes under 2 million instructions on a Cortex-M0, and most take far fewer. `between` can be
    /// called thousands of times, so it should return at once when it has nothing to do.
    ///
    /// ```
    /// # use wearout_core::{Advisor, Costs, Maintenance, Policy, Prior};
    /// # let policy = Policy::new(Costs::new(9000.0, 1200.0)?);
    /// # let policy = policy.with_maintenance(Maintenance::new(300.0, 0.8, 8)?);
    /// # let advisor = Advisor::<f32, 32>::new(Prior::gamma_beta(2000.0, 3.0, 2.0)?, policy)?;
    /// let mut control_rounds = 0;
    /// let advice = advisor.advice_in_steps(|| control_rounds += 1)?;
    /// assert!(advice == advisor.advice()? && control_rounds > 8);
    /// # Ok::<(), wearout_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`advice`](Self::advice).
    pub fn advice_in_steps(&self, between: impl FnMut()) -> Result<Advice<F>, Error> {
        self.advice_with(Pause::new(&Pause::shared(between)))
    }

    /// The running unit's expected failures, and its chance of one, over the next `horizon`.
    ///
    /// # Errors
    ///
    /// [`Error::Age`] for an invalid horizon, and those of [`belief`](Self::belief).
    pub fn forecast(&self, horizon: F) -> Result<Forecast<F>, Error> {
        Ok(self
            .belief()?
            .forecast(&self.evidence, horizon)?
            .under(&self.policy))
    }

    /// What it now believes, for a [`Planner`](crate::Planner) that answers other questions.
    ///
    /// # Errors
    ///
    /// [`Error::NoFailureYet`] under a non-informative prior, and [`Error::Precision`].
    pub fn belief(&self) -> Result<Belief<F, CELLS>, Error> {
        let mut belief = Belief::blank(self.prior().grid());
        self.prior.update(&self.evidence, &mut belief)?;
        Ok(belief)
    }

    /// What it believed at first.
    pub fn prior(&self) -> &Prior<F> {
        self.prior.prior()
    }

    /// The terms that it plans under.
    pub fn policy(&self) -> &Policy<F> {
        &self.policy
    }

    /// What it has seen. This is all that needs storing between runs.
    pub fn evidence(&self) -> &Evidence<F, CELLS> {
        &self.evidence
    }

    /// The caller must leave its grid, its restoration and its filter as they are.
    #[cfg(feature = "snapshot")]
    pub(crate) fn evidence_mut(&mut self) -> &mut Evidence<F, CELLS> {
        &mut self.evidence
    }
}

#[cfg(feature = "storage")]
impl<const CELLS: usize> Advisor<f32, CELLS> {
    /// An advisor whose evidence the caller has yet to fill in.
    #[inline(always)]
    pub(crate) fn unready(prior: &PreparedPrior<f32, CELLS>, policy: &Policy<f32>) -> Self {
        Self {
            prior: prior.clone(),
            policy: *policy,
            evidence: Evidence::unready(),
        }
    }
}

/// An advisor is serialised as its settings and its evidence.
#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    use super::{Advisor, Evidence, Real};
    use crate::input::Settings;

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Advisor", deny_unknown_fields)]
    struct StoredAdvisor<F: Real, E> {
        settings: Settings<F>,
        evidence: E,
    }

    impl<F: Real + Serialize, const CELLS: usize> Serialize for Advisor<F, CELLS> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let settings = Settings::of(self.prior(), self.policy());
            StoredAdvisor {
                settings,
                evidence: self.evidence(),
            }
            .serialize(serializer)
        }
    }

    impl<'de, F: Real + Deserialize<'de>, const CELLS: usize> Deserialize<'de> for Advisor<F, CELLS> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let StoredAdvisor { settings, evidence } =
                StoredAdvisor::<F, Evidence<F, CELLS>>::deserialize(deserializer)?;
            let build = || Self::with_evidence(settings.prior()?, settings.policy()?, evidence);
            build().map_err(de::Error::custom)
        }
    }
}
