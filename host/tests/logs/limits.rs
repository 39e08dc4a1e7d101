//! Large logs are read whole, and logs past a limit are refused.

use std::fmt::Write;

use wearout::{Log, LogOptions};
use wearout_core::Event;

use crate::support::{is_refusal, refuses};

#[test]
fn a_log_of_many_pieces_loses_no_row() {
    let mut text = "unit,age,event,notes\r\n".to_owned();
    for age in (1..=8).rev() {
        for unit in 0..5000 {
            write!(text, "펌프 {unit},{age},failure,\"a,\r\n\"\"b\"\"\"\r\n").unwrap();
        }
    }
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let events: Vec<_> = (1..=8).map(|age| Event::Failure(f64::from(age))).collect();
    for bytes in [text.as_bytes(), &utf16] {
        let log = Log::parse("log.csv", bytes, &LogOptions::default()).unwrap();
        assert_eq!(log.units().len(), 5000);
        for (number, unit) in log.units().enumerate() {
            assert_eq!(
                (unit.name(), unit.events()),
                (&*format!("펌프 {number}"), &*events)
            );
        }
    }
    refuses(text + "a,soon,failure", &["line 80002", "soon"]);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((4 << 30) + 1).unwrap();
    is_refusal(
        Log::read(&[file.path()], &LogOptions::default()),
        &["4 GiB"],
    );
}

#[test]
fn rows_names_and_counts_past_their_limits() {
    let long = "x".repeat(2 << 20);
    refuses(&long, &["line 1", "1 MiB"]);
    refuses(format!("unit,age\na,1\n{long}"), &["line 3", "1 MiB"]);
    refuses(
        format!("unit,age\na,1{}", ",".repeat(20_000)),
        &["line 2", "16384"],
    );
    refuses(
        format!("unit,age\n{},1", &long[..1001]),
        &["line 2", "1000 bytes"],
    );
    refuses("unit,age,count\na,1,1e12\n", &["line 2", "1e12", "limit"]);
}
