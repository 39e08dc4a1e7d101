//! Powers with evenly spaced exponents.
//!
//! x^(p + iδ) = x^p · (x^δ)^i, so a whole row of powers costs one logarithm, two exponentials and
//! a multiplication each. The i-th is good to about i + |(p + iδ) ln x| roundings.

use core::iter;

use super::real::Real;

/// The endless row `first`, `first + step`, `first + 2·step`, …, with `first` > 0 and `step` ≥ 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Exponents<F> {
    pub(crate) first: F,
    pub(crate) step: F,
}

impl<F: Real> Exponents<F> {
    pub(crate) fn at(self, index: usize) -> F {
        self.first + F::count(index as u32) * self.step
    }

    pub(crate) fn skip(self, count: usize) -> Self {
        Self {
            first: self.at(count),
            ..self
        }
    }

    /// The exponents themselves.
    pub(crate) fn values(self) -> impl Iterator<Item = F> {
        iter::successors(Some(self.first), move |&value| Some(value + self.step))
    }

    /// x^`first` and x^`step`, for x = `base` ≥ 0.
    #[inline(never)]
    pub(crate) fn first_and_ratio(self, base: F) -> (F, F) {
        if base == F::ZERO {
            (base, base)
        } else {
            self.first_and_ratio_from_log(base.ln())
        }
    }

    /// The same for ln x = `log`.
    #[inline(never)]
    pub(crate) fn first_and_ratio_from_log(self, log: F) -> (F, F) {
        ((self.first * log).exp(), (self.step * log).exp())
    }

    /// x^p for each exponent p, and x = `base` ≥ 0.
    pub(crate) fn powers(self, base: F) -> impl Iterator<Item = F> + Clone {
        let (first, ratio) = self.first_and_ratio(base);
        iter::successors(Some(first), move |&power| Some(power * ratio))
    }

    /// (x + `width`)^p − x^p for each exponent p and x = `from`, without cancellation when `width`
    /// is small. Both are 0 or more.
    pub(crate) fn rises(self, from: F, width: F) -> impl Iterator<Item = F> {
        let to = from + width;
        let log = if from <= width {
            (from / to.at_least(F::TINY)).ln()
        } else {
            (-width / to).ln_1p()
        };
        // share = 1 − (from / to)^p, by a recurrence whose terms are all positive.
        let share_of_step = -(self.step * log).exp_m1();
        let kept = F::ONE - share_of_step;
        let first = -(self.first * log).exp_m1();
        let shares = iter::successors(Some(first), move |&share| {
            Some(share * kept + share_of_step)
        });
        self.powers(to)
            .zip(shares)
            .map(|(power, share)| power * share)
    }
}
