//! One pass over the units: all that the likelihood needs of them, whatever their number.

use std::collections::BTreeMap;

use rayon::prelude::*;
use wearout_core::{Error, ShapeGrid};

use super::ladder::{Foothold, Ladder};
use super::member::Members;
use super::window::FEW_CELLS;
use crate::input::config::MAX_CELLS;

/// The units are cut into at most this many shares, however many threads there are, so that the
/// sums always round alike.
const SHARES: usize = 16;
const LEAST_SHARE: usize = 512;

/// What the units say about one shape.
#[derive(Clone, Default)]
pub(super) struct Column {
    pub(super) shape: f64,
    /// Σ ln(h/α) over all failures.
    pub(super) log_hazard: f64,
    /// The units and their failures, by each unit's exposure.
    pub(super) ladder: Ladder<2>,
}

/// What the units say about each shape of a grid.
pub(super) struct Tally {
    pub(super) columns: Vec<Column>,
    /// How many units have had each number of failures.
    pub(super) counts: BTreeMap<u32, f64>,
}

impl Tally {
    pub(super) fn new(members: &Members<'_>, grid: ShapeGrid<f64>) -> Result<Self, Error> {
        if grid.cells() as usize <= FEW_CELLS {
            Self::gather::<FEW_CELLS>(members, grid)
        } else {
            Self::gather::<MAX_CELLS>(members, grid)
        }
    }

    pub(super) fn failures(&self) -> f64 {
        let counts = self.counts.iter();
        counts.map(|(&each, units)| f64::from(each) * units).sum()
    }

    fn gather<const CELLS: usize>(
        members: &Members<'_>,
        grid: ShapeGrid<f64>,
    ) -> Result<Self, Error> {
        let blank = members.blank::<CELLS>(grid)?;
        let column = |cell: wearout_core::Likelihood<f64>| Column {
            shape: cell.shape(),
            ..Column::default()
        };
        let columns: Vec<_> = blank
            .likelihood(members.reference_age)?
            .map(column)
            .collect();
        let empty = || Self {
            columns: columns.clone(),
            counts: BTreeMap::new(),
        };
        let size = members.list.len().div_ceil(SHARES).max(LEAST_SHARE);
        let shares = members.list.par_chunks(size).map(|share| {
            let mut tally = empty();
            for member in share {
                let evidence = member.evidence(&blank)?;
                let amounts = [1.0, f64::from(evidence.failures())];
                *tally.counts.entry(evidence.failures()).or_default() += 1.0;
                let cells = evidence.likelihood(members.reference_age)?;
                for (column, cell) in tally.columns.iter_mut().zip(cells) {
                    column.log_hazard += cell.log_hazard();
                    if let Some(foothold) = Foothold::of(cell.exposure()) {
                        column.ladder.spread(&foothold, amounts);
                    }
                }
            }
            Ok(tally)
        });
        let mut total = empty();
        for share in shares.collect::<Vec<Result<Self, Error>>>() {
            total.merge(&share?);
        }
        Ok(total)
    }

    fn merge(&mut self, other: &Self) {
        for (own, other) in self.columns.iter_mut().zip(&other.columns) {
            own.log_hazard += other.log_hazard;
            own.ladder.merge(&other.ladder);
        }
        for (&failures, units) in &other.counts {
            *self.counts.entry(failures).or_default() += units;
        }
    }
}
