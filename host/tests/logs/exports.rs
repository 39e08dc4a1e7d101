//! Rows that are kept or dropped, and units that are analysed in groups.

use wearout::Log;

use crate::support::{is_refusal, is_sure, options, parse, read, refuses_with, sketch, warns};

const ORDERS: &str = "Asset,Hours,Order type,System status
a,10,M2,NOCO
a,11,M1,NOCO
a,12,m2,DLFL NOCO
a,20,M2,NOCO PRT
b,,M3,NOCO
b,30,M2 urgent,NOCO
";

fn groups(log: &Log) -> Vec<String> {
    log.groups()
        .map(|(name, log)| format!("{name} = {}", sketch(log)))
        .collect()
}

#[test]
fn a_value_matches_a_whole_cell_or_its_words_in_any_case() {
    let table = "keep = { 'Order type' = ['M2'] }\ndrop = { 'system status' = 'dlfl' }\nunused = ['System status']";
    let log = parse(&options(table), ORDERS);
    assert_eq!(sketch(&log), "a: F10 F20; b: F30");
    assert!(
        log.readings()[0]
            .to_string()
            .contains("3 rows by keep or drop (from line 3)")
    );

    let text = "unit,age,code\na,1,1\na,2,1.0\na,3,1.5\na,4,11\na,5,PM 1\na,6,\n";
    for (values, expected) in [
        ("[1]", "a: F1 F2 F5"),
        ("5", ""),
        ("['', 'pm 1']", "a: F5 F6"),
    ] {
        assert_eq!(
            sketch(&parse(&options(&format!("keep.code = {values}")), text)),
            expected
        );
    }
    refuses_with(
        &options("drop.Stauts = 'x'"),
        ORDERS,
        &["drop", "Stauts", "\"System status\""],
    );
}

#[test]
fn a_star_is_every_word_that_is_not_listed() {
    let text = "unit,age,cost\na,5,120\na,7,1\na,9,0.00\n";
    let table = "columns.event = 'cost'\nevents = { 0 = 'end', '*' = 'failure' }";
    is_sure(&parse(&options(table), text), "a: F5 F7 A9");
    refuses_with(
        &options(table),
        text.replace("120", ""),
        &["line 2", "missing"],
    );
    refuses_with(
        &options(table),
        text.replace("120", "#REF!"),
        &["line 2", "#REF!"],
    );

    let words = "unit,age,event\na,5,leak\na,7,breakdown\n";
    let log = parse(
        &options("events = { leak = 'failure', '*' = 'running' }"),
        words,
    );
    assert_eq!(sketch(&log), "a: F5 A7");
    warns(&log, &["line 3", "events.\"breakdown\" = \"failure\""]);
}

#[test]
fn yes_for_preventive_is_no_failure() {
    let text = "unit,age,preventive\na,5,FALSE\na,7,TRUE\n";
    for table in ["", "columns.event = 'preventive'"] {
        let refusal = Log::parse("log.csv", text.as_bytes(), &options(table))
            .unwrap_err()
            .to_string();
        let first = refusal.split(". If").nth(1).unwrap();
        assert!(
            first.contains(r#"events."FALSE" = "failure" and events."TRUE" = "running""#),
            "{refusal}"
        );
    }
}

#[test]
fn each_model_is_a_log_of_its_own() {
    let orders = (
        "orders.csv",
        "unit,age,event\na,5,failure\nb,6,failure\nc,7,failure\nd,8,end\n",
    );
    let assets = (
        "assets.csv",
        "unit,model,current age\nb,Y,9\na,X,9\nc,y,9\n",
    );
    let log = read(&options("columns.group = 'model'"), &[orders, assets]).unwrap();
    assert_eq!(
        groups(&log),
        ["X = a: F5 A9", "Y = b: F6 A9; c: F7 A9", "(none) = d: A8"]
    );
    assert_eq!(log.units().len(), 4);
    let ungrouped = read(
        &options(""),
        &[orders, ("assets.csv", &assets.1.replace('y', "Y"))],
    );
    warns(&ungrouped.unwrap(), &["\"model\"", "columns.group"]);

    let rows: String = (0..9)
        .map(|unit| format!("{unit},1,X\n{unit},2,X\n"))
        .collect();
    let slip = format!("unit,age,model\n{rows}8,3,Z\n");
    refuses_with(
        &options("columns.group = 'model'"),
        &slip,
        &["line 20", "components = true"],
    );
    let stated = options("columns.group = 'model'\ncomponents = false");
    is_refusal(
        Log::parse("log.csv", slip.as_bytes(), &stated),
        &["line 20", "another group"],
    );
}

#[test]
fn a_component_runs_as_long_as_its_unit_even_if_it_never_fails() {
    let by_part = options("columns.group = 'part'");
    let text =
        "unit,age,event,part\na,5,failure,seal\na,7,failure,shaft\na,9,end,\nb,4,failure,seal\n";
    assert_eq!(
        groups(&parse(&by_part, text)),
        ["seal = a: F5 A9; b: F4", "shaft = a: F7 A9; b: A4"]
    );

    let itemised =
        "unit,age,event,part\na,5,failure,seal\na,6,end,seal\na,9,end,shaft\nb,4,end,seal\n";
    assert_eq!(
        groups(&parse(&by_part, itemised)),
        ["seal = a: F5 A6; b: A4", "shaft = a: A9"]
    );

    let orders = "unit,date,part\na,2021-01-11,seal\na,2021-01-21,shaft\na,2021-01-26,\n";
    let files = [
        ("orders.csv", orders),
        ("assets.csv", "unit,installed\na,2021-01-01\nb,2021-01-21\n"),
    ];
    let log = read(
        &by_part.with_time_unit("days").with_as_of("2021-01-31"),
        &files,
    )
    .unwrap();
    assert_eq!(
        groups(&log),
        [
            "seal = a: F10 A25 A30; b: A10",
            "shaft = a: F20 A25 A30; b: A10",
            "(none) = a: F25 A30; b: A10"
        ]
    );
}
