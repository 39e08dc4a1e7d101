//! What a chart shows.

use std::ops::Range;

/// The colours, which stay apart under the common kinds of colour blindness.
#[derive(Clone, Copy)]
pub(crate) enum Ink {
    Blue,
    Orange,
    Green,
    Grey,
}

impl Ink {
    pub(super) fn rgb(self) -> [u8; 3] {
        match self {
            Self::Blue => [0x16, 0x66, 0xab],
            Self::Orange => [0xd5, 0x5e, 0x00],
            Self::Green => [0x00, 0x8f, 0x68],
            Self::Grey => [0x66, 0x70, 0x7a],
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Line,
    Dashed,
    /// The inside of a polygon.
    Area,
    Dots,
    /// The full height, between the first and the last point.
    Span,
    /// A vertical line through the point.
    Rule,
}

pub(super) struct Layer {
    pub(super) mark: Mark,
    pub(super) ink: Ink,
    pub(super) points: Vec<(f64, f64)>,
    pub(super) label: String,
}

/// A labelled place on an axis whose values are not its labels, such as a logarithmic one.
pub(crate) struct Tick {
    pub(crate) place: f64,
    pub(crate) label: String,
}

/// Layers on two linear axes, drawn in the order in which they are added.
///
/// A layer with an empty label stays out of the legend. Points that are not finite are left out.
pub(crate) struct Chart {
    pub(super) x_label: String,
    pub(super) y_label: String,
    pub(super) x_range: Option<Range<f64>>,
    pub(super) y_range: Option<Range<f64>>,
    pub(super) x_ticks: Vec<Tick>,
    pub(super) y_ticks: Vec<Tick>,
    pub(super) layers: Vec<Layer>,
}

/// Points as (x, y).
pub(crate) trait Points: IntoIterator<Item = (f64, f64)> {}

impl<T: IntoIterator<Item = (f64, f64)>> Points for T {}

impl Chart {
    /// An empty chart whose axes will fit its layers.
    pub(crate) fn new(x_label: impl Into<String>, y_label: impl Into<String>) -> Self {
        Self {
            x_label: x_label.into(),
            y_label: y_label.into(),
            x_range: None,
            y_range: None,
            x_ticks: Vec::new(),
            y_ticks: Vec::new(),
            layers: Vec::new(),
        }
    }

    /// Fixes the horizontal axis. Whatever lies outside is cut off.
    pub(crate) fn x_range(mut self, range: Range<f64>) -> Self {
        self.x_range = Some(range);
        self
    }

    /// Fixes the vertical axis. Whatever lies outside is cut off.
    pub(crate) fn y_range(mut self, range: Range<f64>) -> Self {
        self.y_range = Some(range);
        self
    }

    /// Labels the horizontal axis with `ticks`, from left to right, and not with its own values.
    pub(crate) fn x_ticks(mut self, ticks: Vec<Tick>) -> Self {
        self.x_ticks = ticks;
        self
    }

    /// The same for the vertical axis, from the bottom up.
    pub(crate) fn y_ticks(mut self, ticks: Vec<Tick>) -> Self {
        self.y_ticks = ticks;
        self
    }

    pub(crate) fn line(self, label: &str, ink: Ink, points: impl Points) -> Self {
        self.layer(Mark::Line, label, ink, points)
    }

    pub(crate) fn dashed(self, label: &str, ink: Ink, points: impl Points) -> Self {
        self.layer(Mark::Dashed, label, ink, points)
    }

    pub(crate) fn dots(self, label: &str, ink: Ink, points: impl Points) -> Self {
        self.layer(Mark::Dots, label, ink, points)
    }

    /// Shades between two curves, given as (x, low, high).
    pub(crate) fn band(self, label: &str, ink: Ink, points: &[(f64, f64, f64)]) -> Self {
        let out = points.iter().map(|&(x, low, _)| (x, low));
        let back = points.iter().rev().map(|&(x, _, high)| (x, high));
        self.layer(Mark::Area, label, ink, out.chain(back))
    }

    /// Shades a stretch of the horizontal axis.
    pub(crate) fn span(self, label: &str, ink: Ink, span: Range<f64>) -> Self {
        self.layer(Mark::Span, label, ink, [(span.start, 0.0), (span.end, 0.0)])
    }

    /// Marks a place on the horizontal axis with a dashed line, if the axis reaches it.
    pub(crate) fn rule(self, label: &str, ink: Ink, x: f64) -> Self {
        self.layer(Mark::Rule, label, ink, [(x, 0.0)])
    }

    fn layer(mut self, mark: Mark, label: &str, ink: Ink, points: impl Points) -> Self {
        let finite = |(x, y): &(f64, f64)| x.is_finite() && y.is_finite();
        self.layers.push(Layer {
            mark,
            ink,
            points: points.into_iter().filter(finite).collect(),
            label: label.to_owned(),
        });
        self
    }
}
