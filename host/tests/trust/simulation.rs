//! Fleets simulated event by event, with no code of the product's, and the alarms that they raise.

use std::error::Error;
use std::fmt::Write;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::{Beta, Exp1, Gamma};
use wearout::{Config, Log};

/// The warnings that rest on a statistical test.
pub(crate) const CHECKS: [&str; 5] = [
    "poor-fit",
    "units-differ",
    "prior-conflict",
    "early-failure",
    "repairs-renew",
];

const PERIOD: f64 = 0.25;

/// How a fleet is observed. The oldest age is about 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Design {
    /// From new, to ages between 0.5 and 1.
    FromNew,
    /// The same, with no end rows.
    NoEndRows,
    /// Until each unit's sixth failure.
    SixFailures,
    /// Until each unit's first failure, or age 1.
    FirstFailure,
    /// In two windows, each a fifth of the oldest age long.
    Windows,
    /// For three lives, each ended by a replacement.
    ThreeLives,
    /// With a full maintenance at every quarter of the oldest age.
    Maintained,
    /// With ages rounded to 60 steps.
    Rounded,
}

/// How a fleet departs from the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    None,
    /// Each unit has a quarter more failures, all before age 0.1.
    EarlyFailures,
    /// The units' rates have this standard deviation over their mean.
    Rates(f64),
    /// The rate is this many times one that the prior could have had.
    Rate(f64),
    /// The first unit also fails at this age.
    Trip(f64),
    /// Each repair takes this share off the unit's age.
    Renewing(f64),
    /// No fault, but the shape is always this one.
    Shape(f64),
}

/// Units whose shape and rate are drawn from their prior, afresh for each trial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fleet {
    pub(crate) design: Design,
    pub(crate) units: u32,
    /// Expected of each unit by age 1.
    pub(crate) failures: f64,
    pub(crate) fault: Fault,
}

/// What the trials of a fleet gave.
#[derive(Default)]
pub(crate) struct Tally {
    /// For each of [`CHECKS`], the trials that raised it.
    pub(crate) alarms: [u32; CHECKS.len()],
    /// The trials whose intervals held the true shape, and the truly best age.
    pub(crate) covered: [u32; 2],
    pub(crate) failures: u64,
}

impl Fleet {
    pub(crate) fn tally(&self, trials: u32) -> Result<Tally, Box<dyn Error>> {
        let config = self.config()?;
        let mut random = ChaCha8Rng::seed_from_u64(self.units.into());
        let mut tally = Tally::default();
        for _ in 0..trials {
            let shape = 0.4 + 4.8 * random.sample(Beta::new(2.0, 3.0)?);
            let shape = match self.fault {
                Fault::Shape(fixed) => fixed,
                _ => shape,
            };
            let rate = random.sample(Gamma::new(10.0, self.failures / 10.0)?);
            let rows = self.rows(shape, rate, &mut random)?;
            let log = Log::parse("fleet.csv", rows.as_bytes(), config.log_options())?;
            let answer = wearout::advise(&config, &log)?;
            for (count, code) in tally.alarms.iter_mut().zip(CHECKS) {
                *count += u32::from(answer.warnings().iter().any(|w| w.code() == code));
            }
            // Barlow and Hunter's optimum for the configured costs.
            let best = (self.failures / (rate * (shape - 1.0))).powf(1.0 / shape);
            let best = if best < 50.0 { best } else { f64::INFINITY };
            let trust = answer.trust();
            let truths = [
                (trust.shape_interval(), shape),
                (trust.replace_at_age_interval(), best),
            ];
            for (count, (range, truth)) in tally.covered.iter_mut().zip(truths) {
                *count += u32::from(range.is_some_and(|r| r.low() <= truth && truth <= r.high()));
            }
            tally.failures += u64::from(answer.failures());
        }
        Ok(tally)
    }

    pub(crate) fn config(&self) -> Result<Config, wearout::Error> {
        let failures = self.failures;
        let mut text = format!(
            "max_age = 50\ncosts = {{ replacement = {failures}, repair = 1 }}\n\
             prior = {{ kind = 'gamma-beta', reference_age = 1, expected_failures = {failures}, \
             strength = 10, cells = 256 }}\n"
        );
        if self.design == Design::Maintained {
            text += "maintenance = { cost = 1, restoration = 1, max_periods = 1 }";
        }
        text.parse()
    }

    /// A log of units that expect `rate`·t^`shape` failures by age t.
    pub(crate) fn rows(
        &self,
        shape: f64,
        rate: f64,
        random: &mut ChaCha8Rng,
    ) -> Result<String, Box<dyn Error>> {
        let mut rows = "unit,age,event\n".to_owned();
        for unit in 0..self.units {
            let rate = match self.fault {
                Fault::Rates(sd) => random.sample(Gamma::new(sd.powi(-2), rate * sd * sd)?),
                Fault::Rate(factor) => factor * rate,
                _ => rate,
            };
            if let (0, Fault::Trip(age)) = (unit, self.fault) {
                writeln!(rows, "U0,{age},failure")?;
            }
            let lives = 1 + 2 * u32::from(self.design == Design::ThreeLives);
            for _ in 0..lives {
                for (age, event) in self.life(shape, rate, random) {
                    writeln!(rows, "U{unit},{age:.15},{event}")?;
                }
            }
        }
        Ok(rows)
    }

    fn life(&self, shape: f64, rate: f64, random: &mut ChaCha8Rng) -> Vec<(f64, &'static str)> {
        let (end, most) = match self.design {
            Design::SixFailures => (f64::INFINITY, 6),
            Design::FirstFailure => (1.0, 1),
            _ => (random.random_range(0.5..1.0), usize::MAX),
        };
        let mut ages = match self.fault {
            Fault::Renewing(share) => renewals(shape, rate, end, share, random),
            _ => arrivals(shape, rate, end, most, random),
        };
        if self.design == Design::Maintained && shape > 1.0 {
            // Thin the unmaintained process by Canfield's hazard over its own. The maintained
            // hazard is below it for shapes over 2, and below 4 times it otherwise.
            ages = arrivals(shape, 4.0 * rate, end, most, random);
            ages.retain(|&age| {
                let hazard = |age: f64| age.powf(shape - 1.0);
                let slowed = (age / PERIOD).floor() * hazard(PERIOD) + hazard(age % PERIOD);
                random.random_bool(slowed / (4.0 * hazard(age)))
            });
        }
        if self.fault == Fault::EarlyFailures {
            ages.extend(arrivals(1.0, 2.5 * rate, 0.1, most, random));
        }
        let mut events: Vec<_> = ages.iter().map(|&age| (age, "failure")).collect();
        match self.design {
            Design::NoEndRows => {}
            Design::SixFailures | Design::FirstFailure if ages.len() == most => {}
            Design::ThreeLives => events.push((end, "replacement")),
            Design::Windows => {
                let starts = [end - 0.5, end - 0.2];
                events.retain(|(age, _)| starts.iter().any(|s| (*s..s + 0.2).contains(age)));
                events.extend(
                    starts
                        .iter()
                        .flat_map(|s| [(*s, "start"), (s + 0.2, "end")]),
                );
            }
            _ => events.push((end, "end")),
        }
        if self.design == Design::Maintained {
            let ages = (1..4).map(|period| f64::from(period) * PERIOD);
            events.extend(
                ages.filter(|&age| age < end)
                    .map(|age| (age, "maintenance")),
            );
        }
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        if self.design == Design::Rounded {
            for (age, _) in &mut events {
                *age = (*age * 60.0).round() / 60.0;
            }
        }
        events
    }
}

/// The first `most` ages up to `end` of a Poisson process that expects `rate`·t^`shape` by age t.
fn arrivals(shape: f64, rate: f64, end: f64, most: usize, random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut expected = 0.0;
    let ages = std::iter::repeat_with(|| {
        expected += random.sample::<f64, _>(Exp1);
        (expected / rate).powf(1.0 / shape)
    });
    ages.take(most).take_while(|&age| age <= end).collect()
}

/// The same, if each repair takes this `share` off the unit's age.
fn renewals(shape: f64, rate: f64, end: f64, share: f64, random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut age = 0.0;
    let ages = std::iter::repeat_with(|| {
        let felt: f64 = (1.0 - share) * age;
        let hazard = felt.powf(shape) + random.sample::<f64, _>(Exp1) / rate;
        age += hazard.powf(1.0 / shape) - felt;
        age
    });
    ages.take_while(|&age| age <= end).collect()
}
