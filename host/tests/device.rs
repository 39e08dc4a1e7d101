//! `wearout device`, and `wearout advise --evidence`.

use std::process::Command;

/// The exit status, and standard output followed by standard error.
fn wearout(arguments: &str) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_wearout"))
        .args(arguments.split(' '))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"))
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn a_configuration_is_staged_and_committed_with_its_count() {
    let (status, commands) = wearout("device configure --config extended-warranty.toml");
    let staged = commands
        .lines()
        .filter(|line| line.starts_with("stage "))
        .count();
    assert_eq!(status, 0);
    assert!(commands.starts_with("begin\n") && commands.ends_with(&format!("\ncommit {staged}\n")));
    assert!(commands.contains("\nstage warranty.extension.length=0.05\n"));
}

#[test]
fn only_the_keys_that_the_file_gives_are_sent() {
    let expected = "begin\nstage prior.kind=gamma-beta\nstage prior.reference_age=2000\n\
                    stage prior.expected_failures=3\nstage prior.strength=1\n\
                    stage costs.replacement=9000\nstage costs.repair=1200\ncommit 6\n";
    let sent = wearout("device configure --config ../tests/released/v1/plain.toml");
    assert_eq!(sent, (0, expected.to_owned()));
}

#[test]
fn a_log_becomes_one_command_an_event() {
    let (_, commands) =
        wearout("device replay --config extended-warranty.toml extended-warranty.csv");
    let lines: Vec<_> = commands.lines().collect();
    assert_eq!(
        (lines.len(), lines[0], lines[10]),
        (22, "failure 0.23886", "replacement 2.683")
    );
}

#[test]
fn evidence_adds_to_the_logs_once() {
    let failures = |options: &str| {
        let (_, json) = wearout(&format!(
            "advise --config pumps.toml --json {options}pumps.csv"
        ));
        serde_json::from_str::<serde_json::Value>(&json).unwrap()["failures"]
            .as_u64()
            .unwrap()
    };
    assert_eq!(
        failures("--evidence pump.dump --evidence pump.dump "),
        failures("") + 2
    );
}

#[test]
fn an_export_fits_the_consoles_lines_and_names_its_heir() {
    let (status, commands) =
        wearout("device export --config pumps.toml --device ab --log pumps.csv pump.dump");
    assert_eq!(status, 0);
    assert!(commands.lines().all(|line| line.len() <= 128));
    assert!(commands.ends_with(" device=00000000000000ab\n"));
}

#[test]
fn bad_input_gets_status_2_and_its_place() {
    for (arguments, message) in [
        (
            "device merge pumps.csv",
            "pumps.csv: there is no dump in it",
        ),
        ("device merge missing.dump", "missing.dump: cannot be read"),
        (
            "device export --config pumps.toml --device pump7 pump.dump",
            "16 digits",
        ),
    ] {
        let (status, text) = wearout(arguments);
        assert!(status == 2 && text.contains(message), "{text}");
    }
}
