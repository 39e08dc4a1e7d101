//! What holds for any bytes at all. The fuzzer checks it too.

use wearout::{ErrorKind, Log, LogOptions};
use wearout_core::Event;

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
