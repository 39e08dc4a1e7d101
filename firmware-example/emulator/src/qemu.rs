//! The QEMU process and the channels into it.

use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use defmt_decoder::Table;

use crate::log::{self, Showing};

/// Far longer than QEMU needs to start or the firmware to answer, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(60);

/// Runs QEMU until this program's end of the pipe closes, so that it cannot be left behind however
/// this program ends.
const GUARD: &str =
    r#"trap '' INT; "$@" </dev/null & exec >&-; read -r _; exec 2>&-; kill -9 $!; wait"#;

/// Lines to and from QEMU.
pub struct Channel {
    pub sender: Sender,
    lines: Receiver<Vec<u8>>,
}

impl Channel {
    /// A thread takes lines as they come, so that QEMU never waits for whoever reads our output.
    fn new(stream: UnixStream) -> io::Result<Self> {
        let (received, lines) = mpsc::channel();
        let reader = BufReader::new(stream.try_clone()?).split(b'\n');
        thread::spawn(move || {
            reader
                .map_while(Result::ok)
                .try_for_each(|line| received.send(line))
        });
        Ok(Self {
            sender: Sender(Arc::new(stream)),
            lines,
        })
    }

    pub fn receive(&self) -> Result<String> {
        match self.lines.recv_timeout(PATIENCE) {
            Ok(line) => Ok(String::from_utf8_lossy(line.trim_ascii_end()).into()),
            Err(RecvTimeoutError::Timeout) => bail!("no answer came in {PATIENCE:?}"),
            Err(RecvTimeoutError::Disconnected) => bail!("QEMU stopped"),
        }
    }

    pub fn ask(&self, line: &[u8]) -> Result<String> {
        self.sender.send(line)?;
        self.receive()
    }
}

#[derive(Clone)]
pub struct Sender(Arc<UnixStream>);

impl Sender {
    pub fn send(&self, line: &[u8]) -> Result<()> {
        (&*self.0)
            .write_all(&[line, b"\n"].concat())
            .context("QEMU stopped")
    }
}

/// A micro:bit that is halted until [`start`](Self::start).
pub struct Qemu {
    pub uart: Channel,
    /// QEMU's test protocol, which reaches memory and pins.
    qtest: Channel,
    monitor: Channel,
    _process: Process,
}

impl Qemu {
    pub fn launch(elf: &[u8], showing: Showing) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        // A copy, because another run may rebuild the original.
        std::fs::write(folder.path().join("firmware"), elf)?;
        let listen = |name: &str| UnixListener::bind(folder.path().join(name));
        let (uart, qtest, monitor) = (listen("uart")?, listen("qtest")?, listen("monitor")?);
        let process = Process::spawn(folder.path(), elf, showing)?;
        let mut qemu = Self {
            uart: process.accept(&uart)?,
            qtest: process.accept(&qtest)?,
            monitor: process.accept(&monitor)?,
            _process: process,
        };
        // Once QEMU answers it has loaded the firmware, and the folder can go.
        qemu.request("endianness")?;
        Ok(qemu)
    }

    pub fn start(&mut self) -> Result<()> {
        self.monitor.sender.send(b"cont")
    }

    /// Sends one qtest request and returns what follows its `OK`.
    pub fn request(&mut self, request: &str) -> Result<String> {
        let answer = self.qtest.ask(request.as_bytes())?;
        let value = answer
            .strip_prefix("OK")
            .with_context(|| format!("QEMU answered {answer}"))?;
        Ok(value.trim().to_owned())
    }

    pub fn read(&mut self, address: u64, len: u64) -> Result<Vec<u8>> {
        let digits = self.request(&format!("read {address} {len}"))?;
        Ok(hex::decode(digits.trim_start_matches("0x"))?)
    }

    pub fn write(&mut self, address: u64, bytes: &[u8]) -> Result<()> {
        self.request(&format!(
            "write {address} {} 0x{}",
            bytes.len(),
            hex::encode(bytes)
        ))
        .map(drop)
    }
}

struct Process {
    guard: Child,
    logger: Option<JoinHandle<()>>,
}

impl Process {
    fn spawn(folder: &Path, elf: &[u8], showing: Showing) -> Result<Self> {
        let table = Table::parse(elf)?.context("the firmware has no defmt table")?;
        let mut guard = Command::new("sh")
            .args([
                "-c",
                GUARD,
                "sh",
                "qemu-system-arm",
                "-M",
                "microbit",
                "-accel",
                "tcg",
                "-S",
            ])
            .args(["-display", "none", "-kernel", "firmware"])
            .args(["-serial", "unix:uart", "-monitor", "unix:monitor"])
            .args(["-qtest", "unix:qtest", "-qtest-log", "none"])
            .args(["-semihosting-config", "enable=on,target=native"])
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot run sh")?;
        let frames = guard.stdout.take().context("QEMU has no output")?;
        Ok(Self {
            guard,
            logger: Some(thread::spawn(move || log::show(frames, &table, showing))),
        })
    }

    fn accept(&self, listener: &UnixListener) -> Result<Channel> {
        listener.set_nonblocking(true)?;
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline {
            if let Ok((stream, _)) = listener.accept() {
                stream.set_nonblocking(false)?;
                return Ok(Channel::new(stream)?);
            }
            ensure!(
                self.logger.as_ref().is_some_and(|log| !log.is_finished()),
                "QEMU stopped"
            );
            thread::sleep(Duration::from_millis(5));
        }
        bail!("qemu-system-arm did not start")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes the guard's pipe first.
        let _ = self.guard.wait();
        let _ = self.logger.take().map(JoinHandle::join);
    }
}
