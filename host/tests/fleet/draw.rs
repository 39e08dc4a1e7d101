//! Fleets simulated event by event, with no code of the product's.

use std::fmt::Write;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, Gamma};

pub(crate) const SHAPE: f64 = 2.2;

/// One unit's rows: the event's word and the age.
pub(crate) type Rows = Vec<(&'static str, f64)>;

#[derive(Clone, Copy)]
pub(crate) struct Design {
    pub(crate) units: usize,
    pub(crate) variation: f64,
    /// Those that the average unit expects by age 2000.
    pub(crate) failures: f64,
    pub(crate) lives: usize,
    /// The first life is seen from half its length only.
    pub(crate) late: bool,
    /// Each life has a maintenance row at three quarters of its length. It changes no failure.
    pub(crate) maintained: bool,
    /// A life ends at its third failure, so a bad unit is replaced sooner.
    pub(crate) selective: bool,
}

impl Design {
    pub(crate) const fn new(units: usize, variation: f64) -> Self {
        Self {
            units,
            variation,
            failures: 3.0,
            lives: 2,
            late: false,
            maintained: false,
            selective: false,
        }
    }

    /// Each unit's true relative rate, and its rows.
    pub(crate) fn draw(&self, seed: u64) -> (Vec<f64>, Vec<Rows>) {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let variance = self.variation.powi(2).max(1e-12);
        let unit = |_| {
            let rate = random.sample(Gamma::new(1.0 / variance, variance).unwrap());
            (rate, self.rows(rate, &mut random))
        };
        (0..self.units).map(unit).unzip()
    }

    pub(crate) fn csv(&self, seed: u64) -> String {
        csv(&self.draw(seed).1)
    }

    fn rows(&self, rate: f64, random: &mut ChaCha8Rng) -> Rows {
        let (mut rows, level) = (Rows::new(), self.failures * rate);
        for life in 1..=self.lives {
            let mut end: f64 = random.random_range(800.0..3000.0);

            let start = if self.late && life == 1 {
                0.5 * end
            } else {
                0.0
            };
            let mut events = Rows::from_iter((start > 0.0).then_some(("start", start)));
            let mut exposure = (start / 2000.0).powf(SHAPE);
            loop {
                exposure += random.sample::<f64, _>(Exp1) / level;
                match 2000.0 * exposure.powf(1.0 / SHAPE) {
                    age if age < end => {
                        events.push(("failure", age));
                        if self.selective && events.len() == 3 {
                            end = age;
                        }
                    }
                    _ => break,
                }
            }
            events.extend(self.maintained.then_some(("maintenance", 0.75 * end)));
            events.sort_by(|a, b| a.1.total_cmp(&b.1));
            events.push((
                if life < self.lives {
                    "replacement"
                } else {
                    "end"
                },
                end,
            ));
            rows.extend(events);
        }
        rows
    }
}

/// The units are named u0, u1 and so on.
pub(crate) fn csv(units: &[Rows]) -> String {
    let mut text = String::from("unit,age,event\n");
    for (unit, rows) in units.iter().enumerate() {
        for (event, age) in rows {
            writeln!(text, "u{unit},{age},{event}").unwrap();
        }
    }
    text
}

/// A unit that has run to age 1600, with this many `failures` spread as the true shape has them.
pub(crate) fn young(failures: u32) -> Rows {
    let age = |number| 1600.0 * ((f64::from(number) + 0.5) / f64::from(failures)).powf(1.0 / SHAPE);
    let failures = (0..failures).map(|number| ("failure", age(number)));
    failures.chain([("end", 1600.0)]).collect()
}
