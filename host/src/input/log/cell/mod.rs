//! What the text of one cell means.

pub(super) mod convention;
pub(super) mod date;
pub(super) mod event;
pub(super) mod measure;
pub(super) mod number;
