//! Configuration files, as people save them and get them wrong.

use std::fs;
use std::process::Command;

use wearout::Config;
use wearout::wearout_core::Key;

use crate::KNOWN;
use crate::command::{Folder, assert_within};

#[test]
fn a_mistake_is_named_with_its_line_its_value_and_a_remedy() {
    let after = |more: &str| format!("{KNOWN}{more}");
    let extension = |terms| {
        after(&format!(
            "[warranty]\nkind = 'minimal-repair'\nlength = 5\nextension = {{ {terms} }}"
        ))
    };
    for (config, message) in [
        (KNOWN.replace("= 100\n", "= -100\n"), "c.toml, line 8: costs.repair = -100: costs.repair is negative; give 0 or"),
        (KNOWN.replace("= 900", "= nan"), "line 7: costs.replacement = nan: costs.replacement is not a number"),
        (KNOWN.replace("= 900", "= [900]"), "line 7: costs.replacement = [900]: costs.replacement is not valid"),
        (KNOWN.replace("= 900", "= \"1,200\""), "line 7: costs.replacement = \"1,200\""),
        (KNOWN.replace("= 900", "= 1,200"), "write numbers as in 1200"),
        (KNOWN.replace("known", "bayes"), "give one of gamma-beta, non-informative, known"),
        (KNOWN.replace("repair = 100", ""), "c.toml: costs.repair is missing"),
        (KNOWN.replace("shape = 2", "shape = 2\ncells = 9"), "line 6: prior.cells = 9, prior.kind = \"known\""),
        (KNOWN.replace("\"hours\"", "3600"), "line 1: time_unit must be a word"),
        (after("repare = 5"), "line 9: unknown key \"costs.repare\"; did you mean repair?"),
        (after("max_age = 5"), "move it above the first section"),
        (after("restoration = 1"), "it belongs under [maintenance]"),
        (after("[colours]"), "the keys here are time_unit, max_age, prior, costs"),
        (after("repair = 5"), "line 9: \"repair = 5\": duplicate key"),
        (after("[maintenance]"), "line 9: [maintenance] is empty"),
        (after("[log]\ncolumn = 5"), "line 10: in [log]: unknown field `column`"),
        (extension("length = 1, price = 1"), "or give max_count"),
        (extension("length = 1, price = 1, count = 1.5"), "a whole number"),
        (extension("length = 1, price = 1, count = 1, max_count = 2"), "change one of them"),
        (format!("max_age = 5\n{}", extension("length = 1, price = 1, count = 1")), "line 1: max_age = 5: the warranty ends after"),
        ("prior = { kind = 'non-informative', cells = 2049 }\ncosts = { replacement = 9, repair = 1 }".into(), "up to 2048"),
        ("#".repeat(1 << 20) + "\n", "over 1 MiB"),
    ] {
        Folder::new(&config).refuses("advise", message);
    }
}

#[test]
fn every_ordinary_way_of_saving_it_gives_the_same_answer() {
    let commented = format!("# Pumpen für Halle 3\n{KNOWN}");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [Vec<u8>; 9] = [
        format!("\u{feff}{commented}").replace('\n', "\r\n").into(),
        commented.replace('\n', "\r").into(),
        utf16(&format!("\u{feff}{commented}")),
        commented.chars().map(|c| c as u8).collect(),
        commented.replace(" = ", "\u{a0}=\u{a0}").into(),
        commented.replace("\"known\"", "“Known”").into(),
        format!("```toml\n{KNOWN}```\n").into(),
        KNOWN.replace("900", "\"900\"").into(),
        KNOWN
            .replace("1000", "1_000")
            .replace("900", "9e2")
            .replace("= 100\n", "= 0x64\n")
            .into(),
    ];
    for bytes in files {
        let folder = Folder::new("");
        fs::write(folder.0.path().join("c.toml"), bytes).unwrap();
        assert_within(&folder.json("advise")["replace_at_age"], 3000.0, 1e-6);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn init_writes_a_file_that_works_with_or_without_its_comments_and_overwrites_nothing() {
    let folder = Folder::new("mine");
    let init = |path: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_wearout"))
            .arg("init")
            .args(path)
            .current_dir(&folder.0)
            .output()
            .unwrap()
    };
    assert_eq!(init(&["c.toml"]).status.code(), Some(2));
    assert_eq!(
        fs::read_to_string(folder.0.path().join("c.toml")).unwrap(),
        "mine"
    );
    assert!(init(&[]).status.success());
    let written = fs::read_to_string(folder.0.path().join("wearout.toml")).unwrap();
    assert_eq!(init(&["-"]).stdout, written.as_bytes());
    assert_eq!(Folder::new(&written).json("advise")["status"], "replace-at");

    let is_setting = |line: &&str| line.starts_with('[') || line.split(' ').nth(1) == Some("=");
    let lines = written
        .lines()
        .map(|line| line.strip_prefix("# ").filter(is_setting).unwrap_or(line));
    let everything = lines.collect::<Vec<_>>().join("\n");
    let answer = Folder::new(&everything).json("advise");
    assert!(
        ["extensions", "periods", "value"]
            .iter()
            .all(|key| answer[key].is_number())
    );
    let prior = |text: &str| *text.parse::<Config>().unwrap().prior();
    assert_eq!(
        prior(&everything),
        prior(&written),
        "the comments give the defaults"
    );
}

#[test]
fn the_manual_describes_every_key() {
    let manual = fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../docs/configuration.md"
    ))
    .unwrap();
    for key in Key::ALL {
        let (section, name) = key
            .name()
            .split_once('.')
            .unwrap_or(("Top level", key.name()));
        let part = manual
            .split("\n## ")
            .find(|part| part.lines().next().unwrap().contains(section));
        assert!(
            part.is_some_and(|part| part.contains(&format!("`{name}`"))),
            "{key}"
        );
    }
}
