//! Commands to the chip, and its replies to standard output.

use std::io::{self, BufRead, Write};
use std::path::Path;
use std::sync::mpsc::{self, Sender, SyncSender};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, bail};

use crate::BadInput;
use crate::board::{Board, FAULT_PIN, RUNNING_PIN};
use crate::image::Image;
use crate::log::Showing;
use crate::{qemu, story};

/// What the thread that reads standard input has done with a line, or leaves to be done.
enum Step {
    /// It is on its way to the chip.
    Sent,
    /// A reboot drops what the chip has queued, so nothing follows until `_wait` is dropped.
    Reset { line: Vec<u8>, _wait: Sender<()> },
    /// Likewise, so that pins and commands act in the order given.
    Pins { order: String, _wait: Sender<()> },
}

pub struct Session {
    board: Board,
    image: Option<Image>,
    /// The contacts that are closed. QEMU forgets them at a reset.
    closed: Vec<u8>,
    stack_used: usize,
}

impl Session {
    pub fn boot(firmware: &Path, flash: Option<&Path>, showing: Showing) -> Result<Self> {
        let elf = fs::read(firmware).with_context(|| firmware.display().to_string())?;
        let mut board = Board::new(&elf, showing)?;
        let image = flash
            .map(|path| Image::open(path, board.storage_size()))
            .transpose()?;
        let blank = vec![0xFF; board.storage_size().try_into()?];
        board.program_storage(image.as_ref().and_then(Image::contents).unwrap_or(&blank))?;
        board.qemu.start()?;
        Ok(Self {
            board,
            image,
            closed: Vec::new(),
            stack_used: 0,
        })
    }

    /// Sends the commands that configure the controller, and shows no reply unless one fails. If
    /// they are only a default, from the file `default_from`, a stored configuration stays.
    pub fn set_up(&mut self, commands: &str, default_from: Option<&Path>) -> Result<()> {
        let status = self.ask(b"status")?;
        let says = |pair: &str| status.split(' ').any(|word| word == pair);
        if says("locked=true") || says("read_only=true") {
            eprintln!("warning: the controller takes no change, and was not configured: {status}");
        } else if default_from.is_none() || !(says("storage=intact") || says("storage=recovered")) {
            if let Some(file) = default_from {
                eprintln!(
                    "note: no --config was given, so the costs and the prior are those of {}",
                    file.display()
                );
            }
            for command in commands.lines() {
                if let Some(cause) = self.ask(command.as_bytes())?.strip_prefix("error ") {
                    bail!(BadInput(format!(
                        "the controller refused the configuration: {cause}"
                    )));
                }
            }
        }
        self.save()
    }

    /// Shows each command and its reply, and stops at the first error.
    pub fn replay(&mut self, commands: &str) -> Result<()> {
        let status = self.ask(b"status")?;
        let count = |key| story::field(&status, key).unwrap_or("0");
        // Events from the pins take no sequence number.
        let held = ["sequence", "failures", "age"].map(count);
        if held != ["0"; 3] {
            let [sequence, failures, age] = held;
            eprintln!(
                "note: the flash image already has events (sequence={sequence} \
                 failures={failures} age={age}), and the log is added to them"
            );
        }
        for command in commands.lines().chain(["advice"]) {
            writeln!(io::stdout(), "> {command}")?;
            let reply = self.ask(command.as_bytes())?;
            self.show(&reply)?;
            if let Some(cause) = reply.strip_prefix("error ") {
                bail!(BadInput(format!(
                    "the controller refused `{command}`: {cause}"
                )));
            }
        }
        Ok(())
    }

    /// Sends a pump's events, and shows the replies in plain words.
    pub fn tell(&mut self, commands: &str) -> Result<()> {
        let mut latest = self.ask(b"status")?;
        self.show(story::OPENING)?;
        for command in commands.lines() {
            let reply = self.ask(command.as_bytes())?;
            self.show(&story::row(command, &latest, &reply)?)?;
            latest = reply;
        }
        self.show(&story::ending(&latest)?)
    }

    /// Joins standard input and output to the UART. Input is sent as fast as the chip takes it.
    pub fn converse(&mut self, pins: bool) -> Result<()> {
        let (steps, to_do) = mpsc::sync_channel(1024);
        let uart = self.board.qemu.uart.sender.clone();
        let sender = thread::spawn(move || forward_input(&uart, &steps, pins));
        for step in to_do {
            let reply = match &step {
                Step::Sent => self.board.qemu.uart.receive()?,
                Step::Reset { line, .. } => self.reset(line)?,
                Step::Pins { order, .. } => self.work_pins(order)?,
            };
            self.show(&reply)?;
        }
        sender.join().ok().context("cannot read standard input")??;
        self.save()
    }

    /// The most stack in use since the first boot.
    pub fn stack_used(&mut self) -> Result<usize> {
        self.stack_used = self.stack_used.max(self.board.stack_used()?);
        Ok(self.stack_used)
    }

    fn ask(&mut self, command: &[u8]) -> Result<String> {
        self.board.qemu.uart.ask(command)
    }

    /// The image is saved first, so a reply that was seen is never lost, however the run ends.
    fn show(&mut self, reply: &str) -> Result<()> {
        self.save()?;
        Ok(writeln!(io::stdout(), "{reply}")?)
    }

    fn save(&mut self) -> Result<()> {
        self.image
            .as_mut()
            .map_or(Ok(()), |image| image.save(self.board.read_storage()?))
    }

    fn reset(&mut self, line: &[u8]) -> Result<String> {
        self.stack_used()?;
        let reply = self.ask(line)?;
        self.closed
            .iter()
            .try_for_each(|&pin| self.board.set_contact(pin, true))?;
        Ok(reply)
    }

    fn work_pins(&mut self, order: &str) -> Result<String> {
        let seconds = |text: &str| Duration::try_from_secs_f64(text.parse().ok()?).ok();
        match order.split_whitespace().collect::<Vec<_>>()[..] {
            [input @ ("!fault" | "!running"), state @ ("on" | "off")] => {
                let pin = if input == "!fault" {
                    FAULT_PIN
                } else {
                    RUNNING_PIN
                };
                self.closed.retain(|&other| other != pin);
                self.closed.extend((state == "on").then_some(pin));
                self.board.set_contact(pin, state == "on")?;
            }
            ["!wait", time] if let Some(time) = seconds(time) => thread::sleep(time),
            ["!lamp"] => {}
            _ => {
                return Ok(
                    "error give !fault on|off, !running on|off, !wait SECONDS or !lamp".into(),
                );
            }
        }
        Ok(format!(
            "ok lamp={}",
            if self.board.lamp_is_lit()? {
                "on"
            } else {
                "off"
            }
        ))
    }
}

/// Splits standard input as the console does, to know how many replies to wait for.
fn forward_input(uart: &qemu::Sender, steps: &SyncSender<Step>, pins: bool) -> Result<()> {
    for text in io::stdin().lock().split(b'\n') {
        for line in text?.split(|&byte| byte == b'\r') {
            let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
            let Some(word) = line
                .split(|byte| b" \t".contains(byte))
                .find(|word| !word.is_empty())
            else {
                continue;
            };
            let (_wait, done) = mpsc::channel();
            if word.eq_ignore_ascii_case(b"reset") {
                steps.send(Step::Reset {
                    line: line.to_vec(),
                    _wait,
                })?;
            } else if pins && word.starts_with(b"!") {
                steps.send(Step::Pins {
                    order: String::from_utf8_lossy(line).into(),
                    _wait,
                })?;
            } else {
                uart.send(line)?;
                steps.send(Step::Sent)?;
                continue;
            }
            let _ = done.recv();
        }
    }
    Ok(())
}
