//! A line of text in, a command out.

use super::decimal;
use super::refusal::Refusal;
use crate::text::Plain;
use crate::{Event, Key, Settings, Value};

pub(super) type Kind = fn(f32) -> Event<f32>;

/// What a command does.
#[derive(Clone, Copy)]
pub(super) enum Verb {
    Record(Kind),
    Advice,
    Forecast,
    Status,
    Config,
    Set,
    Begin,
    Stage,
    Commit,
    Load,
    Inherit,
    Dump,
    Reset,
    Salvage,
    Erase,
    Help,
    Undo,
    Strike,
    Acknowledge,
}

/// How a command is written.
pub(super) struct Syntax {
    pub(super) name: &'static str,
    pub(super) arguments: &'static str,
    pub(super) verb: Verb,
    /// The fewest and the most words that follow the name.
    words: (u8, u8),
}

const fn syntax(
    name: &'static str,
    verb: Verb,
    arguments: &'static str,
    words: (u8, u8),
) -> Syntax {
    Syntax {
        name,
        arguments,
        verb,
        words,
    }
}

const fn event(name: &'static str, kind: Kind) -> Syntax {
    syntax(name, Verb::Record(kind), "AGE|now [sequence=N]", (1, 2))
}

const fn bare(name: &'static str, verb: Verb) -> Syntax {
    syntax(name, verb, "", (0, 0))
}

pub(super) static COMMANDS: [Syntax; 23] = [
    event("failure", Event::Failure),
    event("maintenance", Event::Maintenance),
    event("replacement", Event::Replacement),
    event("age", Event::Age),
    event("start", Event::Start),
    bare("advice", Verb::Advice),
    syntax("forecast", Verb::Forecast, "HORIZON", (1, 1)),
    bare("status", Verb::Status),
    bare("config", Verb::Config),
    syntax("set", Verb::Set, "KEY=VALUE ...", (1, u8::MAX)),
    bare("begin", Verb::Begin),
    syntax("stage", Verb::Stage, "KEY=VALUE ...", (1, u8::MAX)),
    syntax(
        "commit",
        Verb::Commit,
        "COUNT [device=ID | device=new]",
        (1, 2),
    ),
    syntax("load", Verb::Load, "HEX", (1, 1)),
    syntax(
        "inherit",
        Verb::Inherit,
        "none | crc=CRC [device=ID]",
        (1, 2),
    ),
    bare("dump", Verb::Dump),
    bare("reset", Verb::Reset),
    syntax("salvage", Verb::Salvage, "history", (1, 1)),
    syntax("erase", Verb::Erase, "history", (1, 1)),
    bare("help", Verb::Help),
    syntax("undo", Verb::Undo, "[sequence=N]", (0, 1)),
    syntax("strike", Verb::Strike, "AGE [sequence=N]", (1, 2)),
    bare("acknowledge", Verb::Acknowledge),
];

pub(super) fn name_of(event: Event<f32>) -> &'static str {
    let is_its =
        |known: &&Syntax| matches!(known.verb, Verb::Record(kind) if kind(event.age()) == event);
    COMMANDS.iter().find(is_its).map_or("", |known| known.name)
}

/// A known command, with the right number of words after it. Its methods take those in turn.
#[derive(Clone, Copy)]
pub(super) struct Command<'a> {
    pub(super) syntax: &'static Syntax,
    rest: &'a str,
}

impl<'a> Command<'a> {
    #[inline(never)]
    pub(super) fn parse(mut line: &'a str) -> Result<Self, Refusal<'a>> {
        let name = take_word(&mut line);
        let known = COMMANDS.iter().find(|known| known.name == name);
        let syntax = known.ok_or(Refusal::UnknownCommand(Plain(name)))?;
        let (command, mut words) = (Self { syntax, rest: line }, 0);
        while !take_word(&mut line).is_empty() {
            words += 1;
        }
        command.require((syntax.words.0..=syntax.words.1).contains(&words))?;
        Ok(command)
    }

    /// Refuses with the command's usage unless `condition` holds.
    pub(super) fn require(&self, condition: bool) -> Result<(), Refusal<'a>> {
        condition.then_some(()).ok_or(self.usage())
    }

    pub(super) fn usage(&self) -> Refusal<'a> {
        Refusal::Usage(self.syntax)
    }

    pub(super) fn has_more(&self) -> bool {
        !self.rest.is_empty()
    }

    pub(super) fn word(&mut self) -> &'a str {
        take_word(&mut self.rest)
    }

    /// Takes the next word only if it is `word`.
    #[inline(never)]
    pub(super) fn takes(&mut self, word: &str) -> bool {
        let mut rest = self.rest;
        let is_next = take_word(&mut rest) == word;
        if is_next {
            self.rest = rest;
        }
        is_next
    }

    pub(super) fn number(&mut self) -> Result<f32, Refusal<'a>> {
        let word = self.word();
        decimal::parse(word).ok_or(Refusal::NotANumber(Plain(word)))
    }

    /// The whole number after the `key` that the next word starts with.
    #[inline(never)]
    fn long_field(&mut self, key: &str, radix: u32) -> Option<u64> {
        let digits = self.word().strip_prefix(key)?;
        let digits = digits.strip_prefix("+").unwrap_or(digits).as_bytes();
        digits.first()?;
        digits.iter().try_fold(0_u64, |value, &digit| {
            let digit = char::from(digit)
                .to_digit(16)
                .filter(|&digit| digit < radix)?;
            (0..radix).try_fold(digit.into(), |sum: u64, _| sum.checked_add(value))
        })
    }

    #[inline(never)]
    pub(super) fn field(&mut self, key: &str, radix: u32) -> Option<u32> {
        self.long_field(key, radix)?.try_into().ok()
    }

    /// The identity after `device=`, or `None` for `device=new` and at the end of the line.
    pub(super) fn heir(&mut self) -> Result<Option<u64>, Refusal<'a>> {
        if !self.has_more() || self.takes("device=new") {
            return Ok(None);
        }
        (self.long_field("device=", 16).map(Some)).ok_or(self.usage())
    }

    /// Changes `settings` by all the `KEY=VALUE` words. A word with no value unsets its key.
    #[inline(never)]
    pub(super) fn apply_to(&mut self, settings: &mut Settings<f32>) -> Result<(), Refusal<'a>> {
        let mut seen = [false; Key::ALL.len()];
        while self.has_more() {
            let mut value = self.word();
            self.require(value.bytes().any(|byte| byte == b'='))?;
            let name = take_until(&mut value, |byte| byte == b'=');
            let key = Key::from_name(name).ok_or(Refusal::UnknownKey(Plain(name)))?;
            if (seen.get_mut(key as usize)).is_some_and(|seen| core::mem::replace(seen, true)) {
                return Err(Refusal::RepeatedKey(key));
            }
            let value = match value.get(1..).unwrap_or_default() {
                "" => {
                    settings.remove(key);
                    continue;
                }
                "true" => Value::Flag(true),
                "false" => Value::Flag(false),
                word => decimal::parse(word).map_or(Value::Word(word), Value::Number),
            };
            settings.set(key, value)?;
        }
        Ok(())
    }
}

/// Takes the word that `text` starts with, and the spaces after it.
#[inline(never)]
fn take_word<'a>(text: &mut &'a str) -> &'a str {
    let word = take_until(text, |byte| byte <= b' ');
    take_until(text, |byte| byte > b' ');
    word
}

#[inline(never)]
fn take_until<'a>(text: &mut &'a str, is_end: fn(u8) -> bool) -> &'a str {
    let len = text.bytes().take_while(|&byte| !is_end(byte)).count();
    let (taken, rest) = text.split_at_checked(len).unwrap_or_default();
    *text = rest;
    taken
}
