//! A work-order export joined to a register, and the dates that bound what is known.

use wearout::{Error, Log, LogOptions};

use crate::{
    support::{doubts, is_refusal, is_sure, offered, options, parse, read, sketch, warns},
    xlsx::{sheet, workbook},
};

/// Days 10 and 20 of 2021, and day 15.
const ORDERS: &str = "Asset,Failure Date\nP1,2021-01-11\nP2,2021-01-16\nP1,2021-01-21\n";
const ASSETS: &str = "Asset,Install Date\nP1,2021-01-01\nP2,2021-01-06\nP3,2021-01-26\n";
const JOINED: &str = "P1: F10 F20 A30; P2: F10 A25; P3: A5";

fn dated(options: LogOptions) -> LogOptions {
    options.with_time_unit("days").with_as_of("2021-01-31")
}

fn join(table: &str, orders: &str, assets: &str) -> Result<Log, Error> {
    read(
        &dated(options(table)),
        &[("orders.csv", orders), ("assets.csv", assets)],
    )
}

#[test]
fn a_register_is_recognised_whatever_else_it_holds() {
    for assets in [
        ASSETS.to_owned(),
        ASSETS.replace("Install Date", "Acquired on"),
        ASSETS
            .replace("Asset", "Status,Asset")
            .replace("\nP", "\nOperating,P"),
        ASSETS.replace("Asset", "KEY"),
        ASSETS
            .replace("Date\n", "Date,Warranty expires\n")
            .replace("1\n", "1,2030-01-01\n"),
        "Asset,Age (days)\nP1,30\nP2,25\nP3,5\n".to_owned(),
    ] {
        is_sure(&join("", ORDERS, &assets).unwrap(), JOINED);
    }
    is_sure(
        &join("", &ORDERS.replace("Asset", "SEG"), ASSETS).unwrap(),
        JOINED,
    );
}

#[test]
fn names_with_spaces_do_not_make_spaces_the_delimiter() {
    let [orders, assets] = [ORDERS, ASSETS].map(|text| text.replace("\nP", "\nPump "));
    is_sure(
        &join("", &orders, &assets).unwrap(),
        &JOINED.replace('P', "Pump "),
    );
}

#[test]
fn each_file_has_its_own_names() {
    let (orders, assets) = (
        ORDERS.replace("Asset", "a"),
        ASSETS.replace("Asset,Install Date", "b,c"),
    );
    for name in ["assets.csv", "ASSET*", "*s?ets.csv"] {
        let table = format!(
            "columns.unit = 'a'\n[files.'{name}']\nkind = 'units'\ncolumns = {{ unit = 'b', installed = 'c' }}"
        );
        is_sure(&join(&table, &orders, &assets).unwrap(), JOINED);
    }
    let refusal = join("", ORDERS, &assets).unwrap_err().to_string();
    let mended = dated(offered(&refusal, "If it says when the units were new"));
    is_sure(
        &read(&mended, &[("orders.csv", ORDERS), ("assets.csv", &assets)]).unwrap(),
        JOINED,
    );

    let typo = join("files.'assets.csv'.columns.group = 'Modle'", ORDERS, ASSETS);
    is_refusal(
        typo,
        &["assets.csv", "columns.group", "Modle", "\"Install Date\""],
    );
    let renamed = join("files.'old.csv'.kind = 'units'", ORDERS, ASSETS);
    warns(&renamed.unwrap(), &["old.csv", "unused-section"]);
}

#[test]
fn two_sheets_join_as_two_files_do() {
    let book = workbook(&[("Assets", sheet(ASSETS)), ("Orders", sheet(ORDERS))]);
    let both = "files.'log.csv:Orders'.kind = 'events'\nfiles.'log.csv:Assets'.kind = 'units'";
    for table in ["", both, "files.'*:assets'.kind = 'units'"] {
        is_sure(&parse(&dated(options(table)), &book), JOINED);
    }
    let ages = sheet("Pump,Current hours\nP1,30\nP2,40");
    let book = workbook(&[
        ("Log", sheet("unit,age,event\nP1,9,failure")),
        ("Now", ages),
    ]);
    let log = parse(&options(""), &book);
    warns(&log, &["sheet \"Now\"", "unread-sheet"]);
    let mended = parse(&offered(&doubts(&log)[0], "To read it"), &book);
    is_sure(&mended, "P1: F9 A30; P2: A40");
}

#[test]
fn older_units_are_observed_from_when_the_records_begin() {
    let old = ASSETS.replace("2021-01-01", "2020-01-01");
    // 2020 has 366 days.
    let expected = "P1: S370 F376 F386 A396; P2: F10 A25; P3: A5";
    for begin in ["'2021-01-05'", "2021-01-05", "'5 Jan 2021'"] {
        is_sure(
            &join(&format!("records_begin = {begin}"), ORDERS, &old).unwrap(),
            expected,
        );
    }
    let since = "Asset,Install Date,Observed from\nP1,2020-01-01,2021-01-05\nP2,2021-01-06,\nP3,2021-01-26,\n";
    warns(
        &join("", ORDERS, since).unwrap(),
        &["\"Observed from\"", "columns.start"],
    );
    is_sure(
        &join("columns.start = 'Observed from'", ORDERS, since).unwrap(),
        expected,
    );

    let later = join("records_begin = 2021-01-16", ORDERS, &old).unwrap();
    is_sure(&later, "P1: S381 F386 A396; P2: S10 F10 A25; P3: A5");
    assert!(
        later.readings()[0]
            .to_string()
            .contains("1 failure before the records begin")
    );
    let renewed =
        "unit,date,event\na,2010-01-01,install\na,2020-12-22,replacement\na,2021-01-11,failure\n";
    is_sure(
        &parse(&dated(options("records_begin = 2021")), renewed),
        "a: S10 F20 A40",
    );
    is_refusal(
        join("records_begin = 2022", ORDERS, ASSETS),
        &["--as-of", "records_begin"],
    );
    let undated = Log::parse("log.csv", b"a,5\n", &options("records_begin = 2021"));
    is_refusal(undated, &["records_begin", "kept by date"]);
}

#[test]
fn records_that_begin_years_late_are_warned_of() {
    let orders: String = (10..30)
        .map(|day| format!("P{},2021-01-{day}\n", day % 3 + 1))
        .collect();
    let orders = format!("Asset,Failure Date\n{orders}");
    let assets =
        |year| format!("Asset,Install Date\nP1,{year}-01-01\nP2,{year}-01-02\nP3,{year}-01-03\n");
    let late = join("", &orders, &assets(2012)).unwrap();
    warns(
        &late,
        &[
            "late-records",
            "records_begin = \"2021-01-10\"",
            "records_begin = \"2012-01-01\"",
        ],
    );
    for (table, year) in [("", 2021), ("records_begin = 2012", 2012)] {
        assert_eq!(
            doubts(&join(table, &orders, &assets(year)).unwrap()),
            [""; 0]
        );
    }
}

#[test]
fn every_way_of_saying_when_units_were_new() {
    let log =
        |table: &str, text: &str| Log::parse("log.csv", text.as_bytes(), &dated(options(table)));
    is_sure(
        &log("installed = 2021-01-01", ORDERS).unwrap(),
        "P1: F10 F20 A30; P2: F15 A30",
    );
    // 1 July is 184 days before the new year.
    is_sure(
        &log("installed = 2020\nrecords_begin = 2020", ORDERS).unwrap(),
        "P1: F194 F204 A214; P2: F199 A214",
    );
    let years = "Asset,Year installed,Date\na,2020,2021-01-11\nb,2021.0,2021-01-11\n";
    assert_eq!(sketch(&log("", years).unwrap()), "a: F194 A214; b: F10 A30");
    // From 1900 to 2021 there are 121 years, and 30 leap days.
    let ancient = "Asset,Installed,Date\na,1899-12-22,2021-01-01\n";
    assert_eq!(sketch(&log("", ancient).unwrap()), "a: F44205 A44235");
    is_refusal(
        log("", &ancient.replace("12-22", "12-30")),
        &["line 2", "1899-12-30"],
    );

    let refusal = log("", ORDERS).unwrap_err().to_string();
    let assumed = parse(&dated(offered(&refusal, "at its first row")), ORDERS);
    assert_eq!(sketch(&assumed), "P1: F10 A20; P2: A15");
    warns(&assumed, &["2 units", "assumed-installation"]);
    is_refusal(
        log("installed = 2021-01-12", ORDERS),
        &["line 2", "\"P1\"", "[log] installed"],
    );

    let partial = "Asset,Install Date\nP1,2021-01-06\nP3,\n";
    is_refusal(join("", ORDERS, partial), &["\"P2\"", "installed ="]);
    let filled = join("installed = 2021-01-01", ORDERS, partial).unwrap();
    is_sure(&filled, "P1: F5 F15 A25; P2: F15 A30; P3: A30");
    warns(
        &join("", ORDERS, &ASSETS.replace("2021-01-26", "")).unwrap(),
        &["\"P3\"", "units-left-out"],
    );
}

#[test]
fn present_ages_beside_dates_need_their_own_date() {
    let files = [
        ("orders.csv", ORDERS),
        ("assets.csv", "Asset,Age\nP1,30\nP2,25\n"),
    ];
    is_refusal(
        read(&options("").with_time_unit("days"), &files),
        &["assets.csv, line 2", "--as-of"],
    );
    is_refusal(
        join("", ORDERS, "Asset,Age\nP1,3\nP2,25\n"),
        &["\"P1\"", "present age"],
    );
}

#[test]
fn a_register_can_drop_or_retire_units() {
    let assets = "Asset,Status,Install Date,Retired on\nP1,Operating,2021-01-01,\nP2,Sold,2021-01-06,2021-01-26\n";
    let log = join("", ORDERS, assets).unwrap();
    warns(&log, &["\"Retired on\"", "columns.retired"]);
    warns(&log, &["\"Status\"", "drop.\"Status\" = [\"Sold\"]"]);
    let retired = join("columns.retired = 'Retired on'", ORDERS, assets).unwrap();
    is_sure(&retired, "P1: F10 F20 A30; P2: F10 R20");
    assert!(
        retired
            .units()
            .map(|unit| unit.is_running())
            .eq([true, false])
    );
    let dropped = join("drop.Status = 'sold'", ORDERS, assets).unwrap();
    is_sure(&dropped, "P1: F10 F20 A30");
    assert!(
        dropped.readings()[0]
            .to_string()
            .contains("1 row of a dropped unit")
    );
}

#[test]
fn a_register_s_rows_are_no_failures() {
    let assets = "machine,maker,age\na,x,41\nb,y,42\n";
    let log = parse(&options(""), assets);
    warns(&log, &["kind = \"units\"", "\"age\""]);
    is_sure(&parse(&options("kind = 'units'"), assets), "a: A41; b: A42");
    // Its ages are those of the units that run now, whichever file is given first.
    let files = [
        ("now.csv", "unit,current age\na,2\n"),
        ("log.csv", "unit,age,event\na,3,failure\na,9,replacement\n"),
    ];
    is_sure(&read(&options(""), &files).unwrap(), "a: F3 R9 A2");
}

#[test]
fn an_export_that_gives_no_failure_is_named() {
    let header = "Asset,Date,Event\n";
    let inspected = format!("{header}P1,2021-01-12,running\n");
    let both = format!("{inspected}P1,2021-01-11,failure\n");
    let own = |key| format!("files.'orders.csv'.{key}");
    for (table, orders, finding) in [
        (String::new(), header, "has no rows"),
        (own("keep.Event = 'M2'"), &both, "all its rows were left"),
        (own("drop.Asset = 'P1'"), &both, "all its rows were left"),
        (own("drop.Event = 'failure'"), &both, "were not left out"),
        (own("events.failure = 'ignore'"), &both, "were not left out"),
        (String::new(), &inspected, "all other events"),
    ] {
        let log = join(&table, orders, ASSETS).unwrap();
        assert_eq!(sketch(&log).matches('F').count(), 0);
        warns(&log, &["orders.csv: ", finding, "[no-failures]"]);
    }

    let beside = |more| {
        let files = [("o.csv", ORDERS), ("more.csv", more), ("a.csv", ASSETS)];
        read(&dated(options("")), &files).unwrap()
    };
    warns(&beside(header), &["more.csv: ", "[no-failures]"]);
    assert_eq!(doubts(&beside(&inspected)), [""; 0]);
    is_sure(&parse(&options(""), "unit,age,event\na,5,end\n"), "a: A5");
}
