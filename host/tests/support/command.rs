//! Runs a subcommand in a folder of its own.

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct Folder(pub(crate) TempDir);

impl Folder {
    /// With `config` as c.toml.
    pub(crate) fn new(config: &str) -> Self {
        Self(TempDir::new().unwrap()).with("c.toml", config)
    }

    pub(crate) fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    /// Runs the words of `line`, with c.toml for the configuration.
    fn run(&self, line: &str, threads: u32) -> Output {
        Command::new(env!("CARGO_BIN_EXE_wearout"))
            .args(line.split_whitespace().chain(["--config", "c.toml"]))
            .env("RAYON_NUM_THREADS", threads.to_string())
            .current_dir(&self.0)
            .output()
            .unwrap()
    }

    pub(crate) fn text(&self, line: &str, threads: u32) -> String {
        let output = self.run(line, threads);
        let errors = String::from_utf8_lossy(&output.stderr);
        let only_warnings = errors.lines().all(|line| line.starts_with("warning: "));
        assert!(output.status.success() && only_warnings, "{errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    pub(crate) fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"), 2)).unwrap()
    }

    #[track_caller]
    pub(crate) fn refuses(&self, line: &str, cause: &str) {
        let output = self.run(line, 1);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{line}: {message}");
        assert!(output.stdout.is_empty());
        assert!(message.contains(cause), "{line}: {message}");
    }
}

#[track_caller]
pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().expect("a number")
}

#[track_caller]
pub(crate) fn assert_within(found: &Value, expected: f64, margin: f64) {
    let distance = (number(found) - expected).abs();
    assert!(distance <= margin, "{found}, not {expected} ± {margin}");
}
