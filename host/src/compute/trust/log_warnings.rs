//! Warnings about how a log's files were read. They are the same for every group of the log.

use super::Warning;
use crate::Log;

/// One for each kind of doubt about a log.
pub(crate) fn log_warnings(log: &Log) -> Vec<Warning> {
    let doubts = log.doubts().iter();
    let doubts = doubts.filter_map(|doubt| Some((doubt.code()?, doubt.to_string())));
    let dead = dead_on_arrival(log).map(|message| ("dead-on-arrival", message));
    let mut warnings = Vec::new();
    for (code, message) in doubts.chain(dead) {
        Warning::add_general(&mut warnings, code, message);
    }
    warnings
}

fn dead_on_arrival(log: &Log) -> Option<String> {
    let (count, place) = log.dead_on_arrival()?;
    let what = match count {
        1 => format!("A failure at age 0 was left out ({place})"),
        _ => format!("{count} failures at age 0 were left out (the first: {place})"),
    };
    Some(format!(
        "{what}: a unit that never ran says nothing about wear. If it did run, give the age at \
         which it failed."
    ))
}
