//! Seeded mutations of the fuzzer's inputs: its seeds, and what it has found.

use std::fs;
use std::path::Path;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::targets;

fn mutate(folder: &str, rounds: usize, alphabet: &[u8], target: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/device/inputs")
        .join(folder);
    let paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(!paths.is_empty());
    for path in paths {
        println!("{}", path.display());
        let (input, mut random) = (fs::read(path).unwrap(), ChaCha8Rng::seed_from_u64(1));
        target(&input);
        for _ in 0..rounds {
            let mut bytes = input.clone();
            for _ in 0..random.random_range(1..4) {
                let at = random.random_range(0..bytes.len());
                let byte = alphabet[random.random_range(0..alphabet.len())];
                match random.random_range(0..8) {
                    0 => bytes.insert(at, byte),
                    1 => drop(bytes.remove(at)),
                    2 | 3 => bytes[at] ^= 1 << random.random_range(0..8),
                    _ => bytes[at] = byte,
                }
            }
            target(&bytes);
        }
    }
}

#[test]
fn the_console_takes_any_bytes() {
    mutate("console", 150, b"0123456789e-.= \r\n\0", targets::console);
}

#[test]
fn the_stored_state_can_be_anything() {
    let alphabet = [0, 1, 2, 3, 4, 0x3F, 0x7F, 0x80, targets::NEXT_BANK];
    mutate("stored_state", 1000, &alphabet, targets::stored_state);
}
