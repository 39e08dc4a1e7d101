//! Configurations, logs and evidence as console commands, one a line.

use serde_json::json;
use wearout_core::{Event, Evidence, Settings, Value};

use crate::input::config::MAX_CELLS;
use crate::input::dumps::CRC;
use crate::{Config, Error, Log};

/// The bytes on one `load` line, which must stay under the console's 128 characters.
const LOAD: usize = 48;

/// Replaces a controller's whole configuration, or nothing if a line is lost.
///
/// Defaults are left to the controller, because older firmware refuses a key that it does not know.
pub(crate) fn configure(config: &Config) -> Result<String, Error> {
    Ok(staged(config.stated())? + "\n")
}

/// The commands that stage and commit `settings`. The last line is not ended.
pub(super) fn staged(settings: &Settings<f64>) -> Result<String, Error> {
    let mut commands = String::from("begin\n");
    for (key, value) in settings.iter() {
        commands += &match value {
            Value::Number(number) => format!("stage {key}={}\n", number as f32),
            Value::Flag(flag) => format!("stage {key}={flag}\n"),
            Value::Word(word) => format!("stage {key}={word}\n"),
            _ => {
                return Err(Error::other(format!(
                    "{key} cannot be sent to a controller"
                )));
            }
        };
    }
    Ok(format!("{commands}commit {}", settings.iter().count()))
}

/// A controller watches one unit at a time, so each of the log's units replaces the one before.
pub(crate) fn replay(log: &Log) -> Result<String, Error> {
    let (mut events, mut running) = (Vec::new(), None);
    for history in log.units() {
        events.extend(running.map(Event::Replacement));
        events.extend(history.events());
        running = events
            .last()
            .filter(|event| !matches!(event, Event::Replacement(_)))
            .map(Event::age);
    }
    let command = |event: &Event<f64>| {
        // An event serialises as its name and its age.
        let name = json!(event).as_object()?.keys().next()?.clone();
        Some(format!("{name} {}\n", event.age() as f32))
    };
    let commands = events.iter().map(command).collect::<Option<_>>();
    commands.ok_or_else(|| Error::other("an event cannot be sent to a controller"))
}

/// Without `device`, only a controller that has stored no event accepts them. They are a stored
/// format: add a version, never change one.
pub(crate) fn inherit(
    config: &Config,
    evidence: &Evidence<f64, MAX_CELLS>,
    device: Option<u64>,
) -> Result<String, Error> {
    let evidence = evidence
        .convert::<f32, MAX_CELLS>()
        .map_err(|error| config.explain(error))?;
    let bytes = postcard::to_extend(&evidence, Vec::new())
        .map_err(|error| Error::other(format!("the evidence cannot be encoded: {error}")))?;
    let loads: String = bytes
        .chunks(LOAD)
        .map(|part| format!("load {}\n", hex::encode(part)))
        .collect();
    let heir = device
        .map(|device| format!(" device={device:016x}"))
        .unwrap_or_default();
    Ok(format!(
        "begin\n{loads}inherit crc={:08x}{heir}\n",
        CRC.checksum(&bytes)
    ))
}
