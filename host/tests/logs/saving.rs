//! The same table, saved and typed in other ways.

use encoding_rs::{EUC_KR, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use wearout::LogOptions;

use crate::support::{PLAIN, PUMPS, options, reads, reads_with, refuses, refuses_with};

fn each_line(change: impl Fn(&str) -> String) -> String {
    PLAIN.lines().map(|line| change(line) + "\n").collect()
}

#[test]
fn delimiters_and_line_ends() {
    for delimiter in [",", ", ", ";", " ; ", "\t", "|", " ", "   "] {
        for end in ["\n", "\r\n", "\r", "\n\n", "\r\r\n"] {
            let text = PLAIN.replace(',', delimiter).replace('\n', end);
            reads(&text, PUMPS);
            reads(text.trim_end(), PUMPS);
            reads(text.split_once(end).unwrap().1, PUMPS);
        }
    }
    reads(format!("sep=^\n{}", PLAIN.replace(',', "^")), PUMPS);
}

#[test]
fn quotes_and_empty_cells() {
    reads(
        each_line(|line| format!("\"{}\"", line.replace(',', "\", \""))),
        PUMPS,
    );
    reads(
        each_line(|line| format!(",{line},,")) + ",,,,\n  \n\x1a",
        PUMPS,
    );
    reads(
        each_line(|line| format!("{line},\"a, \"\"b\"\"\r\nc\"")),
        PUMPS,
    );
    reads(each_line(|line| format!("{line},3\" pipe")), PUMPS);
    reads("unit,age\n\"a, \"\"b\"\"\",1\n", "a, \"b\": F1");
}

#[test]
fn an_open_quote_swallows_nothing() {
    let text = "unit,age,event,notes\na,1,failure,\"seal\na,2,failure,\n";
    refuses(text, &["line 2", "quotation mark"]);
    refuses(
        format!("{text}a,3,end,\"ok\"\n"),
        &["line 2", "quotation mark"],
    );
    refuses(format!("{text}a,3,end,\"\n"), &["line 2", "quotation mark"]);
}

#[test]
fn text_around_the_table() {
    for above in [
        "Pump history\n\n",
        "Failure time by pump, in hours\n",
        "Report,Failures\nDate,2024-01-05\nUnit,all\nHours,1200\n,,\n",
        "# unit, age in hours, event\n# P9,1,failure\n",
        "Asset,Timing,What\n",
        "```csv\n",
    ] {
        reads(format!("{above}{PLAIN}"), PUMPS);
    }
    for below in [
        "Total,14770,\n",
        "// checked\n",
        "Notes:\nPrinted 2024-01-05\n(10 rows)\n",
        "Exported by the planning office\n",
        "```\n",
    ] {
        reads(format!("{PLAIN}{below}"), PUMPS);
    }
    reads(format!("# {PLAIN}"), PUMPS);
    reads(PLAIN.replace("event\n", "event\n-,h,-\n"), PUMPS);
    reads(PLAIN.replace("P3", "\u{feff}unit,age,event\nP3"), PUMPS);
    let markdown = each_line(|line| format!("| {} |", line.replace(',', " | ")));
    reads(markdown.replacen('\n', "\n|---|--:|---|\n", 1), PUMPS);
}

#[test]
fn a_damaged_row_is_not_taken_for_text() {
    for row in [
        "P4",
        "P4,12",
        "P4;12;failure",
        "Pump four 12 failure",
        "#N/A,12,failure",
        ",12,failure",
    ] {
        refuses(format!("{PLAIN}{row}\n"), &["line 12"]);
    }
    refuses(PLAIN.replace("P3", "North yard\nP3"), &["line 11"]);
    refuses(
        format!("P4,12,failure\n{PLAIN}"),
        &["line 1", "above the header"],
    );
    refuses(
        "a,soon,failure\na,2,failure\na,3,end\n",
        &["line 1", "soon"],
    );
}

#[test]
fn lines_are_counted_as_an_editor_counts_them() {
    for end in ["\n", "\r\n", "\r"] {
        let text = "Title\n\nunit,age,event,notes\na,1,failure,\"x\ny\"\n\na,soon,failure\n";
        refuses(text.replace('\n', end), &["log.csv, line 7", "\"soon\""]);
    }
}

#[test]
fn unicode_with_and_without_a_mark() {
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{}", PLAIN.replace("P3", "펌프"));
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), &little, &big] {
            reads(bytes, &PUMPS.replace("P3", "펌프"));
        }
    }
}

#[test]
fn legacy_code_pages() {
    for (encoding, label, name) in [
        (WINDOWS_1252, "cp1252", "Kühlmittelpumpe"),
        (WINDOWS_1251, "windows-1251", "Насос охлаждения"),
        (SHIFT_JIS, "cp932", "冷却水ポンプ"),
        (EUC_KR, "cp949", "냉각수 펌프"),
    ] {
        let text = PLAIN.replace("P1", name);
        for options in [
            LogOptions::default(),
            options(&format!("encoding = '{label}'")),
        ] {
            reads_with(
                &options,
                encoding.encode(&text).0,
                &PUMPS.replace("P1", name),
            );
        }
    }
    reads_with(
        &options("encoding = 'koi8-r'"),
        b"unit,age\n\xc1,1\n",
        "а: F1",
    );
}

#[test]
fn one_name_stored_in_two_ways_is_one_unit() {
    reads(
        "unit,age\nPé 1,1\nPe\u{301} 1,2\nPé\u{a0}1\u{a0},3\nPé 1\0,4\n",
        "Pé 1: F1 F2 F3 F4",
    );
    reads("unit,age\nP1,1\nＰ１,2\n", "P1: F1 F2");
    reads("unit,age\n#1,1\n007,2\n7,3\n", "#1: F1; 007: F2; 7: F3");
}

#[test]
fn names_that_differ_in_case_are_asked_about() {
    let text = "unit,age\nP1,1\np1,2\n";
    refuses(text, &["line 3", "\"p1\"", "\"P1\"", "ignore_case"]);
    reads_with(&options("ignore_case = true"), text, "P1: F1 F2");
    reads_with(&options("ignore_case = false"), text, "P1: F1; p1: F2");
}

#[test]
fn messages_cannot_steer_a_terminal() {
    refuses(
        "unit,age,event\na,1,\x1b[2Jx\u{202e}\n",
        &[r"\u{1b}[2Jx\u{202e}"],
    );
}

#[test]
fn what_is_no_log_is_named() {
    refuses("", &["log.csv", "empty"]);
    refuses("\n \n", &["empty"]);
    refuses("Session age limit reached\n", &["no table"]);
    refuses(r#"{"unit":"a","age":5}"#, &["JSON"]);
    refuses("Access denied\n", &["Access denied", "unit,age,event"]);
    refuses(b"\x1f\x8b\x08\0", &["gzip"]);
    refuses_with(&options("columns.age = 2"), "no numbers", &["no table"]);
    reads("unit,age,event\n", "");
    refuses("# Pump failures, in hours\n", &["no table"]);
}
