//! The warnings that only a part or a discount can bring.

use super::Trust;
use crate::compute::analysis::Analysis;
use crate::figure::{counted, figure, interest, span};

/// Parts count as changed early once this many were taken out unfailed, and this many for each failure.
const LEAST_UNFAILED: u32 = 5;
const UNFAILED_PER_FAILURE: u32 = 4;
/// A best age that could be this many times the advised one is worth finding out about.
const MUCH_LATER: f64 = 1.5;
/// A discount that leaves less than e^−10 of a cost's worth within one life is surely a slip.
const STEEPEST_DISCOUNT: f64 = 10.0;

pub(super) fn poor_fit(trust: &Trust) -> Option<String> {
    trust.lives.as_ref()?.weibull_fit?.is_alarming().then(|| {
        "The lives do not follow one Weibull distribution, as the advice assumes; the report's \
         Weibull plot bends where they depart from it. Common causes are early faults, parts from \
         several makers, and mixed failure modes: set failures.run_in, or analyse each kind apart."
            .to_owned()
    })
}

pub(super) fn changed_early(analysis: &Analysis<'_>, trust: &Trust) -> Option<String> {
    let (unfailed, failures) = (
        trust.lives.as_ref()?.replaced_unfailed,
        analysis.evidence.failures(),
    );
    let (advised, latest) = (
        analysis.plan.replace_at_age()?,
        trust.replace_at_age_interval()?.high(),
    );
    let is_early = unfailed >= LEAST_UNFAILED.max(UNFAILED_PER_FAILURE.saturating_mul(failures));
    (is_early && latest >= MUCH_LATER * advised).then(|| {
        let could = match latest {
            f64::INFINITY => "Running them to failure could be best".to_owned(),
            _ => format!(
                "The best age could be as late as {}",
                span(analysis.config, latest)
            ),
        };
        format!(
            "A part that is changed before it fails says little about how long it would have \
             lasted, and the log has {} like that against {}. {could}, and following this advice \
             will be slow to show it. Let a few parts run longer where a failure does the least \
             harm.",
            counted(unfailed, "part"),
            counted(failures, "failure"),
        )
    })
}

pub(super) fn steep_discount(analysis: &Analysis<'_>) -> Option<String> {
    let (config, prior) = (analysis.config, analysis.config.prior());
    let discount = config.policy().discount()?;
    let stated = prior.guess().map(|guess| guess.reference_age);
    let stated = stated.or(prior.known_process().map(|process| process.scale()));
    let life = analysis.evidence.oldest_age().max(stated.unwrap_or(0.0));
    if discount.rate() >= 1.0 {
        return Some(format!(
            "discount.rate is {}, which is {:.0}% interest. If you meant {0}%, write {}.",
            figure(discount.rate()),
            100.0 * discount.rate(),
            figure(discount.rate() / 100.0)
        ));
    }
    (discount.continuous_rate() * life > STEEPEST_DISCOUNT).then(|| {
        format!(
            "With a discount of {}, a cost at age {} counts for next to nothing, so the plan hardly \
             looks ahead. If the rate is yearly, set discount.per to the age that a unit gains in a \
             year.",
            interest(config, discount),
            span(config, life)
        )
    })
}
