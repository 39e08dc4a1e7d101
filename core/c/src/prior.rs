//! Setting the prior. Each of these functions replaces any earlier one's.

use wearout_core::{Error, Prior, ShapeGrid, Weibull};

use crate::config::{Config, edit, wearout_config};
use crate::pointer;
use crate::status::{Outcome, wearout_status};
use crate::terms::*;

/// Sets the prior from a guess, however rough. The Weibull shape lies between 0.4 and 5.2, in 32
/// cells, and is most likely near 2.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_guess(
    config: *mut wearout_config,
    guess: *const wearout_guess,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_guess| config.set_prior(gamma_beta(&terms));
    // SAFETY: the header's rules.
    unsafe { edit(config, guess, set) }
}

/// Sets the prior from a guess at the failures, and one at the Weibull shape.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_guess_with_shapes(
    config: *mut wearout_config,
    guess: *const wearout_guess,
    shapes: *const wearout_shapes,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_shapes| {
        // SAFETY: the header's rules.
        let prior = gamma_beta(&unsafe { pointer::read(guess) }?)?;
        let grid = ShapeGrid::new(terms.shape_min, terms.shape_max, terms.cells)?;
        config.set_prior(prior.with_shapes(grid, terms.shape_c, terms.shape_d))
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, shapes, set) }
}

/// Sets a prior that knows only the range of the shape. It has no answer before the first failure.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_non_informative(
    config: *mut wearout_config,
    grid: *const wearout_grid,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_grid| {
        let grid = ShapeGrid::new(terms.shape_min, terms.shape_max, terms.cells)?;
        config.set_prior(Prior::non_informative(grid))
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, grid, set) }
}

/// Sets a prior that is certain of the process, and so learns nothing.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_known(
    config: *mut wearout_config,
    process: *const wearout_weibull,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_weibull| {
        config.set_prior(Weibull::new(terms.scale, terms.shape).map(Prior::known))
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, process, set) }
}

#[inline(always)]
fn gamma_beta(guess: &wearout_guess) -> Result<Prior<f32>, Error> {
    Prior::gamma_beta(guess.reference_age, guess.expected_failures, guess.strength)
}

impl Config {
    #[inline(always)]
    fn set_prior(&mut self, prior: Result<Prior<f32>, Error>) -> Outcome {
        self.prior = Some(prior?);
        Ok(())
    }
}
