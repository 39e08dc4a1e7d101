//! What the tests that cross crates share.

/// The integration guide's code compiles, and its first example runs.
#[cfg(doctest)]
#[doc = include_str!("../../docs/integration.md")]
struct IntegrationGuide;
