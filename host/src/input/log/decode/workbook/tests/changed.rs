//! What the saved files lack is put into them here, as the formats' specifications describe it.

use super::*;
use crate::input::log::decode::is_error;

/// XlsxWriter's workbook, with `cells` in place of its formula.
fn xlsx(cells: &str) -> Vec<u8> {
    let formula = r#"<c r="B1"><f>A1*2</f><v>0</v></c>"#;
    change(&saved("xlsxwriter.xlsx"), formula, cells)
}

/// odfpy's workbook, with `rows` before its own.
fn ods(rows: &str) -> Vec<u8> {
    let row = "<table:table-row>";
    change(&saved("odfpy.ods"), row, format!("{rows}{row}"))
}

/// The text of one ods cell with these attributes and this inside.
fn ods_cell(attributes: &str, inside: &str) -> String {
    let file = ods(&format!(
        "<table-row><table-cell {attributes}>{inside}</table-cell></table-row>"
    ));
    let text = sheet(&file, "Cells").text;
    text.lines().next().unwrap().to_owned()
}

#[test]
fn a_saved_zero_or_empty_string_is_a_value() {
    for (cells, text) in [
        (r#"<c t="str"><f>""</f><v></v></c>"#, "7"),
        (r#"<c t="str"><f>""</f></c>"#, "7\t#FORMULA!"),
        ("<c><f>0</f><v>0</v></c><c><f>1</f><v>1</v></c>", "7\t0\t1"),
        (r#"<c><f t="shared" si="0"/></c>"#, "7\t#FORMULA!"),
    ] {
        assert_eq!(sheet(&xlsx(cells), "Cells").text, text, "{cells}");
    }
    let calculated = change(&saved("xlsxwriter.xlsx"), r#"fullCalcOnLoad="1""#, "");
    assert_eq!(sheet(&calculated, "Cells").text, "7\t0");
    // The record `Backup` becomes a `RecalcId`.
    let calculated = change(
        &saved("xlwt.xls"),
        b"\x40\0\x02\0\0\0",
        b"\xc1\x01\x02\0\0\0",
    );
    assert_eq!(sheet(&calculated, "Cells").text, "7");
}

#[test]
fn an_error_of_any_name_is_an_error_cell() {
    for name in [
        "#SPILL!",
        "#CALC!",
        "#GETTING_DATA",
        "Err:502",
        "#NEW",
        "odd",
        "",
    ] {
        let text = sheet(&xlsx(&format!(r#"<c t="e"><v>{name}</v></c>"#)), "Cells").text;
        assert!(is_error(text.strip_prefix("7\t").unwrap()), "{text}");
        let text = ods_cell(r#"calcext:value-type="error""#, &format!("<p>{name}</p>"));
        assert!(is_error(&text), "{text}");
    }
    let older = r#"formula="of:=A(" value-type="float" value="0""#;
    assert_eq!(ods_cell(older, "<p>Err:508</p>"), "Err:508");
    // The code of #N/A becomes one that no specification lists.
    let xls = change(
        &saved("libreoffice.xls"),
        b"\x02\0\x2a\0\0\0\xff\xff",
        b"\x02\0\x2d\0\0\0\xff\xff",
    );
    assert!(sheet(&xls, "Cells").text.ends_with("#DIV/0!\t#ERROR!"));
}

#[test]
fn dates_at_the_edges_of_the_calendar() {
    let file = saved("openpyxl.xlsx");
    for (serial, text) in [
        ("1", "1900-01-01"),
        ("59", "1900-02-28"),
        ("61", "1900-03-01"),
        ("-364", "1898-12-31"),
        ("43861.999999999", "2020-02-01"),
        ("2958465", "9999-12-31"),
        ("20200131", "20200131"),
        ("-0.5", "-0.5"),
    ] {
        let file = change(&file, "<v>43861</v>", format!("<v>{serial}</v>"));
        let cells = sheet(&file, "Cells").text;
        assert!(
            cells.contains(&format!("\n{text}\t2021")),
            "{serial}: {cells}"
        );
    }
}

#[test]
fn typed_values_in_ods() {
    for (kind, value, text) in [
        ("date", "1898-12-31T00:00:00", "1898-12-31"),
        (
            "date",
            "2020-01-31T07:59:59.9999997",
            "2020-01-31 08:00:00.000",
        ),
        (
            "date",
            "2020-01-31T08:00:00-05:00",
            "2020-01-31T08:00:00-05:00",
        ),
        ("time", "P1DT13H30M", "37:30:00"),
        ("time", "PT100000H00M00.6S", "100000:00:01"),
        ("boolean", "true", "true"),
    ] {
        let attributes = format!(r#"value-type="{kind}" {kind}-value="{value}""#);
        assert_eq!(ods_cell(&attributes, "<p>shown</p>"), text);
    }
}

#[test]
fn ods_repeats_rows_and_hides_them_by_a_filter() {
    let file = ods(
        r#"<table-row-group><table-row number-rows-repeated="2" visibility="filter">
        <covered-table-cell/><table-cell number-columns-repeated="2"><p>a</p></table-cell>
        </table-row></table-row-group>"#,
    );
    let cells = sheet(&file, "Cells");
    assert_eq!(cells.text, "\ta\ta\n\ta\ta\n7\t#FORMULA!");
    assert_eq!(cells.hidden_rows, [1..=2]);
}

#[test]
fn a_small_file_cannot_unfold_past_the_limits() {
    let block = |rows: u64, columns: u64, text: &str| {
        ods(&format!(
            r#"<table-row number-rows-repeated="{rows}">
            <table-cell number-columns-repeated="{columns}"><p>{text}</p></table-cell></table-row>"#
        ))
    };
    refuses(&block(1 << 40, 1, "a"), "limit of 1048576 rows");
    refuses(&block(1, 1 << 40, "a"), "16384 columns");
    refuses(&block(1 << 40, 1 << 40, ""), "limit of 1048576 rows");
    refuses(
        &block(1, 1, r#"<s c="4000000000"/>"#),
        "limit of 512 MiB of text",
    );
    refuses(&block(1, 1, &"<span>".repeat(2_000)), "nested too deeply");

    let sheets: String = (0..1_000)
        .map(|n| format!(r#"<table name="{n}"/>"#))
        .collect();
    let end = "</office:spreadsheet>";
    refuses(
        &change(&saved("odfpy.ods"), end, sheets + end),
        "limit of 1000 sheets",
    );

    let file = change(&saved("xlsxwriter.xlsx"), "Calibri", "a".repeat(100_000));
    let styles = r#"<xf fontId="0"/>"#.repeat(10_000) + "</cellXfs>";
    refuses(&change(&file, "</cellXfs>", styles), "MiB of styles");
}

#[test]
fn a_password_is_named() {
    let encrypted = vec![("EncryptedPackage".to_owned(), vec![0; 64])];
    refuses(&compound(&encrypted), "password");
    // The record `InterfaceHdr` becomes a `FilePass`.
    refuses(
        &change(&saved("xlwt.xls"), b"\xe1\0\x02\0", b"\x2f\0\x02\0"),
        "password",
    );
    let end = "</manifest:manifest>";
    let entry = format!("<manifest:encryption-data/>{end}");
    refuses(&change(&saved("odfpy.ods"), end, entry), "password");
}

#[test]
fn other_archives_and_documents_are_named() {
    let only = |name: &str, text: &str| vec![(name.to_owned(), text.as_bytes().to_vec())];
    refuses(
        &zip(&only("log.csv", "1")),
        "a zip archive and not a workbook",
    );
    let text = "<document-content><body><text><table/></text></body></document-content>";
    for document in [
        compound(&only("WordDocument", "")),
        zip(&only("content.xml", text)),
        change(&saved("xlsxwriter.xlsx"), "<workbook ", "<document "),
    ] {
        refuses(&document, "a document and not a workbook");
    }
}

#[test]
fn sheets_must_be_told_apart() {
    let file = saved("openpyxl.xlsx");
    refuses(
        &change(&file, r#"name="Old""#, r#"name="Log""#),
        "same name",
    );
    refuses(
        &change(&file, r#"r:id="rId3""#, r#"r:id="rId1""#),
        "same cells",
    );
}

#[test]
fn xlsb_may_count_from_1904() {
    // The first flag of `BrtWbProp` is set, and the numbers stay.
    let file = change(
        &saved("sheetjs.xlsb"),
        b"\x99\x01\x24\x00",
        b"\x99\x01\x24\x01",
    );
    let cells = sheet(&file, "Cells");
    assert!(cells.from_1904);
    assert!(
        cells
            .text
            .contains("\n2024-02-01\t2025-03-05 13:30:15.000\t43831\n")
    );
}
