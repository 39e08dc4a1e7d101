//! The shape's prior, over a coordinate from 0 to 1 in which its density is bounded.
//!
//! A beta density with an exponent below 1 is infinite at that end of the range, and a sampler that
//! works in the shape itself sticks there. This coordinate stretches such an end until it is flat.

use std::f64::consts::LN_2;

/// A range may start at 0, which is no shape.
const LEAST_SHAPE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct ShapePrior {
    pub(super) least: f64,
    pub(super) most: f64,
    /// The beta exponents, or `None` for the density 1/β.
    pub(super) exponents: Option<(f64, f64)>,
}

impl ShapePrior {
    /// The shape at `coordinate`, and the logarithm of the density there, up to a constant.
    pub(super) fn at(&self, coordinate: f64) -> (f64, f64) {
        let width = self.most - self.least;
        let (shape, log_density) = match self.exponents {
            None => (self.least * (self.most / self.least).powf(coordinate), 0.0),
            Some((c, d)) if coordinate < 0.5 => {
                let (share, log_density) = from_end(coordinate, c, d);
                (self.least + share * width, log_density)
            }
            Some((c, d)) => {
                let (share, log_density) = from_end(1.0 - coordinate, d, c);
                (self.most - share * width, log_density)
            }
        };
        (shape.max(LEAST_SHAPE).min(self.most), log_density)
    }

    /// The coordinate of the shape that is this `share` of the way up the range.
    pub(super) fn coordinate(&self, share: f64) -> f64 {
        let to_end = |share: f64, near: f64| 0.5 * (2.0 * share).powf(near.min(1.0));
        match self.exponents {
            None => {
                let ratio = self.most / self.least;
                (share * (ratio - 1.0)).ln_1p() / ratio.ln()
            }
            Some((c, _)) if share < 0.5 => to_end(share, c),
            Some((_, d)) => 1.0 - to_end(1.0 - share, d),
        }
    }
}

/// At `distance` from the end whose exponent is `near`: the share x = ½(2·distance)^(1/p) of the
/// range, with p = min(`near`, 1), and the logarithm of x^(near − 1) (1 − x)^(far − 1) times x′.
fn from_end(distance: f64, near: f64, far: f64) -> (f64, f64) {
    let power = near.min(1.0);
    let log_share = (2.0 * distance.max(f64::MIN_POSITIVE)).ln() / power - LN_2;
    let share = log_share.exp();
    let constant = (1.0 - power) * LN_2 - power.ln();
    let log_density = (near - power) * log_share + (far - 1.0) * (-share).ln_1p() + constant;
    (share, log_density)
}
