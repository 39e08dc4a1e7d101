//! What the draws say, as JSON. Keys may be added, and never renamed or removed.

use serde::{Serialize, Serializer};
use wearout_core::Plan;

use super::chain::{Draw, FIELDS, Field};
use super::diagnostics::{Mixing, standard_error};
use super::{Sampler, plan::SampledPlan, posterior::Posterior};
use crate::compute::analysis::Analysis;
use crate::compute::answer::PlanKeys;
use crate::compute::monte_carlo::{Sorted, mean};
use crate::input::log::Reading;
use crate::{Answer, Config};

/// It displays as the text of `wearout sample`, and serialises as its JSON.
#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    #[serde(flatten)]
    pub(crate) sampler: Sampler,
    pub(crate) failures: u32,
    pub(crate) reference_age: f64,
    #[serde(rename = "time_unit", serialize_with = "time_unit")]
    pub(crate) config: Config,
    #[serde(serialize_with = "by_name")]
    pub(crate) parameters: [Parameter; FIELDS.len()],
    pub(crate) sampled: Conclusion,
    pub(crate) standard_errors: StandardErrors,
    pub(crate) grid: Conclusion,
    pub(crate) warnings: Vec<SamplingWarning>,
    pub(crate) logs: Vec<Reading>,
}

/// The median and the central 95% of one field's draws.
#[derive(Debug, Serialize)]
pub(crate) struct Parameter {
    #[serde(skip)]
    pub(crate) name: &'static str,
    pub(crate) median: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
    #[serde(flatten)]
    pub(crate) mixing: Mixing,
}

/// What a belief leads to, under the keys of `wearout advise`.
#[derive(Debug, Serialize)]
pub(crate) struct Conclusion {
    #[serde(skip)]
    pub(crate) plan: Plan<f64>,
    #[serde(flatten)]
    keys: PlanKeys,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) extensions: Option<u32>,
    pub(crate) shape_mean: f64,
    pub(crate) wear_out_probability: f64,
}

/// Of the sampled conclusion, from the number of draws being finite.
#[derive(Debug, Serialize)]
pub(crate) struct StandardErrors {
    pub(crate) replace_at_age: Option<f64>,
    pub(crate) cost_rate: f64,
    pub(crate) shape_mean: f64,
    pub(crate) wear_out_probability: f64,
}

/// A warning about the sampling, or one that `wearout advise` gives for the same log.
#[derive(Debug, Serialize)]
pub(crate) struct SamplingWarning {
    pub(crate) code: String,
    pub(crate) message: String,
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
            extensions: config.policy().extension().map(|_| plan.extensions()),
            shape_mean,
            wear_out_probability,
        };
        let shapes = column(chains, |draw| draw.shape);
        let wearing = column(chains, |draw| f64::from(draw.shape > 1.0));
        let parameters = FIELDS.map(|field| Parameter::new(field, chains));
        let from_advice = answer.warnings().iter().map(|warning| SamplingWarning {
            code: warning.code().to_owned(),
            message: warning.message().to_owned(),
        });
        let poor_mixing = parameters.iter().find_map(Parameter::warning);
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

    fn warning(&self) -> Option<SamplingWarning> {
        let (name, mixing) = (self.name, self.mixing);
        mixing.is_poor().then(|| SamplingWarning {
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
pub(crate) fn column(chains: &[Vec<Draw>], value: impl Fn(&Draw) -> f64) -> Vec<f64> {
    chains.iter().flatten().map(value).collect()
}

fn time_unit<S: Serializer>(config: &Config, serializer: S) -> Result<S::Ok, S::Error> {
    config.time_unit().serialize(serializer)
}

fn by_name<S: Serializer>(parameters: &[Parameter], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(parameters.iter().map(|one| (one.name, one)))
}
