//! What the draws say, as JSON. Keys may be added, and never renamed or removed.

use serde::{Serialize, Serializer};
use wearout_core::{Key, Plan};

use super::chain::{Draw, FIELDS, Field};
use super::diagnostics::{Mixing, standard_error};
use super::{Sampler, plan::SampledPlan, posterior::Posterior};
use crate::analysis::Analysis;
use crate::answer::PlanKeys;
use crate::log::Reading;
use crate::monte_carlo::{Sorted, mean};
use crate::{Answer, Config};

/// It displays as the text of `wearout sample`, and serialises as its JSON.
#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    #[serde(flatten)]
    pub(super) sampler: Sampler,
    pub(super) failures: u32,
    pub(super) reference_age: f64,
    #[serde(rename = "time_unit", serialize_with = "time_unit")]
    pub(super) config: Config,
    #[serde(serialize_with = "by_name")]
    pub(super) parameters: [Parameter; FIELDS.len()],
    pub(super) sampled: Conclusion,
    pub(super) standard_errors: StandardErrors,
    pub(super) grid: Conclusion,
    pub(super) warnings: Vec<Doubt>,
    pub(super) logs: Vec<Reading>,
}

/// The median and the central 95% of one field's draws.
#[derive(Debug, Serialize)]
pub(super) struct Parameter {
    #[serde(skip)]
    pub(super) name: &'static str,
    pub(super) median: f64,
    pub(super) low: f64,
    pub(super) high: f64,
    #[serde(flatten)]
    pub(super) mixing: Mixing,
}

/// What a belief leads to, under the keys of `wearout advise`.
#[derive(Debug, Serialize)]
pub(super) struct Conclusion {
    #[serde(skip)]
    pub(super) plan: Plan<f64>,
    #[serde(flatten)]
    keys: PlanKeys,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) extensions: Option<u32>,
    pub(super) shape_mean: f64,
    pub(super) wear_out_probability: f64,
}

/// Of the sampled conclusion, from the number of draws being finite.
#[derive(Debug, Serialize)]
pub(super) struct StandardErrors {
    pub(super) replace_at_age: Option<f64>,
    pub(super) cost_rate: f64,
    pub(super) shape_mean: f64,
    pub(super) wear_out_probability: f64,
}

/// A warning about the sampling, or one that `wearout advise` gives for the same log.
#[derive(Debug, Serialize)]
pub(super) struct Doubt {
    pub(super) code: String,
    pub(super) message: String,
}

impl Summary {
    pub(super) fn new(
        sampler: Sampler,
        posterior: &Posterior,
        chains: &[Vec<Draw>],
        sampled: &SampledPlan,
        analysis: &Analysis<'_>,
        answer: &Answer,
    ) -> Self {
        let config = analysis.config;
        let conclusion = |plan: Plan<f64>, shape_mean, wear_out_probability| Conclusion {
            plan,
            keys: PlanKeys::new(config, &plan),
            extensions: config
                .number(Key::ExtensionPrice)
                .map(|_| plan.extensions()),
            shape_mean,
            wear_out_probability,
        };
        let shapes = column(chains, |draw| draw.shape);
        let wearing = column(chains, |draw| f64::from(draw.shape > 1.0));
        let parameters = FIELDS.map(|field| Parameter::new(field, chains));
        let from_advice = answer.warnings().iter().map(|warning| Doubt {
            code: warning.code().to_owned(),
            message: warning.message().to_owned(),
        });
        let poor_mixing = parameters.iter().find_map(Parameter::doubt);
        Self {
            sampler,
            failures: answer.failures(),
            reference_age: posterior.reference_age,
            config: config.clone(),
            parameters,
            sampled: conclusion(sampled.plan, mean(&shapes), mean(&wearing)),
            standard_errors: StandardErrors {
                replace_at_age: sampled.replace_at_age_se,
                cost_rate: sampled.cost_rate_se,
                shape_mean: standard_error(&shapes, chains.len()),
                wear_out_probability: standard_error(&wearing, chains.len()),
            },
            grid: conclusion(
                *answer.plan(),
                answer.shape_mean(),
                answer.wear_out_probability(),
            ),
            warnings: poor_mixing.into_iter().chain(from_advice).collect(),
            logs: analysis.log.readings().to_vec(),
        }
    }
}

impl Parameter {
    fn new((name, value): Field, chains: &[Vec<Draw>]) -> Self {
        let draws = column(chains, value);
        let sorted = Sorted::new(&draws);
        Self {
            name,
            median: sorted.quantile(0.5),
            low: sorted.quantile(0.025),
            high: sorted.quantile(0.975),
            mixing: Mixing::of(&draws, chains.len()),
        }
    }

    fn doubt(&self) -> Option<Doubt> {
        let (name, mixing) = (self.name, self.mixing);
        mixing.is_poor().then(|| Doubt {
            code: "poor-mixing".to_owned(),
            message: format!(
                "The chains have not settled: {name} has an R-hat of {:.3} and {:.0} effective \
                 draws, where at most 1.01 and at least 400 are wanted. Raise --draws before you \
                 rely on them.",
                mixing.r_hat,
                mixing.ess_bulk.min(mixing.ess_tail)
            ),
        })
    }
}

/// One value of every draw, chain after chain.
pub(super) fn column(chains: &[Vec<Draw>], value: impl Fn(&Draw) -> f64) -> Vec<f64> {
    chains.iter().flatten().map(value).collect()
}

fn time_unit<S: Serializer>(config: &Config, serializer: S) -> Result<S::Ok, S::Error> {
    config.time_unit().serialize(serializer)
}

fn by_name<S: Serializer>(parameters: &[Parameter], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(parameters.iter().map(|one| (one.name, one)))
}
