//! Whether to trust the answer.

use serde::Serialize;

use crate::analysis::Analysis;
use crate::figure::chance;

/// A reason to doubt an answer, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Warning {
    code: &'static str,
    message: String,
}

impl Warning {
    /// A name that stays the same in every version, such as `weak-evidence`.
    pub fn code(&self) -> &str {
        self.code
    }

    /// The reason and the remedy, in plain words.
    pub fn message(&self) -> &str {
        &self.message
    }
}

pub(crate) fn warnings(analysis: &Analysis<'_>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let mut warn = |code, message| warnings.push(Warning { code, message });
    let wear_out = analysis.belief.wear_out_probability();
    if analysis.plan.replace_at_age().is_some() && wear_out < 0.9 {
        let chance = chance(wear_out);
        warn(
            "weak-evidence",
            format!(
                "There is little sign of wear-out: its probability is {chance}. Treat the age as a date for review, and keep logging."
            ),
        );
    }
    if analysis.plan.is_at_max_periods() {
        warn("max-periods", "The plan has as many periods as maintenance.max_periods allows. Raise it to see whether more maintenance pays.".to_owned());
    }
    if analysis.log.units_without_end().next().is_some() {
        warn("no-end-row", "A unit was taken to be observed only until its last failure. Add an end row at its present age.".to_owned());
    }
    if let Some((_, place)) = analysis.log.dead_on_arrival() {
        warn(
            "dead-on-arrival",
            format!("A failure at age 0 was left out ({place})."),
        );
    }
    warnings
}
