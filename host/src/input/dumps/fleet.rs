//! Many controllers' dumps, with each controller counted once.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fmt, fs, io};

use wearout_core::Evidence;

use super::dump::{Dump, Origin, field};
use super::snapshots;
use crate::input::config::MAX_CELLS;
use crate::input::log::decode;
use crate::{Config, Error, compute::analysis};

/// How an evidence file begins. It is a stored format: add a version, never change one.
const HEADING: &str = "wearout-evidence";
const VERSION: &str = "1";
/// This one may also hold snapshots.
const VERSION_WITH_SNAPSHOTS: &str = "2";

/// The latest dump of each controller in a fleet.
///
/// It takes dumps, [snapshots](wearout_core::snapshot) and evidence files in any mix and order.
/// It counts nothing twice: a controller's
/// later dump replaces its earlier ones, and what it inherited is in none of them. Its
/// [`Display`](fmt::Display) form is an evidence file.
///
/// ```
/// let config: wearout::Config = r#"
///     prior = { kind = "gamma-beta", reference_age = 2000, expected_failures = 3, strength = 1 }
///     costs = { replacement = 9000, repair = 1200 }
/// "#
/// .parse()?;
/// # let dump = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/pump.dump");
/// let fleet = wearout::Fleet::read([dump, dump])?;
/// assert_eq!(fleet.devices().count(), 1);
/// let log = wearout::Log::default();
/// let answer = wearout::Question::new(&config, &log).with_fleet(&fleet).answer()?;
/// assert_eq!(answer.failures(), 2);
/// # Ok::<(), wearout::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Fleet {
    dumps: BTreeMap<u64, Dump>,
}

impl Fleet {
    /// Reads evidence files, images of memory with snapshots, and files with snapshots or replies to
    /// `dump` among any other lines. The path `-`
    /// is standard input.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, and those of [`add`](Self::add).
    pub fn read(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let mut fleet = Self::default();
        for path in paths {
            let (path, mut piped) = (path.as_ref(), Vec::new());
            let (name, bytes) = if path == Path::new("-") {
                (
                    "standard input".into(),
                    io::copy(&mut io::stdin(), &mut piped).map(|_| piped),
                )
            } else {
                (path.display().to_string(), fs::read(path))
            };
            fleet.add(
                &name,
                &bytes.map_err(|cause| Error::unreadable(path, &cause))?,
            )?;
        }
        Ok(fleet)
    }

    /// Adds the contents of one such file, which messages call `name`.
    ///
    /// # Errors
    ///
    /// If it has no dump, or one that is garbled, in a later format, or at odds with another of the
    /// same controller. The fleet is then as it was.
    pub fn add(&mut self, name: &str, contents: &[u8]) -> Result<(), Error> {
        let mut added = BTreeMap::new();
        for dump in parse(name, contents)? {
            let known = added.get(&dump.device).or(self.dumps.get(&dump.device));
            if known.map_or(Ok(true), |known| supersedes(&dump, known))? {
                added.insert(dump.device, dump);
            }
        }
        self.dumps.extend(added);
        Ok(())
    }

    /// The controllers' identities, in ascending order.
    pub fn devices(&self) -> impl Iterator<Item = u64> + '_ {
        self.dumps.keys().copied()
    }

    /// Leaves a controller out, and says whether it was there.
    pub fn remove(&mut self, device: u64) -> bool {
        self.dumps.remove(&device).is_some()
    }

    /// The latest dump of each controller, in the order of their identities.
    pub(crate) fn dumps(&self) -> impl Iterator<Item = &Dump> {
        self.dumps.values()
    }

    /// The cells of a grid that a controller is tied to, because it has lost some of its events.
    pub(crate) fn cells(&self) -> Option<u32> {
        self.dumps().find_map(Dump::cells)
    }

    /// All that the controllers have seen.
    ///
    /// # Errors
    ///
    /// If a controller's log no longer has every event, and its evidence was gathered on another
    /// grid or under another restoration than `config` has.
    pub(crate) fn evidence(&self, config: &Config) -> Result<Box<Evidence<f64, MAX_CELLS>>, Error> {
        let mut evidence = analysis::blank_boxed(config)?;
        self.dumps
            .values()
            .try_for_each(|dump| dump.teach(config, &mut evidence))?;
        Ok(evidence)
    }
}

impl fmt::Display for Fleet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_snapshots = self.dumps.values().any(Dump::is_snapshot);
        let version = if has_snapshots {
            VERSION_WITH_SNAPSHOTS
        } else {
            VERSION
        };
        writeln!(
            f,
            "{HEADING} version={version} devices={}",
            self.dumps.len()
        )?;
        self.dumps
            .values()
            .try_for_each(|dump| writeln!(f, "{}", dump.text))
    }
}

fn parse(name: &str, contents: &[u8]) -> Result<Vec<Dump>, Error> {
    if snapshots::are_in(contents) {
        let origin = Origin {
            file: name.to_owned(),
            line: None,
        };
        return snapshots::parse(&origin, contents);
    }
    let text = decode(contents);
    let (mut dumps, mut promised) = (Vec::new(), None);
    // A terminal may save a line's end as CR alone.
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    for (line, number) in text.split(ending).zip(1..) {
        let origin = || Origin {
            file: name.to_owned(),
            line: Some(number),
        };
        if line.trim_start().starts_with(HEADING) {
            let devices = field(line, "devices").and_then(|count| count.parse::<usize>().ok());
            let Some(devices) = devices.filter(|_| {
                matches!(
                    field(line, "version"),
                    Some(VERSION | VERSION_WITH_SNAPSHOTS)
                )
            }) else {
                return Err(origin().error(
                    "the evidence file is in a later format; use a later version of wearout",
                ));
            };
            promised = Some(devices.saturating_add(promised.unwrap_or(0)));
        } else if Dump::is_in(line) {
            dumps.push(Dump::parse(origin(), line)?);
        } else if let Some(bytes) = snapshots::bytes_of(line) {
            dumps.extend(snapshots::parse(&origin(), &bytes)?);
        }
    }
    match promised {
        Some(devices) if devices > dumps.len() => Err(Error::in_file(
            name,
            None,
            format!(
                "it should hold {devices} devices and has {}; copy the file again",
                dumps.len()
            ),
        )),
        None if dumps.is_empty() => Err(Error::in_file(
            name,
            None,
            "there is no dump in it; give a controller's reply to `dump`, a snapshot, or a file from \
             `wearout device merge`",
        )),
        _ => Ok(dumps),
    }
}

/// Whether `dump` is later than `known`, a dump of the same controller.
fn supersedes(dump: &Dump, known: &Dump) -> Result<bool, Error> {
    let later = dump.revision > known.revision;
    let (old, new) = if later { (known, dump) } else { (dump, known) };
    if !new.continues(old) {
        return Err(Error::input(format!(
            "{} and {}: these dumps of device {:016x} are not of one history, as happens when flash \
             is copied to another chip or salvaged; leave one of them out",
            known.origin, dump.origin, dump.device)).located(&dump.origin.file, dump.origin.line));
    }
    Ok(later)
}
