//! From TOML to settings.

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};
use wearout_core::{Error as CoreError, Key, Settings, ShapeGrid, Value};

use super::Config;
use super::host_keys::{AUTO, FLEET, HostKeys, VARIATION, Variation};
use super::source::{MAX_CELLS, Source};
use crate::Error;
use crate::input::log::{LogOptions, quoted};

/// The section in which each group can have settings of its own.
const GROUPS: &str = "groups";
const GROUP_FORM: &str = "write a group's settings as sections such as [groups.\"NAME\".costs]";

pub(super) fn parse(source: Source, text: &str) -> Result<Config, Error> {
    let tidied = DeTable::parse(text).is_err().then(|| tidy(text));
    let text = tidied.as_deref().unwrap_or(text);
    let mut parser = Parser {
        source,
        text,
        settings: Settings::new(),
        host: HostKeys::default(),
        time_unit: None,
        log: None,
        given: Vec::new(),
    };
    let table = DeTable::parse(text).map_err(|error| parser.syntax_error(&error))?;
    parser.table("", table.get_ref())?;

    let mut config = parser.clone().build()?;
    let groups = table
        .get_ref()
        .get(GROUPS)
        .and_then(|groups| groups.get_ref().as_table());
    for (name, own) in groups.into_iter().flatten() {
        let name = name.get_ref().trim().to_owned();
        config.groups.push((name, parser.clone().group(own)?));
    }
    Ok(config)
}

/// Undoes what word processors and web pages do to text, and keeps every line in its place. It is
/// only for text that is not TOML as it stands.
fn tidy(text: &str) -> String {
    let plain = text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(['“', '”', '„'], "\"");
    let plain = plain
        .replace(['‘', '’'], "'")
        .replace(['\u{a0}', '\u{202f}', '\u{3000}'], " ");
    let lines = plain
        .lines()
        .map(|line| if line.starts_with("```") { "" } else { line });
    lines.collect::<Vec<_>>().join("\n")
}

#[derive(Clone)]
struct Parser<'a> {
    source: Source,
    text: &'a str,
    settings: Settings<f64>,
    host: HostKeys,
    time_unit: Option<String>,
    log: Option<LogOptions>,
    /// The dotted names of the values that have been read, for all groups or else for this one.
    given: Vec<String>,
}

impl Parser<'_> {
    fn build(self) -> Result<Config, Error> {
        let Parser {
            source,
            mut settings,
            host,
            time_unit,
            log,
            ..
        } = self;
        let build = || match (settings.prior()?, settings.policy()?) {
            (prior, _) if prior.grid().cells() as usize > MAX_CELLS => Err(CoreError::TooManyCells),
            parts => Ok(parts),
        };
        let (prior, policy) = build().map_err(|error| source.explain(error))?;
        if host.auto_cells {
            settings.remove(Key::Cells);
        }
        let config = Config {
            prior,
            policy,
            stated: settings,
            host,
            time_unit: None,
            log_options: log.unwrap_or_default().for_parts(policy.is_part()),
            groups: Vec::new(),
            source,
        };
        Ok(match time_unit {
            Some(label) => config.with_time_unit(label),
            None => config,
        })
    }

    /// The configuration of a group: all that has been read, with its `own` keys in their places.
    fn group(mut self, own: &Spanned<DeValue<'_>>) -> Result<Config, Error> {
        let line = Some(self.line(own.span().start));
        let Some(table) = own.get_ref().as_table() else {
            return Err(self.source.error(line, GROUP_FORM));
        };
        let shared = ["log", "time_unit", GROUPS, Key::OnFailure.name()];
        if let Some(name) = table
            .keys()
            .find(|name| shared.contains(&&**name.get_ref()))
        {
            let message = format!(
                "{} is the same for all groups; move it out of [groups]",
                name.get_ref()
            );
            return Err(self
                .source
                .error(Some(self.line(name.span().start)), message));
        }
        self.given.clear();
        self.table("", table)?;
        self.build()
    }

    fn table(&mut self, prefix: &str, table: &DeTable<'_>) -> Result<(), Error> {
        // In file order, so that the first mistake is the one reported.
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        for (name, value) in entries {
            let path = format!("{prefix}{}", name.get_ref());
            let line = Some(self.line(name.span().start));
            let is_section = path == FLEET || Key::ALL.iter().any(|key| key.is_in(&path));
            // `config | {"costs.repair": 5}` has the key twice, and its lines are not in its order.
            if self.source.is_dict() && !is_section {
                if self.given.contains(&path) {
                    let fault =
                        format!("{path} is given twice, once as a name with a dot; keep one");
                    return Err(self.source.error(line, fault));
                }
                self.given.push(path.clone());
            }
            let fault = match (Key::from_name(&path), path.as_str(), value.get_ref()) {
                (Some(key), ..) => {
                    self.setting(key, value)?;
                    continue;
                }
                (_, VARIATION, _) => {
                    self.variation(value)?;
                    continue;
                }
                (_, "time_unit", DeValue::String(label)) => {
                    self.time_unit =
                        Some(label.trim().to_owned()).filter(|label| !label.is_empty());
                    continue;
                }
                // Each is read once all that it builds on is known.
                (_, GROUPS, DeValue::Table(_)) => continue,
                (_, GROUPS, _) => GROUP_FORM.to_owned(),
                (_, "log", DeValue::Table(_)) => {
                    let options = LogOptions::deserialize(ValueDeserializer::from(value.clone()));
                    self.log = Some(options.map_err(|error| self.log_error(&error))?);
                    continue;
                }
                (_, _, DeValue::Table(table)) if is_section && !table.is_empty() => {
                    self.table(&format!("{path}."), table)?;
                    continue;
                }
                (_, "time_unit", _) => {
                    "time_unit must be a word in quotes, such as \"hours\"".to_owned()
                }
                (_, _, DeValue::Table(_)) if is_section => {
                    format!(
                        "[{path}] is empty; give its keys ({}) or take it out",
                        names_in(&format!("{path}."))
                    )
                }
                _ if is_section || path == "log" => {
                    format!("{path} must be a section: write [{path}]")
                }
                _ => unknown(prefix, name.get_ref()),
            };
            return Err(self.source.error(line, fault));
        }
        Ok(())
    }

    fn setting(&mut self, key: Key, value: &Spanned<DeValue<'_>>) -> Result<(), Error> {
        let written = self.text.get(value.span()).unwrap_or_default();
        self.source
            .note(key, self.line(value.span().start), written);
        let word = word_in(value.get_ref());
        if key == Key::Cells {
            self.host.auto_cells = word == AUTO;
        }
        let value = match read(value.get_ref(), &word) {
            Value::Word(AUTO) if key == Key::Cells => {
                Value::Number(ShapeGrid::<f64>::default().cells().into())
            }
            value => value,
        };
        let set = self.settings.set(key, value);
        set.map_err(|error| self.source.explain(error))
    }

    fn variation(&mut self, value: &Spanned<DeValue<'_>>) -> Result<(), Error> {
        let line = self.line(value.span().start);
        let variation = match read(value.get_ref(), &word_in(value.get_ref())) {
            Value::Word("learn") => Some(Variation::Learn),
            Value::Number(number) => Variation::given(number),
            _ => None,
        };
        let variation = variation.ok_or_else(|| {
            let written = self.text.get(value.span()).unwrap_or_default();
            let written: String = written.chars().take(60).collect();
            let message = format!(
                "{VARIATION} = {written}: it must be \"learn\", or a number from 0 to 2, where 0.5 \
                 means that the units' rates vary by 50%"
            );
            self.source.error(Some(line), message)
        })?;
        self.host.variation = Some((variation, line));
        Ok(())
    }

    fn line(&self, offset: usize) -> usize {
        1 + self
            .text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    fn log_error(&self, error: &toml::de::Error) -> Error {
        let line = error.span().map(|span| self.line(span.start));
        self.source
            .error(line, format!("in [log]: {}", error.message()))
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let line = error.span().map(|span| self.line(span.start));
        let written = line
            .and_then(|line| self.text.lines().nth(line - 1))
            .unwrap_or_default()
            .trim();
        let message = format!(
            "{}: {}; {}",
            quoted(written),
            error.message(),
            remedy(written)
        );
        self.source.error(line, message)
    }
}

/// The text of `value` in the spelling of the core's words. It is empty for any other kind of value.
fn word_in(value: &DeValue<'_>) -> String {
    let text = value.as_str().unwrap_or_default();
    text.trim().to_lowercase().replace(['_', ' '], "-")
}

/// `value` as a number or a flag, or else as its `word`.
fn read<'a>(value: &DeValue<'_>, word: &'a str) -> Value<'a, f64> {
    let number = |text: &str| text.parse().ok().map(Value::Number);
    let value = match value {
        DeValue::Integer(integer) if integer.radix() == 10 => number(integer.as_str()),
        DeValue::Integer(integer) => u32::from_str_radix(integer.as_str(), integer.radix())
            .ok()
            .map(|n| Value::Number(n.into())),
        DeValue::Float(float) => number(float.as_str()),
        DeValue::Boolean(flag) => Some(Value::Flag(*flag)),
        // Quotes around a number or a flag leave no doubt about what is meant.
        DeValue::String(_) => number(word).or(word.parse().ok().map(Value::Flag)),
        _ => None,
    };
    value.unwrap_or(Value::Word(word))
}

/// What to do about a line that is not TOML.
fn remedy(line: &str) -> &'static str {
    let code = line.split('#').next().unwrap_or_default();
    let value = code.split_once('=').map(|(_, value)| value.trim());
    if !code.is_ascii() {
        "retype the line: it has a character from outside ASCII, such as a long dash"
    } else if value
        .is_some_and(|value| value.starts_with(|c: char| c.is_ascii_digit() || ".$-".contains(c)))
    {
        "write numbers as in 1200 or 0.5, with no comma, space or unit"
    } else {
        "write each key once, as key = 1200, key = true or key = \"word\", and sections as [costs]"
    }
}

/// The keys and sections that may follow `prefix`.
fn children(prefix: &str) -> Vec<&'static str> {
    let names = ["time_unit"]
        .into_iter()
        .chain(Key::ALL.iter().map(|key| key.name()))
        .chain([VARIATION, "log", GROUPS]);
    let mut children: Vec<_> = names
        .filter_map(|name| name.strip_prefix(prefix)?.split('.').next())
        .collect();
    children.dedup();
    children
}

fn names_in(prefix: &str) -> String {
    children(prefix).join(", ")
}

fn unknown(prefix: &str, name: &str) -> String {
    let lower = name.to_lowercase();
    let likeness = |known: &str| strsim::normalized_damerau_levenshtein(&lower, known);
    let closest = children(prefix)
        .into_iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let elsewhere = Key::ALL
        .iter()
        .map(|key| key.name())
        .chain([VARIATION])
        .find_map(|known| {
            known
                .rsplit_once('.')
                .filter(|(section, leaf)| *leaf == name && !prefix.starts_with(section))
        });
    let remedy = match (closest.filter(|known| likeness(known) >= 0.6), elsewhere) {
        _ if !prefix.is_empty() && ["time_unit", "max_age"].contains(&name) => {
            "move it above the first section".to_owned()
        }
        (_, Some((section, _))) => format!("it belongs under [{section}]"),
        (Some(known), _) => format!("did you mean {known}?"),
        _ => format!("the keys here are {}", names_in(prefix)),
    };
    format!(
        "unknown key {}; {remedy}",
        quoted(&format!("{prefix}{name}"))
    )
}
