//! Records to rows: where the table is, which column is what, and what each record says.

pub(super) mod body;
mod clock;
mod doubts;
mod headerless;
pub(super) mod layout;
mod lists;
mod margins;
mod remarks;
mod roles;
mod sample;
mod search;
mod units;
mod values;
mod words;

pub(super) use values::lone_date;
