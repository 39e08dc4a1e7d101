//! From each machine's score to a strategy's figures.

use serde::Serialize;

use crate::compute::monte_carlo::{Sorted, mean, variance};

/// Two excesses closer than this are a tie.
const TIE: f64 = 1e-9;

/// What a machine's lives took, in money or downtime, and what the best plan takes in as long.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score {
    pub(super) spent: f64,
    pub(super) ideal: f64,
}

impl Score {
    fn excess(&self) -> f64 {
        self.spent / self.ideal - 1.0
    }
}

/// A strategy's excess over many machines, as fractions.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Excess {
    pub(crate) mean: f64,
    pub(crate) mean_standard_error: f64,
    pub(crate) median: f64,
    pub(crate) p95: f64,
    pub(crate) p95_standard_error: f64,
    /// The excess of all the machines' bills added up.
    pub(crate) pooled: f64,
    pub(crate) pooled_standard_error: f64,
    /// The mean less that of the baseline. Its error is that of paired differences.
    pub(crate) gap: f64,
    pub(crate) gap_standard_error: f64,
    /// The share of machines on which it beat the baseline.
    pub(crate) wins: f64,
}

/// Sums up `scores`, and compares them with the `baseline`'s on the same machines.
pub(super) fn excesses(scores: &[Score], baseline: &[Score]) -> Excess {
    let each = |value: &dyn Fn(&Score) -> f64| scores.iter().map(value).collect::<Vec<_>>();
    let count = scores.len() as f64;
    let error = |values: &[f64]| (variance(values) / count).sqrt();
    let excesses = each(&Score::excess);
    let pairs = excesses.iter().zip(baseline);
    let gaps: Vec<_> = pairs.map(|(own, other)| own - other.excess()).collect();

    // The share of machines below a quantile is binomial: go one standard error of it each way.
    let (sorted, step) = (Sorted::new(&excesses), (0.95 * 0.05 / count).sqrt());
    // A ratio of means has the error of its linear part.
    let ideal = mean(&each(&|score| score.ideal));
    let ratio = mean(&each(&|score| score.spent)) / ideal;
    let residuals = each(&|score| (score.spent - ratio * score.ideal) / ideal);
    Excess {
        mean: mean(&excesses),
        mean_standard_error: error(&excesses),
        median: sorted.quantile(0.5),
        p95: sorted.quantile(0.95),
        p95_standard_error: 0.5 * (sorted.quantile(0.95 + step) - sorted.quantile(0.95 - step)),
        pooled: ratio - 1.0,
        pooled_standard_error: error(&residuals),
        gap: mean(&gaps),
        gap_standard_error: error(&gaps),
        wins: gaps.iter().filter(|&&gap| gap < -TIE).count() as f64 / count,
    }
}
