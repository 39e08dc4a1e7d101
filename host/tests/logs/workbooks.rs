//! Logs in xlsx workbooks, which are put together here from the format's XML.

use std::io::{Cursor, Write};

use zip::{ZipWriter, write::SimpleFileOptions};

use crate::support::{PLAIN, PUMPS, options, reads, reads_with, refuses, refuses_with};

/// The rows of a sheet. A number followed by `@` is shown as a date, and by `:` as a duration.
pub(crate) fn sheet(table: &str) -> String {
    let cell = |text: &str| match (text.split_once(['@', ':']), text.parse::<f64>()) {
        _ if text.is_empty() => "<c/>".to_owned(),
        (Some((number, "")), _) => {
            let style = if text.ends_with('@') { 1 } else { 2 };
            format!(r#"<c s="{style}"><v>{number}</v></c>"#)
        }
        (_, Ok(_)) => format!("<c><v>{text}</v></c>"),
        _ if text.starts_with('#') => format!(r#"<c t="e"><v>{text}</v></c>"#),
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |line: &str| {
        format!(
            "<row>{}</row>",
            line.split(',').map(cell).collect::<String>()
        )
    };
    table.lines().map(row).collect()
}

pub(crate) fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |path: &str, xml: &str| {
        zip.start_file(path, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let link = |id: &str, kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationship Id="{id}" Type="{kind}" Target="{target}"/>"#)
    };
    let (mut list, mut links) = (String::new(), String::new());
    for (id, (name, rows)) in sheets.iter().enumerate() {
        list += &format!(r#"<sheet name="{name}" r:id="s{id}"/>"#);
        links += &link(
            &format!("s{id}"),
            "worksheet",
            &format!("worksheets/{id}.xml"),
        );
        add(
            &format!("xl/worksheets/{id}.xml"),
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    let root = link("w", "officeDocument", "xl/workbook.xml");
    add(
        "_rels/.rels",
        &format!("<Relationships>{root}</Relationships>"),
    );
    add(
        "xl/workbook.xml",
        &format!("<workbook><sheets>{list}</sheets></workbook>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        &format!("<Relationships>{links}</Relationships>"),
    );
    add(
        "xl/styles.xml",
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="46"/></cellXfs></styleSheet>"#,
    );
    zip.finish().unwrap().into_inner()
}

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
