//! Whether chains have mixed: rank-normalised split R-hat, and effective sample sizes.
//!
//! These are the definitions that Stan and ArviZ use. Every function takes the draws of `chains`
//! chains of one length, one chain after another.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, Normal};

use crate::compute::monte_carlo::{Sorted, mean, variance};

/// R-hat of chains that each stand still, apart. It is really infinite.
const WORST_R_HAT: f64 = 1000.0;

/// Summing every lag of a long chain that does not mix takes hours, and only confirms that.
const MOST_LAGS: usize = 2000;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Mixing {
    /// Near 1 if the halves of all chains agree, in both location and spread.
    pub(crate) r_hat: f64,
    /// How many independent draws these are worth, for the centre and for the 5% tails.
    pub(crate) ess_bulk: f64,
    pub(crate) ess_tail: f64,
}

impl Mixing {
    pub(super) fn of(draws: &[f64], chains: usize) -> Self {
        let (halves, count) = (split(draws, chains), 2 * chains);
        let map = |f: &dyn Fn(f64) -> f64| halves.iter().map(|&draw| f(draw)).collect::<Vec<_>>();
        let sorted = Sorted::new(draws);
        let [low, median, high] = [0.05, 0.5, 0.95].map(|share| sorted.quantile(share));
        let scores = normal_scores(&halves);
        let folded = normal_scores(&map(&|draw| (draw - median).abs()));
        let tail = |limit: f64| effective_size(&map(&|draw| f64::from(draw <= limit)), count);
        Self {
            r_hat: r_hat(&scores, count).max(r_hat(&folded, count)),
            ess_bulk: effective_size(&scores, count),
            ess_tail: tail(low).min(tail(high)),
        }
    }

    /// The usual limits: R-hat up to 1.01, and 400 effective draws.
    pub(super) fn is_poor(&self) -> bool {
        self.r_hat > 1.01 || self.ess_bulk.min(self.ess_tail) < 400.0
    }
}

/// The Monte Carlo standard error of the mean of `draws`.
pub(super) fn standard_error(draws: &[f64], chains: usize) -> f64 {
    (variance(draws) / effective_size(&split(draws, chains), 2 * chains)).sqrt()
}

/// Each chain as two, without the middle draw of an odd number, so that one that drifts disagrees
/// with itself.
fn split(draws: &[f64], chains: usize) -> Vec<f64> {
    let length = draws.len() / chains;
    let halves = draws.chunks(length).flat_map(|chain| {
        let (first, second) = (&chain[..length / 2], &chain[length.div_ceil(2)..]);
        first.iter().chain(second).copied()
    });
    halves.collect()
}

/// Each draw's rank as a quantile of the normal distribution. Ties share their mean rank.
fn normal_scores(draws: &[f64]) -> Vec<f64> {
    let mut order: Vec<_> = draws.iter().copied().zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut scores, mut below) = (vec![0.0; draws.len()], 0);
    for ties in order.chunk_by(|a, b| a.0 == b.0) {
        let rank = below as f64 + 0.5 * (ties.len() + 1) as f64;
        let score = Normal::standard().inverse_cdf((rank - 0.375) / (draws.len() as f64 + 0.25));
        ties.iter().for_each(|&(_, index)| scores[index] = score);
        below += ties.len();
    }
    scores
}

/// The variance within chains, and the estimate that adds the variance between them. `None` if all
/// the draws are the same.
fn variances(draws: &[f64], chains: usize) -> Option<(f64, f64)> {
    let length = draws.len() / chains;
    let each = |f: fn(&[f64]) -> f64| draws.chunks(length).map(f).collect::<Vec<_>>();
    let within = mean(&each(variance));
    let total = within * (1.0 - 1.0 / length as f64) + variance(&each(mean));
    let varies = draws.iter().any(|&draw| draw != draws[0]);
    (varies && total > 0.0).then_some((within, total))
}

fn r_hat(draws: &[f64], chains: usize) -> f64 {
    let ratio = variances(draws, chains).map_or(1.0, |(within, total)| total / within);
    ratio.sqrt().min(WORST_R_HAT)
}

/// Autocorrelations are summed in pairs for as long as those are positive, and made to fall
/// (Geyer's initial monotone sequence).
fn effective_size(draws: &[f64], chains: usize) -> f64 {
    let (count, length) = (draws.len() as f64, draws.len() / chains);
    let Some((within, total)) = variances(draws, chains) else {
        return count;
    };
    let centre = |chain: &[f64]| {
        let mean = mean(chain);
        chain.iter().map(|draw| draw - mean).collect::<Vec<_>>()
    };
    let centred: Vec<_> = draws.chunks(length).map(centre).collect();
    let correlation = |lag: usize| {
        let pairs = centred.iter().flat_map(|one| one.iter().zip(&one[lag..]));
        let covariance = pairs.map(|(a, b)| a * b).sum::<f64>() / count;
        1.0 - (within - covariance) / total
    };
    let mut pair = 1.0 + correlation(1);
    let mut time = -1.0;
    for lag in (2..length.min(MOST_LAGS) - 1).step_by(2) {
        time += 2.0 * pair;
        let even = correlation(lag);
        pair = pair.min(even + correlation(lag + 1));
        if pair <= 0.0 {
            time += even.max(0.0);
            break;
        }
    }
    count / time.max(count.log10().recip())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_distr::StandardNormal;

    use super::*;
    use crate::compute::monte_carlo::stream;

    /// Four stationary chains of variance 1, in which each draw is correlated with the last.
    fn autoregressive(correlation: f64, length: usize) -> Vec<f64> {
        let mut random = stream(7, 0);
        let mut draws: Vec<f64> = (0..4 * length)
            .map(|_| random.sample(StandardNormal))
            .collect();
        let noise = (1.0 - correlation * correlation).sqrt();
        for index in (0..draws.len()).filter(|index| index % length > 0) {
            draws[index] = correlation * draws[index - 1] + noise * draws[index];
        }
        draws
    }

    /// Independent draws, after `change` has had each with its chain and its place in that.
    fn spoilt(change: impl Fn(f64, usize, f64) -> f64) -> Mixing {
        let draws = autoregressive(0.0, 1000).into_iter().enumerate();
        let draws = draws.map(|(at, draw)| change(draw, at / 1000, (at % 1000) as f64 / 1000.0));
        Mixing::of(&draws.collect::<Vec<_>>(), 4)
    }

    #[test]
    fn effective_size_is_that_of_an_autoregression() {
        for correlation in [-0.3, 0.0, 0.5, 0.9] {
            let draws = autoregressive(correlation, 25_000);
            let expected = 100_000.0 * (1.0 - correlation) / (1.0 + correlation);
            let mixing = Mixing::of(&draws, 4);
            assert!((mixing.ess_bulk / expected - 1.0).abs() < 0.1, "{mixing:?}");
            assert!(!mixing.is_poor(), "{mixing:?}");
            assert!((standard_error(&draws, 4) * expected.sqrt() - 1.0).abs() < 0.05);
        }
    }

    #[test]
    fn matches_arviz() {
        // A skewed series with ties, from whole numbers so that any language can make it.
        let (mut state, mut level) = (1_u64, 0);
        let draws: Vec<_> = (0..1200)
            .map(|_| {
                state = state * 48_271 % 2_147_483_647;
                level = level * 3 / 4 + state % 100;
                (level * level) as f64
            })
            .collect();
        let mixing = Mixing::of(&draws, 4);
        // rhat, ess (bulk and tail) and mcse from arviz-stats 0.8.0.
        for (found, peer) in [
            (mixing.r_hat, 1.021_361_946),
            (mixing.ess_bulk, 181.888_980),
            (mixing.ess_tail, 257.711_217),
            (standard_error(&draws, 4), 1_320.362_818),
        ] {
            assert!((found / peer - 1.0).abs() < 1e-6, "{found} against {peer}");
        }
    }

    #[test]
    fn finds_chains_that_disagree_or_drift() {
        assert!(!spoilt(|draw, _, _| draw).is_poor());
        let shifted = spoilt(|draw, chain, _| draw + if chain == 0 { 0.5 } else { 0.0 });
        let wider = spoilt(|draw, chain, _| draw * if chain == 0 { 2.0 } else { 1.0 });
        let drifting = spoilt(|draw, _, place| draw + place);
        let stuck = spoilt(|_, chain, _| chain as f64);
        for mixing in [shifted, wider, drifting, stuck] {
            assert!(mixing.r_hat > 1.015 && mixing.is_poor(), "{mixing:?}");
            assert!(mixing.r_hat.is_finite() && mixing.ess_bulk.is_finite());
        }
    }

    #[test]
    fn finds_chains_that_crawl() {
        let mixing = Mixing::of(&autoregressive(0.98, 2000), 4);
        assert!(mixing.ess_bulk < 200.0 && mixing.is_poor(), "{mixing:?}");
    }
}
