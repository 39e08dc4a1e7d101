//! The chip's replies about the example pump, put into plain words. Every figure is the chip's.

use anyhow::{Context, Result};

pub const OPENING: &str = "\
A pump's controller is running on an emulated Cortex-M0. It is told what happens to the
pump, and after each event it works out the cheapest age at which to replace it.

   hours  event                 chance of wear-out  advice";

/// The value of one of the `key=value` pairs in `reply`.
pub fn field<'a>(reply: &'a str, key: &str) -> Option<&'a str> {
    let value = |pair: &'a str| pair.strip_prefix(key)?.strip_prefix('=');
    reply.split(' ').find_map(value)
}

fn number(reply: &str, key: &str) -> Result<f64> {
    let number = field(reply, key).and_then(|value| value.parse().ok());
    number.with_context(|| format!("no {key} in the reply `{reply}`"))
}

/// A row of the table for `command` and its `reply`. `before` is the reply before that one.
pub fn row(command: &str, before: &str, reply: &str) -> Result<String> {
    let (event, age) = command.split_once(' ').unwrap_or((command, ""));
    let event = match event {
        "failure" if field(reply, "failures") == field(before, "failures") => {
            "failure, not counted"
        }
        "replacement" => "replaced by a new one",
        "age" => "still running",
        other => other,
    };
    let chance = match 100.0 * number(reply, "wear_out_probability")? {
        99.5.. => "over 99%".to_owned(),
        percent => format!("{percent:.0}%"),
    };
    let advice = match number(reply, "replace_at_age") {
        Ok(age) => format!("replace at {age:.0} hours"),
        Err(_) => "keep running".to_owned(),
    };
    Ok(format!("{age:>8}  {event:<21} {chance:>18}  {advice}"))
}

/// What the last `reply` comes to.
pub fn ending(reply: &str) -> Result<String> {
    let advice = match number(reply, "time_left") {
        Ok(left @ 0.0..) => format!("Replace it in {left:.0} hours"),
        Ok(_) => "Replace it now".to_owned(),
        Err(_) => "Keep it running".to_owned(),
    };
    Ok(format!(
        "\nA failure is not counted just after commissioning, or if it only repeats the one before.\n\
         The costs and the first guess are in firmware-example/pump.toml.\n\n\
         The pump has now run for {:.0} hours. {advice}.",
        number(reply, "age")?
    ))
}
