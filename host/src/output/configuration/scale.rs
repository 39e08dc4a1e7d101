//! The ages and the failures that a log has, in round figures.

use wearout_core::{Event, FailureFilter};

use crate::Log;

/// A usual age, and the failures that a unit has had by then.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) age: f64,
    pub(super) failures: f64,
}

impl Scale {
    pub(super) const PUMP: Self = Self {
        age: 2000.0,
        failures: 3.0,
    };
    pub(super) const PART: Self = Self {
        age: 2000.0,
        failures: 1.0,
    };

    /// The median age at which lives were last seen, and the failures by then at the log's mean rate.
    pub(super) fn of(log: &Log) -> Option<Self> {
        let (mut ages, mut observed) = (Vec::new(), 0.0);
        for history in log.units() {
            for life in history
                .events()
                .split_inclusive(|event| matches!(event, Event::Replacement(_)))
            {
                let mut age = 0.0;
                for event in life {
                    if !matches!(event, Event::Start(_)) {
                        observed += event.age() - age;
                    }
                    age = event.age();
                }
                ages.extend((age > 0.0).then_some(age));
            }
        }
        ages.sort_by(f64::total_cmp);
        let age = rounded(*ages.get(ages.len() / 2).filter(|_| observed > 0.0)?, 2);
        // A log without a failure says only that they are rare.
        let failures = (log.failure_count() as f64).max(0.5) * age / observed;
        Some(Self {
            age,
            failures: rounded(failures, 2),
        })
    }

    /// Short beside a life, and beside the time between failures.
    pub(super) fn run_in(self) -> f64 {
        rounded(self.age / (10.0 * self.failures).max(100.0), 1)
    }

    /// So short that two failures from wear hardly ever fall within it.
    pub(super) fn hold_off(self) -> f64 {
        rounded(self.age / (100.0 * self.failures).max(2000.0), 1)
    }

    /// How many rows of a `log` make one failure on average, if the hold-off joins any.
    pub(super) fn rows_per_failure(self, log: &Log) -> Option<f64> {
        let filter = FailureFilter::NONE.with_hold_off(self.hold_off()).ok()?;
        let (rows, failures) = (log.failure_count(), log.counted(filter).failure_count());
        (failures < rows).then(|| rows as f64 / failures as f64)
    }
}

/// `value` to so many significant `digits`.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
