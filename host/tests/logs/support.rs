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

/// Reads some files, each given by its name and its text, as one log.
pub(crate) fn read(options: &LogOptions, files: &[(&str, &str)]) -> Result<Log, Error> {
    let folder = tempfile::tempdir().unwrap();
    let paths = files.iter().map(|(name, text)| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    });
    Log::read(&paths.collect::<Vec<_>>(), options)
}

pub(crate) fn parse(options: &LogOptions, file: impl AsRef<[u8]>) -> Log {
    Log::parse("log.csv", file.as_ref(), options).unwrap_or_else(|error| panic!("{error}"))
}

/// The codes of the warnings that are about how a log was read.
const DOUBTS: [&str; 11] = [
    "assumed-installation",
    "clock-runs-on",
    "damaged-names",
    "hidden-rows",
    "late-records",
    "no-failures",
    "unclear-rows",
    "units-left-out",
    "unread-sheet",
    "unused-column",
    "unused-section",
];

/// Those warnings, each as its message and its code.
pub(crate) fn doubts(log: &Log) -> Vec<String> {
    let config = "prior = { kind = 'known', scale = 1000, shape = 2 }
        costs = { replacement = 9, repair = 1 }
        maintenance = { cost = 1, restoration = 1, max_periods = 1 }";
    let answer = wearout::advise(&config.parse().unwrap(), log).unwrap();
    let doubts = answer
        .warnings()
        .iter()
        .filter(|warning| DOUBTS.contains(&warning.code()));
    doubts
        .map(|warning| format!("{} [{}]", warning.message(), warning.code()))
        .collect()
}

/// Some doubt about the log has all of these `names` in it.
#[track_caller]
pub(crate) fn warns(log: &Log, names: &[&str]) {
    let doubts = doubts(log);
    let has_all = |doubt: &String| names.iter().all(|name| doubt.contains(name));
    assert!(doubts.iter().any(has_all), "no {names:?} in: {doubts:#?}");
}

#[track_caller]
pub(crate) fn is_sure(log: &Log, expected: &str) {
    assert_eq!(
        (sketch(log), doubts(log)),
        (expected.to_owned(), Vec::new())
    );
}

/// The `[log]` table that a message offers after the words `when`, as it would be pasted.
#[track_caller]
pub(crate) fn offered(message: &str, when: &str) -> LogOptions {
    let (_, choice) = message
        .split_once(when)
        .unwrap_or_else(|| panic!("no {when:?} in: {message}"));
    let (_, choice) = choice.split_once(", set ").unwrap();
    let choice = choice.split(". ").next().unwrap().trim_end_matches('.');
    let (section, settings) = choice.split_once("] ").unwrap();
    let text = format!("{section}]\n{}", settings.replace(" and ", "\n"));
    let mut table: toml::Table = toml::from_str(&text).unwrap_or_else(|error| panic!("{error}"));
    table.remove("log").unwrap().try_into().unwrap()
}
