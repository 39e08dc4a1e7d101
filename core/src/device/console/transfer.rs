//! Evidence out, as a dump, and evidence in, as lines of hexadecimal.
//!
//! Both are stored formats, given in `docs/console.md`: add a version, never change one.

use core::fmt::{self, Write};

use crc::{CRC_32_ISO_HDLC, Crc, Digest, NoTable};
use embedded_storage::nor_flash::NorFlash;

use super::command::EVENTS;
use super::refusal::Refusal;
use super::reply;
use crate::Evidence;
use crate::device::controller::{CELL_SIZE, Controller, EVIDENCE_SIZE};
use crate::device::storage::codec;

const DUMP_VERSION: u32 = 1;
static CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// Writes a dump's pairs. The last is a checksum of those before it.
pub(super) fn dump<S: NorFlash, const CELLS: usize>(
    controller: &Controller<S, CELLS>,
    out: &mut dyn Write,
) -> fmt::Result {
    out.write_char(' ')?;
    let mut summed = Summed {
        out,
        digest: CRC.digest(),
    };
    write!(
        summed,
        "dump={DUMP_VERSION} revision={}",
        controller.revision()
    )?;
    reply::history(controller, &mut summed)?;
    reply::settings(controller.settings(), &mut summed)?;

    let (mut written, mut separator) = (summed.write_str(" events="), "");
    let read = controller.log(|event| {
        let name = EVENTS
            .iter()
            .find(|(_, kind)| kind(event.age()) == event)
            .map_or("", |e| e.0);
        written = written.and_then(|()| write!(summed, "{separator}{name}:{}", event.age()));
        separator = ",";
    });
    written = written.and_then(|()| summed.write_str(" evidence="));
    let encoded = codec::encode(controller.evidence(), &mut |byte| {
        written = written.and_then(|()| write!(summed, "{byte:02x}"));
    });
    written?;
    match (read, encoded) {
        (Ok(()), Some(())) => write!(summed.out, " crc={:08x}", summed.digest.finalize()),
        // Too late for an error line. No host takes a dump without its checksum.
        _ => Ok(()),
    }
}

struct Summed<'a> {
    out: &'a mut dyn Write,
    digest: Digest<'static, u32, NoTable>,
}

impl Write for Summed<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.digest.update(text.as_bytes());
        self.out.write_str(text)
    }
}

/// The bytes of evidence that is on its way in.
#[derive(Clone, Debug)]
pub(super) struct Upload<const CELLS: usize> {
    // Two arrays, since one cannot have a length that is computed from `CELLS`.
    front: [u8; EVIDENCE_SIZE],
    back: [[u8; CELL_SIZE]; CELLS],
    len: usize,
}

impl<const CELLS: usize> Upload<CELLS> {
    pub(super) const EMPTY: Self = Self {
        front: [0; _],
        back: [[0; _]; _],
        len: 0,
    };

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    pub(super) fn extend(&mut self, digits: &str) -> Result<(), Refusal<'static>> {
        let (pairs, _) = digits.as_bytes().as_chunks::<2>();
        if self.len + pairs.len() > EVIDENCE_SIZE + CELLS * CELL_SIZE {
            return Err(Refusal::LoadFull);
        }
        let value = |digit: u8| char::from(digit).to_digit(16).unwrap_or(0) as u8;
        let slots = self
            .front
            .iter_mut()
            .chain(self.back.as_flattened_mut())
            .skip(self.len);
        for (slot, &[high, low]) in slots.zip(pairs) {
            *slot = value(high) << 4 | value(low);
        }
        self.len += pairs.len();
        Ok(())
    }

    #[inline(never)]
    pub(super) fn evidence(&self, crc: u32) -> Result<Evidence<f32, CELLS>, Refusal<'static>> {
        let mut bytes = self
            .front
            .iter()
            .chain(self.back.as_flattened())
            .copied()
            .take(self.len);
        let mut digest = CRC.digest();
        bytes.clone().for_each(|byte| digest.update(&[byte]));
        if digest.finalize() != crc {
            return Err(Refusal::Checksum);
        }
        match codec::decode(&mut bytes) {
            Ok(evidence) if bytes.next().is_none() => Ok(evidence),
            _ => Err(Refusal::NotEvidence { room: CELLS }),
        }
    }
}
