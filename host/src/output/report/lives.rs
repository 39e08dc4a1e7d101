//! The pictures that suit parts: survival against the fit, and the Weibull probability plot.

use maud::{Markup, html};

use super::{evenly, timed};
use crate::compute::analysis::Analysis;
use crate::compute::trust::{PartLives, Trust};
use crate::figure::{figure, span};
use crate::output::plot::{Chart, Ink, Tick};

const STEPS: u32 = 200;
/// The standard errors on each side of a 90% interval.
const REACH: f64 = 1.645;
/// The percentages that may label the Weibull plot.
const PERCENTAGES: [f64; 13] = [
    1e-5, 1e-4, 0.001, 0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 63.2, 90.0, 99.9,
];

/// A part's lives, with what the belief and the fit make of them.
struct Pictures<'a> {
    analysis: &'a Analysis<'a>,
    trust: &'a Trust,
    lives: &'a PartLives,
    /// The fitted share of parts that reach the age from which they were observed.
    entering: f64,
}

/// `None` unless the answer is for a part.
pub(super) fn figures(analysis: &Analysis<'_>, trust: &Trust) -> Option<Markup> {
    let lives = trust.lives.as_ref()?;
    let failed = analysis
        .belief
        .failure_probability(lives.kaplan_meier.from_age);
    let pictures = Pictures {
        analysis,
        trust,
        lives,
        entering: 1.0 - failed.ok()?,
    };
    Some(html! { (pictures.survival()) (pictures.weibull_plot().unwrap_or_default()) })
}

impl Pictures<'_> {
    fn believed(&self, age: f64) -> Option<f64> {
        Some(1.0 - self.analysis.belief.failure_probability(age).ok()?)
    }

    fn likeliest(&self, age: f64) -> Option<f64> {
        self.trust.maximum_likelihood()?.survival(age).ok()
    }

    /// What a caption adds if no part was observed from new.
    fn late_entry(&self) -> String {
        match self.lives.kaplan_meier.from_age {
            0.0 => String::new(),
            age => format!(
                " The observed lives begin at age {}, where they are joined to the fit.",
                span(self.analysis.config, age)
            ),
        }
    }

    fn survival(&self) -> Markup {
        let (analysis, estimate) = (self.analysis, &self.lives.kaplan_meier);
        let (oldest, advised) = (
            analysis.evidence.oldest_age(),
            analysis.plan.replace_at_age(),
        );
        let typical = if estimate.steps.is_empty() {
            self.lives.median_life.map(|age| 2.0 * age)
        } else {
            None
        };
        let last = [advised.map(|age| 1.2 * age), typical]
            .into_iter()
            .flatten();
        let last = last
            .fold(1.1 * oldest, f64::max)
            .min(analysis.plan.max_age().max(oldest));
        let curve = |survival: &dyn Fn(f64) -> Option<f64>| -> Vec<_> {
            let point = |age| Some((age, 100.0 * survival(age)?));
            evenly(0.0, last, STEPS).filter_map(point).collect()
        };

        let percent = 100.0 * self.entering;
        let (mut band, mut observed) = (Vec::new(), vec![(estimate.from_age, percent)]);
        let ends = estimate
            .steps
            .iter()
            .skip(1)
            .map(|step| step.age)
            .chain([oldest]);
        for (step, end) in estimate.steps.iter().zip(ends) {
            let before = observed[observed.len() - 1].1;
            let after = percent * step.survival;
            observed.extend([(step.age, before), (step.age, after), (end, after)]);
            // The interval is symmetric in ln(−ln S), so that it stays between 0 and 1.
            let power = (REACH * step.standard_error / (step.survival * -step.survival.ln())).exp();
            let [low, high] = [power, power.recip()].map(|p| percent * step.survival.powf(p));
            band.extend([step.age, end].map(|age| (age, low, high)));
        }
        let chart = Chart::new(timed(analysis.config, "age"), "parts surviving (%)")
            .x_range(0.0..last)
            .y_range(0.0..103.0)
            .band("90% band", Ink::Grey, &band)
            .line("Kaplan–Meier", Ink::Grey, observed)
            .dashed(
                "without prior",
                Ink::Orange,
                curve(&|age| self.likeliest(age)),
            )
            .line("fitted", Ink::Blue, curve(&|age| self.believed(age)))
            .rule("advised age", Ink::Green, advised.unwrap_or(f64::NAN));
        if estimate.steps.is_empty() {
            return chart.figure(
                "Survival",
                "No failure is logged. This is the share of new parts that is expected to reach each age.",
            );
        }
        let caption = format!(
            "The advice rests on the fitted curve, so that should follow the steps. A part counts \
             only at the ages at which it was observed.{}{}",
            self.late_entry(),
            if analysis.config.units_differ() {
                " The steps are of all units and the curve is an average one's, so the steps spread wider."
            } else {
                ""
            }
        );
        chart.figure("Survival, observed and fitted", &caption)
    }

    /// `None` without a failure to plot.
    fn weibull_plot(&self) -> Option<Markup> {
        let steps = &self.lives.kaplan_meier.steps;
        let place = |age: f64, survival: f64| (age.ln(), (-survival.ln()).ln());
        let points: Vec<_> = (steps.iter())
            .map(|step| place(step.age, self.entering * step.middle))
            .collect();
        let b10 = self.lives.b10_life.map(|age| place(age, 0.9));
        let (first, last) = (*points.first()?, *points.last()?);
        let (b10_x, b10_y) = b10.unwrap_or(first);
        let x = first.0.min(b10_x) - 0.3..last.0.max(b10_x) + 0.3;
        let y = first.1.min(b10_y) - 0.5..last.1.max(b10_y) + 0.7;
        let curve = |survival: &dyn Fn(f64) -> Option<f64>| -> Vec<_> {
            let point = |log: f64| Some(place(log.exp(), survival(log.exp())?));
            evenly(x.start, x.end, STEPS).filter_map(point).collect()
        };
        let percentages = PERCENTAGES.map(|percent| Tick {
            place: place(1.0, 1.0 - percent / 100.0).1,
            label: percent.to_string(),
        });
        let chart = Chart::new(timed(self.analysis.config, "age"), "parts failed (%)")
            .dashed(
                "without prior",
                Ink::Orange,
                curve(&|age| self.likeliest(age)),
            )
            .line("fitted", Ink::Blue, curve(&|age| self.believed(age)))
            .dots("failures", Ink::Grey, points)
            .dots("B10 life", Ink::Green, b10)
            .x_ticks(round_ages(x.start, x.end))
            .y_ticks(percentages.into())
            .x_range(x)
            .y_range(y);
        let caption = format!(
            "On these axes a Weibull distribution is a straight line, and its slope is the shape. A \
             bend in the failures points to more than one cause.{}",
            self.late_entry()
        );
        Some(chart.figure("Weibull probability plot", &caption))
    }
}

/// Round ages for a logarithmic axis, as many as fit between the logarithms `from` and `to`.
fn round_ages(from: f64, to: f64) -> Vec<Tick> {
    let decades = (to - from) / std::f64::consts::LN_10;
    let digits: &[f64] = match decades {
        ..0.7 => &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0],
        ..2.2 => &[1.0, 2.0, 5.0],
        _ => &[1.0],
    };
    let powers = (-18..=18).step_by((decades / 6.0).ceil().max(1.0) as usize);
    let ages = powers.flat_map(|power| digits.iter().map(move |digit| digit * 10f64.powi(power)));
    let ticks = ages.map(|age| Tick {
        place: age.ln(),
        label: figure(age),
    });
    ticks.collect()
}
