//! Smooth functions of the shape, tabulated so that a draw takes no longer for a long log.
//!
//! The core works out a whole grid of shapes in one pass over a log. A range is cut into such
//! panels, which are halved until a polynomial through the nearest cells is as good as the core.

use crate::Error;

/// The cells in a panel.
pub(super) const CELLS: usize = 48;

/// The cells that one polynomial goes through.
const STENCIL: usize = 8;

/// A panel this narrow is not halved. That ends the halving at shape 0, where ln β has a pole.
const NARROWEST: f64 = 2e-4;

/// Past this many panels, what is left is rounding, which halving does not cure.
const MOST_PANELS: usize = 256;

/// `N` functions over a range of shapes.
pub(super) struct Table<const N: usize> {
    /// From the lowest shape up.
    panels: Vec<Panel<N>>,
}

struct Panel<const N: usize> {
    least: f64,
    most: f64,
    /// At the middle of each cell.
    values: Vec<[f64; N]>,
}

impl<const N: usize> Table<N> {
    /// Tabulates from the first of `edges` to the last. The functions may jump at the others.
    ///
    /// `tabulate` gives their values at the middles of [`CELLS`] equal cells between two shapes.
    /// The result is `None` if they cannot be met within `tolerance`.
    pub(super) fn new(
        edges: &[f64],
        tolerance: f64,
        mut tabulate: impl FnMut(f64, f64) -> Result<Vec<[f64; N]>, Error>,
    ) -> Result<Option<Self>, Error> {
        let mut open: Vec<_> = edges.windows(2).rev().map(|e| (e[0], e[1])).collect();
        let mut panels = Vec::new();
        while let Some((least, most)) = open.pop() {
            let values = tabulate(least, most)?;
            if panels.len() == MOST_PANELS || !values.as_flattened().iter().all(|v| v.is_finite()) {
                return Ok(None);
            }
            if roughness(&values) > tolerance && most - least > NARROWEST {
                let middle = 0.5 * (least + most);
                open.extend([(middle, most), (least, middle)]);
            } else {
                panels.push(Panel {
                    least,
                    most,
                    values,
                });
            }
        }
        Ok(Some(Self { panels }))
    }

    /// The value at `shape` of the function with this number.
    pub(super) fn at(&self, function: usize, shape: f64) -> f64 {
        let index = self.panels.partition_point(|panel| panel.most < shape);
        let panel = &self.panels[index.min(self.panels.len() - 1)];
        let place = (shape - panel.least) / (panel.most - panel.least) * CELLS as f64 - 0.5;
        let first = (place as usize + 1).saturating_sub(STENCIL / 2);
        let first = first.min(CELLS - STENCIL);
        let place = place - first as f64;
        // Newton's forward differences, summed from the highest down.
        let terms = differences::<STENCIL, N>(&panel.values[first..], function);
        let terms = terms.iter().enumerate().rev();
        terms.fold(0.0, |higher, (order, difference)| {
            difference + higher * (place - order as f64) / (order + 1) as f64
        })
    }
}

/// One function's first value, and its forward differences of the orders below `ORDERS`.
fn differences<const ORDERS: usize, const N: usize>(
    values: &[[f64; N]],
    function: usize,
) -> [f64; ORDERS] {
    let mut terms: [f64; ORDERS] = std::array::from_fn(|cell| values[cell][function]);
    for order in 1..ORDERS {
        for cell in (order..ORDERS).rev() {
            terms[cell] -= terms[cell - 1];
        }
    }
    terms
}

/// The largest difference of the first order that is left out. The error is about a fifth of it at
/// a panel's edges, and a thousandth inside.
fn roughness<const N: usize>(values: &[[f64; N]]) -> f64 {
    let highest = |cells, function| differences::<{ STENCIL + 1 }, N>(cells, function)[STENCIL];
    let windows = values.windows(STENCIL + 1);
    let all = windows.flat_map(|cells| (0..N).map(move |function| highest(cells, function)));
    all.fold(0.0, |largest, difference| difference.abs().max(largest))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(edges: &[f64], function: impl Fn(f64) -> f64) -> Option<Table<1>> {
        let tabulate = |least: f64, most: f64| {
            let middle = |cell| least + (most - least) * (cell as f64 + 0.5) / CELLS as f64;
            Ok((0..CELLS).map(|cell| [function(middle(cell))]).collect())
        };
        Table::new(edges, 1e-4, tabulate).unwrap()
    }

    #[test]
    fn follows_a_steep_function_across_a_jump() {
        let function = |x: f64| 1e6 * x.ln() - 5e5 * x + if x > 1.0 { 40.0 } else { 0.0 };
        let table = table(&[0.0, 1.0, 50.0], function).unwrap();
        let shapes = (1..=5000).map(|step| f64::from(step) / 100.0);
        for shape in shapes.chain([0.999_999, 1.000_001]) {
            let error = table.at(0, shape) - function(shape);
            assert!(error.abs() < 1e-4, "{error} at {shape}");
        }
    }

    #[test]
    fn gives_up_on_noise_and_on_infinity() {
        assert!(table(&[1.0, 2.0], |x| (1e9 * x * x).sin()).is_none());
        assert!(table(&[1.0, 2.0], |x| (x - 1.5).ln()).is_none());
    }
}
