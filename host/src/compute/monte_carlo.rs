//! What `wearout sample` and `wearout simulate` share: random numbers, threads and estimates.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rayon::prelude::*;

use crate::Error;

/// One of a seed's independent streams of random numbers.
///
/// Each piece of work has its own, so no result depends on which thread does it, or when.
pub(crate) fn stream(seed: u64, number: u64) -> ChaCha8Rng {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    let mut random = ChaCha8Rng::from_seed(key);
    random.set_stream(number);
    random
}

/// The results of `count` pieces of `work`, in order, or the error of the first that fails.
pub(crate) fn in_parallel<T: Send>(
    count: u32,
    work: impl Fn(u32) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    // The fuse drops the remaining pieces once one has been stopped.
    let results: Vec<_> = (0..count).into_par_iter().map(&work).panic_fuse().collect();
    results.into_iter().collect()
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The unbiased variance of two or more values.
pub(crate) fn variance(values: &[f64]) -> f64 {
    let mean = mean(values);
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    squares / (values.len() - 1) as f64
}

/// One or more values in rising order.
pub(crate) struct Sorted(Vec<f64>);

impl Sorted {
    pub(crate) fn new(values: &[f64]) -> Self {
        let mut values = values.to_vec();
        values.sort_unstable_by(f64::total_cmp);
        Self(values)
    }

    /// The value that has this `share` of them below it, by linear interpolation.
    pub(crate) fn quantile(&self, share: f64) -> f64 {
        let place = share.clamp(0.0, 1.0) * (self.0.len() - 1) as f64;
        let (below, above) = (self.0[place as usize], self.0[place.ceil() as usize]);
        below + place.fract() * (above - below)
    }
}
