//! Finds the shapes that matter, in few passes over the units and with few shapes in each.

use std::ops::Range;

use wearout_core::Error;

use super::level::{Level, LevelPrior};
use super::member::Members;
use super::tally::Tally;
use super::variation::Rule;
use super::window::Window;
use crate::input::config::Variation;

/// The logarithm of the share of the best shape's weight below which a shape is left out.
pub(super) const NEGLIGIBLE: f64 = 25.0;
/// A steep shape outgrows the rest with age, so it must be negligible up to e⁵ reference ages.
const LOG_REACH: f64 = 5.0;
/// The shapes of a pass that only looks for those that matter.
const PROBES: usize = 24;
/// A fleet with many more units than this is first surveyed by about so many of them.
const PILOT: usize = 5000;

/// What all units say about the shapes of a window.
pub(super) struct Survey {
    pub(super) window: Window,
    pub(super) tally: Tally,
    /// One for each shape.
    pub(super) levels: Vec<Level>,
    pub(super) rule: Rule,
    /// The shapes that matter, and a neighbour on each side.
    pub(super) kept: Range<usize>,
}

impl Survey {
    /// A survey of consecutive cells of the prior's grid, among which are all that matter.
    pub(super) fn new(members: &Members<'_>, variation: Variation) -> Result<Self, Error> {
        let grid = members.config.prior().grid();
        let mut range = 0..grid.cells() as usize;
        if !members.suit_any_grid() {
            return Self::of(members, variation, Window::whole(grid));
        }
        if let Some(survey) = Self::after_pilot(members, variation) {
            return Ok(survey);
        }
        while range.len() > 2 * PROBES {
            let window = Window::sparse(grid, range.clone(), PROBES);
            let (kept, before) = (Self::of(members, variation, window)?.kept, range.len());
            if kept.start > 0 {
                range.start = window.cell(kept.start);
            }
            if kept.end < window.len() {
                range.end = window.cell(kept.end - 1) + 1;
            }
            if 2 * range.len() > before {
                break;
            }
        }
        Self::of(members, variation, Window::new(grid, range))
    }

    /// Surveys only the shapes that matter to a share of the units. `None` for a small fleet, and
    /// if that share has misled.
    fn after_pilot(members: &Members<'_>, variation: Variation) -> Option<Self> {
        let stride = Some((members.list.len() / PILOT) | 1).filter(|&stride| stride > 1)?;
        let list = members.list.iter().copied().step_by(stride).collect();
        let pilot = Self::new(&Members { list, ..*members }, variation).ok()?;
        let grid = members.config.prior().grid();
        let cells = grid.cells() as usize;
        let start = pilot.window.cell(pilot.kept.start).saturating_sub(1);
        let end = cells.min(pilot.window.cell(pilot.kept.end) + 1);
        let survey = Self::of(members, variation, Window::new(grid, start..end)).ok()?;
        let Range {
            start: first,
            end: last,
        } = survey.kept;
        ((first > 0 || start == 0) && (start + last < end || end == cells)).then_some(survey)
    }

    fn of(members: &Members<'_>, variation: Variation, window: Window) -> Result<Self, Error> {
        let log_weights = members.config.prior().log_weights();
        let log_weights = log_weights.collect::<Result<Vec<_>, _>>()?;
        let tally = Tally::new(members, window.grid()?)?;
        let (columns, failures) = (tally.columns.iter().enumerate(), tally.failures());
        let levels = columns.map(|(index, column)| {
            let log_weight = log_weights[window.cell(index)];
            Level::new(
                level_prior(members, column.shape),
                log_weight,
                column,
                failures,
            )
        });
        let levels: Vec<_> = levels.collect();
        let (rule, weights) = Rule::new(variation, &levels, &tally.counts)?;
        Ok(Self {
            window,
            kept: mattering(&tally, &weights),
            tally,
            levels,
            rule,
        })
    }
}

/// The configuration's prior of the level at `shape`, moved to the members' reference age.
fn level_prior(members: &Members<'_>, shape: f64) -> LevelPrior {
    let prior = members.config.prior();
    let growth = |age: f64| shape * (members.reference_age / age).ln();
    match (prior.guess(), prior.known_process()) {
        (Some(guess), _) => LevelPrior::Gamma {
            strength: guess.strength,
            log_rate: (guess.strength / guess.expected_failures).ln() - growth(guess.reference_age),
        },
        (_, Some(known)) => LevelPrior::Known(growth(known.scale())),
        _ => LevelPrior::Flat,
    }
}

/// The columns whose log-`weights` are not negligible, and one more on each side.
fn mattering(tally: &Tally, weights: &[f64]) -> Range<usize> {
    let all = 0..weights.len();
    let best = all
        .clone()
        .max_by(|&a, &b| weights[a].total_cmp(&weights[b]));
    let best = best.unwrap_or(0);
    let matters = |&index: &usize| {
        let steeper = (tally.columns[index].shape - tally.columns[best].shape).max(0.0);
        weights[index] + steeper * LOG_REACH >= weights[best] - NEGLIGIBLE
    };
    let first = all.clone().find(matters).unwrap_or(best);
    let last = all.clone().rfind(matters).unwrap_or(best);
    first.saturating_sub(1)..all.end.min(last + 2)
}
