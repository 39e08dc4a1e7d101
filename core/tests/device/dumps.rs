//! A dump that goes out in pieces is the same line.

use wearout_core::Event;
use wearout_core::console::{Console, Outcome};

use crate::rig::{Terminal, events, field, log};

/// A log that is partly in a snapshot and partly after it, and its dump in one piece.
fn lived() -> (Terminal, String) {
    let mut terminal = Terminal::new();
    for (number, event) in events(7, 60).into_iter().enumerate() {
        terminal.controller.record(event).unwrap();
        if number == 45 {
            terminal.run("set costs.repair=1000");
        }
    }
    let whole = terminal.send(b"dump\n");
    terminal.console = Console::new().with_dumps_in_pieces();
    (terminal, whole)
}

#[test]
fn a_dump_has_the_log_the_evidence_in_postcard_and_their_checksum() {
    let (terminal, whole) = lived();
    let text = |event: &Event<f32>| {
        let name = format!("{event:?}").to_lowercase();
        format!("{}:{}", name.split('(').next().unwrap(), event.age())
    };
    let events: Vec<_> = log(&terminal.controller).iter().map(text).collect();
    assert_eq!(field(&whole, "events"), events.join(","));
    let bytes = postcard::to_extend(terminal.controller.evidence(), Vec::new()).unwrap();
    let digits: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(field(&whole, "evidence"), digits.concat());
    let (summed, crc) = whole[3..].split_once(" crc=").unwrap();
    let expected = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(summed.as_bytes());
    assert_eq!(crc, format!("{expected:08x}\r\n"));
}

#[test]
fn pieces_of_any_size_make_the_same_line() {
    let (mut terminal, whole) = lived();
    for limit in [1, 2, 7, 20, 64, 1000, 100_000] {
        let mut out = terminal.send(b"dump");
        let Terminal {
            console,
            controller,
            ..
        } = &mut terminal;
        assert_eq!(
            console.feed(b'\n', controller, &mut out),
            Ok(Outcome::Dumping)
        );
        while console.is_dumping() {
            let sent = out.len();
            console.continue_dump(controller, &mut out, limit).unwrap();
            assert_eq!(out.len(), whole.len().min(sent + limit));
        }
        assert_eq!(out, whole);
    }
}

#[test]
fn a_command_waits_for_a_dump_and_any_other_change_cuts_it_short() {
    for by_command in [true, false] {
        let (mut terminal, whole) = lived();
        let mut out = terminal.send(b"dump\n");
        (terminal
            .console
            .continue_dump(&terminal.controller, &mut out, 700))
        .unwrap();
        if !by_command {
            terminal.controller.record(Event::Age(1e4)).unwrap();
        }
        out += &terminal.send(b"failure 1e5\n");
        let lines: Vec<_> = out.lines().collect();
        let expected = if by_command {
            whole.trim_end()
        } else {
            &whole[..700]
        };
        assert_eq!((lines.len(), lines[0]), (2, expected));
        assert!(lines[1].starts_with("ok sequence="));
    }
}

#[cfg(feature = "embedded-io")]
#[test]
fn an_io_writer_may_take_part_of_a_piece_or_fail() {
    use embedded_io::{ErrorKind, ErrorType, Write};

    /// Takes 1 to 80 bytes at a time, and fails at every fifth call.
    struct Uart(Vec<u8>, usize);

    impl ErrorType for Uart {
        type Error = ErrorKind;
    }

    impl Write for Uart {
        fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
            self.1 += 1;
            if self.1.is_multiple_of(5) {
                return Err(ErrorKind::TimedOut);
            }
            let taken = bytes.len().min(1 + self.1 * 37 % 80);
            self.0.extend(&bytes[..taken]);
            Ok(taken)
        }

        fn flush(&mut self) -> Result<(), ErrorKind> {
            Ok(())
        }
    }

    let ((mut terminal, whole), mut uart) = (lived(), Uart(Vec::new(), 0));
    terminal.send(b"dump\n");
    while terminal.console.is_dumping() {
        let _ = terminal
            .console
            .continue_dump_io(&terminal.controller, &mut uart);
    }
    assert_eq!(uart.0, whole.as_bytes());

    let Terminal {
        console,
        controller,
        ..
    } = &mut terminal;
    let mut feed = |byte| console.feed_io(byte, controller, &mut uart);
    assert_eq!(feed(b'x'), Ok(Outcome::Pending));
    assert_eq!(feed(b'\n'), Err(ErrorKind::TimedOut));
}
