//! Flash and dumps as released versions wrote them. The files never change: a new format gets new
//! ones, and these must still open.

use std::num::NonZeroU64;

use wearout_core::controller::{Found, Monitor};
use wearout_core::pins::Reading;

use crate::flash::Flash;
use crate::framing;
use crate::rig::{Terminal, field};

const SCRIPT: &str = include_str!("golden/v1.commands");
const IMAGE: &[u8] = include_bytes!("golden/v1.flash");
const DUMP: &str = include_str!("golden/v1.dump");

/// What was done to make the files.
fn lived() -> Terminal {
    let mut terminal = Terminal::new();
    terminal.run(SCRIPT);
    let mut monitor = Monitor::new(NonZeroU64::new(3).unwrap(), 0);
    monitor
        .update(Reading::new(100, 1), &mut terminal.controller)
        .unwrap();
    terminal
}

#[test]
fn a_version_1_image_opens_whole() {
    let mut terminal = Terminal::on(Flash::holding(IMAGE.to_vec()));
    assert_eq!(terminal.controller.found(), Found::Intact);
    let (dump, golden) = (terminal.ask("dump"), DUMP.trim_end());
    // The evidence's last digits may move with the arithmetic. All before it is exact.
    assert_eq!(
        dump.split(" evidence=").next(),
        golden.split(" evidence=").next()
    );

    let (stored, fresh) = (terminal.run("failure 9000"), lived().run("failure 9000"));
    for key in [
        "failures",
        "replace_at_age",
        "cost_rate",
        "shape_mean",
        "due_age",
    ] {
        let number = |reply| field(reply, key).parse::<f32>().unwrap();
        assert!(
            (number(&stored) / number(&fresh) - 1.0).abs() < 1e-4,
            "{key}"
        );
    }
}

#[test]
fn this_version_writes_the_same_records() {
    let image = lived().flash.chip().bytes.clone();
    for (bank, golden) in image.chunks(16_384).zip(IMAGE.chunks(16_384)) {
        let (items, golden) = (framing::items(bank, 1024), framing::items(golden, 1024));
        assert_eq!(framing::bank(&items, 1024, 16_384), bank);
        // Of a chunk, only the front is compared: the rest is for the test above.
        let outline = |items: &[Vec<u8>]| -> Vec<_> {
            let exact = |item: &[u8]| {
                if item[1] > 0 && item[2] == 0 {
                    4
                } else {
                    item.len()
                }
            };
            items
                .iter()
                .map(|item| (item.len(), item[..exact(item)].to_vec()))
                .collect()
        };
        assert_eq!(outline(&items), outline(&golden));
    }
}
