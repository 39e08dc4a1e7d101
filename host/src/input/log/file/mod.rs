//! Bytes to records of text. Nothing here knows what a log is.

pub(super) mod encoding;
pub(super) mod pieces;
pub(super) mod records;
pub(super) mod text;
pub(super) mod workbook;
