//! Logs in workbooks.

use std::fs;

use crate::{
    support::{PLAIN, PUMPS, options, reads, reads_with, refuses, refuses_with},
    xlsx::{sheet, workbook},
};

fn one_sheet(table: &str) -> Vec<u8> {
    workbook(&[("Log", sheet(table))])
}

#[test]
fn a_sheet_reads_as_its_csv_would() {
    reads(one_sheet(PLAIN), PUMPS);
    reads(
        one_sheet(&format!("Pump history\n\n,{}", PLAIN.replace('\n', "\n,"))),
        PUMPS,
    );
    reads(one_sheet("640\n1600"), "log: F640 F1600");
    refuses(
        one_sheet("Title\n\nunit,age\na,#DIV/0!"),
        &["line 4", "#DIV/0!"],
    );
}

#[test]
fn every_format_reads_as_its_csv_would() {
    for name in [
        "openpyxl.xlsx",
        "libreoffice.xlsx",
        "libreoffice.xls",
        "libreoffice.ods",
        "sheetjs.xlsb",
        "sheetjs-95.xls",
    ] {
        let file = fs::read(format!("tests/logs/workbooks/{name}")).unwrap();
        reads_with(&options("sheet = 'Log'"), file, PUMPS);
    }
}

#[test]
fn a_formula_without_a_value_is_refused() {
    let rows = sheet("unit,age\na,910").replace("<v>910</v>", "<f>900+10</f>");
    refuses(
        workbook(&[("Log", rows)]),
        &["line 2", "\"age\"", "formula"],
    );
}

#[test]
fn numbers_in_cells_are_never_in_doubt() {
    for table in ["", "decimal = ','"] {
        reads_with(
            &options(table),
            one_sheet("unit,age\n101,1.234\n101,910"),
            "101: F1.234 F910",
        );
    }
}

#[test]
fn numbers_typed_as_text_may_be() {
    let book = one_sheet("unit,age\na,910\na, 1.480");
    refuses(&book, &["line 3", "1.480", "decimal"]);
    reads_with(&options("decimal = ','"), &book, "a: F910 F1480");
}

#[test]
fn dates_and_durations() {
    let hours = options("").with_time_unit("hours");
    let dated = "unit,date,event\na,43831@,install\na,43832.5625@,failure\na,43833,end";
    reads_with(&hours, one_sheet(dated), "a: F37.5 A48");
    reads_with(&hours, one_sheet("unit,age\na,1.5625:"), "a: F37.5");
}

#[test]
fn the_log_is_found_among_sheets() {
    let notes = ("Notes", sheet("About this file\nMade in,2024"));
    reads(
        workbook(&[
            notes.clone(),
            ("Empty", String::new()),
            ("Log", sheet(PLAIN)),
        ]),
        PUMPS,
    );
    let two = workbook(&[("North", sheet(PLAIN)), ("South", sheet("a,1,failure"))]);
    refuses(&two, &["\"North\", \"South\"", "[log] sheet"]);
    reads_with(&options("sheet = 'south'"), &two, "a: F1");
    refuses_with(&options("sheet = 'West'"), &two, &["West", "North"]);
    let unclear = ("Log", sheet(&PLAIN.replace("age", "wear")));
    refuses(workbook(&[notes, unclear]), &["sheet \"Log\"", "wear"]);
}

#[test]
fn a_far_cell_costs_nothing_and_many_are_refused() {
    let far = |row| {
        format!(r#"<row r="{row}"><c r="XFD{row}" t="inlineStr"><is><t>.</t></is></c></row>"#)
    };
    reads(workbook(&[("Log", sheet(PLAIN) + &far(1_048_576))]), PUMPS);
    let many: String = (20..4000).map(far).collect();
    refuses(
        workbook(&[("Log", sheet(PLAIN) + &many)]),
        &["limit", "cells"],
    );
}

#[test]
fn an_archive_that_unpacks_to_too_much_is_refused() {
    refuses(
        workbook(&[("Log", " ".repeat(20 << 20))]),
        &["limit", "unpacked"],
    );
}

#[test]
fn a_damaged_workbook_is_named() {
    let whole = one_sheet(PLAIN);
    refuses(&whole[..whole.len() / 2], &["log.csv", "xlsx"]);
}
