//! Logs in every form give the events that their keeper meant, or a refusal that names the cause.

mod columns;
mod dates;
mod doubts;
mod events;
mod exports;
mod files;
mod large;
mod limits;
mod lists;
mod mutations;
mod numbers;
mod order;
mod promises;
mod records;
mod registers;
mod saving;
mod shapes;
mod support;
mod unused;
mod workbooks;
mod xlsx;
