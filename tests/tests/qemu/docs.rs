//! The commands in the README and in the guide give the output that is shown.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use crate::rig::{Bench, ROOT};

/// Whether `lines` are what `shown` says. A `…` alone stands for any lines, and at the end of a
/// line for the rest of it.
fn matches(shown: &[&str], lines: &[&str]) -> bool {
    match (shown, lines) {
        (["…", rest @ ..], _) => {
            (0..=lines.len()).any(|skipped| matches(rest, &lines[skipped..]))
        }
        ([first, rest @ ..], [line, more @ ..]) => {
            first
                .strip_suffix('…')
                .map_or(first == line, |start| line.starts_with(start))
                && matches(rest, more)
        }
        _ => shown.is_empty() && lines.is_empty(),
    }
}

/// A folder that looks like the clone, so that what the commands write stays out of it.
fn clone() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    symlink(Path::new(ROOT).join("host"), folder.path().join("host")).unwrap();
    let run = folder.path().join("firmware-example/run");
    fs::create_dir(run.parent().unwrap()).unwrap();
    let script = format!("#!/bin/sh\nexec '{ROOT}/firmware-example/run' \"$@\"\n");
    fs::write(&run, script).unwrap();
    fs::set_permissions(&run, fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

#[track_caller]
fn check(command: &str, shown: &[&str], place: &Path) {
    let path = format!("{ROOT}/target/debug:{}", env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).env("PATH", path);
    let output = shell.current_dir(place).output().unwrap();
    let [text, errors] = [&output.stdout, &output.stderr].map(|o| String::from_utf8_lossy(o));
    assert!(output.status.success(), "{command}: {errors}");
    // The firmware's messages are those of its build and its log, which the docs leave out.
    let seen = if command.contains("firmware-example/run") {
        text
    } else {
        text + errors
    };
    let lines: Vec<_> = seen.lines().collect();
    assert!(matches(shown, &lines), "{command}:\n{seen}");
}

/// Runs the commands in the `console` blocks of `page`. A `toml` block whose first line is a comment
/// with a file's name is written to that file.
fn follow(page: &str) -> TempDir {
    // A run builds the `wearout` that the commands use.
    Bench::with(&[]).run("--console", "");
    let (folder, mut count) = (clone(), 0);
    let mut place = folder.path().to_owned();
    let text = fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    for block in text.split("```").skip(1).step_by(2) {
        if let Some(file) = block.strip_prefix("toml\n# ") {
            let (name, contents) = file.split_once('\n').unwrap();
            fs::write(place.join(name), contents).unwrap();
        }
        let examples = block.strip_prefix("console").unwrap_or_default();
        for example in examples.split("\n$ ").skip(1) {
            let lines: Vec<_> = example.lines().collect();
            match lines[0].strip_prefix("cd ") {
                Some(name) => place.push(name),
                None => check(lines[0], &lines[1..], &place),
            }
            count += 1;
        }
    }
    assert_eq!(count, text.matches("\n$ ").count());
    folder
}

#[test]
fn the_readmes_commands_give_the_output_shown() {
    assert!(follow("README.md").path().join("report.html").is_file());
}

#[test]
fn the_guides_commands_give_the_output_shown() {
    let folder = follow("docs/guide.md");
    assert!(folder.path().join("tour/report.html").is_file());
}
