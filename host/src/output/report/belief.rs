//! What was learned: the failures against the fitted curve, and the shape before and after.

use maud::Markup;

use super::{evenly, timed};
use crate::compute::analysis::Analysis;
use crate::compute::trust::{Expected, LEVEL, Shapes, Trust};
use crate::figure::chance;
use crate::output::plot::{Chart, Ink};

const STEPS: u32 = 200;
/// The standard errors on each side of a 90% interval.
const REACH: f64 = 1.645;

/// Observed against fitted cumulative failures or, with none observed, those to expect.
pub(super) fn failures(analysis: &Analysis<'_>, trust: &Trust) -> Option<Markup> {
    let (belief, steps) = (&analysis.belief, &trust.mean_cumulative);
    let believed = |age| belief.expected_failures(age).ok();
    let chart = Chart::new(timed(analysis.config, "age"), "failures per unit");
    if steps.is_empty() {
        let ages = evenly(0.0, analysis.plan.schedule().age(), STEPS);
        let points = ages.filter_map(|age| Some((age, believed(age)?)));
        return Some(chart.line("expected", Ink::Blue, points).figure(
            "Cumulative failures",
            "No failure is logged. These are the failures to expect without maintenance.",
        ));
    }

    let oldest = analysis.evidence.oldest_age();
    // The interval is symmetric in the logarithm, so that it stays above 0.
    let (mut band, mut observed) = (Vec::new(), vec![(0.0, 0.0)]);
    let ends = steps.iter().skip(1).map(|step| step.age).chain([oldest]);
    for (step, end) in steps.iter().zip(ends) {
        let factor = (REACH * step.standard_error / step.failures.max(f64::MIN_POSITIVE)).exp();
        let before = observed[observed.len() - 1].1;
        observed.extend([(step.age, before), (step.age, step.failures)]);
        band.extend(
            [step.age, end].map(|age| (age, step.failures / factor, step.failures * factor)),
        );
    }
    observed.push((oldest, observed[observed.len() - 1].1));

    let ages: Vec<f64> = evenly(0.0, oldest, STEPS).collect();
    let expected = Expected::new(analysis, &ages);
    let fitted = expected.believed();
    let likeliest = trust
        .maximum_likelihood()
        .and_then(|fit| expected.curve(fit.shape(), |age| fit.cumulative_hazard(age).ok()));
    let chart = chart
        .band("90% band", Ink::Grey, &band)
        .line("observed", Ink::Grey, observed)
        .dashed("without prior", Ink::Orange, likeliest.unwrap_or_default())
        .line("fitted", Ink::Blue, fitted.unwrap_or_default());
    let maintained = analysis.log.first_maintenance();
    let caption = format!(
        "The advice rests on the fitted curve{}, so that should follow the steps. A curve that \
         bends upward is wear-out.",
        maintained.map_or("", |_| ", which allows for the logged maintenance")
    );
    Some(chart.figure("Cumulative failures, observed and fitted", &caption))
}

/// The prior and the posterior of the shape, unless that is known.
pub(super) fn shape(analysis: &Analysis<'_>, trust: &Trust) -> Option<Markup> {
    let interval = trust.shape_interval()?;
    let prior = Shapes::prior(analysis.config.prior())?;
    let posterior = Shapes::believed(analysis);
    // A belief that would be a mere spike on the whole range gets a closer view.
    let reach = 12.0 * (interval.high() - interval.low());
    let from = (interval.low() - reach).max(prior.grid.shape_min());
    let to = (interval.high() + reach).min(prior.grid.shape_max());
    let density = |shapes: &Shapes| -> Vec<(f64, f64)> {
        let half = 0.5 * shapes.step();
        let cells = shapes
            .cells()
            .filter(|c| c.0 + half > from && c.0 - half < to);
        let top = |(shape, p): (f64, f64)| [-half, half].map(|x| (shape + x, p / shapes.step()));
        cells.flat_map(top).collect()
    };
    let (before, after) = (density(&prior), density(&posterior));
    let peak = |points: &[(f64, f64)]| points.iter().map(|p| p.1).fold(0.0, f64::max);
    let inside =
        |&(shape, top): &(f64, f64)| (shape.clamp(interval.low(), interval.high()), 0.0, top);
    let inside: Vec<_> = after.iter().map(inside).collect();
    let chart = Chart::new("Weibull shape", "probability density")
        .x_range(from..to)
        .y_range(0.0..1.08 * peak(&before).clamp(peak(&after), 2.0 * peak(&after)))
        .line("prior", Ink::Grey, before)
        .line("posterior", Ink::Blue, after)
        .band(&format!("{} interval", chance(LEVEL)), Ink::Blue, &inside)
        .rule("no wear", Ink::Orange, 1.0);
    Some(chart.figure(
        "The shape, before and after the log",
        "Above 1, failures come faster with age. Each step is a cell of the prior's grid.",
    ))
}
