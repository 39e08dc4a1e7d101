//! Advice and forecasts.

use core::ffi::c_void;

use wearout_core::{Action, Advice};

use crate::pointer::{Answer, Growable};
use crate::sealed;
use crate::state::{Asset, wearout_state};
use crate::status::*;

/// Keep the unit running. Nothing is due.
pub const WEAROUT_ACTION_RUN: u32 = 0;
/// Give the unit preventive maintenance when that is due.
pub const WEAROUT_ACTION_MAINTAIN: u32 = 1;
/// Replace the unit when that is due.
pub const WEAROUT_ACTION_REPLACE: u32 = 2;

/// WEAROUT_NEVER in cbindgen.toml.
const NEVER: f32 = f32::MAX;

/// What to do with the running unit, when, and how sure that is. No field is ever NaN or infinite.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_advice {
    pub size: u32,
    /// What the unit needs next: one of the WEAROUT_ACTION_ constants. Later versions may add some.
    pub action: u32,
    /// The age at which that is due, or WEAROUT_NEVER.
    pub due_age: f32,
    /// The time until then, which is negative when it is overdue, or WEAROUT_NEVER.
    pub time_left: f32,
    /// The unit's age at the latest event.
    pub age: f32,
    /// The failures that were learned from.
    pub failures: u32,
    /// The mean of the Weibull shape. Above 1, failures come faster with age.
    pub shape_mean: f32,
    /// The probability that the shape is above 1. Below about 0.9, an advised replacement rests on
    /// weak evidence.
    pub wear_out_probability: f32,
    /// The age at which the plan replaces a unit, or WEAROUT_NEVER if none before max_age pays.
    pub replace_at_age: f32,
    /// The plan's expected cost per unit of time. If it never replaces, that of doing so at max_age.
    pub cost_rate: f32,
    /// The latest replacement age that was considered.
    pub max_age: f32,
    /// How many warranty extensions the plan has.
    pub extensions: u32,
    /// The age at which the warranty ends with those extensions, or 0 without a warranty.
    pub warranty_end: f32,
    /// The periods from the warranty's end to the replacement. A maintenance follows each but the
    /// last, so 1 means none.
    pub periods: u32,
    /// The length of each period.
    pub period_length: f32,
    /// 1 if the plan has as many periods as max_periods allows, so that more might be better.
    pub at_max_periods: u32,
    /// With downtime, the expected downtime per unit of time. Otherwise 0.
    pub downtime_rate: f32,
    /// With downtime, the weighted value of the plan, which is 1 if it is the best for both cost and
    /// downtime. Otherwise 0.
    pub value: f32,
    /// For a part, the cost per unit of time with no planned replacement. Otherwise 0.
    pub run_to_failure_cost_rate: f32,
    /// For a part, the share of that cost which the plan saves. Otherwise 0.
    pub saving: f32,
    /// For a part, the chance that a new one fails before the plan replaces it. Otherwise 0.
    pub failure_before_replacement: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_advice {
    const LEAST_SIZE: usize = 16;
}

/// The running unit's failures over a horizon, if it gets no further maintenance or replacement.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_forecast {
    pub size: u32,
    /// The expected number of failures. A part fails once at most.
    pub expected_failures: f32,
    /// The chance of at least one.
    pub failure_probability: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_forecast {
    const LEAST_SIZE: usize = 12;
}

/// Your own work between two steps of a calculation. `context` is the one that you gave.
pub type wearout_between_steps = Option<unsafe extern "C" fn(context: *mut c_void)>;

/// Gives the advice as of the latest event. It depends on the config and the events alone, and
/// not on when or how often it was asked for.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_get_advice(
    state: *mut wearout_state,
    advice: *mut wearout_advice,
) -> wearout_status {
    extern "C" fn nothing(_: *mut c_void) {}
    // SAFETY: the header's rules. A program that uses both functions links the planner once.
    unsafe { wearout_get_advice_in_steps(state, advice, Some(nothing), core::ptr::null_mut()) }
}

/// Gives the same advice as wearout_get_advice, and calls `between` after each short step of the
/// work. Some policies take a small chip many seconds, so feed the watchdog there, and run whatever
/// cannot wait. It can be called thousands of times. `context` may be null.
#[must_use]
#[unsafe(no_mangle)]
#[inline(never)]
pub unsafe extern "C" fn wearout_get_advice_in_steps(
    state: *mut wearout_state,
    advice: *mut wearout_advice,
    between: wearout_between_steps,
    context: *mut c_void,
) -> wearout_status {
    let body = |asset: &mut Asset| {
        // SAFETY: the header's rules.
        let answer = unsafe { Answer::new(advice) }?;
        let between = between.ok_or(Refusal::new(WEAROUT_ERROR_NULL))?;
        // SAFETY: the function and its context are the caller's own. If it calls back into the
        // library, the claim keeps it from this state.
        let step = || unsafe { between(context) };
        write_advice(answer, &asset.advisor()?.advice_in_steps(step)?)
    };
    // SAFETY: the header's rules.
    unsafe { sealed::with(state, body) }
}

#[inline(always)]
fn write_advice(answer: Answer<wearout_advice>, advice: &Advice<f32>) -> Outcome {
    let plan = advice.plan();
    answer.write(&wearout_advice {
        size: 0,
        action: match advice.action() {
            Action::Run => WEAROUT_ACTION_RUN,
            Action::Maintain => WEAROUT_ACTION_MAINTAIN,
            Action::Replace => WEAROUT_ACTION_REPLACE,
            _ => return refuse(WEAROUT_ERROR_OTHER),
        },
        due_age: advice.due_age().unwrap_or(NEVER),
        time_left: advice.time_left().unwrap_or(NEVER),
        age: advice.age(),
        failures: advice.failures(),
        shape_mean: advice.shape_mean(),
        wear_out_probability: advice.wear_out_probability(),
        replace_at_age: plan.replace_at_age().unwrap_or(NEVER),
        cost_rate: plan.cost_rate(),
        max_age: plan.max_age(),
        extensions: plan.extensions(),
        warranty_end: plan.warranty_end(),
        periods: plan.periods(),
        period_length: plan.period_length(),
        at_max_periods: plan.is_at_max_periods().into(),
        downtime_rate: plan.downtime_rate().unwrap_or_default(),
        value: plan.value().unwrap_or_default(),
        run_to_failure_cost_rate: plan.run_to_failure_cost_rate().unwrap_or_default(),
        saving: plan.saving().unwrap_or_default(),
        failure_before_replacement: plan.failure_probability().unwrap_or_default(),
    });
    Ok(())
}

/// Gives the failures to expect over the next `horizon` of the running unit's age.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_get_forecast(
    state: *mut wearout_state,
    horizon: f32,
    forecast: *mut wearout_forecast,
) -> wearout_status {
    let body = |asset: &mut Asset| {
        // SAFETY: the header's rules.
        let answer = unsafe { Answer::new(forecast) }?;
        let forecast = asset.advisor()?.forecast(horizon)?;
        answer.write(&wearout_forecast {
            size: 0,
            expected_failures: forecast.expected_failures(),
            failure_probability: forecast.failure_probability(),
        });
        Ok(())
    };
    // SAFETY: the header's rules.
    unsafe { sealed::with(state, body) }
}
