//! Puts workbooks together from the format's XML. The fuzzer uses it too.

use std::io::{Cursor, Write};

use zip::{ZipWriter, write::SimpleFileOptions};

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

/// A workbook of sheets, each with its name and the XML of its rows.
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
