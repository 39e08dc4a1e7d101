//! The `key=value` pairs on an `ok` line, each with a space before it.
//!
//! A number has the fewest digits that read back as the same `f32`.

use core::fmt::{self, Display, Write};

use embedded_storage::nor_flash::NorFlash;

use super::command::COMMANDS;
use super::decimal::Decimal;
use crate::device::controller::Controller;
use crate::device::storage::Latch;
use crate::text::{Plain, Whole};
use crate::{Advice, Evidence, Forecast, Key, Settings, Value};

/// A line on its way out. After an error it writes nothing more, and keeps the error for the end.
pub(super) struct Reply<'a> {
    out: &'a mut dyn Write,
    pub(super) outcome: fmt::Result,
}

impl<'a> Reply<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            outcome: Ok(()),
        }
    }

    #[inline(never)]
    pub(super) fn show(&mut self, value: &dyn Display) {
        self.outcome = self.outcome.and_then(|()| write!(self.out, "{value}"));
    }

    #[inline(never)]
    pub(super) fn text(&mut self, text: &str) {
        self.outcome = self.outcome.and_then(|()| self.out.write_str(text));
    }

    #[inline(never)]
    pub(super) fn pair(&mut self, key: &str, value: &dyn Display) {
        self.text(" ");
        self.text(key);
        self.text("=");
        self.show(value);
    }

    #[inline(never)]
    pub(super) fn count(&mut self, key: &str, count: u32) {
        self.pair(key, &Whole(count.into()));
    }

    #[inline(never)]
    fn word(&mut self, key: &str, word: &str) {
        self.pair(key, &Plain(word));
    }

    #[inline(never)]
    fn flag(&mut self, key: &str, flag: bool) {
        self.word(key, if flag { "true" } else { "false" });
    }

    #[inline(never)]
    fn number(&mut self, key: &str, number: f32) {
        self.pair(key, &Decimal(number));
    }

    #[inline(never)]
    fn nullable(&mut self, key: &str, number: Option<f32>) {
        match number {
            Some(number) => self.number(key, number),
            None => self.word(key, "null"),
        }
    }

    /// The decision, under the names that the host's JSON has. With none, a change was stored all
    /// the same.
    #[inline(never)]
    pub(super) fn decision<S: NorFlash, const CELLS: usize>(
        &mut self,
        controller: &Controller<S, CELLS>,
        decision: Option<(&Advice<f32>, Option<f32>)>,
    ) {
        self.count("sequence", controller.sequence());
        self.number("age", controller.age());
        let Some((advice, extension_break_even)) = decision else {
            let inherited = controller.inherited().map_or(0, Evidence::failures);
            self.word("status", "no-answer");
            let own = controller.evidence().failures();
            return self.count("failures", own.saturating_add(inherited));
        };
        let (plan, replace_at_age) = (advice.plan(), advice.plan().replace_at_age());
        self.word(
            "status",
            replace_at_age.map_or("keep-running", |_| "replace-at"),
        );
        self.nullable("replace_at_age", replace_at_age);
        self.number("cost_rate", plan.cost_rate());
        self.count("failures", advice.failures());
        self.number("shape_mean", advice.shape_mean());
        self.number("wear_out_probability", advice.wear_out_probability());
        if let Some(price) = extension_break_even {
            self.count("extensions", plan.extensions());
            self.number("extension_break_even", price);
        }
        if controller.settings().has(Key::MaintenanceCost) {
            self.count("periods", plan.periods());
            self.number("period_length", plan.period_length());
            self.flag("at_max_periods", plan.is_at_max_periods());
        }
        if let Some(rate) = plan.downtime_rate() {
            self.number("downtime_rate", rate);
            self.nullable("value", plan.value());
        }
        if let Some(rate) = plan.run_to_failure_cost_rate() {
            self.number("run_to_failure_cost_rate", rate);
            self.nullable("saving", plan.saving());
            self.nullable("failure_before_replacement", plan.failure_probability());
        }
        self.word("action", advice.action().name());
        self.nullable("due_age", advice.due_age());
        self.nullable("time_left", advice.time_left());
    }

    pub(super) fn forecast(&mut self, forecast: &Forecast<f32>) {
        self.number("expected_failures", forecast.expected_failures());
        self.number("failure_probability", forecast.failure_probability());
    }

    #[inline(never)]
    pub(super) fn status<S: NorFlash, const CELLS: usize>(
        &mut self,
        controller: &Controller<S, CELLS>,
    ) {
        let found = controller.found();
        self.pair("storage", &found);
        self.flag("locked", found.is_locked());
        if !found.is_locked() {
            self.history(controller);
            self.number("age", controller.age());
        }
        self.count("log_capacity", controller.log_capacity());
        self.count("max_cells", CELLS as u32);
        if controller.is_read_only() {
            self.flag("read_only", true);
        }
        match controller.latch() {
            Latch::Clear => {}
            Latch::DueSoon => self.word("latched", "due-soon"),
            Latch::Overdue => self.word("latched", "overdue"),
        }
    }

    /// Whose history this is, and how much of it there is.
    #[inline(never)]
    pub(super) fn history<S: NorFlash, const CELLS: usize>(
        &mut self,
        controller: &Controller<S, CELLS>,
    ) {
        self.pair("device", &Identity(controller.device()));
        self.count("sequence", controller.sequence());
        if controller.corrections() > 0 {
            self.count("corrections", controller.corrections());
        }
        self.count("failures", controller.evidence().failures());
        let inherited = controller.inherited().map_or(0, Evidence::failures);
        self.count("inherited_failures", inherited);
        let is_whole = controller.log_is_whole();
        self.word("log", if is_whole { "whole" } else { "partial" });
    }

    #[inline(never)]
    pub(super) fn settings(&mut self, settings: &Settings<f32>) {
        for (key, value) in settings.iter() {
            let name = key.name();
            match value {
                Value::Number(number) => self.number(name, number),
                Value::Flag(flag) => self.flag(name, flag),
                Value::Word(word) => self.word(name, word),
            }
        }
    }

    pub(super) fn help(&mut self) {
        let mut before = " commands=";
        for command in &COMMANDS {
            self.text(core::mem::replace(&mut before, ","));
            self.text(command.name);
        }
    }
}

/// The last so many hexadecimal digits of a number.
pub(super) struct Hex(pub(super) u32, pub(super) u32);

impl Display for Hex {
    #[inline(never)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.1).rev().try_for_each(|place| {
            f.write_char(char::from_digit(self.0 >> (4 * place) & 0xF, 16).unwrap_or('0'))
        })
    }
}

/// A controller's identity, in 16 hexadecimal digits.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(super) struct Identity(pub(super) u64);

impl Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Hex((self.0 >> 32) as u32, 8).fmt(f)?;
        Hex(self.0 as u32, 8).fmt(f)
    }
}
