//! Controllers' replies to `dump`, their snapshots, and the evidence files that collect them.

mod dump;
mod fleet;
mod snapshots;

pub(crate) use dump::Dump;
pub use fleet::Fleet;

/// The checksum on dumps and on evidence for a controller.
pub(crate) const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
