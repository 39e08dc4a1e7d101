//! What the tests that cross crates share.

/// The integration guide's code compiles, and its first example runs.
#[cfg(doctest)]
#[doc = include_str!("../../docs/integration.md")]
struct IntegrationGuide;

/// So does the README's.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
