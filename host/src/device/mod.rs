//! The host's side of a controller's console: commands to send, and dumps to learn from.

pub(crate) mod commands;
mod dump;
mod fleet;

pub use fleet::Fleet;

/// The checksum on dumps and on evidence for a controller.
const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
