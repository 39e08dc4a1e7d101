//! The configuration file.

mod dict;
mod host_keys;
mod parse;
mod source;

use std::{fs::File, io::Read, path::Path, str::FromStr};

use wearout_core::{Policy, Prior, Settings};

use crate::Error;
use crate::input::log::{LogOptions, decode};
pub use dict::Dict;
use host_keys::HostKeys;
pub(crate) use host_keys::Variation;
pub(crate) use source::MAX_CELLS;
use source::Source;

const MAX_BYTES: u64 = 1 << 20;

/// A prior, a policy, and how to read logs.
///
/// ```
/// let config: wearout::Config = r#"
///     prior = { kind = "known", scale = 1000, shape = 2 }
///     costs = { replacement = 900, repair = 100 }
/// "#
/// .parse()?;
/// # Ok::<(), wearout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Config {
    prior: Prior<f64>,
    policy: Policy<f64>,
    /// The keys that the file gives, without the defaults.
    stated: Settings<f64>,
    host: HostKeys,
    time_unit: Option<String>,
    log_options: LogOptions,
    /// The whole configuration of each group that has settings of its own.
    groups: Vec<(String, Config)>,
    source: Source,
}

impl Config {
    /// From the core's types, with no unit of time and the default way of reading logs.
    pub fn new(prior: Prior<f64>, policy: Policy<f64>) -> Self {
        let source = Source::new("configuration");
        Self {
            stated: Settings::of(&prior, &policy),
            log_options: LogOptions::default().for_parts(policy.is_part()),
            groups: Vec::new(),
            prior,
            policy,
            host: HostKeys::default(),
            time_unit: None,
            source,
        }
    }

    /// Reads a TOML file.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or a key is unknown, missing or invalid.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        let read =
            File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        read.map_err(|cause| Error::unreadable(path, &cause))?;
        let source = Source::new(&path.display().to_string());
        if bytes.len() as u64 > MAX_BYTES {
            return Err(source.error(
                None,
                "over 1 MiB, so it is no configuration; check the path",
            ));
        }
        parse::parse(source, &decode(&bytes))
    }

    /// Names the unit that ages are counted in, such as `hours`.
    #[must_use]
    pub fn with_time_unit(self, label: impl Into<String>) -> Self {
        let label = label.into();
        let log_options = self.log_options.with_time_unit(label.clone());
        let groups = self.groups.into_iter();
        Self {
            groups: groups
                .map(|(name, own)| (name, own.with_time_unit(&label)))
                .collect(),
            time_unit: Some(label),
            log_options,
            ..self
        }
    }

    /// What is believed before the logs are read.
    pub fn prior(&self) -> &Prior<f64> {
        &self.prior
    }

    /// The costs, and what the owner can do.
    pub fn policy(&self) -> &Policy<f64> {
        &self.policy
    }

    /// The label for ages, if there is one.
    pub fn time_unit(&self) -> Option<&str> {
        self.time_unit.as_deref()
    }

    /// The `[log]` table and the unit of time, to pass to [`Log::read`](crate::Log::read).
    pub fn log_options(&self) -> &LogOptions {
        &self.log_options
    }

    /// The configuration for the group of this name: its own, or else this one.
    pub(crate) fn of_group(&self, name: &str) -> &Self {
        let mut groups = self.groups.iter();
        let own = groups.find(|(own, _)| own.to_lowercase() == name.to_lowercase());
        own.map_or(self, |(_, config)| config)
    }

    /// The groups that have settings of their own.
    pub(crate) fn group_names(&self) -> impl Iterator<Item = &str> {
        self.groups.iter().map(|(name, _)| name.as_str())
    }

    /// The prior and the policy key by key, with every default spelt out.
    pub fn settings(&self) -> Settings<f64> {
        Settings::of(&self.prior, &self.policy)
    }

    /// The prior and the policy as the file gives them, without the defaults.
    pub(crate) fn stated(&self) -> &Settings<f64> {
        &self.stated
    }

    /// The core's `error`, pointing at the line of this file that is behind it.
    pub(crate) fn explain(&self, error: wearout_core::Error) -> Error {
        self.source.explain(error)
    }
}

impl FromStr for Config {
    type Err = Error;

    /// Parses the text of a configuration file.
    fn from_str(text: &str) -> Result<Self, Error> {
        parse::parse(Source::new("configuration"), text)
    }
}
