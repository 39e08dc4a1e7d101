//! From chips to the host and back.

mod differing;

use crate::rig::{Bench, COSTS, GUESS, Machine, field, number};

#[test]
fn a_new_controller_starts_from_the_fleet_and_nothing_counts_twice() {
    let pump = Machine::PUMP;
    let bench = Bench::with(&[("config.toml", &[GUESS, COSTS].concat())]);
    let console = |chip: &str, input: &str| {
        bench.run(
            &format!("--config config.toml --flash {chip}.bin --console"),
            input,
        )
    };
    let assert_knows = |reply: &str, seeds: &[u64]| {
        bench.write("log.csv", pump.csv(seeds));
        let host: serde_json::Value =
            serde_json::from_str(&bench.wearout("advise --config config.toml --json log.csv"))
                .unwrap();
        assert_eq!(field(reply, "failures"), host["failures"].to_string());
        let ratio = number(reply, "replace_at_age") / host["replace_at_age"].as_f64().unwrap();
        assert!((ratio - 1.0).abs() < 1e-3, "{reply}");
    };

    // A whole session is saved, with a dump after every event.
    bench.write(
        "a.txt",
        console("a", &(pump.commands(1).join("dump\n") + "dump\n")).join("\r\n"),
    );
    let for_new = bench.wearout("device export --config config.toml a.txt");
    let b = console(
        "b",
        &format!("{for_new}{}dump\n", pump.commands(2).concat()),
    );
    assert_knows(&b[b.len() - 2], &[1, 2]);
    bench.write("b.txt", b.last().unwrap());
    bench.write("fleet", bench.wearout("device merge b.txt a.txt"));

    // The first chip must not inherit its own evidence.
    let replies = console("a", &format!("{for_new}status\n"));
    assert!(replies[replies.len() - 2].starts_with("error the evidence may include"));
    let device = field(replies.last().unwrap(), "device");
    let for_a = bench.wearout(&format!(
        "device export --config config.toml --device {device} fleet b.txt"
    ));
    let a = console("a", &format!("{for_a}{for_a}reset\nadvice\ndump\n"));
    assert_knows(&a[a.len() - 2], &[1, 2]);

    bench.write("later.txt", a.last().unwrap());
    let for_new = bench.wearout("device export --config config.toml later.txt fleet a.txt b.txt");
    assert_knows(console("c", &for_new).last().unwrap(), &[1, 2]);
}
