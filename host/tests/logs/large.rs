//! Logs that are read in several pieces and put in order in several blocks.

use crate::support::{reads, refuses};

const UNITS: usize = 9000;
/// The bytes that are read at a time.
const PIECE: usize = 1 << 18;

/// Three rows for each unit, with this note on each: unit by unit, or round by round.
fn rows(note: &str, interleaved: bool) -> Vec<String> {
    let mut order: Vec<_> = (0..UNITS)
        .flat_map(|unit| [0, 1, 2].map(|round| (unit, round)))
        .collect();
    if interleaved {
        order.sort_by_key(|&(_, round)| round);
    }
    let row = |(unit, round): (usize, usize)| {
        let event = ["failure", "failure", "end"][round];
        format!("Pump{unit},{}.5,{event},{note}\r\n", unit + round)
    };
    order.into_iter().map(row).collect()
}

fn file(rows: &[String]) -> String {
    format!("unit,age,event,note\r\n{}", rows.concat())
}

fn expected() -> String {
    let unit = |n| format!("Pump{n}: F{n}.5 F{}.5 A{}.5", n + 1, n + 2);
    (0..UNITS).map(unit).collect::<Vec<_>>().join("; ")
}

#[test]
fn units_keep_their_rows_in_either_order() {
    for interleaved in [false, true] {
        reads(file(&rows("seal", interleaved)), &expected());
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_piece_may_end_anywhere_in_a_row_with_a_quoted_cell() {
    let mut rows = rows("\"a,\r\n\"\"€\"\"\"", false);
    let (longest, expected) = (rows[rows.len() - 1].len(), expected());
    assert!(file(&rows).len() > 3 * PIECE);
    for _ in 0..longest {
        rows[0].insert(0, ' ');
        reads(file(&rows), &expected);
    }
    rows.push("Pump0,soon,failure\r\n".to_owned());
    refuses(file(&rows), &[&format!("line {}:", 2 + 6 * UNITS), "soon"]);
}

#[test]
fn the_earlier_of_two_faults_is_the_one_reported() {
    let (no_age, open_quote) = ("Pump1,soon,failure\r\n", "Pump1,1,failure,\"a\r\nb\"c\r\n");
    for (first, second) in [
        (600, 601),
        (600, 26_000),
        (15_000, 15_001),
        (15_000, 26_000),
    ] {
        for (faults, cause) in [
            ([no_age, open_quote], "is not a number"),
            ([open_quote, no_age], "quotation mark"),
        ] {
            let mut rows = rows("seal", false);
            [rows[first], rows[second]] = faults.map(str::to_owned);
            refuses(file(&rows), &[&format!("line {}:", first + 2), cause]);
        }
    }
}

#[test]
fn of_units_that_contradict_themselves_the_first_is_reported() {
    let mut rows = rows("seal", false);
    rows.extend([8999, 6000, 4095].map(|unit| format!("Pump{unit},99999,failure\r\n")));
    refuses(file(&rows), &["\"Pump4095\"", "comes after its end"]);
}
