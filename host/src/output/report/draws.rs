//! The trace and density plots of `wearout sample`, on a page that needs nothing else.

use maud::{Markup, html};

use crate::compute::monte_carlo::Sorted;
use crate::compute::sample::{FIELDS, Parameter, Sample, column};
use crate::output::plot::{Chart, Ink, page};
use crate::output::text::DRAWS_LEGEND;

/// Chains past the fourth share these, and stay out of the legend.
const INKS: [Ink; 4] = [Ink::Blue, Ink::Orange, Ink::Green, Ink::Grey];

/// Of all the chains together.
const TRACE_POINTS: usize = 1000;
const BINS: usize = 30;

/// A parameter is drawn as its logarithm if its interval spans more than this factor.
const WIDEST_RATIO: f64 = 30.0;

impl Sample {
    pub(crate) fn html(&self) -> String {
        let summary = &self.summary;
        let body = html! {
            h1 { (summary.decision()) }
            p { (summary.source()) }
            @for warning in &summary.warnings {
                p.warning { (warning.message) " " code { (warning.code) } }
            }
            h2 { "The draws beside the grid" }
            (table(&summary.conclusion_rows()))
            h2 { "The parameters" }
            (table(&summary.parameter_rows()))
            p.note { (DRAWS_LEGEND) }
            h2 { "The chains" }
            div.charts {
                @for (index, label) in summary.labels().iter().enumerate() {
                    (self.figures(index, label))
                }
            }
        };
        page("Posterior draws", &body)
    }

    /// The trace and the density of the parameter with this `index`.
    fn figures(&self, index: usize, label: &str) -> Markup {
        let Parameter { low, high, .. } = self.summary.parameters[index];
        let is_shape = index == 0;
        let logarithmic = !is_shape && high > WIDEST_RATIO * low;
        let place = |value: f64| if logarithmic { value.log10() } else { value };
        let axis = if logarithmic {
            format!("log₁₀ of {label}")
        } else {
            label.to_owned()
        };
        let values = column(&self.chains, |draw| place(FIELDS[index].1(draw)));
        let sorted = Sorted::new(&values);
        let range = (sorted.quantile(0.001), sorted.quantile(0.999));
        let stride = values.len().div_ceil(TRACE_POINTS);

        let mut trace = Chart::new("draw", &axis);
        let mut density = Chart::new(&axis, "density");
        if range.0 < range.1 {
            density = density.x_range(range.0..range.1);
        }
        density = density.span("95% interval", Ink::Grey, place(low)..place(high));
        let chains = values.chunks(values.len() / self.chains.len());
        for ((number, chain), &ink) in (1..).zip(chains).zip(INKS.iter().cycle()) {
            let name = (number <= INKS.len()).then(|| format!("chain {number}"));
            let name = name.unwrap_or_default();
            let points = (1_u32..).map(f64::from).zip(chain.iter().copied());
            trace = trace.line(&name, ink, points.step_by(stride));
            density = density.line(&name, ink, histogram(chain, range));
        }
        if is_shape {
            density = density.dashed("grid", Ink::Grey, self.grid_density.iter().copied());
        }
        let mut caption = "Chains that have mixed fill one band, with no trend.".to_owned();
        if stride > 1 {
            caption += &format!(" One draw in {stride} is shown.");
        }
        html! {
            (trace.figure(&format!("Trace of {label}"), &caption))
            (density.figure(&format!("Density of {label}"), "The chains should agree."))
        }
    }
}

/// The density of `values` at the middle of each bin between `least` and `most`.
fn histogram(values: &[f64], (least, most): (f64, f64)) -> impl Iterator<Item = (f64, f64)> {
    let (mut heights, width) = ([0.0; BINS], (most - least) / BINS as f64);
    for &value in values {
        if (least..=most).contains(&value) {
            let bin = ((value - least) / width) as usize;
            heights[bin.min(BINS - 1)] += 1.0 / (width * values.len() as f64);
        }
    }
    let middles = (0..BINS).map(move |bin| least + width * (bin as f64 + 0.5));
    middles.zip(heights)
}

/// The first of `rows` is the header.
fn table(rows: &[Vec<String>]) -> Markup {
    html! {
        div.scroll { table {
            @for (index, row) in rows.iter().enumerate() {
                tr { @for cell in row {
                    @if index == 0 { th { (cell) } } @else { td { (cell) } }
                } }
            }
        } }
    }
}
