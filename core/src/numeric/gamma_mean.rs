//! The mean of a function of a gamma variable.
//!
//! With y ~ Gamma(a), E[f(y)] = f(0) + a·E′[(f(y) − f(0))/y], where E′ is the mean under
//! Gamma(a + 1). That density is never infinite, so a small a needs no special care. Each rule here
//! is one for E′. So it has one more point, at 0, which gets the weight that the others leave.

use super::gamma::ln_gamma;
use super::real::Real;

const MAX_POINTS: u32 = 4096;

/// The relative error that a [`GammaMean`] allows itself.
pub(crate) fn mean_error<F: Real>() -> F {
    F::of(if F::IS_SHORT { 2e-4 } else { 1e-8 })
}

/// The relative error of a rough mean.
pub(crate) const ROUGH_ERROR: f64 = 0.02;

/// How good a mean has to be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Accuracy {
    /// To [`mean_error`].
    Full,
    /// To [`ROUGH_ERROR`], which takes fewer points.
    Rough,
}

/// Takes means under Gamma(a) with the rate 1.
///
/// It is made for functions of x = `scale`·y that are smooth on the scale of 1 in x, and that grow
/// as x^`growth` for large x. Where the spread of x is small, or small against its mean, it uses
/// Gauss's rule: 2 or 4 points in `f32`, and 4 or 8 in `f64`.
/// Otherwise it uses the trapezoid rule in ln y, whose error falls
/// exponentially with its points: about 10 of them in `f32` and 30 in `f64`, and at most 4,096.
pub(crate) struct GammaMean<F> {
    a: F,
    log_a: F,
    /// √(a + 1), the spread of y under E′.
    root: F,
    /// ln Γ(a + 1).
    log_norm: F,
    /// Gauss's two rules. `f32` uses the first half of each.
    few: [Point<F>; 4],
    many: [Point<F>; 8],
    /// The lattice for a growth of 1 or less.
    lattice: Lattice<F>,
}

/// A value of y, and its weight under Gamma(a).
#[derive(Clone, Copy)]
struct Point<F> {
    y: F,
    weight: F,
}

/// Points that go down from `top`, a constant `step` apart in ln y.
#[derive(Clone, Copy)]
struct Lattice<F> {
    top: F,
    log_top: F,
    step: F,
    /// e^−`step`.
    ratio: F,
}

impl<F: Real> GammaMean<F> {
    pub(crate) fn new(a: F) -> Self {
        let root = square_root(a + F::ONE);
        let blank = Point {
            y: F::ZERO,
            weight: F::ZERO,
        };
        let (mut few, mut many) = ([blank; 4], [blank; 8]);
        fill_gauss(a, root, few.get_mut(..fewest::<F>()).unwrap_or_default());
        fill_gauss(
            a,
            root,
            many.get_mut(..2 * fewest::<F>()).unwrap_or_default(),
        );
        Self {
            a,
            log_a: a.ln(),
            root,
            log_norm: ln_gamma(a + F::ONE),
            few,
            many,
            lattice: Lattice::new(a + F::ONE),
        }
    }

    /// ln E[y^`power`], unless a is so large that rounding would spoil it.
    pub(crate) fn log_moment(&self, power: F) -> Option<F> {
        let is_sound = F::of(4.0) * F::EPSILON * self.log_norm <= F::of(0.1) * mean_error();
        is_sound.then(|| ln_gamma(self.a + power) - self.log_norm + self.log_a)
    }

    /// Calls `add` with each y above 0 and its weight, and returns the weight that is left for 0.
    ///
    /// `add` returns f(y), and `at_zero` is f(0), which is the least. The result is NaN if the
    /// points run out.
    pub(crate) fn visit(
        &self,
        accuracy: Accuracy,
        scale: F,
        growth: F,
        at_zero: F,
        add: &mut dyn FnMut(F, F) -> F,
    ) -> F {
        // By measurement against exact means, Gauss's rule errs by under 0.01·z⁴ with 2 points,
        // 2·10⁻⁵·z⁶ with 4, and 1.5·10⁻⁸·z⁸ with 8. Here z = min(scale·√(a + 1), reach/√(a + 1)), times
        // growth/2.5 if that is above 1. Each pair has the z that gives the error, and the reach.
        let (few, many) = match (F::IS_SHORT, accuracy) {
            (true, Accuracy::Full) => ((F::of(0.37), F::of(4.0)), (F::of(1.46), F::of(6.6))),
            (true, Accuracy::Rough) => ((F::of(1.18), F::of(4.0)), (F::of(3.1), F::of(6.6))),
            (false, Accuracy::Full) => ((F::of(0.28), F::of(6.6)), (F::of(0.95), F::of(5.8))),
            (false, Accuracy::Rough) => ((F::of(3.1), F::of(6.6)), (F::of(5.0), F::of(5.8))),
        };
        let (mut spread, mut root) = (scale * self.root, self.root);
        if growth > F::of(2.5) {
            let steepness = growth * F::of(0.4);
            (spread, root) = (spread * steepness, root / steepness);
        }
        let fits = |(z, reach): (F, F)| spread <= z || reach <= z * root;
        let points = if fits(few) {
            self.few.get(..fewest::<F>())
        } else if fits(many) {
            self.many.get(..2 * fewest::<F>())
        } else {
            return self.trapezoid(growth, at_zero, add);
        };
        points
            .unwrap_or_default()
            .iter()
            .fold(F::ONE, |left, point| {
                add(point.y, point.weight);
                left - point.weight
            })
    }

    fn trapezoid(&self, growth: F, at_zero: F, add: &mut dyn FnMut(F, F) -> F) -> F {
        let lattice = if growth > F::ONE {
            Lattice::new(self.a + growth)
        } else {
            self.lattice
        };
        // Far below the peak, each term is less than the one before by at least this share.
        let fall = (self.a + growth.at_most(F::ONE)) * lattice.step;
        let negligible = mean_error::<F>() * fall.at_most(F::ONE);
        let (mut y, mut log) = (lattice.top, lattice.log_top);
        let (mut left, mut mean) = (F::ONE, at_zero);
        for _ in 0..MAX_POINTS {
            let exponent = self.a * log - y - self.log_norm;
            if exponent > F::LN_TINY {
                let weight = self.a * lattice.step * exponent.at_most(F::ZERO).decay();
                let term = weight * (add(y, weight) - at_zero);
                (left, mean) = (left - weight, mean + term);
                // The comparison is false for NaN, which the caller then finds in its sum.
                let matters = term > negligible * mean;
                if y < self.a + F::of(0.5) * growth.at_most(F::ONE) && !matters {
                    return left;
                }
            } else if y < self.a {
                return left;
            }
            (y, log) = (y * lattice.ratio, log - lattice.step);
        }
        F::NAN
    }
}

impl<F: Real> Lattice<F> {
    /// For an integrand y^`power`·e^−y over ln y. The rule's relative error is then
    /// 2·|Γ(`power` + 2πi/step)|/Γ(`power`), which this step keeps below [`mean_error`].
    fn new(power: F) -> Self {
        let log_error = F::of(if F::IS_SHORT { 9.2 } else { 19.2 });
        let reach = square_root(F::of(2.0) * log_error * power);
        let step = F::of(core::f64::consts::TAU) / (reach + F::of(0.33) * log_error);
        let top = power + reach + F::of(0.3) * log_error;
        Self {
            top,
            log_top: top.ln(),
            step,
            ratio: (-step).exp(),
        }
    }
}

/// The points of the smaller Gauss rule.
fn fewest<F: Real>() -> usize {
    if F::IS_SHORT { 2 } else { 4 }
}

fn square_root<F: Real>(x: F) -> F {
    (F::of(0.5) * x.ln()).exp()
}

/// Fills `points` with Gauss's rule for Gamma(a + 1), where `root` is √(a + 1).
///
/// Its points are the roots of a Laguerre polynomial. They are found in t = (y − a − 1)/`root`,
/// from the highest down, by at most 32 Newton steps each, with the earlier roots divided out.
fn fill_gauss<F: Real>(a: F, root: F, points: &mut [Point<F>]) {
    let (order, inverse) = (points.len() as u32, F::ONE / root);
    // The polynomial, its slope, and the sum of the squares of the lower orthonormal ones.
    let laguerre = |t: F| {
        let (mut values, mut slopes) = ((F::ZERO, F::ONE), (F::ZERO, F::ZERO));
        let (mut squares, mut norm) = (F::ZERO, F::ONE);
        for k in (0..order).map(F::count) {
            let factor = t - F::of(2.0) * k * inverse;
            let link = k * (F::ONE + (k - F::ONE) * inverse * inverse);
            norm *= link.at_least(F::ONE);
            squares += values.1 * values.1 / norm;
            slopes = (slopes.1, values.1 + factor * slopes.1 - link * slopes.0);
            values = (values.1, factor * values.1 - link * values.0);
        }
        (values.1, slopes.1, squares)
    };
    let mut t = F::count(order - 1) * (F::ONE + F::of(2.0) * inverse);
    for found in 0..points.len() {
        let Some((earlier, [point, ..])) = points.split_at_mut_checked(found) else {
            return;
        };
        for _ in 0..32 {
            let (value, slope, squares) = laguerre(t);
            let poles = earlier
                .iter()
                .fold(F::ZERO, |sum, other| sum + F::ONE / (t - other.y));
            let step = value / (slope - value * poles);
            t = t - step;
            (point.y, point.weight) = (t, F::ONE / squares);
            if step.abs() <= F::TOLERANCE {
                break;
            }
        }
        // The roots are more than this far apart.
        t = t - F::of(0.5);
    }
    for point in points {
        point.y = a + F::ONE + root * point.y;
        point.weight *= a / point.y;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error in E[(1 + x)^2 − e^−x], which has a closed form.
    fn error<F: Real>(accuracy: Accuracy, a: f64, scale: f64) -> f64 {
        let f = |x: f64| (1.0 + x) * (1.0 + x) - libm::exp(-x);
        let mut sum = 0.0;
        let mean = GammaMean::new(F::of(a));
        let left = mean.visit(
            accuracy,
            F::of(scale),
            F::of(2.0),
            F::ZERO,
            &mut |y, weight| {
                let value = f(scale * y.to_f64());
                sum += weight.to_f64() * value;
                F::of(value)
            },
        );
        assert!(left.to_f64() > -1e-3 && left < F::ONE);
        let exact =
            2.0 * a * scale + a * (a + 1.0) * scale * scale - libm::expm1(-a * libm::log1p(scale));
        (sum / exact - 1.0).abs()
    }

    #[test]
    fn every_rule_keeps_the_stated_error() {
        for a in [1e-3, 0.3, 1.0, 4.0, 17.0, 25.0, 37.0, 200.0, 700.0, 1e6] {
            for step in 0..60 {
                let scale = 1e-5 * libm::pow(1.5, step.into());
                let errors = |accuracy| {
                    (
                        error::<f32>(accuracy, a, scale),
                        error::<f64>(accuracy, a, scale),
                    )
                };
                let rough = errors(Accuracy::Rough);
                assert!(rough.0.max(rough.1) < ROUGH_ERROR, "{a} {scale} {rough:?}");
                let errors = errors(Accuracy::Full);
                assert!(errors.0 < 3e-4 && errors.1 < 2e-8, "{a} {scale} {errors:?}");
            }
        }
    }
}
