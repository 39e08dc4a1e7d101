//! What is printed and written, and what is refused.

use std::fs;

use crate::command::Folder;
use crate::{COSTS, GUESS, PUMPS};

fn pumps(prior: &str) -> Folder {
    let config = format!("time_unit = '<b>h'\nprior = {{ {prior} }}\n{COSTS}");
    Folder::new(&config).with("log.csv", PUMPS)
}

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.0.path().join(name)).unwrap()
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let folder = pumps(GUESS);
    let run = |seed, threads| {
        let line = format!("sample log.csv --json --csv d.csv --html d.html --seed {seed}");
        let summary = folder.text(&line, threads);
        [summary, read(&folder, "d.csv"), read(&folder, "d.html")]
    };
    let first = run(5, 1);
    assert!(first == run(5, 3));
    assert!(first.iter().zip(&run(6, 1)).all(|(a, b)| a != b));
}

#[test]
fn each_row_of_the_csv_is_one_weibull_process() {
    let csv = pumps(GUESS).text("sample log.csv --chains 3 --draws 1000 --csv -", 1);
    let (header, rows) = csv.split_once('\n').unwrap();
    assert_eq!(header, "chain,draw,shape,scale,expected_failures");
    assert_eq!(rows.lines().count(), 3000);
    for (row, index) in rows.lines().zip(0..) {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(
            cells[..2],
            [index / 1000 + 1, index % 1000 + 1].map(f64::from)
        );
        assert!(((2000.0 / cells[3]).powf(cells[2]) / cells[4] - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_grid_is_that_of_advise() {
    let folder = pumps(GUESS);
    let (sample, advice) = (folder.json("sample log.csv"), folder.json("advise log.csv"));
    let keys = sample["grid"].as_object().unwrap();
    assert!(keys.contains_key("replace_at_age"));
    keys.iter()
        .for_each(|(key, value)| assert_eq!(value, &advice[key]));
}

#[test]
fn too_few_draws_get_a_warning() {
    let folder = pumps(GUESS);
    let text = |draws| folder.text(&format!("sample log.csv --draws {draws}"), 1);
    assert!(text(21).contains("[poor-mixing]"));
    assert!(!text(2000).contains("[poor-mixing]"));
}

#[test]
fn the_page_has_six_charts_and_keeps_labels_as_text() {
    let page = pumps(GUESS).text("sample log.csv --html -", 1);
    assert_eq!(page.matches("<svg").count(), 6);
    assert!(page.contains("&lt;b&gt;h") && !page.contains("<b>h"));
}

#[test]
fn a_very_weak_prior_gives_finite_numbers() {
    let prior = r#"kind = "gamma-beta", reference_age = 1, expected_failures = 1, strength = 1e-4"#;
    let folder = pumps(&format!("{prior}, shape_min = 0, shape_c = 0.05"));
    let text = folder.text("sample --csv d.csv --html d.html", 1) + &read(&folder, "d.csv");
    assert!(!text.contains("NaN") && !text.contains("inf"));
    assert!(!read(&folder, "d.html").contains("NaN"));
    let parameters = folder.json("sample")["parameters"].to_string();
    assert!(!parameters.contains("null"), "{parameters}");
}

#[test]
fn refuses_what_cannot_be_sampled() {
    pumps(r#"kind = "known", scale = 1, shape = 2"#).refuses("sample", "nothing to sample");
    pumps(r#"kind = "non-informative""#).refuses("sample", "before the first failure");
    let folder = pumps(GUESS);
    folder.refuses("sample --chains 1", "--chains");
    folder.refuses("sample --draws 3", "--draws");
    folder.refuses("sample --chains 64 --draws 1000000", "ask for fewer");
    folder.refuses("sample --csv - --json", "standard output");
    folder.refuses("sample --csv d --html d", "the same place");
    folder.refuses("sample --csv missing/d.csv", "cannot be written");
}

#[test]
fn never_writes_over_a_log() {
    let folder = pumps(GUESS);
    folder.refuses("sample --csv log.csv", "would overwrite");
    folder.refuses("sample --html log.csv", "would overwrite");
    folder.refuses("sample --html ./log.csv log.csv", "would overwrite");
    assert_eq!(read(&folder, "log.csv"), PUMPS);
}
