//! Commands and replies.

use wearout_core::Event;

use crate::flash::Flash;
use crate::rig::{Terminal, defaults, field, knowledge, taught};

#[test]
fn a_reply_has_the_advisors_numbers_to_the_last_bit() {
    let reply = Terminal::new().run("start 10\nfailure 910.25\nmaintenance 1e3\nage 1500");
    let events = [
        Event::Start(10.0),
        Event::Failure(910.25),
        Event::Maintenance(1e3),
        Event::Age(1500.0),
    ];
    let advisor = taught::<32>(&defaults(32), &events);
    let advice = advisor.advice().unwrap();
    for (key, value) in [
        ("sequence", 4.0),
        ("age", 1500.0),
        ("failures", 1.0),
        ("replace_at_age", advice.plan().replace_at_age().unwrap()),
        ("cost_rate", advice.cost_rate()),
        ("shape_mean", advice.shape_mean()),
        ("wear_out_probability", advice.wear_out_probability()),
        ("period_length", advice.plan().period_length()),
        ("due_age", advice.due_age().unwrap()),
        ("time_left", advice.time_left().unwrap()),
    ] {
        assert_eq!(field(&reply, key).parse(), Ok(value), "{key}");
    }
    assert_eq!(
        (field(&reply, "status"), field(&reply, "action")),
        ("replace-at", "replace")
    );
}

#[test]
fn lines_as_people_type_them_give_the_same_replies() {
    let clean = Terminal::new().send(b"failure 100\nage 200\n");
    for typed in [
        "failure 100\r\nage 200\r\n",
        "failure 100\rage 200\r",
        "\n  \n\tFailure \t +100.0  \r\n\r\nAGE 2E2\n",
    ] {
        assert_eq!(Terminal::new().send(typed.as_bytes()), clean, "{typed:?}");
    }
}

#[test]
fn lost_bytes_spoil_their_line_alone() {
    let mut terminal = Terminal::new();
    for (before, after) in [("failure 12", "0"), ("", "failure 120"), ("failure 12", "")] {
        terminal.send(before.as_bytes());
        terminal.console.lost();
        assert!(terminal.ask(after).starts_with("error "));
    }
    assert_eq!(field(&terminal.run("failure 1200"), "sequence"), "1");
}

#[test]
fn a_bad_line_gets_its_cause_and_changes_nothing() {
    let mut terminal = Terminal::new();
    terminal.run("failure 100");
    let before = (
        knowledge(&terminal.controller),
        terminal.flash.chip().bytes.clone(),
    );
    let long = format!("failure 200.{}", "0".repeat(117));
    for (line, cause) in [
        (long.as_bytes(), "over 128 characters"),
        (b"failure 12\x000", "not text"),
        (b"failure 200\xff", "not text"),
        (b"fail 200", "`fail` is not a command"),
        (b"failure", "give `failure AGE"),
        (b"failure 200 300", "give `failure AGE"),
        (b"failure 200,5", "`200,5` is not a number"),
        (b"failure 0x200", "is not a number"),
        (b"failure nan", "the age is not a number"),
        (b"failure 1e39", "the age is infinite"),
        (b"failure -5", "the age is negative"),
        (b"age 99", "time ran backwards"),
        (b"forecast -1", "negative"),
        (b"reset now", "takes nothing"),
        (b"undo 1", "give `undo [sequence=N]`"),
        (b"undo sequence=1", "event 1 is already stored"),
        (b"strike", "give `strike AGE [sequence=N]`"),
        (b"strike 100.5", "no failure of the running unit"),
        (b"strike nan", "no failure of the running unit"),
        (b"erase", "give `erase history`"),
        (b"salvage history", "no damaged history"),
        (b"set costs.repair 5", "give `set KEY=VALUE"),
        (
            b"set costs.repair=5 costs.repar=5",
            "`costs.repar` is not a setting",
        ),
        (
            b"set costs.repair=5 costs.repair=6",
            "costs.repair is given twice",
        ),
        (
            b"set costs.repair=5 costs.replacement=-1",
            "costs.replacement is negative",
        ),
        (b"set costs.repair=", "costs.repair is missing"),
        (b"set prior.kind=guess", "one of gamma-beta"),
        (b"set prior.cells=33", "this controller holds 32"),
        (
            b"set max_age=5 warranty.kind=minimal-repair warranty.length=9",
            "after max_age",
        ),
        (b"commit 0", "is missing"),
        (b"load 123", "give `load HEX`"),
        (b"inherit crc=0", "export it for device 0000000000000007"),
        (b"inherit crc=1 device=7", "does not match the checksum"),
        (b"inherit crc=0 device=7", "is not evidence"),
    ] {
        let reply = terminal.ask(line);
        assert!(
            reply.starts_with("error ") && reply.contains(cause),
            "{reply}"
        );
        assert_eq!(
            (
                knowledge(&terminal.controller),
                terminal.flash.chip().bytes.clone()
            ),
            before
        );
    }
    assert_eq!(field(&terminal.ask(&long[..128]), "failures"), "2");
}

#[test]
fn an_event_with_a_sequence_number_is_safe_to_send_again() {
    let mut terminal = Terminal::new();
    terminal.run("failure 100 sequence=1");
    let mut terminal = Terminal::on(terminal.flash);
    assert_eq!(field(&terminal.ask("status"), "sequence"), "1");
    assert_eq!(
        terminal.ask("failure 100 sequence=1"),
        "error event 1 is already stored; the next is 2"
    );
    assert_eq!(
        terminal.ask("failure 100 sequence=3"),
        "error event 3 is out of turn; the next is 2"
    );
    assert_eq!(
        field(&terminal.ask("failure 100 sequence=2"), "failures"),
        "2"
    );
}

#[test]
fn staged_settings_take_effect_together_or_not_at_all() {
    let mut terminal = Terminal::new();
    let before = terminal.ask("config");
    let (prior, costs) = (
        "stage prior.kind=known prior.scale=1000 prior.shape=2",
        "stage costs.replacement=400 costs.repair=100",
    );
    terminal.run(&format!("stage max_age=1\nbegin\n{prior}\n{costs}"));
    assert!(terminal.ask("stage costs.failure=x").starts_with("error"));
    assert_eq!(
        terminal.ask("commit 6"),
        "error 5 settings are staged, not 6; begin again"
    );
    assert_eq!(terminal.ask("config"), before);

    let age: f32 = field(&terminal.run("commit 5"), "replace_at_age")
        .parse()
        .unwrap();
    assert!((age - 2000.0).abs() < 0.2);
    let reply = Terminal::on(terminal.flash).run("set prior.shape=0.8\nconfig\nadvice");
    assert_eq!(
        (field(&reply, "status"), field(&reply, "replace_at_age")),
        ("keep-running", "null")
    );
}

#[test]
fn a_forecast_follows_the_closed_form() {
    let mut terminal = Terminal::new();
    terminal.run("begin\nstage prior.kind=known prior.scale=1000 prior.shape=2");
    let reply =
        terminal.run("stage costs.replacement=4 costs.repair=1\ncommit 5\nage 1000\nforecast 500");
    let number = |key| field(&reply, key).parse::<f64>().unwrap();
    assert!((number("expected_failures") - 1.25).abs() < 1e-5);
    assert!((number("failure_probability") - (1.0 - (-1.25_f64).exp())).abs() < 1e-5);
}

#[test]
fn an_event_is_acknowledged_even_when_there_is_no_answer_yet() {
    let mut terminal = Terminal::new();
    terminal.run("stage prior.kind=non-informative costs.replacement=4 costs.repair=1\ncommit 3");
    assert_eq!(
        terminal.ask("age 5"),
        "ok sequence=1 age=5 status=no-answer failures=0"
    );
    assert!(
        terminal
            .ask("advice")
            .starts_with("error a non-informative prior has no answer")
    );
}

#[test]
fn a_locked_controller_says_why_until_it_is_erased() {
    let mut terminal = Terminal::on(Flash::holding(vec![0x5A; 32_768]));
    assert!(
        terminal
            .ask("status")
            .starts_with("ok storage=foreign locked=true")
    );
    for line in [
        "failure 5",
        "advice",
        "dump",
        "config",
        "set costs.repair=1",
        "inherit none",
    ] {
        assert!(
            terminal
                .ask(line)
                .starts_with("error storage holds foreign data"),
            "{line}"
        );
    }
    assert_eq!(
        field(&terminal.run("erase history\nfailure 5"), "failures"),
        "1"
    );
}

#[test]
fn no_more_can_be_loaded_than_evidence_can_take() {
    let mut terminal = Terminal::new();
    let line = format!("load {}", "00".repeat(50));
    let refusal = (0..20)
        .map(|_| terminal.ask(&line))
        .find(|reply| reply.starts_with("error"));
    assert_eq!(
        refusal.unwrap(),
        "error that is more evidence than this controller holds"
    );
}

#[test]
fn help_lists_the_commands_that_exist() {
    let mut terminal = Terminal::new();
    let help = terminal.ask("help");
    assert_eq!(field(&help, "commands").split(',').count(), 23);
    for name in field(&help, "commands").split(',') {
        let reply = terminal.ask(format!("{name} 1 2 3"));
        assert!(
            reply.contains(&format!("`{name}")) && !reply.contains("not a command"),
            "{reply}"
        );
    }
}
