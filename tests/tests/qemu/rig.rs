//! Runs the firmware, and makes logs for it.

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use tempfile::TempDir;

pub(crate) const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub(crate) const GUESS: &str =
    "prior = { kind = 'gamma-beta', reference_age = 2000, expected_failures = 3, strength = 2 }\n";
pub(crate) const COSTS: &str = "costs = { replacement = 9000, repair = 1200 }\n";
pub(crate) const MAINTENANCE: &str =
    "maintenance = { cost = 300, restoration = 0.8, max_periods = 6 }\n";

/// How a run ended.
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) lines: Vec<String>,
    pub(crate) messages: String,
}

/// A folder to work in, which is not the repository.
pub(crate) struct Bench(TempDir);

impl Bench {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, text)| bench.write(name, text));
        bench
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    pub(crate) fn spawn(&self, arguments: &str, messages: Stdio) -> Child {
        let mut command = Command::new(format!("{ROOT}/firmware-example/run"));
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(messages)
            .spawn()
            .unwrap()
    }

    pub(crate) fn try_run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.spawn(arguments, Stdio::piped());
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // A run that is refused reads none of it.
        std::thread::spawn(move || stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code(),
            lines: String::from_utf8(output.stdout)
                .unwrap()
                .lines()
                .map(String::from)
                .collect(),
            messages: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    /// The standard output of a run that must succeed.
    pub(crate) fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Vec<String> {
        let run = self.try_run(arguments, input);
        assert_eq!(run.status, Some(0), "{}", run.messages);
        run.lines
    }

    /// The output of the `wearout` command that an earlier run has built.
    pub(crate) fn wearout(&self, arguments: &str) -> String {
        let mut command = Command::new(format!("{ROOT}/target/debug/wearout"));
        let output = command
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }
}

pub(crate) fn field<'a>(reply: &'a str, key: &str) -> &'a str {
    let value = reply
        .split(' ')
        .find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='));
    value.unwrap_or_else(|| panic!("no {key} in {reply}"))
}

pub(crate) fn number(reply: &str, key: &str) -> f64 {
    field(reply, key).parse().unwrap()
}

/// A machine with power-law failures, replaced at three times its scale. Its last unit still runs.
pub(crate) struct Machine {
    pub(crate) scale: f64,
    pub(crate) shape: f64,
    pub(crate) lives: usize,
    pub(crate) maintained: bool,
}

impl Machine {
    pub(crate) const PUMP: Self = Self {
        scale: 1200.0,
        shape: 2.2,
        lives: 3,
        maintained: false,
    };

    /// Each event's name on the console, and its age.
    fn events(&self, seed: u64) -> Vec<(&'static str, f64)> {
        let (mut random, mut events) = (ChaCha8Rng::seed_from_u64(seed), Vec::new());
        for lives_left in (0..self.lives).rev() {
            let end = if lives_left > 0 {
                ("replacement", 3.0)
            } else {
                ("age", 1.5)
            };
            let mut life = vec![end];
            life.extend(self.maintained.then_some(("maintenance", 1.2)));
            let mut hazard = 0.0;
            while life.last().unwrap().1 <= end.1 {
                hazard -= (1.0 - random.random::<f64>()).ln();
                life.push(("failure", f64::powf(hazard, 1.0 / self.shape)));
            }
            life.pop();
            life.sort_by(|a, b| a.1.total_cmp(&b.1));
            events.extend(life.into_iter().map(|(name, age)| (name, age * self.scale)));
        }
        events
    }

    pub(crate) fn commands(&self, seed: u64) -> Vec<String> {
        self.events(seed)
            .iter()
            .map(|(name, age)| format!("{name} {age}\n"))
            .collect()
    }

    /// A log with one machine for each seed.
    pub(crate) fn csv(&self, seeds: &[u64]) -> String {
        let mut text = String::from("unit,age,event\n");
        for &seed in seeds {
            for (name, age) in self.events(seed) {
                text += &format!(
                    "m{seed},{age},{}\n",
                    if name == "age" { "end" } else { name }
                );
            }
        }
        text
    }
}
