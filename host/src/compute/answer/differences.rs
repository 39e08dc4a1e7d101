//! How the units differ, and which are the worst.

use serde::Serialize;
use smol_str::SmolStr;

use crate::Error;
use crate::compute::analysis::Analysis;
use crate::compute::trust::{ENDS, Interval};
use crate::input::config::Variation;

const MOST_WORST: usize = 10;
/// The relative rates that part the classes of units.
pub(crate) const CLASS_EDGES: [f64; 8] = [0.25, 0.5, 0.7, 0.9, 1.1, 1.4, 2.0, 4.0];

/// What `[fleet]` adds to an answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Differences {
    pub(crate) variation: f64,
    /// The running units with the highest relative rates. There are none if all are alike.
    pub(crate) worst_units: Vec<WorstUnit>,
    /// How many units, running or not, lie between each two of [`CLASS_EDGES`], and beyond them.
    #[serde(skip)]
    pub(crate) classes: [u64; CLASS_EDGES.len() + 1],
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct WorstUnit {
    pub(crate) unit: SmolStr,
    pub(crate) failures: u32,
    pub(crate) average_failures: f64,
    pub(crate) relative_rate: f64,
    pub(crate) relative_rate_interval: Interval,
    pub(crate) replace_at_age: Option<f64>,
}

impl Differences {
    /// `None` without `[fleet]`.
    pub(super) fn new(analysis: &Analysis<'_>) -> Result<Option<Self>, Error> {
        let (Some(fleet), units) = (&analysis.fleet_model, &analysis.own) else {
            return Ok(None);
        };
        let mut classes = [0; CLASS_EDGES.len() + 1];
        for unit in units {
            classes[CLASS_EDGES.partition_point(|&edge| edge <= unit.relative_rate)] += 1;
        }
        let differ = units.len() > 1 && analysis.config.variation() != Some(Variation::Given(0.0));
        let running = (0..units.len()).filter(|&number| differ && units[number].plan.is_some());
        let mut worst: Vec<_> = running.collect();
        let worse = |a: &usize, b: &usize| {
            let order = units[*b].relative_rate.total_cmp(&units[*a].relative_rate);
            order.then(a.cmp(b))
        };
        if worst.len() > MOST_WORST {
            worst.select_nth_unstable_by(MOST_WORST, worse);
            worst.truncate(MOST_WORST);
        }
        worst.sort_by(worse);
        let intervals = fleet.rate_quantiles(&worst, ENDS)?;
        let worst_units = worst.into_iter().zip(intervals).map(|(number, ends)| {
            let unit = &units[number];
            WorstUnit {
                unit: fleet.members()[number].name(),
                failures: unit.failures,
                average_failures: unit.average_failures,
                relative_rate: unit.relative_rate,
                relative_rate_interval: Interval::between(ends),
                replace_at_age: unit.plan.and_then(|plan| plan.replace_at_age()),
            }
        });
        Ok(Some(Self {
            variation: fleet.posterior.variation(),
            worst_units: worst_units.collect(),
            classes,
        }))
    }
}
