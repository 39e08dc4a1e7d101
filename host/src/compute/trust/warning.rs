//! Reasons for doubt in plain words, each with what to do about it.

use serde::Serialize;

use super::best_age::{STEEPEST, without_steepest};
use super::conflict::Agreement;
use super::early_failure;
use super::grid::{self, Edge};
use super::part_warnings;
use super::shape::Shapes;
use super::variation;
use super::{Trust, log_warnings};
use crate::compute::analysis::Analysis;
use crate::figure::{chance, counted, figure, per_time, span};
use crate::input::config::{MAX_CELLS, Variation};
use crate::input::log::quoted;

/// A reason to doubt an answer, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Warning {
    code: &'static str,
    message: String,
    /// Whether it is about the files as a whole, and so the same for every group.
    #[serde(skip)]
    is_general: bool,
}

impl Warning {
    /// Adds one about the files as a whole. A code stands only once, so its messages are joined.
    pub(crate) fn add_general(all: &mut Vec<Self>, code: &'static str, message: String) {
        match all.iter_mut().find(|warning| warning.code == code) {
            Some(warning) => warning.message += &format!("\n{message}"),
            None => all.push(Self {
                code,
                message,
                is_general: true,
            }),
        }
    }

    pub(crate) fn is_general(&self) -> bool {
        self.is_general
    }

    /// A name that stays the same in every version, such as `weak-evidence`.
    pub fn code(&self) -> &str {
        self.code
    }

    /// The reason and the remedy, in plain words.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// The warnings that apply: those about the log first, then the model, then the plan.
pub(crate) fn warnings(analysis: &Analysis<'_>, trust: &Trust) -> Vec<Warning> {
    let messages = [
        ("no-end-row", no_end_row(analysis)),
        (
            "early-failure",
            early_failure::warning(analysis, trust.fit()),
        ),
        ("repairs-renew", repairs_renew(trust)),
        (
            "poor-fit",
            poor_fit(trust).or_else(|| part_warnings::poor_fit(trust)),
        ),
        ("units-differ", units_differ(analysis, trust)),
        (
            "variation-at-limit",
            variation::at_limit(trust.variation_interval),
        ),
        ("prior-conflict", prior_conflict(analysis, trust)),
        ("shape-at-edge", shape_at_edge(analysis, trust)),
        ("coarse-grid", coarse_grid(analysis, trust)),
        ("weak-evidence", weak_evidence(analysis)),
        (
            "changed-early",
            part_warnings::changed_early(analysis, trust),
        ),
        ("extrapolated", extrapolated(analysis)),
        ("tail-driven", tail_driven(analysis)),
        ("steep-discount", part_warnings::steep_discount(analysis)),
        ("max-periods", max_periods(analysis)),
        ("cheaper-under-warranty", cheaper_under_warranty(analysis)),
    ];
    let warning = |(code, message): (_, Option<_>)| {
        Some(Warning {
            code,
            message: message?,
            is_general: false,
        })
    };
    let mut warnings = log_warnings(analysis.log);
    warnings.extend(messages.into_iter().filter_map(warning));
    warnings
}

fn cheaper_under_warranty(analysis: &Analysis<'_>) -> Option<String> {
    let outside = analysis.config.policy().costs().failure();
    let covered = analysis.config.policy().warranty()?.failure_cost();
    (outside > 0.0 && covered == 0.0).then(|| {
        format!(
            "A failure costs you {} besides its repair, but nothing under warranty, as if the maker \
             paid for that too. This makes the warranty look better than it may be. Unless the \
             maker does pay, set warranty.failure_cost as well.",
            figure(outside)
        )
    })
}

fn no_end_row(analysis: &Analysis<'_>) -> Option<String> {
    let mut units = analysis.log.units_without_end();
    let first = quoted(units.next()?.name());
    let who = match units.count() as u64 {
        0 => format!("Unit {first} has no end row, so its"),
        more => format!(
            "Unit {first} and {} have no end row, so their",
            counted(more, "other")
        ),
    };
    Some(format!(
        "{who} observation was taken to end at the last event. Time run since then is missing, \
         which makes wear look worse than it is. {}",
        analysis.log.end_remedy()
    ))
}

fn repairs_renew(trust: &Trust) -> Option<String> {
    let test = trust.minimal_repair.filter(|test| test.is_alarming())?;
    Some(format!(
        "The failures are too regular for repairs that leave a unit as it was, as the advice \
         assumes. They fit better if a repair takes about {:.0}% off the unit's age. If a failed \
         unit is in fact replaced or made as good as new, set on_failure = \"replace\". If the log's failures are \
         planned work, mark those rows as maintenance. Otherwise, do not rely on this advice.",
        100.0 * test.restoration
    ))
}

fn poor_fit(trust: &Trust) -> Option<String> {
    trust.power_law?.is_alarming().then(|| {
        "The failures do not follow one smooth power of age, as the advice assumes; the report's \
         chart of cumulative failures shows where. Common causes are early faults, an overhaul \
         that is not logged, and mixed failure modes: log the overhaul, begin with a start row \
         after running-in, or analyse each mode apart."
            .to_owned()
    })
}

fn units_differ(analysis: &Analysis<'_>, trust: &Trust) -> Option<String> {
    let spread = trust.one_rate.as_ref().filter(|s| s.is_alarming())?;
    match analysis.config.variation() {
        None | Some(Variation::Given(0.0)) => {}
        Some(Variation::Learn) => return None,
        Some(Variation::Given(given)) => return variation::understated(analysis, given),
    }
    let how = match &spread.outlier {
        Some(worst) => format!(
            "unit {} had {} where its share would be {}",
            quoted(&worst.unit),
            counted(worst.failures, "failure"),
            figure(worst.expected_failures)
        ),
        None => format!(
            "their rates vary by about {:.0}% beyond chance",
            100.0 * spread.variation
        ),
    };
    Some(format!(
        "The units do not all fail at one rate: {how}. The advice is for an average unit, and the \
         differences can pass for wear or hide it. Set fleet.variation = \"learn\" to give each unit \
         its own rate and plan, and inspect the worst units."
    ))
}

fn prior_conflict(analysis: &Analysis<'_>, trust: &Trust) -> Option<String> {
    let rate = trust.prior_rate.filter(Agreement::is_alarming).map(|rate| {
        let (seen, expected) = (counted(rate.observed as u64, "failure"), rate.expected);
        format!("{seen} where the prior expects about {}", figure(expected))
    });
    let shape = trust.prior_shape.filter(Agreement::is_alarming).map(|s| {
        let (seen, expected) = (figure(s.observed), figure(s.expected));
        format!("a shape of {seen} where the prior expects about {expected}")
    });
    let remedy = match (is_known(analysis), &rate, &shape) {
        (_, None, None) => return None,
        (true, ..) => "correct prior.scale and prior.shape, or use a prior that learns",
        (_, Some(_), None) => "correct prior.expected_failures or lower prior.strength",
        (_, None, Some(_)) => "widen the prior's range of shapes, or lower shape_c and shape_d",
        _ => "correct the prior or make it weaker",
    };
    let findings: Vec<_> = rate.into_iter().chain(shape).collect();
    Some(format!(
        "The log contradicts the prior: it shows {}. Check that both use the same unit of time; \
         if so, {remedy}.",
        findings.join(", and ")
    ))
}

fn shape_at_edge(analysis: &Analysis<'_>, trust: &Trust) -> Option<String> {
    if is_known(analysis) {
        return None;
    }
    let (belief, fit) = (Shapes::believed(analysis), trust.fit());
    let prior = Shapes::prior(analysis.config.prior())?;
    let (end, limit, remedy) = match grid::edge(&belief, &prior, fit.as_ref())? {
        Edge::Low => ("lower", belief.grid.shape_min(), "Lower prior.shape_min"),
        Edge::High => ("upper", belief.grid.shape_max(), "Raise prior.shape_max"),
    };
    Some(format!(
        "The shape presses against the {end} end of its range, {}, so that limit sways the advice. \
         {remedy}, unless you are sure of it.",
        figure(limit)
    ))
}

fn coarse_grid(analysis: &Analysis<'_>, trust: &Trust) -> Option<String> {
    let belief = Shapes::believed(analysis);
    grid::is_coarse(&belief, analysis.belief.shape_mean()).then(|| {
        let (step, cells) = (belief.step(), f64::from(belief.grid.cells()));
        let error = trust.fit().map(|fit| fit.shape_standard_error);
        let wanted = (cells * step / error.unwrap_or(step)).max(4.0 * cells);
        let remedy = match (wanted as usize).min(MAX_CELLS).next_power_of_two() {
            // Only the most cells or a controller's own grid holds the choice back.
            _ if analysis.config.chooses_cells() => "Narrow".to_owned(),
            more if more as f64 > cells => {
                format!("Raise prior.cells to {more}, set it to \"auto\", or narrow")
            }
            _ => "Narrow".to_owned(),
        };
        format!(
            "The belief about the shape sits in one or two cells of its grid, each {} wide, so the \
             shape is rounded to a cell. {remedy} the range from shape_min to shape_max.",
            figure(step)
        )
    })
}

fn weak_evidence(analysis: &Analysis<'_>) -> Option<String> {
    analysis.plan.replace_at_age()?;
    let wear_out = analysis.belief.wear_out_probability();
    (wear_out < 0.9).then(|| {
        format!(
            "Wear-out is not established: its probability is {}, and without it a new unit fails \
             no less often than an old one. Treat the age as a time to review, and keep logging.",
            chance(wear_out)
        )
    })
}

/// With no age observed there is nothing to extrapolate from: the answer is the prior's alone.
fn extrapolated(analysis: &Analysis<'_>) -> Option<String> {
    let oldest = analysis.evidence.oldest_age();
    (oldest > 0.0 && analysis.plan.replace_at_age()? > 2.0 * oldest).then(|| {
        format!(
            "The advised age is over twice the oldest age observed, {}. Other kinds of wear may \
             set in before it. Ask again as the units grow older.",
            span(analysis.config, oldest)
        )
    })
}

fn tail_driven(analysis: &Analysis<'_>) -> Option<String> {
    let without = without_steepest(analysis)?;
    (without < 0.8 * analysis.plan.cost_rate()).then(|| {
        format!(
            "The cost hangs on an unlikely case: without the steepest {} of the shapes, this plan \
             would cost {} {}. If wear that steep is impossible, lower prior.shape_max; otherwise \
             keep logging, above all on old units.",
            chance(STEEPEST),
            figure(without),
            per_time(analysis.config)
        )
    })
}

fn max_periods(analysis: &Analysis<'_>) -> Option<String> {
    analysis.plan.is_at_max_periods().then(|| {
        "The plan has as many periods as maintenance.max_periods allows. Raise it to see whether \
         more maintenance pays."
            .to_owned()
    })
}

fn is_known(analysis: &Analysis<'_>) -> bool {
    analysis.config.prior().known_process().is_some()
}
