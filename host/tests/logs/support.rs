use wearout::{Error, ErrorKind, Log, LogOptions};
use wearout_core::Event;

/// What the three pumps that most tests describe must come out as.
pub(crate) const PUMPS: &str =
    "P1: F910 F1480 R2400 F1250 A1900; P2: F640 F2020 F2020 A2250; P3: A800";

/// The three pumps in the plain form.
pub(crate) const PLAIN: &str = "unit,age,event
P1,910,failure
P1,1480,failure
P1,2400,replacement
P1,1250,failure
P1,1900,end
P2,640,failure
P2,2020,failure
P2,2020,failure
P2,2250,end
P3,800,end
";

/// The options in a `[log]` table.
pub(crate) fn options(table: &str) -> LogOptions {
    toml::from_str(table).unwrap()
}

/// A log on one line: each unit's name, then each event's initial and age.
pub(crate) fn sketch(log: &Log) -> String {
    let event = |event: &Event<f64>| format!(" {}{}", &format!("{event:?}")[..1], event.age());
    let units = log.units().map(|unit| {
        let events: String = unit.events().iter().map(event).collect();
        format!("{}:{events}", unit.name())
    });
    units.collect::<Vec<_>>().join("; ")
}

#[track_caller]
pub(crate) fn reads_with(options: &LogOptions, file: impl AsRef<[u8]>, expected: &str) {
    let shown = String::from_utf8_lossy(file.as_ref());
    match Log::parse("log.csv", file.as_ref(), options) {
        Ok(log) => assert_eq!(sketch(&log), expected, "{shown:.500}"),
        Err(error) => panic!("{error}\n{shown:.500}"),
    }
}

#[track_caller]
pub(crate) fn reads(file: impl AsRef<[u8]>, expected: &str) {
    reads_with(&LogOptions::default(), file, expected);
}

#[track_caller]
pub(crate) fn is_refusal(result: Result<Log, Error>, names: &[&str]) {
    let error = match result {
        Ok(log) => panic!("read as {:.500}", sketch(&log)),
        Err(error) => error,
    };
    assert_eq!(error.kind(), ErrorKind::Input);
    for name in names {
        assert!(error.to_string().contains(name), "no {name:?} in: {error}");
    }
}

#[track_caller]
pub(crate) fn refuses_with(options: &LogOptions, file: impl AsRef<[u8]>, names: &[&str]) {
    is_refusal(Log::parse("log.csv", file.as_ref(), options), names);
}

#[track_caller]
pub(crate) fn refuses(file: impl AsRef<[u8]>, names: &[&str]) {
    refuses_with(&LogOptions::default(), file, names);
}
