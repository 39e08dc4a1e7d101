//! How many units were under observation at each age.

use super::life::Life;

/// A step function: `counts[i]` units were observed above `ages[i − 1]`, or 0, up to `ages[i]`.
pub(super) struct AtRisk {
    pub(super) ages: Ladder,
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
        Self {
            ages: Ladder::new(ages),
            counts,
        }
    }

    /// The units observed just before `age`.
    pub(super) fn count(&self, age: f64) -> u32 {
        self.counts.get(self.ages.below(age)).copied().unwrap_or(0)
    }

    /// The integral of `weight`(count) d`curve` from 0 to each of `ages`, which rise.
    pub(super) fn integrals(
        &self,
        ages: impl IntoIterator<Item = f64>,
        weight: impl Fn(u32) -> f64,
        curve: impl Fn(f64) -> Option<f64>,
    ) -> Option<Vec<f64>> {
        let mut steps = self.ages.rungs.iter().zip(&self.counts).peekable();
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

/// Rising ages, with an index that finds a place among them in a step or two.
pub(super) struct Ladder {
    pub(super) rungs: Vec<f64>,
    /// For each of as many equal slices of age as there are rungs, the rungs in earlier slices.
    before: Vec<u32>,
    slices_per_age: f64,
}

impl Ladder {
    pub(super) fn new(rungs: Vec<f64>) -> Self {
        let slices_per_age = rungs.last().map_or(0.0, |top| rungs.len() as f64 / top);
        let mut before = Vec::with_capacity(rungs.len() + 2);
        for (index, rung) in (0..).zip(&rungs) {
            before.resize((rung * slices_per_age) as usize + 1, index);
        }
        before.push(rungs.len() as u32);
        Self {
            rungs,
            before,
            slices_per_age,
        }
    }

    /// The number of rungs below `age`.
    pub(super) fn below(&self, age: f64) -> usize {
        let slice = (age * self.slices_per_age) as usize;
        let Some(&[first, end, ..]) = self.before.get(slice..) else {
            return self.rungs.len();
        };
        let (first, end) = (first as usize, end as usize);
        // Counting a fixed few takes no branch that the processor could guess wrong.
        first
            + match self.rungs[first..].first_chunk::<6>() {
                Some(few) if end - first <= few.len() => {
                    few.iter().filter(|&&rung| rung < age).count()
                }
                _ => self.rungs[first..end].partition_point(|&rung| rung < age),
            }
    }
}
