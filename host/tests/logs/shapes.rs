//! Life tables, start and stop, grouped survivors and wide tables.

use wearout::Log;

use crate::support::{
    doubts, is_sure, offered, options, parse, reads, refuses, refuses_with, sketch, warns,
};

/// Refuses `text` as it comes, and reads it as `expected` with the choice after the words `when`.
#[track_caller]
fn mended(text: &str, when: &str, expected: &str) {
    let refusal = Log::parse("log.csv", text.as_bytes(), &options(""))
        .unwrap_err()
        .to_string();
    is_sure(&parse(&offered(&refusal, when), text), expected);
}

#[test]
fn each_row_of_a_life_table_is_a_unit_without_a_successor() {
    let text = "time,event,entry\n41,1,23\n42,0,0\n30,0,25\n";
    mended(
        text,
        "a unit of its own",
        "line 2: S23 F41 R41; line 3: A42; line 4: S25 A30",
    );
    let log = parse(&options("kind = 'lives'\ncolumns.start = 'entry'"), text);
    assert!(
        log.units()
            .map(|unit| unit.is_running())
            .eq([false, true, true])
    );
    warns(
        &parse(&options("kind = 'lives'"), text),
        &["columns.start = \"entry\""],
    );

    let lives = options("kind = 'lives'");
    let named = "pump,hours,event\na,9,failure\na,5,replaced\nb,3,S\n";
    is_sure(&parse(&lives, named), "a: F9 R9; a (line 3): R5; b: A3");
    let counted = "hours,state,quantity\n9,F,2\n7,F,0\n12,S,2\n";
    is_sure(
        &parse(&lives, counted),
        "line 2: F9 R9; line 2 (2): F9 R9; line 4: A12; line 4 (2): A12",
    );
}

#[test]
fn stretches_that_touch_or_overlap_are_one() {
    let stated = options("columns = { start = 'from', age = 'to' }");
    for (rows, expected) in [
        ("6,17,1|30,56,1|56,70,0", "a: S6 F17 S30 F56 A70"),
        ("56,70,0|30,56,1|6,17,1", "a: S6 F17 S30 F56 A70"),
        ("0,17,0|17,20,1|25,25,1", "a: A17 F20 S25 F25"),
        ("6,17,1|6,30,1|6,40,0", "a: S6 F17 F30 A40"),
        ("6,17,1|,30,1", "a: S6 F17 F30"),
        ("10,17,1|5,30,1", "a: S5 F17 F30"),
        ("2,9,failure|9,12,replacement|3,5,end", "a: S2 F9 R12 S3 A5"),
    ] {
        let text = format!("id,from,to,status\na,{}\n", rows.replace('|', "\na,"));
        is_sure(&parse(&stated, text), expected);
    }
    refuses_with(
        &stated,
        "id,from,to,status\na,9,5,1\n",
        &["line 2", "starts later"],
    );
    mended(
        "id,t1,t2,status\na,6,17,1\na,17,30,1\na,30,40,0\n",
        "from which and to which",
        "a: S6 F17 F30 A40",
    );
    let owner = "id,age,tstart,tstop,status\na,30,6,17,1\na,30,17,40,0\n";
    mended(owner, "To use them", "a: S6 F17 A40");
}

#[test]
fn a_start_at_the_age_of_a_failure_drops_no_stretch() {
    let text =
        "unit,age,event\na,6,start\na,17,failure\na,17,start\na,30,failure\na,30,start\na,40,end\n";
    is_sure(&parse(&options(""), text), "a: S6 F17 F30 A40");
    let first = parse(&options(""), text.replace("a,6,start\n", ""));
    assert_eq!(sketch(&first), "a: S17 F17 F30 A40");
    warns(&first, &["line 3", "start"]);
}

#[test]
fn a_row_may_stand_for_many_units() {
    let text = "unit,age,event,n at risk\na,5,failure,1\na,9,end,\nlot,7,end,3\n";
    let log = parse(&options(""), text);
    let stated = offered(&doubts(&log)[0], "If it is");
    is_sure(
        &parse(&stated, text),
        "a: F5 A9; lot: A7; lot (2): A7; lot (3): A7",
    );
    refuses_with(
        &stated,
        text.replace("end,\n", "end,2\n"),
        &["line 3", "size", "lives"],
    );
    for size in ["2.5", "-1", "many", "1e12"] {
        refuses_with(
            &stated,
            text.replace(",3\n", &format!(",{size}\n")),
            &["line 4", size],
        );
    }
}

#[test]
fn the_last_time_may_be_the_end() {
    let ends = options("last_row = 'end'");
    is_sure(
        &parse(&ends, "unit,age\na,9\na,5\na,9\nb,3\n"),
        "a: F5 F9 A9; b: A3",
    );
    is_sure(&parse(&ends, "unit,interval\na,9\na,1\n"), "a: F9 A10");
}

#[test]
fn a_column_for_each_unit() {
    let (text, expected) = (
        "P1,P2,P3\n5,2,8\n7,4,\n9,,\n",
        "P1: F5 F7 F9; P2: F2 F4; P3: F8",
    );
    mended(text, "If so", expected);
    let wide = |more: &str| options(&format!("kind = 'column-per-unit'\n{more}"));
    for text in [
        format!("Failure ages\n\n{text}"),
        text.replace(',', ";").replace(";\n", ";NA\n"),
        "No.,P1,P2,P3\n1,5,2,8\n2,7,4,\n3,9,,\n".to_owned(),
    ] {
        is_sure(&parse(&wide(""), text), expected);
    }
    is_sure(
        &parse(&wide("last_row = 'end'"), text),
        "P1: F5 F7 A9; P2: F2 A4; P3: A8",
    );
    let gaps = "7907,7908\n194,413\n15,\n";
    refuses_with(&wide(""), gaps, &["cells = \"interval\""]);
    is_sure(
        &parse(&wide("cells = 'interval'"), gaps),
        "7907: F194 F209; 7908: F413",
    );
    warns(&parse(&wide(""), "5,2\n7,4\n"), &["first row", "names"]);
    refuses_with(&wide(""), text.replace("P2", "P1"), &["column 2", "name"]);
    refuses_with(
        &wide(""),
        text.replace(",4,", ",soon,"),
        &["line 3", "soon"],
    );
}

#[test]
fn a_row_for_each_unit() {
    let text = "pump,watched,t1,t2\nP1,9,5,7\nP2,4,,\nP3,8,1,\n";
    let expected = "P1: F5 F7 A9; P2: A4; P3: F1 A8";
    mended(text, "If so", expected);
    let wide = |more: &str| options(&format!("kind = 'row-per-unit'\n{more}"));
    refuses_with(&wide(""), text, &["columns.end = \"watched\""]);
    is_sure(&parse(&wide(""), text.replace("watched", "end")), expected);
    is_sure(
        &parse(&wide("last_row = 'end'"), "P2,4\nP1,5,7,9\n"),
        "P2: A4; P1: F5 F7 A9",
    );
    let gaps = wide("cells = 'interval'\ncolumns.end = 2");
    is_sure(&parse(&gaps, "pump,end,1,2\nP1,9,5,2\n"), "P1: F5 F7 A9");
    let dates = "pump,installed,1st,2nd\nP1,2021-01-01,2021-01-03,2021-01-09\n";
    is_sure(&parse(&wide("").with_time_unit("days"), dates), "P1: F2 F8");
}

#[test]
fn a_coded_replacement_does_not_hide_a_clock_that_runs_on() {
    let text = "System,Time,Type\na,17,-1\na,30,1\na,56,-1\na,74,0\n";
    let codes = "events = { -1 = 'failure', 1 = 'replacement', 0 = 'end' }";
    warns(
        &parse(&options(codes), text),
        &["line 4", "columns.meter = \"Time\""],
    );
    is_sure(
        &parse(&options(&format!("{codes}\ncolumns.meter = 'Time'")), text),
        "a: F17 R30 F26 A44",
    );
}

#[test]
fn a_row_is_never_quietly_taken_for_text() {
    refuses(
        "Machine,Hour meter,Event,Crew\nP1,n/a,failure,Day shift\nP1,9,end,Day shift\n",
        &["line 2", "n/a"],
    );
    refuses(
        "unit,age,uom\nP1,,hours\nP1,9,hours\n",
        &["line 2", "missing"],
    );
    refuses("P1,n/a\nP1,5\nP2,9\n", &["line 1", "n/a"]);
    refuses("unit,age\na,5\n#SPILL!,7\n", &["line 3", "#SPILL!"]);
    reads(
        "supplier,unit,age\nShell,a,5\nTotal,a,7\nTotal,,12\n",
        "a: F5 F7",
    );

    let text = "order,unit,age,event\n1,a,5,failure\n#WO-2,a,7,failure\n# checked in May\n";
    warns(&parse(&options(""), text), &["line 3", "comments = false"]);
    is_sure(&parse(&options("comments = true"), text), "a: F5");
    is_sure(&parse(&options("comments = false"), text), "a: F5 F7");
    let names = "unit,age\n#A,5\n#A,7\n";
    let doubt = &doubts(&parse(&options(""), names))[0];
    is_sure(&parse(&offered(doubt, "is a row"), names), "#A: F5 F7");
    warns(
        &parse(&options(""), "P1,3\nunit,age\nP1,5\nP1,7\n"),
        &["line 1", "below the header"],
    );
}
