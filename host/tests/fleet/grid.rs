//! `prior.cells = "auto"`.

use crate::command::{assert_within, number};
use crate::draw::Design;
use crate::{COSTS, GUESS, advise, assert_close, warns};

fn with_cells(prior: &str, cells: &str, log: &str) -> serde_json::Value {
    advise(
        &format!("prior = {{ {prior}, cells = {cells} }}\n{COSTS}"),
        log,
    )
}

#[test]
fn it_gives_the_answer_of_the_finest_grid() {
    let wide = "kind = 'non-informative', shape_min = 0.1, shape_max = 20";
    for (prior, units, coarse) in [(GUESS, 1, false), (GUESS, 150, true), (wide, 10, true)] {
        let log = Design::new(units, 0.0).csv(1);
        let [usual, auto, finest] =
            ["32", "'auto'", "2048"].map(|cells| with_cells(prior, cells, &log));
        assert_eq!(warns(&usual, "coarse-grid"), coarse);
        assert!(!warns(&auto, "coarse-grid"));
        for key in ["replace_at_age", "cost_rate", "shape_mean"] {
            assert_close(&auto[key], number(&finest[key]), 1e-3);
        }
        assert_within(
            &auto["wear_out_probability"],
            number(&finest["wear_out_probability"]),
            2e-3,
        );
        let [low, high] =
            ["low", "high"].map(|end| number(&finest["trust"]["shape_interval"][end]));
        assert_within(
            &auto["trust"]["shape_interval"]["low"],
            low,
            0.01 * (high - low),
        );
    }
}

#[test]
fn it_puts_shape_1_on_an_edge() {
    let prior = format!("{GUESS}, shape_min = 0.33, shape_max = 2.9, shape_c = 1, shape_d = 1");
    let answer = with_cells(&prior, "'auto'", "unit,age,event\na,1e-9,end\n");
    assert_within(&answer["wear_out_probability"], 1.9 / 2.57, 2e-3);
}
