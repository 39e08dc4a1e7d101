//! A life's exposure at one shape, by the core's evidence, so that it allows for maintenance.

use wearout_core::{Event, Evidence, ShapeGrid, Weibull};

use super::at_risk::AtRisk;
use super::life::Life;
use crate::compute::analysis::{Analysis, blank};

/// Measures exposure: the failures to expect, up to a factor that all lives share.
pub(super) struct ExposureMeter {
    blank: Evidence<f64, 1>,
    /// Its cumulative hazard is the exposure of an unmaintained unit.
    process: Option<Weibull<f64>>,
    /// The age by which an unmaintained unit has an exposure of 1.
    pub(super) oldest: f64,
}

impl ExposureMeter {
    pub(super) fn new(analysis: &Analysis<'_>, shape: f64) -> Option<Self> {
        let oldest = analysis.evidence.oldest_age();
        Some(Self {
            blank: blank(analysis.config, ShapeGrid::point(shape).ok()?).ok()?,
            process: Weibull::new(oldest, shape).ok(),
            oldest,
        })
    }

    /// The exposure of all of `life`.
    pub(super) fn total(&self, life: Life<'_>) -> Option<f64> {
        if life.0.iter().any(changes_course) {
            self.follow(life, [], |_| {})
        } else {
            self.process?.cumulative_hazard(life.end()).ok()
        }
    }

    /// The exposure of all of `life`. That up to each of `ages`, which rise, goes to `each`.
    pub(super) fn follow(
        &self,
        life: Life<'_>,
        ages: impl IntoIterator<Item = f64>,
        mut each: impl FnMut(f64),
    ) -> Option<f64> {
        let mut evidence = self.blank.clone();
        let mut ages = ages.into_iter().peekable();
        let mut seen = 0.0;
        for &event in life.0 {
            let in_gap = matches!(event, Event::Start(_));
            while let Some(age) = ages.next_if(|&age| age <= event.age()) {
                each(self.read(&mut evidence, if in_gap { seen } else { age })?);
            }
            if changes_course(&event) {
                run_to(&mut evidence, seen)?;
                evidence.record(event).ok()?;
            }
            seen = event.age();
        }
        let total = self.read(&mut evidence, seen)?;
        ages.for_each(|_| each(total));
        Some(total)
    }

    /// The exposure of all the units at risk up to each of `ages`, which rise, without maintenance.
    pub(super) fn fleet(
        &self,
        at_risk: &AtRisk,
        ages: impl IntoIterator<Item = f64>,
    ) -> Option<Vec<f64>> {
        let process = self.process?;
        at_risk.integrals(ages, f64::from, |age| process.cumulative_hazard(age).ok())
    }

    fn read(&self, evidence: &mut Evidence<f64, 1>, age: f64) -> Option<f64> {
        run_to(evidence, age)?;
        Some(evidence.likelihood(self.oldest).ok()?.next()?.exposure())
    }
}

/// Whether exposure after `event` is other than that of an unmaintained unit seen from new.
fn changes_course(event: &Event<f64>) -> bool {
    matches!(event, Event::Start(_) | Event::Maintenance(_))
}

fn run_to(evidence: &mut Evidence<f64, 1>, age: f64) -> Option<()> {
    let age = age.max(evidence.unit().age());
    evidence.record(Event::Age(age)).ok()
}
