//! Carries out a command, and writes its reply.
//!
//! Each command takes and checks all of its words before it changes anything, and writes nothing
//! until it has succeeded.

use embedded_storage::nor_flash::NorFlash;

use super::Outcome;
use super::command::{Command, Verb};
use super::refusal::Refusal;
use super::reply::{Identity, Reply};
use super::upload::Upload;
use crate::device::controller::Controller;
use crate::device::storage::Stop;
use crate::{Key, Settings};

/// What has been sent in several lines, and is not in force yet.
#[derive(Clone, Debug)]
pub(super) struct Staging<const CELLS: usize> {
    settings: Settings<f32>,
    upload: Upload<CELLS>,
}

impl<const CELLS: usize> Staging<CELLS> {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self {
            settings: Settings::new(),
            upload: Upload::EMPTY,
        }
    }

    /// It leaves the end of the line, a dump and a reboot to the caller.
    #[inline(never)]
    pub(super) fn obey<'a, S: NorFlash>(
        &mut self,
        mut command: Command<'a>,
        controller: &mut Controller<S, CELLS>,
        reply: &mut Reply<'_>,
    ) -> Result<Outcome, Refusal<'a>> {
        let verb = command.syntax.verb;
        self.carry_out(&mut command, controller)?;
        match verb {
            Verb::Dump => return Ok(Outcome::Dumping),
            Verb::Reset => return Ok(Outcome::Reset),
            Verb::Forecast => {
                let forecast = controller.forecast(command.number()?)?;
                reply.text("ok");
                reply.forecast(&forecast);
            }
            Verb::Status | Verb::Salvage | Verb::Erase => {
                reply.text("ok");
                reply.status(controller);
            }
            Verb::Config => {
                reply.text("ok");
                reply.settings(controller.settings());
            }
            Verb::Begin | Verb::Stage | Verb::Load => {
                reply.text("ok");
                reply.count("staged", self.settings.len() as u32);
                reply.count("loaded", self.upload.len() as u32);
            }
            Verb::Help => {
                reply.text("ok");
                reply.help();
            }
            _ => match decide(controller, reply) {
                Err(stop) if matches!(verb, Verb::Advice) => return Err(stop.into()),
                Err(_) => {
                    reply.text("ok");
                    reply.decision(controller, None);
                }
                Ok(()) => {}
            },
        }
        Ok(Outcome::Replied)
    }

    /// Makes the change that `command` asks for, if any.
    fn carry_out<'a, S: NorFlash>(
        &mut self,
        command: &mut Command<'a>,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<(), Refusal<'a>> {
        let verb = command.syntax.verb;
        let done = match verb {
            Verb::Record(kind) => {
                let age = (!command.takes("now"))
                    .then(|| command.number())
                    .transpose()?;
                check_turn(command, controller)?;
                controller.record_at(kind, age)
            }
            Verb::Undo => {
                check_turn(command, controller)?;
                controller.take_back()
            }
            Verb::Strike => {
                let age = command.number()?;
                check_turn(command, controller)?;
                controller.take_out(age)
            }
            Verb::Acknowledge => controller.release_latch(),
            Verb::Set | Verb::Stage => return self.change_settings(command, controller),
            Verb::Commit => {
                let given = command.field("", 10).ok_or(command.usage())?;
                // A device is named if the settings hold what a fleet has learned.
                let (is_for_heir, heir) = (command.has_more(), command.heir()?);
                let staged = self.settings.len() as u32;
                if given != staged {
                    return Err(Refusal::Staged { given, staged });
                } else if is_for_heir {
                    check_heir(heir, controller)?;
                }
                // What was inherited before is part of what the fleet has learned since.
                configure(controller, &self.settings, !is_for_heir)?;
                self.settings.clear();
                Ok(())
            }
            Verb::Inherit if command.takes("none") => {
                command.require(!command.has_more())?;
                controller.replace_inherited(None)
            }
            Verb::Inherit => {
                let crc = command.field("crc=", 16).ok_or(command.usage())?;
                check_heir(command.heir()?, controller)?;
                self.upload.give_to(crc, controller)?;
                self.upload.clear();
                Ok(())
            }
            Verb::Begin => {
                self.settings.clear();
                self.upload.clear();
                Ok(())
            }
            Verb::Load => {
                let digits = command.word();
                let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
                command.require(is_hex && digits.len().is_multiple_of(2))?;
                return self.upload.extend(digits);
            }
            Verb::Salvage => {
                let is_sure = command.takes("history");
                command.require(is_sure)?;
                controller.recover()
            }
            Verb::Erase => {
                let is_sure = command.takes("history");
                command.require(is_sure)?;
                controller.begin_again()
            }
            Verb::Config => controller.check_lock(),
            // Reading the log once first means that a dump which begins can also end.
            Verb::Dump => controller.read_log(drop),
            Verb::Reset => {
                // A reboot is the remedy for a failed flash, so that must not stand in its way.
                let _ = controller.store_age();
                Ok(())
            }
            Verb::Advice | Verb::Forecast | Verb::Status | Verb::Help => Ok(()),
        };
        Ok(done?)
    }

    /// Changes the staged settings or the controller's, all at once.
    #[inline(never)]
    fn change_settings<'a, S: NorFlash>(
        &mut self,
        command: &mut Command<'a>,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<(), Refusal<'a>> {
        let stages = matches!(command.syntax.verb, Verb::Stage);
        let mut settings = if stages {
            &self.settings
        } else {
            controller.settings()
        }
        .clone();
        command.apply_to(&mut settings)?;
        if stages {
            self.settings = settings;
            return Ok(());
        }
        configure(controller, &settings, true)
    }
}

/// Writes the decision, or nothing if there is none.
#[inline(never)]
fn decide<S: NorFlash, const CELLS: usize>(
    controller: &Controller<S, CELLS>,
    reply: &mut Reply<'_>,
) -> Result<(), Stop> {
    let advice = controller.advice_now();
    let advice = advice.as_ref().map_err(|&stop| stop)?;
    let break_even = match controller.settings().has(Key::ExtensionLength) {
        true => controller.extension_break_even(advice.plan().extensions())?,
        false => None,
    };
    reply.text("ok");
    reply.decision(controller, Some((advice, break_even)));
    Ok(())
}

/// Takes the command's sequence number, if it has one, and refuses any but the next.
#[inline(never)]
fn check_turn<'a, S: NorFlash, const CELLS: usize>(
    command: &mut Command<'a>,
    controller: &Controller<S, CELLS>,
) -> Result<(), Refusal<'a>> {
    let next = controller.sequence().wrapping_add(1);
    let given = match command.has_more() {
        true => command.field("sequence=", 10).ok_or(command.usage())?,
        false => next,
    };
    controller.check_lock()?;
    (given == next)
        .then_some(())
        .ok_or(Refusal::Sequence { given, next })
}

/// The host leaves out the device that it exports for, and a new one is in no fleet yet.
fn check_heir<S: NorFlash, const CELLS: usize>(
    heir: Option<u64>,
    controller: &Controller<S, CELLS>,
) -> Result<(), Refusal<'static>> {
    let own = controller.device();
    if controller.is_new() || heir == Some(own) {
        Ok(())
    } else {
        Err(Refusal::OtherDevice(Identity(own)))
    }
}

#[inline(never)]
fn configure<S: NorFlash, const CELLS: usize>(
    controller: &mut Controller<S, CELLS>,
    settings: &Settings<f32>,
    keep_inherited: bool,
) -> Result<(), Refusal<'static>> {
    (controller.reconfigure(settings, keep_inherited)).map_err(|stop| match stop {
        Stop::Advisor(crate::Error::TooManyCells) => Refusal::TooManyCells { room: CELLS as u32 },
        _ => stop.into(),
    })
}
