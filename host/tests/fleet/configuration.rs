//! The keys that are for the host only.

use crate::command::Folder;
use crate::draw::{Design, csv, young};
use crate::{COSTS, GUESS, advise, config};

#[test]
fn a_variation_reads_the_same_however_it_is_typed() {
    let log = Design::new(4, 0.8).csv(1);
    for (plain, typed) in [("'learn'", "\" Learn \""), ("1", "1.0"), ("0.5", "\"0.5\"")] {
        let section =
            format!("prior = {{ {GUESS} }}\n{COSTS}[fleet]\r\nvariation = {typed} # why\r\n");
        assert_eq!(advise(&section, &log), advise(&config(GUESS, plain), &log));
    }
}

#[test]
fn a_mistake_is_refused_with_its_line() {
    for variation in ["2.01", "-0.1", "nan", "true", "'auto'", "'50%'", "[1]"] {
        let cause =
            format!("line 2: fleet.variation = {variation}: it must be \"learn\", or a number");
        Folder::new(&config(GUESS, variation)).refuses("advise", &cause);
    }
    for (rest, cause) in [
        ("[fleet]", "[fleet] is empty; give its keys (variation)"),
        ("fleet = 'learn'", "fleet must be a section"),
        ("[fleet]\nvariaton = 1", "did you mean variation?"),
        ("[flet]\nvariation = 1", "did you mean fleet?"),
        ("variation = 1", "it belongs under [fleet]"),
    ] {
        Folder::new(&format!("prior = {{ {GUESS} }}\n{COSTS}{rest}")).refuses("advise", cause);
    }
    let cells =
        |prior: &str, word: &str| Folder::new(&config(&format!("{prior}, cells = {word}"), "1"));
    cells(GUESS, "'fine'").refuses("advise", "or \"auto\"");
    cells("kind = 'known', scale = 1, shape = 2", "'auto'").refuses("advise", "prior.cells");
}

#[test]
fn without_a_prior_it_takes_a_failure_and_five_units() {
    let folder = |failures, units| {
        let log = csv(&vec![young(failures); units]) + "new,0,end\n";
        Folder::new(&config("kind = 'non-informative'", "'learn'")).with("l.csv", &log)
    };
    folder(3, 4).refuses(
        "advise l.csv",
        "at least five units that have run, and there are 4",
    );
    folder(0, 5).refuses("advise l.csv", "first failure");
    assert_eq!(folder(3, 5).json("advise l.csv")["failures"], 15);
}

#[test]
fn a_controller_is_not_sent_them() {
    let with = Folder::new(&config(&format!("{GUESS}, cells = 'auto'"), "'learn'"));
    let without = Folder::new(&format!("prior = {{ {GUESS} }}\n{COSTS}"));
    assert_eq!(
        with.text("device configure", 1),
        without.text("device configure", 1)
    );
}

#[test]
fn the_sampler_refuses_units_that_differ() {
    let folder =
        |variation| Folder::new(&config(GUESS, variation)).with("l.csv", &csv(&[young(4)]));
    folder("'learn'").refuses("sample l.csv", "take out [fleet]");
    assert_eq!(folder("0").json("sample --draws 100 l.csv")["failures"], 4);
}
