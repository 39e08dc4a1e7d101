//! What must hold for any input. The fuzzer and the mutation tests both run these.

use std::num::NonZeroU64;

use wearout_core::controller::{Error, Found, Monitor};
use wearout_core::pins::Reading;
use wearout_core::{Event, Evidence};

use crate::flash::Flash;
use crate::framing;
use crate::rig::{TINY_PAGES, Terminal, Tiny, defaults, field, knowledge, log, open};

const PAGE: usize = 512;
const BANK: usize = TINY_PAGES * PAGE / 2;
/// In a recipe, what follows goes to the second bank.
pub(crate) const NEXT_BANK: u8 = 0xFF;
/// In a recipe, an address and a byte to put there at the end.
const PATCH: u8 = 0xFE;
/// Among console lines, this and two more bytes are a reading from a drive.
const DRIVE: u8 = b'!';

/// Any bytes on the console, and any readings between its lines.
pub(crate) fn console(bytes: &[u8]) {
    let mut terminal = Terminal::new();
    let (mut monitor, mut totals) = (Monitor::new(NonZeroU64::MIN, 100).with_latch(), (0, 0));
    for line in bytes.split(|byte| b"\r\n".contains(byte)) {
        if let Ok(Ok(number)) = str::from_utf8(line).map(str::parse::<f32>)
            && line.len() < 100
            && (1e-18..1e18).contains(&number)
        {
            // A bare number is read and written back as Rust does it.
            let mut staged = Terminal::new();
            staged.run(&format!("age {}", String::from_utf8_lossy(line)));
            assert_eq!(field(&staged.ask("status"), "age"), number.to_string());
        }
        if let [DRIVE, hours, faults] = *line {
            // The drive runs, fails, or reports totals that have fallen.
            totals = match hours {
                0 => (0, 0),
                _ => (
                    totals.0 + u64::from(hours),
                    totals.1 + u32::from(faults % 2),
                ),
            };
            let _ =
                monitor.update_totals(Reading::new(totals.0, totals.1), &mut terminal.controller);
            continue;
        }
        let known = knowledge(&terminal.controller);
        terminal.flash.chip().changes.clear();
        let reply = terminal.send(&[line, b"\n"].concat());
        let words = line.trim_ascii();
        if reply.is_empty() {
            assert!(
                words.is_empty() || words.eq_ignore_ascii_case(b"reset"),
                "no reply"
            );
            continue;
        }
        let reply = reply.strip_suffix("\r\n").unwrap();
        assert!(
            reply.bytes().all(|byte| matches!(byte, b' '..=b'~')),
            "{reply:?}"
        );
        if let Some(pairs) = reply.strip_prefix("ok ") {
            for (_, value) in pairs.split(' ').map(|pair| pair.split_once('=').unwrap()) {
                assert!(!["NaN", "inf", "-inf"].contains(&value), "{reply}");
            }
        } else {
            assert!(reply.starts_with("error "), "{reply}");
            assert_eq!(knowledge(&terminal.controller), known);
            assert_eq!(terminal.flash.chip().changes, []);
        }
    }
    let rebooted = Terminal::on(terminal.flash).controller;
    assert_eq!(rebooted.found(), Found::Intact);
    assert_eq!(knowledge(&rebooted), knowledge(&terminal.controller));
    assert_eq!(rebooted.latched(), terminal.controller.latched());
    if rebooted.log_is_whole() {
        let settings = rebooted.settings();
        let grid = settings.prior().unwrap().grid();
        let mut replayed =
            Evidence::<f32, 32>::for_policy(grid, &settings.policy().unwrap()).unwrap();
        (log(&rebooted).into_iter()).for_each(|event| replayed.record(event).unwrap());
        assert_eq!(replayed.failures(), rebooted.evidence().failures());
        assert_eq!(replayed.unit(), rebooted.evidence().unit());
    }
}

/// Any flash. A recipe is items, each after its length. They get true checksums, or next to nothing
/// would reach the decoder.
pub(crate) fn stored_state(mut recipe: &[u8]) {
    let (mut banks, mut bank, mut patches) = ([Vec::new(), Vec::new()], 0, Vec::new());
    loop {
        recipe = match recipe {
            [] => break,
            [NEXT_BANK, rest @ ..] => {
                bank = 1;
                rest
            }
            [PATCH, low, high, byte, rest @ ..] => {
                patches.push((
                    usize::from(u16::from_le_bytes([*low, *high])) % (2 * BANK),
                    *byte,
                ));
                rest
            }
            [len, rest @ ..] => {
                let (item, rest) = rest.split_at(rest.len().min(usize::from(*len)));
                banks[bank].push(item.to_vec());
                rest
            }
        };
    }
    let mut image = banks
        .map(|items| framing::bank(&items, PAGE, BANK))
        .concat();
    patches.into_iter().for_each(|(at, byte)| image[at] = byte);

    let flash = Flash::holding(image);
    let mut controller: Tiny = open(&flash);
    if controller.found().is_locked() {
        assert_eq!(flash.chip().changes, []);
        if controller.salvage().is_err() {
            // A forged generation can use up the count, which only a new start gets past.
            controller = open(&flash);
            controller.erase().unwrap();
        }
    }
    if let Ok(advice) = controller.advice() {
        assert!(advice.cost_rate().is_finite() && advice.due_age().is_none_or(f32::is_finite));
    }
    let last_failure = log(&controller)
        .into_iter()
        .rfind(|e| matches!(e, Event::Failure(_)));
    let mut monitor = Monitor::new(NonZeroU64::MIN, 100).with_latch();
    let results = [
        controller.strike(last_failure.map_or(1.0, |event| event.age())),
        controller.undo(),
        controller.undo(),
        monitor
            .update_totals(Reading::new(600, 9), &mut controller)
            .map(drop),
        controller.acknowledge(),
        controller.record(Event::Failure(controller.age() + 1.0)),
        controller.configure(&defaults(3)),
    ];
    if !results
        .iter()
        .any(|result| matches!(result, Err(Error::Flash(_) | Error::WornOut)))
    {
        let rebooted: Tiny = open(&flash);
        assert!(!rebooted.found().is_locked(), "{:?}", rebooted.found());
        assert_eq!(knowledge(&rebooted), knowledge(&controller));
    }
}
