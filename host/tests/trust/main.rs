//! The intervals, the classical statistics, the warnings and the report.

mod alarms;
mod bad_failures;
mod intervals;
mod report;
mod simulation;
mod statistics;
mod support;
mod warnings;
