//! Smooth functions of exposure, for any number of units, from a few exposures.
//!
//! The rungs of a ladder are exposures that rise by a fixed factor. A function's value between
//! rungs is a weighted sum of its values on the six nearest (Lagrange). So a sum over a million
//! units is a sum over a hundred rungs, once each unit is spread over its six with those weights.
//! For the functions of this model, the error is under 2e-6 of the value.

/// From one rung to the next, in the logarithm of exposure.
const SPACING: f64 = 0.125;
const NEAREST: usize = 6;
/// An exposure below this counts as none.
const LEAST: f64 = 1e-290;

/// Where an exposure lies on a ladder.
#[derive(Clone, Copy)]
pub(super) struct Foothold {
    first: i32,
    weights: [f64; NEAREST],
}

impl Foothold {
    /// `None` if there is no exposure.
    #[inline]
    pub(super) fn of(exposure: f64) -> Option<Self> {
        if exposure < LEAST {
            return None;
        }
        let place = exposure.ln() / SPACING;
        let below = place as i32 - i32::from(place < 0.0);
        let t = place - f64::from(below);
        let [a, b, c, d, e, f] = [t + 2.0, t + 1.0, t, t - 1.0, t - 2.0, t - 3.0];
        let (ab, cd, ef) = (a * b, c * d, e * f);
        Some(Self {
            first: below - 2,
            weights: [
                b * cd * ef * (-1.0 / 120.0),
                a * cd * ef * (1.0 / 24.0),
                ab * d * ef * (-1.0 / 12.0),
                ab * c * ef * (1.0 / 12.0),
                ab * cd * f * (-1.0 / 24.0),
                ab * cd * e * (1.0 / 120.0),
            ],
        })
    }
}

/// `N` numbers on each rung. They are 0 on the rungs that it does not store.
#[derive(Clone, Default)]
pub(super) struct Ladder<const N: usize> {
    first: i32,
    rungs: Vec<[f64; N]>,
}

impl<const N: usize> Ladder<N> {
    /// Spreads `amounts` over the rungs around `foothold`.
    #[inline]
    pub(super) fn spread(&mut self, foothold: &Foothold, amounts: [f64; N]) {
        let rungs = self.stored(foothold.first, NEAREST);
        for (rung, weight) in rungs.iter_mut().zip(foothold.weights) {
            add(rung, weight, &amounts);
        }
    }

    /// Adds all that is spread on `other`.
    pub(super) fn merge(&mut self, other: &Self) {
        if !other.rungs.is_empty() {
            let rungs = self.stored(other.first, other.rungs.len());
            for (rung, amounts) in rungs.iter_mut().zip(&other.rungs) {
                add(rung, 1.0, amounts);
            }
        }
    }

    /// The exposure and the numbers of each rung that has any.
    pub(super) fn rungs(&self) -> impl Iterator<Item = (f64, [f64; N])> + '_ {
        let rungs = (self.first..).zip(&self.rungs);
        let used = rungs.filter(|(_, amounts)| **amounts != [0.0; N]);
        used.map(|(rung, &amounts)| (exposure(rung), amounts))
    }

    /// A table of `function`, to be [read](Self::read) at any exposure that was spread here.
    pub(super) fn tabulate<const M: usize>(&self, function: impl Fn(f64) -> [f64; M]) -> Ladder<M> {
        let value = |(rung, amounts): (i32, &[f64; N])| {
            if *amounts == [0.0; N] {
                [0.0; M]
            } else {
                function(exposure(rung))
            }
        };
        Ladder {
            first: self.first,
            rungs: (self.first..).zip(&self.rungs).map(value).collect(),
        }
    }

    /// The tabulated function's value at `foothold`.
    #[inline]
    pub(super) fn read(&self, foothold: &Foothold) -> [f64; N] {
        let mut sum = [0.0; N];
        for (rung, weight) in (foothold.first - self.first..).zip(foothold.weights) {
            if let Some(values) = self.rungs.get(rung as usize) {
                add(&mut sum, weight, values);
            }
        }
        sum
    }

    /// `count` rungs from the `first`, which it stores from now on.
    #[inline]
    fn stored(&mut self, first: i32, count: usize) -> &mut [[f64; N]] {
        if self.rungs.is_empty() {
            self.first = first;
        }
        if first < self.first {
            let more = std::iter::repeat_n([0.0; N], (self.first - first) as usize);
            self.rungs.splice(..0, more);
            self.first = first;
        }
        let start = (first - self.first) as usize;
        if self.rungs.len() < start + count {
            self.rungs.resize(start + count, [0.0; N]);
        }
        &mut self.rungs[start..start + count]
    }
}

fn exposure(rung: i32) -> f64 {
    (f64::from(rung) * SPACING).exp()
}

#[inline]
fn add<const N: usize>(sum: &mut [f64; N], weight: f64, amounts: &[f64; N]) {
    for (sum, amount) in sum.iter_mut().zip(amounts) {
        *sum += weight * amount;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_tables_agree_with_the_function_itself() {
        let exposures = (0..500).map(|unit| (7.3 * f64::from(unit).sin()).exp());
        let function = |exposure: f64| [exposure.ln_1p(), (1.0 + exposure).powi(-2)];
        let mut halves = [Ladder::<1>::default(), Ladder::default()];
        for (unit, exposure) in exposures.clone().enumerate() {
            halves[unit / 490].spread(&Foothold::of(exposure).unwrap(), [1.0]);
        }
        let [other, mut ladder] = halves;
        ladder.merge(&other);

        let exact: f64 = exposures.clone().map(|at| function(at)[0]).sum();
        let rungs = ladder.rungs().map(|(at, [units])| units * function(at)[0]);
        assert!((rungs.sum::<f64>() / exact - 1.0).abs() < 1e-8);
        let table = ladder.tabulate(function);
        for exposure in exposures {
            let read = table.read(&Foothold::of(exposure).unwrap());
            for (read, exact) in read.into_iter().zip(function(exposure)) {
                assert!((read / exact - 1.0).abs() < 2e-6, "{exposure}");
            }
        }
    }
}
