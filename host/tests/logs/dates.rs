//! Logs kept by date.

use wearout::LogOptions;

use crate::support::{PLAIN, options, reads_with, refuses, refuses_with};

fn days(table: &str) -> LogOptions {
    options(table).with_time_unit("days")
}

fn log(install: &str, failure: &str) -> String {
    format!("unit,date,event\na,\"{failure}\",failure\na,\"{install}\",installed\n")
}

#[test]
fn spellings_of_a_day() {
    // From New Year's Day 2020, a leap year, there are 31 + 29 + 16 days.
    for date in [
        "2020-03-17",
        "2020/3/17",
        "2020.03.17",
        "20200317",
        "17/03/2020",
        "3/17/2020",
        "3/17/20",
        "17.03.2020",
        "17-03-2020",
        "17 Mar 2020",
        "17-MAR-20",
        "17MAR2020",
        "March 17, 2020",
        "Tuesday, 17th of March 2020",
        "17. März 2020",
        "2020년 3월 17일",
        "2020. 3. 17.",
        "２０２０年３月１７日",
        "43907",
        "43907.0",
        "1584403200",
        "1584403200000",
    ] {
        reads_with(&days(""), log("2020-01-01", date), "a: F76");
    }
}

#[test]
fn spellings_of_a_time() {
    let hours = LogOptions::default().with_time_unit("hours");
    for date in [
        "2020-01-02 13:30",
        "2020-01-02T13:30:00",
        "2020-01-02T13:30:00.000000000Z",
        "2020-01-02T15:30:00+02:00",
        "2020-01-02 08:30 -0500",
        "2020-01-02 13:30:00 UTC",
        "2 Jan 2020 1:30 PM",
        "Jan 2, 2020 at 1:30pm",
        "43832.5625",
        "43832,5625",
    ] {
        reads_with(&hours, log("2020-01-01", date), "a: F37.5");
    }
    reads_with(
        &hours,
        log("2020-01-01 12:00 AM", "2020-01-01 12:30 PM"),
        "a: F12.5",
    );
    let apart = "unit,date,time,event\na,2020-01-01,08:00,install\na,2020-01-02,09:30,failure\n";
    reads_with(&hours, apart, "a: F25.5");
    reads_with(
        &hours,
        log("2020-01-01", "2020-01-02").replace("date", "time"),
        "a: F24",
    );
}

#[test]
fn ages_are_counted_in_the_time_unit() {
    // Four years are 1461 days.
    for (unit, age) in [
        ("hours", 35_064.0),
        ("Days", 1461.0),
        ("weeks", 1461.0 / 7.0),
        ("months", 48.0),
        ("years", 4.0),
    ] {
        let options = LogOptions::default().with_time_unit(unit);
        reads_with(
            &options,
            log("2020-01-01", "2024-01-01"),
            &format!("a: F{age}"),
        );
    }
    let text = log("2020-01-01", "2024-01-01");
    refuses(&text, &["time_unit", "not set"]);
    refuses_with(
        &LogOptions::default().with_time_unit("miles"),
        &text,
        &["time_unit", "miles"],
    );
}

#[test]
fn day_and_month() {
    let text = log("01/02/2020", "03/02/2020");
    refuses_with(
        &days(""),
        &text,
        &["line 2", "03/02/2020", "month", "date_order"],
    );
    reads_with(&days("date_order = 'dmy'"), &text, "a: F2");
    reads_with(&days("date_order = 'mdy'"), &text, "a: F60");
    reads_with(&days(""), text.replace('/', "."), "a: F2");
    reads_with(&days(""), log("01/13/2020", "02/01/2020"), "a: F19");
    reads_with(&days(""), log("13/01/2020", "02/03/2020"), "a: F49");
    refuses_with(
        &days(""),
        log("13/01/2020", "01/14/2020"),
        &["line 3", "line 2"],
    );
    refuses_with(
        &days("date_order = 'mdy'"),
        log("13/01/2020", "01/14/2020"),
        &["line 3", "date_order"],
    );
    let short = log("20-01-13", "20-01-15");
    refuses_with(&days(""), &short, &["20-01-15", "date_order"]);
    reads_with(&days("date_order = 'ymd'"), &short, "a: F2");
}

#[test]
fn what_is_no_date_is_named() {
    for date in [
        "2021-02-29",
        "2020-13-01",
        "2020-03",
        "2020",
        "1900-01-01",
        "9999-12-31",
        "2020-03-17 25:00",
        "2020-03-17 10:00 EST",
        "today",
    ] {
        refuses_with(&days(""), log("2020-01-01", date), &["line 2", date]);
    }
}

#[test]
fn a_unit_needs_an_installation() {
    refuses_with(
        &days(""),
        "unit,date,event\na,2020-01-15,failure\n",
        &["line 2", "install", "2020-01-15"],
    );
    refuses_with(
        &days(""),
        log("2020-02-01", "2020-01-01"),
        &["line 2", "install"],
    );
    reads_with(&days(""), log("2020-01-01", "2020-01-01"), "a: A0");
    let column = "asset,install date,failure date\na,2020-01-01,2020-01-05\nb,2020-01-03,2020-01-05\na,2020-01-01,2020-01-09\n";
    reads_with(&days(""), column, "a: F4 F8; b: F2");
}

#[test]
fn a_replacement_begins_a_new_life() {
    let text = "a,2020-01-31,end\na,2020-01-21,failure\na,2020-01-11,replacement\na,2020-01-11,failure\na,2020-01-01,install\n";
    reads_with(&days(""), text, "a: F10 R10 F10 A20");
}

#[test]
fn as_of_carries_units_to_a_date() {
    let text = log("2020-01-01", "2020-01-11")
        + "b,2020-01-01,install\nb,2020-01-06,end\nc,2020-01-21,install\nd,2020-01-01,install\nd,2020-01-26,replacement\n";
    let as_of = |date| days("").with_as_of(date);
    reads_with(
        &as_of("31 Jan 2020"),
        &text,
        "a: F10 A30; b: A5 A30; c: A10; d: R25 A5",
    );
    reads_with(
        &as_of("2020-01-11"),
        log("2020-01-01", "2020-01-11 12:00"),
        "a: F10.5",
    );
    refuses_with(
        &as_of("2020-01-10"),
        &text,
        &["line 2", "--as-of", "2020-01-10"],
    );
    refuses_with(&as_of("02/03/2020"), &text, &["--as-of", "month"]);
    refuses_with(&as_of("soon"), &text, &["--as-of", "soon"]);
    refuses_with(&as_of("2020-01-31"), PLAIN, &["--as-of", "date"]);
}

#[test]
fn as_of_today_is_by_the_clock() {
    let today = || std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() / 86_400;
    let options = options("").with_time_unit("days").with_as_of("Today");
    let before = today();
    let text = b"unit,date,event\na,1970-01-01,install\n";
    let log = wearout::Log::parse("log.csv", text, &options).unwrap();
    let age = log.units().next().unwrap().events()[0].age();
    assert!((before as f64..=today() as f64).contains(&age), "{age}");
}

#[test]
fn what_programs_write_for_no_date_is_called_that() {
    let reason = "to mean \"no date\"";
    for date in [
        "1900-01-01",
        "01.01.1900",
        "1 Jan 1900",
        "19000101",
        "1900-01-01 00:00:00.000",
        "12/30/1899",
        "1753-01-01",
        "1/0/1900",
        "0000-00-00",
        "0001-01-01T00:00:00Z",
        "31.12.9999",
    ] {
        let file = log("2020-01-01", date);
        refuses_with(&days(""), file, &["line 2", date, reason]);
        let file = log("2020-01-01", "2020-03-17");
        refuses_with(&days("").with_as_of(date), file, &["--as-of", reason]);
    }
    let setting = toml::from_str::<LogOptions>("installed = 1900-01-01").unwrap_err();
    assert!(setting.message().contains(reason), "{setting}");
    let file = log("2020-01-01", "1900-02-30");
    refuses_with(&days(""), file, &["is not a date"]);
}
