//! Whether failures follow a power law of age.
//!
//! If they do, they are uniform in exposure. That is tested within lives, which needs no common
//! rate, and across the fleet, which also sees lives that are too short to show a shape alone.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use serde::Serialize;

use super::at_risk::AtRisk;
use super::exposure::ExposureMeter;
use super::life::{Life, lives};
use super::tails;
use crate::input::log::Log;

const MIN_FAILURES: usize = 5;
/// About this many failures of a larger log are tested.
const SAMPLE: f64 = 10_000.0;
const ALARM: f64 = 0.01;
/// A curve that misplaces a smaller share of the failures is good enough to plan by.
const MIN_DISTANCE: f64 = 0.03;
/// The mean, variance and third central moment of the statistic in a large sample, from the traces
/// of the covariance min(s, t) − st − st ln s ln t.
const MOMENTS: [f64; 3] = [5.0 / 54.0, 4.357e-3, 6.397e-4];

/// The two tests. At least one is there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct PowerLaw {
    pub(crate) within_lives: Option<Uniformity>,
    pub(crate) across_fleet: Option<Uniformity>,
}

/// A Cramér–von Mises test.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Uniformity {
    pub(crate) statistic: f64,
    pub(crate) p_value: f64,
    /// The greatest gap between the observed and the fitted share of the failures.
    distance: f64,
    failures: usize,
}

/// A failure in the sample.
struct Pick<'a> {
    life: Life<'a>,
    age: f64,
    /// The stretch that it fell in.
    bounds: (f64, f64),
    free: bool,
}

/// Where in their exposure a sample of the failures fell.
pub(super) struct Places {
    /// Of all failures.
    share: f64,
    within_lives: Option<Vec<f64>>,
    across_fleet: Option<Vec<f64>>,
}

impl Places {
    /// `by_rate` counts the unmaintained lives by their units' rates, if those differ.
    pub(super) fn new(
        log: &Log,
        meter: &ExposureMeter,
        at_risk: &AtRisk,
        by_rate: Option<AtRisk>,
    ) -> Self {
        let failures = log.failure_count() as f64;
        let share = (SAMPLE / failures).min(1.0);
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut picks = pick(log, share, &mut random);
        let floor = unround(&mut picks, &mut random);

        // A unit without an end row may have run on unseen, which would pass for a rising rate.
        let unended = log.units_without_end();
        let counts =
            unended.filter_map(|unit| Some(Life::all(unit).next_back()?.failures().count()));
        let doubtful: usize = counts.filter(|&count| count > 1).sum();
        let across_fleet = (lives(log).nth(1).is_some() && doubtful as f64 <= 0.1 * failures)
            .then(|| across_fleet(log, &picks, floor, meter, at_risk, by_rate))
            .flatten();
        Self {
            share,
            within_lives: within_lives(&picks, floor, meter),
            across_fleet,
        }
    }
}

impl PowerLaw {
    /// `dispersion` is how much more the units' counts vary than Poisson counts do.
    pub(super) fn new(places: Places, dispersion: f64) -> Option<Self> {
        let in_sample = 1.0 + places.share * (dispersion - 1.0).max(0.0);
        let test = |places: Option<_>, dispersion| Uniformity::new(places?, dispersion);
        let within_lives = test(places.within_lives, 1.0);
        let across_fleet = test(places.across_fleet, in_sample);
        within_lives.or(across_fleet).map(|_| Self {
            within_lives,
            across_fleet,
        })
    }

    pub(crate) fn is_alarming(&self) -> bool {
        self.tests().any(|test| self.fails(test))
    }

    /// Whether `test`, which is one of these, is grounds for a warning.
    pub(crate) fn fails(&self, test: &Uniformity) -> bool {
        test.p_value < ALARM / self.tests().count() as f64 && test.distance >= MIN_DISTANCE
    }

    fn tests(&self) -> impl Iterator<Item = &Uniformity> {
        self.within_lives.iter().chain(&self.across_fleet)
    }
}

/// Keeps each failure with the chance `share`. A Poisson process thinned so is one still.
fn pick<'a>(log: &'a Log, share: f64, random: &mut ChaCha8Rng) -> Vec<Pick<'a>> {
    let mut gap = || (random.random::<f64>().ln() / (-share).ln_1p()) as u64;
    let (mut picks, mut skip) = (Vec::new(), gap());
    for life in lives(log) {
        for stretch in life.stretches() {
            for (age, free) in stretch.failures() {
                skip = skip.checked_sub(1).unwrap_or_else(|| {
                    picks.push(Pick {
                        life,
                        age,
                        bounds: (stretch.from, stretch.to),
                        free,
                    });
                    gap()
                });
            }
        }
    }
    picks
}

/// Where most ages are tied, as with whole months, spreads each over the step that it stands for.
///
/// It gives the age below which failures would have been rounded to 0, and so are not in the log.
fn unround(picks: &mut [Pick<'_>], random: &mut ChaCha8Rng) -> f64 {
    let mut ages: Vec<f64> = picks.iter().map(|pick| pick.age).collect();
    ages.sort_unstable_by(f64::total_cmp);
    ages.dedup();
    if ages.len() < MIN_FAILURES || 2 * ages.len() > picks.len() {
        return 0.0;
    }
    let gaps = ages.array_windows().map(|[low, high]| high - low);
    let step = gaps.fold(ages[0], f64::min);
    // Failures share the last step with an end row by chance, unless they crowd into it.
    let steps_left = |pick: &Pick<'_>| ((pick.bounds.1 - pick.age) / step).round();
    let [last, before] =
        [0.0, 1.0].map(|left| picks.iter().filter(|p| steps_left(p) == left).count());
    for pick in &mut *picks {
        pick.free |= last <= before;
        let low = (pick.age - 0.5 * step).max(pick.bounds.0);
        let high = (pick.age + 0.5 * step).min(pick.bounds.1);
        pick.age = low + (high - low) * random.random::<f64>();
    }
    for life in picks.chunk_by_mut(same_life) {
        life.sort_unstable_by(|a, b| a.age.total_cmp(&b.age));
    }
    0.5 * step
}

fn same_life(a: &Pick<'_>, b: &Pick<'_>) -> bool {
    std::ptr::eq(a.life.0, b.life.0)
}

/// The share of its own life's exposure above the age `floor` that came before each failure.
fn within_lives(picks: &[Pick<'_>], floor: f64, meter: &ExposureMeter) -> Option<Vec<f64>> {
    let (mut places, mut exposures) = (Vec::with_capacity(picks.len()), Vec::new());
    for picks in picks.chunk_by(same_life) {
        let ages = picks.iter().filter(|pick| pick.free).map(|pick| pick.age);
        let ages = [floor].into_iter().chain(ages);
        exposures.clear();
        let total = meter.follow(picks[0].life, ages, |exposure| exposures.push(exposure))?;
        places.extend(shares(&exposures, total));
    }
    Some(places)
}

/// How far each of `exposures` but the first lies on the way from the first to `total`.
fn shares(exposures: &[f64], total: f64) -> impl Iterator<Item = f64> {
    let later = exposures.iter().skip(1);
    later.map(move |exposure| (exposure - exposures[0]) / (total - exposures[0]))
}

/// The share of the fleet's exposure that lies at ages below each failure's. Each life counts up
/// to its first maintenance, so that all have one hazard.
fn across_fleet(
    log: &Log,
    picks: &[Pick<'_>],
    floor: f64,
    meter: &ExposureMeter,
    all: &AtRisk,
    by_rate: Option<AtRisk>,
) -> Option<Vec<f64>> {
    let unmaintained = by_rate.or_else(|| {
        log.first_maintenance()
            .map(|_| AtRisk::new(lives(log).map(Life::unmaintained)))
    });
    let mut ages = vec![floor];
    for picks in picks.chunk_by(same_life) {
        let end = picks[0].life.unmaintained().end();
        let counts = |pick: &&Pick<'_>| pick.age > pick.bounds.0 && pick.age <= end;
        ages.extend(picks.iter().filter(counts).map(|pick| pick.age));
    }
    ages.sort_unstable_by(f64::total_cmp);
    ages.push(meter.oldest);
    let mut exposures = meter.fleet(unmaintained.as_ref().unwrap_or(all), ages)?;
    let total = exposures.pop()?;
    Some(
        shares(&exposures, total)
            .filter(|&share| share < 1.0)
            .collect(),
    )
}

impl Uniformity {
    /// Crow's test: it fits a power to `places` first. So the statistic has one distribution for
    /// lives seen from new, whatever the shape, and a slightly smaller one for all others.
    fn new(mut places: Vec<f64>, dispersion: f64) -> Option<Self> {
        places.retain(|&place| place > 0.0);
        if places.len() < MIN_FAILURES {
            return None;
        }
        places.sort_unstable_by(f64::total_cmp);
        let n = places.len() as f64;
        let logs: f64 = places.iter().map(|place| -place.ln()).sum();
        let power = (n - 1.0) / logs.max(f64::EPSILON);
        let (mut statistic, mut distance) = (1.0 / (12.0 * n), 0.0_f64);
        for (rank, place) in places.iter().enumerate() {
            let gap = place.min(1.0).powf(power) - (rank as f64 + 0.5) / n;
            statistic += gap * gap;
            distance = distance.max(gap.abs() + 0.5 / n);
        }
        let [mean, variance, third_moment] = MOMENTS;
        Some(Self {
            statistic,
            p_value: tails::skewed(statistic / dispersion - mean, variance, third_moment)?,
            distance,
            failures: places.len(),
        })
    }
}
