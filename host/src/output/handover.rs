//! What a fleet says of one more unit, for a controller's console and as a `[prior]` section.

use wearout_core::{Key, Prior, Settings, Value};

use super::commands::staged;
use crate::{Config, Error};

const PRIOR: &str = "prior";

/// Gives a controller the configuration with this `prior`, and makes it forget what it inherited.
/// Without `device`, only a controller that has stored no event accepts them.
pub(crate) fn commands(
    config: &Config,
    prior: &Prior<f64>,
    device: Option<u64>,
) -> Result<String, Error> {
    let mut settings = config.stated().clone();
    let keys = Key::ALL.iter().filter(|key| key.is_in(PRIOR));
    keys.for_each(|&key| settings.remove(key));
    for (key, value) in values(config, prior) {
        settings.set(key, value)?;
    }
    let heir = device.map_or("new".to_owned(), |device| format!("{device:016x}"));
    Ok(format!("{} device={heir}\n", staged(&settings)?))
}

/// The same `prior` as TOML.
pub(crate) fn section(config: &Config, prior: &Prior<f64>) -> String {
    let mut text = format!(
        "# What the fleet says of one more unit. Use it with that unit's own events only:\n\
         # with the fleet's logs or dumps, they would count twice.\n[{PRIOR}]\n"
    );
    for (key, value) in values(config, prior) {
        let name = key.name().rsplit('.').next().unwrap_or_default();
        text += &match value {
            Value::Word(word) => format!("{name} = \"{word}\"\n"),
            Value::Number(number) => format!("{name} = {}\n", number as f32),
            _ => continue,
        };
    }
    text
}

fn values(config: &Config, prior: &Prior<f64>) -> Vec<(Key, Value<'static, f64>)> {
    let settings = Settings::of(prior, config.policy());
    settings
        .iter()
        .filter(|(key, _)| key.is_in(PRIOR))
        .collect()
}
