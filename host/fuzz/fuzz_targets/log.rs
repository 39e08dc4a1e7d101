//! Reads any bytes as a log, and checks what the reader promises for all input.
//!
//! The first byte chooses the settings. It also chooses whether the rest is a file, the cells of one
//! or two sheets, or a sheet's XML: random damage to a finished workbook would rarely get past its
//! checksums.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use wearout::{Config, LogOptions};

#[path = "../../tests/logs/promises.rs"]
mod promises;
#[path = "../../tests/logs/xlsx.rs"]
mod xlsx;

/// The low four bits of the first byte choose one.
static OPTIONS: LazyLock<Vec<LogOptions>> = LazyLock::new(|| {
    let options = |table| toml::from_str::<LogOptions>(table).unwrap();
    let dated = |table| options(table).with_time_unit("days");
    let of_parts = |table: &str| {
        let text = "on_failure = 'replace'\ntime_unit = 'days'\nprior.kind = 'non-informative'\n\
                    costs = { replacement = 1, failure = 9 }\n[log]\n";
        let config: Config = (text.to_owned() + table).parse().unwrap();
        config.log_options().clone()
    };
    let mut all = vec![
        options("").with_time_unit("hours"),
        dated("date_order = 'dmy'").with_as_of("2030-01-01"),
        options("decimal = ','\nignore_case = true\nevents = { x = 'ignore', r = 'replacement' }"),
        options("columns = { unit = 1, interval = 2 }\nencoding = 'cp932'"),
    ];
    all.extend(promises::MAPPINGS.map(dated));
    all.extend([
        dated(promises::MAPPINGS[5]).with_as_of("2030-01-01"),
        of_parts("comments = true"),
        of_parts(promises::MAPPINGS[5]),
    ]);
    all
});

fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else {
        return;
    };
    let options = &OPTIONS[usize::from(choice) % OPTIONS.len()];
    let text = || String::from_utf8_lossy(bytes).into_owned();
    let sheets = || {
        let text = text();
        let (log, register) = text.split_once("\n\n").unwrap_or((&text, ""));
        [("Log", xlsx::sheet(log)), ("Units", xlsx::sheet(register))]
    };
    match choice {
        0x20..=0x23 => promises::check(&xlsx::workbook(&[("Log", text())]), options),
        0x50..=0x5f => promises::check(&xlsx::workbook(&sheets()), options),
        _ => promises::check(bytes, options),
    };
});
