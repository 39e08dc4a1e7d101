//! How large a log may be. Each limit is far above real use, and `docs/logs.md` lists them.

/// Bytes in one text file.
pub(super) const FILE_BYTES: u64 = 4 << 30;
/// Bytes in one row.
pub(super) const ROW_BYTES: usize = 1 << 20;
/// Cells in one row: as many as a spreadsheet has.
pub(super) const COLUMNS: usize = 16_384;
/// Lines in all files together.
pub(super) const LINES: u32 = 100_000_000;
/// Bytes in the name of a unit.
pub(super) const NAME_BYTES: usize = 1_000;
/// Failures that `count` columns add beyond one a row, in all files together.
pub(super) const COUNTED_FAILURES: u32 = 10_000_000;

/// Bytes in a workbook as saved.
pub(super) const WORKBOOK_BYTES: u64 = 128 << 20;
/// Bytes in a workbook once unpacked.
pub(super) const UNPACKED_BYTES: u64 = 1 << 30;
/// How many times its saved size a workbook may unpack to. Real ones stay under 50.
pub(super) const UNPACKED_RATIO: u64 = 200;
/// Cells in a workbook, counting empty ones to the left of a full one, and one for an empty row.
pub(super) const CELLS: u64 = 50_000_000;
/// Bytes of text in all cells of a workbook.
pub(super) const SHEET_TEXT_BYTES: u64 = 512 << 20;
/// Bytes that the styles of an xlsx workbook may take in memory.
pub(super) const STYLE_BYTES: u64 = 512 << 20;
/// Rows in a sheet: as many as a spreadsheet has.
pub(super) const SHEET_ROWS: u32 = 1 << 20;
/// Sheets in a workbook.
pub(super) const SHEETS: usize = 1_000;

/// The ages other than 0 that the core takes.
pub(super) const AGES: std::ops::RangeInclusive<f64> = 1e-18..=1e18;

/// Units that sizes and groups add to those that the files name.
pub(super) const ADDED_UNITS: usize = 10_000_000;
/// Values in a group column.
pub(super) const GROUPS: usize = 1_000;
