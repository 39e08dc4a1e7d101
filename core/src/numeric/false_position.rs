//! Root finding for a smooth function, in fewer calls than bisection takes.

use super::real::Real;

const MAX_STEPS: u32 = 16;

/// Finds where `f` rises through 0, between `low` and `high`. Each of those is a point and the value
/// of `f` there, which must be negative at the first and positive at the second.
///
/// This is false position with the correction of Anderson and Björck. It stops when a step would be
/// shorter than `tolerance`, and gives the last point at which it called `f`. It usually calls `f`
/// 3 or 4 times in `f32`. It gives `None` after 16 calls, or if a value is not finite.
pub(crate) fn false_position<F: Real>(
    mut f: impl FnMut(F) -> F,
    low: (F, F),
    high: (F, F),
    tolerance: F,
) -> Option<F> {
    // The root lies between the latest point and the other one.
    let (mut other, mut latest) = (low, high);
    for step in 0..MAX_STEPS {
        let change = (other.0 - latest.0) * (latest.1 / (latest.1 - other.1));
        if step > 0 && change.abs() <= tolerance {
            return Some(latest.0);
        }
        let x = latest.0 + change;
        let value = Some(x)
            .filter(|x| x.is_finite())
            .map(&mut f)
            .filter(|value| value.is_finite())?;
        if (value > F::ZERO) == (latest.1 > F::ZERO) {
            // The other end has stayed, and would slow every later step unless it counted for less.
            let share = F::ONE - value / latest.1;
            other.1 *= if share > F::ZERO { share } else { F::of(0.5) };
        } else {
            other = latest;
        }
        latest = (x, value);
    }
    None
}
