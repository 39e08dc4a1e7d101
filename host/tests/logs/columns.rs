//! Which column is what.

use wearout::LogOptions;

use crate::support::{PLAIN, PUMPS, options, reads, reads_with, refuses, refuses_with};

fn headed(header: &str) -> String {
    PLAIN.replace("unit,age,event", header)
}

#[test]
fn common_names() {
    for header in [
        "UNIT,AGE,EVENT",
        "Asset ID,Age (hours),Event Type",
        "AssetID,OperatingHours,EventCode",
        "serial_number,age_h,status",
        "S/N,Time [h],State",
        "Equipment No.,Run hours,Action",
        "id,time,type",
        "engine,kilohours,what happened",
        "truck,value,kind",
        "widget,Time since new,value",
        "Anlage,Betriebsstunden,Ereignis",
    ] {
        reads(headed(header), PUMPS);
    }
}

#[test]
fn extra_columns_in_any_order() {
    reads(
        "Work order,Status,Event,Downtime (h),Hours,Cost,Site,Asset\n\
         7001,closed,failure,4,910,250,north,a\n7002,open,end,0,1900,0,north,a\n",
        "a: F910 A1900",
    );
    reads("id,pump,age\n1,a,5\n2,a,7\n", "a: F5 F7");
    reads("serial,unit,age\na,hours,5\nb,hours,7\n", "a: F5; b: F7");
    reads(
        "asset id,asset name,age\na,Left,5\nb,Right,7\n",
        "a: F5; b: F7",
    );
}

#[test]
fn row_numbers_are_not_units() {
    let events = "251: A761; 327: F98 A667";
    reads(
        "\"\",\"id\",\"time\",\"status\"\n\"1\",251,761,0\n\"2\",327,98,1\n\"3\",327,667,0\n",
        events,
    );
    reads(
        "\"id\" \"time\" \"status\"\n\"1\" 251 761 0\n\"2\" 327 98 1\n\"3\" 327 667 0\n",
        events,
    );
    reads(",age,event\n0,5,failure\n1,7,end\n", "log: F5 A7");
}

#[test]
fn no_header() {
    reads(
        "101,5,failure\n101,7,end\n102,3,end\n",
        "101: F5 A7; 102: A3",
    );
    reads("101,5,1\n101,7,0\n102,3,0\n", "101: F5 A7; 102: A3");
    reads("a,5\nb,3\na,7\n", "a: F5 F7; b: F3");
    reads("failure,5,a\nend,7,a\n", "a: F5 A7");
    reads("5,F\n7,S\n", "log: F5 A7");
    reads("5,1\n7,0\n", "log: F5 A7");
    reads("a,5,failure,seal\na,7,end,\n", "a: F5 A7");
    refuses("a,5,leak\n", &["leak"]);
    refuses("a,5,250,failure\na,7,300,end\n", &["columns.age = "]);
    reads_with(
        &options("columns = { unit = 1, interval = 3 }"),
        "a,9,5,failure\na,8,7,end\n",
        "a: F5 A12",
    );
}

#[test]
fn a_bare_list() {
    for list in [
        "640\n1600\n2020.5\n",
        "2020.5\n640\n1600",
        "Pump failures\n\n640\n1600\n2020.5\n",
        "Failure time (h)\n640\n1600\n2020,5\n",
        "640\n1600\n2020,5\n",
        "640\n1,600\n2,020.5\n",
        "640\n1 600\n2 020,5\n",
        "640, 1600, 2020.5\n",
        "640 1600 2020.5",
        "640,\n1600,\n2020.5,\n",
    ] {
        reads(list, "log: F640 F1600 F2020.5");
    }
    reads("640", "log: F640");
    reads("TBF\n640\n60\n", "log: F640 F700");
    for first in ["n/a", "NaN", "#DIV/0!", "64O", "about 640"] {
        refuses(format!("Pump 7\n{first}\n1600\n2020\n"), &["line 2", first]);
    }
    reads("Failure,Hours\n1,5\n2,7\n3,8\n", "log: F5 F7 F8");
    reads(
        "Unit #,Failure #,Hours\na,1,5\na,2,7\nb,1,8\n",
        "a: F5 F7; b: F8",
    );
    refuses("640\nabout 700 hours\n", &["line 2"]);
    refuses("640\nsoon\n1600\n", &["line 2", "soon"]);
    refuses("640,5\n1600,25\n", &["640,5", "decimal"]);
    reads_with(
        &options("decimal = ','"),
        "640,5\n1600,25\n",
        "log: F640.5 F1600.25",
    );
}

#[test]
fn times_that_go_up_and_down_may_be_intervals() {
    let text = "aircraft,time\n7907,194\n7907,15\n7907,41\n";
    refuses(text, &["interval = \"time\"", "age = \"time\""]);
    reads_with(
        &options("columns.interval = 'Time'"),
        text,
        "7907: F194 F209 F250",
    );
    reads_with(&options("columns.age = 'time'"), text, "7907: F15 F41 F194");
    reads(
        text.replace("time", "hours between failures"),
        "7907: F194 F209 F250",
    );
    reads(
        "aircraft,time\n7907,194\n7907,41\n7907,15\n",
        "7907: F15 F41 F194",
    );
}

#[test]
fn hours_beside_a_date_must_rise_with_it() {
    let text = "unit,date,hours,event\na,2020-03-01,8,failure\na,2020-01-01,4,failure\na,2020-05-01,9,failure\n";
    reads(text, "a: F4 F8 F9");
    refuses(text.replace(",9,", ",2,"), &["date = \"date\""]);
}

#[test]
fn two_columns_for_one_role_are_asked_about() {
    refuses(
        "system,pump,age\nx,a,1\nx,b,2\ny,c,3\n",
        &["\"system\", \"pump\"", "columns"],
    );
    refuses(
        "unit,event,censored,age\na,failure,1,5\n",
        &["\"event\", \"censored\""],
    );
    refuses("unit,age,age\na,1,2\n", &["age = 2"]);
    let text = "unit,hours,miles\na,1,50\n";
    refuses(text, &["\"hours\", \"miles\""]);
    reads_with(
        &LogOptions::default().with_time_unit("miles"),
        text,
        "a: F50",
    );
}

#[test]
fn a_column_that_could_change_the_answer_is_asked_about() {
    let text = "age,press\n1,a\n2,b\n3,a\n";
    refuses(text, &["unit = \"press\"", "unit = false"]);
    reads_with(&options("columns.unit = 'press'"), text, "a: F1 F3; b: F2");
    reads_with(&options("columns.unit = false"), text, "log: F1 F2 F3");
    refuses("unit,age,x\na,1,1\na,2,0\n", &["event = \"x\""]);
    refuses("unit,age,qty\na,1,2\n", &["count = \"qty\""]);
    refuses(
        "unit,wear,event\na,1,failure\n",
        &["\"wear\"", "columns.age = \"wear\""],
    );
    refuses("time,status\n5,0\n7,1\n", &["different units", "lives"]);
}

#[test]
fn a_named_column_must_exist() {
    refuses_with(
        &options("columns.age = 'khours'"),
        PLAIN,
        &["columns.age", "khours", "\"age\""],
    );
    refuses_with(&options("columns.unit = 4"), PLAIN, &["columns.unit", "4"]);
    refuses_with(
        &options("columns = { unit = 2, age = 'age' }"),
        PLAIN,
        &["both"],
    );
    reads_with(
        &options("columns = { unit = 'A', age = 'B', event = 'C' }"),
        headed("a,b (h),c"),
        PUMPS,
    );
}

#[test]
fn unknown_settings_are_errors() {
    for table in [
        "column = {}",
        "columns.colour = 'x'",
        "columns.age = 0",
        "events.x = 'leak'",
        "encoding = 'x'",
        "time_unit = 'days'",
    ] {
        assert!(toml::from_str::<LogOptions>(table).is_err(), "{table}");
    }
}

#[test]
fn a_column_is_counted_in_the_time_unit() {
    let hours = LogOptions::default().with_time_unit("operating hours");
    reads_with(&hours, headed("unit,age [hrs],event"), PUMPS);
    for header in [
        "unit,age (days),event",
        "unit,days,event",
        "unit,age (1000 h),event",
    ] {
        refuses_with(&hours, headed(header), &["line 1", "time_unit"]);
    }
    let thousands = LogOptions::default().with_time_unit("thousands of hours");
    reads_with(&thousands, headed("unit,hours,event"), PUMPS);
    refuses(
        "unit,age,uom\na,5,hours\na,7,days\n",
        &["line 3", "days", "hours"],
    );
}
