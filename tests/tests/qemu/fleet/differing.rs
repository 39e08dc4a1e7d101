//! Controllers that start from what a fleet says of one more unit, and learn their own rates.

use serde_json::Value;

use crate::rig::{Bench, COSTS, field, number};

const FLEET: &str = "fleet = { variation = 'learn' }
    prior = { kind = 'gamma-beta', reference_age = 2000, expected_failures = 3, strength = 1, cells = 'auto' }\n";

/// The ages of this many `failures` by the age `end`, spread as shape 2.2 has them.
fn ages(failures: u32, end: f64) -> impl Iterator<Item = f64> {
    let share = move |number| (f64::from(number) + 0.5) / f64::from(failures);
    (0..failures).map(move |number| end * share(number).powf(1.0 / 2.2))
}

/// A hundred units at 3,000 hours. Their counts are the quantiles of an exponential distribution.
fn fleet_log() -> String {
    let mut log = String::from("unit,age,event\n");
    for unit in 0..100 {
        let failures = -7.5 * (1.0 - (f64::from(unit) + 0.5) / 100.0).ln();
        log.extend(ages(failures as u32, 3000.0).map(|age| format!("u{unit},{age},failure\n")));
        log += &format!("u{unit},3000,end\n");
    }
    log
}

/// The commands for a unit with this many `failures` by 1,600 hours.
fn events(failures: u32) -> String {
    let failures = ages(failures, 1600.0).map(|age| format!("failure {age}\n"));
    failures.collect::<String>() + "age 1600\n"
}

#[test]
fn two_units_get_different_advice_and_nothing_counts_twice() {
    let bench = Bench::with(&[
        ("fleet.toml", &[FLEET, COSTS].concat()),
        (
            "pooled.toml",
            &[FLEET.split_once('\n').unwrap().1, COSTS].concat(),
        ),
        ("log.csv", &fleet_log()),
    ]);
    let console =
        |chip: &str, input: &str| bench.run(&format!("--flash {chip}.bin --console"), input);
    let host = |evidence: &str| -> Value {
        let command = format!("advise --config fleet.toml --json {evidence} log.csv");
        serde_json::from_str(&bench.wearout(&command)).unwrap()
    };
    // The bad one has inherited the same fleet before, as one rate for all.
    bench.run("--config fleet.toml --flash bad.bin --console", "");
    let inherited = console(
        "bad",
        &bench.wearout("device export --config pooled.toml --log log.csv"),
    );
    let of_fleet = host("")["failures"].as_u64().unwrap();
    assert_eq!(
        field(inherited.last().unwrap(), "failures"),
        of_fleet.to_string()
    );

    let for_new = bench.wearout("device export --config fleet.toml --log log.csv");
    let [bad, good] = [("bad", 12), ("good", 0)].map(|(chip, failures)| {
        let mut replies = console(chip, &format!("{for_new}{}dump\n", events(failures)));
        assert!(
            replies.iter().all(|reply| reply.starts_with("ok")),
            "{replies:?}"
        );
        let (dump, advice) = (replies.pop().unwrap(), replies.pop().unwrap());
        bench.write(&format!("{chip}.txt"), &dump);

        let answer = host(&format!("--evidence {chip}.txt"));
        assert_eq!(answer["failures"], of_fleet + u64::from(failures));
        let own = &answer["units"][100];
        assert_eq!(own["unit"], field(&dump, "device"));
        // An age that is off by 5% costs 0.15% more at this shape.
        let due = number(&advice, "due_age");
        assert!(
            (due / own["due_age"].as_f64().unwrap() - 1.0).abs() < 0.05,
            "{advice}: {own}"
        );
        (due, field(&dump, "device").to_owned())
    });
    assert!(bad.0 < 1800.0 && good.0 > 3300.0, "{bad:?}, {good:?}");

    // A prior that holds the bad unit's failures is not for that unit.
    let files = "--config fleet.toml --log log.csv bad.txt good.txt";
    let for_new = bench.wearout(&format!("device export {files}"));
    let for_bad = bench.wearout(&format!("device export --device {} {files}", bad.1));
    let refused = console("bad", &format!("{for_new}advice\n"));
    assert!(refused[refused.len() - 2].starts_with("error the evidence may include"));
    assert_eq!(number(refused.last().unwrap(), "due_age"), bad.0);
    let without_bad = bench.wearout(&format!("device export {}", files.replace("bad.txt", "")));
    assert_eq!(for_bad, without_bad.replace("=new", &format!("={}", bad.1)));
    let again = console("bad", &format!("{for_bad}reset\nadvice\n"));
    assert_eq!(field(again.last().unwrap(), "failures"), "12");
    let due = number(again.last().unwrap(), "due_age");
    assert!(due != bad.0 && (due / bad.0 - 1.0).abs() < 0.01, "{due}");
}
