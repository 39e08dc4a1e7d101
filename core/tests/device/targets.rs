//! What must hold for any input. The fuzzer and the mutation tests both run these.

use wearout_core::Event;
use wearout_core::controller::{Error, Found};

use crate::flash::Flash;
use crate::framing;
use crate::rig::{TINY_PAGES, Terminal, Tiny, defaults, knowledge, open};

const PAGE: usize = 512;
const BANK: usize = TINY_PAGES * PAGE / 2;
/// In a recipe, what follows goes to the second bank.
pub(crate) const NEXT_BANK: u8 = 0xFF;
/// In a recipe, an address and a byte to put there at the end.
const PATCH: u8 = 0xFE;

/// Any bytes on the console.
pub(crate) fn console(bytes: &[u8]) {
    let mut terminal = Terminal::new();
    for line in bytes.split(|byte| b"\r\n".contains(byte)) {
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
    controller.log(drop).unwrap();
    let results = [
        controller.record(Event::Failure(controller.age() + 1.0)),
        controller.configure(&defaults(3)),
    ];
    if !results
        .iter()
        .any(|result| matches!(result, Err(Error::Flash(_))))
    {
        let rebooted: Tiny = open(&flash);
        assert!(!rebooted.found().is_locked(), "{:?}", rebooted.found());
        assert_eq!(knowledge(&rebooted), knowledge(&controller));
    }
}
