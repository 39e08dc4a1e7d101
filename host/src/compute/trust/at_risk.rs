//! How many units were under observation at each age.

use super::life::Life;

/// A step function: `counts[i]` units were observed above `ages[i − 1]`, or 0, up to `ages[i]`.
pub(super) struct AtRisk {
    ages: Vec<f64>,
    counts: Vec<u32>,
}

impl AtRisk {
    pub(super) fn new<'a>(lives: impl Iterator<Item = Life<'a>>) -> Self {
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        for stretch in lives.flat_map(Life::stretches) {
            if stretch.to > stretch.from {
                starts.extend((stretch.from > 0.0).then_some(stretch.from));
                ends.push(stretch.to);
            }
        }
        // Positive numbers sort as their bits do, and bits sort faster.
        starts.sort_unstable_by_key(|age| age.to_bits());
        ends.sort_unstable_by_key(|age| age.to_bits());
        let mut count = (ends.len() - starts.len()) as u32;
        let (mut ages, mut counts) = (Vec::new(), Vec::new());
        let mut starts = starts.into_iter().peekable();
        let mut step = |age, change| {
            if ages.last() != Some(&age) {
                ages.push(age);
                counts.push(count);
            }
            count = count.saturating_add_signed(change);
        };
        for end in ends {
            while let Some(start) = starts.next_if(|&start| start <= end) {
                step(start, 1);
            }
            step(end, -1);
        }
        Self { ages, counts }
    }

    /// The same with each life counted in proportion to a weight. Only the ratios of the
    /// counts have a meaning then.
    pub(super) fn weighted<'a>(lives: impl Iterator<Item = (Life<'a>, f64)>) -> Self {
        let mut changes = Vec::new();
        let mut total = 0.0;
        for (life, weight) in lives {
            for stretch in life.stretches().filter(|stretch| stretch.to > stretch.from) {
                changes.extend((stretch.from > 0.0).then_some((stretch.from, -weight)));
                changes.push((stretch.to, weight));
                total += weight;
            }
        }
        // From the oldest age down, a life is counted from its end to its start.
        changes.sort_unstable_by_key(|&(age, _)| std::cmp::Reverse(age.to_bits()));
        let (mut ages, mut counts, mut weight) = (Vec::new(), Vec::new(), 0.0);
        for same_age in changes.chunk_by(|a, b| a.0 == b.0) {
            weight += same_age.iter().map(|change| change.1).sum::<f64>();
            ages.push(same_age[0].0);
            counts.push((weight / total * 4e9).round() as u32);
        }
        ages.reverse();
        counts.reverse();
        Self { ages, counts }
    }

    /// The units observed just before `age`.
    pub(super) fn count(&self, age: f64) -> u32 {
        let step = self.ages.partition_point(|&end| end < age);
        self.counts.get(step).copied().unwrap_or(0)
    }

    /// The first age from `age` on after which some unit was observed.
    pub(super) fn next_observed(&self, age: f64) -> f64 {
        let first = self.ages.partition_point(|&end| end <= age);
        let gaps = (first..self.ages.len()).take_while(|&step| self.counts[step] == 0);
        gaps.last().map_or(age, |step| self.ages[step])
    }

    /// The last age at which a unit was observed, or 0.
    pub(super) fn oldest(&self) -> f64 {
        self.ages.last().copied().unwrap_or(0.0)
    }

    /// The least and the greatest count in each of `slices` slices of age. `slice_of` says which
    /// an age is in, and never falls with age.
    pub(super) fn extremes(
        &self,
        slices: usize,
        slice_of: impl Fn(f64) -> usize,
    ) -> Vec<(u32, u32)> {
        let mut extremes = vec![(u32::MAX, 0); slices];
        let mut first = 0;
        let steps = self
            .ages
            .iter()
            .zip(&self.counts)
            .map(|(&end, &count)| (slice_of(end), count));
        for (last, count) in steps.chain([(slices - 1, 0)]) {
            for (least, most) in &mut extremes[first..=last] {
                (*least, *most) = (count.min(*least), count.max(*most));
            }
            first = last;
        }
        extremes
    }

    /// The integral of `weight`(count) d`curve` from 0 to each of `ages`, which rise.
    pub(super) fn integrals(
        &self,
        ages: impl IntoIterator<Item = f64>,
        weight: impl Fn(u32) -> f64,
        curve: impl Fn(f64) -> Option<f64>,
    ) -> Option<Vec<f64>> {
        let mut steps = self.ages.iter().zip(&self.counts).peekable();
        let (mut sum, mut reached) = (0.0, 0.0);
        let integrals = ages.into_iter().map(|age| {
            while let Some((&end, &count)) = steps.next_if(|&(&end, _)| end < age) {
                // Where the weight stays the same, the curve is not needed in between.
                if steps.peek().map_or(0.0, |next| weight(*next.1)) != weight(count) {
                    let height = curve(end)?;
                    sum += weight(count) * (height - reached);
                    reached = height;
                }
            }
            let weight = steps.peek().map_or(0.0, |next| weight(*next.1));
            Some(sum + weight * (curve(age)? - reached))
        });
        integrals.collect()
    }
}
