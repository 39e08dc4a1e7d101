//! A chart to SVG, by plotters.

use std::ops::Range;

use plotters::prelude::*;

use super::axis::Axis;
use super::chart::{Chart, Layer, Mark};

/// Plotters rounds to whole units, so it gets this many to the pixel, which keeps curves smooth.
const FINE: u32 = 4;
/// In pixels: small enough to read on a telephone. A wider page scales it up.
const SIZE: (u32, u32) = (430, 260);

type Point = (f64, f64);

/// The ranges of the two axes, neither of them empty.
pub(super) fn axes(chart: &Chart) -> (Range<f64>, Range<f64>) {
    let data = chart
        .layers
        .iter()
        .filter(|layer| !matches!(layer.mark, Mark::Span | Mark::Rule))
        .flat_map(|layer| &layer.points);
    (
        axis(chart.x_range.clone(), data.clone().map(|p| p.0), 0.0),
        axis(chart.y_range.clone(), data.map(|p| p.1), 0.05),
    )
}

fn axis(fixed: Option<Range<f64>>, values: impl Iterator<Item = f64>, margin: f64) -> Range<f64> {
    let Range { start, end } = fixed.unwrap_or_else(|| {
        let (low, high) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        let room = margin * (high - low);
        let floor = if low >= 0.0 { 0.0 } else { f64::MIN };
        (low - room).max(floor)..high + room
    });
    if !(end - start).is_finite() || end.abs().max(start.abs()) < 1e-200 {
        0.0..1.0
    } else if end - start > 1e-9 * end.abs() {
        start..end
    } else {
        start - 0.1 * start.abs()..start + 0.1 * start.abs()
    }
}

/// The parts of `layer` that lie within the axes.
pub(super) fn pieces(layer: &Layer, x: &Range<f64>, y: &Range<f64>) -> Vec<Vec<Point>> {
    let clamp = |(px, py): Point| (px.clamp(x.start, x.end), py.clamp(y.start, y.end));
    let mut pieces = match (layer.mark, &layer.points[..]) {
        (Mark::Line | Mark::Dashed, points) => clipped(points, x, y),
        (Mark::Area, points) => vec![points.iter().copied().map(clamp).collect()],
        (Mark::Dots, points) => vec![points.iter().copied().filter(|&p| clamp(p) == p).collect()],
        (Mark::Span, &[(from, _), (to, _)]) if from < x.end && to > x.start => {
            let corners = [(from, y.start), (to, y.start), (to, y.end), (from, y.end)];
            vec![corners.map(clamp).to_vec()]
        }
        (Mark::Rule, &[(at, _)]) if x.contains(&at) => vec![vec![(at, y.start), (at, y.end)]],
        _ => Vec::new(),
    };
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// Cuts a path at the axes. Plotters would instead run it along them.
fn clipped(points: &[Point], x: &Range<f64>, y: &Range<f64>) -> Vec<Vec<Point>> {
    let mut pieces = Vec::<Vec<Point>>::new();
    let mut joined = false;
    for &[from, to] in points.array_windows() {
        let inside = |from: f64, to: f64, axis: &Range<f64>| {
            if from == to {
                let within = (axis.start..=axis.end).contains(&from);
                return (0.0, if within { 1.0 } else { -1.0 });
            }
            let [a, b] = [axis.start, axis.end].map(|edge| (edge - from) / (to - from));
            (a.min(b).max(0.0), a.max(b).min(1.0))
        };
        let (across, up) = (inside(from.0, to.0, x), inside(from.1, to.1, y));
        let (enter, leave) = (f64::max(across.0, up.0), f64::min(across.1, up.1));
        let at = |t: f64| (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1));
        match pieces.last_mut() {
            _ if enter > leave => {}
            Some(piece) if joined => piece.push(at(leave)),
            _ => pieces.push(vec![at(enter), at(leave)]),
        }
        joined = enter <= leave && leave == 1.0;
    }
    pieces
}

/// A tick's label, with no more digits than tell it from its neighbours.
fn tick(value: f64, axis: &Range<f64>) -> String {
    let size = axis.start.abs().max(axis.end.abs());
    let place = ((axis.end - axis.start) / 20.0).log10().floor();
    let rounded: f64 = if place < 0.0 {
        let decimals = -place as usize;
        format!("{value:.decimals$}").parse().unwrap_or(value)
    } else {
        format!("{value:.11e}").parse().unwrap_or(value)
    };
    match rounded {
        0.0 => "0".to_owned(),
        _ if (1e-3..1e6).contains(&size) => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

pub(super) fn svg(chart: &Chart, x: &Range<f64>, y: &Range<f64>) -> Result<String, String> {
    let mut svg = String::new();
    let backend = SVGBackend::with_string(&mut svg, (SIZE.0 * FINE, SIZE.1 * FINE));
    draw(chart, x, y, backend).map_err(|cause| cause.to_string())?;
    Ok(svg)
}

fn draw(
    chart: &Chart,
    x: &Range<f64>,
    y: &Range<f64>,
    backend: SVGBackend<'_>,
) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let area = backend.into_drawing_area();
    let [across, up] = [(x, &chart.x_ticks), (y, &chart.y_ticks)].map(|(range, ticks)| Axis {
        range: range.clone(),
        ticks,
    });
    let label = |axis: &Axis<'_>, value| {
        axis.label(value)
            .unwrap_or_else(|| tick(value, &axis.range))
    };
    let widest = up
        .key_points(6)
        .into_iter()
        .map(|value| label(&up, value).len() as u32)
        .fold(3, u32::max);
    let mut plot = ChartBuilder::on(&area)
        .margin_top(8 * FINE)
        .margin_right(25 * FINE)
        .x_label_area_size(40 * FINE)
        .y_label_area_size((27 + 7 * widest) * FINE)
        .build_cartesian_2d(across.clone(), up.clone())?;
    let text = ("sans-serif", 15 * FINE)
        .into_font()
        .color(&RGBColor(0x55, 0x61, 0x6d));
    plot.configure_mesh()
        .x_labels(7)
        .y_labels(6)
        .max_light_lines(0)
        .bold_line_style(RGBColor(0xe8, 0xeb, 0xee).stroke_width(FINE))
        .axis_style(RGBColor(0x9a, 0xa4, 0xae).stroke_width(FINE))
        .set_all_tick_mark_size(3 * FINE)
        .label_style(text.clone())
        .axis_desc_style(text)
        .x_label_formatter(&|&value| label(&across, value))
        .y_label_formatter(&|&value| label(&up, value))
        .x_desc(&chart.x_label)
        .y_desc(&chart.y_label)
        .draw()?;
    for layer in &chart.layers {
        let [red, green, blue] = layer.ink.rgb();
        let ink = RGBColor(red, green, blue);
        for piece in pieces(layer, x, y) {
            match layer.mark {
                Mark::Line => {
                    // A dense line, such as a sampler's trace, would be a blot at full width.
                    let width = if piece.len() > 600 { 3 } else { 7 };
                    plot.draw_series(LineSeries::new(piece, ink.stroke_width(width)))?
                }
                Mark::Dashed | Mark::Rule => {
                    let style = ink.stroke_width(5);
                    plot.draw_series(DashedLineSeries::new(piece, 5 * FINE, 4 * FINE, style))?
                }
                Mark::Area | Mark::Span => {
                    plot.draw_series([Polygon::new(piece, ink.mix(0.16))])?
                }
                Mark::Dots => {
                    let dot = |at| Circle::new(at, 4 * FINE, ink.filled());
                    plot.draw_series(piece.into_iter().map(dot))?
                }
            };
        }
    }
    area.present()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cuts_a_path_where_it_leaves_the_axes() {
        let path = [(0.0, 0.0), (2.0, 4.0), (3.0, 4.0), (5.0, 0.0), (6.0, 0.0)];
        assert_eq!(
            clipped(&path, &(0.0..8.0), &(0.0..2.0)),
            [
                vec![(0.0, 0.0), (1.0, 2.0)],
                vec![(4.0, 2.0), (5.0, 0.0), (6.0, 0.0)]
            ]
        );
    }

    #[test]
    fn ticks_show_no_rounding_error() {
        assert_eq!(tick(0.1 + 0.2, &(0.0..1.0)), "0.3");
        assert_eq!(tick(2.0005, &(2.0..2.002)), "2.0005");
        assert_eq!(tick(-1e-17, &(-1.0..1.0)), "0");
        assert_eq!(tick(2.5e7, &(0.0..1e8)), "2.5e7");
    }

    #[test]
    fn an_axis_is_never_empty() {
        assert_eq!(axis(None, [].into_iter(), 0.05), 0.0..1.0);
        assert_eq!(axis(None, [10.0].into_iter(), 0.05), 9.0..11.0);
    }
}
