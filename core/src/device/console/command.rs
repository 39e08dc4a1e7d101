//! A line of text in, a command out.

use core::mem::discriminant;
use core::str::SplitAsciiWhitespace;

use super::decimal;
use super::refusal::Refusal;
use crate::{Event, Key, Settings, Value};

pub(super) type Kind = fn(f32) -> Event<f32>;

pub(super) const EVENTS: [(&str, Kind); 5] = [
    ("failure", Event::Failure),
    ("maintenance", Event::Maintenance),
    ("replacement", Event::Replacement),
    ("age", Event::Age),
    ("start", Event::Start),
];

pub(super) fn name_of(event: Event<f32>) -> &'static str {
    let is_its_kind = |(_, kind): &&(&str, Kind)| discriminant(&kind(0.0)) == discriminant(&event);
    EVENTS.iter().find(is_its_kind).map_or("", |known| known.0)
}

/// Every other command, and what follows its name.
pub(super) const OTHERS: [(&str, &str); 18] = [
    ("advice", ""),
    ("forecast", "HORIZON"),
    ("status", ""),
    ("config", ""),
    ("set", "KEY=VALUE ..."),
    ("begin", ""),
    ("stage", "KEY=VALUE ..."),
    ("commit", "COUNT [device=ID | device=new]"),
    ("load", "HEX"),
    ("inherit", "none | crc=CRC [device=ID]"),
    ("dump", ""),
    ("reset", ""),
    ("salvage", "history"),
    ("erase", "history"),
    ("help", ""),
    ("undo", "[sequence=N]"),
    ("strike", "AGE [sequence=N]"),
    ("acknowledge", ""),
];

pub(super) enum Command<'a> {
    /// Without an age, the event happens now.
    Event {
        kind: Kind,
        age: Option<f32>,
        sequence: Option<u32>,
    },
    Undo(Option<u32>),
    Strike(f32, Option<u32>),
    Acknowledge,
    Advice,
    Forecast(f32),
    Status,
    Config,
    Set(Pairs<'a>),
    Begin,
    Stage(Pairs<'a>),
    Commit {
        count: u32,
        /// There is one if the settings hold what a fleet has learned.
        heir: Option<Heir>,
    },
    /// An even number of hexadecimal digits.
    Load(&'a str),
    Inherit {
        crc: u32,
        heir: Heir,
    },
    InheritNone,
    Dump,
    Reset,
    Salvage,
    Erase,
    Help,
}

impl<'a> Command<'a> {
    pub(super) fn parse(line: &'a str) -> Result<Self, Refusal<'a>> {
        let mut words = line.split_ascii_whitespace();
        let name = words.next().unwrap_or_default();
        let pairs = Pairs {
            name,
            words: words.clone(),
        };
        let arguments = (words.next(), words.next(), words.next());
        if let Some(&(_, kind)) = EVENTS.iter().find(|event| event.0 == name) {
            let usage = Refusal::Usage(name, "AGE|now [sequence=N]");
            let (Some(age), sequence, None) = arguments else {
                return Err(usage);
            };
            return Ok(Self::Event {
                kind,
                age: (age != "now").then(|| number(age)).transpose()?,
                sequence: sequence_field(sequence).ok_or(usage)?,
            });
        }
        let known = OTHERS.iter().find(|command| command.0 == name);
        let usage = Refusal::Usage(name, known.ok_or(Refusal::UnknownCommand(name))?.1);
        Ok(match (name, arguments) {
            ("undo", (sequence, None, _)) => Self::Undo(sequence_field(sequence).ok_or(usage)?),
            ("strike", (Some(age), sequence, None)) => {
                Self::Strike(number(age)?, sequence_field(sequence).ok_or(usage)?)
            }
            ("acknowledge", (None, ..)) => Self::Acknowledge,
            ("advice", (None, ..)) => Self::Advice,
            ("forecast", (Some(horizon), None, _)) => Self::Forecast(number(horizon)?),
            ("status", (None, ..)) => Self::Status,
            ("config", (None, ..)) => Self::Config,
            ("set", (Some(_), ..)) => Self::Set(pairs),
            ("begin", (None, ..)) => Self::Begin,
            ("stage", (Some(_), ..)) => Self::Stage(pairs),
            ("commit", (Some(count), device, None)) => Self::Commit {
                count: count.parse().map_err(|_| usage)?,
                heir: device
                    .map(|word| Heir::parse(word).ok_or(usage))
                    .transpose()?,
            },
            ("load", (Some(digits), None, _)) if is_hex(digits) => Self::Load(digits),
            ("inherit", (Some("none"), None, _)) => Self::InheritNone,
            ("inherit", (Some(crc), device, None)) => Self::Inherit {
                crc: hex_field(crc, "crc=").ok_or(usage)?,
                heir: device.map_or(Some(Heir::New), Heir::parse).ok_or(usage)?,
            },
            ("dump", (None, ..)) => Self::Dump,
            ("reset", (None, ..)) => Self::Reset,
            ("salvage", (Some("history"), None, _)) => Self::Salvage,
            ("erase", (Some("history"), None, _)) => Self::Erase,
            ("help", (None, ..)) => Self::Help,
            _ => return Err(usage),
        })
    }
}

/// `KEY=VALUE` words. A word with no value unsets its key.
pub(super) struct Pairs<'a> {
    name: &'a str,
    words: SplitAsciiWhitespace<'a>,
}

impl<'a> Pairs<'a> {
    /// `settings` with all of the changes.
    pub(super) fn applied_to(self, settings: &Settings<f32>) -> Result<Settings<f32>, Refusal<'a>> {
        let (mut settings, mut seen) = (settings.clone(), 0_u64);
        for word in self.words {
            let (name, value) = word
                .split_once('=')
                .ok_or(Refusal::Usage(self.name, "KEY=VALUE ..."))?;
            let key = Key::from_name(name).ok_or(Refusal::UnknownKey(name))?;
            if seen & 1 << key as u32 != 0 {
                return Err(Refusal::RepeatedKey(key));
            }
            seen |= 1 << key as u32;
            match value {
                "" => settings.remove(key),
                "true" | "false" => settings.set(key, Value::Flag(value == "true"))?,
                _ => settings.set(key, number(value).map_or(Value::Word(value), Value::Number))?,
            }
        }
        Ok(settings)
    }
}

fn number(word: &str) -> Result<f32, Refusal<'_>> {
    decimal::parse(word).ok_or(Refusal::NotANumber(word))
}

/// `None` if there is a word and it is not `sequence=N`.
fn sequence_field(word: Option<&str>) -> Option<Option<u32>> {
    word.map_or(Some(None), |word| {
        word.strip_prefix("sequence=")?.parse().ok().map(Some)
    })
}

fn is_hex(digits: &str) -> bool {
    digits.len().is_multiple_of(2) && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn hex_field<T: TryFrom<u64>>(word: &str, key: &str) -> Option<T> {
    u64::from_str_radix(word.strip_prefix(key)?, 16)
        .ok()?
        .try_into()
        .ok()
}

/// The controller that a fleet's knowledge was exported for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heir {
    New,
    Device(u64),
}

impl Heir {
    fn parse(word: &str) -> Option<Self> {
        match word {
            "device=new" => Some(Self::New),
            _ => hex_field(word, "device=").map(Self::Device),
        }
    }
}
