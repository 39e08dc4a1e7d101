//! How a simulated machine really fails.

use rand::Rng;
use rand_distr::{Beta, Distribution, Gamma};
use wearout_core::{Belief, Error as CoreError, ShapeGrid};

use crate::{Config, Error};

/// A weak prior can draw a rate of 0, or a shape of 0, for rounding. These behave the same.
pub(super) const FEWEST_FAILURES: f64 = 1e-100;
const LEAST_SHAPE: f64 = 1e-6;

/// A prior, read as the machines that might be delivered.
pub(super) struct Population {
    pub(super) reference_age: f64,
    shapes: ShapeGrid<f64>,
    /// The place in the range of shapes, and the failures by the reference age. `None` if known.
    spread: Option<(Beta<f64>, Gamma<f64>)>,
}

impl Population {
    /// From the prior of `config`, which messages call by its `option`.
    pub(super) fn new(config: &Config, option: &str) -> Result<Self, Error> {
        let guess = || {
            let (guess, shapes) = (config.prior().guess()?, config.prior().shape_guess()?);
            let rate = Gamma::new(guess.strength, guess.expected_failures / guess.strength);
            Beta::new(shapes.shape_c, shapes.shape_d)
                .ok()
                .zip(rate.ok())
        };
        let age = config.prior().guess().map(|guess| guess.reference_age);
        let scale = config.prior().known_process().map(|known| known.scale());
        let reference_age = age.or(scale).ok_or_else(|| {
            Error::input(format!(
                "{option} has prior.kind = \"non-informative\", which gives no first plan and no \
                 machines to draw; use \"gamma-beta\" with a small strength"
            ))
        })?;
        Ok(Self {
            reference_age,
            shapes: config.prior().grid(),
            spread: guess(),
        })
    }

    /// A shape, from anywhere in the range and not only its cells' middles, and the failures
    /// expected by the reference age.
    pub(super) fn draw(&self, random: &mut impl Rng) -> (f64, f64) {
        let (least, most) = (self.shapes.shape_min(), self.shapes.shape_max());
        let Some((place, failures)) = &self.spread else {
            return (least, 1.0);
        };
        let shape = least + (most - least) * place.sample(random);
        (
            shape.max(LEAST_SHAPE).min(most),
            failures.sample(random).max(FEWEST_FAILURES),
        )
    }
}

/// One shape and one rate, held with certainty.
pub(super) struct Truth {
    pub(super) shapes: ShapeGrid<f64>,
    pub(super) belief: Belief<f64, 1>,
    /// The failures expected by the belief's reference age.
    failures: f64,
}

impl Truth {
    pub(super) fn new(shape: f64, reference_age: f64, failures: f64) -> Result<Self, CoreError> {
        let shapes = ShapeGrid::point(shape)?;
        Ok(Self {
            shapes,
            belief: Belief::from_cells(shapes, reference_age, None, [(1.0, failures)])?,
            failures,
        })
    }

    /// The age by which a unit without maintenance expects this many `failures`.
    pub(super) fn age_at(&self, failures: f64) -> f64 {
        let exponent = self.shapes.shape_min().recip();
        self.belief.reference_age() * (failures / self.failures).powf(exponent)
    }
}
