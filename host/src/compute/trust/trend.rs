//! Laplace's test of a constant rate of failures.

use serde::Serialize;

use super::life::lives;
use super::tails;
use crate::input::log::Log;

/// How late in their lives the failures fall.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Trend {
    /// Standard normal if each life has a constant rate, and positive if failures come faster.
    pub(crate) statistic: f64,
    /// Two-sided.
    pub(crate) p_value: f64,
}

impl Trend {
    /// At a constant rate, a life's failures are uniform over the ages at which it was observed.
    pub(super) fn new(log: &Log) -> Option<Self> {
        let (mut excess, mut variance) = (0.0, 0.0);
        for life in lives(log) {
            // Ages count back from the life's end, so that a short, late window keeps its digits.
            let end = life.end();
            let (mut count, mut sum) = (0.0, 0.0);
            let (mut length, mut first_moment, mut second_moment) = (0.0, 0.0, 0.0);
            for stretch in life.stretches() {
                let width = stretch.to - stretch.from;
                let middle = stretch.to - end - 0.5 * width;
                length += width;
                first_moment += width * middle;
                second_moment += width * (middle * middle + width * width / 12.0);
                for (age, _) in stretch.failures().filter(|&(_, free)| free) {
                    count += 1.0;
                    sum += age - end;
                }
            }
            if count > 0.0 {
                let mean = first_moment / length;
                excess += sum - count * mean;
                variance += count * (second_moment / length - mean * mean);
            }
        }
        let statistic = excess / f64::sqrt(variance);
        statistic.is_finite().then(|| Self {
            statistic,
            p_value: 2.0 * tails::normal(statistic.abs()),
        })
    }
}
