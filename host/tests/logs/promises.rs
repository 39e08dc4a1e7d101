//! What holds for any bytes at all. The fuzzer checks it too.

use wearout::{ErrorKind, Log, LogOptions};
use wearout_core::Event;

/// `[log]` tables that take the reader down each of its paths.
pub(crate) const MAPPINGS: [&str; 9] = [
    "kind = 'lives'\ncolumns = { start = 2, age = 3 }\nevents = { 1 = 'failure', '*' = 'end' }",
    "kind = 'units'",
    "kind = 'column-per-unit'\nunused = [1]\ncells = 'interval'\nlast_row = 'end'",
    "kind = 'row-per-unit'",
    "columns = { start = 2, age = 3, group = 5, size = 6 }",
    "columns.group = 5\nrecords_begin = 2021-01-01\ninstalled = 'first-row'",
    "installed = 2018\nlast_row = 'end'\ndrop = { event = 'pm' }",
    "columns = { start = 2, meter = 3 }\nkeep = { unit = ['a', 'b'] }",
    "comments = false\nrecords_begin = 2021\ncomponents = true\ncolumns.group = 4",
];

/// Reading gives events that the core takes, or a refusal that is safe to print.
///
/// It tells whether the bytes were read.
pub(crate) fn check(bytes: &[u8], options: &LogOptions) -> bool {
    let log = match Log::parse("log.csv", bytes, options) {
        Ok(log) => log,
        Err(error) => {
            let message = error.to_string();
            assert_eq!(error.kind(), ErrorKind::Input);
            assert!(
                message.starts_with("log.csv") || message.starts_with("--as-of"),
                "{message}"
            );
            assert!(
                !message.contains(char::is_control) && message.len() < 20_000,
                "{message:?}"
            );
            return false;
        }
    };
    let groups = log.groups().flat_map(|(_, group)| group.units());
    let in_groups = groups.map(|unit| unit.events().len()).reduce(|a, b| a + b);
    let in_all: usize = log.units().map(|unit| unit.events().len()).sum();
    assert!(in_groups.is_none_or(|events| events == in_all));
    for unit in log.units() {
        assert!(
            !unit.name().is_empty() && !unit.events().is_empty(),
            "{unit:?}"
        );
        let mut before = 0.0;
        for event in unit.events() {
            let age = event.age();
            assert!(
                age >= before && (age == 0.0 || (1e-18..=1e18).contains(&age)),
                "{unit:?}"
            );
            assert_ne!(*event, Event::Failure(0.0));
            before = if let Event::Replacement(_) = event {
                0.0
            } else {
                age
            };
        }
    }
    true
}
