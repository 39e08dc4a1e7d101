//! The profile likelihood of a log on a grid of shapes, by the core's evidence.

use wearout_core::{Event, Evidence, Likelihood, ShapeGrid};

use super::life::Life;
use crate::compute::analysis::blank;
use crate::input::log::History;
use crate::{Config, Log, stop};

/// A pass over the log costs much the same for this many shapes as for one.
pub(super) const CELLS: usize = 24;

/// The log-likelihood of a shape with the best rate for it, up to a constant.
pub(super) fn profile(cell: &Likelihood<f64>, failures: f64) -> f64 {
    height(cell.log_hazard(), cell.exposure(), failures)
}

fn height(log_hazard: f64, exposure: f64, failures: f64) -> f64 {
    match log_hazard - failures * exposure.ln() {
        value if value.is_finite() => value,
        _ => f64::NEG_INFINITY,
    }
}

pub(super) struct Profile {
    /// [`CELLS`] of them.
    pub(super) cells: Vec<Cell>,
    pub(super) failures: f64,
    /// The reference age of the exposures.
    pub(super) oldest: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) shape: f64,
    /// Its [`profile`].
    pub(super) height: f64,
    pub(super) exposure: f64,
}

impl Profile {
    /// Records every event of `units`.
    pub(super) fn new<'a>(
        config: &Config,
        units: impl Iterator<Item = History<'a>>,
        grid: ShapeGrid<f64>,
    ) -> Option<Self> {
        let evidence = gather(
            config,
            grid,
            units.map(|unit| unit.events().iter().copied()),
        )?;
        let (failures, oldest) = (f64::from(evidence.failures()), evidence.oldest_age());
        let cells = evidence.likelihood(oldest).ok()?.map(|cell| Cell {
            shape: cell.shape(),
            height: profile(&cell, failures),
            exposure: cell.exposure(),
        });
        Some(Self {
            cells: cells.collect(),
            failures,
            oldest,
        })
    }

    /// The same for all of a `log` without maintenance, but with no logarithm for each failure.
    ///
    /// The hazard is then a power of age, so the failures count as that many at the geometric mean
    /// of their ages.
    pub(super) fn unmaintained(config: &Config, log: &Log, grid: ShapeGrid<f64>) -> Option<Self> {
        let observed = gather(config, grid, log.units().map(without_failures))?;
        let (failures, oldest) = (log.failure_count() as f64, observed.oldest_age());
        // Rounding must not take the mean into the run-in, where a failure would not count.
        let mean = mean_age(log).max(config.policy().failure_filter().run_in());
        let typical = gather(config, grid, [[Event::Failure(mean)]])?;
        let cells = (observed.likelihood(oldest).ok()?).zip(typical.likelihood(oldest).ok()?);
        let cells = cells.map(|(all, one)| Cell {
            shape: all.shape(),
            height: height(failures * one.log_hazard(), all.exposure(), failures),
            exposure: all.exposure(),
        });
        Some(Self {
            cells: cells.collect(),
            failures,
            oldest,
        })
    }
}

fn gather(
    config: &Config,
    grid: ShapeGrid<f64>,
    units: impl IntoIterator<Item = impl IntoIterator<Item = Event<f64>>>,
) -> Option<Evidence<f64, CELLS>> {
    let mut evidence = blank(config, grid).ok()?;
    for events in units {
        for event in events {
            stop::check();
            evidence.record(event).ok()?;
        }
        let age = evidence.unit().age();
        evidence.record(Event::Replacement(age)).ok()?;
    }
    Some(evidence)
}

/// A unit's events, of whose failures there stays only how far they show it to have been observed.
fn without_failures(unit: History<'_>) -> impl Iterator<Item = Event<f64>> {
    let events = unit.events();
    let keep = |(index, &event): (usize, &Event<f64>)| match (event, events.get(index + 1)) {
        (Event::Failure(age), None | Some(&Event::Start(_))) => Some(Event::Age(age)),
        (Event::Failure(_), _) => None,
        _ => Some(event),
    };
    events.iter().enumerate().filter_map(keep)
}

/// The geometric mean of the ages at failure.
fn mean_age(log: &Log) -> f64 {
    let (mut logs, mut product) = (0.0, 1.0_f64);
    for age in log.units().flat_map(|unit| Life(unit.events()).failures()) {
        product *= age;
        // No age is beyond 1e±18, so the next product is still a normal number.
        if !(1e-280..1e280).contains(&product) {
            logs += std::mem::replace(&mut product, 1.0).ln();
        }
    }
    ((logs + product.ln()) / log.failure_count() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_agrees_with_recording_every_failure() {
        let config = "prior = { kind = 'known', scale = 1, shape = 3 }
            costs = { replacement = 9, repair = 1 }";
        let config: Config = config.parse().unwrap();
        let grid = ShapeGrid::new(0.5, 4.0, CELLS as u32).unwrap();
        for power in [-17, 0, 16] {
            let life = "0 failure,1 failure,2 failure,3 start,4 failure,5 replacement,6 failure";
            let row =
                |unit, row: &str| format!("U{unit},{}\n", row.replace(' ', &format!("e{power},")));
            let rows = (0..50).flat_map(|unit| life.split(',').map(move |text| row(unit, text)));
            let text = format!("unit,age,event\n{}", rows.collect::<String>());
            let log = Log::parse("log.csv", text.as_bytes(), config.log_options()).unwrap();
            let long = Profile::new(&config, log.units(), grid).unwrap();
            let quick = Profile::unmaintained(&config, &log, grid).unwrap();
            assert_eq!((quick.failures, quick.oldest), (200.0, long.oldest));
            for (quick, long) in quick.cells.iter().zip(&long.cells) {
                assert!((quick.exposure / long.exposure - 1.0).abs() < 1e-14);
                assert!(
                    (quick.height / long.height - 1.0).abs() < 1e-13,
                    "1e{power}"
                );
            }
        }
    }
}
