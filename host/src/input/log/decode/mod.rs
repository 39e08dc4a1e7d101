//! Bytes to records of text. Nothing here knows what a log is.

pub(super) mod data_frame;
pub(super) mod encoding;
mod error_cell;
pub(super) mod pieces;
pub(super) mod records;
mod spelt;
pub(super) mod text;
pub(super) mod workbook;

pub(super) use error_cell::{UNSAVED_FORMULA, is_error};
