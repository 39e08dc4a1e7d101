//! Each file gives the cells that `make.py` put in it.

use super::*;

/// The first five rows of the sheet "Cells".
const VALUES: &str = "Kühler  & Söhne\t\"a \"\"b\"\" c\"\t\t\tend

7\t7\t-3\t12.34\t1.2340\t0.1234567\t5000000000
2020-01-31\t2021-03-04 13:30:15.000\t43831
13:30:00\t37:30:00
";

const CALCULATED: [&str; 6] = [
    "libreoffice.xlsx",
    "libreoffice.xls",
    "libreoffice.ods",
    "libreoffice-1904.xls",
    "libreoffice-1904.ods",
    "sheetjs.xlsb",
];

#[test]
fn every_format_gives_the_same_text_in_both_systems_of_dates() {
    for name in CALCULATED {
        let cells = sheet(&saved(name), "Cells");
        assert_eq!(
            cells.text,
            format!("{VALUES}14\t\tP7\t#DIV/0!\t#N/A"),
            "{name}"
        );
        assert_eq!(cells.from_1904, name.contains("1904"), "{name}");
        assert_eq!(cells.hidden_rows, [], "{name}");
    }
}

#[test]
fn excel_95_has_its_strings_in_a_code_page() {
    // SheetJS writes `_` for a letter that is not in ASCII.
    let file = change(
        &saved("sheetjs-95.xls"),
        "K_hler  & S_",
        b"K\xfchler  & S\xf6",
    );
    assert!(sheet(&file, "Cells").text.starts_with(VALUES));
    let cyrillic = change(&file, b"\x42\0\x02\0\xe4\x04", b"\x42\0\x02\0\xe3\x04");
    assert!(
        sheet(&cyrillic, "Cells")
            .text
            .starts_with("Kьhler  & Sцhne")
    );
}

#[test]
fn sheets_and_rows_may_be_hidden() {
    for name in CALCULATED.into_iter().chain(["openpyxl.xlsx"]) {
        let file = saved(name);
        assert!(is_workbook(&file[..8]));
        let sheets = Workbook::open(name, &file[..]).unwrap().sheets();
        let sheets: Vec<_> = sheets.iter().map(|s| (&*s.name, s.visible)).collect();
        assert_eq!(
            sheets,
            [("Log", true), ("Cells", true), ("Old", false)],
            "{name}"
        );
        // Row 20 is hidden too, but lies below the table.
        assert_eq!(sheet(&file, "Log").hidden_rows, [3..=4, 9..=9], "{name}");
        assert_eq!(sheet(&file, "Old").text, "old", "{name}");
    }
}

#[test]
fn formulas_that_nothing_has_calculated_are_marked() {
    for name in ["openpyxl.xlsx", "openpyxl-1904.xlsx"] {
        let cells = sheet(&saved(name), "Cells");
        assert_eq!(
            cells.text,
            VALUES.to_owned() + &["#FORMULA!"; 5].join("\t"),
            "{name}"
        );
        assert_eq!(cells.from_1904, name.contains("1904"), "{name}");
    }
    for name in ["xlsxwriter.xlsx", "xlwt.xls", "odfpy.ods"] {
        assert_eq!(sheet(&saved(name), "Cells").text, "7\t#FORMULA!", "{name}");
    }
}

#[test]
fn a_string_goes_on_in_the_next_record() {
    assert_eq!(sheet(&saved("xlwt.xls"), "Long").text, "Насос ".repeat(800));
}
