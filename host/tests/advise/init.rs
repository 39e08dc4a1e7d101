//! From an export to advice, starting from `wearout init` and doing only what it says.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::command::{Folder, assert_within, number};

/// Three pumps with a work order every 20 days, of which every other one is a breakdown.
fn orders() -> String {
    let mut text = "Order,Equipment,Reported,Job kind,Total cost\n".to_owned();
    for order in 0..36 {
        let (code, cost) = if order % 2 == 1 {
            ("ZB", 100 * order)
        } else {
            ("ZI", 7)
        };
        let code = if order == 0 { "ZB" } else { code };
        let (month, day) = (order / 3 + 1, order % 3 + 10);
        text += &format!(
            "{order},E{},2021-{month:02}-{day},{code},${cost}\n",
            order % 3
        );
    }
    text
}

impl Folder {
    /// Runs the words of `line` as they are, and gives the exit status and both outputs.
    fn plainly(&self, line: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wearout"));
        let output = command
            .args(line.split(' '))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let text = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), text.concat())
    }

    fn config(&self) -> String {
        fs::read_to_string(self.0.path().join("wearout.toml")).unwrap()
    }

    /// Takes the `#` off the lines of the choice that begins with `when`.
    fn choose(&self, when: &str) {
        let config = self.config();
        let (before, choice) = config
            .split_once(when)
            .unwrap_or_else(|| panic!("{config}"));
        let (words, rest) = choice.split_once(":\n").unwrap();
        let mut lines: Vec<_> = rest.lines().collect();
        for line in lines.iter_mut().take_while(|line| line.starts_with("# ")) {
            *line = &line[2..];
        }
        let edited = format!("{before}{when}{words}:\n{}\n", lines.join("\n"));
        fs::write(self.0.path().join("wearout.toml"), edited).unwrap();
    }

    #[track_caller]
    fn advice(&self, line: &str) -> Value {
        let (status, text) = self.plainly(line);
        assert_eq!(status, 0, "{text}");
        serde_json::from_str(&text).unwrap()
    }
}

fn has_warning(answer: &Value, code: &str) -> bool {
    let warnings = answer["warnings"].as_array().unwrap();
    warnings.iter().any(|warning| warning["code"] == code)
}

#[test]
fn an_export_gives_advice_once_its_questions_are_answered() {
    let folder = Folder::new("").with("orders.csv", &orders());
    let (status, text) = folder.plainly("advise orders.csv");
    assert!(status == 2 && text.contains("wearout init"), "{text}");
    let (status, text) = folder.plainly("init orders.csv");
    assert!(
        status == 0
            && text.contains("2 OPEN QUESTIONS")
            && text.contains("wearout advise orders.csv"),
        "{text}"
    );

    let config = folder.config();
    // The 19 breakdowns cost 7 + 100 × (1 + 3 + … + 35) = 32,407.
    for expected in [
        "columns.unit = \"Equipment\"",
        "\"ZB\" (19 rows)",
        "\"ZI\" (17 rows)",
        "time_unit = \"days\"",
        "repair = 1706 ",
        "reference_age = 330 ",
    ] {
        assert!(config.contains(expected), "no {expected:?} in: {config}");
    }
    assert_eq!(folder.plainly("advise orders.csv").0, 2);
    folder.choose("If only \"ZB\"");
    folder.choose("To take each unit");
    let answer = folder.advice("advise orders.csv --json");
    // Two of them are their pump's first row.
    assert_eq!(answer["failures"], 17);
    assert!(
        has_warning(&answer, "assumed-installation") && !has_warning(&answer, "prior-conflict")
    );
    assert_eq!(folder.plainly("report orders.csv").0, 0);
    assert_eq!(folder.plainly("device configure").0, 0);
    assert_eq!(folder.plainly("init orders.csv").0, 2);
}

#[test]
fn each_file_gets_a_section_and_every_choice_can_be_taken() {
    let assets = "Tag,Model,Install Date\nE0,A,2011-01-01\nE1,A,2012-01-01\nE2,B,2013-01-01\n";
    let folder = Folder::new("")
        .with("orders.csv", &orders())
        .with("assets.csv", assets);
    assert_eq!(folder.plainly("init orders.csv assets.csv").0, 0);
    assert!(
        folder
            .config()
            .contains("[log.files.\"assets.csv\"]\nkind = \"units\"")
    );
    for when in [
        "If only \"ZB\"",
        "For an analysis of each",
        "If the records begin",
    ] {
        folder.choose(when);
    }
    let answer = folder.advice("advise orders.csv assets.csv --as-of 2022-01-01 --json");
    assert_eq!(answer["groups"][1]["group"], "B");
    assert!(!has_warning(&answer, "late-records") && !has_warning(&answer, "unused-column"));
}

#[test]
fn a_plain_log_needs_no_answers_and_a_mistyped_name_writes_nothing() {
    let seals = "unit,age (h),event\ns,900,failure\ns,700,failure\ns,100,end\n";
    let folder = Folder::new("").with("seals.csv", seals);
    assert_eq!(folder.plainly("init seal.csv").0, 2);
    assert!(!folder.0.path().join("seal.csv").exists());
    assert_eq!(folder.plainly("init --part seals.csv").0, 0);
    assert!(!folder.config().contains("OPEN QUESTION"));
    let answer = folder.advice("advise seals.csv --json");
    assert_eq!(
        (&answer["failures"], number(&answer["units"][0]["age"])),
        (&2.into(), 100.0)
    );
    assert_eq!(folder.plainly("init --part seals.toml").0, 0);
    assert_eq!(folder.plainly("advise -c seals.toml").0, 0);
}

#[test]
fn work_orders_that_count_as_one_failure_cost_what_they_cost_together() {
    let log = "unit,age,event,cost\na,500,failure,100\na,500,failure,300\na,900,failure,200\na,1000,end,\n";
    let folder = Folder::new("").with("log.csv", log);
    assert_eq!(folder.plainly("init log.csv").0, 0);
    assert!(
        folder.config().contains("\nrepair = 300 "),
        "{}",
        folder.config()
    );
    assert_eq!(folder.advice("advise log.csv --json")["failures"], 2);
}

const GROUPS: &str = "unit,age,event,model\na,5,failure,X\na,9,end,X\nb,7,end,<Y>\n";

#[test]
fn each_group_has_its_own_answer_and_may_have_its_own_costs() {
    let config = format!(
        "{}[log]\ncolumns.group = 'model'\n[groups.'<y>'.costs]\nreplacement = 400\n",
        crate::KNOWN
    );
    let folder = Folder::new(&config).with("log.csv", GROUPS);
    let answer = folder.json("advise log.csv");
    // The best age is 1000 × sqrt(replacement / 100).
    for (index, name, age, failures) in [(0, "<Y>", 2000.0, 0), (1, "X", 3000.0, 1)] {
        let group = &answer["groups"][index];
        assert_eq!(
            (&group["group"], &group["failures"]),
            (&name.into(), &failures.into())
        );
        assert_within(&group["replace_at_age"], age, 1e-6);
        assert_eq!(group["units"].as_array().unwrap().len(), 1);
    }
    for line in ["advise log.csv", "report log.csv -o -"] {
        let text = folder.text(line, 1);
        assert!(
            text.contains("at age 2000 hours") && text.contains("at age 3000 hours"),
            "{text}"
        );
        assert_eq!(text.contains("Group <Y>"), line.starts_with("advise"));
    }
    folder.refuses("device replay log.csv", "one group at a time");

    let typo = Folder::new(&config.replace("<y>", "Z")).with("log.csv", GROUPS);
    assert!(has_warning(&typo.json("advise log.csv"), "unused-section"));
    Folder::new(&config.replace("400", "-4")).refuses("advise", "line 12");
    Folder::new(&config.replace(".costs]", ".log]")).refuses("advise", "for all groups");
}

#[test]
fn a_group_without_an_answer_does_not_stop_the_others() {
    let config = "prior.kind = 'non-informative'\ncosts = { replacement = 9, repair = 1 }\nlog.columns.group = 'model'";
    let answer = Folder::new(config)
        .with("log.csv", GROUPS)
        .json("advise log.csv");
    assert_eq!(answer["groups"].as_array().unwrap().len(), 1);
    assert!(has_warning(&answer, "unanswered-group"));
}

#[test]
fn a_controller_is_said_to_need_any_unit_but_hours() {
    let rest =
        "prior = { kind = 'gamma-beta', reference_age = 9, expected_failures = 3, strength = 1 }
        costs = { replacement = 9, repair = 1 }";
    for line in [
        "configure",
        "export --log l.csv",
        "export --prior --log l.csv",
        "replay l.csv",
    ] {
        let run = |unit: &str| {
            let folder = Folder::new(&format!("time_unit = '{unit}'\n{rest}"))
                .with("l.csv", "unit,age,event\na,5,failure\na,8,end\n");
            let printed = folder.text(&format!("device {line}"), 1);
            let (_, both) = folder.plainly(&format!("device {line} -c c.toml"));
            assert!(!printed.contains("must count"));
            both.strip_prefix(&printed).unwrap().to_owned()
        };
        for unit in ["", "hours", "h", "Operating hours"] {
            assert_eq!(run(unit), "", "{line}");
        }
        for unit in ["days", "1000 hours", "cycles", "starts"] {
            let said = run(unit);
            assert!(
                said.contains(&format!("must count in {unit} too")),
                "{line}: {said}"
            );
        }
    }
}

#[test]
fn only_a_repaired_unit_gets_a_hold_off() {
    let log = "unit,age,event\na,500,failure\na,100,end\n";
    for (line, has_one) in [
        ("init", true),
        ("init --part", false),
        ("init --part l.csv", false),
    ] {
        let folder = Folder::new("").with("l.csv", log);
        assert_eq!(folder.plainly(line).0, 0);
        let config = folder.config();
        assert!(config.contains("\nrun_in = "), "{config}");
        assert_eq!(config.contains("hold_off"), has_one, "{config}");
    }
}
