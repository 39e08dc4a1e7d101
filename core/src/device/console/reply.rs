//! The `key=value` pairs on an `ok` line, each with a space before it.
//!
//! A number has the fewest digits that read back as the same `f32`.

use core::fmt::{self, Display, Write};

use embedded_storage::nor_flash::NorFlash;

use super::command::{EVENTS, OTHERS};
use super::decimal::Decimal;
use crate::device::controller::{Controller, Error};
use crate::device::storage::Latch;
use crate::{Advice, Evidence, Forecast, Key, Settings, Value};

/// Advice, and what goes with it on the console.
pub(super) struct Decision {
    advice: Advice<f32>,
    extension_break_even: Option<f32>,
}

impl Decision {
    pub(super) fn of<S: NorFlash, const CELLS: usize>(
        controller: &Controller<S, CELLS>,
    ) -> Result<Self, Error> {
        let advice = controller.advice()?;
        let extension_break_even = match controller.settings().get(Key::ExtensionLength) {
            Some(_) => controller.extension_break_even(advice.plan().extensions())?,
            None => None,
        };
        Ok(Self {
            advice,
            extension_break_even,
        })
    }
}

fn pair(out: &mut dyn Write, key: &str, value: &dyn Display) -> fmt::Result {
    write!(out, " {key}={value}")
}

fn nullable(out: &mut dyn Write, key: &str, value: Option<f32>) -> fmt::Result {
    match value {
        Some(value) => number(out, key, value),
        None => pair(out, key, &"null"),
    }
}

fn number(out: &mut dyn Write, key: &str, value: f32) -> fmt::Result {
    pair(out, key, &Decimal(value))
}

/// Writes the last so many hexadecimal `digits` of `value`.
#[inline(never)]
pub(super) fn hex(value: u32, digits: u32, out: &mut dyn Write) -> fmt::Result {
    (0..digits).rev().try_for_each(|place| {
        out.write_char(char::from_digit(value >> (4 * place) & 0xF, 16).unwrap_or('0'))
    })
}

/// A controller's identity, in 16 hexadecimal digits.
pub(super) struct Identity(pub(super) u64);

impl Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        hex((self.0 >> 32) as u32, 8, f)?;
        hex(self.0 as u32, 8, f)
    }
}

/// The decision, under the names that the host's JSON has.
pub(super) fn decision<S: NorFlash, const CELLS: usize>(
    controller: &Controller<S, CELLS>,
    decision: Option<&Decision>,
    out: &mut dyn Write,
) -> fmt::Result {
    pair(out, "sequence", &controller.sequence())?;
    number(out, "age", controller.age())?;
    let Some(Decision {
        advice,
        extension_break_even,
    }) = decision
    else {
        let inherited = controller.inherited().map_or(0, Evidence::failures);
        pair(out, "status", &"no-answer")?;
        return pair(
            out,
            "failures",
            &controller.evidence().failures().saturating_add(inherited),
        );
    };
    let plan = advice.plan();
    let status = if plan.replace_at_age().is_some() {
        "replace-at"
    } else {
        "keep-running"
    };
    pair(out, "status", &status)?;
    nullable(out, "replace_at_age", plan.replace_at_age())?;
    number(out, "cost_rate", plan.cost_rate())?;
    pair(out, "failures", &advice.failures())?;
    number(out, "shape_mean", advice.shape_mean())?;
    number(out, "wear_out_probability", advice.wear_out_probability())?;
    if let Some(price) = extension_break_even {
        pair(out, "extensions", &plan.extensions())?;
        number(out, "extension_break_even", *price)?;
    }
    if controller.settings().get(Key::MaintenanceCost).is_some() {
        pair(out, "periods", &plan.periods())?;
        number(out, "period_length", plan.period_length())?;
        pair(out, "at_max_periods", &plan.is_at_max_periods())?;
    }
    if let Some(rate) = plan.downtime_rate() {
        number(out, "downtime_rate", rate)?;
        nullable(out, "value", plan.value())?;
    }
    if let Some(rate) = plan.run_to_failure_cost_rate() {
        number(out, "run_to_failure_cost_rate", rate)?;
        nullable(out, "saving", plan.saving())?;
        nullable(
            out,
            "failure_before_replacement",
            plan.failure_probability(),
        )?;
    }
    pair(out, "action", &advice.action().name())?;
    nullable(out, "due_age", advice.due_age())?;
    nullable(out, "time_left", advice.time_left())
}

pub(super) fn forecast(forecast: &Forecast<f32>, out: &mut dyn Write) -> fmt::Result {
    number(out, "expected_failures", forecast.expected_failures())?;
    number(out, "failure_probability", forecast.failure_probability())
}

pub(super) fn status<S: NorFlash, const CELLS: usize>(
    controller: &Controller<S, CELLS>,
    out: &mut dyn Write,
) -> fmt::Result {
    let found = controller.found();
    pair(out, "storage", &found)?;
    pair(out, "locked", &found.is_locked())?;
    if !found.is_locked() {
        history(controller, out)?;
        number(out, "age", controller.age())?;
    }
    pair(out, "log_capacity", &controller.log_capacity())?;
    pair(out, "max_cells", &CELLS)?;
    if controller.is_read_only() {
        pair(out, "read_only", &true)?;
    }
    match controller.latch() {
        Latch::Clear => Ok(()),
        Latch::DueSoon => pair(out, "latched", &"due-soon"),
        Latch::Overdue => pair(out, "latched", &"overdue"),
    }
}

/// Whose history this is, and how much of it there is.
pub(super) fn history<S: NorFlash, const CELLS: usize>(
    controller: &Controller<S, CELLS>,
    out: &mut dyn Write,
) -> fmt::Result {
    pair(out, "device", &Identity(controller.device()))?;
    pair(out, "sequence", &controller.sequence())?;
    if controller.corrections() > 0 {
        pair(out, "corrections", &controller.corrections())?;
    }
    pair(out, "failures", &controller.evidence().failures())?;
    pair(
        out,
        "inherited_failures",
        &controller.inherited().map_or(0, Evidence::failures),
    )?;
    pair(
        out,
        "log",
        &if controller.log_is_whole() {
            "whole"
        } else {
            "partial"
        },
    )
}

pub(super) fn settings(settings: &Settings<f32>, out: &mut dyn Write) -> fmt::Result {
    settings.iter().try_for_each(|(key, value)| match value {
        Value::Number(value) => number(out, key.name(), value),
        Value::Flag(flag) => pair(out, key.name(), &flag),
        Value::Word(word) => pair(out, key.name(), &word),
    })
}

pub(super) fn help(out: &mut dyn Write) -> fmt::Result {
    let mut separator = " commands=";
    let names = EVENTS
        .iter()
        .map(|event| event.0)
        .chain(OTHERS.iter().map(|command| command.0));
    for name in names {
        write!(out, "{}{name}", core::mem::replace(&mut separator, ","))?;
    }
    Ok(())
}
