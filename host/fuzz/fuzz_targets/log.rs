//! Reads any bytes as a log, and checks what the reader promises for all input.
//!
//! The first byte chooses the settings, and whether the rest is a file, the cells of a sheet or a
//! sheet's XML: random damage to a finished workbook would rarely get past its checksums.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use wearout::LogOptions;

#[path = "../../tests/logs/promises.rs"]
mod promises;
#[path = "../../tests/logs/xlsx.rs"]
mod xlsx;

static OPTIONS: LazyLock<[LogOptions; 4]> = LazyLock::new(|| {
    let options = |table| toml::from_str::<LogOptions>(table).unwrap();
    [
        options("").with_time_unit("hours"),
        options("date_order = 'dmy'")
            .with_time_unit("days")
            .with_as_of("2030-01-01"),
        options("decimal = ','\nignore_case = true\nevents = { x = 'ignore', r = 'replacement' }"),
        options("columns = { unit = 1, interval = 2 }\nencoding = 'cp932'"),
    ]
});

fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else {
        return;
    };
    let options = &OPTIONS[usize::from(choice % 4)];
    let text = || String::from_utf8_lossy(bytes).into_owned();
    match choice {
        b'X'..=b'[' => promises::check(&xlsx::workbook(&[("Log", text())]), options),
        b'P'..=b'S' => promises::check(&xlsx::workbook(&[("Log", xlsx::sheet(&text()))]), options),
        _ => promises::check(bytes, options),
    };
});
