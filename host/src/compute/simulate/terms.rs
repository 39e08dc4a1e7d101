//! What is the same for every machine and every strategy.

use wearout_core::{
    Discount, Downtime, Error as CoreError, Key, Maintenance, Plan, Policy, Value, Warranty,
};

use crate::compute::analysis::Analysis;
use crate::{Config, Error, Log};

/// What one job costs, and how long the machine stands still for it.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub(super) cost: f64,
    pub(super) downtime: f64,
}

/// The configuration's policy, in the forms that a simulation needs.
pub(super) struct Terms {
    /// With a set `max_age`. The default grows with the oldest age seen, which would give each
    /// strategy a limit of its own, and one that grew a hundredfold with each life that reached it.
    pub(super) policy: Policy<f64>,
    /// The same once 0, 1, 2 ... extensions are bought.
    bought: Vec<Policy<f64>>,
    /// The plan from the prior, which every strategy starts with.
    pub(super) first_plan: Plan<f64>,
    /// A failure before this age brings a new unit.
    pub(super) renewal_age: f64,
    /// Of a failure after the warranty, apart from `repair_per_age`.
    pub(super) failure: Price,
    pub(super) repair_per_age: f64,
    pub(super) maintenance: Price,
    /// What a life's length gains where downtime is divided by it.
    pub(super) standstill: f64,
    /// δ of the discount, or 0.
    pub(super) interest: f64,
}

impl Terms {
    pub(super) fn new(config: &Config) -> Result<Self, Error> {
        let first_plan = Analysis::new(config, &Log::default(), None)?.plan;
        Self::with_plan(config, first_plan).map_err(|error| config.explain(error))
    }

    fn with_plan(config: &Config, first_plan: Plan<f64>) -> Result<Self, CoreError> {
        let mut settings = config.settings();
        settings.set(Key::MaxAge, Value::Number(first_plan.max_age()))?;
        let policy = settings.policy()?;
        settings.remove(Key::ExtensionMaxCount);
        let extension = policy.extension();
        let most = extension.and_then(|offer| offer.max_count().or(offer.count()));
        let bought = (0..=most.unwrap_or(0)).map(|count| {
            if extension.is_some() {
                settings.set(Key::ExtensionCount, Value::Number(count.into()))?;
            }
            settings.policy()
        });
        let bought = bought.collect::<Result<_, _>>()?;
        let (costs, downtime) = (config.policy().costs(), config.policy().downtime());
        let renewal = policy.warranty().and_then(Warranty::replacement_terms);
        let extending = downtime.filter(|downtime| downtime.replacement_extends_cycle());
        Ok(Self {
            interest: policy.discount().map_or(0.0, Discount::continuous_rate),
            policy,
            bought,
            first_plan,
            renewal_age: renewal.map_or(0.0, |terms| terms.replacement_length),
            failure: Price {
                cost: costs.repair() + costs.failure(),
                downtime: downtime.map_or(0.0, Downtime::repair),
            },
            repair_per_age: costs.repair_per_age(),
            maintenance: Price {
                cost: policy.maintenance().map_or(0.0, Maintenance::cost),
                downtime: downtime.map_or(0.0, Downtime::maintenance),
            },
            standstill: extending.map_or(0.0, Downtime::replacement),
        })
    }

    /// What money that is paid after `time` is worth now.
    pub(super) fn worth(&self, time: f64) -> f64 {
        (-self.interest * time).exp()
    }

    /// What a steady payment of 1 from the age `from` to the age `to` is worth at age 0.
    pub(super) fn annuity(&self, from: f64, to: f64) -> f64 {
        match self.interest * (to - from) {
            0.0 => to - from,
            loss => self.worth(from) * (to - from) * -(-loss).exp_m1() / loss,
        }
    }

    /// The policy of a unit that came with as many `extensions` as some plan chose.
    pub(super) fn bought(&self, extensions: u32) -> &Policy<f64> {
        &self.bought[extensions as usize]
    }
}
