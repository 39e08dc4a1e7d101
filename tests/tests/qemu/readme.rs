//! The README's commands give the output that it shows.

use std::path::Path;
use std::process::Command;
use std::{env, fs, os::unix::fs::symlink};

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

#[test]
fn each_command_gives_the_output_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    // A folder that looks like the clone, so that what the commands write stays out of it.
    let folder = tempfile::tempdir().unwrap();
    symlink(root.join("host"), folder.path().join("host")).unwrap();
    let readme = fs::read_to_string(root.join("README.md")).unwrap();
    let blocks = readme
        .split("```console")
        .skip(1)
        .map(|rest| rest.split("\n```").next().unwrap());
    let mut count = 0;
    for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let lines: Vec<_> = example.lines().collect();
        // The first command builds the `wearout` that the others use.
        let path = format!(
            "{}:{}",
            root.join("target/debug").display(),
            env::var("PATH").unwrap()
        );
        let place = if lines[0].starts_with("firmware-example/") {
            root
        } else {
            folder.path()
        };
        let output = Command::new("sh")
            .args(["-c", lines[0]])
            .env("PATH", path)
            .current_dir(place)
            .output()
            .unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(
            output.status.success(),
            "{}: {}",
            lines[0],
            String::from_utf8_lossy(&output.stderr)
        );
        assert!(
            matches(&lines[1..], &text.lines().collect::<Vec<_>>()),
            "{}:\n{text}",
            lines[0]
        );
        count += 1;
    }
    assert_eq!(count, readme.matches("\n$ ").count());
    assert!(folder.path().join("report.html").is_file());
}
